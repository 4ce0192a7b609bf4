/** Walks one path of a recurrence and gathers what may be assumed at each point of it. */
import { isNonNegative } from "../arithmetic/evident.js";
import { normalise, withinLimits } from "../arithmetic/normalise.js";
import { present } from "../../base/errors.js";
import {
  type Condition,
  condition,
  type Formula,
  number,
  sortOf,
  substitute,
  substituteCondition,
  variable,
  variablesOf,
} from "../../logic/formula.js";
import { type Call, COST, outputVariable, type Path, type Step } from "../../relations/system.js";
import type { Knowledge, Known } from "../knowledge.js";
import type { OutputClaim } from "../findings.js";

/** An output of a call that has no closed form. It stays a variable, between these bounds. */
export interface Unknown {
  readonly name: string;
  readonly callee: string;
  readonly output: number;
  readonly above: readonly Formula[];
  readonly below: readonly Formula[];
}

/** What holds at one point of a path. */
export interface Situation {
  /** The precondition, the tests passed, and that the values returned so far are at least 0. */
  readonly tests: readonly Condition[];
  readonly unknowns: readonly Unknown[];
}

export interface Site {
  /** Shared by exactly those paths that agree up to this call. */
  readonly step: Step;
  readonly call: Call;
  readonly args: readonly Formula[];
  readonly before: Situation;
  /** The arguments are numerals, and the call was seen to return. */
  readonly evaluated: boolean;
}

export interface Unfolding {
  readonly sites: readonly Site[];
  /** The path's own tests, in order. */
  readonly branch: readonly Condition[];
  readonly end: Situation;
  readonly values: readonly Formula[];
  /** The lemmas applied to calls. */
  readonly uses: readonly string[];
}

export interface Premises {
  readonly knowledge: Knowledge;
  /** The names of the recurrences that the induction is on. */
  readonly group: ReadonlySet<string>;
  /** Facts that may be applied to calls beside the proved ones. */
  readonly hypotheses: readonly Known[];
  /** Whether all the goals hold in the situation. */
  entails(situation: Situation, goals: readonly Condition[]): Promise<boolean>;
}

export async function unfold(path: Path, given: readonly Condition[], premises: Premises): Promise<Unfolding> {
  const values = new Map<string, Formula>();
  const tests = [...given];
  const unknowns: Unknown[] = [];
  const branch: Condition[] = [];
  const sites: Site[] = [];
  const uses = new Set<string>();
  for (const step of path.steps) {
    if (step.kind === "assume") {
      const test = substituteCondition(step.test, values);
      tests.push(test);
      branch.push(test);
      continue;
    }
    const { call } = step;
    const args = call.args.map((argument) => substitute(argument, values));
    const before = { tests: [...tests], unknowns: [...unknowns] };
    const claims = await claimsOn(call.callee, args, before, premises, uses);
    const exact = call.binds.map((_, output) => formulasOf(claims, output, "=")[0]);
    const settled = !exact.includes(undefined) && premises.knowledge.terminates(call.callee);
    const returned = settled ? null : evaluateCall(call.callee, args, premises);
    sites.push({ step, call, args, before, evaluated: returned !== null });
    for (const [output, name] of call.binds.entries()) {
      const value = returned === null ? exact[output] : number(present(returned[output]));
      // A result too large to work with, such as fact(10^6), stays unknown: the cost may not depend on it.
      const isNatural = value && (output === COST || withinLimits(() => isNonNegative(normalise(value))));
      if (value === undefined || isNatural === null) {
        const [above, below] = [formulasOf(claims, output, "<="), formulasOf(claims, output, ">=")];
        unknowns.push({ name, callee: call.callee, output, above, below });
        continue;
      }
      values.set(name, value);
      if (!isNatural && sortOf(name) === "Nat") tests.push(condition(number(0), "<=", value));
    }
    const callee = premises.knowledge.recurrence(call.callee);
    const binding = bindingOf(callee.parameters, args);
    call.binds.forEach((name, at) => binding.set(outputVariable(callee, at), values.get(name) ?? variable(name)));
    for (const { fact, lemma } of [...premises.knowledge.about(call.callee), ...premises.hypotheses]) {
      if (fact.recurrence !== call.callee || fact.claim.kind !== "relation") continue;
      if (
        !(await premises.entails(
          before,
          fact.given.map((test) => substituteCondition(test, binding)),
        ))
      )
        continue;
      tests.push(substituteCondition(fact.claim.condition, binding));
      if (lemma !== null) uses.add(lemma);
    }
  }
  const returns = path.values.map((value) => substitute(value, values));
  return { sites, branch, end: { tests, unknowns }, values: returns, uses: [...uses] };
}

/** The tests, and the bounds of those unknowns that the tests or the goal speak of. */
export function assumptionsFor({ tests, unknowns }: Situation, goal: Condition): Condition[] {
  if (unknowns.length === 0) return [...tests];
  const names = variablesOf(...[goal, ...tests].flatMap(({ left, right }) => [left, right]));
  const bounds: Condition[] = [];
  for (const { name, above, below } of unknowns.toReversed()) {
    if (!names.has(name)) continue;
    bounds.unshift(
      ...above.map((bound) => condition(variable(name), "<=", bound)),
      ...below.map((bound) => condition(bound, "<=", variable(name))),
    );
    for (const inner of variablesOf(...above, ...below)) names.add(inner);
  }
  return [...tests, ...bounds];
}

/** Puts arguments for parameters. */
export function bindingOf(parameters: readonly string[], args: readonly Formula[]): Map<string, Formula> {
  return new Map(parameters.map((parameter, index) => [parameter, present(args[index])]));
}

/** The claims on the callee's outputs whose preconditions hold at this call, at its arguments. */
async function claimsOn(
  callee: string,
  args: readonly Formula[],
  before: Situation,
  premises: Premises,
  uses: Set<string>,
): Promise<OutputClaim[]> {
  const { knowledge, hypotheses } = premises;
  const binding = bindingOf(knowledge.recurrence(callee).parameters, args);
  const claims: OutputClaim[] = [];
  const applies = new Map<readonly Condition[], boolean>();
  for (const { fact, lemma } of [...knowledge.about(callee), ...hypotheses]) {
    const { recurrence, given, claim } = fact;
    if (recurrence !== callee || claim.kind !== "output" || formulasOf(claims, claim.output, "=").length > 0) continue;
    const goals = given.map((test) => substituteCondition(test, binding));
    if (!applies.has(given)) applies.set(given, await premises.entails(before, goals));
    if (!applies.get(given)) continue;
    claims.push({ ...claim, formula: substitute(claim.formula, binding) });
    if (lemma !== null) uses.add(lemma);
  }
  return claims;
}

function formulasOf(claims: readonly OutputClaim[], output: number, relation: OutputClaim["relation"]): Formula[] {
  return claims.flatMap((claim) => (claim.output === output && claim.relation === relation ? [claim.formula] : []));
}

/** The outputs of a call on numerals, unless it is recursive or runs long. */
function evaluateCall(callee: string, args: readonly Formula[], premises: Premises): readonly bigint[] | null {
  if (premises.group.has(callee)) return null;
  const numerals = args.map((argument) => withinLimits(() => normalise(argument).value));
  if (!numerals.every((value) => value !== null && value.isInteger && value.sign >= 0)) return null;
  const point = numerals.map((value) => present(value).numerator);
  return premises.knowledge.valuesAt(callee, point);
}

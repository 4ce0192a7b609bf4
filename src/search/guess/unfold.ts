/** Walks one path of a recurrence and gathers, for the guessers, what is known at each point of it. */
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
import type { Knowledge } from "../knowledge.js";
import type { Deadline } from "../../base/tools.js";
import type { Claim, OutputClaim } from "../../proof/claims.js";
import { seemsValid } from "../arithmetic/arithmetic.js";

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
}

export interface Unfolding {
  readonly sites: readonly Site[];
  /** The path's own tests, in order. */
  readonly branch: readonly Condition[];
  readonly end: Situation;
  readonly values: readonly Formula[];
}

/** What is known of the calls on a path. */
export interface Setting {
  readonly knowledge: Knowledge;
  /** The names of the recurrences that are being solved. */
  readonly group: ReadonlySet<string>;
  readonly deadline: Deadline;
}

export function unfold(path: Path, given: readonly Condition[], setting: Setting): Unfolding {
  const values = new Map<string, Formula>();
  const tests = [...given];
  const unknowns: Unknown[] = [];
  const branch: Condition[] = [];
  const sites: Site[] = [];
  for (const step of path.steps) {
    if (step.kind === "assume") {
      const test = substituteCondition(step.test, values);
      tests.push(test);
      branch.push(test);
      continue;
    }
    const { call } = step;
    const callee = setting.knowledge.recurrence(call.callee);
    const args = call.args.map((argument) => substitute(argument, values));
    const before = { tests: [...tests], unknowns: [...unknowns] };
    const binding = bindingOf(callee.parameters, args);
    const claims = claimsOn(call.callee, binding, before, setting);
    const formulas = (output: number, relation: OutputClaim["relation"]): Formula[] =>
      claims.flatMap((claim) =>
        claim.kind === "output" && claim.output === output && claim.relation === relation
          ? [substitute(claim.formula, binding)]
          : [],
      );
    const exact = call.binds.map((_, output) => formulas(output, "=")[0]);
    const returned = exact.includes(undefined) ? evaluateCall(call.callee, args, setting) : null;
    sites.push({ step, call, args, before });
    for (const [output, name] of call.binds.entries()) {
      const value = returned === null ? exact[output] : number(present(returned[output]));
      // A result too large to work with, such as fact(10^6), stays unknown: the cost may not depend on it.
      const isNatural = value && (output === COST || withinLimits(() => isNonNegative(normalise(value))));
      if (value === undefined || isNatural === null)
        unknowns.push({
          name,
          callee: call.callee,
          output,
          above: formulas(output, "<="),
          below: formulas(output, ">="),
        });
      else values.set(name, value);
      if (value && isNatural === false && sortOf(name) === "Nat") tests.push(condition(number(0), "<=", value));
    }
    call.binds.forEach((name, at) => binding.set(outputVariable(callee, at), values.get(name) ?? variable(name)));
    for (const claim of claims)
      if (claim.kind === "relation") tests.push(substituteCondition(claim.condition, binding));
  }
  return { sites, branch, end: { tests, unknowns }, values: path.values.map((value) => substitute(value, values)) };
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

/** The claims on the callee's outputs whose conditions are on its arguments alone, and seem to hold of them. */
function claimsOn(callee: string, binding: ReadonlyMap<string, Formula>, before: Situation, setting: Setting): Claim[] {
  const verdicts = new Map<Condition, boolean>();
  const holds = (test: Condition): boolean => {
    if (!verdicts.has(test)) {
      const goal = substituteCondition(test, binding);
      const isOnArguments = [...variablesOf(test.left, test.right)].every((name) => binding.has(name));
      verdicts.set(test, isOnArguments && seemsValid(assumptionsFor(before, goal), goal, setting.deadline));
    }
    return verdicts.get(test) === true;
  };
  const facts = setting.knowledge.about(callee).map(({ fact }) => fact);
  return facts.flatMap(({ given, claim }) => (claim.kind !== "terminates" && given.every(holds) ? [claim] : []));
}

/** The outputs of a call on numerals, unless it is recursive or runs long. */
function evaluateCall(
  callee: string,
  args: readonly Formula[],
  { group, knowledge }: Setting,
): readonly bigint[] | null {
  if (group.has(callee)) return null;
  const numerals = args.map((argument) => withinLimits(() => normalise(argument).value));
  if (!numerals.every((value) => value !== null && value.isInteger && value.sign >= 0)) return null;
  const point = numerals.map((value) => present(value).numerator);
  return knowledge.valuesAt(callee, point);
}

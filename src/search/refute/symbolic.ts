/** Runs recurrences on formulas, with what is proved standing in for the calls. */
import { present } from "../../base/errors.js";
import {
  type Condition,
  condition,
  type Formula,
  negate,
  number,
  subformulas,
  substitute,
  substituteCondition,
  variable,
} from "../../logic/formula.js";
import type { Body, Call } from "../../relations/system.js";
import type { Knowledge } from "../knowledge.js";
import type { Solver } from "./budget.js";
import { type Point, pointOf, type RefutationContext } from "./context.js";
import { REFUTATION } from "../limits.js";

/** What the names of a body stand for. A name that is not here stands for itself. */
export type Scope = ReadonlyMap<string, Formula>;

/** The callee's parameters, bound to the arguments. */
export function scopeOfCallee(knowledge: Knowledge, call: Call, scope: Scope): Scope {
  const { parameters } = knowledge.recurrence(call.callee);
  return new Map(parameters.map((name, index) => [name, substitute(present(call.args[index]), scope)]));
}

/** Once the call has returned, an output is its closed form, or else a variable of its own, marked by `suffix`. */
export function scopeAfter(knowledge: Knowledge, call: Call, scope: Scope, suffix = ""): Scope {
  const callee = scopeOfCallee(knowledge, call, scope);
  const outputs = call.binds.map((name, output): [string, Formula] => {
    const exact = knowledge.exact(call.callee, output);
    return [name, exact === null ? variable(name + suffix) : substitute(exact, callee)];
  });
  return new Map([...scope, ...outputs]);
}

interface State {
  readonly body: Body;
  readonly scope: Scope;
  readonly assumptions: readonly Condition[];
  /** The recurrences that have been entered and not left. */
  readonly entered: readonly string[];
}

/** Inputs that steer the program into each of its branches, breadth first. They are suggestions, to be run. */
export async function* steeringInputs(context: RefutationContext, solver: Solver): AsyncGenerator<Point> {
  const { knowledge } = context;
  const { entry } = knowledge.system;
  const states: State[] = [{ body: entry.body, scope: new Map(), assumptions: context.inputs, entered: [] }];
  for (const state of states) {
    if (solver.exhausted || states.length > REFUTATION.states) return;
    const { body, scope, entered } = state;
    if (body.kind === "call") {
      const { call } = body;
      if (entered.filter((name) => name === call.callee).length < REFUTATION.unfoldings) {
        const inner = knowledge.recurrence(call.callee).body;
        const callee = scopeOfCallee(knowledge, call, scope);
        states.push({ ...state, body: inner, scope: callee, entered: [...entered, call.callee] });
      }
      states.push({ ...state, body: body.next, scope: scopeAfter(knowledge, call, scope, `@${entered.length}`) });
    }
    if (body.kind !== "branch") continue;
    const test = substituteCondition(body.test, scope);
    for (const [taken, next] of [[test, body.yes] as const, [negate(test), body.no] as const]) {
      const assumptions = [...state.assumptions, taken];
      const decision = await solver.decide(assumptions);
      if (decision.kind !== "false") continue;
      yield pointOf(entry.parameters, decision.counterexample);
      states.push({ ...state, body: next, assumptions });
    }
  }
}

/** Inputs at which parts of a formula vanish, all at once and then each alone. A bound often dips there. */
export async function* vanishingInputs(
  context: RefutationContext,
  formula: Formula,
  solver: Solver,
): AsyncGenerator<Point> {
  const zeros = subformulas(formula).flatMap((part) => {
    if (part.kind !== "apply") return [];
    const [first = part] = part.args;
    const isSubtraction = (inner: Formula): boolean => inner.kind === "apply" && inner.operator === "-";
    if (part.operator === "ifz" || (part.operator === "^" && subformulas(first).some(isSubtraction))) return [first];
    return part.operator === "monus" || part.operator === "mod" ? [part] : [];
  });
  const conditions = zeros.map((part) => condition(part, "=", number(0)));
  for (const chosen of [conditions, ...conditions.map((alone) => [alone])]) {
    const decision = await solver.decide([...context.inputs, ...chosen]);
    if (decision.kind === "false") yield pointOf(context.knowledge.system.entry.parameters, decision.counterexample);
  }
}

import { present } from "../../base/errors.js";
import { number } from "../../logic/formula.js";
import { namesIn, Polynomial } from "../../logic/polynomial.js";
import { formulasAt, mapBody } from "../body.js";
import { linear, resolved } from "../linear.js";
import type { Draft, Editable } from "../simplification/draft.js";
import { bodiesIn, type Body, type Call, RESULT } from "../system.js";

/** The parameters that are only added to the result: `f(x, …)` is `f(0, …)` with `x` more as its result. */
export type Additive = (recurrence: string) => readonly string[];

/**
 * The greatest solution for what the root reaches. It is right by induction on the evaluation. The subject of a hint
 * has none, since it must be called on the arguments that the program gives it.
 */
export function findAdditive(draft: Draft, root: Editable): Additive {
  const recurrences = draft.calleesFirst(root);
  const table = new Map(
    recurrences.map(({ name, parameters, outputs, origin }) => [
      name,
      outputs.length > RESULT && origin.subject === undefined ? parameters : [],
    ]),
  );
  const additive: Additive = (name) => present(table.get(name));
  draft.settle(recurrences, ({ name, body }) => {
    const steps = bodiesIn(hoistAddends(draft, body, additive, new Map()));
    draft.budget.spend(steps.length);
    const before = additive(name);
    const kept = before.filter((parameter) => steps.every((step) => onlyAdds(step, parameter)));
    table.set(name, kept);
    return kept.length < before.length;
  });
  return additive;
}

/** The body with `values` put in, where each call passes 0 for an additive parameter and adds the argument itself. */
export function hoistAddends(draft: Draft, body: Body, additive: Additive, values: Map<string, Polynomial>): Body {
  const hoist = (call: Call): Call => {
    const hoisted = draft.named(call.callee).parameters.map((name) => additive(call.callee).includes(name));
    const result = call.binds[RESULT];
    const addends = call.args.filter((_, at) => hoisted[at]).map(linear);
    if (result !== undefined) values.set(result, Polynomial.sum([Polynomial.variable(result), ...addends]));
    return { ...call, args: call.args.map((argument, at) => (hoisted[at] ? number(0) : argument)) };
  };
  return mapBody(body, hoist, (formula) => resolved(formula, values));
}

function onlyAdds(step: Body, parameter: string): boolean {
  const forms = formulasAt(step).map(linear);
  if (step.kind === "return") forms[RESULT] = present(forms[RESULT]).minus(Polynomial.variable(parameter));
  return !namesIn(...forms).includes(parameter);
}

/** A recursion that treats `-n` as it treats `n`, as Euclid's algorithm does, becomes one on naturals. */
import {
  type Condition,
  condition,
  type Formula,
  sortOf,
  substitute,
  variable,
  withSort,
} from "../../logic/formula.js";
import { isSameBody, mapBody, mapEnd, splitCalls, withCalls } from "../body.js";
import { linear } from "../linear.js";
import { Draft } from "../simplification/draft.js";
import { rewrite } from "../simplification/rewrite.js";
import { type Body, type Call, callsOf, type Recurrence, type RecurrenceSystem } from "../system.js";
import { absolute, ONE, opposite } from "./formulas.js";
import { LIMITS } from "./limits.js";

export function withoutSigns(system: RecurrenceSystem): RecurrenceSystem {
  const draft = new Draft(system, {});
  const all = draft.calleesFirst();
  for (const one of all) {
    const signed = one.parameters.filter((name) => sortOf(name) === "Int");
    const recurs = callsOf(one.body).some(({ callee }) => callee === one.name);
    if (!recurs || one.origin.subject || signed.length === 0 || signed.length > LIMITS.signs) continue;
    const positions = signed.map((name) => one.parameters.indexOf(name));
    const byMagnitude = (call: Call): Call => {
      const args = call.args.map((argument, at) => (positions.includes(at) ? absolute(argument) : argument));
      return call.callee === one.name ? { ...call, args } : call;
    };
    const parameters = one.parameters.map((name) => withSort(name, "Nat"));
    /** The body over magnitudes, where these parameters are negative, and these magnitudes are at least 1. */
    const bodyWhere = (negative: readonly string[], nonzero: readonly string[]): Body => {
      const magnitude = (name: string): Formula => variable(withSort(name, "Nat"));
      const values = new Map(
        signed.map((name) => [name, negative.includes(name) ? opposite(magnitude(name)) : magnitude(name)]),
      );
      const next = mapBody(one.body, byMagnitude, (formula) => substitute(formula, values));
      const constraints = nonzero.map((name) => condition(ONE, "<=", magnitude(name)));
      const copy: Recurrence = { ...one, parameters, body: { kind: "fresh", names: [], constraints, next } };
      rewrite(draft, copy, () => false);
      return copy.body;
    };
    const subsets = signed.reduce<string[][]>((sets, name) => sets.flatMap((set) => [set, [...set, name]]), [[]]);
    if (!subsets.slice(1).every((set) => isSameBody(oriented(bodyWhere(set, set)), oriented(bodyWhere([], set)))))
      continue;
    Object.assign(one, { parameters, body: bodyWhere([], []), origin: { ...one.origin, eliminated: new Map() } });
    for (const caller of all) if (caller !== one) caller.body = mapBody(caller.body, byMagnitude, (same) => same);
  }
  return draft.system;
}

/** With the sides of each equation in one order. */
function oriented(body: Body): Body {
  const { calls, end } = splitCalls(body);
  const rest = mapEnd(end, oriented);
  return withCalls(calls, rest.kind === "branch" ? { ...rest, test: inOrder(rest.test) } : rest);
}

function inOrder(test: Condition): Condition {
  const { left, relation, right } = test;
  const isSymmetric = relation === "=" || relation === "<>";
  return isSymmetric && linear(left).key < linear(right).key ? condition(right, relation, left) : test;
}

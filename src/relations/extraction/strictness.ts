import { present } from "../../base/errors.js";
import type { Formula } from "../../logic/formula.js";
import { soleAtom } from "../../logic/polynomial.js";
import { mapEnd, splitCalls, withCalls } from "../body.js";
import { linear } from "../linear.js";
import type { Draft } from "../simplification/draft.js";
import { type Body, COST } from "../system.js";

/**
 * By name: finds the speculative calls that the program does make, so that their divergence counts.
 *
 * The cost of a thunk enters a cost only when the thunk is forced. So a call is made if its cost is counted on every
 * path, either directly or by a callee that counts that parameter on all of its own. The greatest solution is right,
 * by induction on a run that ends; and if the run does not end, the program diverges anyway.
 */
export function confirmForcedCalls(draft: Draft): void {
  const recurrences = draft.calleesFirst();
  const strict = new Map(recurrences.map(({ name, parameters }) => [name, parameters.map(() => true)]));

  const confirm = (body: Body): { body: Body; counted: Set<string> } => {
    const { calls, end } = splitCalls(body);
    const ways = end.kind === "return" ? [new Set(addends(present(end.values[COST])))] : [];
    const rest = mapEnd(end, (next) => {
      const confirmed = confirm(next);
      ways.push(confirmed.counted);
      return confirmed.body;
    });
    const counted = new Set([...present(ways[0])].filter((name) => ways.every((way) => way.has(name))));
    const confirmed = calls.reverse().map((call) => {
      draft.budget.spend();
      if (!counted.has(present(call.binds[COST]))) return call;
      const forced = call.args.filter((_, at) => strict.get(call.callee)?.[at]);
      for (const name of forced.flatMap(addends)) counted.add(name);
      return { ...call, speculative: false };
    });
    return { body: withCalls(confirmed.reverse(), rest), counted };
  };

  draft.settle(recurrences, ({ name, parameters, body }) => {
    const { counted } = confirm(body);
    const [before, now] = [strict.get(name), parameters.map((parameter) => counted.has(parameter))];
    strict.set(name, now);
    return now.join() !== before?.join();
  });
  for (const recurrence of recurrences) recurrence.body = confirm(recurrence.body).body;
}

function addends(formula: Formula): string[] {
  const atoms = linear(formula).summands.map(({ monomial }) => soleAtom(monomial));
  return atoms.flatMap((atom) => (atom?.operator === null ? [atom.key] : []));
}

import { present } from "../../base/errors.js";
import type { Budget } from "./budget.js";
import { type Block, calleesFirst, callersIn, type Procedure } from "./procedure.js";
import type { Sum } from "./sum.js";
import { COST } from "../system.js";

/**
 * By name: finds the speculative calls that the program does make, so that their divergence counts.
 *
 * The cost of a thunk enters a cost only when the thunk is forced. So a call is made if its cost is counted on every
 * path, either directly or by a callee that counts that parameter on all of its own. The greatest solution is right,
 * by induction on a run that ends; and if the run does not end, the program diverges anyway.
 */
export function confirmForcedCalls(entry: Procedure, budget: Budget): void {
  const procedures = calleesFirst([entry]);
  const callersOf = callersIn(procedures);
  const strict = new Map(procedures.map((procedure) => [procedure, procedure.parameters.map(() => true)]));

  const confirm = (block: Block): { block: Block; counted: Set<string> } => {
    let { end } = block;
    let counted: Set<string>;
    if (end.kind === "return") counted = new Set(addends(present(end.values[COST])));
    else {
      const [zero, nonzero] = [confirm(end.zero), confirm(end.nonzero)];
      counted = new Set([...zero.counted].filter((name) => nonzero.counted.has(name)));
      end = { ...end, zero: zero.block, nonzero: nonzero.block };
    }
    const calls = block.calls.toReversed().map((call) => {
      budget.spend();
      if (!counted.has(present(call.binds[COST]))) return call;
      const forced = call.args.filter((_, at) => strict.get(call.callee)?.[at]);
      for (const name of forced.flatMap(addends)) counted.add(name);
      return { ...call, speculative: false };
    });
    return { block: { calls: calls.reverse(), end }, counted };
  };

  const pending = new Set(procedures);
  for (const procedure of pending) {
    pending.delete(procedure);
    const { counted } = confirm(procedure.body);
    const now = procedure.parameters.map(({ id }) => counted.has(id));
    if (now.join() === strict.get(procedure)?.join()) continue;
    strict.set(procedure, now);
    for (const caller of callersOf(procedure)) pending.add(caller);
  }
  for (const procedure of procedures) procedure.body = confirm(procedure.body).block;
}

function addends(sum: Sum): string[] {
  return sum.summands.flatMap(({ atom }) => (atom.kind === "variable" ? [atom.key] : []));
}

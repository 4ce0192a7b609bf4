import { present } from "../../base/errors.js";
import type { Budget } from "./budget.js";
import { substituteSum } from "./operate.js";
import { type Block, blocksOf, calleesFirst, callersIn, type Procedure } from "./procedure.js";
import { mentions, Sum } from "./sum.js";
import { RESULT } from "../system.js";

/** The ids of the parameters that are only added to the result: `f(x, …)` is `f(0, …)` with `x` more as its result. */
export type Additive = (procedure: Procedure) => readonly string[];

/** The greatest solution for what the root reaches. It is right by induction on the evaluation. */
export function findAdditive(root: Procedure, budget: Budget): Additive {
  const procedures = calleesFirst([root]);
  const callersOf = callersIn(procedures);
  const table = new Map(
    procedures.map((one) => [one, one.outputs.length > RESULT ? one.parameters.map(({ id }) => id) : []]),
  );
  const additive: Additive = (procedure) => present(table.get(procedure));
  const pending = new Set(procedures);
  for (const procedure of pending) {
    pending.delete(procedure);
    const blocks = blocksOf(hoistAddends(procedure.body, additive, new Map()));
    budget.spend(blocks.length);
    const kept = additive(procedure).filter((id) => blocks.every((block) => onlyAdds(block, id)));
    if (kept.length === additive(procedure).length) continue;
    table.set(procedure, kept);
    for (const caller of callersOf(procedure)) pending.add(caller);
  }
  return additive;
}

/** The block with `values` put in, where each call passes 0 for an additive parameter and adds the argument itself. */
export function hoistAddends(block: Block, additive: Additive, values: Map<string, Sum>): Block {
  const resolve = (sum: Sum): Sum => substituteSum(sum, values);
  const calls = block.calls.map((call) => {
    const hoisted = call.callee.parameters.map(({ id }) => additive(call.callee).includes(id));
    const args = call.args.map(resolve);
    const result = call.binds[RESULT];
    const addends = args.filter((_, at) => hoisted[at]);
    if (result !== undefined)
      values.set(
        result,
        addends.reduce((sum, one) => sum.plus(one), Sum.variable(result)),
      );
    return { ...call, args: args.map((argument, at) => (hoisted[at] ? Sum.ZERO : argument)) };
  });
  const { end } = block;
  if (end.kind === "return") return { calls, end: { kind: "return", values: end.values.map(resolve) } };
  const tested = resolve(end.tested);
  const [zero, nonzero] = [hoistAddends(end.zero, additive, values), hoistAddends(end.nonzero, additive, values)];
  return { calls, end: { kind: "ifz", tested, zero, nonzero } };
}

function onlyAdds({ calls, end }: Block, id: string): boolean {
  const last =
    end.kind === "ifz" ? [end.tested] : end.values.with(RESULT, present(end.values[RESULT]).minus(Sum.variable(id)));
  return !mentions([...calls.flatMap(({ args }) => args), ...last], [id]);
}

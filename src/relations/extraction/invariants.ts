import { present } from "../../base/errors.js";
import type { Budget } from "./budget.js";
import { rewrite } from "./rewrite.js";
import { substituteSum } from "./operate.js";
import { invocationsOf, type Procedure } from "./procedure.js";
import { MAX_SIZE, Sum } from "./sum.js";

/**
 * Replaces each parameter that is one constant in every call from the entry, or always another parameter plus one
 * constant. Such a parameter is then unused.
 */
export function propagateInvariants(entry: Procedure, budget: Budget): void {
  const known = new Map([[entry, entry.parameters.map(({ id }) => Sum.variable(id))]]);
  const valuesIn = (procedure: Procedure): Map<string, Sum> =>
    new Map(procedure.parameters.map(({ id }, at) => [id, present(known.get(procedure)?.[at])]));
  const pending = new Set([entry]);
  for (const caller of pending) {
    pending.delete(caller);
    const values = valuesIn(caller);
    for (const { callee, args } of invocationsOf(caller.body)) {
      budget.spend();
      const passed = args.map((argument) => substituteSum(argument, values));
      const before = known.get(callee);
      const after = commonForm(callee, before ?? passed, passed);
      if (before?.every((sum, at) => sum.key === after[at]?.key) === true) continue;
      known.set(callee, after);
      pending.add(callee);
    }
  }
  for (const procedure of known.keys()) {
    const values = valuesIn(procedure);
    const replaced = procedure.parameters.filter(({ id }) => values.get(id)?.soleAtom?.key !== id);
    if (replaced.length === 0) continue;
    for (const [id, sum] of procedure.eliminated) procedure.eliminated.set(id, substituteSum(sum, values));
    for (const { id } of replaced) procedure.eliminated.set(id, present(values.get(id)));
    procedure.body = rewrite(procedure, values, () => false, budget);
  }
}

/** The most specific arguments, over the parameters, of which both lists are instances. */
function commonForm({ parameters }: Procedure, first: readonly Sum[], second: readonly Sum[]): Sum[] {
  const positions = parameters.map(({ id, role }, at) => {
    const [one, other] = [present(first[at]), present(second[at])];
    const fixed = one.isConstant && one.key === other.key && one.size <= MAX_SIZE;
    // Two positions of one group differ by the same constant in both lists. A cost never stands in for a value.
    const group = `${one.linearKey} ${other.linearKey} ${one.constant - other.constant} ${role === "cost"}`;
    return { id, role, one, fixed, group };
  });
  const least = new Map<string, (typeof positions)[number]>();
  for (const position of positions) {
    if (position.fixed) continue;
    const rival = least.get(position.group) ?? position;
    const lead = rival.one.constant - position.one.constant;
    const wins = lead > 0n || (lead === 0n && position.role === "own" && rival.role !== "own");
    least.set(position.group, wins ? position : rival);
  }
  return positions.map(({ one, fixed, group }) => {
    if (fixed) return one;
    const base = present(least.get(group));
    return Sum.variable(base.id).shifted(one.constant - base.one.constant);
  });
}

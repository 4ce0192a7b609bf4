import { present } from "../../base/errors.js";
import { sortOf } from "../../logic/formula.js";
import { Polynomial } from "../../logic/polynomial.js";
import { LIMITS } from "../limits.js";
import { constantOf, formulaOf, linear, resolved, sizeOf, slopeKey, substituted } from "../linear.js";
import { callsOf, mapOrigin, type Recurrence } from "../system.js";
import type { Draft } from "./draft.js";
import { rewrite } from "./rewrite.js";

/** The function's own text names the parameter; or some closure that it is given does; or it is a thunk's cost. */
export type Role = "own" | "nested" | "cost";

type RoleOf = (recurrence: Recurrence, parameter: string) => Role;

/**
 * Replaces each parameter that is one constant in every call from the entry, or always another parameter plus one
 * constant. Such a parameter is then unused.
 */
export function propagateInvariants(draft: Draft, roleOf: RoleOf = () => "own"): void {
  const { entry } = draft;
  const known = new Map([[entry, entry.parameters.map((name) => Polynomial.variable(name))]]);
  const valuesIn = (recurrence: Recurrence): Map<string, Polynomial> =>
    new Map(recurrence.parameters.map((name, at) => [name, present(known.get(recurrence)?.[at])]));
  const pending = new Set([entry]);
  for (const caller of pending) {
    pending.delete(caller);
    const values = valuesIn(caller);
    for (const call of callsOf(caller.body)) {
      draft.budget.spend();
      const callee = draft.named(call.callee);
      const passed = call.args.map((argument) => substituted(linear(argument), values));
      const before = known.get(callee);
      const after = commonForm(callee, roleOf, before ?? passed, passed);
      if (before?.every((form, at) => form.key === after[at]?.key) === true) continue;
      known.set(callee, after);
      pending.add(callee);
    }
  }
  for (const recurrence of known.keys()) {
    const values = valuesIn(recurrence);
    const replaced = [...values].filter(([name, value]) => value.asAtom?.key !== name);
    if (replaced.length === 0) continue;
    const origin = mapOrigin(recurrence.origin, (formula) => resolved(formula, values));
    const added = replaced.map(([name, value]) => [name, formulaOf(value)] as const);
    recurrence.origin = { ...origin, eliminated: new Map([...(origin.eliminated ?? []), ...added]) };
    rewrite(draft, recurrence, () => false, values);
  }
}

/** The most specific arguments, over the parameters, of which both lists are instances. */
function commonForm(
  callee: Recurrence,
  roleOf: RoleOf,
  first: readonly Polynomial[],
  second: readonly Polynomial[],
): Polynomial[] {
  const positions = callee.parameters.map((name, at) => {
    const [one, other, role] = [present(first[at]), present(second[at]), roleOf(callee, name)];
    const fixed = one.value !== null && one.key === other.key && sizeOf(one) <= LIMITS.formulaSize;
    // Two positions of one group differ by the same constant in both lists. A cost never stands in for a value.
    const shift = constantOf(one) - constantOf(other);
    const group = JSON.stringify([slopeKey(one), slopeKey(other), `${shift}`, role === "cost", sortOf(name)]);
    return { name, role, offset: constantOf(one), fixed, group };
  });
  const least = new Map<string, (typeof positions)[number]>();
  for (const position of positions.filter(({ fixed }) => !fixed)) {
    const rival = least.get(position.group) ?? position;
    const lead = rival.offset - position.offset;
    const wins = lead > 0n || (lead === 0n && position.role === "own" && rival.role !== "own");
    least.set(position.group, wins ? position : rival);
  }
  return positions.map(({ offset, fixed, group }) => {
    if (fixed) return Polynomial.constant(offset);
    const base = present(least.get(group));
    return Polynomial.variable(base.name).plus(Polynomial.constant(offset - base.offset));
  });
}

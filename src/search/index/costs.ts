/** The cost of each recurrence as a sum of its trees, weighed as in `weight`, and a constant. */
import { present } from "../../base/errors.js";
import { apply, number, substitute } from "../../logic/formula.js";
import type { Polynomial } from "../../logic/polynomial.js";
import { type Term, ZERO } from "../../logic/terms.js";
import { treeOf } from "../../proof/index/module.js";
import { fixed, type Index, literal, operandsOf } from "../../proof/index/term.js";
import { polynomialOf } from "../../proof/normal.js";
import type { Shown } from "../../proof/index/object.js";
import { COST } from "../../relations/system.js";
import type { Draft, Placed } from "./draft.js";
import { Refusal } from "./refusal.js";
import type { Scope } from "./scope.js";

/** A return, with the cost that the recurrence has there. */
export interface Exit {
  readonly scope: Scope;
  readonly cost: Term;
}

/** The exits are in the order in which their drafts were reached, so a caller's cost is known before it is read. */
export function settleCosts(drafts: readonly Draft[], exits: readonly Exit[]): void {
  for (const { scope } of exits) {
    const total = polynomialOf(scope.valueOf(present(scope.draft.cost)));
    for (const placed of scope.calls) placed.callee.cost ??= shareOf(placed, total, scope);
  }
  for (let isStable = false; !isStable;) {
    isStable = true;
    for (const exit of exits) {
      const { draft, calls } = exit.scope;
      if (draft.offset !== null || calls.some(({ callee }) => callee.offset === null)) continue;
      const excess = polynomialOf(costAt(exit)).minus(polynomialOf(exit.scope.valueOf(present(draft.cost))));
      if (excess.value === null) continue;
      draft.offset = number(excess.value);
      isStable = false;
    }
  }
  for (const draft of drafts) draft.offset ??= ZERO;
}

export function proveCost(exit: Exit): Shown {
  const { scope } = exit;
  const { cost, offset, recurrence } = scope.draft;
  scope.equateCosts();
  const proof = scope.show(present(cost), apply("-", costAt(exit), present(offset)));
  if (proof === null) throw new Refusal(`the cost of ${recurrence.name} differs`);
  return proof;
}

/** The sums of the call that the caller's cost has, each as often as it has them. Only obligations need the others. */
function shareOf(placed: Placed, total: Polynomial, scope: Scope): Index {
  const { callee } = placed;
  const [first = literal(0n), ...rest] = [...callee.gives.values()].flatMap(({ index }) => {
    const [, each] = operandsOf(index, "sum");
    if (treeOf(index) === null && operandsOf(each, "under").length === 0) return [];
    const [summand] = polynomialOf(scope.unknown(callee.at(index, placed))).summands;
    const times = summand === undefined ? 0n : total.coefficient(summand.monomial).numerator;
    return times <= 0n ? [] : [times === 1n ? index : fixed("_*_", literal(times), index)];
  });
  return rest.length === 0 ? first : fixed("_+_", first, ...rest);
}

/** With the costs of the calls as their contracts have them. */
function costAt({ scope, cost }: Exit): Term {
  const costs = scope.calls
    .toReversed()
    .map((placed) => [present(placed.call.binds[COST]), scope.costOf(placed)] as const);
  return substitute(cost, new Map(costs));
}

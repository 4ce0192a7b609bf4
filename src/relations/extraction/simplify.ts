import type { Strategy } from "../../core/cost.js";
import type { Hint } from "../../logic/hint.js";
import { Draft } from "../simplification/draft.js";
import { propagateInvariants } from "../simplification/invariants.js";
import { prune } from "../simplification/prune.js";
import { inline } from "../simplification/simplify.js";
import type { Recurrence, RecurrenceSystem } from "../system.js";
import type { Budget } from "./budget.js";
import { flattenInnerLoops } from "./loops.js";
import type { Specialised } from "./specialise.js";
import { confirmForcedCalls } from "./strictness.js";

/** The general passes, and between them those for what PCF's closures and thunks leave behind. */
export function simplify(
  { system, specialisationOf }: Specialised,
  strategy: Strategy,
  hints: readonly Hint[],
  budget: Budget,
): RecurrenceSystem {
  const auxiliary = [...system.recurrences.keys()].filter((name) => specialisationOf(name)?.isRecursion !== true);
  const draft = new Draft(system, { auxiliary, budget });
  // A report shows the result of a source function even if no caller reads it.
  const shown = ({ name }: Recurrence, output: string): boolean =>
    output === "result" && (specialisationOf(name)?.exits.length ?? 0) === 0;
  // A speculative call is first moved to where it is needed: once inlined, its tests would hold its calls in place.
  inline(draft, (call) => !call.speculative);
  prune(draft, shown);
  exposeRankedCalls(draft, hints);
  for (let round = 0; round < 2; round++) {
    inline(draft);
    propagateInvariants(
      draft,
      ({ name }, parameter) => specialisationOf(name)?.parameters.find(({ id }) => id === parameter)?.role ?? "own",
    );
    prune(draft, shown);
    flattenInnerLoops(draft);
  }
  if (strategy === "cbn") confirmForcedCalls(draft);
  inline(draft);
  prune(draft, shown);
  return draft.system;
}

/** A hinted ranking is held against direct calls, so what stands between them on a cycle is inlined where it can be. */
function exposeRankedCalls(draft: Draft, hints: readonly Hint[]): void {
  const ranked = hints.flatMap(({ claim, functionName }) => (claim.kind === "ranking" ? [functionName] : []));
  if (ranked.length === 0) return;
  for (const members of draft.cycles()) {
    if (members.some(({ origin }) => ranked.includes(origin.name)))
      for (const { name } of members) draft.auxiliary.add(name);
  }
}

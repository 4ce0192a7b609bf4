import type { Strategy } from "../../core/cost.js";
import type { Budget } from "./budget.js";
import { propagateInvariants } from "./invariants.js";
import { flattenInnerLoops } from "./loops.js";
import { calleesFirst, calleesOf, cyclesOf, type Invocation, type Procedure } from "./procedure.js";
import { prune } from "./prune.js";
import { rewrite } from "./rewrite.js";
import { confirmForcedCalls } from "./strictness.js";

/** Makes the procedures few and lean, in place. */
export function simplify(entry: Procedure, strategy: Strategy, kept: readonly string[], budget: Budget): void {
  // A speculative call is first moved to where it is needed: once inlined, its tests would hold its calls in place.
  inline(entry, kept, (call) => !call.speculative, budget);
  prune(entry, budget);
  for (let round = 0; round < 2; round++) {
    inline(entry, kept, () => true, budget);
    propagateInvariants(entry, budget);
    prune(entry, budget);
    flattenInnerLoops(entry, budget);
  }
  if (strategy === "cbn") confirmForcedCalls(entry, budget);
  inline(entry, kept, () => true, budget);
  prune(entry, budget);
}

/** Inlines, callees first, all but the recursions that can reach themselves. One that only passes calls on goes too. */
function inline(
  entry: Procedure,
  kept: readonly string[],
  allowed: (call: Invocation) => boolean,
  budget: Budget,
): void {
  const cycles = cyclesOf(entry);
  const dissolves = (procedure: Procedure): boolean =>
    !procedure.recursion ||
    !cycles.has(procedure) ||
    (procedure.body.end.kind === "return" &&
      !calleesOf(procedure).includes(procedure) &&
      !kept.includes(procedure.sourceName));
  const order = calleesFirst(calleesFirst([entry]), (procedure) => calleesOf(procedure).filter(dissolves));
  for (const procedure of order) {
    procedure.body = rewrite(procedure, new Map(), (call) => dissolves(call.callee) && allowed(call), budget);
  }
}

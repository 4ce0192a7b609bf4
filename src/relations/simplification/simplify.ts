import { postOrder } from "../../base/graph.js";
import { splitCalls } from "../body.js";
import type { Call, Recurrence, RecurrenceSystem } from "../system.js";
import { Draft, type DraftOptions } from "./draft.js";
import { propagateInvariants } from "./invariants.js";
import { prune } from "./prune.js";
import { rewrite } from "./rewrite.js";

/** The same relation for the entry, by few and lean recurrences. Those with a subject stay, and stay true to it. */
export function simplifySystem(system: RecurrenceSystem, options: DraftOptions = {}): RecurrenceSystem {
  const draft = new Draft(system, options);
  prune(draft);
  for (let round = 0; round < 2; round++) {
    inline(draft);
    propagateInvariants(draft);
    prune(draft);
  }
  inline(draft);
  prune(draft);
  return draft.system;
}

/** Inlines, callees first, all but the recursions that can reach themselves. One that only passes calls on goes too. */
export function inline(draft: Draft, allowed: (call: Call) => boolean = () => true): void {
  const cyclic = new Set<Recurrence>(draft.cycles().flat());
  const dissolves = (callee: Recurrence): boolean => {
    if (callee.origin.subject !== undefined) return false;
    if (!cyclic.has(callee)) return true;
    if (draft.calleesOf(callee).includes(callee)) return false;
    return draft.auxiliary.has(callee.name) || splitCalls(callee.body).end.kind === "return";
  };
  for (const caller of postOrder(draft.calleesFirst(), (one) => draft.calleesOf(one).filter(dissolves))) {
    rewrite(draft, caller, (call) => dissolves(draft.named(call.callee)) && allowed(call));
  }
}

import type { Strategy } from "../core/cost.js";
import type { Budget } from "./budget.js";
import { propagateInvariants } from "./invariants.js";
import {
  calleesFirst,
  calleesOf,
  countPaths,
  cyclesOf,
  emptyProcedure,
  type Invocation,
  invocationsOf,
  type Procedure,
} from "./procedure.js";
import { prune } from "./prune.js";
import { rewrite } from "./rewrite.js";
import { confirmForcedCalls } from "./strictness.js";

const MAX_UNROLLING = 6;

/** Makes the procedures few and lean, in place. */
export function simplify(entry: Procedure, strategy: Strategy, budget: Budget): void {
  // A speculative call is first moved to where it is needed: once inlined, its tests would hold its calls in place.
  inline(entry, (call) => !call.speculative, budget);
  prune(entry, budget);
  for (let round = 0; round < 2; round++) {
    inline(entry, () => true, budget);
    propagateInvariants(entry, budget);
    prune(entry, budget);
    unroll(entry, budget);
  }
  if (strategy === "cbn") confirmForcedCalls(entry, budget);
  inline(entry, () => true, budget);
  prune(entry, budget);
}

/** Inlines, callees first, all but the recursions that can reach themselves. One that only passes calls on goes too. */
function inline(entry: Procedure, allowed: (call: Invocation) => boolean, budget: Budget): void {
  const cycles = cyclesOf(entry);
  const dissolves = (procedure: Procedure): boolean =>
    !procedure.recursion ||
    !cycles.has(procedure) ||
    (procedure.body.end.kind === "return" && !calleesOf(procedure).includes(procedure));
  const order = calleesFirst(calleesFirst([entry]), (procedure) => calleesOf(procedure).filter(dissolves));
  for (const procedure of order) {
    procedure.body = rewrite(procedure, new Map(), (call) => dissolves(call.callee) && allowed(call), budget);
  }
}

/**
 * Writes out an inner loop that runs a small, fixed number of times and calls the outer recursion. Iterating the Church
 * numeral 2 then gives one recurrence that calls itself twice, and not two that call each other.
 */
function unroll(entry: Procedure, budget: Budget): void {
  for (const [outer, group] of cyclesOf(entry)) {
    for (const inner of calleesOf(outer)) {
      if (inner === outer || !group.includes(inner) || !calleesOf(inner).includes(inner)) continue;
      const isLoop = ({ callee }: Invocation): boolean => callee === inner;
      const trial = { ...emptyProcedure(outer, outer.parameters), body: outer.body };
      for (let turn = 0; turn < MAX_UNROLLING && countPaths(trial.body) <= countPaths(outer.body); turn++) {
        trial.body = rewrite(trial, new Map(), isLoop, budget);
      }
      if (countPaths(trial.body) > countPaths(outer.body) || invocationsOf(trial.body).some(isLoop)) continue;
      outer.body = trial.body;
      for (const fix of trial.fixes) outer.fixes.add(fix);
    }
  }
}

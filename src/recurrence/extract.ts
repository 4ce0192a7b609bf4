import type { CostModel } from "../core/cost.js";
import type { Span } from "../core/span.js";
import type { Program } from "../core/term.js";
import type { Deadline } from "../core/tools.js";
import { assemble } from "./assemble.js";
import { Budget, Stuck } from "./budget.js";
import { rewrite } from "./inline.js";
import { propagateInvariants } from "./invariants.js";
import { calleesFirst, calleesOf, type Invocation, onCycles, type Procedure } from "./procedure.js";
import { prune } from "./prune.js";
import { Scopes } from "./scope.js";
import { specialise } from "./specialise.js";
import { confirmForcedCalls } from "./strictness.js";
import type { RecurrenceSystem } from "./system.js";
import { Values } from "./value.js";

export type Extraction =
  | { readonly kind: "system"; readonly system: RecurrenceSystem }
  | { readonly kind: "stuck"; readonly reason: string; readonly span: Span };

const BASE_WORK = 300_000;
const WORK_PER_TERM = 300;

/** The cost and the result of a program as first-order recurrences. Throws `OutOfTime` at the deadline. */
export function extractRecurrences(program: Program, model: CostModel, deadline: Deadline): Extraction {
  const { term, inputs } = program;
  if (inputs === null) return { kind: "stuck", reason: "the entry takes a function", span: term.span };
  const scopes = new Scopes(term);
  const budget = new Budget(BASE_WORK + WORK_PER_TERM * scopes.size, deadline, term.span);
  try {
    const entry = specialise({ values: new Values(), scopes, budget }, model, term, inputs);
    simplify(entry, model, budget);
    return { kind: "system", system: assemble(entry) };
  } catch (error) {
    if (error instanceof Stuck) return { kind: "stuck", reason: error.message, span: error.span };
    throw error;
  }
}

function simplify(entry: Procedure, model: CostModel, budget: Budget): void {
  // A speculative call is first moved to where it is needed: once inlined, its tests would hold its calls in place.
  inline(entry, (call) => !call.speculative, budget);
  prune(entry, budget);
  for (let round = 0; round < 2; round++) {
    inline(entry, () => true, budget);
    propagateInvariants(entry, budget);
    prune(entry, budget);
  }
  if (model.strategy === "cbn") confirmForcedCalls(entry, budget);
  inline(entry, () => true, budget);
  prune(entry, budget);
}

/** Inlines, callees first, whatever is not a recursion that can reach itself. */
function inline(entry: Procedure, allowed: (call: Invocation) => boolean, budget: Budget): void {
  const cyclic = onCycles(entry);
  const dissolves = (procedure: Procedure): boolean => !procedure.recursion || !cyclic.has(procedure);
  const order = calleesFirst(calleesFirst([entry]), (procedure) => calleesOf(procedure).filter(dissolves));
  for (const procedure of order) {
    procedure.body = rewrite(procedure, new Map(), (call) => dissolves(call.callee) && allowed(call), budget);
  }
}

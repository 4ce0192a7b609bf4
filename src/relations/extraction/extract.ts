import type { CostModel } from "../../core/cost.js";
import type { Span } from "../../base/span.js";
import type { Program } from "../../core/term.js";
import type { Deadline } from "../../base/tools.js";
import { assemble } from "./assemble.js";
import { Budget, Stuck } from "./budget.js";
import { Scopes } from "./scope.js";
import { simplify } from "./simplify.js";
import { specialise } from "./specialise.js";
import type { RecurrenceSystem } from "../system.js";
import { Values } from "./value.js";

export type Extraction =
  | { readonly kind: "system"; readonly system: RecurrenceSystem }
  | { readonly kind: "stuck"; readonly reason: string; readonly span: Span };

const BASE_WORK = 300_000;
const WORK_PER_TERM = 300;

/**
 * The cost and the result of a program as first-order recurrences. A recursion whose name is `kept` has a recurrence of
 * its own even if it only passes calls on. Throws `OutOfTime` at the deadline.
 */
export function extractRecurrences(
  program: Program,
  model: CostModel,
  deadline: Deadline,
  kept: readonly string[] = [],
): Extraction {
  const { term, inputs } = program;
  if (inputs === null) return { kind: "stuck", reason: "the entry takes a function", span: term.span };
  const scopes = new Scopes(term);
  const budget = new Budget(BASE_WORK + WORK_PER_TERM * scopes.size, deadline, term.span);
  try {
    const entry = specialise({ values: new Values(), scopes, budget }, model, term, inputs);
    simplify(entry, model.strategy, kept, budget);
    return { kind: "system", system: assemble(entry) };
  } catch (error) {
    if (error instanceof Stuck) return { kind: "stuck", reason: error.message, span: error.span };
    throw error;
  }
}

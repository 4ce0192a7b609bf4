import type { Span } from "../../base/span.js";
import type { Deadline } from "../../base/tools.js";
import type { CostModel } from "../../core/cost.js";
import type { Program } from "../../core/term.js";
import type { Hint } from "../../logic/hint.js";
import { LIMITS } from "../limits.js";
import type { RecurrenceSystem } from "../system.js";
import { Budget, Stuck } from "./budget.js";
import { withSourceNames } from "./naming.js";
import { Scopes } from "./scope.js";
import { simplify } from "./simplify.js";
import { specialise } from "./specialise.js";
import { Subjects } from "./subjects.js";
import { Values } from "./value.js";

export type Extraction =
  | { readonly kind: "system"; readonly system: RecurrenceSystem }
  | { readonly kind: "stuck"; readonly reason: string; readonly span: Span };

/**
 * The cost and the result of a program over naturals as first-order recurrences. The functions that the hints name keep
 * recurrences of their own. Throws `OutOfTime` at the deadline.
 */
export function extractRecurrences(
  program: Program,
  model: CostModel,
  deadline: Deadline,
  hints: readonly Hint[] = [],
): Extraction {
  const { term, inputs } = program;
  if (inputs === null) return { kind: "stuck", reason: "the entry takes a function", span: term.span };
  const scopes = new Scopes(term);
  const budget = new Budget(LIMITS.baseWork + LIMITS.workPerTerm * scopes.size, deadline, term.span);
  try {
    const subjects = new Subjects(term, scopes, hints);
    const raw = specialise({ values: new Values(), scopes, budget }, subjects, model, term, inputs);
    return { kind: "system", system: withSourceNames(simplify(raw, model.strategy, hints, budget), raw) };
  } catch (error) {
    if (error instanceof Stuck) return { kind: "stuck", reason: error.message, span: error.span };
    throw error;
  }
}

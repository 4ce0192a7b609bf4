/** How dark each subterm is: its function's part of the cost, times how often it runs for a part of that function. */
import type { Term } from "../../core/term.js";
import { evaluatorAt, OutOfBudget } from "../../dlpcf/inference/evaluate.js";
import type { Owner } from "../../analysis/profile/models.js";
import { type Activity, activityOf } from "../../analysis/profile/subterms.js";
import type { PageContent } from "./content.js";

export const SHADES = 5;
const BUDGET = 400_000;

export interface Shading {
  /** Empty where the sample run does not end. Each function then has one shade. */
  readonly activity: ReadonlyMap<Term, Activity>;
  /** From 0, for what never runs or belongs to a function that costs nothing, to `SHADES`. */
  shadeOf(term: Term): number;
}

export function shadingOf(content: PageContent): Shading {
  const activity = activityIn(content);
  const costOf = (owner: Owner): number => content.sample?.tallies.get(owner)?.cost ?? 0;
  const dearest = [...(content.sample?.tallies.keys() ?? [])].reduce((most, owner) => Math.max(most, costOf(owner)), 1);
  const busiest = new Map<Owner, number>();
  for (const [{ owner }, { runs }] of activity) busiest.set(owner, Math.max(busiest.get(owner) ?? 1, runs));
  const shadeOf = (term: Term): number => {
    const own = activity.get(term);
    // By value a function is evaluated once and called often, and it is the calls that cost.
    const body = term.kind === "lambda" || term.kind === "fix" ? activity.get(term.body) : undefined;
    const frequency = own === undefined ? 1 : (body ?? own).runs / (busiest.get(term.owner) ?? 1);
    return Math.ceil((SHADES * frequency * costOf(term.owner)) / dearest);
  };
  return { activity, shadeOf };
}

function activityIn({ analysis, sample }: PageContent): Map<Term, Activity> {
  if (!sample?.finished || !analysis.typed) return new Map();
  const { inference } = analysis;
  try {
    const evaluator = evaluatorAt(inference.program, sample.inputs, BUDGET);
    return activityOf(inference.derivation().root, inference.lowered.costs, evaluator);
  } catch (error) {
    if (error instanceof OutOfBudget) return new Map();
    throw error;
  }
}

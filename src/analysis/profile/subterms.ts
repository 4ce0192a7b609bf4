/** How often each subterm runs at given inputs, read off the derivation: once for each valuation of its scope. */
import type { CostModel } from "../../core/cost.js";
import type { Term } from "../../core/term.js";
import type { Judgement } from "../../dlpcf/inference/derivation.js";
import type { IndexEvaluator } from "../../dlpcf/inference/evaluate.js";
import type { Scope } from "../../dlpcf/inference/index-term.js";
import { bodyCharge } from "./models.js";

export interface Activity {
  readonly runs: number;
  /** What the subterm itself costs, without its subterms. */
  readonly own: number;
  /** With all the subterms in its text. */
  readonly within: number;
}

/** Throws what the evaluator throws. */
export function activityOf(root: Judgement, model: CostModel, evaluator: IndexEvaluator): Map<Term, Activity> {
  const counts = new Map<Scope, number>();
  const runsOf = ({ scope }: Judgement): number => {
    const count = counts.get(scope) ?? evaluator.valuations(scope).length;
    counts.set(scope, count);
    return count;
  };
  const judgements = [root];
  for (const { premises } of judgements) judgements.push(...premises);
  const activity = new Map<Term, Activity>();
  for (const judgement of judgements.reverse()) {
    const { term, premises } = judgement;
    const runs = runsOf(judgement);
    const own = runs * model.evaluate(term) + (premises[0] ? runsOf(premises[0]) * bodyCharge(model, term) : 0);
    const within = premises.reduce((sum, premise) => sum + (activity.get(premise.term)?.within ?? 0), own);
    activity.set(term, { runs, own, within });
  }
  return activity;
}

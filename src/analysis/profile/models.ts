/** A line of a profile is the cost of the whole program under a model that charges only that line's events. */
import type { CostModel, Strategy } from "../../core/cost.js";
import type { NamedFunction, Term } from "../../core/term.js";

/** Whose text a term is in: a named function's, or with null nobody's. */
export type Owner = NamedFunction | null;

/** What `model` charges to the text of one owner. Over all owners these add up to `model`. */
export function shareModel(model: CostModel, owner: Owner): CostModel {
  return {
    strategy: model.strategy,
    evaluate: (term) => (term.owner === owner ? model.evaluate(term) : 0),
    call: (lambda) => (lambda.owner === owner ? model.call(lambda) : 0),
    unfold: (fix) => (fix.owner === owner ? model.unfold(fix) : 0),
    input: owner === null ? model.input : 0,
  };
}

/** Counts the calls that supply the last parameter of a function. */
export function callsModel(strategy: Strategy, owner: NamedFunction): CostModel {
  const call: CostModel["call"] = (lambda) => (lambda.enters && lambda.owner === owner ? 1 : 0);
  return { strategy, evaluate: () => 0, call, unfold: () => 0, input: 0 };
}

/** What each evaluation of its body costs a `λ` or a `fix`. */
export function bodyCharge(model: CostModel, term: Term): number {
  if (term.kind === "lambda") return model.call(term);
  return term.kind === "fix" ? model.unfold(term) : 0;
}

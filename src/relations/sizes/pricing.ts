import { type CostModel, exactCost } from "../../core/cost.js";
import { allSubterms, type Fix, type Lambda, type Program, type Term } from "../../core/term.js";
import { gcd, Rational } from "../../logic/rational.js";

export interface Prices {
  evaluate(term: Term): bigint;
  call(lambda: Lambda): bigint;
  unfold(fix: Fix): bigint;
}

/** A cost model in whole, non-negative units. */
export interface Pricing {
  readonly prices: Prices;
  readonly input: bigint;
  /** How many units make a cost of 1. */
  readonly scale: bigint;
  /** A negative tick is charged as 0. */
  readonly overcharges: boolean;
}

export function pricingOf({ term }: Program, model: CostModel): Pricing {
  const costs = [...new Set(allSubterms(term).map((one) => model.evaluate(one)))].map(exactCost);
  const scale = costs.reduce((lcm, { denominator }) => (lcm * denominator) / gcd(lcm, denominator), 1n);
  const units = (cost: number): bigint => (cost <= 0 ? 0n : exactCost(cost).times(Rational.of(scale)).floor());
  const prices: Prices = {
    evaluate: (one) => units(model.evaluate(one)),
    call: (lambda) => units(model.call(lambda)),
    unfold: (fix) => units(model.unfold(fix)),
  };
  return { prices, input: units(model.input), scale, overcharges: costs.some(({ sign }) => sign < 0) };
}

import type { Formula } from "./formula.js";
import { Estimator } from "./growth/estimate.js";
import { CONSTANT, isWithin, type Order, sum } from "./growth/order.js";
import { formulaOfOrder } from "./growth/write.js";
import { printFormula } from "./print.js";

/** The dominant terms `g` of a formula `f`: for some `c`, `f <= c * max(1, g)` at all inputs of at least 1. */
export function dominantTerms(formula: Formula, inputs: readonly string[]): Formula {
  return formulaOfOrder(orderOf(formula, inputs), inputs);
}

/** The O-class, such as `O(x*y)` for `3*x*y + 6*x + 5`. Its variables come in the order of `inputs`. */
export function growthClass(formula: Formula, inputs: readonly string[]): string {
  return `O(${printFormula(dominantTerms(formula, inputs))})`;
}

/** Compares the O-classes: 1 when the first is the larger, and null when neither holds the other, as with `x` and `y`. */
export function compareGrowth(first: Formula, second: Formula): -1 | 0 | 1 | null {
  const [left, right] = [orderOf(first, []), orderOf(second, [])];
  if (isWithin(left, right)) return isWithin(right, left) ? 0 : -1;
  return isWithin(right, left) ? 1 : null;
}

function orderOf(formula: Formula, inputs: readonly string[]): Order {
  return sum(new Estimator(inputs).above(formula), CONSTANT);
}

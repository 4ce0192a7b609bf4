import { apply, type Formula, number, substitute, variable, variablesOf } from "./formula.js";
import { printDecimal } from "./growth/decimal.js";
import { Estimator } from "./growth/estimate.js";
import { majorant } from "./growth/majorant.js";
import { CONSTANT, isNegligible, isWithin, type Order, sum } from "./growth/order.js";
import { constantOf, summandsOf } from "./growth/shape.js";
import { formulaOfOrder } from "./growth/write.js";
import { printFormula } from "./print.js";
import { Rational } from "./rational.js";

/** The one variable of `growthOrder`. */
export const SIZE = "n";

/** The dominant terms `g` of a formula `f`: for some `c`, `f <= c * max(1, g)` at all inputs of at least 1. */
export function dominantTerms(formula: Formula, inputs: readonly string[]): Formula {
  return formulaOfOrder(orderOf(formula, inputs), inputs);
}

/** The O-class, such as `O(x*y)` for `3*x*y + 6*x + 5`. Its variables come in the order of `inputs`. */
export function growthClass(formula: Formula, inputs: readonly string[]): string {
  return `O(${printFormula(dominantTerms(formula, inputs))})`;
}

/** The class where no size is above `n`, for people: `O(n^2)` for `x*y + x`, and `O(n^1.59)` for `3^log2(x)`. */
export function growthOrder(formula: Formula): string {
  const order = orderOf(
    withSizesAtMost(formula, () => SIZE),
    [SIZE],
  );
  const [only, other] = order;
  const decimal = only !== undefined && other === undefined ? printDecimal(only, SIZE) : null;
  return `O(${decimal ?? printFormula(formulaOfOrder(order, [SIZE]))})`;
}

/**
 * True only if `formula` is in `O(limit)`. The variable `everySize`, which the formula does not have, stands for the
 * largest of the variables that the limit does not name.
 */
export function isInClass(formula: Formula, limit: Formula, everySize: string | null = null): boolean {
  const named = variablesOf(limit);
  const isMerged = everySize !== null && named.has(everySize);
  const merged = isMerged ? withSizesAtMost(formula, (name) => (named.has(name) ? name : everySize)) : formula;
  if (isTight(limit)) return isWithin(orderOf(merged, []), orderOf(limit, []));
  return printFormula(dominantTerms(merged, [...named])) === printFormula(limit);
}

/** True only if the first, in one natural variable, is eventually above every multiple of the second. */
export function outgrows(formula: Formula, limit: Formula, name: string): boolean {
  const behaviour = new Estimator([]).eventual(name).behaviour(formula);
  const [order] = behaviour?.sign === 1 ? behaviour.order : [];
  return order !== undefined && orderOf(limit, []).every((monomial) => isNegligible(monomial, order));
}

/** The sign that a formula in one natural variable has at all large values of it, where that can be seen. */
export function eventualSign(formula: Formula, name: string): -1 | 0 | 1 | null {
  return new Estimator([]).eventual(name).behaviour(formula)?.sign ?? null;
}

/** Compares the O-classes: 1 when the first is the larger, and null when neither holds the other, as with `x` and `y`. */
export function compareGrowth(first: Formula, second: Formula): -1 | 0 | 1 | null {
  const [left, right] = [orderOf(first, []), orderOf(second, [])];
  if (isWithin(left, right)) return isWithin(right, left) ? 0 : -1;
  return isWithin(right, left) ? 1 : null;
}

function orderOf(formula: Formula, inputs: readonly string[]): Order {
  return sum(new Estimator(inputs).tightlyAbove(formula), CONSTANT);
}

/** A formula of an order that holds the given one wherever each variable is at most the one that it is sent to. */
function withSizesAtMost(formula: Formula, limitOf: (name: string) => string): Formula {
  const dominant = dominantTerms(formula, []);
  const names = [...variablesOf(dominant)];
  const renamed = substitute(dominant, new Map(names.map((name) => [name, variable(limitOf(name))])));
  const isExact =
    names.length === 1 &&
    orderOf(formula, [])
      .flat()
      .every(({ factor }) => factor.exact);
  return apply("+", (isExact ? null : majorant(dominant, limitOf)) ?? renamed, number(1));
}

/** Whether a class is written so that its estimate is no larger than it, with each logarithm taken as at least 1. */
function isTight(formula: Formula): boolean {
  const constant = constantOf(formula);
  if (formula.kind !== "apply" || constant !== null) return constant === null || constant.sign > 0;
  const [a = formula, b = a] = formula.args;
  const isLinear = (part: Formula): boolean => summandsOf(part).every((summand) => isSimple(summand.part));
  switch (formula.operator) {
    case "+":
    case "*":
    case "max":
    case "min":
    case "log":
    case "log2":
    case "isqrt":
      return formula.args.every(isTight);
    case "/":
      return isTight(a) && isTight(b) && constantOf(b) !== null;
    case "^":
      if (constantOf(b) !== null) return isTight(a) && isTight(b);
      return (constantOf(a)?.compare(Rational.ONE) ?? 0) > 0 && isTight(b) && isLinear(b);
    case "fib":
    case "fact":
      return a.kind === "variable";
    default:
      return false;
  }
}

/** A variable, or the logarithm of one. */
function isSimple(part: Formula): boolean {
  const isLogarithm = part.kind === "apply" && (part.operator === "log2" || part.operator === "log");
  return (isLogarithm ? part.args.at(-1) : part)?.kind === "variable";
}

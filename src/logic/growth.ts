import { type Formula, substitute, variable, variablesOf } from "./formula.js";
import { printDecimal } from "./growth/decimal.js";
import { Estimator } from "./growth/estimate.js";
import { majorant } from "./growth/majorant.js";
import { CONSTANT, isNegligible, isWithin, type Order, type Power, sum } from "./growth/order.js";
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

/** For each variable, the one that it is at most. Null for one that is taken as a constant. */
export type Limits = (name: string) => string | null;

/** The class where no size is above `n`, for people: `O(n^2)` for `x*y + x`, and `O(n^1.59)` for `3^log2(x)`. */
export function growthOrder(formula: Formula, constants: readonly string[] = []): string {
  const order = orderWithin(formula, (name) => (constants.includes(name) ? null : SIZE));
  const [only, other] = order;
  const decimal = only !== undefined && other === undefined ? printDecimal(only, SIZE) : null;
  return `O(${decimal ?? printFormula(formulaOfOrder(order, [SIZE]))})`;
}

/** True only if `formula` is in `O(limit)`, where its variables keep to their limits. */
export function isInClass(formula: Formula, limit: Formula, limitOf: Limits = (name) => name): boolean {
  const order = orderWithin(formula, limitOf);
  if (isTight(limit)) return isWithin(order, orderOf(limit, []));
  return printFormula(formulaOfOrder(order, [...variablesOf(limit)])) === printFormula(limit);
}

/** Compares what `growthOrder` gives. */
export function compareOrders(first: Formula, second: Formula): -1 | 0 | 1 | null {
  return compare(
    orderWithin(first, () => SIZE),
    orderWithin(second, () => SIZE),
  );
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
  return compare(orderOf(first, []), orderOf(second, []));
}

function compare(left: Order, right: Order): -1 | 0 | 1 | null {
  if (isWithin(left, right)) return isWithin(right, left) ? 0 : -1;
  return isWithin(right, left) ? 1 : null;
}

function orderOf(formula: Formula, inputs: readonly string[]): Order {
  return sum(new Estimator(inputs).tightlyAbove(formula), CONSTANT);
}

/** An order that holds the formula wherever its variables keep to their limits. */
function orderWithin(formula: Formula, limitOf: Limits): Order {
  const varies = ({ factor }: Power): boolean =>
    [...variablesOf(factor.formula)].some((name) => limitOf(name) !== null);
  const order = sum(orderOf(formula, []).map((monomial) => monomial.filter(varies)));
  const dominant = formulaOfOrder(order, []);
  const names = [...variablesOf(dominant)];
  if (names.every((name) => limitOf(name) === name)) return order;
  const renamed = substitute(dominant, new Map(names.map((name) => [name, variable(limitOf(name) ?? name)])));
  // Exact factors of one variable have a rate, and so grow with it.
  const isMonotone = names.length === 1 && order.flat().every(({ factor }) => factor.exact);
  return orderOf((isMonotone ? null : majorant(dominant, (name) => limitOf(name) ?? name)) ?? renamed, []);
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

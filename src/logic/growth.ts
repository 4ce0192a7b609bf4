import { apply, type Condition, type Formula, number, substitute, variable, variablesOf } from "./formula.js";
import { printDecimal } from "./growth/decimal.js";
import { Estimator } from "./growth/estimate.js";
import { facesOf, fragileIn, mayForceZero, namesIn, onFace } from "./growth/faces.js";
import { majorant } from "./growth/majorant.js";
import { CONSTANT, isNegligible, isWithin, type Order, type Power, sum } from "./growth/order.js";
import { constantOf, summandsOf } from "./growth/shape.js";
import { formulaOfOrder } from "./growth/write.js";
import { printFormula } from "./print.js";
import { Rational } from "./rational.js";

/** The one variable of `growthOrder`. */
export const SIZE = "n";

/** Each variable that may be 0 doubles the faces to estimate. */
const MOST_ZEROS = 6;

/**
 * The dominant terms `g` of a formula `f`: for some `c`, `f <= c * max(1, g)` at all inputs of at least 1. Where the
 * conditions may leave no such input, it also holds where their variables are 0.
 */
export function dominantTerms(formula: Formula, inputs: readonly string[], where: readonly Condition[] = []): Formula {
  const orders = facesOf(forcedIn(where, formula), where).map((face) => orderOf(onFace(formula, face), inputs));
  const terms = orders.filter((order) => !isWithin(order, CONSTANT)).map((order) => formulaOfOrder(order, inputs));
  const [first = number(1), ...others] = new Map(terms.map((term) => [printFormula(term), term])).values();
  return others.reduce((left, right) => apply("+", left, right), first);
}

/** The variables of the formulas that the conditions may force to be 0. */
function forcedIn(where: readonly Condition[], ...formulas: readonly Formula[]): string[] {
  const used = variablesOf(...formulas);
  const names = namesIn(where).filter((name) => used.has(name));
  return names.length > 0 && mayForceZero(where) ? names : [];
}

/** The O-class, such as `O(x*y)` for `3*x*y + 6*x + 5`. Its variables come in the order of `inputs`. */
export function growthClass(formula: Formula, inputs: readonly string[], where: readonly Condition[] = []): string {
  return `O(${printFormula(dominantTerms(formula, inputs, where))})`;
}

/** For each variable, the one that it is at most. Null for one that is taken as a constant. */
export type Limits = (name: string) => string | null;

/** The class where no size is above `n`, for people: `O(n^2)` for `x*y + x`, and `O(n^1.59)` for `3^log2(x)`. */
export function growthOrder(
  formula: Formula,
  constants: readonly string[] = [],
  where: readonly Condition[] = [],
): string {
  const order = orderWithin(formula, (name) => (constants.includes(name) ? null : SIZE), where);
  const [only, other] = order;
  const decimal = only !== undefined && other === undefined ? printDecimal(only, SIZE) : null;
  return `O(${decimal ?? printFormula(formulaOfOrder(order, [SIZE]))})`;
}

/**
 * True only if `formula` is in `O(limit)` at all inputs that meet the conditions and keep to their limits. In `limit`
 * a variable counts as at least 1, unless the conditions may force it to be 0.
 */
export function isInClass(
  formula: Formula,
  limit: Formula,
  limitOf: Limits = (name) => name,
  where: readonly Condition[] = [],
): boolean {
  return facesOf(forcedIn(where, limit), where).every((face) => {
    const allowed = onFace(limit, face);
    const order = orderWithin(onFace(formula, face), limitOf, where);
    return face.length > 0 && allowed.kind === "number" ? isWithin(order, CONSTANT) : holds(allowed, order);
  });
}

function holds(limit: Formula, order: Order): boolean {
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

/** An order that holds the formula wherever its variables meet the conditions and keep to their limits, even at 0. */
function orderWithin(formula: Formula, limitOf: Limits, where: readonly Condition[] = []): Order {
  const fragile = variablesOf(formula).size > 1 ? fragileIn(formula) : [];
  const names = [...new Set([...fragile, ...forcedIn(where, formula)])];
  // A majorant only grows with its variables, so it is no larger at 0 than at 1.
  const monotone = names.length > MOST_ZEROS ? majorant(formula, (name) => name) : null;
  if (monotone !== null) return orderOffZero(monotone, limitOf);
  return sum(...facesOf(names, where).map((face) => orderOffZero(onFace(formula, face), limitOf)), CONSTANT);
}

function orderOffZero(formula: Formula, limitOf: Limits): Order {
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

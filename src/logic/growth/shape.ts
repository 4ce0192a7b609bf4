import { present } from "../../base/errors.js";
import { evaluate, TooLarge } from "../evaluate.js";
import { apply, type Formula, number, substitute, variablesOf } from "../formula.js";
import { isIntegral, isNonNegative } from "../integral.js";
import { Rational } from "../rational.js";
import { variableFactor } from "./factors.js";
import { CONSTANT, type Order, orderOfFactor, power, product, sum, ZERO } from "./order.js";

/** The value of a formula without variables. */
export function constantOf(formula: Formula): Rational | null {
  if (formula.kind === "number") return formula.value;
  if (variablesOf(formula).size > 0) return null;
  try {
    return evaluate(formula, new Map(), 4096);
  } catch (error) {
    if (error instanceof TooLarge) return null;
    throw error;
  }
}

/** True only if the formula is at least `least` wherever its variables are at least 1. */
export function isAtLeast(formula: Formula, least: 1 | 2): boolean {
  if (formula.kind === "variable") return least === 1 && isNonNegative(formula);
  if (formula.kind === "number") return formula.value.floor() >= least;
  const [a = formula, b = formula] = formula.args;
  switch (formula.operator) {
    case "+":
      if (!isNonNegative(formula)) return false;
      return isAtLeast(a, least) || isAtLeast(b, least) || (least === 2 && isAtLeast(a, 1) && isAtLeast(b, 1));
    case "*":
      return isAtLeast(a, 1) && isAtLeast(b, 1) && (least === 1 || isAtLeast(a, 2) || isAtLeast(b, 2));
    case "^":
      return isAtLeast(a, least) && (least === 1 ? isNonNegative(b) : isAtLeast(b, 1));
    case "min":
      return isAtLeast(a, least) && isAtLeast(b, least);
    case "max":
      return isAtLeast(a, least) || isAtLeast(b, least);
    case "fact":
      return least === 1;
    default:
      return false;
  }
}

/** A polynomial order that the formula is at least, up to a positive factor. It is `ZERO` when none is known. */
export function floorOf(formula: Formula): Order {
  if (formula.kind === "variable") return isNonNegative(formula) ? orderOfFactor(variableFactor(formula.name)) : ZERO;
  if (formula.kind === "number") return formula.value.sign > 0 ? CONSTANT : ZERO;
  const [a = formula, b = formula] = formula.args;
  switch (formula.operator) {
    case "+":
      return isNonNegative(formula) ? sum(floorOf(a), floorOf(b)) : ZERO;
    case "max":
      return sum(floorOf(a), floorOf(b));
    case "*":
      return product(floorOf(a), floorOf(b));
    case "^":
      if (b.kind === "number" && b.value.sign >= 0) return power(floorOf(a), Rational.of(b.value.floor()));
      return isAtLeast(a, 2) ? floorOf(b) : ZERO;
    default:
      return ZERO;
  }
}

/** As `floorOf`, but only where the formula is not 0: `monus(x, 1)` is then at least half of `x`. */
export function floorWhereNonzero(formula: Formula): Order {
  const [a, b] = formula.kind === "apply" && formula.operator === "monus" ? formula.args : [];
  return a !== undefined && b?.kind === "number" && isIntegral(formula) ? floorOf(a) : floorOf(formula);
}

export interface Summand {
  readonly coefficient: Rational;
  readonly part: Formula;
}

/** A linear combination that differs from the formula by a bounded amount: `div(2*n + 1, 3)` is `2/3` of `n`. */
export function summandsOf(formula: Formula, coefficient = Rational.ONE): Summand[] {
  if (constantOf(formula) !== null) return [];
  const whole = [{ coefficient, part: formula }];
  if (formula.kind !== "apply") return whole;
  const [a = formula, b = formula] = formula.args;
  const [left, right] = [constantOf(a), constantOf(b)];
  switch (formula.operator) {
    case "+":
      return [...summandsOf(a, coefficient), ...summandsOf(b, coefficient)];
    case "-":
      return [...summandsOf(a, coefficient), ...summandsOf(b, coefficient.negated())];
    case "*":
      if (left !== null) return summandsOf(b, coefficient.times(left));
      return right === null ? whole : summandsOf(a, coefficient.times(right));
    case "/":
      return right === null || right.sign === 0 ? whole : summandsOf(a, coefficient.over(right));
    case "div":
      if (right === null || right.floor() < 1n || !isNonNegative(a)) return whole;
      return summandsOf(a, coefficient.over(Rational.of(right.floor())));
    case "monus":
    case "max":
      return right !== null && isNonNegative(a) ? summandsOf(a, coefficient) : whole;
    default:
      return whole;
  }
}

/** A formula that equals `formula` wherever `test` is 0 (or is not 0), and shows which variable is bounded there. */
export function restricted(formula: Formula, test: Formula, where: "zero" | "nonzero"): Formula {
  const isMonus = test.kind === "apply" && test.operator === "monus";
  const sides = isMonus ? test.args : [test, number(0)];
  if (!isMonus && where === "nonzero") return formula;
  const [small, large] = where === "zero" ? sides : sides.toReversed();
  if (small?.kind !== "variable" || large?.kind !== "number") return formula;
  return substitute(formula, new Map([[small.name, apply("min", small, present(large))]]));
}

import fc from "fast-check";
import { evaluate, TooLarge } from "../../src/logic/evaluate.js";
import { apply, ARITY, type Formula, number, type Operator, variable } from "../../src/logic/formula.js";
import { isIntegral } from "../../src/logic/integral.js";
import { Rational } from "../../src/logic/rational.js";

export const NAMES = ["x", "y"];

const numbers = fc.oneof(
  { weight: 4, arbitrary: fc.integer({ min: 0, max: 4 }).map(number) },
  fc
    .tuple(fc.integer({ min: -5, max: 5 }), fc.bigInt({ min: 1n, max: 3n }))
    .map(([top, bottom]) => number(Rational.of(top, bottom))),
);

/** Formulas over `x` and `y` with every operator. As in a text, an exponent is an integer. */
export function formulas(depth: number): fc.Arbitrary<Formula> {
  const leaves = fc.oneof(numbers, fc.constantFrom(...NAMES).map(variable));
  if (depth === 0) return leaves;
  const part = formulas(depth - 1);
  const operators = fc.constantFrom<Operator>("+", "-", "*", ...(Object.keys(ARITY) as Operator[]));
  const applications = fc.tuple(operators, part, part, part).map(([operator, a, b, c]) => {
    if (operator === "^" && !isIntegral(b)) return apply("^", a, apply("div", b, number(1)));
    if (operator === "log") return apply("log", number(Rational.of(3n, 2n)), a);
    return apply(operator, ...[a, b, c].slice(0, ARITY[operator]));
  });
  return fc.oneof(leaves, { weight: 4, arbitrary: applications });
}

export const smallNaturals = fc.bigInt({ min: 0n, max: 12n });

/** Null where a number is too large. */
export function valueAt(formula: Formula, x: bigint, y: bigint, maxBits = 20_000): Rational | null {
  try {
    return evaluate(formula, new Map(Object.entries({ x, y })), maxBits);
  } catch (error) {
    if (error instanceof TooLarge) return null;
    throw error;
  }
}

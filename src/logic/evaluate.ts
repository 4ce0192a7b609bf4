import { present } from "../base/errors.js";
import type { Condition, Formula, Operator, Relation } from "./formula.js";
import { MAX_BITS, TooLarge } from "./numbers.js";
import { OPERATORS } from "./operators.js";
import { Rational } from "./rational.js";

export { MAX_BITS, TooLarge };

/**
 * The exact value of a formula, under the total semantics of `OPERATORS`. A shared subformula is computed once. A part
 * that is too large does no harm where the value does not depend on it: in the other branch of `ifz`, and in `0*a`,
 * `a*0`, `1^a` and `a^0`.
 */
export function evaluate(formula: Formula, values: ReadonlyMap<string, bigint>, maxBits = MAX_BITS): Rational {
  const done = new Map<Formula, Rational | TooLarge>();

  const visit = (part: Formula): Rational | TooLarge => {
    if (part.kind === "number") return part.value;
    if (part.kind === "variable") return Rational.of(present(values.get(part.name), `the value of ${part.name}`));
    let result = done.get(part);
    if (result === undefined) done.set(part, (result = compute(part.operator, part.args)));
    return result;
  };

  const compute = (operator: Operator, args: readonly Formula[]): Rational | TooLarge => {
    const first = visit(present(args[0]));
    if (operator === "ifz") return first instanceof TooLarge ? first : visit(present(args[first.sign === 0 ? 1 : 2]));
    if (operator === "*" && equals(first, Rational.ZERO)) return first;
    if (operator === "^" && equals(first, Rational.ONE)) return first;
    const second = args[1] === undefined ? Rational.ZERO : visit(args[1]);
    if (operator === "*" && equals(second, Rational.ZERO)) return second;
    if (operator === "^" && equals(second, Rational.ZERO)) return Rational.ONE;
    if (first instanceof TooLarge) return first;
    if (second instanceof TooLarge) return second;
    try {
      return applyOperator(operator, [first, second], maxBits);
    } catch (error) {
      if (error instanceof TooLarge) return error;
      throw error;
    }
  };

  const result = visit(formula);
  if (result instanceof TooLarge) throw result;
  return result;
}

function equals(value: Rational | TooLarge, expected: Rational): boolean {
  return value instanceof Rational && value.equals(expected);
}

export function holds(test: Condition, values: ReadonlyMap<string, bigint>, maxBits = MAX_BITS): boolean {
  return satisfies(test.relation, evaluate(test.left, values, maxBits).compare(evaluate(test.right, values, maxBits)));
}

function satisfies(relation: Relation, order: number): boolean {
  switch (relation) {
    case "=":
      return order === 0;
    case "<>":
      return order !== 0;
    case "<":
      return order < 0;
    case "<=":
      return order <= 0;
  }
}

export function applyOperator(operator: Operator, args: readonly Rational[], maxBits = MAX_BITS): Rational {
  const [a = Rational.ZERO, b = Rational.ZERO, c = Rational.ZERO] = args;
  return OPERATORS[operator].value(a, b, c, maxBits);
}

import { present } from "../../base/errors.js";
import type { Operator } from "../../logic/formula.js";
import { OPERATORS } from "../../logic/operators.js";
import { isAtLeast, isInteger, isNonNegative } from "./evident.js";
import { type Atom, Polynomial, TooComplex } from "../../logic/polynomial.js";
import { NORMAL_FORMS } from "../limits.js";

/** The operator applied to the arguments as they are, with what is evident of its values. */
export function opaque(operator: Operator, ...args: Polynomial[]): Polynomial {
  const key = atomKey(operator, args);
  if (key.length > NORMAL_FORMS.keyLength) throw new TooComplex();
  return Polynomial.atom({ key, operator, args, ...rangeOf(operator, args) });
}

export function atomKey(operator: Operator, args: readonly Polynomial[]): string {
  return `${operator}(${args.map((argument) => argument.key).join(",")})`;
}

/** The arguments of an operator, padded with zeros so that they can be destructured. */
export function operands(args: readonly Polynomial[]): readonly [Polynomial, Polynomial, Polynomial] {
  return [present(args[0]), args[1] ?? Polynomial.ZERO, args[2] ?? Polynomial.ZERO];
}

function rangeOf(operator: Operator, args: readonly Polynomial[]): Pick<Atom, "integer" | "least"> {
  const [a, b, c] = operands(args);
  const least = (...cases: Polynomial[]): Atom["least"] =>
    cases.every((value) => isAtLeast(value, 1)) ? 1 : cases.every(isNonNegative) ? 0 : null;
  switch (operator) {
    case "monus":
      return { integer: isInteger(a.minus(b)), least: 0 };
    case "min":
      return { integer: isInteger(a) && isInteger(b), least: least(a, b) };
    case "max":
      return { integer: isInteger(a) && isInteger(b), least: least(a) ?? least(b) };
    case "ifz":
      return { integer: isInteger(b) && isInteger(c), least: least(b, c) };
    case "^": {
      const upward = isNonNegative(b);
      return { integer: upward && isInteger(a), least: upward || !isNonNegative(a) ? least(a) : 0 };
    }
    case "fact":
      return { integer: true, least: 1 };
    case "fib":
      return { integer: true, least: isAtLeast(a, 1) ? 1 : 0 };
    default: {
      const { integral, nonNegative } = OPERATORS[operator];
      return { integer: integral(args, isInteger), least: nonNegative(args, isNonNegative) ? 0 : null };
    }
  }
}

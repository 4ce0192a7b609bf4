import { apply, type Formula, number, variable } from "../formula.js";
import { isIntegral, isNonNegative } from "../integral.js";
import { Rational } from "../rational.js";
import { constantOf } from "./shape.js";

/**
 * A formula that is at least the absolute value of `formula` wherever each variable `v` is at most `limitOf(v)` in
 * absolute value. It only grows with the limits, so `x/y` and `monus(x, y)` become `n`, and not 1 and 0. Null where it
 * divides by what may be a small fraction.
 */
export function majorant(formula: Formula, limitOf: (name: string) => string): Formula | null {
  const done = new Map<Formula, Formula | null>();
  const visit = (part: Formula): Formula | null => {
    if (part.kind === "variable") return variable(limitOf(part.name));
    if (part.kind === "number") return number(part.value.abs());
    if (!done.has(part)) {
      const bounds = part.args.map(visit);
      done.set(part, bounds.every((bound) => bound !== null) ? application(part, bounds) : null);
    }
    return done.get(part) ?? null;
  };
  return visit(formula);
}

function application(formula: Formula & { kind: "apply" }, bounds: readonly Formula[]): Formula | null {
  const { operator, args } = formula;
  const [first = formula, second = first] = args;
  const [a = formula, b = a, c = a] = bounds;
  const divisor = constantOf(second);
  switch (operator) {
    case "-":
    case "gcd":
      return apply("+", a, b);
    case "monus":
      return isNonNegative(second) ? a : apply("+", a, b);
    case "min":
      return apply(isNonNegative(formula) ? "min" : "max", a, b);
    case "ifz":
      return apply("max", b, c);
    case "/":
      if (divisor !== null) return apply("/", a, number(divisor.abs()));
      return isIntegral(second) ? a : null;
    case "div":
      return divisor === null ? a : apply("div", a, second);
    case "mod":
      return divisor !== null && divisor.floor() > 0n ? second : a;
    case "^": {
      const radix = constantOf(first)?.abs();
      if (isNonNegative(second)) return apply("^", radix ? number(greater(radix)) : atLeastOne(a), b);
      if (radix !== undefined && radix.sign > 0) return apply("^", number(greater(radix, Rational.ONE.over(radix))), b);
      return isIntegral(first) ? apply("^", atLeastOne(a), b) : null;
    }
    default:
      return apply(operator, ...bounds);
  }
}

function greater(one: Rational, other = Rational.ONE): Rational {
  return one.compare(other) > 0 ? one : other;
}

/** Sizes are at least 1 where classes are compared. */
function atLeastOne(bound: Formula): Formula {
  return bound.kind === "variable" ? bound : apply("max", bound, number(1));
}

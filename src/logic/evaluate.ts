import { present } from "../base/errors.js";
import type { Condition, Formula, Operator, Relation } from "./formula.js";
import { bitLength, factorial, fibonacci, squareRoot } from "./naturals.js";
import { gcd, Rational } from "./rational.js";

/** The default limit on the size of a number: about 1.2 million decimal digits. */
export const MAX_BITS = 4_000_000;

/** Euclid's algorithm is quadratic, so what it is run on has a lower limit: denominators and the arguments of `gcd`. */
const MAX_EUCLID_BITS = 32_768;

/** Thrown in place of computing a number past the limit. */
export class TooLarge extends Error {
  constructor(readonly maxBits: number = MAX_BITS) {
    super(`a number would have more than ${maxBits} binary digits`);
    this.name = "TooLarge";
  }
}

/**
 * The exact value of a formula, under the total semantics of `ARITY`. A shared subformula is computed once. A part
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
  switch (operator) {
    case "+":
      return sum(a, b);
    case "-":
      return sum(a, b.negated());
    case "*":
      return product(a, b, maxBits);
    case "/":
      return quotient(a, b, maxBits);
    case "^":
      return power(a, b.floor(), maxBits);
    case "monus":
      return a.compare(b) <= 0 ? Rational.ZERO : sum(a, b.negated());
    case "min":
      return a.compare(b) <= 0 ? a : b;
    case "max":
      return a.compare(b) >= 0 ? a : b;
    case "ifz":
      return a.sign === 0 ? b : c;
    case "log":
      return Rational.of(floorLogarithm(a, natural(b), maxBits));
    default:
      return Rational.of(onNaturals(operator, natural(a), natural(b), maxBits));
  }
}

function natural(value: Rational): bigint {
  return value.sign < 0 ? 0n : value.floor();
}

function onNaturals(
  operator: "div" | "mod" | "gcd" | "log2" | "isqrt" | "fact" | "fib",
  a: bigint,
  b: bigint,
  maxBits: number,
): bigint {
  switch (operator) {
    case "div":
      return b === 0n ? 0n : a / b;
    case "mod":
      return b === 0n ? a : a % b;
    case "gcd":
      limit(bitLength(a < b ? a : b), MAX_EUCLID_BITS);
      return gcd(a, b);
    case "log2":
      return a === 0n ? 0n : BigInt(bitLength(a) - 1);
    case "isqrt":
      return squareRoot(a);
    case "fact":
      // Stirling: log2(a!) is a little above a·log2(a/e).
      limit(Number(a) * (logarithm(a) - Math.LOG2E), maxBits);
      return factorial(a);
    case "fib":
      limit(Number(a) * Math.log2((1 + Math.sqrt(5)) / 2), maxBits);
      return fibonacci(a);
  }
}

/** Squares the base until it passes the value, then takes the squares that fit, largest first. */
function floorLogarithm(base: Rational, value: bigint, maxBits: number): bigint {
  if (base.numerator <= base.denominator) return 0n;
  const squares: (readonly [bigint, bigint])[] = [];
  for (let [p, q] = [base.numerator, base.denominator]; p <= value * q; [p, q] = [p * p, q * q]) {
    limit(bitLength(q) / 16, maxBits);
    squares.push([p, q]);
  }
  let [exponent, top, bottom] = [0n, 1n, value];
  for (const [p, q] of squares.reverse()) {
    const fits = top * p <= bottom * q;
    exponent = 2n * exponent + BigInt(fits);
    if (fits) [top, bottom] = [top * p, bottom * q];
  }
  return exponent;
}

function sum(a: Rational, b: Rational): Rational {
  if (a.denominator !== b.denominator) limit(bitLength(a.denominator) + bitLength(b.denominator) - 1, MAX_EUCLID_BITS);
  return a.plus(b);
}

function product(a: Rational, b: Rational, maxBits: number): Rational {
  if (a.sign === 0 || b.sign === 0) return Rational.ZERO;
  limit(bitLength(a.numerator) + bitLength(b.numerator) - 1, maxBits);
  limit(bitLength(a.denominator) + bitLength(b.denominator) - 1, Math.min(maxBits, MAX_EUCLID_BITS));
  return a.times(b);
}

function quotient(a: Rational, b: Rational, maxBits: number): Rational {
  if (b.sign === 0) return Rational.ZERO;
  if (a.isInteger && b.isInteger && a.numerator % b.numerator === 0n) return Rational.of(a.numerator / b.numerator);
  limit(bitLength(b.denominator), MAX_EUCLID_BITS);
  return product(a, Rational.ONE.over(b), maxBits);
}

function power(base: Rational, exponent: bigint, maxBits: number): Rational {
  if (exponent === 0n) return Rational.ONE;
  if (base.sign === 0) return base;
  if (base.abs().equals(Rational.ONE)) return exponent % 2n === 0n ? Rational.ONE : base;
  if (exponent < 0n) return power(Rational.ONE.over(base), -exponent, maxBits);
  const bits = (part: bigint): number => (part === 1n ? 0 : Number(exponent) * logarithm(part));
  limit(bits(base.abs().numerator), maxBits);
  limit(bits(base.denominator), Math.min(maxBits, MAX_EUCLID_BITS));
  return base.power(exponent);
}

/** An estimate of the binary logarithm of a natural, and 0 for 0. */
function logarithm(value: bigint): number {
  const bits = bitLength(value);
  return bits === 0 || bits > 1000 ? bits : Math.log2(Number(value));
}

function limit(bits: number, maxBits: number): void {
  if (bits > maxBits) throw new TooLarge(maxBits);
}

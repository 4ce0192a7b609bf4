/** The operators of the formula language on polynomials. Each rule here is an identity on all naturals. */
import { present } from "../../base/errors.js";
import { applyOperator } from "../../logic/evaluate.js";
import type { Operator } from "../../logic/formula.js";
import { gcd, Rational } from "../../logic/rational.js";
import { opaque, operands } from "./atom.js";
import { hasNaturalSummands, isAtLeast, isNatural, isNonNegative } from "./evident.js";
import { byKey, leadingSummand, Polynomial, quotientOf, UNIT } from "../../logic/polynomial.js";
import { power } from "./powers.js";
import { NORMAL_FORMS } from "../limits.js";

export function operate(operator: Operator, ...args: Polynomial[]): Polynomial {
  const values = args.map((argument) => argument.value);
  if (values.every((value) => value !== null))
    return Polynomial.constant(applyOperator(operator, values, NORMAL_FORMS.constantBits));
  const [a, b, c] = operands(args);
  switch (operator) {
    case "+":
      return a.plus(b);
    case "-":
      return a.minus(b);
    case "*":
      return a.times(b);
    case "/":
      return ratio(a, b);
    case "^":
      return power(a, b);
    case "monus":
      return positivePart(a.minus(b));
    case "min":
    case "max":
      return extremum(operator, a, b);
    case "ifz":
      return choice(a, b, c);
    case "div":
      return quotient(a, b);
    case "mod":
      return remainder(a, b);
    case "gcd":
      return commonDivisor(a, b);
    case "log2":
      return logarithm(a);
    case "log":
      return a.value?.equals(Rational.of(2)) ? logarithm(b) : opaque("log", a, b);
    case "isqrt":
      return opaque("isqrt", a);
    case "fact":
      return factorial(a);
    case "fib":
      return fibonacci(a);
  }
}

function ratio(a: Polynomial, b: Polynomial): Polynomial {
  if (a.isZero || b.isZero) return Polynomial.ZERO;
  return b.value === null ? opaque("/", a, b) : a.scaled(Rational.ONE.over(b.value));
}

/** `max(difference, 0)`, as a `monus` of two sides with positive coefficients and no common factor. */
export function positivePart(difference: Polynomial): Polynomial {
  if (isNonNegative(difference)) return difference;
  if (isNonNegative(difference.negated())) return Polynomial.ZERO;
  const content = difference.summands.reduce((common, { coefficient }) => gcd(common, coefficient.numerator), 0n);
  const [positive, negative] = difference.scaled(Rational.of(1n, content)).sides();
  const inner = positive.asAtom;
  if (inner?.operator === "monus" && isNonNegative(negative)) {
    const [a, b] = operands(inner.args);
    return positivePart(a.minus(b).minus(negative)).scaled(content);
  }
  return opaque("monus", positive, negative).scaled(content);
}

function extremum(operator: "min" | "max", a: Polynomial, b: Polynomial): Polynomial {
  if (isAtLeast(a, b)) return operator === "min" ? b : a;
  if (isAtLeast(b, a)) return operator === "min" ? a : b;
  const constantLast = Number(a.value !== null) - Number(b.value !== null);
  return (constantLast || byKey(a, b)) < 0 ? opaque(operator, a, b) : opaque(operator, b, a);
}

function choice(test: Polynomial, zero: Polynomial, nonzero: Polynomial): Polynomial {
  if (test.isZero) return zero;
  if (zero.key === nonzero.key || test.value !== null) return nonzero;
  return isAtLeast(test, 1) || isAtLeast(test.negated(), 1) ? nonzero : opaque("ifz", test, zero, nonzero);
}

/** Naturals with `a = multiple * b + rest`, taking out the multiples of `b` that can be seen in `a`. */
export function takeMultiples(a: Polynomial, b: Polynomial): { multiple: Polynomial; rest: Polynomial } {
  let multiple = Polynomial.ZERO;
  let rest = a;
  if (b.isZero || !hasNaturalSummands(a) || !hasNaturalSummands(b)) return { multiple, rest };
  const leading = leadingSummand(b);
  for (const { monomial } of a.summands) {
    const factor = quotientOf(monomial, leading.monomial);
    if (factor === null) continue;
    const step = Polynomial.monomial(factor).times(b);
    const copies = step.summands
      .map((summand) => rest.coefficient(summand.monomial).over(summand.coefficient).floor())
      .reduce((least, next) => (next < least ? next : least));
    multiple = multiple.plus(Polynomial.monomial(factor).scaled(copies));
    rest = rest.minus(step.scaled(copies));
  }
  return { multiple, rest };
}

function quotient(a: Polynomial, b: Polynomial): Polynomial {
  if (a.isZero || b.isZero) return Polynomial.ZERO;
  if (!isNatural(a) || !isNatural(b) || !isAtLeast(b, 1)) return opaque("div", a, b);
  const { multiple, rest } = takeMultiples(a, b);
  return isAtLeast(b, rest.plus(1)) ? multiple : multiple.plus(opaque("div", rest, b));
}

function remainder(a: Polynomial, b: Polynomial): Polynomial {
  if (!isNatural(a) || !isNatural(b)) return opaque("mod", a, b);
  const { rest } = takeMultiples(a, b);
  return rest.isZero || b.isZero || isAtLeast(b, rest.plus(1)) ? rest : opaque("mod", rest, b);
}

function commonDivisor(a: Polynomial, b: Polynomial): Polynomial {
  if (!isNatural(a) || !isNatural(b)) return opaque("gcd", a, b);
  if (a.isZero || b.isZero) return a.plus(b);
  if (a.key === Polynomial.ONE.key || b.key === Polynomial.ONE.key) return Polynomial.ONE;
  const left = takeMultiples(a, b);
  if (!left.multiple.isZero) return operate("gcd", left.rest, b);
  const right = takeMultiples(b, a);
  if (!right.multiple.isZero) return operate("gcd", a, right.rest);
  return opaque("gcd", ...[a, b].sort(byKey));
}

/** log2(2m + r) = 1 + log2(m) for m ≥ 1 and r < 2, and log2(2^e) = e. */
function logarithm(a: Polynomial): Polynomial {
  const atom = a.asAtom;
  if (atom?.operator === "^") {
    const [base, exponent] = operands(atom.args);
    if (base.value?.equals(Rational.of(2)) && isNatural(exponent)) return exponent;
  }
  let halvings = 0n;
  let current = a;
  for (; halvings < NORMAL_FORMS.halvings; halvings++) {
    const { multiple, rest } = takeMultiples(current, Polynomial.constant(2));
    if (rest.value === null || !isAtLeast(multiple, 1)) break;
    current = multiple;
  }
  return halvings === 0n ? opaque("log2", a) : logarithm(current).plus(Polynomial.constant(halvings));
}

/** A natural `base` and a constant `shift` up to the limit that add up to `a`, or a shift of 0. */
function shifted(a: Polynomial, limit: bigint): { base: Polynomial; shift: bigint } {
  const shift = a.coefficient(UNIT).floor();
  const base = a.minus(Polynomial.constant(shift));
  return shift > 0n && shift <= limit && isNatural(base) ? { base, shift } : { base: a, shift: 0n };
}

function factorial(a: Polynomial): Polynomial {
  const { base, shift } = shifted(a, NORMAL_FORMS.factorialShift);
  const rising = Array.from({ length: Number(shift) }, (_, index) => base.plus(index + 1));
  return Polynomial.product([opaque("fact", base), ...rising]);
}

/** fib(n + k) = fib(k) * fib(n + 1) + fib(k - 1) * fib(n). */
function fibonacci(a: Polynomial): Polynomial {
  const { base, shift } = shifted(a, NORMAL_FORMS.fibonacciShift);
  if (shift < 2n) return opaque("fib", a);
  const at = (index: bigint): Rational => present(operate("fib", Polynomial.constant(index)).value);
  return opaque("fib", base.plus(1))
    .scaled(at(shift))
    .plus(opaque("fib", base).scaled(at(shift - 1n)));
}

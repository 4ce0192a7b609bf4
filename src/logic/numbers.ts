/** Arithmetic that refuses to compute a number past a limit on its size. */
import { bitLength, factorial, fibonacci } from "./naturals.js";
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

export function limitedGcd(a: bigint, b: bigint): bigint {
  limit(bitLength(a < b ? a : b), MAX_EUCLID_BITS);
  return gcd(a, b);
}

export function limitedFactorial(value: bigint, maxBits: number): bigint {
  // Stirling: log2(a!) is a little above a·log2(a/e).
  limit(Number(value) * (logarithm(value) - Math.LOG2E), maxBits);
  return factorial(value);
}

export function limitedFibonacci(index: bigint, maxBits: number): bigint {
  limit(Number(index) * Math.log2((1 + Math.sqrt(5)) / 2), maxBits);
  return fibonacci(index);
}

/** Squares the base until it passes the value, then takes the squares that fit, largest first. */
export function floorLogarithm(base: Rational, value: bigint, maxBits: number): bigint {
  if (base.numerator <= base.denominator || value === 0n) return 0n;
  if (base.isInteger && base.numerator === 2n) return BigInt(bitLength(value) - 1);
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

export function sum(a: Rational, b: Rational): Rational {
  if (a.denominator !== b.denominator) limit(bitLength(a.denominator) + bitLength(b.denominator) - 1, MAX_EUCLID_BITS);
  return a.plus(b);
}

export function product(a: Rational, b: Rational, maxBits: number): Rational {
  if (a.sign === 0 || b.sign === 0) return Rational.ZERO;
  limit(bitLength(a.numerator) + bitLength(b.numerator) - 1, maxBits);
  limit(bitLength(a.denominator) + bitLength(b.denominator) - 1, Math.min(maxBits, MAX_EUCLID_BITS));
  return a.times(b);
}

export function quotient(a: Rational, b: Rational, maxBits: number): Rational {
  if (b.sign === 0) return Rational.ZERO;
  if (a.isInteger && b.isInteger && a.numerator % b.numerator === 0n) return Rational.of(a.numerator / b.numerator);
  limit(bitLength(b.denominator), MAX_EUCLID_BITS);
  return product(a, Rational.ONE.over(b), maxBits);
}

export function power(base: Rational, exponent: bigint, maxBits: number): Rational {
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

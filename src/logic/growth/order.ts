import { present } from "../../base/errors.js";
import type { Formula } from "../formula.js";
import { Rational } from "../rational.js";

/**
 * How fast a factor grows in one variable `v`. The keys are in order of weight: the rate stands for
 * `fact(v)^factorial · 2^(exponential·v) · v^polynomial · log2(v)^logarithmic · log2(log2(v))^iterated`.
 * `superpolynomial` is for lower bounds only: above every power of `v`, and below every exponential.
 */
const SCALE = ["factorial", "exponential", "superpolynomial", "polynomial", "logarithmic", "iterated"] as const;
export type Rate = Partial<Record<(typeof SCALE)[number], number>>;

/** A factor of an order of growth. It stands for the greater of 1 and its formula, at inputs of at least 1. */
export interface Factor {
  /** Its printed formula. */
  readonly key: string;
  readonly formula: Formula;
  /** Up to a constant it is at least the product of these rates, and at most that product when it is `exact`. */
  readonly rates: ReadonlyMap<string, Rate>;
  readonly exact: boolean;
  /** Orders that are each at least this factor. */
  readonly ceilings: readonly Order[];
  /** Whether its formula may be below 1. */
  readonly vanishes: boolean;
}

export interface Power {
  readonly factor: Factor;
  /** Never 0, and negative only on an exact factor that does not vanish. */
  readonly exponent: Rational;
}

/** A product of powers of distinct factors. */
export type Monomial = readonly Power[];

/** A sum of monomials, none within another, up to a constant factor. The empty sum is 0. */
export type Order = readonly Monomial[];

export const ZERO: Order = [];
export const CONSTANT: Order = [[]];

export function orderOfFactor(factor: Factor, exponent = Rational.ONE): Order {
  return exponent.sign === 0 ? CONSTANT : [[{ factor, exponent }]];
}

export function sum(...orders: readonly Order[]): Order {
  let kept: Monomial[] = [];
  for (const monomial of orders.flat()) {
    if (isWithin([monomial], kept)) continue;
    kept = [...kept.filter((other) => !isWithin([other], [monomial])), monomial];
  }
  return kept;
}

export function product(...orders: readonly Order[]): Order {
  return orders.reduce((left, right) => sum(left.flatMap((a) => right.map((b) => multiply(a, b)))), CONSTANT);
}

/** For a positive exponent, as `(a + b)^k` is within a constant of `a^k + b^k`; for any exponent on one monomial. */
export function power(order: Order, exponent: Rational): Order {
  if (exponent.sign === 0) return CONSTANT;
  return order.map((monomial) => monomial.map((part) => ({ ...part, exponent: part.exponent.times(exponent) })));
}

function multiply(left: Monomial, right: Monomial): Monomial {
  const powers = new Map(left.map((part) => [part.factor.key, part]));
  for (const { factor, exponent } of right) {
    powers.set(factor.key, { factor, exponent: exponent.plus(powers.get(factor.key)?.exponent ?? Rational.ZERO) });
  }
  return [...powers.values()].filter((part) => part.exponent.sign !== 0);
}

/** True only if the first order is at most a constant times the second. */
export function isWithin(small: Order, large: Order): boolean {
  return small.every((monomial) => large.some((other) => isBelow(monomial, other)) || fitsByCeiling(monomial, large));
}

/** Tries the ceilings of one factor in its place. Ceilings are built from simpler factors, so this ends. */
function fitsByCeiling(monomial: Monomial, large: Order): boolean {
  const part = monomial.find(({ factor }) => factor.ceilings.length > 0);
  if (part === undefined) return false;
  const rest = monomial.filter((other) => other !== part);
  const replaced = (ceiling: Order): Order => power(ceiling, part.exponent).map((top) => multiply(rest, top));
  return part.factor.ceilings.some((ceiling) => isWithin(replaced(ceiling), large));
}

/** Logarithms of bases are floating-point numbers. `isOrdinaryBase` admits none this close to 1. */
const TOLERANCE = 1e-12;

/** The ratio `large / small` must not tend to 0 in any one variable. */
function isBelow(small: Monomial, large: Monomial): boolean {
  const ratio = multiply(large, present(power([small], Rational.of(-1))[0]));
  if (ratio.some(({ factor, exponent }) => exponent.sign < 0 && !factor.exact)) return false;
  const names = new Set(ratio.flatMap(({ factor }) => [...factor.rates.keys()]));
  return [...names].every((name) => (rateIn(ratio, name).find((part) => Math.abs(part) > TOLERANCE) ?? 0) >= 0);
}

/** The rate of a monomial in one variable, weightiest part first. */
export function rateIn(monomial: Monomial, name: string): number[] {
  return SCALE.map((kind) => {
    const parts = monomial.map(({ factor, exponent }) => (factor.rates.get(name)?.[kind] ?? 0) * approximate(exponent));
    return parts.reduce((total, part) => total + part, 0);
  });
}

export function approximate(value: Rational): number {
  return Number(value.numerator) / Number(value.denominator);
}

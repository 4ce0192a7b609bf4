import { present } from "../../base/errors.js";
import type { Formula } from "../formula.js";
import { Rational } from "../rational.js";
import { Exponent } from "./exponent.js";

/**
 * How fast a factor grows in one variable `v`. The keys are in order of weight: the rate stands for
 * `fact(v)^factorial · 2^(exponential·v) · v^polynomial · log2(v)^logarithmic · log2(log2(v))^iterated`.
 * `superpolynomial` is for lower bounds only: above every power of `v`, and below every exponential.
 */
export const SCALE = ["factorial", "exponential", "superpolynomial", "polynomial", "logarithmic", "iterated"] as const;
export type Rate = Partial<Record<Scale, Exponent>>;
type Scale = (typeof SCALE)[number];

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
  return part.factor.ceilings.some((ceiling) => isWithin(replaced(monomial, part, ceiling), large));
}

function replaced(monomial: Monomial, part: Power, ceiling: Order): Order {
  const rest = monomial.filter((other) => other !== part);
  return power(ceiling, part.exponent).map((top) => multiply(rest, top));
}

/** The ratio `large / small` must not tend to 0 in any one variable. */
function isBelow(small: Monomial, large: Monomial): boolean {
  return trendsOf(small, large)?.every((trend) => trend === 0 || trend === 1) ?? false;
}

/** True only if `large / small` tends to infinity. They are in one variable. */
export function isNegligible(small: Monomial, large: Monomial): boolean {
  if (trendsOf(small, large)?.[0] === 1) return true;
  return small.some((part) =>
    part.factor.ceilings.some((ceiling) => replaced(small, part, ceiling).every((top) => isNegligible(top, large))),
  );
}

/** For each variable, whether `large / small` at least grows (1), stays (0) or may fall in it. Null where unknown. */
function trendsOf(small: Monomial, large: Monomial): (-1 | 0 | 1 | null)[] | null {
  const ratio = multiply(large, present(power([small], Rational.of(-1))[0]));
  if (ratio.some(({ factor, exponent }) => exponent.sign < 0 && !factor.exact)) return null;
  return [...new Set(ratio.flatMap(({ factor }) => [...factor.rates.keys()]))].map((name) => trendIn(ratio, name));
}

/** The sign of the weightiest part of the rate that is not 0. */
export function trendIn(monomial: Monomial, name: string): -1 | 0 | 1 | null {
  for (const scale of SCALE) {
    const sign = rateIn(monomial, name, scale).sign();
    if (sign !== 0) return sign;
  }
  return 0;
}

export function rateIn(monomial: Monomial, name: string, scale: Scale): Exponent {
  return Exponent.sum(
    monomial.flatMap(({ factor, exponent }) => factor.rates.get(name)?.[scale]?.times(exponent) ?? []),
  );
}

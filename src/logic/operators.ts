/**
 * The operators of the formula language. Every one is total on the rationals: `a / 0` is 0; an exponent is rounded
 * down, and `0` to a negative power is 0; `monus`, `min`, `max` and `ifz` take any rational; the functions from `div`
 * on first round each argument down and raise it to 0, but for the base of `log`. `log(b, a)` is the greatest `k` with
 * `b^k <= a`, or 0 unless `b > 1` and `a >= 1`.
 */
import { present } from "../base/errors.js";
import { squareRoot } from "./naturals.js";
import {
  floorLogarithm,
  limitedFactorial,
  limitedFibonacci,
  limitedGcd,
  power,
  product,
  quotient,
  sum,
} from "./numbers.js";
import { Rational } from "./rational.js";

/** Whether the value has a property, given which of the arguments have it. */
type Inherits = <Argument>(args: readonly Argument[], has: (argument: Argument) => boolean) => boolean;

interface Row {
  readonly arity: number;
  /** Throws `TooLarge` in place of computing more than `maxBits` binary digits. */
  readonly value: (a: Rational, b: Rational, c: Rational, maxBits: number) => Rational;
  /** When it is at least 0. The kernel has the same rules, as `isNatural`. */
  readonly nonNegative: Inherits;
  /** When it is an integer. A power also needs an exponent that is at least 0. */
  readonly integral: Inherits;
}

const ALWAYS: Inherits = () => true;
const NEVER: Inherits = () => false;
const ALL: Inherits = (args, has) => args.every(has);
const SOME: Inherits = (args, has) => args.some(has);
const FIRST: Inherits = (args, has) => has(present(args[0]));
const BRANCHES: Inherits = (args, has) => args.slice(1).every(has);

function natural(value: Rational): bigint {
  return value.sign < 0 ? 0n : value.floor();
}

function row(arity: number, nonNegative: Inherits, integral: Inherits, value: Row["value"]): Row {
  return { arity, value, nonNegative, integral };
}

function onNaturals(arity: number, value: (a: bigint, b: bigint, maxBits: number) => bigint): Row {
  return row(arity, ALWAYS, ALWAYS, (a, b, _, maxBits) => Rational.of(value(natural(a), natural(b), maxBits)));
}

const TWO = Rational.of(2);

export const OPERATORS = {
  "+": row(2, ALL, ALL, sum),
  "-": row(2, NEVER, ALL, (a, b) => sum(a, b.negated())),
  "*": row(2, ALL, ALL, (a, b, _, maxBits) => product(a, b, maxBits)),
  "/": row(2, ALL, NEVER, (a, b, _, maxBits) => quotient(a, b, maxBits)),
  "^": row(2, FIRST, FIRST, (a, b, _, maxBits) => power(a, b.floor(), maxBits)),
  monus: row(2, ALWAYS, ALL, (a, b) => (a.compare(b) <= 0 ? Rational.ZERO : sum(a, b.negated()))),
  min: row(2, ALL, ALL, (a, b) => (a.compare(b) <= 0 ? a : b)),
  max: row(2, SOME, ALL, (a, b) => (a.compare(b) >= 0 ? a : b)),
  ifz: row(3, BRANCHES, BRANCHES, (a, b, c) => (a.sign === 0 ? b : c)),
  div: onNaturals(2, (a, b) => (b === 0n ? 0n : a / b)),
  mod: onNaturals(2, (a, b) => (b === 0n ? a : a % b)),
  gcd: onNaturals(2, limitedGcd),
  log2: onNaturals(1, (a, _, maxBits) => floorLogarithm(TWO, a, maxBits)),
  log: row(2, ALWAYS, ALWAYS, (a, b, _, maxBits) => Rational.of(floorLogarithm(a, natural(b), maxBits))),
  isqrt: onNaturals(1, squareRoot),
  fact: onNaturals(1, (a, _, maxBits) => limitedFactorial(a, maxBits)),
  fib: onNaturals(1, (a, _, maxBits) => limitedFibonacci(a, maxBits)),
} as const;

export type Operator = keyof typeof OPERATORS;

export const ARITY = Object.fromEntries(
  Object.entries(OPERATORS).map(([name, { arity }]) => [name, arity]),
) as Readonly<Record<Operator, number>>;

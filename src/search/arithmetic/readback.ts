/** From polynomials to formulas as a person would write them: the fastest-growing summand first. */
import { apply, type Formula, number, variable } from "../../logic/formula.js";
import { Rational } from "../../logic/rational.js";
import { operands } from "./atom.js";
import { isNonNegative } from "./evident.js";
import {
  type Atom,
  atomsOf,
  byKey,
  type Factor,
  type Monomial,
  namesIn,
  Polynomial,
  type Summand,
} from "../../logic/polynomial.js";

/** `order` lists variables in the order in which products name them. */
export function toFormula(polynomial: Polynomial, order: readonly string[] = []): Formula {
  const [first, ...rest] = ordered(polynomial, order);
  if (first === undefined) return number(0);
  return rest.reduce(
    (sum, { monomial, coefficient }) =>
      apply(coefficient.sign < 0 ? "-" : "+", sum, product(coefficient.abs(), monomial, order)),
    product(first.coefficient, first.monomial, order),
  );
}

function ordered(polynomial: Polynomial, order: readonly string[]): Summand[] {
  const powers = ({ factors }: Monomial): number[] =>
    order.map((name) => factors.find(([atom]) => atom.key === name)?.[1] ?? 0);
  const lexical = (a: Monomial, b: Monomial): number => {
    const [left, right] = [powers(a), powers(b)];
    return left.map((power, index) => (right[index] ?? 0) - power).find((difference) => difference !== 0) ?? 0;
  };
  const summands = polynomial.summands.toSorted(
    ({ monomial: a }, { monomial: b }) => growthOf(b) - growthOf(a) || lexical(a, b) || byKey(a, b),
  );
  const lead = summands.findIndex(({ coefficient }) => coefficient.sign > 0);
  return lead > 0 ? [...summands.splice(lead, 1), ...summands] : summands;
}

/** Ranks of growth, on the scale where a variable has 1. */
export const GROWTH = { bounded: 1e-6, iterated: 1e-4, logarithmic: 0.004, exponential: 1000 } as const;

/** A rough rank of how fast a monomial grows: its degree, with logarithms far below 1 and exponentials far above. */
function growthOf({ factors }: Monomial): number {
  return factors.reduce((sum, [atom, power]) => sum + power * atomGrowth(atom), 0);
}

const growths = new WeakMap<Polynomial, number>();

export function polynomialGrowth(polynomial: Polynomial): number {
  let growth = growths.get(polynomial);
  if (growth === undefined) {
    growth = polynomial.summands.reduce((most, { monomial }) => Math.max(most, growthOf(monomial)), 0);
    growths.set(polynomial, growth);
  }
  return growth;
}

function atomGrowth({ operator, args }: Atom): number {
  const [a = 0, b = 0, c = 0] = args.map(polynomialGrowth);
  switch (operator) {
    case null:
      return 1;
    case "^":
      return powerGrowth(operands(args)[0], operands(args)[1]);
    case "fact":
      return 8 * GROWTH.exponential * a;
    case "fib":
      return Math.log2(1.618) * GROWTH.exponential * a;
    case "log2":
    case "log":
      return Math.max(a, b) < 0.1 ? GROWTH.iterated : GROWTH.logarithmic;
    case "isqrt":
      return a / 2;
    case "min":
    case "mod":
    case "gcd":
      return Math.max(Math.min(a, b), GROWTH.bounded);
    case "ifz":
      return Math.max(b, c, GROWTH.bounded);
    case "max":
      return Math.max(a, b);
    case "monus":
      // Over the integers, what is subtracted may be negative.
      return Math.max(a, isNonNegative(operands(args)[1]) ? GROWTH.bounded : b);
    default:
      return Math.max(a, GROWTH.bounded);
  }
}

/** `c^log(b, n)` is a power of `n`. */
function powerGrowth(base: Polynomial, exponent: Polynomial): number {
  const bits = ({ value }: Polynomial): number =>
    value === null ? 6 : Math.log2(Math.abs(Number(value.numerator)) / Number(value.denominator) || 1);
  const [logarithm] = atomsOf(exponent).filter(({ operator }) => operator === "log" || operator === "log2");
  if (base.value === null || logarithm === undefined || polynomialGrowth(exponent) > 0.1)
    return Math.max(GROWTH.exponential * bits(base) * polynomialGrowth(exponent), GROWTH.bounded);
  const [first, second] = operands(logarithm.args);
  const [radix, argument] = logarithm.operator === "log" ? [bits(first), second] : [1, first];
  return Math.max((bits(base) / radix) * polynomialGrowth(argument), GROWTH.bounded);
}

function product(coefficient: Rational, monomial: Monomial, order: readonly string[]): Formula {
  const place = ([atom]: Factor): number => (atom.operator === null ? order.indexOf(atom.key) : order.length);
  const factors = joinPowers(monomial.factors.toSorted((a, b) => place(a) - place(b))).map(([atom, power]) => {
    const base =
      atom.operator === null
        ? variable(atom.key)
        : apply(atom.operator, ...atom.args.map((part) => toFormula(part, order)));
    return power === 1 ? base : apply("^", base, number(power));
  });
  const all = coefficient.equals(Rational.ONE) && factors.length > 0 ? factors : [number(coefficient), ...factors];
  return all.reduce((left, right) => apply("*", left, right));
}

/** `(2^n)^2 * 3^n` reads better as `12^n`. */
export function joinPowers(factors: readonly Factor[]): Factor[] {
  const others: Factor[] = [];
  const byExponent = new Map<string, Atom>();
  for (const [atom, power] of factors) {
    if (atom.operator !== "^" || operands(atom.args)[0].value === null || namesIn(...atom.args).length === 0) {
      others.push([atom, power]);
      continue;
    }
    const [base, exponent] = operands(atom.args);
    const earlier = byExponent.get(exponent.key)?.args[0] ?? Polynomial.ONE;
    byExponent.set(exponent.key, { ...atom, args: [earlier.times(base.power(power)), exponent] });
  }
  return [...others, ...[...byExponent.values()].map((atom): Factor => [atom, 1])];
}

/**
 * Terms: the formulas that the kernel, Coq and Why3 read, over the integers. Their numerals are whole, they hold no `/`
 * and no `log2`, their `^` takes a negative exponent as 0, and their `log(p, q, a)` has the base `p/q`. The formulas of
 * relations are terms as they stand.
 */
import { present } from "../base/errors.js";
import { applyOperator } from "./evaluate.js";
import { apply, type Condition, condition, type Formula, number, type Operator } from "./formula.js";
import { isNonNegative } from "./integral.js";
import { gcd, Rational } from "./rational.js";

export type Term = Formula;

/** The denominator is always positive. */
export interface Fraction {
  readonly numerator: Term;
  readonly denominator: Term;
}

export const ZERO = number(0);
export const ONE = number(1);

/** A constant power is written as a product if that has at most this many nodes. */
const MAX_EXPANDED_SIZE = 200;
/** A term with more nodes than this is printed with its shared parts named, and is not reasoned about. */
const MAX_TREE_SIZE = 3000;

const sizes = new WeakMap<Term, number>();

function treeSize(term: Term): number {
  if (term.kind !== "apply") return 1;
  let size = sizes.get(term);
  if (size === undefined) sizes.set(term, (size = term.args.reduce((sum, part) => sum + treeSize(part), 1)));
  return size;
}

export function isHuge(term: Term): boolean {
  return treeSize(term) > MAX_TREE_SIZE;
}

export function numeralOf(term: Term): bigint | null {
  return term.kind === "number" ? term.value.numerator : null;
}

/** The value of an operator of terms. Throws `TooLarge` past `maxBits`. */
export function applyToIntegers(operator: Operator, args: readonly Rational[], maxBits: number): Rational {
  const [a = Rational.ZERO, b = a, c = a] = args;
  if (operator === "^" && b.sign < 0) return Rational.ONE;
  if (operator === "log") return b.sign > 0 ? applyOperator("log", [a.over(b), c], maxBits) : Rational.ZERO;
  return applyOperator(operator, args, maxBits);
}

/** The same condition with its denominators cleared. */
export function overIntegers({ left, relation, right }: Condition): Condition {
  const { numerators } = overCommonDenominator([fractionOf(left), fractionOf(right)]);
  return condition(present(numerators[0]), relation, present(numerators[1]));
}

export function overCommonDenominator(fractions: readonly Fraction[]): { numerators: Term[]; denominator: Term } {
  const constants = fractions.map(({ denominator }) => numeralOf(denominator));
  if (constants.every((constant) => constant !== null)) {
    const common = constants.reduce((multiple, next) => (multiple * next) / gcd(multiple, next), 1n);
    const numerators = fractions.map(({ numerator }, index) => scale(common / present(constants[index]), numerator));
    return { numerators, denominator: number(common) };
  }
  const times = (start: Term, except: number): Term =>
    fractions.reduce((all, { denominator }, index) => (index === except ? all : product(all, denominator)), start);
  return { numerators: fractions.map(({ numerator }, index) => times(numerator, index)), denominator: times(ONE, -1) };
}

const fractions = new WeakMap<Formula, Fraction>();

/** A fraction with the formula's value. */
export function fractionOf(formula: Formula): Fraction {
  if (formula.kind === "variable") return whole(formula);
  if (formula.kind === "number") {
    return { numerator: number(formula.value.numerator), denominator: number(formula.value.denominator) };
  }
  let fraction = fractions.get(formula);
  if (fraction === undefined) fractions.set(formula, (fraction = operate(formula.operator, formula.args)));
  return fraction;
}

function operate(operator: Operator, formulas: readonly Formula[]): Fraction {
  const args = formulas.map(fractionOf);
  const [a = whole(ZERO), b = a] = args;
  switch (operator) {
    case "+":
    case "-":
    case "monus":
    case "min":
    case "max": {
      const { numerators, denominator } = overCommonDenominator(args);
      return { numerator: apply(operator, ...numerators), denominator };
    }
    case "ifz": {
      const { numerators, denominator } = overCommonDenominator(args.slice(1));
      return { numerator: apply(operator, a.numerator, ...numerators), denominator };
    }
    case "*":
      return multiply(a, b);
    case "/":
      return multiply(a, reciprocal(b));
    case "^":
      return raise(a, b);
    case "log2":
      return whole(apply("log", number(2), ONE, roundDown(a)));
    case "log":
      return whole(apply("log", a.numerator, a.denominator, roundDown(b)));
    default:
      return whole(apply(operator, ...args.map(roundDown)));
  }
}

function whole(numerator: Term): Fraction {
  return { numerator, denominator: ONE };
}

/** Right where the value is at least 0, and at most 0 elsewhere. */
export function roundDown({ numerator, denominator }: Fraction): Term {
  return numeralOf(denominator) === 1n ? numerator : apply("div", numerator, denominator);
}

function multiply(a: Fraction, b: Fraction): Fraction {
  return { numerator: product(a.numerator, b.numerator), denominator: product(a.denominator, b.denominator) };
}

/** The reciprocal of 0 is 0. */
function reciprocal({ numerator, denominator }: Fraction): Fraction {
  const constant = numeralOf(numerator);
  if (constant === 0n) return whole(ZERO);
  if (constant !== null && constant < 0n)
    return { numerator: product(number(-1), denominator), denominator: number(-constant) };
  if (isPositive(numerator)) return { numerator: denominator, denominator: numerator };
  if (!isHuge(numerator) && isNonNegative(numerator)) {
    return { numerator: apply("ifz", numerator, ZERO, denominator), denominator: apply("max", numerator, ONE) };
  }
  return { numerator: product(denominator, numerator), denominator: apply("max", product(numerator, numerator), ONE) };
}

function isPositive(term: Term): boolean {
  if (term.kind !== "apply") return term.kind === "number" && term.value.sign > 0;
  if (isHuge(term)) return false;
  if (term.operator === "+") return term.args.every(isNonNegative) && term.args.some(isPositive);
  return term.operator === "*"
    ? term.args.every(isPositive)
    : term.operator === "^" && isPositive(present(term.args[0]));
}

/** `b^e` is `b^max(e, 0) / b^max(-e, 0)`, with `e` rounded down. */
function raise(base: Fraction, exponent: Fraction): Fraction {
  const to = (times: Term): Fraction => ({
    numerator: power(base.numerator, times),
    denominator: power(base.denominator, times),
  });
  const upward = to(roundDown(exponent));
  const { numerator, denominator } = exponent;
  if (!isHuge(numerator) && isNonNegative(numerator)) return upward;
  const opposite = apply("-", numeralOf(denominator) === 1n ? ZERO : apply("-", denominator, ONE), numerator);
  return multiply(upward, reciprocal(to(roundDown({ numerator: opposite, denominator }))));
}

function power(base: Term, exponent: Term): Term {
  const times = numeralOf(exponent);
  if (numeralOf(base) === 1n) return base;
  if (times === null || Number(times) * (treeSize(base) + 1) > MAX_EXPANDED_SIZE) return apply("^", base, exponent);
  return Array.from({ length: Math.max(0, Number(times)) }, () => base).reduce(product, ONE);
}

/** Leans to the left, so that it is printed without parentheses. */
export function product(left: Term, right: Term): Term {
  const [a, b] = [numeralOf(left), numeralOf(right)];
  if (a !== null && b !== null) return number(a * b);
  if (a === 1n) return right;
  if (b === 1n) return left;
  if (right.kind === "apply" && right.operator === "*" && !isHuge(right)) return right.args.reduce(product, left);
  return apply("*", left, right);
}

function scale(factor: bigint, term: Term): Term {
  if (factor === 1n) return term;
  if (term.kind !== "apply" || isHuge(term) || (term.operator !== "+" && term.operator !== "-")) {
    return product(number(factor), term);
  }
  return apply(term.operator, ...term.args.map((part) => scale(factor, part)));
}

/** The applications that occur more than once, each after those inside it. */
export function sharedParts(roots: readonly Term[]): Set<Term> {
  const seen = new Set<Term>();
  const again = new Set<Term>();
  const visit = (term: Term): void => {
    if (term.kind !== "apply") return;
    if (seen.has(term)) return void again.add(term);
    term.args.forEach(visit);
    seen.add(term);
  };
  roots.forEach(visit);
  return new Set([...seen].filter((term) => again.has(term)));
}

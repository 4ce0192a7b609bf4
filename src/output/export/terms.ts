/**
 * Terms: the formulas that Coq and Why3 can read over the integers. Their numerals are whole, they hold no `/`, and
 * their `^` takes a negative exponent as 0. The formulas of recurrences are terms as they stand.
 */
import { present } from "../../base/errors.js";
import { apply, type Condition, condition, type Formula, number, type Operator } from "../../logic/formula.js";
import { isNonNegative } from "../../logic/integral.js";
import { gcd } from "../../logic/rational.js";

export type Term = Formula;

/** The denominator is positive at all naturals. */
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

/** A fraction with the formula's value at all naturals. */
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

/** The functions that both libraries define, by the operator that each stands for. */
export function functionOf(operator: Operator): string {
  return operator === "^" ? "pow" : operator === "mod" ? "modulo" : operator;
}

const [SUM, PRODUCT, APPLICATION, ARGUMENT] = [0, 1, 2, 3];

/** Prints a term so that its tree can be read back. Only `let` differs between the two languages. */
export class TermPrinter {
  constructor(private readonly becomes: ":=" | "=") {}

  readonly term = (term: Term): string => this.print(term, SUM);

  readonly argument = (term: Term): string => this.print(term, ARGUMENT);

  readonly condition = ({ left, relation, right }: Condition): string =>
    `${this.term(left)} ${relation} ${this.term(right)}`;

  call(head: string, args: readonly Term[]): string {
    return [head, ...args.map(this.argument)].join(" ");
  }

  private print(root: Term, level: number): string {
    const shared = isHuge(root) ? sharedParts(root) : new Set<Term>();
    const names = new Map<Term, string>();
    const visit = (term: Term, least: number): string => {
      if (term.kind === "variable") return term.name;
      if (term.kind === "number") return term.value.sign < 0 ? `(${term.value.numerator})` : `${term.value.numerator}`;
      const name = names.get(term);
      if (name !== undefined) return name;
      const { operator, args } = term;
      const own = operator === "+" || operator === "-" ? SUM : operator === "*" ? PRODUCT : APPLICATION;
      const text =
        own === APPLICATION
          ? [functionOf(operator), ...args.map((part) => visit(part, ARGUMENT))].join(" ")
          : `${visit(present(args[0]), own)} ${operator} ${visit(present(args[1]), own + 1)}`;
      return own < least ? `(${text})` : text;
    };
    if (shared.size === 0) return visit(root, level);
    const bindings = [...shared].map((part, index) => {
      const binding = `let _t${index} ${this.becomes} ${visit(part, SUM)} in `;
      names.set(part, `_t${index}`);
      return binding;
    });
    return `(${bindings.join("")}${visit(root, SUM)})`;
  }
}

/** The applications that occur more than once, each after those inside it. */
function sharedParts(root: Term): Set<Term> {
  const seen = new Set<Term>();
  const again = new Set<Term>();
  const visit = (term: Term): void => {
    if (term.kind !== "apply") return;
    if (seen.has(term)) return void again.add(term);
    term.args.forEach(visit);
    seen.add(term);
  };
  visit(root);
  return new Set([...seen].filter((term) => again.has(term)));
}

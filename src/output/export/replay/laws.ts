/** Which rules are worth trying on an application, judging by the normal forms of its arguments. */
import { hasNaturalSummands, hasPositiveCoefficients } from "../../../search/arithmetic/evident.js";
import { type Atom, degreeOf, Polynomial, quotientOf, UNIT } from "../../../logic/polynomial.js";
import { apply, type Condition, condition, number, type Operator } from "../../../logic/formula.js";
import { Rational } from "../../../logic/rational.js";
import { ONE, type Term, ZERO } from "../terms.js";
import type { Algebra } from "./algebra.js";
import type { RuleName } from "./rules.js";

export interface Application {
  readonly atom: Atom;
  readonly term: Term;
  readonly operator: Operator;
  readonly args: readonly Term[];
  /** The normal forms of the arguments. */
  readonly forms: readonly Polynomial[];
}

export type Instance = readonly [RuleName, ...Term[]];

const MAX_UNFOLDINGS = 40n;
const FEW_RESIDUES = 4n;
const SMALL_PRIMES = [2n, 3n, 5n, 7n];

/** Equations that replace the application by something simpler. */
export function definitionsOf(application: Application, others: readonly Application[], algebra: Algebra): Instance[] {
  const { operator, args, forms } = application;
  const [a = ZERO, b = ZERO] = args;
  const [first = Polynomial.ZERO, second = Polynomial.ZERO] = forms;
  const each = (...names: RuleName[]): Instance[] => names.map((name) => [name, ...args]);
  switch (operator) {
    case "monus":
      return each("monus_sub", "monus_zero");
    case "min":
      return each("min_left", "min_right");
    case "max":
      return each("max_left", "max_right");
    case "ifz":
      return each("ifz_zero", "ifz_positive", "ifz_negative");
    case "div":
      return [...each("div_by_zero", "div_of_zero", "div_small"), ...shiftedQuotients(application, others, algebra)];
    case "mod":
      return each("modulo_of_zero", "modulo_by_zero");
    case "^":
      return [...each("pow_zero", "pow_one"), ...splitPower(a, b, first, second, algebra)];
    case "log2": {
      const half = first.minus(Number(first.coefficient(UNIT).floor() % 2n)).scaled(Rational.of(1n, 2n));
      return [
        ...each("log2_small"),
        ...(hasNaturalSummands(half) ? [["log2_half", a, algebra.termOf(half)] as const] : []),
      ];
    }
    case "isqrt":
      return each("isqrt_zero");
    case "fact":
      return startsFrom(first, 1n) ? each("fact_next") : [];
    case "fib":
      return startsFrom(first, 2n) ? each("fib_next") : [];
    case "gcd":
      return [...each("gcd_zero", "gcd_same"), ...(second.isZero ? each("gcd_swap") : [])];
    default:
      return [];
  }
}

function startsFrom(form: Polynomial, least: bigint): boolean {
  const constant = form.coefficient(UNIT).floor();
  return constant >= least && constant <= MAX_UNFOLDINGS && hasPositiveCoefficients(form);
}

function splitPower(a: Term, e: Term, base: Polynomial, exponent: Polynomial, algebra: Algebra): Instance[] {
  if (startsFrom(exponent, 1n)) return [["pow_next", a, e]];
  const [summand] = exponent.summands;
  if (summand !== undefined && hasNaturalSummands(exponent) && summand.coefficient.floor() <= MAX_UNFOLDINGS) {
    const part = Polynomial.monomial(summand.monomial);
    const rest = exponent.minus(part);
    if (!rest.isZero) return [["pow_sum", a, e, algebra.termOf(part), algebra.termOf(rest)]];
  }
  const constant = base.value?.floor() ?? 0n;
  const prime = SMALL_PRIMES.find((factor) => factor < constant && constant % factor === 0n);
  return prime === undefined ? [] : [["pow_product", a, e, number(prime), number(constant / prime)]];
}

/** Relates a quotient to each other one whose dividend differs by a multiple of their common divisor. */
function shiftedQuotients({ args, forms }: Application, others: readonly Application[], algebra: Algebra): Instance[] {
  const [dividend = Polynomial.ZERO, divisor = dividend] = forms;
  return others.flatMap((other): Instance[] => {
    const [start = Polynomial.ZERO, step] = other.forms;
    const times = divisor.key === step?.key ? exactQuotient(dividend.minus(start), divisor) : null;
    return times === null ? [] : [["div_shift", ...args, ...other.args, algebra.termOf(times)]];
  });
}

/** Euclid's step between two `gcd`s that share an argument, on whichever side each has it. */
function euclidSteps(one: Application, other: Application, algebra: Algebra): Instance[] {
  const orders = ({ args, forms }: Application): Pick<Application, "args" | "forms">[] => [
    { args, forms },
    { args: args.toReversed(), forms: forms.toReversed() },
  ];
  return orders(one).flatMap((left) =>
    orders(other).flatMap((right): Instance[] => {
      const [step = Polynomial.ZERO, end = step] = left.forms;
      const [shared, start = step] = right.forms;
      const times = step.key === shared?.key ? exactQuotient(end.minus(start), step) : null;
      if (times === null) return [];
      return [
        ["gcd_shift", ...left.args, ...right.args, algebra.termOf(times)],
        ["gcd_swap", ...one.args],
        ["gcd_swap", ...other.args],
      ];
    }),
  );
}

function exactQuotient(dividend: Polynomial, divisor: Polynomial): Polynomial | null {
  const [leading] = divisor.summands.toSorted((a, b) => degreeOf(b.monomial) - degreeOf(a.monomial));
  if (leading === undefined) return null;
  const quotient = Polynomial.of(
    dividend.summands.flatMap(({ monomial, coefficient }) => {
      const factor = quotientOf(monomial, leading.monomial);
      return factor === null ? [] : [{ monomial: factor, coefficient: coefficient.over(leading.coefficient) }];
    }),
  );
  return quotient.denominator === 1n && quotient.times(divisor).key === dividend.key ? quotient : null;
}

/** Conditions that, once decided, let the rules remove the application or say all there is to say of it. */
export function guardsOf(application: Application): Condition[] {
  const { operator, args } = application;
  const [a = ZERO, b = ZERO] = args;
  switch (operator) {
    case "monus":
      return [condition(b, "<=", a)];
    case "min":
    case "max":
      return [condition(a, "<=", b)];
    case "ifz":
      return [condition(a, "<=", ZERO), condition(ZERO, "<=", a)];
    case "div":
    case "mod":
      return [condition(ZERO, "<=", a), condition(ONE, "<=", b), ...residuesOf(application, FEW_RESIDUES)];
    case "isqrt":
      return [condition(ZERO, "<=", a)];
    default:
      return [];
  }
}

/** Conditions that, once decided, give the value of a remainder whose modulus is a constant up to `most`. */
export function residuesOf({ term, operator, forms }: Application, most: bigint): Condition[] {
  const modulus = forms[1]?.value?.floor() ?? 0n;
  const length = operator === "mod" && modulus > 0n && modulus <= most ? Number(modulus) - 1 : 0;
  return Array.from({ length }, (_, residue) => condition(term, "<=", number(residue)));
}

/** What characterises a quotient, a remainder or a root. */
export function specificationOf({ operator, args }: Application): Instance[] {
  const names: RuleName[] =
    operator === "div" || operator === "mod"
      ? ["modulo_below", "div_modulo"]
      : operator === "isqrt"
        ? ["isqrt_below", "isqrt_above"]
        : [];
  return names.map((name) => [name, ...args]);
}

/** What else holds of the application, alone and beside the others of its operator, in a problem of this degree. */
export function estimatesOf(
  application: Application,
  others: readonly Application[],
  algebra: Algebra,
  degree: number,
): Instance[] {
  const { operator, args } = application;
  const each = (...names: RuleName[]): Instance[] => names.map((name) => [name, ...args]);
  const beside = (...names: RuleName[]): Instance[] =>
    others.flatMap((other) => names.map((name): Instance => [name, ...args, ...other.args]));
  switch (operator) {
    case "^": {
      const above = (["pow_above", "pow_above_square", "pow_above_cube", "pow_above_fourth"] as const).slice(0, degree);
      return [...each("pow_positive", ...above), ...beside("pow_monotone")];
    }
    case "log2":
      return [
        ...each("log2_positive", "log2_below"),
        ...beside("log2_eightfold", "log2_fourfold", "log2_double", "log2_monotone", "log2_near"),
      ];
    case "gcd":
      return others.flatMap((other) => euclidSteps(application, other, algebra));
    case "fact":
      return each("fact_positive");
    case "fib":
      return [...each("fib_positive"), ...beside("fib_monotone")];
    default:
      return [];
  }
}

/** Places the argument of a logarithm between two powers of 2, which helps only where the problem has such a power. */
export function bracketsOf({ operator, args }: Application, all: readonly Application[]): Instance[] {
  const hasPower = all.some(({ operator, forms }) => operator === "^" && forms[0]?.value?.numerator === 2n);
  return operator === "log2" && hasPower
    ? [
        ["pow_log2_below", ...args],
        ["pow_log2_above", ...args],
      ]
    : [];
}

/** A name for the amount by which a bound is met. */
export function slackOf(difference: Term): Term {
  return apply("monus", difference, ZERO);
}

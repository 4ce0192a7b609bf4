/** Laws that replace an atom by something simpler, where their premises are evident. */
import { present } from "../../base/errors.js";
import type { LawName } from "../../logic/laws.js";
import { type Atom, byKey, hasPositiveCoefficients, Polynomial, UNIT } from "../../logic/polynomial.js";
import { gcd, Rational } from "../../logic/rational.js";
import {
  byLaw,
  type Deduction,
  multiple,
  natural,
  pinch,
  type Prover,
  rewrite,
  sum,
  weaken,
} from "../../proof/deduction.js";
import { atomsIn } from "../../proof/normal.js";
import { operands } from "./atom.js";
import { takeMultiples } from "./operators.js";
import { MAX_EXPANDED_POWER, SMALL_PRIMES } from "./powers.js";
import { ARITHMETIC } from "../limits.js";

export type Instance = readonly [LawName, ...Polynomial[]];

const NOTHING = pinch(natural(Polynomial.ZERO), natural(Polynomial.ZERO));

/** Proves what has positive coefficients, perhaps once one of the given facts is taken from it. */
export function evidently(...given: readonly Deduction[]): Prover {
  return ({ polynomial, is }) => {
    if (is === "nonnegative" && hasPositiveCoefficients(polynomial)) return natural(polynomial);
    if (is === "zero" && polynomial.isZero) return NOTHING;
    for (const fact of given.flatMap((one) => (one.is === "nonnegative" ? [one] : [one, multiple(-1n, one)]))) {
      const rest = polynomial.minus(fact.polynomial);
      if (fact.is === is && rest.isZero) return fact;
      if (is === "nonnegative" && fact.is !== "nonzero" && hasPositiveCoefficients(rest))
        return rest.isZero ? weaken(fact) : sum(natural(rest), fact);
    }
    return null;
  };
}

/** The conclusion of the first law whose premises can be proved. */
export function firstLaw(instances: readonly Instance[], prove: Prover): Deduction | null {
  for (const [name, ...args] of instances) {
    const conclusion = byLaw(name, args, prove);
    if (conclusion !== null) return conclusion;
  }
  return null;
}

const definitions = new WeakMap<Atom, Deduction | null>();

/** The fact, with each atom replaced that has an evident definition. */
export function defined(start: Deduction): Deduction {
  for (let fact = start; ;) {
    const found = [...atomsIn(fact.polynomial).values()].find((atom) => definitionOf(atom) !== null);
    if (found === undefined) return fact;
    fact = rewrite(fact, found, present(definitionOf(found)));
  }
}

function definitionOf(atom: Atom): Deduction | null {
  if (atom.operator === null) return null;
  let known = definitions.get(atom);
  if (known === undefined) definitions.set(atom, (known = firstLaw(lawsFor(atom), evidently())));
  return known;
}

/** The laws that may define the atom. Each has it as its left side. */
export function lawsFor({ operator, args }: Atom): Instance[] {
  const [a, b, c] = operands(args);
  const each = (...names: LawName[]): Instance[] => names.map((name) => [name, ...args]);
  const when = (test: boolean, instance: Instance): Instance[] => (test ? [instance] : []);
  switch (operator) {
    case "monus":
      return [...each("monus_sub", "monus_zero"), ...simplerDifferences(a, b)];
    case "min":
    case "max":
      return [...each(`${operator}_left`, `${operator}_right`), ...when(byKey(a, b) > 0, [`${operator}_swap`, a, b])];
    case "ifz":
      return each("ifz_zero", "ifz_positive", "ifz_negative", "ifz_nonzero", "ifz_same");
    case "div":
      return [...each("div_by_zero", "div_of_zero", "div_small"), ...withoutMultiples("div_shift", a, b)];
    case "mod":
      return [...each("modulo_of_zero", "modulo_by_zero", "modulo_small"), ...withoutMultiples("modulo_shift", a, b)];
    case "gcd": {
      const rank = (left: Polynomial, right: Polynomial): number =>
        Number(firstLaw(gcdLaws(left, right), evidently()) !== null);
      return [...gcdLaws(a, b), ...when((rank(b, a) - rank(a, b) || byKey(a, b)) > 0, ["gcd_swap", a, b])];
    }
    case "^":
      return [...each("pow_zero", "pow_one"), ...simplerPowers(a, b)];
    case "log":
      return [...each("log_small"), ...(b.value?.equals(Rational.ONE) ? simplerLogarithms(a, c) : [])];
    case "isqrt":
      return each("isqrt_zero");
    case "fact":
    case "fib":
      return [
        ...each(`${operator}_zero`),
        ...when(a.coefficient(UNIT).floor() <= ARITHMETIC.unfolded, [`${operator}_next`, a]),
      ];
    default:
      return [];
  }
}

/** A difference has one spelling: two sides with positive coefficients and no common factor. */
function simplerDifferences(a: Polynomial, b: Polynomial): Instance[] {
  const difference = a.minus(b);
  if (difference.isZero) return [];
  const content = difference.summands.reduce((common, { coefficient }) => gcd(common, coefficient.numerator), 0n);
  const [positive, negative] = difference.scaled(Rational.of(1n, content)).sides();
  if (positive.key !== a.key || negative.key !== b.key)
    return [["monus_scale", a, b, Polynomial.constant(content), positive, negative]];
  const inner = a.asAtom;
  return inner?.operator === "monus" ? [["monus_monus", ...inner.args, b]] : [];
}

function withoutMultiples(law: LawName, a: Polynomial, b: Polynomial): Instance[] {
  const { multiple: times, rest } = takeMultiples(a, b);
  return times.isZero ? [] : [[law, a, b, times, rest]];
}

function gcdLaws(a: Polynomial, b: Polynomial): Instance[] {
  return [["gcd_zero", a, b], ["gcd_one", a, b], ...withoutMultiples("gcd_shift", a, b)];
}

/** Powers end as products of `p^m`, for a monomial `m` and a `p` that is no product. */
function simplerPowers(base: Polynomial, exponent: Polynomial): Instance[] {
  if (!hasPositiveCoefficients(exponent)) return [];
  for (const { monomial, coefficient } of exponent.summands) {
    const unit = Polynomial.monomial(monomial);
    const isSmall = coefficient.numerator <= MAX_EXPANDED_POWER || (monomial.key === UNIT.key && base.value !== null);
    if (!isSmall || unit.key === exponent.key) continue;
    return [
      ["pow_split", base, exponent, Polynomial.constant(coefficient), unit, exponent.minus(unit.scaled(coefficient))],
    ];
  }
  const inner = base.asAtom;
  if (inner?.operator === "^") return [["pow_pow", ...inner.args, exponent]];
  const [only, other] = base.summands;
  if (only === undefined || other !== undefined || inner !== null) return [];
  const prime = SMALL_PRIMES.find((candidate) => only.coefficient.numerator % candidate === 0n);
  const [factor] = only.monomial.factors;
  if (factor === undefined && (prime === undefined || prime === only.coefficient.numerator)) return [];
  const first = factor === undefined ? Polynomial.constant(present(prime)) : Polynomial.atom(factor[0]);
  const { multiple: rest } = takeMultiples(base, first);
  return rest.isZero ? [] : [["pow_product", base, exponent, first, rest]];
}

function simplerLogarithms(base: Polynomial, value: Polynomial): Instance[] {
  const power = value.asAtom;
  if (power?.operator === "^" && power.args[0]?.key === base.key) return [["log_pow", ...power.args]];
  return [["log_digit", base, value, takeMultiples(value, base).multiple]];
}

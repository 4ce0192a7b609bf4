/** What is known of the atoms that no case analysis removes. Each fact is a polynomial that is at least 0. */
import { present } from "../../base/errors.js";
import { Rational } from "../../logic/rational.js";
import { operands } from "./atom.js";
import { isInteger, isNatural } from "./evident.js";
import { operate } from "./operators.js";
import { type Atom, atomsOf, distinct, type Monomial, monomialOf, Polynomial, UNIT } from "../../logic/polynomial.js";
import { joinPowers } from "./readback.js";

/** Whether a polynomial is at least 0 under the assumptions in force. */
export type Entails = (polynomial: Polynomial) => boolean;

const MAX_BINOMIAL_TERMS = 6;
const MAX_DOUBLINGS = 12;
const MAX_PAIRED_ATOMS = 12;
const MAX_FACTORS = 3;
const MAX_FACTOR_DEGREE = 3;

/** `given` adds facts to the assumptions: exponents may be logarithms, which are therefore compared first. */
export function factsAbout(
  polynomials: readonly Polynomial[],
  given: (facts: readonly Polynomial[]) => Entails,
): Polynomial[] {
  const entails = given([]);
  const atoms = atomsOf(...polynomials).filter(({ operator }) => operator !== null);
  const degree = Math.min(Math.max(...polynomials.map((polynomial) => polynomial.degree)), MAX_BINOMIAL_TERMS);
  const products = productsOfPowers(polynomials);
  const paired = atoms.slice(0, MAX_PAIRED_ATOMS);
  const compared = (among: readonly Atom[], by: Entails): Polynomial[] =>
    among.flatMap((low) => among.flatMap((high) => (low === high ? [] : comparisons(low, high, by))));
  const logarithms = compared(
    paired.filter(({ operator }) => operator === "log2"),
    entails,
  );
  return distinct([
    ...atoms.flatMap((atom) => (atom.least === 1 ? [Polynomial.atom(atom).minus(1)] : [])),
    ...atoms.flatMap((atom) => ownFacts(atom, degree, entails)),
    ...logarithms,
    ...compared(
      paired.filter(({ operator }) => operator !== "log2"),
      given(logarithms),
    ),
    ...exponentialFacts(products, atoms),
    ...products.flatMap((product) => productFacts(product, degree)),
  ]);
}

function ownFacts(atom: Atom, degree: number, entails: Entails): Polynomial[] {
  const value = Polynomial.atom(atom);
  const [a, b] = operands(atom.args);
  const given = (conditions: Polynomial[], ...facts: Polynomial[]): Polynomial[] =>
    conditions.every(entails) ? facts : [];
  switch (atom.operator) {
    case "^":
      if (!isInteger(b)) return [];
      return [
        ...given([a.minus(1), b], ...binomialBounds(a, b, degree).map((bound) => value.minus(bound))),
        ...powerOfLogarithm(atom, entails),
      ];
    case "log2": {
      // The tangents of 2^x at x = k lie below it on the integers.
      const tangents = [1, 2, 3, 4, 6, 8].map((k) => a.minus(value.plus(1 - k).scaled(2 ** k)));
      const start = Polynomial.constant(a.coefficient(UNIT));
      return [
        ...given([a], ...tangents, a.scaled(2).minus(value.power(2))),
        ...given([a.minus(start)], value.minus(operate("log2", start))),
      ];
    }
    case "fib":
      return isInteger(a) ? [value.plus(1).minus(a), ...given([a], value.plus(2).scaled(8).minus(a.power(2)))] : [];
    case "fact":
      return isInteger(a) ? given([a], value.minus(a), value.minus(a.times(a.minus(1)))) : [];
    case "gcd":
      return [a, b]
        .flatMap((side) => given([side.minus(1)], side.minus(value), value.minus(1)))
        .concat(given([a, b], a.plus(b).minus(value)));
    case "/":
      return given([b.minus(1)], value.times(b).minus(a), a.minus(value.times(b)));
    default:
      return [];
  }
}

/** The partial sums of `base^e = Σ C(e, k) (base - 1)^k`. */
function binomialBounds(base: Polynomial, exponent: Polynomial, degree: number): Polynomial[] {
  const sums = [Polynomial.ONE];
  const terms = base.value !== null && exponent.summands.length === 1 ? degree + 1 : 1;
  let term = Polynomial.ONE;
  for (let k = 1; k <= terms; k++) {
    term = term
      .times(exponent.minus(k - 1))
      .times(base.minus(1))
      .scaled(Rational.of(1n, BigInt(k)));
    sums.push(Polynomial.sum([...sums.slice(-1), term]));
  }
  return sums;
}

/** `2^log2(n) ≤ n < 2 * 2^log2(n)`. */
function powerOfLogarithm(atom: Atom, entails: Entails): Polynomial[] {
  const [base, exponent] = operands(atom.args);
  const logarithm = exponent.asAtom;
  if (!base.value?.equals(Rational.of(2)) || logarithm?.operator !== "log2") return [];
  const [n] = operands(logarithm.args);
  const value = Polynomial.atom(atom);
  return [
    value
      .scaled(2)
      .minus(n)
      .minus(isInteger(n) ? 1 : 0),
    ...(entails(n.minus(1)) ? [n.minus(value)] : []),
  ];
}

/** Monotonicity, and how far two logarithms or powers lie apart. */
function comparisons(low: Atom, high: Atom, entails: Entails): Polynomial[] {
  if (low.operator !== high.operator) return [];
  const [a, e] = operands(low.args);
  const [b, f] = operands(high.args);
  const gap = Polynomial.atom(high).minus(Polynomial.atom(low));
  switch (low.operator) {
    case "fib":
    case "fact":
      return entails(b.minus(a)) ? [gap] : [];
    case "log2":
      if (entails(b.minus(a))) {
        let doublings = 0;
        const limit = entails(a.minus(1)) ? MAX_DOUBLINGS : 0;
        while (doublings < limit && entails(b.minus(a.scaled(2 << doublings)))) doublings++;
        return [gap.minus(doublings)];
      }
      return isInteger(b) && entails(b.scaled(2).plus(1).minus(a)) ? [gap.plus(1)] : [];
    case "^":
      if (![a, b.minus(a), e, f.minus(e)].every(entails) || (e.key !== f.key && !entails(b.minus(1)))) return [];

      return entails(f.minus(e).minus(1)) ? [gap, Polynomial.atom(high).minus(Polynomial.atom(low).times(b))] : [gap];
    default:
      return [];
  }
}

interface Exponential {
  readonly value: Polynomial;
  readonly base: Rational;
  readonly exponent: Polynomial;
}

/** Compares `c^e` with `d^e`, `fib(e)` and `fact(e)`, where `c^e` may be a product such as `2^e * 2^e`. */
function exponentialFacts(products: readonly Monomial[], atoms: readonly Atom[]): Polynomial[] {
  const exponentials = exponentialsIn(products);
  return exponentials.flatMap(({ value, base, exponent }) => {
    const has = (operator: Atom["operator"]): boolean => atoms.some((atom) => atom.operator === operator);
    const facts = exponentials
      .filter((other) => other.exponent.key === exponent.key && other.base.compare(base) < 0)
      .map((other) => value.minus(other.value));
    if (has("fib") && base.times(base).compare(base.plus(Rational.ONE)) >= 0) {
      facts.push(value.minus(operate("fib", exponent.plus(1))), value.minus(operate("fib", exponent).scaled(base)));
    }
    if (has("fact") && base.isInteger && base.numerator <= 16n) {
      // c^e / e! is greatest at e = c.
      const constant = Polynomial.constant(base);
      facts.push(
        operate("fact", exponent)
          .times(operate("^", constant, constant))
          .minus(value.times(operate("fact", constant))),
      );
    }
    return facts;
  });
}

/** `2^x * 2^y` is at least the product of the factors' partial binomial sums, which are never negative. */
function productFacts(product: Monomial, degree: number): Polynomial[] {
  const powers = product.factors.map(([atom]) => operands(atom.args));
  const grows = powers.every(([{ value }, exponent]) => value !== null && value.floor() >= 1n && isNatural(exponent));
  if (!grows || powers.length < 2 || powers.length > MAX_FACTORS) return [];
  const sums = powers.map(([base, exponent]) =>
    binomialBounds(base, exponent, Math.min(degree, MAX_FACTOR_DEGREE) - 1),
  );
  return Array.from({ length: Math.min(...sums.map(({ length }) => length)) }, (_, terms) =>
    Polynomial.monomial(product).minus(Polynomial.product(sums.map((partial) => present(partial[terms])))),
  );
}

/** The different products of powers that summands hold. */
function productsOfPowers(polynomials: readonly Polynomial[]): Monomial[] {
  const parts = polynomials.flatMap(({ summands }) =>
    summands.map(({ monomial }) => monomialOf(monomial.factors.filter(([atom]) => atom.operator === "^"))),
  );
  return [...new Map(parts.map((part) => [part.key, part])).values()];
}

function exponentialsIn(products: readonly Monomial[]): Exponential[] {
  return products.flatMap((part) => {
    const [only, ...others] = joinPowers(part.factors);
    if (only === undefined || others.length > 0) return [];
    const [{ value: base }, exponent] = operands(only[0].args);
    if (base === null || base.compare(Rational.ONE) < 0 || !isNatural(exponent)) return [];
    return [{ value: Polynomial.monomial(part), base, exponent }];
  });
}

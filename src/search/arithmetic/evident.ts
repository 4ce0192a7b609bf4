/** Cheap, sufficient tests on polynomials. `false` means only that the property is not evident. */
import { Rational } from "../../logic/rational.js";
import {
  type Atom,
  type Factor,
  hasPositiveCoefficients,
  monomialOf,
  Polynomial,
  quotientOf,
  type Summand,
} from "../../logic/polynomial.js";

export function hasIntegerAtoms(polynomial: Polynomial): boolean {
  return everyAtom(polynomial, (atom) => atom.integer);
}

/** Also sees through `n^2 - n` and `2^n - 1`. */
export function isNonNegative(polynomial: Polynomial): boolean {
  if (hasPositiveCoefficients(polynomial)) return true;
  const outweighed = ({ monomial }: Summand): boolean =>
    polynomial.summands.some((other) => other.coefficient.sign > 0 && quotientOf(other.monomial, monomial) !== null);
  if (!polynomial.summands.every(outweighed) || !everyAtom(polynomial, (atom) => atom.least !== null)) return false;
  const fromZero = polynomial.map((atom) => (atom.least === 1 ? Polynomial.atom(atom).plus(1) : null));
  return hasPositiveCoefficients(hasIntegerAtoms(fromZero) ? inBinomialBasis(fromZero) : fromZero);
}

/** Also sees through `n^2/2 + n/2`. */
export function isInteger(polynomial: Polynomial): boolean {
  if (!hasIntegerAtoms(polynomial)) return false;
  return polynomial.denominator === 1n || inBinomialBasis(polynomial).denominator === 1n;
}

export function isNatural(polynomial: Polynomial): boolean {
  return isInteger(polynomial) && isNonNegative(polynomial);
}

export function isAtLeast(polynomial: Polynomial, bound: Polynomial | number): boolean {
  return isNonNegative(polynomial.minus(bound));
}

/** A sum of natural multiples of natural monomials. */
export function hasNaturalSummands(polynomial: Polynomial): boolean {
  return polynomial.denominator === 1n && hasIntegerAtoms(polynomial) && hasPositiveCoefficients(polynomial);
}

function everyAtom(polynomial: Polynomial, test: (atom: Atom) => boolean): boolean {
  return polynomial.summands.every(({ monomial }) => monomial.factors.every(([atom]) => test(atom)));
}

/** The coefficients when `x^k` is read as the binomial coefficient C(x, k), which is natural wherever `x` is. */
function inBinomialBasis(polynomial: Polynomial): Polynomial {
  const expand = ([atom, power]: Factor): Polynomial =>
    Polynomial.of(
      surjections(power).map((count, k) => ({ monomial: monomialOf([[atom, k]]), coefficient: Rational.of(count) })),
    );
  return Polynomial.sum(
    polynomial.summands.map(({ monomial, coefficient }) =>
      Polynomial.product(monomial.factors.map(expand)).scaled(coefficient),
    ),
  );
}

/** The numbers of surjections from `n` things onto 0, 1, …, `n` things: x^n = Σ surjections(n)[k] · C(x, k). */
function surjections(n: number): bigint[] {
  let row = [1n];
  for (let size = 1; size <= n; size++) {
    const above = row;
    row = Array.from({ length: size + 1 }, (_, k) => BigInt(k) * ((above[k] ?? 0n) + (above[k - 1] ?? 0n)));
  }
  return row;
}

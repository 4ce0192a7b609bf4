/**
 * Polynomials in doubles, for building linear programs, where exact `Polynomial`s would take most of the time.
 * Variable `i` is the `i`-th prime and a monomial is the product of its variables, so monomials multiply as numbers.
 */
import { TooComplex } from "../../../logic/polynomial.js";
import { Rational } from "../../../logic/rational.js";
import { LIMITS } from "../limits.js";
import type { Vector } from "./polyhedron.js";

/** Coefficients by monomial. None is zero. */
export type Form = ReadonlyMap<number, number>;

export const EPSILON = 1e-9;
export const ZERO: Form = new Map();
export const ONE: Form = new Map([[1, 1]]);

/** Variables count from 1. Index 0 stands for the constant, as it does in a `Vector`. */
const primes = [1, 2];
const factorisations = new Map<number, readonly number[]>([[1, []]]);

function prime(index: number): number {
  for (let next = (primes.at(-1) ?? 2) + 1; primes.length <= index; next++) {
    if (primes.every((smaller) => smaller === 1 || next % smaller !== 0)) primes.push(next);
  }
  return primes[index] ?? 1;
}

/** The variables of a monomial, in order and with repeats. */
export function factorsOf(monomial: number): readonly number[] {
  let factors = factorisations.get(monomial);
  if (factors === undefined) {
    let first = 1;
    while (monomial % prime(first) !== 0) first++;
    factorisations.set(monomial, (factors = [first, ...factorsOf(monomial / prime(first))]));
  }
  return factors;
}

export function constant(value: number): Form {
  return value === 0 ? ZERO : new Map([[1, value]]);
}

export function unknown(index: number): Form {
  return new Map([[prime(index), 1]]);
}

/** Adds `factor * monomial * form` to the sum, in place. */
export function accumulate(sum: Map<number, number>, form: Form, factor: number, monomial = 1): void {
  form.forEach((coefficient, key) => {
    const product = key * monomial;
    if (product > Number.MAX_SAFE_INTEGER) throw new TooComplex();
    const total = (sum.get(product) ?? 0) + factor * coefficient;
    if (Math.abs(total) < EPSILON) sum.delete(product);
    else sum.set(product, total);
  });
}

/** `left + factor * right`. */
export function plus(left: Form, right: Form, factor = 1): Form {
  const sum = new Map(left);
  accumulate(sum, right, factor);
  return sum;
}

export function minus(left: Form, right: Form): Form {
  return plus(left, right, -1);
}

export function shifted(form: Form, by: number): Form {
  return by === 0 ? form : plus(form, ONE, by);
}

export function scaled(form: Form, factor: number): Form {
  return plus(ZERO, form, factor);
}

export function times(left: Form, right: Form): Form {
  if (left === ONE) return right;
  const product = new Map<number, number>();
  right.forEach((coefficient, monomial) => accumulate(product, left, coefficient, monomial));
  return product;
}

/** `coefficients[0] + coefficients[1] * forms[0] + ...` */
export function combination(coefficients: Vector, forms: readonly Form[]): Form {
  const sum = new Map(constant(coefficients[0] ?? 0));
  forms.forEach((form, index) => {
    const factor = coefficients[index + 1] ?? 0;
    if (factor !== 0) accumulate(sum, form, factor);
  });
  return sum;
}

export function degreeOf(form: Form): number {
  let degree = 0;
  for (const monomial of form.keys()) degree = Math.max(degree, factorsOf(monomial).length);
  return degree;
}

/** The form's value when it is a constant. */
export function valueOf(form: Form): number | null {
  return form.size === (form.has(1) ? 1 : 0) ? (form.get(1) ?? 0) : null;
}

export function unknownsOf(forms: Iterable<Form>): Set<number> {
  const found = new Set<number>();
  for (const form of forms)
    for (const monomial of form.keys()) for (const index of factorsOf(monomial)) found.add(index);
  return found;
}

export function keyOf(form: Form): string {
  return [...form].sort(([a], [b]) => a - b).join(";");
}

/** The coefficients of a linear form. */
export function vectorOf(form: Form): number[] {
  const vector = [0];
  form.forEach((coefficient, monomial) => {
    const index = factorsOf(monomial)[0] ?? 0;
    while (vector.length < index) vector.push(0);
    vector[index] = coefficient;
  });
  return vector;
}

/** Replaces all variables at once. It remembers monomials, so one substitution should serve many forms. */
export function substitution(image: (index: number) => Form): (form: Form) => Form {
  const images = new Map<number, Form>([[1, ONE]]);
  const imageOf = (monomial: number): Form => {
    let known = images.get(monomial);
    if (known === undefined) {
      const first = factorsOf(monomial)[0] ?? 0;
      images.set(monomial, (known = times(imageOf(monomial / prime(first)), image(first))));
    }
    return known;
  };
  return (form) => {
    const sum = new Map<number, number>();
    form.forEach((coefficient, monomial) => accumulate(sum, imageOf(monomial), coefficient));
    return sum;
  };
}

/** The simplest fraction that the double is, up to rounding. Failing that, a fraction just above it. */
export function fractionOf(value: number): Rational {
  if (!Number.isFinite(value * LIMITS.denominator)) throw new TooComplex();
  for (let denominator = 1; denominator <= LIMITS.denominator; denominator++) {
    const numerator = Math.round(value * denominator);
    if (Math.abs(value * denominator - numerator) < 1e-6) return Rational.of(numerator, BigInt(denominator));
  }
  return Rational.of(Math.ceil(value * LIMITS.denominator), BigInt(LIMITS.denominator));
}

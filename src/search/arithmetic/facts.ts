/** What the laws say of the atoms that no case split removes. */
import type { LawName } from "../../logic/laws.js";
import {
  type Atom,
  atomsOf,
  hasPositiveCoefficients,
  leadingSummand,
  type Monomial,
  monomialOf,
  Polynomial,
  UNIT,
} from "../../logic/polynomial.js";
import { Rational } from "../../logic/rational.js";
import { byLaw, type Deduction, natural, product, type Prover, sum } from "../../proof/deduction.js";
import { applied, keyOf } from "../../proof/normal.js";
import { operands } from "./atom.js";
import { defined, evidently, firstLaw, type Instance } from "./definitions.js";
import { withinLimits } from "./normalise.js";
import { ARITHMETIC } from "../limits.js";

const BINOMIAL_LAWS = [1, 2, 3, 4, 5, 6, 7].map((terms) => `pow_binomial_${terms}` as LawName);
/** The tangents of `2^x` at these `x` lie below it on the integers. */
const TANGENTS = [1, 2, 3, 4, 6, 8];

/** `given` proves premises from the problem and more facts. */
export function factsAbout(
  polynomials: readonly Polynomial[],
  given: (facts: readonly Deduction[]) => Prover,
): Deduction[] {
  const atoms = atomsOf(...polynomials).filter(({ operator }) => operator !== null);
  if (atoms.length === 0) return [];
  const degree = Math.max(...polynomials.map((polynomial) => polynomial.degree));
  const products = productsOfPowers(polynomials);
  const paired = atoms.slice(0, ARITHMETIC.pairedAtoms);
  const facts: Deduction[] = [];
  const add = (more: readonly Deduction[]): unknown =>
    facts.push(...more.flatMap((fact) => withinLimits(() => defined(fact)) ?? []));
  const isOuter = ({ args }: Atom): boolean => atomsOf(...args).some(({ operator }) => operator === "log");
  // What holds a logarithm is looked at second, with what has been learnt of that.
  for (const outer of atoms.some(isOuter) ? [false, true] : [false]) {
    const prove = given([...facts]);
    const isDue = (...some: Atom[]): boolean => some.some(isOuter) === outer;
    add(
      conclusions(
        atoms.flatMap((atom) => (isDue(atom) ? ownLaws(atom, degree, atoms) : [])),
        prove,
      ),
    );
    for (const low of paired)
      for (const high of paired) if (low !== high && isDue(low, high)) add(comparisons(low, high, prove));
    if (!outer)
      add(
        conclusions(
          logarithmsOfProducts(
            paired.filter((atom) => isDue(atom)),
            polynomials,
          ),
          prove,
        ),
      );
  }
  add(conclusions(exponentialLaws(products, atoms), given([])));
  add(products.flatMap((one) => productFacts(one, degree)));
  const useful = facts.filter(({ polynomial }) => !hasPositiveCoefficients(polynomial));
  return [...new Map(useful.map((fact) => [keyOf(fact), fact])).values()];
}

/** How the logarithms are ordered. Later substitutions may hide what is plain now. */
export function orderOfLogarithms(polynomials: readonly Polynomial[], prove: Prover): Deduction[] {
  const logarithms = atomsOf(...polynomials)
    .filter(({ operator }) => operator === "log")
    .slice(0, ARITHMETIC.pairedAtoms);
  return logarithms.flatMap((low) => logarithms.flatMap((high) => (low === high ? [] : comparisons(low, high, prove))));
}

function conclusions(instances: readonly Instance[], prove: Prover): Deduction[] {
  return instances.flatMap(([name, ...args]) => withinLimits(() => byLaw(name, args, prove)) ?? []);
}

function ownLaws(atom: Atom, degree: number, atoms: readonly Atom[]): Instance[] {
  const { operator, args } = atom;
  const [a, b, c] = operands(args);
  const each = (...names: LawName[]): Instance[] => names.map((name) => [name, ...args]);
  switch (operator) {
    case "^":
      return each(
        "pow_positive",
        ...BINOMIAL_LAWS.slice(0, a.value !== null && b.summands.length === 1 ? degree + 1 : 1),
      );
    case "log": {
      const start = applied("log", [a, b, Polynomial.constant(c.coefficient(UNIT))]);
      const isExponent = atoms.some((other) => other.operator === "^" && other.args[1]?.asAtom?.key === atom.key);
      const tangents = TANGENTS.map((k): Instance => ["log_tangent", a, c, Polynomial.constant(k)]);
      return [
        ...(b.value?.equals(Rational.ONE) ? [...tangents, ["log_square", a, c] as const] : []),
        ...(start.value === null || start.isZero ? [] : [["log_least", a, b, c, start] as const]),
        ...(isExponent ? each("log_below", "log_above") : []),
      ];
    }
    case "fib":
      return each("fib_positive", "fib_above", "fib_above_square");
    case "fact":
      return each("fact_positive", "fact_above", "fact_above_square");
    case "gcd":
      return [...each("gcd_below", "gcd_positive"), ["gcd_below", b, a], ["gcd_positive", b, a]];
    default:
      return [];
  }
}

/** Monotonicity, and how far two logarithms or powers lie apart. */
function comparisons(low: Atom, high: Atom, prove: Prover): Deduction[] {
  if (low.operator !== high.operator) return [];
  const [a, e, x] = operands(low.args);
  const [b, f, y] = operands(high.args);
  switch (low.operator) {
    case "fib":
    case "fact":
      return conclusions([[`${low.operator}_monotone`, a, b]], prove);
    case "log":
      return a.key === b.key && e.key === f.key ? [compareLogarithms(a, e, x, y, prove) ?? []].flat() : [];
    case "^":
      if (e.key === f.key) return conclusions([["pow_base", a, b, e]], prove);
      return conclusions(
        [
          ["pow_monotone", a, e, b, f],
          ["pow_grows", a, e, b, f],
        ],
        prove,
      );
    default:
      return [];
  }
}

/** The best lower bound on `log(y) - log(x)`, to the base `p/q`. */
function compareLogarithms(
  p: Polynomial,
  q: Polynomial,
  x: Polynomial,
  y: Polynomial,
  prove: Prover,
): Deduction | null {
  let best = byLaw("log_monotone", [p, q, x, y], prove);
  if (best === null)
    return firstLaw([q.value?.equals(Rational.ONE) ? ["log_near_whole", p, y, x] : ["log_near", p, q, y, x]], prove);
  for (let distance = 1; distance <= ARITHMETIC.distance; distance++) {
    const apart = byLaw("log_apart", [p, q, x, y, Polynomial.constant(distance)], prove);
    if (apart === null) break;
    best = apart;
  }
  return best;
}

/** Two logarithms add up to at most a third, where the product of their arguments is in sight. */
function logarithmsOfProducts(atoms: readonly Atom[], polynomials: readonly Polynomial[]): Instance[] {
  const logarithms = atoms.flatMap(({ operator, args }) =>
    operator === "log" && args[1]?.key === Polynomial.ONE.key ? [operands(args)] : [],
  );
  const all = [...polynomials, ...logarithms.map(([, , argument]) => argument)];
  const seen = new Set(all.flatMap(({ summands }) => summands.map(({ monomial }) => monomial.key)));
  return logarithms.flatMap(([p, , a]) =>
    logarithms.flatMap(([, , b]) => {
      const product = a.times(b);
      if (product.summands.length === 0 || !seen.has(leadingSummand(product).monomial.key)) return [];
      const others = logarithms.filter(([base, , c]) => base.key === p.key && c !== a && c !== b);
      return others.flatMap(([, , c]) => [["log_product", p, a, b, c] as const]);
    }),
  );
}

/** The different products of powers that summands hold. */
function productsOfPowers(polynomials: readonly Polynomial[]): Monomial[] {
  const parts = polynomials.flatMap(({ summands }) =>
    summands.map(({ monomial }) => monomialOf(monomial.factors.filter(([atom]) => atom.operator === "^"))),
  );
  return [...new Map(parts.map((part) => [part.key, part])).values()];
}

/** Compares `c^e` with `d^e`, `fib(e)` and `fact(e)`, where `c^e` may be a product such as `2^e * 2^e`. */
function exponentialLaws(products: readonly Monomial[], atoms: readonly Atom[]): Instance[] {
  const exponentials = products.flatMap(({ factors }) => {
    const exponent = factors[0]?.[0].args[1];
    const base = Polynomial.product(factors.map(([atom, power]) => operands(atom.args)[0].power(power)));
    const isOne = exponent !== undefined && factors.every(([atom]) => atom.args[1]?.key === exponent.key);
    return isOne && base.value !== null ? [{ base, size: base.value.numerator, exponent }] : [];
  });
  const has = (operator: Atom["operator"]): boolean => atoms.some((atom) => atom.operator === operator);
  return exponentials.flatMap(({ base, size, exponent }): Instance[] => {
    const smaller = exponentials.filter((other) => other.exponent.key === exponent.key && other.size < size);
    const below = [Polynomial.ONE, ...smaller.map((other) => other.base)];
    return [
      ...smaller.map((other): Instance => ["pow_base", other.base, base, exponent]),
      ...(has("fib") ? below.map((other): Instance => ["fib_below_pow", base, other, exponent]) : []),
      ...(has("fib") ? below.map((other): Instance => ["fib_times_below_pow", base, other, exponent]) : []),
      ...(has("fact") && size <= ARITHMETIC.factorialBase ? [["fact_above_pow", base, exponent] as const] : []),
    ];
  });
}

/** `2^x * 2^y` is at least the product of the factors' partial binomial sums, where those are naturals. */
function productFacts({ factors }: Monomial, degree: number): Deduction[] {
  if (factors.length < 2 || factors.length > ARITHMETIC.factors) return [];
  const laws: LawName[] = ["pow_positive", ...BINOMIAL_LAWS.slice(0, Math.min(degree, ARITHMETIC.factorDegree))];
  return laws.flatMap((law) => {
    const bounds = conclusions(
      factors.map(([atom]): Instance => [law, ...atom.args]),
      evidently(),
    );
    const isPlain = ({ polynomial }: Deduction): boolean => polynomial.sides()[0].summands.length === 1;
    if (bounds.length < factors.length || !bounds.every(isPlain)) return [];
    // From `a ≥ b` and `c ≥ d`: `(a - b) c + b (c - d) ≥ 0`.
    return bounds.reduce((left, right) =>
      sum(product(left, natural(right.polynomial.sides()[0])), product(natural(left.polynomial.sides()[1]), right)),
    );
  });
}

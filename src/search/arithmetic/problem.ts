/** Facts that are to be contradicted, and the steps on them that never branch. */
import { present } from "../../base/errors.js";
import {
  type Atom,
  hasPositiveCoefficients,
  monomialOf,
  Polynomial,
  quotientOf,
  soleAtom,
  UNIT,
} from "../../logic/polynomial.js";
import { gcd, Rational } from "../../logic/rational.js";
import {
  type Deduction,
  divide,
  multiple,
  name,
  natural,
  pinch,
  rewrite,
  strict,
  sum,
  weaken,
} from "../../proof/deduction.js";
import { allows, atomsIn, keyOf } from "../../proof/normal.js";
import { defined } from "./definitions.js";
import { isInteger } from "./evident.js";
import { withinLimits } from "./normalise.js";
import { ARITHMETIC } from "../limits.js";

export interface Problem {
  readonly facts: readonly Deduction[];
  /** The denial of the goal, if there is one. It is never used up, and certificates aim at it. */
  readonly denial: Deduction | null;
  /** The variables that have been replaced, in order, with their values over the later ones. */
  readonly trail: readonly (readonly [string, Polynomial])[];
  /** The variables that equations are best solved for, the best last. */
  readonly outputs: readonly string[];
  /** Gives a name that no other variable has. */
  readonly freshName: () => string;
}

/** A false fact about a numeral. */
export class Contradiction {
  constructor(readonly fact: Deduction) {}
}

export function factsOf({ facts, denial }: Problem): readonly Deduction[] {
  return denial === null ? facts : [denial, ...facts];
}

export function polynomialsOf(problem: Problem): Polynomial[] {
  return factsOf(problem).map(({ polynomial }) => polynomial);
}

export function assume(problem: Problem, ...facts: readonly Deduction[]): Problem {
  return { ...problem, facts: [...problem.facts, ...facts] };
}

/** Replaces the atom everywhere, by an equation whose polynomial is its value less the atom. */
export function rewritten(problem: Problem, atom: Atom, equation: Deduction): Problem {
  const isVariable = atom.operator === null;
  const sign = isVariable && atom.least !== null ? [natural(Polynomial.atom(atom))] : [];
  const { trail } = problem;
  return {
    ...mapFacts(assume(problem, ...sign), (fact) => rewrite(fact, atom, equation)),
    trail: isVariable ? [...trail, [atom.key, equation.polynomial.plus(Polynomial.atom(atom))]] : trail,
  };
}

/** A fact that grows too complex is dropped. */
export function mapFacts(problem: Problem, image: (fact: Deduction) => Deduction): Problem {
  const facts = problem.facts.flatMap((fact) => withinLimits(() => image(fact)) ?? []);
  return { ...problem, facts, denial: problem.denial && image(problem.denial) };
}

/** Uses up the facts that can be solved for a variable: `x = e` puts `e` for `x`, and `x ≥ e` puts `e + s` for a new `s`. */
export function propagate(start: Problem): Problem | Contradiction {
  let problem = start;
  for (let left = ARITHMETIC.substitutions + 2 * start.facts.length; ; left--) {
    const tight = tightened(problem);
    if (tight instanceof Contradiction || left === 0) return tight;
    const next = eliminate(tight) ?? pinned(tight);
    if (next === null) return tight;
    problem = next;
  }
}

const tightForms = new WeakMap<Deduction, Deduction[] | Contradiction>();

function tightened(problem: Problem): Problem | Contradiction {
  const facts = new Map<string, Deduction>();
  let denial: Deduction | null = null;
  for (const fact of factsOf(problem)) {
    const work = (): Deduction[] | Contradiction => tighten(defined(fact));
    const parts = tightForms.get(fact) ?? (fact === problem.denial ? work() : (withinLimits(work) ?? []));
    tightForms.set(fact, parts);
    if (parts instanceof Contradiction) return parts;
    for (const part of parts) {
      tightForms.set(part, [part]);
      if (fact === problem.denial && part.is !== "zero") denial = part;
      else if (!facts.has(keyOf(part))) facts.set(keyOf(part), part);
    }
  }
  return { ...problem, facts: [...facts.values()], denial };
}

/** Simpler facts that say as much: none for a truth. */
function tighten(fact: Deduction): Deduction[] | Contradiction {
  const { polynomial, is } = fact;
  const { value } = polynomial;
  if (value !== null) return allows(fact, value.sign) ? [] : new Contradiction(fact);
  if (is === "nonnegative" && hasPositiveCoefficients(polynomial)) return [];
  if (is !== "nonnegative" && hasPositiveCoefficients(polynomial.negated())) return tighten(multiple(-1n, fact));
  if (is === "nonzero")
    return hasPositiveCoefficients(polynomial) ? tighten(strict(natural(polynomial), fact)) : [fact];
  const content = polynomial.summands.reduce(
    (common, { monomial, coefficient }) => (monomial.key === UNIT.key ? common : gcd(common, coefficient.numerator)),
    0n,
  );
  if (content > 1n && is === "nonnegative") return tighten(divide(content, fact));
  if (content > 1n) {
    const [above, below] = [divide(content, weaken(fact)), divide(content, weaken(multiple(-1n, fact)))];
    const total = sum(above, below);
    return total.polynomial.isZero ? tighten(pinch(above, below)) : new Contradiction(total);
  }
  const parts = is === "zero" ? polynomial : polynomial.negated();
  if (!hasPositiveCoefficients(parts) || (is === "zero" && parts.summands.length === 1)) return [fact];
  // A sum of naturals is at most 0.
  const atMostZero = is === "zero" ? multiple(-1n, fact) : fact;
  const alone = (part: Polynomial): Deduction => sum(natural(parts.minus(part)), atMostZero);
  const constant = parts.coefficient(UNIT);
  if (constant.sign > 0) return new Contradiction(alone(Polynomial.constant(constant)));
  return parts.summands.map(({ monomial, coefficient }) => {
    const part = Polynomial.monomial(monomial);
    return pinch(natural(part), divide(coefficient.numerator, alone(part.scaled(coefficient))));
  });
}

/** A fact read as `coefficient * variable + rest`, where the rest does not hold the variable. */
interface Reading {
  readonly fact: Deduction;
  readonly atom: Atom;
  readonly coefficient: bigint;
  /** What the variable is where the polynomial is 0. */
  readonly value: Polynomial;
}

const readings = new WeakMap<Deduction, Reading[]>();

function readingsOf(fact: Deduction): Reading[] {
  let known = readings.get(fact);
  if (known !== undefined) return known;
  known = fact.polynomial.summands.flatMap(({ monomial, coefficient }) => {
    const atom = soleAtom(monomial);
    if (atom?.operator !== null || fact.is === "nonzero") return [];
    const value = Polynomial.atom(atom).minus(fact.polynomial.scaled(Rational.ONE.over(coefficient)));
    return atomsIn(value).has(atom.key) ? [] : [{ fact, atom, coefficient: coefficient.numerator, value }];
  });
  readings.set(fact, known);
  return known;
}

function eliminate(problem: Problem): Problem | null {
  const rank = ({ atom }: Reading): number => problem.outputs.indexOf(atom.key);
  const all = problem.facts.flatMap(readingsOf).sort((a, b) => rank(b) - rank(a));
  const isUnit = ({ coefficient }: Reading): boolean => coefficient === 1n || coefficient === -1n;
  const keepsSign = ({ atom, value }: Reading): boolean => atom.least === null || hasPositiveCoefficients(value);
  const equations = all.filter(({ fact }) => fact.is === "zero");
  const plain = equations.find((reading) => isUnit(reading) && keepsSign(reading));
  if (plain !== undefined) return solved(problem, plain);
  const seen = new Set<Deduction>();
  for (const reading of equations.filter((one) => rank(one) >= 0)) {
    if (isUnit(reading)) return solved(problem, reading);
    const next = seen.has(reading.fact) ? null : pivoted(problem, reading);
    if (next !== null) return next;
    seen.add(reading.fact);
  }
  const capped = all.find((reading) => rank(reading) >= 0 && isOnlyCap(problem, reading));
  if (capped !== undefined) return atCap(problem, capped);
  const bound = all.find(
    (reading) =>
      reading.fact.is === "nonnegative" &&
      (reading.atom.least === null ? isUnit(reading) : reading.coefficient === 1n && keepsSign(reading)),
  );
  if (bound !== undefined) {
    const fact = name(problem.freshName(), bound.fact);
    return solved(without(problem, bound.fact), { ...bound, fact, coefficient: -bound.coefficient });
  }
  const [other] = equations.filter(isUnit).sort((a, b) => ageOf(a.atom) - ageOf(b.atom));
  return other === undefined ? null : solved(problem, other);
}

/** The fact bounds an output from above, which otherwise stands only in the denial, where more of it can only help. */
function isOnlyCap({ facts, denial }: Problem, { fact, atom, coefficient }: Reading): boolean {
  if (fact.is !== "nonnegative" || coefficient > 0n || denial?.is !== "nonnegative") return false;
  const isAlone = facts.every((other) => other === fact || !atomsIn(other.polynomial).has(atom.key));
  return isAlone && readingsOf(denial).some((reading) => reading.atom.key === atom.key && reading.coefficient > 0n);
}

/** Takes the output at its bound, so that what a hypothesis and a goal have in common cancels before any case split. */
function atCap(problem: Problem, { fact, atom, coefficient, value }: Reading): Problem {
  const cleared = (other: Deduction): Deduction => {
    const weight = other.polynomial.coefficient(monomialOf([[atom, 1]])).numerator;
    return sum(multiple(-coefficient, other), multiple(weight, fact));
  };
  const sign = atom.least === null ? [] : [cleared(natural(Polynomial.atom(atom)))];
  const rest = assume(without(problem, fact), ...sign);
  return { ...rest, denial: cleared(present(problem.denial)), trail: [...problem.trail, [atom.key, value]] };
}

/** The search's own variables are `#1`, `#2` and so on, and younger than those of the question. */
export function ageOf({ key }: Atom): number {
  return key.startsWith("#") ? Number(key.slice(1)) : 0;
}

function without(problem: Problem, ...dropped: readonly Deduction[]): Problem {
  return { ...problem, facts: problem.facts.filter((fact) => !dropped.includes(fact)) };
}

function solved(problem: Problem, { fact, atom, coefficient }: Reading): Problem {
  return rewritten(without(problem, fact), atom, multiple(-coefficient, fact));
}

/**
 * Uses `k * x = e` on the other facts, each scaled as it needs. An `x` under an operator stays, as does the equation
 * then, or when it says something of the divisors of `e`. Null where that changes nothing.
 */
function pivoted(problem: Problem, { fact: equation, atom, coefficient, value }: Reading): Problem | null {
  const divisor = monomialOf([[atom, 1]]);
  const cofactorIn = ({ summands }: Polynomial): Polynomial =>
    Polynomial.of(
      summands.flatMap((summand) => {
        const monomial = quotientOf(summand.monomial, divisor);
        return monomial === null ? [] : [{ ...summand, monomial }];
      }),
    );
  const cleared = (fact: Deduction): Deduction => {
    const cofactor = cofactorIn(fact.polynomial);
    if (cofactor.isZero) return fact;
    const sign = coefficient > 0n ? 1n : -1n;
    return cleared(sum(multiple(sign * coefficient, fact), multiple(cofactor.scaled(-sign), equation)));
  };
  const rest = without(problem, equation);
  const next = mapFacts(rest, cleared);
  if (!isInteger(value) || polynomialsOf(next).some((polynomial) => atomsIn(polynomial).has(atom.key)))
    return polynomialsOf(rest).every((polynomial) => cofactorIn(polynomial).isZero) ? null : assume(next, equation);
  const sign = atom.least === null ? [] : [cleared(natural(Polynomial.atom(atom)))];
  return { ...assume(next, ...sign), trail: [...problem.trail, [atom.key, value]] };
}

/** `p ≥ 0` and `-p ≥ 0` together are an equation. */
function pinned(problem: Problem): Problem | null {
  const bounds = new Map(
    problem.facts.flatMap((fact) => (fact.is === "nonnegative" ? [[fact.polynomial.key, fact]] : [])),
  );
  const bound =
    bounds.size < 2 ? undefined : [...bounds.values()].find(({ polynomial }) => bounds.has(polynomial.negated().key));
  if (bound === undefined) return null;
  const other = present(bounds.get(bound.polynomial.negated().key));
  return assume(without(problem, bound, other), pinch(bound, other));
}

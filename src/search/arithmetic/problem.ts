/** An implication over the naturals in the course of its proof, and the steps that never branch. */
import type { Condition } from "../../logic/formula.js";
import { gcd, Rational } from "../../logic/rational.js";
import { hasIntegerAtoms, hasPositiveCoefficients, isAtLeast, isInteger, isNatural, isNonNegative } from "./evident.js";
import { normalise, type Rewrite, rewrite } from "./normalise.js";
import { namesIn, Polynomial, soleAtom, UNIT } from "../../logic/polynomial.js";

export interface Constraint {
  readonly polynomial: Polynomial;
  readonly is: "zero" | "nonnegative" | "nonzero";
}

export interface Problem {
  readonly constraints: readonly Constraint[];
  /** What must follow. A problem that asks for a contradiction has the goal `-1 ≥ 0`. */
  readonly goal: Constraint;
  /** The rewrites that led here from the original variables, in order. */
  readonly trail: readonly Rewrite[];
}

export const zero = (polynomial: Polynomial): Constraint => ({ polynomial, is: "zero" });
export const nonNegative = (polynomial: Polynomial): Constraint => ({ polynomial, is: "nonnegative" });
export const nonZero = (polynomial: Polynomial): Constraint => ({ polynomial, is: "nonzero" });

/** A consequence of `polynomial > 0`, equivalent to it when the atoms are integers. For assumptions only. */
export function positive(polynomial: Polynomial): Constraint {
  if (!hasIntegerAtoms(polynomial)) return nonNegative(polynomial);
  return nonNegative((isInteger(polynomial) ? polynomial : polynomial.scaled(polynomial.denominator)).minus(1));
}

export function assumed({ left, relation, right }: Condition): Constraint[] {
  const difference = normalise(right).minus(normalise(left));
  switch (relation) {
    case "=":
      return [zero(difference)];
    case "<>":
      return [nonZero(difference)];
    case "<=":
      return [nonNegative(difference)];
    case "<":
      return hasIntegerAtoms(difference) ? [positive(difference)] : [nonNegative(difference), nonZero(difference)];
  }
}

export function assume(problem: Problem, ...constraints: Constraint[]): Problem {
  return { ...problem, constraints: [...problem.constraints, ...constraints] };
}

export function rewritten(problem: Problem, replacements: Rewrite): Problem {
  const through = ({ polynomial, is }: Constraint): Constraint => ({
    polynomial: rewrite(polynomial, replacements),
    is,
  });
  return {
    constraints: problem.constraints.map(through),
    goal: through(problem.goal),
    trail: [...problem.trail, replacements],
  };
}

/** What a polynomial over the original variables has become. */
export function follow(problem: Problem, polynomial: Polynomial): Polynomial {
  return problem.trail.reduce(rewrite, polynomial);
}

/** A variable that nothing in the problem uses, to be introduced by its next rewrite. */
export function freshVariable(problem: Problem, role: string): Polynomial {
  return Polynomial.variable(`#${role}${problem.trail.length}`);
}

export function polynomialsOf(problem: Problem): Polynomial[] {
  return [problem.goal, ...problem.constraints].map(({ polynomial }) => polynomial);
}

/** Two constraints such as `x ≥ y + 1` and `y ≥ x + 1` could push each other's variables up without end. */
const MAX_ELIMINATIONS = 60;

/**
 * Uses up the constraints that can be solved for a variable: `x = e` puts `e` for `x`, and `x ≥ e` puts `e + x`.
 * Null when the constraints are evidently contradictory.
 */
export function propagate(start: Problem): Problem | null {
  let problem = start;
  for (let round = 0; ; round++) {
    const constraints = new Map<string, Constraint>();
    for (const constraint of problem.constraints) {
      const parts = tighten(constraint);
      if (parts === null) return null;
      for (const part of parts) constraints.set(`${part.is} ${part.polynomial.key}`, part);
    }
    problem = { ...problem, constraints: [...constraints.values()] };
    const next = round < MAX_ELIMINATIONS ? eliminate(problem) : null;
    if (next === null) return problem;
    problem = next;
  }
}

/** Equivalent simpler constraints: none for a truth, null for a contradiction. */
function tighten({ polynomial, is }: Constraint): Constraint[] | null {
  const { value } = polynomial;
  if (value !== null)
    return (is === "zero" ? value.sign === 0 : is === "nonzero" ? value.sign !== 0 : value.sign >= 0) ? [] : null;
  const opposite = polynomial.negated();
  if (is === "nonzero") {
    const signed = hasIntegerAtoms(polynomial) ? [polynomial, opposite].find(isNonNegative) : undefined;
    return signed ? tighten(positive(signed)) : [nonZero(polynomial)];
  }
  if (is === "nonnegative" && isNonNegative(polynomial)) return [];
  const reduced = withoutContent(polynomial);
  if (is === "zero" && hasIntegerAtoms(reduced) && !reduced.coefficient(UNIT).isInteger) return null;
  const whole = hasIntegerAtoms(reduced) ? roundedDown(reduced) : reduced;
  if (isAtLeast(whole.negated(), 1) || (is === "zero" && isAtLeast(whole, 1))) return null;
  if (hasPositiveCoefficients(whole.negated()) || (is === "zero" && hasPositiveCoefficients(whole))) {
    return whole.coefficient(UNIT).sign === 0
      ? whole.summands.map(({ monomial }) => zero(Polynomial.monomial(monomial)))
      : null;
  }
  // `n^2/2 + n/2 - x` is solved for x as it stands, which scaling would prevent.
  return [{ polynomial: polynomial.denominator > 1n && isInteger(polynomial) ? polynomial : whole, is }];
}

/** The positive multiple whose coefficients, but for the constant, are integers with no common factor. */
function withoutContent(polynomial: Polynomial): Polynomial {
  const varying = polynomial.filter(({ monomial }) => monomial.key !== UNIT.key);
  const content = varying.summands.reduce((common, { coefficient }) => gcd(common, coefficient.numerator), 0n);
  return polynomial.scaled(Rational.of(varying.denominator, content));
}

function roundedDown(polynomial: Polynomial): Polynomial {
  const constant = polynomial.coefficient(UNIT);
  return polynomial.plus(Polynomial.constant(Rational.of(constant.floor()).minus(constant)));
}

function eliminate(problem: Problem): Problem | null {
  const options = problem.constraints.flatMap((constraint) =>
    solutions(constraint).map((found) => ({ ...found, constraint })),
  );
  const chosen =
    options.find(({ constraint, value }) => constraint.is === "zero" && isNonNegative(value)) ??
    options.find(({ constraint }) => constraint.is === "nonnegative") ??
    options[0];
  if (chosen === undefined) return pinned(problem);
  const { name, value, constraint } = chosen;
  if (constraint.is === "nonnegative")
    return rewritten(problem, new Map([[name, value.plus(Polynomial.variable(name))]]));
  const solved = rewritten(problem, new Map([[name, value]]));
  return Polynomial.variable(name).asAtom?.least === null ? solved : assume(solved, nonNegative(value));
}

/** The ways to read a constraint as `name = value` with an integer value, or as `name ≥ value` with a natural one. */
function solutions({ polynomial, is }: Constraint): { name: string; value: Polynomial }[] {
  if (is === "nonzero") return [];
  return polynomial.summands.flatMap(({ monomial, coefficient }) => {
    const atom = soleAtom(monomial);
    if (atom?.operator !== null || !coefficient.abs().equals(Rational.ONE)) return [];
    if (is === "nonnegative" && (coefficient.sign < 0 || atom.least === null)) return [];
    const value = Polynomial.atom(atom).minus(polynomial.scaled(coefficient));
    const usable = is === "zero" ? isInteger(value) : isNatural(value);
    return usable && !namesIn(value).includes(atom.key) ? [{ name: atom.key, value }] : [];
  });
}

/** `p ≥ 0` and `-p ≥ 0` together are an equation. */
function pinned(problem: Problem): Problem | null {
  const bounds = problem.constraints.filter(({ is }) => is === "nonnegative");
  for (const bound of bounds) {
    const { key } = bound.polynomial.negated();
    const other = bounds.find(({ polynomial }) => polynomial.key === key);
    if (other === undefined) continue;
    const rest = problem.constraints.filter((constraint) => constraint !== bound && constraint !== other);
    return { ...problem, constraints: [...rest, zero(bound.polynomial)] };
  }
  return null;
}

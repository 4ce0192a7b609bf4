/** Reduces an implication, by cases, to facts about polynomials for Maude and to what is left for Z3. */
import { checkDeadline, type Deadline } from "../../base/tools.js";
import { splitPiecewise, splitVariable } from "./cases.js";
import { certificate, hypothesesOf, linearCertificate, type Multiple } from "./certificate.js";
import { hasPositiveCoefficients, isNonNegative } from "./evident.js";
import { type Entails, factsAbout } from "./facts.js";
import type { Valuation } from "./normalise.js";
import { atomsOf, namesIn, Polynomial, UNIT } from "../../logic/polynomial.js";
import { polynomialsOf, type Problem, propagate } from "./problem.js";

/** How a case was closed: the goal is the zero polynomial, or `sign * goal - Σ multiples` has positive coefficients. */
export type Closure =
  | { readonly kind: "identity" }
  | { readonly kind: "bound"; readonly sign: 1 | -1; readonly multiples: readonly Multiple[] }
  | { readonly kind: "contradiction"; readonly multiples: readonly Multiple[] };

export interface Leaf {
  readonly problem: Problem;
  readonly closure: Closure;
}

export type SearchResult =
  | { readonly kind: "reduced"; readonly leaves: readonly Leaf[]; readonly left: readonly Problem[] }
  | { readonly kind: "false"; readonly counterexample: Valuation };

export interface SearchOptions {
  /** How many cases may be opened. */
  readonly effort: number;
  readonly deadline: Deadline;
  /** Looks for values that break the original implication among the solutions of a case. */
  readonly falsify: (problem: Problem) => Valuation | null;
}

/** Takes from the effort, and tells whether there was enough. */
type Spend = (amount: number) => boolean;

/** The length of a problem's keys at which a search for certificates costs one case more. */
const AFFORDABLE_LENGTH = 200;
const CASES_PER_SHIFT = 3;
const MINUS_ONE = Polynomial.constant(-1);
const MAX_ENUMERATED = 12n;
const MAX_SHIFTS = 5;
const MAX_SHIFTS_OF_ONE_VARIABLE = 40;

export function search(start: Problem, { effort, deadline, falsify }: SearchOptions): SearchResult {
  const leaves: Leaf[] = [];
  const left: Problem[] = [];
  let remaining = effort;
  const spend: Spend = (amount) => {
    checkDeadline(deadline);
    return (remaining -= amount) >= 0;
  };
  const pending = [start];
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    const problem = propagate(next);
    if (problem === null) continue;
    const plain = closePlainly(problem);
    if (plain !== null) {
      leaves.push(...plain);
      continue;
    }
    const cases = spend(1 + bulkOf(problem) / 4) ? splitPiecewise(problem) : null;
    if (cases !== null) {
      pending.push(...cases.reverse());
      continue;
    }
    const counterexample = falsify(problem);
    if (counterexample !== null) return { kind: "false", counterexample };
    const closed = closeByShifting(problem, 0, spend, deadline);
    if (closed === null) left.push(problem);
    else leaves.push(...closed);
  }
  return { kind: "reduced", leaves, left };
}

function bulkOf(problem: Problem): number {
  return polynomialsOf(problem).reduce((sum, { key }) => sum + key.length, 0) / AFFORDABLE_LENGTH;
}

type Certify = (goal: Polynomial) => Multiple[] | null;

function close(problem: Problem, certify: Certify): Leaf[] | null {
  const { polynomial, is } = problem.goal;
  const signs: (1 | -1)[] = is === "zero" ? [1, -1] : [1];
  const leaves: Leaf[] = [];
  for (const sign of signs) {
    const multiples = certify(polynomial.scaled(sign));
    if (multiples === null) {
      const absurd = problem.constraints.length > 0 && polynomial.value === null ? certify(MINUS_ONE) : null;
      return absurd && [{ problem, closure: { kind: "contradiction", multiples: absurd } }];
    }
    leaves.push({ problem, closure: { kind: "bound", sign, multiples } });
  }
  return leaves;
}

function closePlainly(problem: Problem): Leaf[] | null {
  const { polynomial, is } = problem.goal;
  if (polynomial.isZero) return [{ problem, closure: { kind: "identity" } }];
  if (problem.constraints.length === 0 && (is === "zero" || !hasPositiveCoefficients(polynomial))) return null;
  const hypotheses = hypothesesOf(problem);
  return close(problem, (goal) => linearCertificate(goal, hypotheses));
}

/** The problem's hypotheses, with the facts about its atoms that they allow. */
export function hypothesesWithFacts(problem: Problem, deadline: Deadline): Polynomial[] {
  const hypotheses = hypothesesOf(problem);
  const given =
    (facts: readonly Polynomial[]): Entails =>
    (goal) => {
      checkDeadline(deadline);
      return isNonNegative(goal) || certificate(goal, [...hypotheses, ...facts]) !== null;
    };
  return [...hypotheses, ...factsAbout(polynomialsOf(problem), given)];
}

/** Takes the small values of variables apart, one at a time, until what remains has a certificate. */
function closeByShifting(problem: Problem, shifts: number, spend: Spend, deadline: Deadline): Leaf[] | null {
  if (!spend(CASES_PER_SHIFT + bulkOf(problem) ** 2)) return null;
  const hypotheses = hypothesesWithFacts(problem, deadline);
  const closed = close(problem, (goal) => certificate(goal, hypotheses));
  if (closed !== null) return closed;
  const names = variablesToShift(problem);
  const bounded = boundedVariable(problem);
  const name = bounded ?? names[shifts % names.length];
  const patient = names.length === 1 && problem.goal.is !== "zero";
  if (name === undefined || name.endsWith(":Int") || shifts >= (patient ? MAX_SHIFTS_OF_ONE_VARIABLE : MAX_SHIFTS))
    return null;
  const leaves: Leaf[] = [];
  for (const [index, branch] of splitVariable(problem, name).entries()) {
    const next = propagate(branch);
    const found =
      next === null
        ? []
        : (closePlainly(next) ??
          closeByShifting(next, index === 0 || bounded !== undefined ? 0 : shifts + 1, spend, deadline));
    if (found === null) return null;
    leaves.push(...found);
  }
  return leaves;
}

/** A variable, such as a remainder, with so few values that each can be taken on its own. */
function boundedVariable({ constraints }: Problem): string | undefined {
  for (const { polynomial, is } of constraints) {
    const limit = polynomial.coefficient(UNIT);
    const atom = Polynomial.constant(limit).minus(polynomial).asAtom;
    if (is === "nonnegative" && atom?.operator === null && limit.floor() <= MAX_ENUMERATED) return atom.key;
  }
  return undefined;
}

/** Those under an operator or in a product, where a shift can change which summands cancel, or else all. An equation
 * turns on the operators in it. */
function variablesToShift(problem: Problem): string[] {
  const watched = namesIn(...atomsOf(problem.goal.polynomial).flatMap(({ args }) => args));
  if (problem.goal.is === "zero" && watched.length > 0) return watched;
  const polynomials = polynomialsOf(problem);
  const inner = atomsOf(...polynomials).flatMap(({ args }) => args);
  const products = polynomials.map((polynomial) =>
    polynomial.filter(({ monomial }) => monomial.key !== UNIT.key && Polynomial.monomial(monomial).degree > 1),
  );
  const names = namesIn(...inner, ...products);
  return names.length > 0 ? names : namesIn(...problem.constraints.map(({ polynomial }) => polynomial));
}

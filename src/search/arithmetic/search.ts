/** The one search of the arithmetic: it refutes a problem by cases, laws and certificates, or finds a model of it. */
import { checkDeadline, type Deadline } from "../../base/tools.js";
import { type Atom, atomsOf, degreeOf, Polynomial, UNIT } from "../../logic/polynomial.js";
import { type Deduction, multiple, nonNegative, type Prover, strict, sum, suppose } from "../../proof/deduction.js";
import { negation } from "../../proof/normal.js";
import type { Refutation, Side } from "../../proof/object.js";
import { type Cases, nestDivisions, splitPiecewise, splitVariable } from "./cases.js";
import { byAllProducts, byProducts, linearly } from "./certificate.js";
import { factsAbout, orderOfLogarithms } from "./facts.js";
import type { Valuation } from "./normalise.js";
import { ageOf, assume, Contradiction, factsOf, polynomialsOf, type Problem, propagate } from "./problem.js";
import { ARITHMETIC } from "../limits.js";

export type SearchResult =
  /** The refutation holds if the problems that are `left` have no solutions. It assumes that of each. */
  | { readonly kind: "reduced"; readonly refutation: Refutation; readonly left: readonly Problem[] }
  | { readonly kind: "false"; readonly counterexample: Valuation }
  | { readonly kind: "unknown" };

export interface SearchOptions {
  /** How many cases may be opened. */
  readonly effort: number;
  /** How to go on past a case that stays open: not at all, only to look for a model, or to leave Z3 the fewest cases. */
  readonly persist: "never" | "probing" | "proving";
  readonly deadline: Deadline;
  /** Looks for values that break the original implication among the solutions of a case. */
  readonly falsify: (problem: Problem) => Valuation | null;
}

const ABSURDITY = nonNegative(Polynomial.constant(-1));

export function search(start: Problem, options: SearchOptions): SearchResult {
  const searcher = new Searcher(options, start.denial?.is === "nonzero");
  const refutation = searcher.refute(nestDivisions(start) ?? start, true);
  if (refutation !== null) return { kind: "reduced", refutation, left: searcher.left };
  return searcher.model === null ? { kind: "unknown" } : { kind: "false", counterexample: searcher.model };
}

/** The problem's facts, with what the laws say of its atoms. */
function withLaws(problem: Problem, deadline: Deadline): Deduction[] {
  const { facts } = problem;
  const given =
    (more: readonly Deduction[]): Prover =>
    (goal) => {
      checkDeadline(deadline);
      return byProducts([...facts, ...more])(goal);
    };
  return [...facts, ...factsAbout(polynomialsOf(problem), given)];
}

class Searcher {
  readonly left: Problem[] = [];
  model: Valuation | null = null;
  private readonly laws = new Map<Problem, readonly Deduction[]>();
  private remaining: number;

  constructor(
    private readonly options: SearchOptions,
    /** An inequality may hold only from some large value on. A true equation does not wait. */
    private readonly isEquation: boolean,
  ) {
    this.remaining = options.effort;
  }

  refute(start: Problem, isWhole = false): Refutation | null {
    return this.unlessPlain(start, (plain) => {
      const divides =
        isWhole &&
        atomsOf(...polynomialsOf(plain)).some(({ operator, args }) => operator === "div" && args[1]?.value === null);
      const problem = divides
        ? assume(plain, ...orderOfLogarithms(polynomialsOf(plain), linearly(plain.facts)))
        : plain;
      const cases = this.spend(1 + bulkOf(problem) / 4) ? splitPiecewise(problem) : null;
      if (cases !== null) return each(cases, (one) => this.refute(one));
      const { facts, denial } = problem;
      const isCurved = denial !== null && polynomialsOf(problem).some(({ degree }) => degree > 1);
      const fact = isCurved && this.remaining >= 0 ? contradict(denial, byAllProducts(facts)) : null;
      if (fact !== null) return { kind: "absurd", premises: [fact] };
      this.model = this.options.falsify(problem);
      if (this.model !== null) return null;
      const { persist } = this.options;
      const isSettled = persist === "probing" && this.left.length > 0;
      const closed = isSettled ? null : (this.byShifting(problem, 0) ?? this.byDenial(problem));
      if (closed !== null || persist === "never") return closed;
      const left = { ...problem, facts: this.laws.get(problem) ?? problem.facts };
      this.left.push(left);
      return { kind: "assumed", premises: factsOf(left) };
    });
  }

  private unlessPlain(start: Problem, otherwise: (problem: Problem) => Refutation | null): Refutation | null {
    const problem = propagate(start);
    const fact = problem instanceof Contradiction ? problem.fact : contradictLinearly(problem);
    if (fact !== null) return { kind: "absurd", premises: [fact] };
    return problem instanceof Contradiction ? null : otherwise(problem);
  }

  /** Where the goal is linear and the facts are not, its denial is the better fact to shift by. */
  private byDenial(problem: Problem): Refutation | null {
    const { facts, denial } = problem;
    if (denial?.polynomial.degree !== 1 || facts.every(({ polynomial }) => polynomial.degree === 1)) return null;
    return this.unlessPlain({ ...problem, facts: [denial, ...facts], denial: null }, (next) =>
      this.byShifting(next, ARITHMETIC.shiftsOfOneVariable),
    );
  }

  /** Takes the small values of variables apart, one at a time, until what remains has a certificate. */
  private byShifting(problem: Problem, shifts: number): Refutation | null {
    if (!this.spend(ARITHMETIC.casesPerShift + bulkOf(problem) ** 2)) return null;
    const known = withLaws(problem, this.options.deadline);
    this.laws.set(problem, known);
    const fact = contradictByProducts(problem, known);
    if (fact !== null) return { kind: "absurd", premises: [fact] };
    const variables = variablesToShift(problem);
    const bounded = variables.find(({ least }) => least === null) ?? boundedVariable(problem);
    const chosen = bounded ?? variables[0];
    if (
      chosen === undefined ||
      shifts >= (variables.length === 1 && !this.isEquation ? ARITHMETIC.shiftsOfOneVariable : ARITHMETIC.shifts)
    )
      return null;
    let side = 0;
    return each(splitVariable(problem, chosen), (one) => {
      const depth = side++ === 0 || bounded !== undefined ? 0 : shifts + 1;
      return this.unlessPlain(one, (next) => this.byShifting(next, depth));
    });
  }

  /** Takes from the effort, and tells whether there was enough. */
  private spend(amount: number): boolean {
    checkDeadline(this.options.deadline);
    return (this.remaining -= amount) >= 0;
  }
}

function each(cases: Cases, refute: (problem: Problem) => Refutation | null): Refutation | null {
  if (!("test" in cases)) return refute(cases);
  const side = (index: 0 | 1): Side | null => {
    const supposed = suppose(index === 0 ? cases.test : negation(cases.test));
    const refutation = each(cases.sides[index](supposed), refute);
    return refutation && { supposed, refutation };
  };
  const yes = side(0);
  const no = yes && side(1);
  return yes && no && { kind: "split", sides: [yes, no] };
}

function bulkOf(problem: Problem): number {
  const polynomials = polynomialsOf(problem);
  const all = [...polynomials, ...atomsOf(...polynomials).flatMap(({ args }) => args)];
  return all.reduce((total, { summands }) => total + summands.length, 0) / ARITHMETIC.summands;
}

function contradictLinearly(problem: Problem): Deduction | null {
  const { facts, denial } = problem;
  if (facts.length === 0) return null;
  return (
    linearly(factsOf(problem))(ABSURDITY) ?? (denial?.is === "nonzero" ? contradict(denial, linearly(facts)) : null)
  );
}

function contradictByProducts({ facts, denial }: Problem, known: readonly Deduction[]): Deduction | null {
  const all = denial === null ? known : [denial, ...known];
  let found = known.length > facts.length ? linearly(all)(ABSURDITY) : null;
  const curved = facts.filter(({ polynomial }) => polynomial.degree > 1);
  for (const target of denial === null ? curved.slice(-ARITHMETIC.targets) : [denial])
    found ??= contradict(target, byProducts(known.filter((fact) => fact !== target)));
  return found ?? (facts.length > 0 ? byProducts(all)(ABSURDITY) : null);
}

/** A false fact about a numeral, from a fact and the proof of its negation. */
function contradict(fact: Deduction, prove: Prover): Deduction | null {
  if (fact.is === "nonzero") {
    const sign = prove(nonNegative(fact.polynomial));
    return sign && contradict(strict(sign, fact), prove);
  }
  const opposite = prove(nonNegative(fact.polynomial.negated().minus(1)));
  if (opposite !== null || fact.is === "nonnegative") return opposite && sum(opposite, fact);
  const above = prove(nonNegative(fact.polynomial.minus(1)));
  return above && sum(above, multiple(-1n, fact));
}

/** A variable, such as a remainder, with so few values that each can be taken on its own. */
function boundedVariable({ facts }: Problem): Atom | undefined {
  for (const { polynomial, is } of facts) {
    const limit = polynomial.coefficient(UNIT);
    const atom = Polynomial.constant(limit).minus(polynomial).asAtom;
    if (is === "nonnegative" && atom?.operator === null && limit.floor() <= ARITHMETIC.enumerated) return atom;
  }
  return undefined;
}

/** Those under an operator or in a product, where a shift can change which summands cancel, or else all. */
function variablesToShift(problem: Problem): Atom[] {
  const variablesIn = (all: readonly Polynomial[]): Atom[] =>
    atomsOf(...all).filter(({ operator }) => operator === null);
  const polynomials = polynomialsOf(problem);
  const inner = atomsOf(...polynomials).flatMap(({ args }) => args);
  const products = polynomials.map((polynomial) => polynomial.filter(({ monomial }) => degreeOf(monomial) > 1));
  const found = variablesIn([...inner, ...products]);
  const variables = found.length > 0 ? found : variablesIn(problem.facts.map(({ polynomial }) => polynomial));
  // A shifted variable gets the next number as its name, so the first has waited longest.
  return variables.sort((a, b) => ageOf(a) - ageOf(b));
}

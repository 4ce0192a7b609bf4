/** Tells beforehand whether Maude's work would be small, so that what is skipped does not depend on a clock. */
import type { IndexProgram } from "../inference/derivation.js";
import { evaluatorAt, OutOfBudget, UndefinedIndex } from "../inference/evaluate.js";
import {
  callOf,
  type Constraint,
  constraintsOf,
  type IndexSymbol,
  type IndexTerm,
  memberOf,
  ONE,
  type Path,
  type Potential,
} from "../inference/index-term.js";
import { unfold } from "../inference/simplify/unfold.js";
import { partsOfTerm, sameTerm, substitution } from "../inference/traverse.js";

/** Maude takes about a second to load this many. */
const MAX_EQUATIONS = 4_000;
/** In the evaluator's units. Maude compares whole paths, so its time grows with up to the square of this. */
const DEFAULT_WORK = 20_000;
/** In subterms visited by a symbolic reduction: for one symbol, and for all. */
const MAX_UNFOLDED = 2_000;
const MAX_UNFOLDED_IN_ALL = 30_000;

export function fitsLoading({ symbols }: IndexProgram): boolean {
  return symbols.reduce((size, { equations }) => size + equations.length, 0) <= MAX_EQUATIONS;
}

/** Whether the program terminates at the inputs, within the budget. */
export function fitsReducing(program: IndexProgram, inputs: readonly bigint[], budget = DEFAULT_WORK): boolean {
  const evaluator = evaluatorAt(program, inputs, budget);
  const forests = program.weightCountsUnfoldings ? [] : program.symbols.filter(({ recursion }) => recursion !== null);
  try {
    for (const symbol of [program.weight, ...(program.result ? [program.result] : []), ...forests]) {
      for (const valuation of evaluator.valuations(symbol.domain)) evaluator.number(callOf(symbol), valuation);
    }
    return true;
  } catch (error) {
    if (error instanceof OutOfBudget || error instanceof UndefinedIndex) return false;
    throw error;
  }
}

/** Those of the symbols, which must depend on no recursion, that are small when unfolded in all cases. */
export function fitsRewriting(symbols: readonly IndexSymbol[]): Set<IndexSymbol> {
  const fitting = new Set<IndexSymbol>();
  let left = MAX_UNFOLDED_IN_ALL;
  for (const symbol of symbols) {
    const allowance = Math.min(left, MAX_UNFOLDED);
    const run = new DryRun(allowance);
    run.within(constraintsOf(symbol.domain), callOf(symbol), []);
    if (run.fuel >= 0) fitting.add(symbol);
    left -= allowance - Math.max(run.fuel, 0);
  }
  return fitting;
}

type Case = readonly Extract<Constraint, { test: IndexTerm }>[];

/** Goes where `split` of symbolic.maude goes, or further, since it takes every test for unknown. It computes nothing. */
class DryRun {
  constructor(public fuel: number) {}

  within(
    [first, ...rest]: readonly Constraint[],
    term: IndexTerm,
    assumed: Case,
    values: ReadonlyMap<Path, Path> = new Map(),
  ): void {
    const at = substitution((variable) => values.get(variable)).term;
    if (first === undefined) return this.visit(at(term), assumed, () => {});
    if (first.kind === "copy") {
      return this.visit(at(first.range), assumed, (copy, inner) =>
        this.within(rest, term, inner, new Map(values).set(first.variable, copy)),
      );
    }
    this.split(at(first.test), assumed, (kind, inner) => kind === first.kind && this.within(rest, term, inner, values));
  }

  /** Walks a term without variables. For a potential it calls `each` on every copy, with the case that has it. */
  private visit(term: Potential, assumed: Case, each: (copy: Path, assumed: Case) => void): void {
    if (--this.fuel < 0) return;
    switch (term.kind) {
      case "symbol": {
        const body = unfold(term);
        return body === null ? undefined : this.visit(body, assumed, each);
      }
      case "ifz":
        return this.split(term.test, assumed, (kind, inner) => this.visit(term[kind], inner, each));
      case "single":
        return each(ONE, assumed);
      case "union":
        for (const kind of ["left", "right"] as const) {
          this.visit(term[kind], assumed, (copy, inner) => each({ kind, copy, before: term.left }, inner));
        }
        return;
      case "sum":
      case "dig":
        return this.visit(term.over, assumed, (outer, inner) =>
          this.visit(memberOf(term.each, outer), inner, (copy, innermost) =>
            each({ kind: "in", outer, copy, each: term.each }, innermost),
          ),
        );
      default:
        for (const part of partsOfTerm(term)) this.visit(part, assumed, () => {});
    }
  }

  private split(test: IndexTerm, assumed: Case, branch: (kind: "zero" | "nonzero", assumed: Case) => unknown): void {
    const known = assumed.find((assumption) => sameTerm(assumption.test, test));
    if (known !== undefined) return void branch(known.kind, assumed);
    this.visit(test, assumed, () => {});
    for (const kind of ["zero", "nonzero"] as const) if (this.fuel >= 0) branch(kind, [...assumed, { kind, test }]);
  }
}

/** Tells beforehand whether Maude's work would be small, so that what is skipped does not depend on a clock. */
import type { PrimitiveName } from "../../core/primitives.js";
import type { Value } from "../../core/value.js";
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

/** Two libraries may round these differently. */
const INEXACT: readonly PrimitiveName[] = ["**", "exp", "log", "sin", "cos", "tan", "atan"];
/** For an input or a result, written out: Maude prints a shared part once for each way to it. */
const MAX_VALUE_PARTS = 5_000;

/** Whether the program terminates at the inputs, within the budget, and with no float that Maude's would differ from. */
export function fitsReducing(program: IndexProgram, inputs: readonly Value[], budget = DEFAULT_WORK): boolean {
  let isFaithful = true;
  const evaluator = evaluatorAt(program, inputs, budget, (operator, result) => {
    if (isForeign(result) || (operator.kind === "primitive" && INEXACT.includes(operator.name))) isFaithful = false;
  });
  const forests = program.weightCountsUnfoldings ? [] : program.symbols.filter(({ recursion }) => recursion !== null);
  try {
    for (const symbol of [program.weight, ...(program.result ? [program.result] : []), ...forests]) {
      for (const valuation of evaluator.valuations(symbol.domain)) evaluator.value(callOf(symbol), valuation);
    }
    const answers = program.usesData && program.result ? [evaluator.value(callOf(program.result))] : [];
    return isFaithful && [...inputs, ...answers].every(fitsText);
  } catch (error) {
    if (error instanceof OutOfBudget || error instanceof UndefinedIndex) return false;
    throw error;
  }
}

/** Maude has neither NaN nor a negative zero. */
function isForeign(value: Value): boolean {
  return Object.is(value, NaN) || Object.is(value, -0);
}

function fitsText(value: Value): boolean {
  const parts = [value];
  for (const part of parts) {
    if (isForeign(part) || parts.length > MAX_VALUE_PARTS) return false;
    if (typeof part === "object") parts.push(...part.fields);
  }
  return true;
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

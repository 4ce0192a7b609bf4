/**
 * Divergence without a repeated call, as of a factorial at -1. The run reaches a call in a set, whose integers are
 * `a + d*k` for a natural `k`, and each call in the set leads to another, before it returns and with no test left open.
 */
import { present } from "../../base/errors.js";
import { costModel } from "../../core/cost.js";
import type { Program } from "../../core/term.js";
import type { SimpleType } from "../../core/type.js";
import type { Value } from "../../core/value.js";
import { number, variable } from "../../logic/formula.js";
import { Polynomial } from "../../logic/polynomial.js";
import { Rational } from "../../logic/rational.js";
import { Budget, Stuck } from "../extraction/budget.js";
import { isNatural, linear } from "../linear.js";
import { Abstraction } from "./abstraction.js";
import { Calls } from "./calls.js";
import { Closures } from "./closures.js";
import { numeralOf, operate, sum } from "./formulas.js";
import { InputFunctions } from "./functions.js";
import { LIMITS } from "./limits.js";
import type { Head } from "./measures.js";
import { Path, Undecided } from "./path.js";
import { pricingOf } from "./pricing.js";
import { Procedures } from "./procedures.js";
import type { Callee } from "./specialise.js";
import { Subjects } from "./subjects.js";
import { scalar, scalarOf, type Symbolic, symbolicOf } from "./values.js";

interface Activation {
  readonly callee: Callee;
  readonly values: readonly Symbolic[];
}

/** A set of values for each `k`. */
type Pattern = { readonly type: SimpleType } & (
  | { readonly kind: "any" }
  | { readonly kind: "ray"; readonly start: bigint; readonly step: bigint }
  | { readonly kind: "built"; readonly head: Head; readonly fields: readonly Pattern[] }
);

class Stop extends Error {}

const K = variable("k");

/** A function that is proved to call itself for ever on these inputs, or null. */
export function endlessRecursion(program: Program, inputs: readonly Value[]): Callee | null {
  const follower = new Follower(program);
  const args = program.parameters.map(({ type }, at) => symbolicOf(type, present(inputs[at])));
  const start = (path: Path): void => follower.calls.start(program.term, args, path);
  for (const turns of turnsIn(follower.until(start, ({ length }) => length >= LIMITS.pendingCalls) ?? [])) {
    const { callee, values } = present(turns[0]);
    const patterns = values.map((_, at) => patternOf(turns.map((turn) => present(turn.values[at]))));
    const enter = (path: Path): void => follower.call(callee, patterns.map(follower.memberOf), path);
    const isBack = (pending: readonly Activation[]): boolean => {
      const last = present(pending.at(-1));
      return pending.length > 1 && last.callee.identity === callee.identity && belongs(last.values, patterns);
    };
    if (follower.until(enter, isBack) !== null) return callee;
  }
  return null;
}

/** Evaluates symbolically, into every call, for as long as there is only one way to go. */
class Follower {
  readonly calls: Calls;
  private readonly abstraction = new Abstraction({ counts: "none", trees: "size", greatest: false }, new Map());
  private pending: Activation[] = [];
  private stops: (pending: readonly Activation[]) => boolean = () => false;

  constructor(program: Program) {
    const { abstraction } = this;
    const pricing = pricingOf(program, costModel("cbv", "ticks"));
    const budget = new Budget(LIMITS.suspectRun, { remaining: () => Infinity }, program.term.span);
    const [procedures, closures] = [new Procedures(abstraction), new Closures(program.term)];
    const context = { abstraction, procedures, closures, prices: pricing.prices, budget };
    this.calls = new Calls(
      context,
      this,
      new InputFunctions(abstraction, new Map(), 1n, null),
      new Subjects(context, [], pricing),
    );
  }

  /** The calls that are pending when `stops` first says so. It is null if the evaluation ends or forks before. */
  until(start: (path: Path) => void, stops: Follower["stops"]): readonly Activation[] | null {
    [this.pending, this.stops] = [[], stops];
    try {
      start(Path.straight());
    } catch (error) {
      if (error instanceof Stop) return this.pending;
      if (!(error instanceof Undecided || error instanceof Stuck)) throw error;
    }
    return null;
  }

  call(callee: Callee, values: readonly Symbolic[], path: Path): void {
    this.pending.push({ callee, values });
    if (this.stops(this.pending)) throw new Stop();
    if (this.pending.length > LIMITS.pendingCalls) throw new Undecided();
    callee.run(values, path);
    this.pending.pop();
  }

  readonly memberOf = (pattern: Pattern): Symbolic => {
    const { type } = pattern;
    if (pattern.kind === "any") return this.abstraction.unknown(type, "value", []);
    if (pattern.kind === "built") return { ...pattern, fields: pattern.fields.map(this.memberOf) };
    const { start, step } = pattern;
    return scalar(type, step === 0n ? number(start) : sum([number(start), operate("*", number(step), K)]));
  };
}

/** The last three or two calls of a function, at even distances. With two, every integer is taken to be on a ray. */
function* turnsIn(pending: readonly Activation[]): Generator<Activation[]> {
  for (const identity of new Set(pending.map(({ callee }) => callee.identity).reverse())) {
    const own = pending.filter(({ callee }) => callee.identity === identity);
    for (let period = 1; period <= LIMITS.period && 2 * period < own.length; period++) {
      const turns = [2, 1, 0].map((back) => present(own.at(-1 - back * period)));
      yield* [turns, turns.slice(1)];
    }
  }
}

/** One that has the first of the values for `k` = 0. */
function patternOf(values: readonly Symbolic[]): Pattern {
  const first = present(values[0]);
  const { type } = first;
  if (first.kind === "built") {
    const alike = values.filter((value) => value.kind === "built").filter(({ head }) => head === first.head);
    if (alike.length < values.length) return { kind: "any", type };
    return { ...first, fields: first.fields.map((_, at) => patternOf(alike.map(({ fields }) => present(fields[at])))) };
  }
  const numerals = values.map(scalarOf).map((formula) => formula && numeralOf(formula));
  const [start = null, next = null] = numerals;
  if (start === null || next === null) return { kind: "any", type };
  const step = next - start;
  const isRay = numerals.every((one, at) => one === start + step * BigInt(at)) && (step >= 0n || type.kind === "int");
  return isRay ? { kind: "ray", type, start, step } : { kind: "any", type };
}

/** Whether the values fit the patterns for one natural `k`, whatever their variables stand for. */
function belongs(values: readonly Symbolic[], patterns: readonly Pattern[]): boolean {
  const positions = new Set<string>();
  const fits = (pattern: Pattern, value: Symbolic | undefined): boolean => {
    if (pattern.kind === "any") return true;
    if (pattern.kind === "built") {
      if (value?.kind !== "built" || value.head !== pattern.head) return false;
      return pattern.fields.every((field, at) => fits(field, value.fields[at]));
    }
    const distance = linear(present(scalarOf(present(value)))).minus(Polynomial.constant(pattern.start));
    if (pattern.step === 0n) return distance.isZero;
    const position = distance.scaled(Rational.of(1n, pattern.step));
    positions.add(position.key);
    return isNatural(position) && position.denominator === 1n;
  };
  return patterns.every((pattern, at) => fits(pattern, values[at])) && positions.size <= 1;
}

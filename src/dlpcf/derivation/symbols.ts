/** The one door to the evaluator: the value of a symbol at numbered arguments. */
import { present } from "../../base/errors.js";
import type { Value } from "../../core/value.js";
import { type Copy, type IndexEvaluator, UndefinedIndex, type Valuation } from "../inference/evaluate.js";
import { callOf, type Constraint, constraintsOf, type IndexSymbol } from "../inference/index-term.js";

/** An index has no value at the given numbers. */
export class NoValue extends Error {}

/** The copies that a list of numbers stands for, as far as the constraints read so far. */
interface Point {
  readonly valuation: Valuation;
  readonly ranges: Map<Constraint, { readonly copies: readonly Copy[]; readonly points: Point[] }>;
  readonly values: Map<IndexSymbol, Value>;
}

export class SymbolValues {
  private readonly origin = pointOf(new Map());
  private readonly domains = new Map<IndexSymbol, readonly Constraint[]>();

  constructor(private readonly evaluator: IndexEvaluator) {}

  /** Copy number `n` is the one at position `n` of its potential. Outside its domain a symbol has no value. */
  at(symbol: IndexSymbol, args: readonly bigint[]): Value {
    try {
      const value = this.read(symbol, args);
      if (value !== null) return value;
    } catch (error) {
      if (!(error instanceof UndefinedIndex)) throw error;
    }
    throw new NoValue(`${printCall(symbol, args)} has no value`);
  }

  private read(symbol: IndexSymbol, args: readonly bigint[]): Value | null {
    let domain = this.domains.get(symbol);
    if (domain === undefined) this.domains.set(symbol, (domain = constraintsOf(symbol.domain)));
    let point = this.origin;
    let position = 0;
    for (const constraint of domain) {
      const next = this.enter(point, constraint, constraint.kind === "copy" ? present(args[position++]) : 0n);
      if (next === null) return null;
      point = next;
    }
    let value = point.values.get(symbol);
    if (value === undefined) point.values.set(symbol, (value = this.evaluator.value(callOf(symbol), point.valuation)));
    return value;
  }

  private enter(point: Point, constraint: Constraint, number: bigint): Point | null {
    const { valuation, ranges } = point;
    let range = ranges.get(constraint);
    if (range === undefined) {
      range =
        constraint.kind === "copy"
          ? { copies: this.evaluator.copies(constraint.range, valuation), points: [] }
          : { copies: [], points: this.evaluator.holds(constraint, valuation) ? [point] : [] };
      ranges.set(constraint, range);
    }
    if (constraint.kind !== "copy") return range.points[0] ?? null;
    const copy = range.copies[Number(number)];
    if (copy === undefined) return null;
    return (range.points[Number(number)] ??= pointOf(new Map(valuation).set(constraint.variable.name, copy)));
  }
}

function pointOf(valuation: Valuation): Point {
  return { valuation, ranges: new Map(), values: new Map() };
}

export function printCall({ name }: IndexSymbol, args: readonly bigint[]): string {
  return args.length === 0 ? name : `${name}(${args.join(", ")})`;
}

export function asNumber(value: Value): bigint {
  if (typeof value !== "bigint") throw new NoValue("an index is no number, where one is needed");
  return value;
}

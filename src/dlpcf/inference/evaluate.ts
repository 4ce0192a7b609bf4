/** Runs the equational program at given inputs, as Maude does, within a budget and without the host's stack. */
import { present } from "../../base/errors.js";
import { isLong, operate } from "../../core/machine/numbers.js";
import type { Value as Datum } from "../../core/value.js";
import { applyOperator, type DataOperator, nameOfOperator } from "./data.js";
import type { Forest, IndexProgram } from "./derivation.js";
import {
  callOf,
  type Constraint,
  constraintsOf,
  type Family,
  type IndexSymbol,
  type IndexTerm,
  type Path,
  type Potential,
  type Scope,
} from "./index-term.js";
import { partsOfPath } from "./traverse.js";

/** A path without variables. An evaluator makes each once, so `===` compares them. */
export interface Copy {
  readonly id: number;
  readonly kind: Exclude<Path["kind"], "variable">;
  /** The arguments of the constructor: the outer copy first, if it has one. */
  readonly parts: readonly Copy[];
}

/** A copy for each index variable, by name. */
export type Valuation = ReadonlyMap<string, Copy>;

/** One unfolding of a fixpoint, with its number in the paper: its position in pre-order. */
export interface ForestNode {
  readonly number: number;
  readonly copy: Copy;
  readonly children: readonly ForestNode[];
}

/** The index was not found within the budget. It may be undefined, or just dear. */
export class OutOfBudget extends Error {
  constructor() {
    super("an index was not found within the budget");
    this.name = "OutOfBudget";
  }
}

/** No equation applies: a symbol is unspecified, or a symbol or a field was used outside its domain. */
export class UndefinedIndex extends Error {
  constructor(name: string) {
    super(`no equation of ${name} applies`);
    this.name = "UndefinedIndex";
  }
}

type Value = Datum | readonly Copy[];
/** A computation that yields each call whose value is not known yet, and is resumed with that value. */
type Task = Generator<Task, Value, Value>;

/** Is told of each operation on data, with its result. */
type Observer = (operator: DataOperator, result: Datum) => void;

const DEFAULT_BUDGET = 2_000_000;
const EMPTY: Valuation = new Map();
const WORD = 1n << 64n;

export function evaluatorAt(
  program: IndexProgram,
  inputs: readonly Datum[],
  budget?: number,
  observe?: Observer,
): IndexEvaluator {
  return new IndexEvaluator(
    new Map(program.inputs.map((name, position) => [name, present(inputs[position], `the input ${name}`)])),
    budget,
    observe,
  );
}

export class IndexEvaluator {
  private readonly interned = new Map<string, Copy>();
  private readonly known = new Map<IndexSymbol, Map<string, Value>>();

  /** The budget counts the calls, the copies and the words of large products of all evaluations together. */
  constructor(
    private readonly inputs: ReadonlyMap<string, Datum>,
    private budget = DEFAULT_BUDGET,
    private readonly observe?: Observer,
  ) {}

  /** A potential's value is its length. */
  value(term: IndexTerm, valuation = EMPTY): Datum {
    return asDatum(run(this.term(term, valuation)));
  }

  number(term: IndexTerm, valuation = EMPTY): bigint {
    return asNumber(run(this.term(term, valuation)));
  }

  copies(potential: Potential, valuation = EMPTY): readonly Copy[] {
    return asCopies(run(this.term(potential, valuation)));
  }

  holds(constraint: Constraint, valuation: Valuation): boolean {
    if (constraint.kind !== "copy")
      return (this.number(constraint.test, valuation) === 0n) === (constraint.kind === "zero");
    return this.copies(constraint.range, valuation).includes(present(valuation.get(constraint.variable.name)));
  }

  /** All the valuations that satisfy the scope, in the order of their numbers. */
  valuations(scope: Scope): Valuation[] {
    let valuations = [EMPTY];
    for (const constraint of constraintsOf(scope)) {
      valuations = valuations.flatMap((valuation) => {
        if (constraint.kind !== "copy") return this.holds(constraint, valuation) ? [valuation] : [];
        const copies = this.copies(constraint.range, valuation);
        this.spend(copies.length);
        return copies.map((copy) => new Map(valuation).set(constraint.variable.name, copy));
      });
    }
    return valuations;
  }

  /** The trees of a forest, one for each use of the fixpoint from outside. */
  trees({ nodes }: Forest, valuation = EMPTY): ForestNode[] {
    const roots: ForestNode[] = [];
    const childrenOf = new Map<Copy, ForestNode[]>();
    this.copies(callOf(nodes), valuation).forEach((copy, number) => {
      const children: ForestNode[] = [];
      childrenOf.set(copy, children);
      (copy.kind === "root" ? roots : present(childrenOf.get(present(copy.parts[0])))).push({ number, copy, children });
    });
    return roots;
  }

  private *term(term: IndexTerm, valuation: Valuation): Task {
    switch (term.kind) {
      case "numeral":
        return term.value;
      case "input":
        return present(this.inputs.get(term.name), `the input ${term.name}`);
      case "symbol":
        return yield* this.call(term.symbol, this.paths(term.args, valuation));
      case "ifz":
        return yield* this.term((yield* this.term(term.test, valuation)) === 0n ? term.zero : term.nonzero, valuation);
      case "operation": {
        const left = asNumber(yield* this.term(term.left, valuation));
        const right = asNumber(yield* this.term(term.right, valuation));
        if (term.operator === "*" && (left >= WORD || right >= WORD))
          this.spend(left.toString(16).length + right.toString(16).length);
        return operate(term.operator, left, right);
      }
      case "data": {
        const args: Datum[] = [];
        for (const argument of term.args) args.push(asDatum(yield* this.term(argument, valuation)));
        const result = applyOperator(term.operator, args);
        if (result === null) throw new UndefinedIndex(nameOfOperator(term.operator));
        if (isLong(result)) this.spend(typeof result === "string" ? result.length >> 6 : result.toString(16).length);
        this.observe?.(term.operator, result);
        return result;
      }
      case "count":
        return asNumber(yield* this.term(term.of, valuation));
      case "none":
        return [];
      case "single":
        return [this.copy("one")];
      case "union": {
        const left = asCopies(yield* this.term(term.left, valuation)).map((copy) => this.copy("left", copy));
        return left.concat(asCopies(yield* this.term(term.right, valuation)).map((copy) => this.copy("right", copy)));
      }
      case "sum":
      case "dig":
      case "forest":
        return yield* this[term.kind](
          asCopies(yield* this.term(term.over, valuation)),
          this.members(term.each, valuation),
        );
    }
  }

  private members({ symbol, args }: Family, valuation: Valuation): (copy: Copy) => Task {
    const fixed = this.paths(args, valuation);
    return (copy) => this.call(symbol, [...fixed, copy]);
  }

  private *sum(over: readonly Copy[], each: (copy: Copy) => Task): Task {
    let total = 0n;
    for (const copy of over) total += asNumber(yield* each(copy));
    return total;
  }

  private *dig(over: readonly Copy[], each: (copy: Copy) => Task): Task {
    const copies: Copy[] = [];
    for (const outer of over)
      for (const copy of asCopies(yield* each(outer))) copies.push(this.copy("in", outer, copy));
    return copies;
  }

  private *forest(uses: readonly Copy[], calls: (node: Copy) => Task): Task {
    const nodes: Copy[] = [];
    const pending = uses.map((use) => this.copy("root", use)).reverse();
    for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
      nodes.push(node);
      for (const call of asCopies(yield* calls(node)).toReversed()) pending.push(this.copy("call", node, call));
    }
    return nodes;
  }

  private *call(symbol: IndexSymbol, args: readonly Copy[]): Task {
    this.spend(1);
    let values = this.known.get(symbol);
    if (values === undefined) this.known.set(symbol, (values = new Map<string, Value>()));
    const key = args.map(({ id }) => id).join();
    let value = values.get(key);
    if (value === undefined) values.set(key, (value = yield this.body(symbol, args)));
    return value;
  }

  private body(symbol: IndexSymbol, args: readonly Copy[]): Task {
    for (const { patterns, body } of symbol.equations) {
      const valuation = new Map<string, Copy>();
      if (matches(patterns, args, valuation)) return this.term(body, valuation);
    }
    throw new UndefinedIndex(symbol.name);
  }

  private paths(paths: readonly Path[], valuation: Valuation): Copy[] {
    return paths.map((path) =>
      path.kind === "variable"
        ? present(valuation.get(path.name), `the copy ${path.name}`)
        : this.copy(path.kind, ...this.paths(partsOfPath(path), valuation)),
    );
  }

  private copy(kind: Copy["kind"], ...parts: Copy[]): Copy {
    this.spend(1);
    const key = `${kind} ${parts[0]?.id} ${parts[1]?.id}`;
    let copy = this.interned.get(key);
    if (copy === undefined) this.interned.set(key, (copy = { id: this.interned.size, kind, parts }));
    return copy;
  }

  private spend(work: number): void {
    if ((this.budget -= work) < 0) throw new OutOfBudget();
  }
}

function run(first: Task): Value {
  const stack = [first];
  let value: Value = 0n;
  for (let task = stack.at(-1); task !== undefined; task = stack.at(-1)) {
    const step: IteratorResult<Task, Value> = task.next(value);
    if (step.done) {
      value = step.value;
      stack.pop();
    } else {
      stack.push(step.value);
    }
  }
  return value;
}

function matches(patterns: readonly Path[], copies: readonly Copy[], valuation: Map<string, Copy>): boolean {
  return patterns.every((pattern, position) => {
    const copy = present(copies[position]);
    if (pattern.kind !== "variable")
      return pattern.kind === copy.kind && matches(partsOfPath(pattern), copy.parts, valuation);
    valuation.set(pattern.name, copy);
    return true;
  });
}

function isCopies(value: Value): value is readonly Copy[] {
  return Array.isArray(value);
}

function asDatum(value: Value): Datum {
  return isCopies(value) ? BigInt(value.length) : value;
}

function asNumber(value: Value): bigint {
  const datum = asDatum(value);
  return present(typeof datum === "bigint" ? datum : null, "a number");
}

function asCopies(value: Value): readonly Copy[] {
  return present(isCopies(value) ? value : null, "a list of copies");
}

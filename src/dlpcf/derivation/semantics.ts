/** The paper's semantics of indices (its section 3.1), on numbers. It knows nothing of paths. */
import { present } from "../../base/errors.js";
import { operate } from "../../core/machine/numbers.js";
import type { Value } from "../../core/value.js";
import { applyOperator, nameOfOperator } from "../inference/data.js";
import { checkDeadline, type Deadline } from "../../base/tools.js";
import type { IndexProgram } from "../inference/derivation.js";
import { evaluatorAt, OutOfBudget } from "../inference/evaluate.js";
import { type Constraint, constraintsOf, type IndexTerm, type Scope } from "../inference/index-term.js";
import { numbered, type NumberedIndex } from "../inference/numbered.js";
import { NumberedForest } from "./forest.js";
import { asNumber, NoValue, SymbolValues } from "./symbols.js";

/** A number for each index variable, the innermost first. */
export type Numbers = { readonly outer: Numbers; readonly name: string; readonly value: bigint } | null;

type Binder = Extract<NumberedIndex, { kind: "sum" | "forest" }>;

/** In evaluations of an index. */
const BUDGET = 20_000_000;
const POLL_EVERY = 1 << 14;

export function assign(outer: Numbers, name: string, value: bigint): Numbers {
  return { outer, name, value };
}

/** Outermost first. */
export function entriesOf(numbers: Numbers): { name: string; value: bigint }[] {
  const entries = [];
  for (let rest = numbers; rest !== null; rest = rest.outer) entries.push({ name: rest.name, value: rest.value });
  return entries.reverse();
}

/** Gives indices their values at some inputs. Its methods throw `NoValue`, `OutOfBudget` and `OutOfTime`. */
export class Semantics {
  readonly symbols: SymbolValues;
  private readonly readings = new Map<IndexTerm, NumberedIndex>();
  private readonly free = new Map<Binder, readonly string[]>();
  private readonly sums = new Map<Binder, Map<string, bigint[]>>();
  private readonly forests = new Map<Binder, Map<string, NumberedForest>>();
  private spent = 0;

  constructor(
    private readonly program: IndexProgram,
    private readonly inputs: readonly Value[],
    private readonly deadline?: Deadline,
  ) {
    this.symbols = new SymbolValues(evaluatorAt(program, inputs));
  }

  /** The value of a term as it is printed, where that is a number. */
  of(term: IndexTerm, numbers: Numbers = null): bigint {
    return asNumber(this.datum(term, numbers));
  }

  datum(term: IndexTerm, numbers: Numbers = null): Value {
    let reading = this.readings.get(term);
    if (reading === undefined) this.readings.set(term, (reading = numbered(term)));
    return this.value(reading, numbers);
  }

  number(index: NumberedIndex, numbers: Numbers): bigint {
    return asNumber(this.value(index, numbers));
  }

  private value(index: NumberedIndex, numbers: Numbers): Value {
    if (++this.spent > BUDGET) throw new OutOfBudget();
    if (this.spent % POLL_EVERY === 0 && this.deadline !== undefined) checkDeadline(this.deadline);
    switch (index.kind) {
      case "numeral":
        return index.value;
      case "input":
        return present(this.inputs[this.program.inputs.indexOf(index.name)], `the input ${index.name}`);
      case "variable":
        return lookUp(numbers, index.name);
      case "symbol":
        return this.symbols.at(
          index.symbol,
          index.args.map((argument) => this.number(argument, numbers)),
        );
      case "operation":
        return operate(index.operator, this.number(index.left, numbers), this.number(index.right, numbers));
      case "data": {
        const value = applyOperator(
          index.operator,
          index.args.map((argument) => this.value(argument, numbers)),
        );
        if (value === null) throw new NoValue(`${nameOfOperator(index.operator)} is taken of another constructor`);
        return value;
      }
      case "ifz":
        return this.value(this.number(index.test, numbers) === 0n ? index.zero : index.nonzero, numbers);
      case "sum":
        return this.sum(index, numbers, this.number(index.bound, numbers));
      case "forest": {
        const forest = this.shared(this.forests, index, numbers, () => new NumberedForest(this.body(index, numbers)));
        return forest.cardinality(this.number(index.start, numbers), this.number(index.trees, numbers));
      }
    }
  }

  /** The numbers that satisfy the scope, in lexicographic order. */
  points(scope: Scope): Iterable<Numbers> {
    return this.satisfying(constraintsOf(scope), 0, null);
  }

  private *satisfying(constraints: readonly Constraint[], position: number, numbers: Numbers): Generator<Numbers> {
    const constraint = constraints[position];
    if (constraint === undefined) {
      yield numbers;
    } else if (constraint.kind === "copy") {
      for (let copy = 0n, copies = this.of(constraint.range, numbers); copy < copies; copy++)
        yield* this.satisfying(constraints, position + 1, assign(numbers, constraint.variable.name, copy));
    } else if ((this.of(constraint.test, numbers) === 0n) === (constraint.kind === "zero")) {
      yield* this.satisfying(constraints, position + 1, numbers);
    }
  }

  private sum(index: Binder, numbers: Numbers, bound: bigint): bigint {
    const partial = this.shared(this.sums, index, numbers, () => [0n]);
    const summand = this.body(index, numbers);
    while (partial.length <= bound) partial.push(present(partial.at(-1)) + summand(BigInt(partial.length - 1)));
    return present(partial[Number(bound)]);
  }

  private body({ variable, body }: Binder, numbers: Numbers): (value: bigint) => bigint {
    return (value) => this.number(body, assign(numbers, variable, value));
  }

  /** Partial sums and subtrees are kept for each value of the body's other variables, or checking would be quadratic. */
  private shared<T>(store: Map<Binder, Map<string, T>>, index: Binder, numbers: Numbers, make: () => T): T {
    let free = this.free.get(index);
    if (free === undefined) this.free.set(index, (free = variablesOfBody(index)));
    let known = store.get(index);
    if (known === undefined) store.set(index, (known = new Map<string, T>()));
    const key = free.map((name) => lookUp(numbers, name)).join();
    let value = known.get(key);
    if (value === undefined) known.set(key, (value = make()));
    return value;
  }
}

function lookUp(numbers: Numbers, name: string): bigint {
  for (let rest = numbers; rest !== null; rest = rest.outer) if (rest.name === name) return rest.value;
  throw new NoValue(`the index variable ${name} is not in scope`);
}

function variablesOfBody({ variable, body }: Binder): string[] {
  return [...new Set(freeVariables(body))].filter((name) => name !== variable);
}

function freeVariables(index: NumberedIndex): string[] {
  switch (index.kind) {
    case "numeral":
    case "input":
      return [];
    case "variable":
      return [index.name];
    case "symbol":
    case "data":
      return index.args.flatMap(freeVariables);
    case "operation":
      return [index.left, index.right].flatMap(freeVariables);
    case "ifz":
      return [index.test, index.zero, index.nonzero].flatMap(freeVariables);
    case "sum":
      return [...freeVariables(index.bound), ...variablesOfBody(index)];
    case "forest":
      return [...[index.start, index.trees].flatMap(freeVariables), ...variablesOfBody(index)];
  }
}

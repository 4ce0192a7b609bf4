/** Searches all runs of a system for one with given outputs. It shares no code with the interpreter of relations. */
import { evaluate, holds } from "../../src/logic/evaluate.js";
import { type Formula, sortOf, variablesOf } from "../../src/logic/formula.js";
import { type Body, recurrenceNamed, type RecurrenceSystem } from "../../src/relations/system.js";

type Values = ReadonlyMap<string, bigint>;

class GaveUp extends Error {}

export interface Search {
  /** The values that a fresh variable may take, if no equation gives it one. Naturals take those from 0 on. */
  readonly pool: readonly bigint[];
  /** Runs that cost more are cut off. */
  readonly cost: bigint;
  readonly work: number;
}

/** The outputs of all the runs of the entry that return, or null if there are too many to list. */
export function outputsOf(system: RecurrenceSystem, args: readonly bigint[], search: Search): bigint[][] | null {
  const table = new Map<string, Map<string, bigint[]>>();
  let [work, listed, visited] = [0, 0, new Set<string>()];

  const call = (name: string, given: readonly bigint[], depth: number): bigint[][] => {
    if (depth > 200) throw new GaveUp();
    const key = `${name}(${given.join()})`;
    const known = table.get(key) ?? new Map<string, bigint[]>();
    table.set(key, known);
    if (visited.has(key)) return [...known.values()];
    visited.add(key);
    const { parameters, body, outputs } = recurrenceNamed(system, name);
    checkSorts(parameters, given);
    follow(body, new Map(parameters.map((parameter, at) => [parameter, given[at]!])), depth, (returned) => {
      checkSorts(outputs, returned);
      if (returned[0]! > search.cost || known.has(returned.join())) return;
      known.set(returned.join(), returned);
      listed++;
    });
    return [...known.values()];
  };

  const follow = (body: Body, values: Values, depth: number, found: (outputs: bigint[]) => void): void => {
    if (++work > search.work) throw new GaveUp();
    const valueOf = (formula: Formula): bigint => evaluate(formula, values).floor();
    switch (body.kind) {
      case "return":
        return found(body.values.map(valueOf));
      case "branch":
        return follow(holds(body.test, values) ? body.yes : body.no, values, depth, found);
      case "choice":
        return body.options.forEach((option) => follow(option, values, depth, found));
      case "call":
        for (const outputs of call(body.call.callee, body.call.args.map(valueOf), depth + 1)) {
          const bound = body.call.binds.map((name, at) => [name, outputs[at]!] as const);
          follow(body.next, new Map([...values, ...bound]), depth, found);
        }
        return;
      case "fresh":
        for (const chosen of solutions(body, body.names, values)) follow(body.next, chosen, depth, found);
    }
  };

  function* solutions(step: Body & { kind: "fresh" }, open: readonly string[], values: Values): Generator<Values> {
    if (++work > search.work) throw new GaveUp();
    const waiting = step.constraints.map((test) => {
      const missing = [...variablesOf(test.left, test.right)].filter((name) => !values.has(name));
      return { test, missing };
    });
    if (waiting.some(({ test, missing }) => missing.length === 0 && !holds(test, values))) return;
    if (open.length === 0) return yield values;
    const equation = waiting.find(({ test, missing }) => test.relation === "=" && missing.length === 1);
    const name = equation?.missing[0] ?? open[0]!;
    const gap = (value: bigint): bigint => {
      const point = new Map(values).set(name, value);
      return evaluate(equation!.test.left, point).minus(evaluate(equation!.test.right, point)).floor();
    };
    const rest = open.filter((other) => other !== name);
    for (const value of equation ? [gap(0n) / (gap(0n) - gap(1n))] : search.pool) {
      if (value >= 0n || sortOf(name) === "Int") yield* solutions(step, rest, new Map(values).set(name, value));
    }
  }

  try {
    for (;;) {
      const before = listed;
      visited = new Set();
      const outputs = call(system.entry.name, args, 0);
      if (listed === before) return outputs;
    }
  } catch (error) {
    if (error instanceof GaveUp) return null;
    throw error;
  }
}

function checkSorts(names: readonly string[], values: readonly bigint[]): void {
  if (names.length !== values.length) throw new Error(`${values.length} values for ${names.join()}`);
  const negative = names.find((name, at) => sortOf(name) === "Nat" && values[at]! < 0n);
  if (negative !== undefined) throw new Error(`the natural ${negative} is negative`);
}

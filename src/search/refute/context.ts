import type { Arithmetic } from "../arithmetic/arithmetic.js";
import type { Deadline } from "../../base/tools.js";
import type { Condition } from "../../logic/formula.js";
import type { RecurrenceSystem } from "../../relations/system.js";
import type { Knowledge } from "../knowledge.js";

/** What a search for a refutation may rely on. */
export interface RefutationContext {
  readonly knowledge: Knowledge;
  readonly arithmetic: Arithmetic;
  readonly deadline: Deadline;
  /** What the inputs satisfy. A witness must too. */
  readonly inputs: readonly Condition[];
  /** The inputs that range over 0 and 1. */
  readonly booleans: readonly string[];
}

/** `cheap` takes milliseconds and never starts Z3. `thorough` takes a second or two. Both count work, not time. */
export type Effort = "cheap" | "thorough";

/** A value for each parameter of a recurrence, in order. */
export type Point = readonly bigint[];

/** Whether a run of the system may be none of the program's, so that it refutes nothing. */
export function isApproximate({ entry, recurrences }: RecurrenceSystem): boolean {
  return [entry, ...recurrences.values()].some(({ approximate }) => approximate === true);
}

export function valuation(parameters: readonly string[], point: Point): Map<string, bigint> {
  return new Map(parameters.map((name, index) => [name, point[index] ?? 0n]));
}

/** A parameter that the model leaves free is 0. */
export function pointOf(parameters: readonly string[], model: ReadonlyMap<string, bigint>): Point {
  return parameters.map((name) => model.get(name) ?? 0n);
}

import type { Span } from "../base/span.js";
import { type Condition, type Formula, negate } from "../logic/formula.js";

/** The position of the cost among a recurrence's outputs. */
export const COST = 0;
/** The position of the result among the entry's outputs. */
export const RESULT = 1;

/**
 * A first-order function from naturals to naturals, evaluated strictly. Its formulas use only natural numerals, `+`,
 * `*`, `monus`, `min`, `max`, `ifz`, `div` and `mod`. Parameters and the names that calls bind are all distinct.
 */
export interface Recurrence {
  /** Unique in its system, and after the source: `add`, `iter_double`. */
  readonly name: string;
  readonly parameters: readonly string[];
  /** What each output stands for: `cost` first, then usually `result`. */
  readonly outputs: readonly string[];
  readonly body: Body;
  readonly origin: Origin;
}

export interface Origin {
  /** The source's name for the function, as hints use it. A later stage of a call has a suffix: `church_applied`. */
  readonly name: string;
  readonly span: Span;
  /** The ids of the `fix` terms that the body unfolds itself, without a call. */
  readonly fixes: readonly number[];
  /** The parameters that were left out because they are constant or follow from another, with their values. */
  readonly eliminated?: ReadonlyMap<string, Formula>;
}

export interface Call {
  readonly callee: string;
  readonly args: readonly Formula[];
  /** A name for each output of the callee. A cost counts only where a formula uses its name. */
  readonly binds: readonly string[];
  /** The program itself may never make this call, so its divergence refutes nothing. */
  readonly speculative: boolean;
}

export type Body =
  | { readonly kind: "return"; readonly values: readonly Formula[] }
  | { readonly kind: "branch"; readonly test: Condition; readonly yes: Body; readonly no: Body }
  | { readonly kind: "call"; readonly call: Call; readonly next: Body };

/**
 * A program as recurrences. Where the entry terminates, so does the program, with the same cost and result. Where
 * it makes an endless chain of calls that are not speculative, the program diverges.
 */
export interface RecurrenceSystem {
  readonly recurrences: ReadonlyMap<string, Recurrence>;
  /** Nothing calls it. Its parameters are the program's inputs, and its outputs are cost and result. */
  readonly entry: Recurrence;
}

export type Step =
  { readonly kind: "assume"; readonly test: Condition } | { readonly kind: "call"; readonly call: Call };

/** One way through a body: its tests and calls in order, and what it returns. */
export interface Path {
  readonly steps: readonly Step[];
  readonly values: readonly Formula[];
}

/** The paths of a body, `yes` before `no`. */
export function pathsOf(body: Body): Path[] {
  const paths: Path[] = [];
  const visit = (rest: Body, before: readonly Step[]): void => {
    const steps = [...before];
    for (; rest.kind === "call"; rest = rest.next) steps.push({ kind: "call", call: rest.call });
    if (rest.kind === "return") {
      paths.push({ steps, values: rest.values });
      return;
    }
    visit(rest.yes, [...steps, { kind: "assume", test: rest.test }]);
    visit(rest.no, [...steps, { kind: "assume", test: negate(rest.test) }]);
  };
  visit(body, []);
  return paths;
}

/** Each call in a body, once. */
export function callsOf(body: Body): Call[] {
  const calls: Call[] = [];
  const pending = [body];
  for (let rest = pending.pop(); rest !== undefined; rest = pending.pop()) {
    if (rest.kind === "branch") pending.push(rest.no, rest.yes);
    if (rest.kind !== "call") continue;
    calls.push(rest.call);
    pending.push(rest.next);
  }
  return calls;
}

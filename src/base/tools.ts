/** The two external reasoners and the clock, as the pure stages see them. `src/system` implements them. */

/** When an analysis must stop. Nothing else in the core looks at a clock, so output does not depend on load. */
export interface Deadline {
  /** Milliseconds left, or 0. */
  remaining(): number;
}

/** Thrown when the deadline passes. A stage that catches it keeps what it has proved so far. */
export class OutOfTime extends Error {
  constructor() {
    super("the time limit was reached");
    this.name = "OutOfTime";
  }
}

export function checkDeadline(deadline: Deadline): void {
  if (deadline.remaining() <= 0) throw new OutOfTime();
}

/** A reduction overflowed Maude's stack. This means "open", never "refuted". */
export class RunawayReduction extends Error {
  constructor() {
    super("a reduction overflowed Maude's stack");
    this.name = "RunawayReduction";
  }
}

/** A normal form on one line, with its least sort (`NzNat`) or its kind (`[Nat]`). */
export interface Reduction {
  readonly sort: string;
  readonly term: string;
}

/** Gives the text of `maude/NAME.maude`. */
export type MaudeLibrary = (name: string) => string;

/**
 * A Maude process. Calls are served in order. They fail with `OutOfTime` or `RunawayReduction`, after which the next
 * call finds a new process with the same modules, or with a `ToolError` when Maude is broken, stalls or warns.
 */
export interface Maude {
  readonly library: MaudeLibrary;
  /** Sends `maude/NAME.maude`, once. Maude reads it while the caller goes on, and a fault shows in the next call. */
  include(name: string, deadline?: Deadline): Promise<void>;
  /** Loads the text of modules. One replaces an earlier module of its name. */
  load(modules: string, deadline: Deadline): Promise<void>;
  /** Reduces all the terms in one round trip, which first reads any `modules` that no later call will need. */
  reduce(module: string, terms: readonly string[], deadline: Deadline, modules?: string): Promise<Reduction[]>;
}

/** Z3, started by the first call. */
export interface SmtSolver {
  /** Runs an SMT-LIB script in a fresh context and gives what it prints. An error in the script is a `ToolError`. */
  run(script: string, deadline: Deadline): Promise<string>;
}

export interface Tools {
  readonly maude: Maude;
  readonly smt: SmtSolver;
  readonly deadline: Deadline;
}

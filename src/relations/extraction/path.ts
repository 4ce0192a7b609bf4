import type { Budget } from "./budget.js";
import { assume, type Assumptions } from "./guard.js";
import type { Block, Invocation, Procedure } from "./procedure.js";
import { Sum } from "./sum.js";
import type { Value } from "./value.js";

/** The rest of a symbolic run: a finished block, or a step to take. Steps keep the host's stack flat. */
export type Rest = Block | (() => Rest);
export type Continuation = (value: Value) => Rest;

/** The state of a symbolic run along one way through a body. */
export class Path {
  cost = Sum.ZERO;
  /** Whether the program may not be doing, at this point, what the run is doing. */
  speculative = false;
  hasExited = false;
  known: Assumptions = new Map();
  /** The number of tests that have gone both ways. */
  forks = 0;
  private calls: Invocation[] = [];
  private variables = 0;

  constructor(private readonly budget: Budget) {}

  run(rest: Rest): Block {
    for (; typeof rest === "function"; rest = rest()) this.budget.spend();
    return rest;
  }

  charge(amount: number | Sum): void {
    if (amount !== 0) this.cost = typeof amount === "number" ? this.cost.shifted(amount) : this.cost.plus(amount);
  }

  /** Makes a call, and gives its outputs. Its cost is for the caller to charge. */
  call(callee: Procedure, args: readonly Sum[], outputs: number): Sum[] {
    const binds = Array.from({ length: outputs }, () => `v${this.variables++}`);
    this.calls.push({ callee, args, binds, speculative: this.speculative });
    return binds.map((name) => Sum.variable(name));
  }

  /** Evaluates something that the program does not evaluate here, and hands on its cost without charging it. */
  aside(evaluate: (done: Continuation) => Rest, next: (value: Value, cost: Sum) => Rest): Rest {
    const { cost, speculative } = this;
    this.cost = Sum.ZERO;
    this.speculative = true;
    return () =>
      evaluate((value) => {
        const spent = this.cost;
        this.cost = cost;
        this.speculative = speculative;
        return () => next(value, spent);
      });
  }

  /** Follows each way that the test can go to its end. */
  fork(tested: Sum, zero: () => Rest, nonzero: () => Rest): Rest {
    const [ifZero, ifNonzero] = [assume(this.known, tested, true), assume(this.known, tested, false)];
    if (ifZero === null) return nonzero;
    if (ifNonzero === null) return zero;
    const { cost, speculative, hasExited, forks, calls } = this;
    const follow = (branch: () => Rest, known: Assumptions): Block => {
      this.known = known;
      this.cost = cost;
      this.speculative = speculative;
      this.hasExited = hasExited;
      this.forks = forks + 1;
      this.calls = [];
      return this.run(branch);
    };
    return { calls, end: { kind: "ifz", tested, zero: follow(zero, ifZero), nonzero: follow(nonzero, ifNonzero) } };
  }

  /** Ends the path with its cost and the other outputs. */
  finish(outputs: readonly Sum[]): Block {
    return { calls: this.calls, end: { kind: "return", values: [this.cost, ...outputs] } };
  }
}

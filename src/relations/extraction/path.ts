import { negate } from "../../logic/formula.js";
import { Polynomial } from "../../logic/polynomial.js";
import { withCalls } from "../body.js";
import { assume, type Assumptions, compared, decide } from "../guards.js";
import { formulaOf } from "../linear.js";
import type { Body, Call } from "../system.js";
import type { Budget } from "./budget.js";
import type { Value } from "./value.js";

/** The rest of a symbolic run: a finished body, or a step to take. Steps keep the host's stack flat. */
export type Rest = Body | (() => Rest);
export type Continuation = (value: Value) => Rest;

/** What has been charged: a number, which is cheap to add to, and a form. */
interface Cost {
  readonly fixed: number;
  readonly symbolic: Polynomial;
}

const FREE: Cost = { fixed: 0, symbolic: Polynomial.ZERO };

/** The state of a symbolic run along one way through a body. */
export class Path {
  /** Whether the program may not be doing, at this point, what the run is doing. */
  speculative = false;
  hasExited = false;
  known: Assumptions = [];
  /** The number of tests that have gone both ways. */
  forks = 0;
  private cost = FREE;
  private calls: Call[] = [];
  private variables = 0;

  constructor(private readonly budget: Budget) {}

  run(rest: Rest): Body {
    for (; typeof rest === "function"; rest = rest()) this.budget.spend();
    return rest;
  }

  charge(amount: number | Polynomial): void {
    if (amount === 0) return;
    const { fixed, symbolic } = this.cost;
    this.cost =
      typeof amount === "number" ? { fixed: fixed + amount, symbolic } : { fixed, symbolic: symbolic.plus(amount) };
  }

  /** Makes a call, and gives its outputs. Its cost is for the caller to charge. */
  call(callee: string, args: readonly Polynomial[], outputs: number): Polynomial[] {
    const binds = Array.from({ length: outputs }, () => `v${this.variables++}`);
    this.calls.push({ callee, args: args.map(formulaOf), binds, speculative: this.speculative });
    return binds.map((name) => Polynomial.variable(name));
  }

  /** Evaluates something that the program does not evaluate here, and hands on its cost without charging it. */
  aside(evaluate: (done: Continuation) => Rest, next: (value: Value, cost: Polynomial) => Rest): Rest {
    const { cost, speculative } = this;
    this.cost = FREE;
    this.speculative = true;
    return () =>
      evaluate((value) => {
        const spent = this.total();
        this.cost = cost;
        this.speculative = speculative;
        return () => next(value, spent);
      });
  }

  /** Follows each way that a test of the natural against 0 can go to its end. */
  fork(tested: Polynomial, zero: () => Rest, nonzero: () => Rest): Rest {
    const isZero = compared(tested, "=");
    const decided = decide(isZero, this.known);
    if (decided !== null) return decided ? zero : nonzero;
    const { cost, speculative, hasExited, forks, calls, known } = this;
    const follow = (branch: () => Rest, assumed: Assumptions): Body => {
      this.known = assumed;
      this.cost = cost;
      this.speculative = speculative;
      this.hasExited = hasExited;
      this.forks = forks + 1;
      this.calls = [];
      return this.run(branch);
    };
    const [ifZero, otherwise] = [follow(zero, assume(known, isZero)), follow(nonzero, assume(known, negate(isZero)))];
    // A comparison reads as the source has it.
    if (tested.asAtom?.operator === "ifz") {
      return withCalls(calls, { kind: "branch", test: negate(isZero), yes: otherwise, no: ifZero });
    }
    return withCalls(calls, { kind: "branch", test: isZero, yes: ifZero, no: otherwise });
  }

  /** Ends the path with its cost and the other outputs. */
  finish(outputs: readonly Polynomial[]): Body {
    return withCalls(this.calls, { kind: "return", values: [this.total(), ...outputs].map(formulaOf) });
  }

  private total(): Polynomial {
    return this.cost.symbolic.plus(this.cost.fixed);
  }
}

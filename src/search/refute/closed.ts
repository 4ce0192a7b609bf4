/**
 * The checker for divergence. A set of calls is closed when each of them, unless it is stuck in an earlier call that
 * the program also makes, goes on to a call in the set that is not speculative. No call in a closed set returns.
 */
import { holds, TooLarge } from "../../logic/evaluate.js";
import { type Condition, negate, substituteCondition } from "../../logic/formula.js";
import type { Body, Call, Recurrence } from "../../relations/system.js";
import type { Activation } from "../../relations/interpret.js";
import type { Knowledge } from "../knowledge.js";
import type { Solver } from "./budget.js";
import { type Point, pointOf, valuation } from "./context.js";
import { type Scope, scopeAfter, scopeOfCallee } from "./symbolic.js";
import { REFUTATION } from "../limits.js";

/** For some recurrences, the calls whose arguments meet all the conditions. */
export type CallSet = ReadonlyMap<string, readonly Condition[]>;

/** Where the proof failed, with arguments at which a call may leave the set. */
export interface Leak {
  readonly recurrence: string;
  readonly suspects: readonly Point[];
}

/** Null when the set is proved closed. */
export async function findLeak(knowledge: Knowledge, set: CallSet, solver: Solver): Promise<Leak | null> {
  for (const [name, conditions] of set) {
    const recurrence = knowledge.recurrence(name);
    const suspects = await new Closure(knowledge, set, solver, recurrence).leak(recurrence.body, new Map(), conditions);
    if (suspects !== null) return { recurrence: name, suspects };
  }
  return null;
}

class Closure {
  constructor(
    private readonly knowledge: Knowledge,
    private readonly set: CallSet,
    private readonly solver: Solver,
    private readonly recurrence: Recurrence,
  ) {}

  /** Null when, under the assumptions, every way through the rest of the body meets the set. */
  async leak(body: Body, scope: Scope, assumptions: readonly Condition[]): Promise<Point[] | null> {
    switch (body.kind) {
      case "return":
        return this.doubt(assumptions);
      case "branch": {
        const test = substituteCondition(body.test, scope);
        const yes = await this.leak(body.yes, scope, [...assumptions, test]);
        return yes ?? this.leak(body.no, scope, [...assumptions, negate(test)]);
      }
      case "choice":
        for (const option of body.options) {
          const suspects = await this.leak(option, scope, assumptions);
          if (suspects !== null) return suspects;
        }
        return null;
      case "fresh":
        // The constraints may have no solution, and then no run goes on.
        return this.doubt(assumptions);
      case "call": {
        const outside = await this.outside(body.call, scope, assumptions);
        if (outside === null) return null;
        const later = this.knowledge.returnsOrDiverges(body.call)
          ? await this.leak(body.next, scopeAfter(this.knowledge, body.call, scope), assumptions)
          : await this.doubt(assumptions);
        return later && [...outside, ...later];
      }
    }
  }

  /** Null when the call is proved to be in the set. */
  private async outside(call: Call, scope: Scope, assumptions: readonly Condition[]): Promise<Point[] | null> {
    const conditions = this.set.get(call.callee);
    if (conditions === undefined || call.speculative) return [];
    const callee = scopeOfCallee(this.knowledge, call, scope);
    for (const goal of conditions) {
      const suspects = await this.doubt(assumptions, substituteCondition(goal, callee));
      if (suspects !== null) return suspects;
    }
    return null;
  }

  /** Null when the goal is proved, or without a goal, when the assumptions contradict each other. */
  private async doubt(assumptions: readonly Condition[], goal?: Condition): Promise<Point[] | null> {
    const decision = await this.solver.decide(assumptions, goal);
    if (decision.kind === "proved") return null;
    return decision.kind === "false" ? [pointOf(this.recurrence.parameters, decision.counterexample)] : [];
  }
}

/** The part of a stack that the program itself has: up to its first speculative call. */
export function certainPart(stack: readonly Activation[]): readonly Activation[] {
  const first = stack.findIndex(({ call }) => call?.speculative);
  return first < 0 ? stack : stack.slice(0, first);
}

export function contains(knowledge: Knowledge, set: CallSet, { recurrence, args }: Activation): boolean {
  const conditions = set.get(recurrence);
  if (conditions === undefined) return false;
  const values = valuation(knowledge.recurrence(recurrence).parameters, args);
  return conditions.every((test) => isMet(test, values));
}

/** False, too, where the numbers are too large to tell. */
export function isMet(test: Condition, values: ReadonlyMap<string, bigint>): boolean {
  try {
    return holds(test, values, REFUTATION.bits);
  } catch (error) {
    if (error instanceof TooLarge) return false;
    throw error;
  }
}

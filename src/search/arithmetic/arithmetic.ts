/** Decides implications between conditions on whole numbers: by the search, which gives a proof, and then by Z3. */
import type { Deadline, Tools } from "../../base/tools.js";
import { type Condition, condition, negate, number, variablesOf } from "../../logic/formula.js";
import { overIntegers } from "../../logic/terms.js";
import { type Deduction, suppose } from "../../proof/deduction.js";
import { constraintOf } from "../../proof/normal.js";
import type { Refutation } from "../../proof/object.js";
import { ModelFinder } from "./falsify.js";
import { type Valuation, withinLimits } from "./normalise.js";
import { TimeShares } from "./time-shares.js";
import { factsOf, type Problem } from "./problem.js";
import { search, type SearchOptions, type SearchResult } from "./search.js";
import { askZ3, isBeyondZ3, type SmtAnswer } from "./smt.js";
import { ARITHMETIC } from "../limits.js";

/** Who is to vouch for a step: the kernel in Maude, or Z3. */
export type Reasoner = "maude" | "z3";

export interface Implication {
  readonly assumptions: readonly Condition[];
  readonly goal: Condition;
}

type Failure = { readonly kind: "false"; readonly counterexample: Valuation } | { readonly kind: "unknown" };

/** The kernel has not seen a decision. It steers the search, and is no proof. */
export type Decision = { readonly kind: "proved"; readonly by: Reasoner } | Failure;

export type Outcome = { readonly kind: "proved"; readonly by: Reasoner; readonly refutation: Refutation } | Failure;

/** Facts to contradict. */
export type Question = Pick<Problem, "facts" | "denial" | "outputs">;

export const ABSURD: Condition = condition(number(1), "<=", number(0));

export class Arithmetic {
  /** The tools' deadline. Whoever asks questions shares out its own time by it too. */
  readonly deadline: TimeShares;
  private unanswered = 0;

  constructor(private readonly tools: Tools) {
    this.deadline = new TimeShares(tools.deadline);
  }

  /** Without `z3`, whatever the search leaves is unknown. */
  async refute(question: Question, z3: boolean): Promise<Outcome> {
    const mayAsk = z3 && this.unanswered < ARITHMETIC.z3Failures && !isBeyondZ3(question.denial);
    const { result, start, finder } = attempt(question, mayAsk ? "proving" : "probing", this.deadline);
    if (result.kind !== "reduced") return result;
    const { refutation, left } = result;
    if (left.length === 0) return { kind: "proved", by: "maude", refutation };
    if (!mayAsk) return { kind: "unknown" };
    const whole = left.length > ARITHMETIC.casesForZ3;
    for (const problem of whole ? [start] : left) {
      const answer = await this.ask(factsOf(problem));
      if (answer.kind === "valid") continue;
      const counterexample = answer.kind === "model" ? finder.confirm(problem, answer.values) : null;
      return counterexample === null ? { kind: "unknown" } : { kind: "false", counterexample };
    }
    return { kind: "proved", by: "z3", refutation: whole ? { kind: "assumed", premises: factsOf(start) } : refutation };
  }

  async decide(implication: Implication, { z3 = true } = {}): Promise<Decision> {
    const question = questionOf(implication);
    const outcome = question === null ? ({ kind: "unknown" } as const) : await this.refute(question, z3);
    if (outcome.kind !== "false") return outcome.kind === "proved" ? { kind: "proved", by: outcome.by } : outcome;
    const names = variablesOf(
      ...[implication.goal, ...implication.assumptions].flatMap(({ left, right }) => [left, right]),
    );
    return {
      kind: "false",
      counterexample: new Map([...names].map((name) => [name, outcome.counterexample.get(name) ?? 0n])),
    };
  }

  /** Values, confirmed by evaluation, that satisfy all the conditions. */
  async findModel(conditions: readonly Condition[]): Promise<Map<string, bigint> | null> {
    const decision = await this.decide({ assumptions: conditions, goal: ABSURD });
    return decision.kind === "false" ? new Map(decision.counterexample) : null;
  }

  /** Z3 does not count all of its work on nonlinear problems, so one question gets only a share of the time. */
  private async ask(facts: readonly Deduction[]): Promise<SmtAnswer> {
    const share = Math.min(1 / 2, ARITHMETIC.z3Time / this.deadline.remaining());
    const answer = await this.deadline.share(share, () => askZ3(facts, this.tools.smt, this.deadline));
    if (answer === null) this.unanswered = ARITHMETIC.z3Failures;
    else if (answer.kind === "unknown") this.unanswered++;
    return answer ?? { kind: "unknown" };
  }
}

/** A short search that stops at the first case that it cannot close. */
export function refuteQuickly(question: Question, deadline: Deadline): Refutation | null {
  const { result } = attempt(question, "never", deadline);
  return result.kind === "reduced" ? result.refutation : null;
}

/** A quick opinion, to steer guesses and simplifications. */
export function seemsValid(assumptions: readonly Condition[], goal: Condition, deadline: Deadline): boolean {
  const question = questionOf({ assumptions, goal });
  return question !== null && refuteQuickly(question, deadline) !== null;
}

const suppositions = new WeakMap<Condition, Deduction>();

function questionOf({ assumptions, goal }: Implication): Question | null {
  const supposed = (test: Condition): Deduction => {
    let known = suppositions.get(test);
    if (known === undefined) suppositions.set(test, (known = suppose(constraintOf(overIntegers(test)))));
    return known;
  };
  return withinLimits(() => ({ facts: assumptions.map(supposed), denial: supposed(negate(goal)), outputs: [] }));
}

function attempt(
  question: Question,
  persist: SearchOptions["persist"],
  deadline: Deadline,
): { result: SearchResult; start: Problem; finder: ModelFinder } {
  let count = 0;
  const start = { ...question, trail: [], freshName: () => `#${++count}` };
  const finder = new ModelFinder(factsOf(start));
  const options = {
    effort: persist === "never" ? ARITHMETIC.quickCases : ARITHMETIC.cases,
    persist,
    deadline,
    falsify: (problem: Problem) => finder.probe(problem, deadline),
  };
  return { result: withinLimits(() => search(start, options)) ?? { kind: "unknown" }, start, finder };
}

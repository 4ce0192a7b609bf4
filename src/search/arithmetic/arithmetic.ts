/** Decides implications between conditions on the naturals: cases here, polynomials in Maude, the rest in Z3. */
import { type Deadline, RunawayReduction, type Tools } from "../../base/tools.js";
import { apply, type Condition, condition, type Formula, negate, number } from "../../logic/formula.js";
import { ModelFinder } from "./falsify.js";
import { leafQuestion } from "./maude-terms.js";
import { normalise, type Valuation, withinLimits } from "./normalise.js";
import { Pace } from "./pace.js";
import { assumed, type Problem } from "./problem.js";
import { search, type SearchResult } from "./search.js";
import { askZ3, isBeyondZ3, type SmtAnswer } from "./smt.js";

export type Reasoner = "maude" | "z3";

export interface Implication {
  readonly assumptions: readonly Condition[];
  readonly goal: Condition;
}

export type Decision =
  | { readonly kind: "proved"; readonly by: Reasoner }
  | { readonly kind: "false"; readonly counterexample: Valuation }
  | { readonly kind: "unknown" };

export const ABSURD: Condition = condition(number(1), "<=", number(0));

const FULL_EFFORT = 600;
const QUICK_EFFORT = 40;
const MAX_CASES_FOR_Z3 = 8;

export class Arithmetic {
  /** The tools' deadline. Whoever asks questions paces its own attempts by it too. */
  readonly deadline: Pace;

  constructor(private readonly tools: Tools) {
    this.deadline = new Pace(tools.deadline);
  }

  /** Without `z3`, whatever rewriting leaves is unknown. */
  async decide(implication: Implication, { z3 = true } = {}): Promise<Decision> {
    const attempt = attack(implication, FULL_EFFORT, this.deadline);
    if (attempt === null) return { kind: "unknown" };
    const { result, claim, start, finder } = attempt;
    if (result.kind === "false") return result;
    if (result.left.length > 0 && (!z3 || result.left.some(isBeyondZ3))) return { kind: "unknown" };
    const whole = result.left.length > MAX_CASES_FOR_Z3;
    for (const problem of whole ? [start] : result.left) {
      const answer = await this.ask(problem);
      if (answer.kind === "valid") continue;
      const counterexample = answer.kind === "model" ? finder.confirm(problem, answer.values) : null;
      return counterexample === null ? { kind: "unknown" } : { kind: "false", counterexample };
    }
    const questions = withinLimits(() => (whole ? [] : result.leaves.map((leaf) => leafQuestion(leaf, claim))));
    if (questions === null || !(await this.confirm(questions))) return { kind: "unknown" };
    return { kind: "proved", by: result.left.length > 0 ? "z3" : "maude" };
  }

  async proves(assumptions: readonly Condition[], goal: Condition): Promise<Reasoner | null> {
    const decision = await this.decide({ assumptions, goal });
    return decision.kind === "proved" ? decision.by : null;
  }

  /** Values, confirmed by evaluation, that satisfy all the conditions. */
  async findModel(conditions: readonly Condition[]): Promise<Map<string, bigint> | null> {
    const decision = await this.decide({ assumptions: conditions, goal: ABSURD });
    return decision.kind === "false" ? new Map(decision.counterexample) : null;
  }

  /** Z3 does not count all of its work on nonlinear problems, so one question gets only a share of the time. */
  private async ask(problem: Problem): Promise<SmtAnswer> {
    const answer = await this.deadline.share(1 / 2, () => askZ3(problem, this.tools.smt, this.deadline));
    return answer ?? { kind: "unknown" };
  }

  private async confirm(questions: readonly string[]): Promise<boolean> {
    if (questions.length === 0) return true;
    const { maude, deadline } = this.tools;
    await maude.include("polynomial", deadline);
    try {
      const answers = await maude.reduce("POLYNOMIAL", [...new Set(questions)], deadline);
      return answers.every(({ term }) => term === "true");
    } catch (error) {
      if (error instanceof RunawayReduction) return false;
      throw error;
    }
  }
}

/** A quick opinion from the case analysis alone, to steer guesses and simplifications. It proves nothing. */
export function seemsValid(assumptions: readonly Condition[], goal: Condition, deadline: Deadline): boolean {
  const result = attack({ assumptions, goal }, QUICK_EFFORT, deadline)?.result;
  return result?.kind === "reduced" && result.left.length === 0;
}

interface Attempt {
  /** The formula that must be zero, or at least zero. */
  readonly claim: Formula;
  readonly start: Problem;
  readonly finder: ModelFinder;
  readonly result: SearchResult;
}

function attack({ assumptions, goal }: Implication, effort: number, deadline: Deadline): Attempt | null {
  if (goal.relation === "<" || goal.relation === "<>") {
    return attack({ assumptions: [...assumptions, negate(goal)], goal: ABSURD }, effort, deadline);
  }
  return withinLimits(() => {
    const claim = apply("-", goal.right, goal.left);
    const start: Problem = {
      constraints: assumptions.flatMap(assumed),
      goal: { polynomial: normalise(claim), is: goal.relation === "=" ? "zero" : "nonnegative" },
      trail: [],
    };
    const finder = new ModelFinder([...assumptions, negate(goal)]);
    return {
      claim,
      start,
      finder,
      result: search(start, { effort, deadline, falsify: (problem) => finder.probe(problem, deadline) }),
    };
  });
}

/** Termination and the user's bound, from what the prover found and what the machine saw. */
import { InternalError } from "../base/errors.js";
import type { Deadline } from "../base/tools.js";
import type { Value } from "../core/value.js";
import { Rational } from "../logic/rational.js";
import type { Point, Sample, Solution, Termination, Verdict } from "./analysis.js";
import { decideClass } from "./class-bound.js";
import { LIMITS } from "./limits.js";
import { exceeds, measure, meets, valueAt } from "./measure.js";
import { isBySize, type Question } from "./question.js";
import { growingRuns } from "./samples.js";

export const OPEN = { status: "open" } as const;
export const PROVED = { status: "proved" } as const;

/** The first of two opinions that decides. */
export function agreed(first: Termination, second: Termination): Termination {
  if (first.status === "open") return second;
  if (second.status !== "open" && second.status !== first.status)
    throw new InternalError("termination was both proved and refuted");
  return first;
}

/** What the prover says, where that is about inputs. */
export function provedTermination(question: Question, { proof }: Solution): Termination {
  const { termination } = proof;
  if (termination.status !== "refuted") return termination;
  return isBySize(question) ? OPEN : { ...termination, within: termination.recurrence };
}

/** The user's own points may show what the prover did not see. */
export function divergenceAt(question: Question, points: readonly Point[]): Termination {
  for (const { inputs: witness, obstacle } of points) {
    if (obstacle?.kind !== "diverges" || !meets(question.assumptions, question, witness)) continue;
    return { status: "refuted", witness, within: obstacle.within, reason: obstacle.reason };
  }
  return OPEN;
}

export interface Evidence extends Pick<Solution, "system" | "proof" | "cost"> {
  readonly termination: Termination;
  /** At inputs that may or may not be assumed. */
  readonly runs: readonly Pick<Point, "inputs" | "cost">[];
  /** Whether the first of them is the only run that there is. */
  readonly evaluated: boolean;
}

export function decideBound(question: Question, evidence: Evidence, deadline: Deadline): Verdict | null {
  const { bound, assumptions } = question;
  const { system, proof, cost, termination, runs, evaluated } = evidence;
  if (bound === null) return null;
  const divergence: Verdict =
    termination.status === "refuted"
      ? { status: "refuted", witness: termination.witness, cost: null, replayed: false }
      : OPEN;
  if (bound.isClass) return termination.status === "proved" ? decideClass(question, bound.formula, cost) : divergence;
  if (proof.bound?.status === "proved") return proof.bound;
  if (proof.bound?.status === "refuted" && !isBySize(question))
    return counterexample(
      question,
      proof.bound.witness,
      proof.bound.cost === null ? null : Rational.of(proof.bound.cost),
    );
  const isAbove = (run: Pick<Point, "inputs" | "cost">): run is Pick<Sample, "inputs" | "cost"> =>
    run.cost !== null &&
    meets(assumptions, question, run.inputs) &&
    exceeds({ ...run, cost: run.cost }, bound.formula, question);
  const seen = runs.find(isAbove);
  if (seen !== undefined) return counterexample(question, seen.inputs, seen.cost);
  if (evaluated) return valueAt(bound.formula, question, []) === null ? OPEN : PROVED;
  // On naturals the prover has tried far more inputs than the machine can.
  if (divergence.status === "refuted" || (system !== null && !isBySize(question))) return divergence;
  for (const run of growingRuns(question, deadline))
    if (exceeds(run, bound.formula, question))
      return { status: "refuted", witness: run.inputs, cost: run.cost, replayed: true };
  return OPEN;
}

/** Replays it on the machine, unless the run is too long to make. */
function counterexample(question: Question, witness: readonly Value[], cost: Rational | null): Verdict {
  const isShort = cost !== null && cost.compare(Rational.of(LIMITS.shortRun)) <= 0;
  const run = isShort ? measure(question, witness, 8 * LIMITS.shortRun) : null;
  if (run !== null && question.bound && !(cost?.equals(run.cost) && exceeds(run, question.bound.formula, question)))
    throw new InternalError(
      `the counterexample (${witness.join(", ")}) costs ${run.cost} on the machine, and not ${cost}`,
    );
  return { status: "refuted", witness, cost, replayed: run !== null };
}

/** What runs alone establish: all about a program without inputs, and that a bound is false. */
import { checkDeadline, type Deadline, OutOfTime } from "../base/tools.js";
import { number } from "../logic/formula.js";
import type { Values } from "../dlpcf/maude/session.js";
import type { BoundVerdict, Proof } from "../search/findings.js";
import type { Point } from "./analysis.js";
import { BRIEF_RUN, exceeds, measure, pointsFrom, SHORT_RUN } from "./measure.js";
import type { Question } from "./question.js";

const SIZES = [0, 1, 2, 3, 4, 5, 6, 8, 10, 13, 16, 24, 32, 64, 128, 256, 512, 1024, 4096, 16_384, 65_536];
/** After this many runs that did not finish, the others get less fuel. */
const MOST_LONG_RUNS = 6;

/** One finished run is a proof about a program that has no inputs. */
export function withOnlyRun({ program, bound }: Question, proof: Proof, { result, cost }: Values): Proof {
  const verdict = (): BoundVerdict | null => {
    if (bound === null) return null;
    return exceeds(cost, bound.formula, program, []) ? { status: "refuted", witness: [], cost } : { status: "proved" };
  };
  const costs = { exact: number(cost), upper: number(cost) };
  return { ...proof, result: number(result), cost: costs, bound: verdict(), gaps: [], timedOut: false };
}

/** What the user's own points show, where the prover did not see it. */
export function withPoints(question: Question, proof: Proof, points: readonly Point[]): Proof {
  let { termination, timedOut } = proof;
  for (const { inputs: witness, obstacle } of points) {
    timedOut ||= obstacle?.kind === "time";
    if (obstacle?.kind !== "diverges" || termination.status !== "open") continue;
    const { recurrence } = obstacle;
    termination = {
      status: "refuted",
      witness,
      recurrence,
      reason: `a call of ${recurrence} leads to the same call again`,
    };
  }
  return withCounterexample(question, { ...proof, termination, timedOut }, points);
}

/** Refutes an open bound at the first of the points where it fails. */
export function withCounterexample(
  question: Question,
  proof: Proof,
  points: Iterable<Pick<Point, "inputs" | "cost">>,
): Proof {
  const { program, bound } = question;
  if (bound === null || proof.bound?.status !== "open") return proof;
  for (const { inputs, cost } of points) {
    if (cost === null || !exceeds(cost, bound.formula, program, inputs)) continue;
    return { ...proof, bound: { status: "refuted", witness: inputs, cost } };
  }
  return proof;
}

/** The costs of short runs on growing inputs. */
export function* sampleRuns(question: Question, deadline: Deadline): Generator<Pick<Point, "inputs" | "cost">> {
  const count = question.program.inputs?.length ?? 0;
  const alone = (size: number, rest: number): number[][] =>
    Array.from({ length: count }, (_, large) => Array.from({ length: count }, (_, at) => (at === large ? size : rest)));
  const patterns = SIZES.flatMap((size) => [[size], ...alone(size, 0), ...alone(size, 1)]);
  let longRuns = 0;
  try {
    for (const inputs of pointsFrom(question.program, patterns)) {
      checkDeadline(deadline);
      const values = measure(question, inputs, longRuns < MOST_LONG_RUNS ? SHORT_RUN : BRIEF_RUN, deadline);
      if (values === null) longRuns++;
      else yield { inputs, cost: values.cost };
    }
  } catch (error) {
    if (!(error instanceof OutOfTime)) throw error;
  }
}

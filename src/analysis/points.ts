/** Result and cost at given inputs: from proved formulas where there are some, else by evaluation. */
import { InputError, present } from "../core/errors.js";
import { checkDeadline, type Deadline, OutOfTime } from "../core/tools.js";
import type { Formula } from "../formula/formula.js";
import type { Values } from "../maude/session.js";
import { Interpreter } from "../prover/interpret.js";
import { Knowledge } from "../prover/knowledge.js";
import type { Proof } from "../prover/proof.js";
import { COST, type RecurrenceSystem, RESULT } from "../recurrence/system.js";
import type { Point } from "./analysis.js";
import { BRIEF_RUN, measure, valueAt } from "./measure.js";
import type { Subject } from "./question.js";

/** Calls of recurrences, in rounds. The first is made even when the time is up. */
const FUEL_ROUNDS = [20_000, 200_000];
/** In machine steps. With the rounds above, an evaluation gives up within about two seconds. */
const LONG_RUN = 30_000_000;
const MAX_BITS = 100_000;

const REASONS = {
  diverges: "it diverges",
  time: "the time limit was reached",
  fuel: "no formula is known, and evaluation takes too long",
  size: "its numbers are too large to compute",
} as const;

const RUN_ADVICE = "`pcf-maude run FILE N… --fuel STEPS` makes a run of any length.";

type Evaluation = Values | keyof typeof REASONS;

/** Throws the error of a limit where a number is known to exist and cannot be computed. */
export function pointAt(subject: Subject, findings: Findings, inputs: readonly bigint[], deadline: Deadline): Point {
  const { result, cost, termination } = findings.proof;
  const refusal = (reason: string): InputError =>
    new InputError("limit", `--at ${inputs.join()}: ${reason}`, null, reason === REASONS.fuel ? RUN_ADVICE : null);
  const from = (formula: Formula | null): bigint | null => {
    const value = formula === null ? undefined : valueAt(formula, subject.program, inputs);
    if (value === null) throw refusal(REASONS.size);
    return value?.numerator ?? null;
  };
  const known = { result: from(result), cost: from(cost.exact) };
  if (known.result !== null && known.cost !== null) return { inputs, ...known, by: "formula", reason: null };

  const outcome = evaluateAt(subject, findings, inputs, deadline);
  if (typeof outcome !== "string") return { inputs, ...outcome, by: "evaluation", reason: null };
  const by = known.result === null && known.cost === null ? null : "formula";
  const isLimit = outcome === "size" || (outcome === "fuel" && termination.status === "proved");
  if (isLimit && by === null) throw refusal(REASONS[outcome]);
  return { inputs, ...known, by, reason: by === null ? REASONS[outcome] : `for the rest ${REASONS[outcome]}` };
}

export interface Findings {
  readonly system: RecurrenceSystem | null;
  readonly proof: Proof;
}

/** The values at one point, or why there are none. */
export function evaluateAt(
  subject: Subject,
  findings: Findings,
  point: readonly bigint[],
  deadline: Deadline,
): Evaluation {
  const { system, proof } = findings;
  if (proof.termination.status === "refuted" && proof.termination.witness.join() === point.join()) return "diverges";
  try {
    const brief = measure(subject, point, BRIEF_RUN);
    if (brief !== null) return brief;
    const interpreted = system === null ? null : interpret(system, proof, point, deadline);
    return interpreted ?? measure(subject, point, LONG_RUN, deadline) ?? "fuel";
  } catch (error) {
    if (error instanceof OutOfTime) return "time";
    throw error;
  }
}

/** Evaluates the recurrences, with closed forms for the calls that have them. Null where a run may still tell. */
function interpret(
  system: RecurrenceSystem,
  proof: Proof,
  point: readonly bigint[],
  deadline: Deadline,
): Evaluation | null {
  const knowledge = new Knowledge(system);
  for (const lemma of proof.lemmas) knowledge.add(lemma);
  const interpreter = new Interpreter(system, knowledge.shortcut, MAX_BITS);
  for (const fuel of FUEL_ROUNDS) {
    const outcome = interpreter.run(system.entry.name, point, fuel);
    if (outcome.kind === "returned")
      return { result: present(outcome.values[RESULT]), cost: present(outcome.values[COST]) };
    // The program itself may never make a speculative call.
    const isCertain = outcome.stack.every(({ call }) => call?.speculative !== true);
    if (outcome.kind !== "fuel") return !isCertain ? null : outcome.kind === "repeat" ? "diverges" : "size";
    checkDeadline(deadline);
  }
  return null;
}

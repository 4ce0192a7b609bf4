/** Result and cost at given inputs: from proved formulas where there are some, else by evaluation. */
import { InputError, present } from "../core/errors.js";
import { checkDeadline, type Deadline, OutOfTime } from "../core/tools.js";
import type { Formula } from "../formula/formula.js";
import { DEFAULT_FUEL } from "../machine/run.js";
import type { Values } from "../maude/session.js";
import { Interpreter } from "../prover/interpret.js";
import { Knowledge } from "../prover/knowledge.js";
import type { Proof } from "../prover/proof.js";
import { COST, type RecurrenceSystem, RESULT } from "../recurrence/system.js";
import type { Point } from "./analysis.js";
import { BRIEF_RUN, measure, valueAt } from "./measure.js";
import type { Subject } from "./question.js";

/** Calls of recurrences, in rounds. The first is made even when the time is up. */
const FUEL_ROUNDS = [10_000, 100_000, 600_000];
const MAX_BITS = 100_000;

const REASONS = {
  diverges: "it diverges",
  time: "the time limit was reached",
  fuel: "no formula is known, and evaluation takes too long",
  size: "its numbers are too large to compute",
} as const;

type Evaluation = Values | keyof typeof REASONS;

/** Throws the error of a limit where a number is known to exist and cannot be computed. */
export function pointAt(subject: Subject, findings: Findings, inputs: readonly bigint[], deadline: Deadline): Point {
  const { result, cost, termination } = findings.proof;
  const refusal = (reason: string): InputError => new InputError("limit", `--at ${inputs.join()}: ${reason}`);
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
    return interpreted ?? measure(subject, point, DEFAULT_FUEL, deadline) ?? "fuel";
  } catch (error) {
    if (error instanceof OutOfTime) return "time";
    throw error;
  }
}

/** Evaluates the recurrences, with closed forms for the calls that have them. Null where only a run can tell. */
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
    if (outcome.stack.some(({ call }) => call?.speculative)) {
      if (outcome.kind !== "fuel" || fuel === FUEL_ROUNDS.at(-1)) return null;
    } else if (outcome.kind !== "fuel") return outcome.kind === "repeat" ? "diverges" : "size";
    checkDeadline(deadline);
  }
  return "fuel";
}

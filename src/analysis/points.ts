/** Result and cost at given inputs: from proved formulas where there are some, else by evaluation. */
import { InputError, present } from "../base/errors.js";
import { checkDeadline, type Deadline, OutOfTime } from "../base/tools.js";
import type { Formula } from "../logic/formula.js";
import type { Values } from "../dlpcf/maude/session.js";
import { Interpreter } from "../relations/interpret.js";
import { Knowledge } from "../search/knowledge.js";
import type { Proof } from "../search/findings.js";
import { COST, type RecurrenceSystem, RESULT } from "../relations/system.js";
import type { Obstacle, Point } from "./analysis.js";
import { BRIEF_RUN, measure, valueAt } from "./measure.js";
import type { Subject } from "./question.js";

/** Calls of recurrences, in rounds. The first is made even when the time is up. */
const FUEL_ROUNDS = [20_000, 200_000];
/** In machine steps. With the rounds above, an evaluation gives up within about two seconds. */
const LONG_RUN = 30_000_000;
const MAX_BITS = 100_000;

export const OBSTACLES: Readonly<Record<Obstacle["kind"], string>> = {
  diverges: "it diverges",
  time: "the time limit was reached",
  fuel: "no formula is known, and evaluation takes too long",
  size: "its numbers are too large to compute",
};

export interface Findings {
  readonly system: RecurrenceSystem | null;
  readonly proof: Proof;
}

/** Throws the error of a limit where the numbers cannot be computed, unless they may well not exist. */
export function pointAt(subject: Subject, findings: Findings, inputs: readonly bigint[], deadline: Deadline): Point {
  const { result, cost, termination } = findings.proof;
  const from = (formula: Formula | null): bigint | null => {
    const value = formula === null ? undefined : valueAt(formula, subject.program, inputs);
    if (value === null) throw refusal(inputs, "size");
    return value?.numerator ?? null;
  };
  const known = { result: from(result), cost: from(cost.exact) };
  if (known.result !== null && known.cost !== null) return { inputs, ...known, by: "formula", obstacle: null };

  const outcome = evaluateAt(subject, findings, inputs, deadline);
  if (!("kind" in outcome)) return { inputs, ...outcome, by: "evaluation", obstacle: null };
  if (known.result !== null || known.cost !== null) return { inputs, ...known, by: "formula", obstacle: outcome };
  if (
    outcome.kind === "size"
      ? termination.status !== "refuted"
      : outcome.kind === "fuel" && termination.status === "proved"
  )
    throw refusal(inputs, outcome.kind === "size" ? "size" : "fuel");
  return { inputs, ...known, by: null, obstacle: outcome };
}

function refusal(inputs: readonly bigint[], kind: "size" | "fuel"): InputError {
  const advice = kind === "fuel" ? "`pcf-maude run FILE N… --fuel STEPS` makes a run of any length." : null;
  return new InputError("limit", `--at ${inputs.join()}: ${OBSTACLES[kind]}`, null, advice);
}

export function evaluateAt(
  subject: Subject,
  { system, proof }: Findings,
  point: readonly bigint[],
  deadline: Deadline,
): Values | Obstacle {
  const { termination } = proof;
  if (termination.status === "refuted" && termination.witness.join() === point.join())
    return { kind: "diverges", recurrence: termination.recurrence };
  try {
    const quick = measure(subject, point, BRIEF_RUN) ?? (system && interpret(system, proof, point, deadline));
    return quick ?? measure(subject, point, LONG_RUN, deadline) ?? { kind: "fuel" };
  } catch (error) {
    if (error instanceof OutOfTime) return { kind: "time" };
    throw error;
  }
}

/** Evaluates the recurrences, with closed forms for the calls that have them. Null where a run may still tell. */
function interpret(
  system: RecurrenceSystem,
  proof: Proof,
  point: readonly bigint[],
  deadline: Deadline,
): Values | Obstacle | null {
  const knowledge = new Knowledge(system);
  for (const lemma of proof.lemmas) knowledge.add(lemma);
  const interpreter = new Interpreter(system, knowledge.shortcut, MAX_BITS);
  for (const fuel of FUEL_ROUNDS) {
    const outcome = interpreter.run(system.entry.name, point, fuel);
    if (outcome.kind === "returned")
      return { result: present(outcome.values[RESULT]), cost: present(outcome.values[COST]) };
    if (outcome.kind === "fuel") {
      checkDeadline(deadline);
      continue;
    }
    // The program itself may never make a speculative call.
    if (outcome.stack.some(({ call }) => call?.speculative)) return null;
    return outcome.kind === "size"
      ? { kind: "size" }
      : { kind: "diverges", recurrence: present(outcome.stack.at(-1)).recurrence };
  }
  return null;
}

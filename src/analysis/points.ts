/** Result and cost at given inputs: from proved formulas where there are some, else by evaluation. */
import { InputError, present } from "../base/errors.js";
import { checkDeadline, type Deadline, OutOfTime } from "../base/tools.js";
import { equalValues, type Value } from "../core/value.js";
import type { Formula } from "../logic/formula.js";
import { Rational } from "../logic/rational.js";
import { Interpreter } from "../relations/interpret.js";
import { divergenceOn } from "../relations/sizes/diverge.js";
import { COST, RESULT } from "../relations/system.js";
import { Knowledge } from "../search/knowledge.js";
import type { Obstacle, Outcome, Point, Solution, Termination } from "./analysis.js";
import { LIMITS } from "./limits.js";
import { measure, meets, valueAt } from "./measure.js";
import type { Question } from "./question.js";
import { showInputs } from "./show.js";

export const OBSTACLES: Readonly<Record<Obstacle["kind"], string>> = {
  diverges: "it diverges",
  time: "the time limit was reached",
  fuel: "no formula is known, and evaluation takes too long",
  size: "its numbers are too large to compute",
};

type Known = Solution & { readonly termination: Termination };

/** Throws the error of a limit where the numbers cannot be computed, unless they may well not exist. */
export function pointAt(question: Question, known: Known, inputs: readonly Value[], deadline: Deadline): Point {
  const { termination, domain } = known;
  const isAssumed = meets(question.assumptions, question, inputs);
  const formulas = domain !== null && meets(domain.when, question, inputs) ? domain : known;
  const from = (formula: Formula | null): Rational | null => {
    const value = formula === null || !isAssumed ? undefined : valueAt(formula, question, inputs);
    if (value === null) throw refusal(question, inputs, "size");
    return value ?? null;
  };
  const given = {
    inputs,
    result: from(formulas.result)?.numerator ?? null,
    exception: null,
    cost: from(formulas.cost.exact),
  };
  if (given.result !== null && given.cost !== null) return { ...given, by: "formula", obstacle: null };

  const outcome = evaluateAt(question, known, inputs, deadline);
  if (!("kind" in outcome)) return { ...outcome, inputs, by: "evaluation", obstacle: null };
  if (given.result !== null || given.cost !== null) return { ...given, by: "formula", obstacle: outcome };
  if (outcome.kind === "size" && termination.status !== "refuted") throw refusal(question, inputs, "size");
  if (outcome.kind === "fuel" && termination.status === "proved" && isAssumed && !question.hasData)
    throw refusal(question, inputs, "fuel");
  return { ...given, by: null, obstacle: outcome };
}

function refusal({ program }: Question, inputs: readonly Value[], kind: "size" | "fuel"): InputError {
  const advice = kind === "fuel" ? "`pcf-maude run FILE N… --fuel STEPS` makes a run of any length." : null;
  return new InputError("limit", `--at ${showInputs(program, inputs).join()}: ${OBSTACLES[kind]}`, null, advice);
}

export function divergesAt(termination: Termination, inputs: readonly Value[]): boolean {
  return (
    termination.status === "refuted" &&
    termination.witness.every((value, at) => equalValues(value, present(inputs[at])))
  );
}

export function evaluateAt(
  question: Question,
  known: Known,
  inputs: readonly Value[],
  deadline: Deadline,
): Outcome | Obstacle {
  const { termination } = known;
  if (termination.status === "refuted" && divergesAt(termination, inputs))
    return { kind: "diverges", within: termination.within, reason: termination.reason };
  try {
    const quick = measure(question, inputs, LIMITS.briefRun);
    const interpreted =
      quick ?? (question.hasData ? loopAt(question, inputs) : interpret(known, inputs as readonly bigint[], deadline));
    return interpreted ?? measure(question, inputs, LIMITS.longRun, deadline) ?? { kind: "fuel" };
  } catch (error) {
    if (error instanceof OutOfTime) return { kind: "time" };
    throw error;
  }
}

function loopAt({ program }: Question, inputs: readonly Value[]): Obstacle | null {
  const found = divergenceOn(program, inputs);
  return found && { kind: "diverges", within: found, reason: found.reason };
}

/** Evaluates the recurrences, with closed forms for the calls that have them. Null where a run may still tell. */
function interpret(
  { system, proof }: Solution,
  point: readonly bigint[],
  deadline: Deadline,
): Outcome | Obstacle | null {
  if (system === null) return null;
  const knowledge = new Knowledge(system);
  for (const lemma of proof.lemmas) knowledge.add(lemma);
  const interpreter = new Interpreter(system, knowledge.shortcut, LIMITS.interpreterBits);
  for (const fuel of LIMITS.interpreterRounds) {
    const outcome = interpreter.run(system.entry.name, point, fuel);
    if (outcome.kind === "returned")
      return {
        result: present(outcome.values[RESULT]),
        exception: null,
        cost: Rational.of(present(outcome.values[COST])),
      };
    if (outcome.kind === "fuel") {
      checkDeadline(deadline);
      continue;
    }
    // The program itself may never make a speculative call.
    if (outcome.stack.some(({ call }) => call?.speculative)) return null;
    if (outcome.kind === "size") return { kind: "size" };
    const { recurrence } = present(outcome.stack.at(-1));
    return { kind: "diverges", within: recurrence, reason: `a call of ${recurrence} leads to the same call again` };
  }
  return null;
}

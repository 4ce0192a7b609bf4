/** Runs of the abstract machines and values of formulas, as evidence for and against what the other stages claim. */
import { checkDeadline, type Deadline } from "../base/tools.js";
import { type Ending, exactCount, run } from "../core/machine/run.js";
import type { Program } from "../core/term.js";
import type { Value } from "../core/value.js";
import { evaluate, holds, TooLarge } from "../logic/evaluate.js";
import { type Condition, type Formula, variablesOf } from "../logic/formula.js";
import type { Rational } from "../logic/rational.js";
import type { Outcome, Sample } from "./analysis.js";
import type { Question, Subject } from "./question.js";

type Sized = Pick<Question, "sizes">;

/** Null when the run takes more than `fuel` steps. Throws `OutOfTime` at the deadline, if there is one. */
export function measure(subject: Subject, inputs: readonly Value[], fuel: number, deadline?: Deadline): Sample | null {
  const poll = (): void => deadline && checkDeadline(deadline);
  const ended = run(subject.program, inputs, { strategy: subject.strategy, fuel, poll });
  if (ended.kind === "stopped") return null;
  return { inputs, ...outcomeOf(ended, exactCount(ended, subject.metric)) };
}

export function outcomeOf(ending: Ending, cost: Rational): Outcome {
  return ending.kind === "finished"
    ? { result: ending.result, exception: null, cost }
    : { result: null, exception: ending.exception, cost };
}

/** Null when the number is past the limit on size. */
export function valueAt(formula: Formula, sized: Sized, inputs: readonly Value[]): Rational | null {
  return unlessTooLarge(() => evaluate(formula, valuationOf([formula], sized, inputs)));
}

/** False also where the numbers are too large to tell. */
export function meets(conditions: readonly Condition[], sized: Sized, inputs: readonly Value[]): boolean {
  const values = valuationOf(
    conditions.flatMap(({ left, right }) => [left, right]),
    sized,
    inputs,
  );
  return unlessTooLarge(() => conditions.every((test) => holds(test, values))) === true;
}

export function exceeds({ inputs, cost }: Pick<Sample, "inputs" | "cost">, bound: Formula, sized: Sized): boolean {
  return valueAt(bound, sized, inputs)?.compare(cost) === -1;
}

/** Distinct points in which the inputs take the numbers of each pattern in turn. A Bool takes their parity. */
export function pointsFrom({ inputs }: Program, patterns: readonly (readonly number[])[]): bigint[][] {
  const points = patterns.map((pattern) =>
    (inputs ?? []).map(({ boolean }, position) => {
      const value = pattern[position % pattern.length] ?? 0;
      return BigInt(boolean ? value % 2 : value);
    }),
  );
  return [...new Map(points.map((point) => [point.join(), point])).values()];
}

/** Only the sizes that the formulas use are measured. */
function valuationOf(formulas: readonly Formula[], { sizes }: Sized, inputs: readonly Value[]): Map<string, bigint> {
  const used = variablesOf(...formulas);
  const values = new Map<string, bigint>();
  for (const { name, input, of } of sizes) {
    const value = inputs[input];
    if (used.has(name) && of !== null && value !== undefined) values.set(name, of(value));
  }
  return values;
}

function unlessTooLarge<T>(compute: () => T): T | null {
  try {
    return compute();
  } catch (error) {
    if (error instanceof TooLarge) return null;
    throw error;
  }
}

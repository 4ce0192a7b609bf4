/** Runs of the abstract machines, as evidence for and against what the other stages claim. */
import type { Program } from "../core/term.js";
import { checkDeadline, type Deadline } from "../base/tools.js";
import { evaluate, TooLarge } from "../logic/evaluate.js";
import type { Formula } from "../logic/formula.js";
import { Rational } from "../logic/rational.js";
import { run } from "../core/machine/run.js";
import type { Values } from "../dlpcf/maude/session.js";
import type { Subject } from "./question.js";
import { valuationOf } from "./values.js";

/** In machine steps: a run that takes a few milliseconds, and is made even when the time is up. */
export const BRIEF_RUN = 100_000;
/** A run that takes a fraction of a second. */
export const SHORT_RUN = 5_000_000;

/** Null when the run takes more than `fuel` steps. Throws `OutOfTime` at the deadline, if there is one. */
export function measure(subject: Subject, point: readonly bigint[], fuel: number, deadline?: Deadline): Values | null {
  const poll = (): void => deadline && checkDeadline(deadline);
  const outcome = run(subject.program, point, { strategy: subject.strategy, fuel, poll });
  return outcome.kind === "finished" ? { result: outcome.result, cost: BigInt(outcome[subject.metric]) } : null;
}

/** Null when the number is past the limit on size. */
export function valueAt(formula: Formula, program: Program, point: readonly bigint[]): Rational | null {
  try {
    return evaluate(formula, valuationOf(program, point));
  } catch (error) {
    if (error instanceof TooLarge) return null;
    throw error;
  }
}

export function exceeds(cost: bigint, bound: Formula, program: Program, point: readonly bigint[]): boolean {
  const allowed = valueAt(bound, program, point);
  return allowed !== null && allowed.compare(Rational.of(cost)) < 0;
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

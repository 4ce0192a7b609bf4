/** Runs on inputs of growing size, among those that the user assumes. */
import { checkDeadline, type Deadline, OutOfTime } from "../base/tools.js";
import type { Value } from "../core/value.js";
import { inputsOfSize } from "../relations/sizes/inputs.js";
import type { Analysis, Sample } from "./analysis.js";
import { LIMITS } from "./limits.js";
import { measure, meets, pointsFrom } from "./measure.js";
import type { Question } from "./question.js";

export interface Samples {
  readonly runs: readonly Sample[];
  readonly worst: Analysis["worst"];
  /** Some small input ran for long, which is a reason to look for divergence first. */
  readonly isSuspect: boolean;
}

const NATURAL_PATTERNS = [[0], [1, 2], [3, 1, 2]];

/** Tuples of about one size. None for an entry that takes a function. */
export function inputsAt({ program, hasData }: Question, size: number): Iterable<readonly Value[]> {
  if (program.inputs === null) return [];
  if (hasData) return inputsOfSize(program, size, 1);
  const { length } = program.inputs;
  const alone = (rest: number): number[][] =>
    Array.from({ length }, (_, large) => Array.from({ length }, (_, at) => (at === large ? size : rest)));
  return pointsFrom(program, [[size], ...alone(0), ...alone(1)]);
}

function assumedAt(question: Question, size: number): (readonly Value[])[] {
  return [...inputsAt(question, size)].filter((inputs) => meets(question.assumptions, question, inputs));
}

/** A few brief runs. On data they go up to the first size at which one is no longer brief. */
export function smallRuns(question: Question): Samples {
  const { program, hasData, assumptions } = question;
  if (!hasData || program.inputs?.length === 0) {
    const points = program.inputs === null ? [] : pointsFrom(program, NATURAL_PATTERNS);
    const assumed = points.filter((inputs) => meets(assumptions, question, inputs));
    const runs = assumed.flatMap((inputs) => measure(question, inputs, LIMITS.briefRun) ?? []);
    return { runs, worst: null, isSuspect: runs.length < assumed.length };
  }
  const runs: Sample[] = [];
  let [worst, unfinished]: [Samples["worst"], number] = [null, 0];
  for (const size of LIMITS.sampleSizes) {
    let dearest: Sample | null = null;
    for (const inputs of assumedAt(question, size)) {
      const sample = measure(question, inputs, LIMITS.briefRun);
      if (sample === null && ++unfinished >= LIMITS.unfinishedRuns) return { runs, worst, isSuspect: true };
      if (sample === null) continue;
      runs.push(sample);
      if (dearest === null || sample.cost.compare(dearest.cost) > 0) dearest = sample;
    }
    if (dearest !== null) worst = { ...dearest, size };
  }
  return { runs, worst, isSuspect: unfinished > 0 };
}

/** Short runs, the smallest inputs first, until the deadline. */
export function* growingRuns(question: Question, deadline: Deadline): Generator<Sample> {
  let unfinished = 0;
  try {
    for (const size of LIMITS.refutingSizes) {
      checkDeadline(deadline);
      // Large data takes long to build, so sizes stop where runs do.
      if (question.hasData && unfinished >= LIMITS.unfinishedRuns) return;
      for (const inputs of assumedAt(question, size)) {
        checkDeadline(deadline);
        const fuel = unfinished < LIMITS.unfinishedRuns ? LIMITS.shortRun : LIMITS.briefRun;
        const sample = measure(question, inputs, fuel, deadline);
        if (sample === null) unfinished++;
        else yield sample;
      }
    }
  } catch (error) {
    if (!(error instanceof OutOfTime)) throw error;
  }
}

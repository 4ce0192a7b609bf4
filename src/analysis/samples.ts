/** Runs on inputs of growing size, among those that the user assumes. */
import { earlier } from "../base/time.js";
import { checkDeadline, type Deadline, OutOfTime } from "../base/tools.js";
import type { Value } from "../core/value.js";
import { findDivergence } from "../relations/sizes/diverge.js";
import { inputsOfSize } from "../relations/sizes/inputs.js";
import type { Analysis, Sample, Termination } from "./analysis.js";
import { LIMITS } from "./limits.js";
import { measure, meets, pointsFrom } from "./measure.js";
import { once } from "./once.js";
import type { Question } from "./question.js";

interface Samples {
  readonly runs: readonly Sample[];
  readonly worst: Analysis["worst"];
  /** Some small input ran for long, which is a reason to look for divergence first. */
  readonly isSuspect: boolean;
}

/** What the machine shows before anything is proved. All its inputs are among those assumed. */
export interface Observations extends Omit<Samples, "isSuspect"> {
  /** Of a program without inputs, if it is short. */
  readonly onlyRun: Sample | null;
  /** A diverging input has been found already. */
  readonly diverges: boolean;
  divergence(): Termination;
  /** On data, the dearest of a few runs at each of some larger sizes, the smallest first. */
  farRuns(): readonly Sample[];
}

const NATURAL_PATTERNS = [[0], [1, 2], [3, 1, 2]];

export function observe(question: Question, deadline: Deadline): Observations {
  const { runs, worst, isSuspect } = smallRuns(question);
  const onlyRun = question.program.inputs?.length === 0 ? (runs[0] ?? measure(question, [], LIMITS.shortRun)) : null;
  const divergence = once(() => divergenceOnData(question, deadline));
  const diverges = isSuspect && onlyRun === null && divergence().status === "refuted";
  return {
    runs,
    worst,
    onlyRun,
    diverges,
    divergence,
    farRuns: once(() => (worst && !isSuspect ? farRuns(question) : [])),
  };
}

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
function smallRuns(question: Question): Samples {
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

/** They stop at the first run that is not brief. */
function farRuns(question: Question): Sample[] {
  const dearest: Sample[] = [];
  for (const size of LIMITS.farSizes) {
    const runs: Sample[] = [];
    for (const inputs of inputsAt(question, size)) {
      if (!meets(question.assumptions, question, inputs)) continue;
      const run = measure(question, inputs, LIMITS.farRun);
      if (run === null) return dearest;
      if (runs.push(run) === LIMITS.farShapes) break;
    }
    dearest.push(...runs.sort((left, right) => right.cost.compare(left.cost)).slice(0, 1));
  }
  return dearest;
}

/** A size is no input, so on data only the machine refutes termination. */
function divergenceOnData(question: Question, deadline: Deadline): Termination {
  const { program, hasData, assumptions } = question;
  if (!hasData || program.inputs === null) return { status: "open" };
  const accepts = (inputs: readonly Value[]): boolean => meets(assumptions, question, inputs);
  try {
    const limited = earlier(deadline, deadline.remaining() * (1 - LIMITS.shareOfDivergence));
    const found = findDivergence(program, limited, { accepts });
    return found === null
      ? { status: "open" }
      : { status: "refuted", witness: found.inputs, within: found, reason: found.reason };
  } catch (error) {
    if (error instanceof OutOfTime) return { status: "open" };
    throw error;
  }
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

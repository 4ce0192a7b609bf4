/** What a page shows besides the analysis itself. */
import type { Analysis } from "../../analysis/analysis.js";
import { answer } from "../../analysis/analyze.js";
import { pointsFrom } from "../../analysis/measure.js";
import { questionOf } from "../../analysis/question.js";
import { inputsAt } from "../../analysis/samples.js";
import type { Value } from "../../core/value.js";
import { earlier } from "../../base/time.js";
import { InputError } from "../../base/errors.js";
import type { Tools } from "../../base/tools.js";
import { type Tally, talliesAt } from "../../analysis/profile/numbers.js";
import type { Owner } from "../../analysis/profile/models.js";
import type { Profile } from "../../analysis/profile/profile.js";
import { checkStrategy } from "../../frontend/typing/strategy.js";

export interface PageContent {
  readonly analysis: Analysis;
  readonly profile: Profile;
  /** The same program under the other strategy, or why there is none. */
  readonly other: Analysis | string;
  /** Null for a higher-order entry. */
  readonly sample: Sample | null;
}

/** One run, at which the source is shaded and the forests are drawn. */
export interface Sample {
  readonly inputs: readonly Value[];
  /** False when no small run ends. The tallies are then those of its beginning. */
  readonly finished: boolean;
  readonly tallies: ReadonlyMap<Owner, Tally>;
}

/** In machine steps. */
const SAMPLE_FUEL = 100_000;
/** A run with more calls than this makes a forest too large to take in. */
const MOST_CALLS = 24;
const PATTERNS = [[4, 3], [3, 2], [2, 3], [4], [3], [5, 3], [2], [1, 2], [6, 4], [1], [0, 1], [1, 0], [0]];
const SIZES = [4, 3, 2, 1];

/** The other strategy is an extra, and gets a third of the time left. */
export async function contentOf(analysis: Analysis, profile: Profile, tools: Tools): Promise<PageContent> {
  const deadline = earlier(tools.deadline, (tools.deadline.remaining() * 2) / 3);
  return { analysis, profile, other: await otherOf(analysis, { ...tools, deadline }), sample: sampleOf(analysis) };
}

async function otherOf(analysis: Analysis, tools: Tools): Promise<Analysis | string> {
  const { program, strategy } = analysis;
  if (program.inputs === null) return "the entry takes a function";
  const other = strategy === "cbv" ? "cbn" : "cbv";
  try {
    checkStrategy(program, other);
    return await answer({ ...questionOf(analysis), strategy: other, bound: null, at: [] }, tools, {});
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
}

/** The user's own point if its run is short; else a small one with as many calls as a picture can hold. */
function sampleOf(analysis: Analysis): Sample | null {
  if (analysis.program.inputs === null) return null;
  const sampleAt = (inputs: readonly Value[]): Sample => ({ inputs, ...talliesAt(analysis, inputs, SAMPLE_FUEL) });
  const asked = analysis.at
    .slice(0, 3)
    .map(sampleAt)
    .find(({ finished }) => finished);
  if (asked !== undefined) return asked;
  const tuples = analysis.hasData
    ? SIZES.flatMap((size) => [...inputsAt(analysis, size)].slice(0, PATTERNS.length))
    : pointsFrom(analysis.program, PATTERNS);
  const samples = tuples.map(sampleAt);
  const callsIn = ({ tallies }: Sample): number => [...tallies.values()].reduce((sum, { calls }) => sum + calls, 0);
  const ranked = samples.filter(({ finished }) => finished).sort((left, right) => callsIn(right) - callsIn(left));
  const small = ranked.find((sample) => callsIn(sample) <= MOST_CALLS) ?? ranked.at(-1);
  const { termination } = analysis;
  return small ?? (termination.status === "refuted" ? sampleAt(termination.witness) : (samples[0] ?? null));
}

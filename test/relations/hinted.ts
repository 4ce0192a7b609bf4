import type { Tools } from "../../src/base/tools.js";
import { costModel, type Metric, type Strategy } from "../../src/core/cost.js";
import { parseHint } from "../../src/logic/hint.js";
import { extractRecurrences } from "../../src/relations/extraction/extract.js";
import { prove } from "../../src/search/prove.js";
import { programOf } from "../support/programs.js";
import { NO_DEADLINE } from "./oracle.js";

interface Options {
  readonly hints: readonly string[];
  readonly strategy?: Strategy;
  readonly metric?: Metric;
}

/** The proof of a program under hints, with what `disagreements` needs. It has no verdicts if extraction is stuck. */
export async function proofOf(
  tools: Tools,
  source: string,
  { strategy = "cbv", metric = "weight", ...options }: Options,
) {
  const program = programOf(source);
  const hints = options.hints.map(parseHint);
  const extraction = extractRecurrences(program, costModel(strategy, metric), NO_DEADLINE, hints);
  if (extraction.kind === "stuck") return { hints: [] };
  const proof = await prove(extraction.system, { tools, hints });
  return { ...proof, program, names: extraction.system.entry.parameters, strategy, metric, claim: null };
}

/** The commands that take an open report further. Each one runs as it stands. */
import type { Analysis } from "../../analysis/analysis.js";
import { languageOf } from "../../analysis/options.js";
import { showInputs } from "../../analysis/show.js";
import type { RecursionReport, Suggestion } from "./schema.js";
import { shellQuote } from "./style.js";

/** What a command must repeat to speak of the same program. */
export interface Invocation {
  readonly file: string;
  /** Only when it is not the file's own. */
  readonly entry?: string | undefined;
}

const LONGER_TIMEOUT = 120;

export function suggestionsFor(
  analysis: Analysis,
  invocation: Invocation,
  recursions: readonly RecursionReport[],
): Suggestion[] {
  const { program, termination, verdict, points, bound, worst, hasData } = analysis;
  const suggest = (purpose: string, command: string, ...more: string[]): Suggestion => ({
    command: commandLine(analysis, invocation, command, more),
    purpose,
  });
  if (program.inputs === null) return hasData ? [] : [suggest("the equations behind the type", "derive")];
  if (termination.status === "refuted") {
    const witness = showInputs(program, termination.witness);
    return [suggest("watch the first steps of that run", "run", ...witness, "--trace", "--fuel", "200")];
  }
  const assumed = analysis.assumed.flatMap((text) => ["--assume", text]);
  const [first] = recursions;
  const claim = [...assumed, ...(bound === null || verdict?.status === "refuted" ? [] : ["--bound", bound.text])];
  const suggestions = analysis.timedOut
    ? [suggest("give it more time", "analyze", ...claim, "--timeout", `${LONGER_TIMEOUT}`)]
    : [];
  if (first === undefined && verdict?.status !== "open") return suggestions;
  if (points.length === 0 && program.inputs.length > 0 && (worst !== null || !hasData)) {
    const point = (
      worst ? showInputs(program, worst.inputs) : program.inputs.map(({ boolean }) => (boolean ? 1 : 3))
    ).join();
    suggestions.push(suggest("exact numbers at one input", "analyze", "--at", point));
  }
  if (first !== undefined && first.parameters.length > 0) {
    const size = first.parameters.join(" + ");
    const hint = `${first.name}: ${first.missing === "termination" ? `ranking ${size}` : `cost <= 10*(${size} + 1)`}`;
    suggestions.push(suggest("check a claim of yours; edit this one", "analyze", ...claim, "--hint", hint));
  }
  suggestions.push(suggest("explore the equations in Maude", "repl"));
  return [...suggestions, suggest("finish the proof by hand", "emit", ...claim, "--format", "coq")];
}

function commandLine(
  { program, strategy, metric }: Analysis,
  { file, entry }: Invocation,
  command: string,
  more: string[],
): string {
  const words = ["pcf-maude", command, /^-./.test(file) ? `./${file}` : file];
  const context = [
    ...(program.language === languageOf({ file }) ? [] : ["--language", program.language]),
    ...(entry === undefined ? [] : ["--entry", entry]),
    ...(strategy === "cbv" ? [] : ["--strategy", strategy]),
    ...(metric === "weight" ? [] : ["--metric", metric]),
  ];
  return [...words, ...context, ...more].map(shellQuote).join(" ");
}

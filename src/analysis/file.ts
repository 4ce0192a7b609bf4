/** A whole file: its entry, and then the other functions that its author wants to know about. */
import { InputError } from "../base/errors.js";
import type { Tools } from "../base/tools.js";
import { checkSource } from "../frontend/typing/compile.js";
import type { Analysis } from "./analysis.js";
import { type AnalysisSettings, answer } from "./analyze.js";
import type { AnalysisRequest } from "./options.js";
import { pose } from "./question.js";
import { earlier } from "../base/time.js";

/** Rows that nobody asked for are few, so that they never dominate the time or the screen. */
const MOST_UNASKED_ROWS = 24;

export interface FileAnalysis<Row> {
  readonly entry: Row;
  /** In source order. With `all` the entry is among them, if it is a named function over `Nat`. Null without rows. */
  readonly rows: readonly Row[] | null;
  readonly leftOut: number;
}

export interface FileSettings<Row> extends AnalysisSettings {
  /** A row for every function over `Nat`, each with a time limit of its own. */
  readonly all: boolean;
  /** Tools with a new time limit. */
  tools(): Tools;
  /** Keeps what is wanted of an analysis, while Maude still holds its modules. */
  digest(analysis: Analysis, role: "entry" | "row", tools: Tools): Promise<Row>;
}

/** The bound, the points and the hints of the request are about the entry alone. */
export async function analyzeFile<Row>(
  source: string,
  request: AnalysisRequest,
  settings: FileSettings<Row>,
): Promise<FileAnalysis<Row>> {
  const first = settings.tools();
  const checked = checkSource(source);
  const question = pose(source, checked, request);
  const analysis = await answer(question, first, settings);
  refuseUnusedHints(analysis);
  const entry = await settings.digest(analysis, "entry", first);

  const isCall = question.program.inputs?.length === 0 && request.entry === undefined;
  if (!settings.all && !isCall) return { entry, rows: null, leftOut: 0 };
  const names = (checked.listed ?? []).map(({ name }) => name).slice(settings.all ? 0 : -MOST_UNASKED_ROWS);
  const rows: Row[] = [];
  for (const [position, name] of names.entries()) {
    if (name === question.program.entry && !isCall) {
      rows.push(entry);
      continue;
    }
    // Unasked rows share what is left of the entry's time, and each leaves half of it to the later ones.
    const kept = position === names.length - 1 ? 0 : first.deadline.remaining() / 2;
    const tools = settings.all ? settings.tools() : { ...first, deadline: earlier(first.deadline, kept) };
    const { strategy, metric } = question;
    try {
      const row = await answer(pose(source, checked, { entry: name, strategy, metric }), tools, settings);
      rows.push(await settings.digest(row, "row", tools));
    } catch (error) {
      // A row that nobody asked for must not turn the answer into an error.
      if (settings.all || !(error instanceof InputError)) throw error;
    }
  }
  return { entry, rows, leftOut: (checked.listed ?? []).length - rows.length };
}

/** A hint in the source may be meant for another entry. One in the request that meets no recursion is a slip. */
export function refuseUnusedHints({ proof, system, program }: Analysis): void {
  const unused = proof.hints.find(({ hint, status }) => status === "unused" && hint.span === null)?.hint;
  if (unused === undefined) return;
  const names = [...new Set([...(system?.recurrences.values() ?? [])].map(({ origin }) => origin.name))];
  const advice =
    names.length === 0
      ? "No recursion is left once its calls are unfolded."
      : `Its recursions are ${names.join(", ")}.`;
  throw new InputError(
    "hint",
    `\`${program.entry}\` reaches no recursion named \`${unused.functionName}\``,
    null,
    advice,
  );
}

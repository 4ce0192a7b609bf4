/** A whole file: its entry, and then the other functions that its author wants to know about. */
import { InputError, InternalError } from "../base/errors.js";
import { earlier } from "../base/time.js";
import type { Tools } from "../base/tools.js";
import { type Annotation, annotationsIn } from "../frontend/annotations.js";
import type { CheckedSource, SourceDefinition } from "../frontend/source.js";
import { LemmaCache } from "../search/cache.js";
import type { Analysis } from "./analysis.js";
import { type AnalysisSettings, answer } from "./analyze.js";
import { LIMITS } from "./limits.js";
import type { AnalysisRequest } from "./options.js";
import { pose, type Question } from "./question.js";

export interface FileAnalysis<Row> {
  /** Null where only the table was asked for. */
  readonly entry: Row | null;
  /** In source order. With `all` the entry is among them, if it is a function that has a row. Null without rows. */
  readonly rows: readonly Row[] | null;
  readonly leftOut: number;
}

export interface FileSettings<Row> extends AnalysisSettings {
  /** A row for every function, each with a time limit of its own. */
  readonly all: boolean;
  /** An OCaml file gets no report on an entry that nothing is asked about. */
  readonly needsEntry: boolean;
  /** Tools with a new time limit. */
  tools(): Tools;
  /** Keeps what is wanted of an analysis, while Maude still holds its modules. */
  digest(analysis: Analysis, role: "entry" | "row", tools: Tools): Promise<Row>;
  /** The row of a function that cannot be analysed, or on which we have failed. */
  skip(definition: SourceDefinition, error: InputError | InternalError): Row;
  /** Notes in a row where its function is defined. */
  place(row: Row, definition: SourceDefinition): Row;
}

/** The bound, the assumptions, the points and the hints of the request are about the entry alone. */
export async function analyzeFile<Row>(
  source: string,
  checked: CheckedSource,
  request: AnalysisRequest,
  settings: FileSettings<Row>,
): Promise<FileAnalysis<Row>> {
  const { all, onProgress } = settings;
  if (checked.language === "ocaml" && request.strategy === "cbn")
    throw new InputError("unsupported", "OCaml is call by value", null, "Leave out `--strategy cbn`.");
  const first = settings.tools();
  const cache = new LemmaCache();
  const { annotations } = annotationsIn(source, checked);
  const listed = checked.listed ?? checked.definitions.filter(({ isFunction }) => isFunction);

  const hasEntry = !all || checked.language === "pcf" || settings.needsEntry || isAboutEntry(request);
  const question = hasEntry ? poseEntry(source, checked, request, annotations) : null;
  const analysis = question && (await answer(question, first, { ...settings, cache }));
  if (analysis !== null) refuseUnusedHints(analysis);
  let entry: Row | null = analysis && (await settings.digest(analysis, "entry", first));

  const isCall = question?.program.inputs?.length === 0 && request.entry === undefined;
  if (!all && !isCall) return { entry, rows: null, leftOut: 0 };
  const own = isCall ? undefined : listed.findLast(({ name }) => name === question?.program.entry);
  const definitions = listed.slice(all ? 0 : -LIMITS.unaskedRows);
  const rows: Row[] = [];
  for (const [position, definition] of definitions.entries()) {
    if (definition === own && entry !== null) {
      rows.push((entry = settings.place(entry, definition)));
      continue;
    }
    // Unasked rows share what is left of the entry's time, and each leaves half of it to the later ones.
    const kept = position === definitions.length - 1 ? 0 : first.deadline.remaining() / 2;
    const tools = all ? settings.tools() : { ...first, deadline: earlier(first.deadline, kept) };
    const title = `${definition.name} (${position + 1} of ${definitions.length})`;
    onProgress?.(title);
    try {
      const { strategy, metric } = request;
      const asked = poseAnnotated(source, checked, { strategy, metric }, definition, annotations);
      const told = { onProgress: (text: string) => onProgress?.(`${title}: ${text}`) };
      const row = await answer(asked, tools, { ...settings, ...told, cache, result: !asked.hasData });
      rows.push(settings.place(await settings.digest(row, "row", tools), definition));
    } catch (error) {
      if (!(error instanceof InputError || (all && error instanceof InternalError))) throw error;
      if (all && checked.language === "pcf" && !(error instanceof InputError && error.kind === "unsupported"))
        throw error;
      // A row that nobody asked for must not turn the answer into an error.
      if (all) rows.push(settings.place(settings.skip(definition, error), definition));
    }
  }
  return { entry, rows, leftOut: listed.length - rows.length };
}

export function isAboutEntry({
  entry,
  bound,
  assume = [],
  at = [],
  atText = [],
  hints = [],
}: AnalysisRequest): boolean {
  return entry !== undefined || bound !== undefined || [assume, at, atText, hints].some(({ length }) => length > 0);
}

function poseEntry(
  source: string,
  checked: CheckedSource,
  request: AnalysisRequest,
  annotations: readonly Annotation[],
): Question {
  const question = pose(source, checked, request);
  if (request.bound !== undefined || annotations.length === 0) return question;
  const definition = checked.definitions.findLast(({ name }) => name === question.program.entry);
  return definition === undefined ? question : poseAnnotated(source, checked, request, definition, annotations);
}

/** A `@bound` comment before a definition is its bound. */
function poseAnnotated(
  source: string,
  checked: CheckedSource,
  request: AnalysisRequest,
  definition: SourceDefinition,
  annotations: readonly Annotation[],
): Question {
  const { offset } = definition.span.start;
  const annotation = annotations.find((one) => one.definition.span.start.offset === offset);
  const assume = [...(request.assume ?? []), ...(annotation?.condition ? [annotation.condition] : [])];
  try {
    return pose(source, checked, { ...request, bound: annotation?.claim, assume }, definition);
  } catch (error) {
    if (annotation === undefined || !(error instanceof InputError) || error.kind !== "formula") throw error;
    throw new InputError("syntax", error.message.replace(/--bound|--assume/, "@bound"), annotation.span, error.advice);
  }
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
  const message = `\`${program.entry}\` reaches no function named \`${unused.functionName}\``;
  throw new InputError("hint", message, null, advice);
}

/** Holds a file's `@bound` annotations against its functions. */
import {
  type AnalysisRequest,
  languageOf,
  millisecondsOf,
  type ProgramOptions,
  type Timed,
} from "../analysis/options.js";
import { InputError, InternalError } from "../base/errors.js";
import type { Tools } from "../base/tools.js";
import { type Annotation, annotationsIn } from "../frontend/annotations.js";
import type { CheckedSource } from "../frontend/source.js";
import { type Failure, failureOf } from "../output/report/failure.js";
import type { Report } from "../output/report/schema.js";
import { analyzeDefinition, type Context, LemmaCache, readSource } from "./jobs.js";

export type CheckInput = ProgramOptions & Timed & { readonly source: string };

/** For one annotation: the report on its function with that bound, or what is wrong. The place is the annotation's. */
export type Outcome = (Report & { readonly line: number; readonly column: number }) | { readonly error: Failure };

/** In the order of the source. A file without annotations has none, whatever else is wrong with it. */
export async function checkAnnotations(input: CheckInput, { reasoners, notify }: Context): Promise<Outcome[]> {
  const { source, file, strategy, metric } = input;
  const checked = await readSource(source, languageOf(input), file);
  const { annotations, errors } = annotationsIn(source, checked);
  // Text that does not parse may hide an annotation, or part it from its definition.
  const unread = source.includes("@bound") ? checked.errors : [];
  const failed = (error: Error): Outcome => ({ error: failureOf(error, input) });
  const outcomes = [...unread, ...errors].map(failed);
  const options = { file, strategy, metric, cache: new LemmaCache() };
  for (const [position, annotation] of annotations.entries()) {
    notify({
      kind: "progress",
      text: `${file}: ${annotation.definition.name} (${position + 1} of ${annotations.length})`,
    });
    const tools = reasoners.tools(millisecondsOf(input));
    try {
      const { line, column } = annotation.span.start;
      outcomes.push({ ...(await analyzeClaim(source, checked, annotation, options, tools)), line, column });
    } catch (error) {
      if (!(error instanceof InputError || error instanceof InternalError)) throw error;
      outcomes.push(failed(error));
    }
  }
  const lineOf = (outcome: Outcome): number => ("error" in outcome ? outcome.error : outcome).line ?? 0;
  return outcomes.sort((one, other) => lineOf(one) - lineOf(other));
}

/** The report on an annotated function. Any mistake is placed at the annotation, which it keeps from being checked. */
export async function analyzeClaim(
  source: string,
  checked: CheckedSource,
  { definition, claim, condition, span }: Annotation,
  options: AnalysisRequest & { readonly cache: LemmaCache },
  tools: Tools,
): Promise<Report> {
  const request = { ...options, bound: claim, assume: condition === null ? [] : [condition] };
  try {
    return await analyzeDefinition(source, checked, definition, request, tools);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const isOfClaim = error.kind === "formula" || error.span === null;
    const message = isOfClaim
      ? error.message.replace("--bound", "@bound").replace("--assume", "`when`")
      : `\`${definition.name}\` cannot be analysed, because of line ${error.span?.start.line}: ${error.message}`;
    throw new InputError(error.kind === "formula" ? "syntax" : error.kind, message, span, error.advice);
  }
}

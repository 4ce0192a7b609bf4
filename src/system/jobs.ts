/** The work behind each command. A job takes and gives plain data, so it can be done again in another thread. */
import type { Analysis } from "../analysis/analysis.js";
import { answer } from "../analysis/analyze.js";
import { analyzeFile, isAboutEntry, refuseUnusedHints } from "../analysis/file.js";
import { establishedBy } from "../analysis/obligations.js";
import {
  type AnalysisRequest,
  type AnalyzeOptions,
  type DeriveOptions,
  type EmitOptions,
  FORMATS,
  languageOf,
  millisecondsOf,
  oneOf,
  type ProgramOptions,
  type RunOptions,
  type Timed,
} from "../analysis/options.js";
import { profileOf } from "../analysis/profile/profile.js";
import { pose, type Subject, subjectOf } from "../analysis/question.js";
import { present } from "../base/errors.js";
import type { Tools } from "../base/tools.js";
import { costModel } from "../core/cost.js";
import { DEFAULT_FUEL, run } from "../core/machine/run.js";
import { printStep, type TraceStep } from "../core/machine/trace.js";
import type { DerivationText } from "../dlpcf/derivation/derive.js";
import type { Derived } from "../dlpcf/derivation/subject.js";
import { infer } from "../dlpcf/inference/infer.js";
import { emitMaude } from "../dlpcf/maude/emit.js";
import { maudeGuide } from "../dlpcf/maude/guide.js";
import { readNatural } from "../frontend/pcf/literals.js";
import type { CheckedSource, Language, SourceDefinition } from "../frontend/source.js";
import { checkSource } from "../frontend/typing/compile.js";
import type { PageContent } from "../output/html/content.js";
import { prepareKernel } from "../proof/kernel.js";
import { profileReportOf } from "../output/report/profile.js";
import { hintOf, reportOf, skipReportOf } from "../output/report/report.js";
import { runReportOf } from "../output/report/run.js";
import type { Report, RunReport } from "../output/report/schema.js";
import { harmless, type Style, styleOf } from "../output/report/style.js";
import { renderReport, renderTable, showHint } from "../output/report/text.js";
import type { LemmaCache } from "../search/cache.js";
import { addressSpaceCap, isNear } from "./address-space.js";
import { pageAssets } from "./assets.js";
import type { CheckInput, Outcome } from "./check.js";
import { deadlineIn } from "./clock.js";
import { maudeLibrary } from "./maude.js";
import type { Reasoners } from "./reasoners.js";

export { LemmaCache } from "../search/cache.js";
export { keyOf } from "../analysis/key.js";

/** What a job says while it works: what the prover is doing, one state of a machine, or a hint that did not help. */
export interface Notice {
  readonly kind: "progress" | "trace" | "warning";
  readonly text: string;
}

export type Listener = (notice: Notice) => void;

export interface Context {
  readonly reasoners: Reasoners;
  readonly notify: Listener;
  /** Milliseconds of the time limit that have gone already. */
  readonly spent: number;
}

type Source<Options> = Options & { readonly source: string };

/** One entry's report, with the files that were asked for. */
export interface Analysed {
  readonly report: Report;
  readonly modules: string | null;
}

interface Wanted {
  readonly all?: boolean;
  /** For an OCaml file with no `main`, the table of its functions is wanted unless something is asked of an entry. */
  readonly table?: boolean;
  readonly modules?: boolean;
  readonly page?: boolean;
}

/** A file as far as it can be read: a definition with an error is skipped, and the others stand. */
export async function readSource(source: string, language: Language, file?: string): Promise<CheckedSource> {
  if (language === "pcf") return checkSource(source, { recover: true });
  const [{ checkOcaml }, parser] = await Promise.all([
    import("../frontend/ocaml/compile.js"),
    import("./ocaml-parser.js").then(({ loadOcamlParser }) => loadOcamlParser()),
  ]);
  return checkOcaml(source, parser, file === undefined ? {} : { fileName: file });
}

/** Refuses a file that does not parse, and a PCF file with any error. */
async function checkedOf(input: Source<ProgramOptions>): Promise<CheckedSource> {
  if (languageOf(input) === "pcf") return checkSource(input.source);
  const checked = await readSource(input.source, "ocaml", input.file);
  if (checked.errors[0] !== undefined) throw checked.errors[0];
  return checked;
}

/** The report on one definition, which may be one that a later one hides. */
export async function analyzeDefinition(
  source: string,
  checked: CheckedSource,
  definition: SourceDefinition,
  { cache, ...options }: AnalysisRequest & { readonly cache?: LemmaCache | undefined },
  tools: Tools,
): Promise<Report> {
  const analysis = await answer(pose(source, checked, options, definition), tools, { cache, result: false });
  return reportOf(analysis, { file: options.file ?? "-", entry: definition.name });
}

interface AnalysedFile {
  readonly file: string;
  /** Null where only the table was asked for. */
  readonly entry: Analysed | null;
  /** Those of the table that was asked for. Any unasked rows are inside the entry's report. */
  readonly rows: readonly Analysed[];
  readonly page: string | null;
}

async function analyzeJob(input: Source<AnalyzeOptions & Wanted>, context: Context): Promise<AnalysedFile> {
  const { file = "-", explain = false, profile: isProfiled = false } = input;
  const needsEntry = explain || isProfiled || input.page === true;
  // Maude starts, and loads the kernel, while the file is read.
  prepareKernel(toolsFor(input, context).maude);
  const checked = await checkedOf(input);
  const hasMain = checked.language === "pcf" || checked.definitions.some(({ name }) => name === "main");
  const isPlain = !(isAboutEntry(input) || needsEntry || input.modules);
  const all = input.all === true || (input.table === true && !hasMain && isPlain);
  let content: PageContent | undefined;
  const digest = async (analysis: Analysis, role: "entry" | "row", tools: Tools): Promise<Analysed> => {
    const entry = role === "entry" ? input.entry : analysis.program.entry;
    const [isAsked, isPaged] = [all || role === "entry", input.page && role === "entry"];
    let report = reportOf(analysis, { file, entry }, explain);
    if (isPaged || (isProfiled && isAsked)) {
      context.notify({ kind: "progress", text: `profiling ${analysis.program.entry}` });
      const profile = await profileOf(analysis, tools);
      if (isProfiled) report = { ...report, profile: profileReportOf(analysis, profile) };
      if (isPaged) content = await (await import("../output/html/content.js")).contentOf(analysis, profile, tools);
    }
    return { report, modules: input.modules && isAsked && analysis.typed ? modulesOf(analysis) : null };
  };
  const { entry, rows, leftOut } = await analyzeFile<Analysed>(input.source, checked, input, {
    all,
    needsEntry,
    thorough: explain,
    types: input.modules === true || input.page === true,
    tools: () => toolsFor(input, context),
    onProgress: (text) => context.notify({ kind: "progress", text }),
    digest,
    skip: (definition, error) => ({ report: skipReportOf(definition, error, input), modules: null }),
    place: ({ report, modules }, { nameSpan }) => ({ report: { ...report, line: nameSpan.start.line }, modules }),
  });
  const reports = (rows ?? []).map(({ report }) => report);
  const page = content
    ? (await import("../output/html/page.js")).renderPage(content, present(entry).report, reports, pageAssets())
    : null;
  if (all || rows === null || entry === null) return { file, entry, rows: rows ?? [], page };
  const functions = { functions: reports, ...(leftOut > 0 && { functionsLeftOut: leftOut }) };
  return { file, entry: { ...entry, report: { ...entry.report, ...functions } }, rows: [], page };
}

/** The functions in source order, then the entry if it is none of them and has a cost of its own. */
export function inReportOrder({ entry, rows }: AnalysedFile): readonly Analysed[] {
  return entry === null || rows.includes(entry) || (entry.report.higherOrder && rows.length > 0)
    ? rows
    : [...rows, entry];
}

export function renderAnalysis({ file, entry, rows }: AnalysedFile, style: Style): string {
  const table = rows.map(({ report }) => report);
  if (entry === null) return renderTable(file, table, style);
  return renderReport(entry.report, style, table.length > 0 ? table : undefined);
}

async function runJob(
  input: Source<RunOptions & { readonly trace?: boolean }>,
  { notify }: Context,
): Promise<RunReport> {
  const { program, strategy, at } = subjectOf(await checkedOf(input), { ...input, at: [input.inputs ?? []] });
  const fuel = input.fuel === undefined ? DEFAULT_FUEL : Number(readNatural(`${input.fuel}`, "the fuel"));
  const trace = (step: TraceStep): void => notify({ kind: "trace", text: printStep(step) });
  const cap = addressSpaceCap();
  const isShortOfMemory = (): boolean => cap !== null && isNear(cap);
  return runReportOf(
    program,
    run(program, present(at[0]), { strategy, fuel, isShortOfMemory, ...(input.trace && { trace }) }),
  );
}

async function emitJob(input: Source<EmitOptions>, context: Context): Promise<string> {
  const format = oneOf(FORMATS, input.format, "format");
  const file = input.file ?? "-";
  if (format === "maude" || format === "latex") {
    const derived = derivedOf(pose(input.source, await checkedOf(input), input));
    if (format === "maude") return emitMaude(derived.inference, maudeLibrary);
    const { emitLatex } = await import("../dlpcf/derivation/latex/document.js");
    return emitLatex(derived, { file, source: input.source });
  }
  const analysis = await analysisOf(input, context);
  if (format === "proof") {
    const { emitProof, omissionsOf } = await import("../output/export/proof.js");
    const text = emitProof(analysis, file, maudeLibrary);
    for (const omission of omissionsOf(analysis)) context.notify({ kind: "warning", text: harmless(omission) });
    return text;
  }
  if (format === "coq") return (await import("../output/export/coq.js")).emitCoq(analysis, file);
  return (await import("../output/export/why3.js")).emitWhy3(analysis, file);
}

async function deriveJob(input: Source<DeriveOptions>, context: Context): Promise<DerivationText> {
  const deadline = deadlineIn(millisecondsOf(input) - context.spent);
  const tuples = { at: input.at && [input.at], atText: input.atText === undefined ? [] : [input.atText] };
  const subject = subjectOf(await checkedOf(input), { ...input, ...tuples });
  const { derive } = await import("../dlpcf/derivation/derive.js");
  return derive(derivedOf(subject), { at: subject.at[0], check: input.check, deadline });
}

function derivedOf({ program, strategy, metric }: Subject): Derived {
  return { program, metric, inference: infer(program, costModel(strategy, metric)) };
}

export interface Workspace {
  readonly report: Report;
  readonly modules: string;
  readonly guide: ReturnType<typeof maudeGuide>;
}

/** What an interactive Maude begins with. */
async function workspaceJob(input: Source<AnalyzeOptions>, context: Context): Promise<Workspace> {
  const analysis = await analysisOf(input, context);
  const guide = maudeGuide(analysis.inference, establishedBy(analysis));
  return {
    report: reportOf(analysis, { file: input.file ?? "-", entry: input.entry }),
    modules: modulesOf(analysis),
    guide,
  };
}

function toolsFor(options: Timed, { reasoners, spent }: Context): Tools {
  return reasoners.tools(millisecondsOf(options) - spent);
}

/** For the commands that print no report, and so must tell of a hint that was not proved. */
async function analysisOf(input: Source<AnalysisRequest & Timed>, context: Context): Promise<Analysis> {
  const tools = toolsFor(input, context);
  const onProgress = (text: string): void => context.notify({ kind: "progress", text });
  const question = pose(input.source, await checkedOf(input), input);
  const analysis = await answer(question, tools, { thorough: true, onProgress });
  refuseUnusedHints(analysis);
  for (const hint of analysis.proof.hints.filter(({ status }) => status === "failed" || status === "open"))
    context.notify({ kind: "warning", text: showHint(hintOf(hint), styleOf(false)).join("\n") });
  return analysis;
}

function modulesOf(analysis: Analysis): string {
  return emitMaude(analysis.inference, maudeLibrary, establishedBy(analysis));
}

async function checkJob(input: CheckInput, context: Context): Promise<Outcome[]> {
  return (await import("./check.js")).checkAnnotations(input, context);
}

const JOBS = {
  analyze: analyzeJob,
  check: checkJob,
  run: runJob,
  emit: emitJob,
  derive: deriveJob,
  workspace: workspaceJob,
};

export type JobName = keyof typeof JOBS;
export type JobInput<Name extends JobName> = Parameters<(typeof JOBS)[Name]>[0];
export type JobOutput<Name extends JobName> = { [Key in JobName]: Awaited<ReturnType<(typeof JOBS)[Key]>> }[Name];

export function doJob<Name extends JobName>(
  name: Name,
  input: JobInput<Name>,
  context: Context,
): Promise<JobOutput<Name>> {
  const jobs: { [Key in JobName]: (input: JobInput<Key>, context: Context) => Promise<JobOutput<Key>> } = JOBS;
  return jobs[name](input, context);
}

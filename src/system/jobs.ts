/** The work behind each command. A job takes and gives plain data, so it can be done again in another thread. */
import type { Analysis } from "../analysis/analysis.js";
import { answer } from "../analysis/analyze.js";
import { analyzeFile, refuseUnusedHints } from "../analysis/file.js";
import { establishedBy } from "../analysis/obligations.js";
import {
  type AnalysisRequest,
  type AnalyzeOptions,
  type DeriveOptions,
  type EmitOptions,
  FORMATS,
  millisecondsOf,
  oneOf,
  type RunOptions,
  type Timed,
} from "../analysis/options.js";
import { pose, type Subject, subjectOf } from "../analysis/question.js";
import { readNatural, readPoint } from "../analysis/values.js";
import { costModel } from "../core/cost.js";
import type { Tools } from "../base/tools.js";
import type { DerivationText } from "../dlpcf/derivation/derive.js";
import type { Derived } from "../dlpcf/derivation/subject.js";
import type { PageContent } from "../output/html/content.js";
import { infer } from "../dlpcf/inference/infer.js";
import { DEFAULT_FUEL, run } from "../core/machine/run.js";
import { printStep, type TraceStep } from "../core/machine/trace.js";
import { emitMaude } from "../dlpcf/maude/emit.js";
import { maudeGuide } from "../dlpcf/maude/guide.js";
import { profileOf } from "../analysis/profile/profile.js";
import { profileReportOf } from "../output/report/profile.js";
import { hintOf, reportOf } from "../output/report/report.js";
import type { Report, RunReport } from "../output/report/schema.js";
import { styleOf } from "../output/report/style.js";
import { showHint } from "../output/report/text.js";
import { checkSource } from "../frontend/typing/compile.js";
import { addressSpaceCap, isNear } from "./address-space.js";
import { pageAssets } from "./assets.js";
import { deadlineIn } from "./clock.js";
import { maudeLibrary } from "./maude.js";
import type { Reasoners } from "./reasoners.js";

/** What a job says while it works: what the prover is doing, one state of a machine, or a hint that did not help. */
export interface Notice {
  readonly kind: "progress" | "trace" | "warning";
  readonly text: string;
}

export type Listener = (notice: Notice) => void;

interface Context {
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
  readonly modules?: boolean;
  readonly page?: boolean;
}

/** With `all`, `rows` are the functions over `Nat`. Without it, any unasked rows are inside the entry's report. */
async function analyzeJob(
  input: Source<AnalyzeOptions & Wanted>,
  context: Context,
): Promise<{ entry: Analysed; rows: readonly Analysed[]; page: string | null }> {
  const { file = "-", all = false, explain = false } = input;
  let content: PageContent | undefined;
  const digest = async (analysis: Analysis, role: "entry" | "row", tools: Tools): Promise<Analysed> => {
    const entry = role === "entry" ? input.entry : analysis.program.entry;
    const [isAsked, isPaged] = [all || role === "entry", input.page && role === "entry"];
    let report = reportOf(analysis, { file, entry }, explain);
    if (isPaged || (input.profile && isAsked)) {
      context.notify({ kind: "progress", text: `profiling ${analysis.program.entry}` });
      const profile = await profileOf(analysis, tools);
      if (input.profile) report = { ...report, profile: profileReportOf(analysis, profile) };
      if (isPaged) content = await (await import("../output/html/content.js")).contentOf(analysis, profile, tools);
    }
    return { report, modules: input.modules && isAsked ? modulesOf(analysis) : null };
  };
  const { entry, rows, leftOut } = await analyzeFile(input.source, input, {
    all,
    lemmas: explain,
    tools: () => toolsFor(input, context),
    onProgress: (text) => context.notify({ kind: "progress", text }),
    digest,
  });
  const reports = (rows ?? []).map(({ report }) => report);
  const page = content
    ? (await import("../output/html/page.js")).renderPage(content, entry.report, reports, pageAssets())
    : null;
  if (all || rows === null) return { entry, rows: rows ?? [], page };
  const functions = { functions: reports, ...(leftOut > 0 && { functionsLeftOut: leftOut }) };
  return { entry: { ...entry, report: { ...entry.report, ...functions } }, rows: [], page };
}

/** The functions in source order, then the entry if it is none of them and has a cost of its own. */
export function inReportOrder({ entry, rows }: JobOutput<"analyze">): readonly Analysed[] {
  return rows.includes(entry) || (entry.report.higherOrder && rows.length > 0) ? rows : [...rows, entry];
}

async function runJob(
  input: Source<RunOptions & { readonly trace?: boolean }>,
  { notify }: Context,
): Promise<RunReport> {
  const { program, strategy } = subjectOf(checkSource(input.source), input);
  const inputs = readPoint(program, input.inputs ?? []);
  const fuel = input.fuel === undefined ? DEFAULT_FUEL : Number(readNatural(`${input.fuel}`, "the fuel"));
  const trace = (step: TraceStep): void => notify({ kind: "trace", text: printStep(step) });
  const cap = addressSpaceCap();
  const isShortOfMemory = (): boolean => cap !== null && isNear(cap);
  const outcome = run(program, inputs, { strategy, fuel, isShortOfMemory, ...(input.trace && { trace }) });
  const counts = { weight: outcome.weight, steps: outcome.steps, ticks: outcome.ticks };
  if (outcome.kind === "finished") return { result: `${outcome.result}`, ...counts, stopped: null };
  return { result: null, ...counts, stopped: outcome.reason };
}

async function emitJob(input: Source<EmitOptions>, context: Context): Promise<string> {
  const format = oneOf(FORMATS, input.format, "format");
  if (format === "maude" || format === "latex") {
    const derived = derivedOf(pose(input.source, checkSource(input.source), input));
    if (format === "maude") return emitMaude(derived.inference, maudeLibrary);
    const { emitLatex } = await import("../dlpcf/derivation/latex/document.js");
    return emitLatex(derived, { file: input.file ?? "-", source: input.source });
  }
  const analysis = await analysisOf(input, context);
  if (format === "coq") return (await import("../output/export/coq.js")).emitCoq(analysis, input.file ?? "-");
  return (await import("../output/export/why3.js")).emitWhy3(analysis, input.file ?? "-");
}

async function deriveJob(input: Source<DeriveOptions>, context: Context): Promise<DerivationText> {
  const deadline = deadlineIn(millisecondsOf(input) - context.spent);
  const subject = subjectOf(checkSource(input.source), input);
  const at = input.at && readPoint(subject.program, input.at);
  const { derive } = await import("../dlpcf/derivation/derive.js");
  return derive(derivedOf(subject), { at, check: input.check, deadline });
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
  const guide = maudeGuide(analysis.inference, establishedBy(analysis.proof));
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
  const question = pose(input.source, checkSource(input.source), input);
  const analysis = await answer(question, tools, { lemmas: true, onProgress });
  refuseUnusedHints(analysis);
  for (const hint of analysis.proof.hints.filter(({ status }) => status === "failed" || status === "open"))
    context.notify({ kind: "warning", text: showHint(hintOf(hint), styleOf(false)).join("\n") });
  return analysis;
}

function modulesOf({ inference, proof }: Analysis): string {
  return emitMaude(inference, maudeLibrary, establishedBy(proof));
}

const JOBS = { analyze: analyzeJob, run: runJob, emit: emitJob, derive: deriveJob, workspace: workspaceJob };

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

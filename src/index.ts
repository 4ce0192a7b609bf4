/** The library. Each function takes a program's text or bytes and gives plain data: see docs/commands.md. */
import {
  type AnalyzeOptions,
  checkShapes,
  type DeriveOptions,
  type EmitOptions,
  type RunOptions,
} from "./analysis/options.js";
import { InputError, InternalError, present } from "./base/errors.js";
import type { Report, RunReport } from "./output/report/schema.js";
import { styleOf } from "./output/report/style.js";
import { renderReport } from "./output/report/text.js";
import { decodeSource } from "./frontend/decode.js";
import { inReportOrder, type JobInput, type JobName, type JobOutput } from "./system/jobs.js";
import { JobRunner } from "./system/job-runner.js";

export type { Status } from "./analysis/analysis.js";
export type { AnalyzeOptions, DeriveOptions, EmitOptions, Format, RunOptions, Value } from "./analysis/options.js";
export type { Language } from "./core/term.js";
export type { Metric, Strategy } from "./core/cost.js";
export { InputError, type InputErrorKind, InternalError, ToolError } from "./base/errors.js";
export type { Position, Span } from "./base/span.js";
export type * from "./output/report/schema.js";

/** A program's text, or the bytes of its file in any encoding that the command line reads. */
export type Source = string | Uint8Array;

export interface SessionOptions {
  /** The Maude binary. By default `PCF_MAUDE` from the environment, else `maude` on the PATH. */
  readonly maude?: string | undefined;
  /** Told what the prover is working on. */
  readonly onProgress?: ((text: string) => void) | undefined;
}

export interface Traced {
  /** Given each state of the machine, as one line. */
  readonly onStep?: ((line: string) => void) | undefined;
}

/** Calls on a session share one Maude and one Z3, and are served in order. An idle session keeps no process alive. */
export class Session {
  readonly #runner: JobRunner;
  readonly #onProgress: SessionOptions["onProgress"];

  constructor({ maude, onProgress }: SessionOptions = {}) {
    this.#runner = new JobRunner(maude);
    this.#onProgress = onProgress;
  }

  /** Infers and proves the type, the result and the cost of the entry. */
  async analyze(source: Source, options: AnalyzeOptions = {}): Promise<Report> {
    return present((await this.#do("analyze", source, options)).entry).report;
  }

  /** A report on every function (in PCF, on those that take no function), in source order, and last on the entry if it is none of them. */
  async analyzeAll(source: Source, options: AnalyzeOptions = {}): Promise<Report[]> {
    return inReportOrder(await this.#do("analyze", source, { ...options, all: true })).map(({ report }) => report);
  }

  /** The report as one self-contained HTML page. */
  async page(source: Source, options: AnalyzeOptions = {}): Promise<string> {
    return present((await this.#do("analyze", source, { ...options, page: true })).page);
  }

  /** Runs the entry on the CEK machine, or by name on the Krivine machine. It needs no Maude. */
  run(source: Source, { onStep, ...options }: RunOptions & Traced = {}): Promise<RunReport> {
    return this.#do("run", source, { ...options, trace: onStep !== undefined }, onStep);
  }

  /** One self-contained file for Maude, Why3, Coq or LaTeX, or the proof for plain Maude to check. */
  emit(source: Source, options: EmitOptions): Promise<string> {
    return this.#do("emit", source, options);
  }

  /** The derivation, the equations and the obligations, as text. With `check`, it gives only what passed. */
  async derive(source: Source, options: DeriveOptions = {}): Promise<string> {
    const { text, outcome } = await this.#do("derive", source, options);
    const verdict = text.slice(text.lastIndexOf("\n\n")).trim();
    if (outcome === "failed") throw new InternalError(verdict);
    if (outcome === "unfinished" && options.check) throw new InputError("limit", verdict.replace(/\s*\n\s*/g, " "));
    return text;
  }

  /** Ends Maude and Z3, once the calls made so far are served. */
  close(): Promise<void> {
    return this.#runner.close();
  }

  async #do<Name extends JobName>(
    name: Name,
    source: Source,
    options: Omit<JobInput<Name>, "source">,
    onStep?: Traced["onStep"],
  ): Promise<JobOutput<Name>> {
    checkShapes(options, name === "derive");
    const text = decodeSource(typeof source === "string" ? Buffer.from(source) : source);
    const input = { ...options, source: text } as JobInput<Name>;
    return this.#runner.do(name, input, ({ kind, text }) => (kind === "trace" ? onStep : this.#onProgress)?.(text));
  }
}

export function analyze(source: Source, options: AnalyzeOptions & SessionOptions = {}): Promise<Report> {
  return inSession(options, (session, rest) => session.analyze(source, rest));
}

export function analyzeAll(source: Source, options: AnalyzeOptions & SessionOptions = {}): Promise<Report[]> {
  return inSession(options, (session, rest) => session.analyzeAll(source, rest));
}

export function page(source: Source, options: AnalyzeOptions & SessionOptions = {}): Promise<string> {
  return inSession(options, (session, rest) => session.page(source, rest));
}

export function run(source: Source, options: RunOptions & Traced = {}): Promise<RunReport> {
  return new Session().run(source, options);
}

export function emit(source: Source, options: EmitOptions & SessionOptions): Promise<string> {
  return inSession(options, (session, rest) => session.emit(source, rest));
}

export function derive(source: Source, options: DeriveOptions & SessionOptions = {}): Promise<string> {
  return inSession(options, (session, rest) => session.derive(source, rest));
}

/** A report as the command line prints it. */
export function formatReport(report: Report, { colour = false }: { readonly colour?: boolean } = {}): string {
  return renderReport(report, styleOf(colour));
}

async function inSession<Options extends SessionOptions, Output>(
  { maude, onProgress, ...rest }: Options,
  use: (session: Session, options: Omit<Options, keyof SessionOptions>) => Promise<Output>,
): Promise<Output> {
  const session = new Session({ maude, onProgress });
  try {
    return await use(session, rest);
  } finally {
    await session.close();
  }
}

/** The thread behind `AnalysisThread`. It keeps one Maude, and the last text that it has read. */
import { createHash } from "node:crypto";
import { parentPort, workerData } from "node:worker_threads";
import { InputError, present, ToolError } from "../base/errors.js";
import type { Tools } from "../base/tools.js";
import { annotationsIn } from "../frontend/annotations.js";
import { decodeSource } from "../frontend/decode.js";
import type { SourceDefinition } from "../frontend/source.js";
import { failureOf, isUsersMistake } from "../output/report/failure.js";
import type { Report } from "../output/report/schema.js";
import { analyzeClaim } from "../system/check.js";
import { analyzeDefinition, keyOf, LemmaCache, readSource } from "../system/jobs.js";
import { Reasoners } from "../system/reasoners.js";
import { cancellable } from "./cancellation.js";
import type { Answer, Outline, Problem, Request, Source, Task, ThreadData } from "./messages.js";
import { rangesIn, TOP } from "./ranges.js";

/** A text that has been read, with the work behind each of its tasks. */
interface Reading {
  readonly source: Source;
  readonly outline: Outline;
  readonly work: ReadonlyMap<string, (tools: Tools) => Promise<Report>>;
}

const { settings, cancelled } = workerData as ThreadData;
const reasoners = new Reasoners(settings.maude);
let last: Reading | null = null;
/** It spares an edited function the search for its helpers. It is bounded, and what it holds is checked again. */
let cache = new LemmaCache();

async function read(source: Source): Promise<Reading> {
  const tasks: Task[] = [];
  const problems = new Map<string, Outline["problems"][number]>();
  const work = new Map<string, (tools: Tools) => Promise<Report>>();
  const reading = (): Reading => ({
    source,
    outline: { tasks, problems: [...problems.values()] },
    work,
  });
  const rangeOf = rangesIn(source.text);
  const note = (error: unknown, definition?: SourceDefinition): void => {
    const span = (error instanceof InputError ? error.span : null) ?? definition?.nameSpan;
    const problem = { ...problemOf(error), range: span === undefined ? TOP : rangeOf(span) };
    problems.set(JSON.stringify(problem), problem);
  };
  if (source.text.trim() === "") return reading();

  try {
    const text = decodeSource(Buffer.from(source.text));
    const checked = await readSource(text, source.language, source.file);
    const { annotations, errors } = annotationsIn(text, checked);
    for (const error of [...checked.errors, ...errors]) note(error);
    const options = { file: source.file, strategy: settings.strategy, metric: settings.metric };
    for (const definition of checked.definitions) {
      const claims = annotations.filter((annotation) => annotation.definition === definition);
      if (definition.skipped !== null) note(definition.skipped, definition);
      if (definition.skipped !== null || (!definition.isFunction && claims.length === 0)) continue;
      try {
        const program = digest(source.language, keyOf(checked, definition));
        if (definition.isFunction) tasks.push({ key: program, range: rangeOf(definition.nameSpan), isClaim: false });
        work.set(program, (tools) => analyzeDefinition(text, checked, definition, { ...options, cache }, tools));
        for (const claim of claims) {
          const key = digest(program, claim.claim, claim.condition);
          tasks.push({ key, range: rangeOf(claim.span), isClaim: true });
          work.set(key, (tools) => analyzeClaim(text, checked, claim, { ...options, cache }, tools));
        }
      } catch (error) {
        note(error, definition);
      }
    }
  } catch (error) {
    note(error);
  }
  return reading();
}

function digest(...parts: readonly (string | null)[]): string {
  return createHash("sha256").update(JSON.stringify(parts)).digest("base64");
}

function problemOf(error: unknown): Problem {
  const failure = failureOf(error);
  const message = failure.advice === null ? failure.message : `${failure.message}\n${failure.advice}`;
  if (!isUsersMistake(failure)) return { message, kind: "fault" };
  return { message, kind: failure.kind === "unsupported" || failure.kind === "limit" ? "gap" : "mistake" };
}

/** A Maude that has died is replaced by the next request, so one more try hides its death. */
async function answer(reading: Reading, key: string, timeLimit: number, triesLeft = 1): Promise<Answer> {
  const isCancelled = (): boolean => Atomics.load(cancelled, 0) === 1;
  try {
    const tools = cancellable(reasoners.tools(timeLimit), isCancelled);
    const report = await present(reading.work.get(key))(tools);
    // What was cut short says nothing of what more time would find.
    if (report.timedOut || isCancelled()) cache = new LemmaCache();
    return { report };
  } catch (error) {
    cache = new LemmaCache();
    if (error instanceof ToolError && triesLeft > 0) return answer(reading, key, timeLimit, triesLeft - 1);
    return { problem: problemOf(error) };
  }
}

async function serve(request: Request): Promise<Outline | Answer> {
  const { source } = request;
  if (last?.source.text !== source.text || last.source.file !== source.file) last = await read(source);
  return request.kind === "outline" ? last.outline : answer(last, request.key, request.timeLimit);
}

// Maude starts while the editor opens its first document.
void reasoners.maude;
parentPort?.on("message", (request: Request) => void serve(request).then((reply) => parentPort?.postMessage(reply)));

/** The pipeline, from a checked question to all that is known of it. */
import { simplify } from "../search/arithmetic/simplify.js";
import { costModel } from "../core/cost.js";
import { InternalError } from "../base/errors.js";
import { booleanNames } from "../core/term.js";
import { type Deadline, OutOfTime, type Tools } from "../base/tools.js";
import type { Formula } from "../logic/formula.js";
import { printFormula } from "../logic/print.js";
import type { Inference } from "../dlpcf/inference/derivation.js";
import { infer } from "../dlpcf/inference/infer.js";
import { printEntryType } from "../dlpcf/inference/print.js";
import { IndexSession, type Rewriting, type Values } from "../dlpcf/maude/session.js";
import type { Proof } from "../search/findings.js";
import { prove } from "../search/prove.js";
import { extractRecurrences } from "../relations/extraction/extract.js";
import type { RecurrenceSystem } from "../relations/system.js";
import { checkSource } from "../frontend/typing/compile.js";
import type { Analysis } from "./analysis.js";
import { sampleRuns, withCounterexample, withOnlyRun, withPoints } from "./by-running.js";
import { crossCheck, replay } from "./cross-check.js";
import { measure, SHORT_RUN } from "./measure.js";
import { closeObligations, type Grounds } from "./obligations.js";
import type { AnalysisRequest } from "./options.js";
import { evaluateAt, type Findings, pointAt } from "./points.js";
import { pose, type Question } from "./question.js";
import { earlier } from "../base/time.js";
import { inputNames } from "./values.js";

export interface AnalysisSettings {
  /** Proves lemmas even for a program that one run decides, as exports and explanations want them. */
  readonly lemmas?: boolean;
  readonly onProgress?: (text: string) => void;
}

type Extraction = Pick<Analysis, "system" | "stuck">;

/** The prover stops this many milliseconds early, at most, so that Maude can still use what it has proved. */
const RESERVE = 400;

export function analyze(source: string, request: AnalysisRequest, tools: Tools): Promise<Analysis> {
  return answer(pose(source, checkSource(source), request), tools, { lemmas: true });
}

export async function answer(question: Question, tools: Tools, settings: AnalysisSettings): Promise<Analysis> {
  const { program, strategy, metric } = question;
  const { maude, deadline } = tools;
  const early = { ...tools, deadline: earlier(deadline, Math.min(RESERVE, deadline.remaining() / 5)) };

  settings.onProgress?.(`inferring the type of ${program.entry}`);
  const inference = infer(program, costModel(strategy, metric));
  const index = new IndexSession(inference, maude);
  const found = await establish(question, inference, index, early, settings);
  const { system, stuck } = found;

  settings.onProgress?.("checking the answer");
  const points = question.at.map((inputs) => pointAt(question, found, inputs, early.deadline));
  let proof = withPoints(question, found.proof, points);
  if (system === null) proof = withCounterexample(question, proof, sampleRuns(question, early.deadline));
  const obligations = await closeObligations({ ...found, proof, inference, index }, deadline);
  if (obligations.every(({ status }) => status === "proved")) proof = withTermination(proof);
  else if (deadline.remaining() === 0) proof = { ...proof, timedOut: true };
  await crossCheck(question, proof, index, deadline);

  const type = printEntryType(inference, proof.result && printFormula(proof.result));
  return { ...question, inference, type, system, stuck, proof, obligations, points, replayed: replay(question, proof) };
}

/** What Maude's rewriting, the prover and, for a program without inputs, its one run establish between them. */
async function establish(
  question: Question,
  inference: Inference,
  index: IndexSession,
  tools: Tools,
  settings: AnalysisSettings,
): Promise<Extraction & Grounds> {
  const { deadline } = tools;
  const shortRun = question.program.inputs?.length === 0 ? measure(question, [], SHORT_RUN) : null;
  const needsProver = shortRun === null || settings.lemmas === true || question.hints.length > 0;
  // Extraction needs no Maude, so it goes first, while Maude is still starting.
  const extraction = needsProver ? extract(question, deadline) : { system: null, stuck: null };
  const rewriting = await index.rewrite(deadline);
  const system = extraction.system ?? (needsProver ? systemOf(question, rewriting) : null);

  let proof = system === null ? nothingProved(question, deadline) : await proveAll(question, system, tools, settings);
  const isRewritten = inference.obligations.every(({ id }) => rewriting.proved.has(id));
  if (isRewritten) proof = withRewriting(question, withTermination(proof), rewriting);
  const run = shortRun ?? longRun(question, { system, proof }, deadline);
  if (run !== null) proof = withOnlyRun(question, withTermination(proof), run);
  const stuck = system === null && run === null ? extraction.stuck : null;
  return { system, stuck, proof, rewritten: rewriting.proved, evaluated: run !== null };
}

function extract({ program, strategy, metric, hints }: Question, deadline: Deadline): Extraction {
  if (program.inputs === null) return { system: null, stuck: null };
  try {
    const hinted = hints.map(({ functionName }) => functionName);
    const extraction = extractRecurrences(program, costModel(strategy, metric), deadline, hinted);
    return extraction.kind === "system"
      ? { system: extraction.system, stuck: null }
      : { system: null, stuck: extraction };
  } catch (error) {
    if (!(error instanceof OutOfTime)) throw error;
    return { system: null, stuck: { reason: error.message, span: null } };
  }
}

/** Maude's closed forms as a system without calls, so that the prover can hold a bound against them. */
function systemOf({ program }: Question, { result, cost }: Rewriting): RecurrenceSystem | null {
  if (program.inputs === null || result === null || cost === null) return null;
  const origin = { name: program.entry, span: program.term.span, fixes: [] };
  const body = { kind: "return", values: [cost, result] } as const;
  const entry = { name: program.entry, parameters: inputNames(program), outputs: ["cost", "result"], body, origin };
  return { recurrences: new Map([[entry.name, entry]]), entry };
}

function proveAll(
  question: Question,
  system: RecurrenceSystem,
  tools: Tools,
  settings: AnalysisSettings,
): Promise<Proof> {
  const { program, bound, hints } = question;
  return prove(system, {
    tools,
    bound: bound?.formula ?? null,
    hints: [...hints],
    booleans: booleanNames(program),
    onProgress: settings.onProgress,
  });
}

function nothingProved({ bound }: Question, deadline: Deadline): Proof {
  const open = { status: "open" } as const;
  const formulas = { result: null, cost: { exact: null, upper: null } };
  const nothing = { lemmas: [], totalFixes: new Set<number>(), gaps: [], hints: [] };
  return { ...formulas, ...nothing, termination: open, bound: bound && open, timedOut: deadline.remaining() === 0 };
}

/** For when every obligation holds, which by the paper's corollary is termination, or the only run has ended. */
function withTermination(proof: Proof): Proof {
  if (proof.termination.status === "refuted") throw new InternalError("termination was both proved and refuted");
  return { ...proof, termination: { status: "proved" } };
}

/** Where rewriting alone proves every obligation, its formulas fill in what the prover left. */
function withRewriting({ program }: Question, proof: Proof, rewriting: Rewriting): Proof {
  const tidy = (formula: Formula | null): Formula | null =>
    formula && simplify(formula, { order: inputNames(program) });
  const exact = proof.cost.exact ?? tidy(rewriting.cost);
  return {
    ...proof,
    result: proof.result ?? tidy(rewriting.result),
    cost: { exact, upper: exact ?? proof.cost.upper },
  };
}

/** Evaluates a program without inputs, where the prover has not said what it gives. */
function longRun(question: Question, findings: Findings, deadline: Deadline): Values | null {
  const { result, cost } = findings.proof;
  if (question.program.inputs?.length !== 0 || (result !== null && cost.exact !== null)) return null;
  const outcome = evaluateAt(question, findings, [], deadline);
  return "kind" in outcome ? null : outcome;
}

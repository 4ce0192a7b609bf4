/** The pipeline, from a checked question to all that is known of it. Each stage runs once, and reads the earlier ones. */
import { InputError, InternalError } from "../base/errors.js";
import { earlier } from "../base/time.js";
import { type Deadline, OutOfTime, type Tools } from "../base/tools.js";
import { costModel } from "../core/cost.js";
import type { Inference } from "../dlpcf/inference/derivation.js";
import { infer } from "../dlpcf/inference/infer.js";
import { printEntryType } from "../dlpcf/inference/print.js";
import { IndexSession, type Rewriting } from "../dlpcf/maude/session.js";
import { checkSource } from "../frontend/typing/compile.js";
import { number } from "../logic/formula.js";
import { printFormula } from "../logic/print.js";
import type { Analysis, Formulas, Outcome, Sample, Solution, Termination } from "./analysis.js";
import { requireAssumedInput } from "./assumptions.js";
import { crossCheck, reduceAt } from "./cross-check.js";
import { LIMITS } from "./limits.js";
import { measure } from "./measure.js";
import { closeObligations } from "./obligations.js";
import type { AnalysisRequest } from "./options.js";
import { evaluateAt, pointAt } from "./points.js";
import { pose, type Question } from "./question.js";
import { smallRuns } from "./samples.js";
import { solve, type SolveSettings } from "./solve.js";
import { decideBound, divergenceAt, divergenceOnData, provedTermination } from "./verdicts.js";

export interface AnalysisSettings extends Pick<SolveSettings, "cache" | "result" | "onProgress"> {
  /** For exports and explanations: lemmas even where one run decides, and the paper's types even for data. */
  readonly thorough?: boolean;
  /** The paper's types alone. */
  readonly types?: boolean;
}

const OPEN = { status: "open" } as const;
const PROVED = { status: "proved" } as const;

/** For a PCF program. */
export function analyze(source: string, request: AnalysisRequest, tools: Tools): Promise<Analysis> {
  return answer(pose(source, checkSource(source), request), tools, { thorough: true });
}

export async function answer(question: Question, tools: Tools, settings: AnalysisSettings): Promise<Analysis> {
  const { program, strategy, metric, hasData, at } = question;
  const { deadline } = tools;
  const early = earlier(deadline, Math.min(LIMITS.reserve, deadline.remaining() / 5));
  const model = costModel(strategy, metric);
  await requireAssumedInput(question, tools);

  // The paper's side. A bound on data never waits for it.
  const inference = once((): Inference => infer(program, model, hasData ? deadline : undefined));
  const index = once(() => new IndexSession(inference(), tools.maude));
  const rewriting = once((): Promise<Rewriting> => index().rewrite(early));
  if (!hasData) {
    settings.onProgress?.(`inferring the type of ${program.entry}`);
    inference();
  }

  // The machine goes first, while Maude is still starting.
  const samples = smallRuns(question);
  const shortRun = program.inputs?.length === 0 ? (samples.runs[0] ?? measure(question, [], LIMITS.shortRun)) : null;
  const seekDivergence = once(() => divergenceOnData(question, early));
  const diverges = samples.isSuspect && shortRun === null && seekDivergence().status === "refuted";

  const isDecided = shortRun !== null && !settings.thorough && question.hints.length === 0;
  const isAwake = once(() => answers(tools));
  const forProver =
    isDecided && (await isAwake()) ? earlier(early, early.remaining() * (1 - LIMITS.shareAfterRun)) : early;
  const solution = await solve(
    question,
    model,
    { ...tools, deadline: forProver },
    { ...settings, diverges, rewriting },
  );

  settings.onProgress?.("checking the answer");
  const proved = provedTermination(question, solution);
  const decisive = decidingRun(question, { ...solution, termination: proved }, shortRun, early);
  const onlyRun = decisive !== null && (await isAwake()) ? decisive : null;
  const formulas = onlyRun === null ? solution : formulasOf(onlyRun);
  const found = agreed(proved, onlyRun ? PROVED : diverges || proved.status === "open" ? seekDivergence() : OPEN);
  const points = at.map((inputs) => pointAt(question, { ...solution, ...formulas, termination: found }, inputs, early));
  const seen = agreed(found, divergenceAt(question, points));

  const grounds = { ...solution, termination: seen, evaluated: onlyRun !== null && proved.status !== "proved" };
  const typed =
    !hasData || ((at.length > 0 || settings.thorough === true || settings.types === true) && succeeds(inference));
  const obligations = typed ? await closeObligations(question, grounds, { index: index(), rewriting }) : [];
  // Where there are no relations for the kernel, a program whose obligations need no lemma still terminates.
  const isClosed = seen.status === "open" && !hasData && obligations.every(({ status }) => status === "proved");
  const termination = agreed(seen, isClosed && (await isAwake()) ? PROVED : OPEN);
  const runs = [...(onlyRun ? [{ ...onlyRun, inputs: [] }] : samples.runs), ...points];
  const verdict = decideBound(
    question,
    { ...solution, ...formulas, termination, runs, evaluated: onlyRun !== null },
    early,
  );

  const claims = {
    result: formulas.result,
    cost: formulas.cost,
    domain: termination.status === "proved" ? null : solution.domain,
    termination,
    verdict,
  };
  crossCheck(question, claims, samples.runs);
  const toReduce = hasData
    ? points.filter((point): point is typeof point & Sample => point.obstacle === null)
    : samples.runs;
  const isClaimed = hasData ? typed : formulas.cost.upper !== null || formulas.result !== null;
  const reduced = isClaimed && toReduce.length > 0 ? await reduceAt(question, index(), toReduce, deadline) : null;

  const isSettled = termination.status !== "open" && verdict?.status !== "open";
  return {
    ...question,
    ...solution,
    ...claims,
    get inference() {
      return inference();
    },
    typed,
    type: hasData ? question.sourceType : printEntryType(inference(), claims.result && printFormula(claims.result)),
    evaluated: onlyRun !== null,
    obligations,
    points: points.map((point) => ({ ...point, reduced: reduced?.has(point.inputs) ?? false })),
    worst: samples.worst,
    timedOut:
      (solution.proof.timedOut && onlyRun === null && !diverges) ||
      points.some(({ obstacle }) => obstacle?.kind === "time") ||
      (!isSettled && early.remaining() === 0),
  };
}

/** The one run of a program without inputs, where the kernel has not checked all that it gives. */
function decidingRun(
  question: Question,
  known: Solution & { readonly termination: Termination },
  shortRun: Outcome | null,
  deadline: Deadline,
): Outcome | null {
  const { program, hasData } = question;
  if (program.inputs?.length !== 0 || (known.cost.exact !== null && (hasData || known.result !== null))) return null;
  const outcome = shortRun ?? evaluateAt(question, known, [], deadline);
  return "kind" in outcome ? null : outcome;
}

function formulasOf({ result, cost }: Outcome): Formulas {
  return {
    result: typeof result === "bigint" ? number(result) : null,
    cost: { exact: number(cost), upper: number(cost) },
  };
}

/** Nothing is called proved beside a Maude that has fallen silent, even where there was nothing to ask it. */
async function answers({ maude, deadline }: Tools): Promise<boolean> {
  try {
    const [answer] = await maude.reduce("BOOL", ["true"], deadline);
    return answer?.term === "true";
  } catch (error) {
    if (error instanceof OutOfTime) return false;
    throw error;
  }
}

function succeeds(stage: () => unknown): boolean {
  try {
    stage();
    return true;
  } catch (error) {
    if (error instanceof InputError || error instanceof OutOfTime) return false;
    throw error;
  }
}

/** The first of two opinions that decides. */
function agreed(first: Termination, second: Termination): Termination {
  if (first.status === "open") return second;
  if (second.status !== "open" && second.status !== first.status)
    throw new InternalError("termination was both proved and refuted");
  return first;
}

function once<T>(compute: () => T): () => T {
  let done: { readonly value: T } | undefined;
  return () => (done ??= { value: compute() }).value;
}

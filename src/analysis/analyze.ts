/** The pipeline, from a checked question to all that is known of it. Each stage runs once, and reads the earlier ones. */
import { earlier } from "../base/time.js";
import { type Deadline, OutOfTime, type Tools } from "../base/tools.js";
import { costModel } from "../core/cost.js";
import { CHAR, resultType } from "../core/type.js";
import { printEntryType } from "../dlpcf/inference/print.js";
import { checkSource } from "../frontend/typing/compile.js";
import { number } from "../logic/formula.js";
import { printFormula } from "../logic/print.js";
import type { Analysis, Formulas, Outcome, Solution } from "./analysis.js";
import { requireAssumedInput } from "./assumptions.js";
import { crossCheck, reduceAt } from "./cross-check.js";
import { LIMITS } from "./limits.js";
import { closeObligations } from "./obligations.js";
import { once } from "./once.js";
import type { AnalysisRequest } from "./options.js";
import { evaluateAt, pointAt } from "./points.js";
import { pose, type Question } from "./question.js";
import { observe, type Observations } from "./samples.js";
import { solve, type SolveSettings } from "./solve.js";
import { typingOf } from "./typing.js";
import { agreed, decideBound, divergenceAt, OPEN, PROVED, provedTermination } from "./verdicts.js";

export interface AnalysisSettings extends Pick<SolveSettings, "cache" | "result" | "onProgress"> {
  /** For exports and explanations: lemmas even where one run decides, and the paper's types even for data. */
  readonly thorough?: boolean;
  /** The paper's types alone. */
  readonly types?: boolean;
}

/** For a PCF program. */
export function analyze(source: string, request: AnalysisRequest, tools: Tools): Promise<Analysis> {
  return answer(pose(source, checkSource(source), request), tools, { thorough: true });
}

export async function answer(question: Question, tools: Tools, settings: AnalysisSettings): Promise<Analysis> {
  const { program, hasData, at } = question;
  const { thorough = false, types = false } = settings;
  const early = earlier(tools.deadline, Math.min(LIMITS.reserve, tools.deadline.remaining() / 5));
  const model = costModel(question.strategy, question.metric);
  const typing = typingOf(question, model, tools, early);
  const isAwake = once(() => answers(tools));

  // What needs no Maude goes first, while that is still starting. A bound on data never waits for GEN.
  await requireAssumedInput(question, tools);
  settings.onProgress?.(`inferring the type of ${program.entry}`);
  const inference = hasData ? undefined : typing.inference();
  const observed = observe(question, early);

  // Cost relations, search and the kernel.
  const isDecided = observed.onlyRun !== null && !thorough && question.hints.length === 0 && (await isAwake());
  const deadline = isDecided ? earlier(early, early.remaining() * (1 - LIMITS.shareAfterRun)) : early;
  const solution = await solve(
    question,
    model,
    { ...tools, deadline },
    { ...settings, observed, inference, rewriting: typing.rewriting },
  );

  // What runs add to that.
  settings.onProgress?.("checking the answer");
  const proved = provedTermination(question, solution);
  const decisive = decidingRun(question, solution, observed, early);
  const onlyRun = decisive !== null && (await isAwake()) ? decisive : null;
  const { result, cost } = onlyRun === null ? solution : formulasOf(question, onlyRun);
  const found = agreed(
    proved,
    onlyRun ? PROVED : observed.diverges || proved.status === "open" ? observed.divergence() : OPEN,
  );
  const points = at.map((inputs) =>
    pointAt(question, { ...solution, result, cost, termination: found }, inputs, early),
  );
  const seen = agreed(found, divergenceAt(question, points));

  // The obligations. Where none needs a lemma, the program terminates even if it has no relations.
  const typed = (!hasData || at.length > 0 || thorough || types) && typing.exists();
  const grounds = { ...solution, termination: seen, evaluated: onlyRun !== null && proved.status !== "proved" };
  const obligations = typed ? await closeObligations(question, grounds, typing) : [];
  const isClosed =
    seen.status === "open" && !hasData && obligations.every(({ status }) => status === "proved") && (await isAwake());
  const termination = isClosed ? PROVED : seen;

  // The user's bound, and a second opinion on everything.
  const runs = [...(onlyRun ? [{ ...onlyRun, inputs: [] }] : observed.runs), ...points];
  const known = { ...solution, result, cost, termination, evaluated: onlyRun !== null };
  const verdict = decideBound(question, { ...known, runs }, early);
  const claims = { ...known, verdict, domain: termination.status === "proved" ? null : solution.domain };
  crossCheck(question, claims, [...observed.runs, ...observed.farRuns()]);
  const needsSamples = (cost.upper ?? result) !== null && solution.proof.checked?.about !== "index";
  const reducible = hasData ? points : needsSamples ? observed.runs : [];
  const reduced = await reduceAt(question, typing, typed ? reducible : [], tools.deadline);

  return {
    ...question,
    ...claims,
    get inference() {
      return typing.inference();
    },
    typed,
    type: hasData ? question.sourceType : printEntryType(typing.inference(), result && printFormula(result)),
    checked: onlyRun !== null || isClosed ? null : solution.proof.checked,
    obligations,
    points: points.map((point) => ({ ...point, reduced: reduced.has(point.inputs) })),
    worst: observed.worst,
    timedOut:
      (solution.proof.timedOut && onlyRun === null && !observed.diverges) ||
      points.some(({ obstacle }) => obstacle?.kind === "time") ||
      ((termination.status === "open" || verdict?.status === "open") && early.remaining() === 0),
  };
}

/** The one run of a program without inputs, where the kernel has not checked all that it gives. */
function decidingRun(
  question: Question,
  solution: Solution,
  observed: Observations,
  deadline: Deadline,
): Outcome | null {
  const { program, hasData } = question;
  if (program.inputs?.length !== 0 || (solution.cost.exact !== null && (hasData || solution.result !== null)))
    return null;
  const termination = provedTermination(question, solution);
  const outcome = observed.onlyRun ?? evaluateAt(question, { ...solution, termination }, [], deadline);
  return "kind" in outcome ? null : outcome;
}

function formulasOf({ program }: Question, { result, cost }: Outcome): Formulas {
  const exact = number(cost);
  return {
    result: typeof result === "bigint" && resultType(program.term.type) !== CHAR ? number(result) : null,
    cost: { exact, upper: exact },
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

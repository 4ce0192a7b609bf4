/** From a question to cost relations, and from those to what the kernel has checked of them. */
import { earlier } from "../base/time.js";
import { type Deadline, OutOfTime, type Tools } from "../base/tools.js";
import type { CostModel } from "../core/cost.js";
import { allSubterms, booleanNames } from "../core/term.js";
import { CHAR, resultType } from "../core/type.js";
import type { Value } from "../core/value.js";
import type { Inference } from "../dlpcf/inference/derivation.js";
import type { Rewriting } from "../dlpcf/maude/session.js";
import { apply, bareName, type Condition, type Formula, number, variable, variablesOf } from "../logic/formula.js";
import { compareOrders, SIZE } from "../logic/growth.js";
import { MAX_POWER } from "../logic/polynomial.js";
import { Rational } from "../logic/rational.js";
import { extractRecurrences } from "../relations/extraction/extract.js";
import { relationsBySize } from "../relations/sizes/extract.js";
import { type RecurrenceSystem, RESULT } from "../relations/system.js";
import { simplify } from "../search/arithmetic/simplify.js";
import type { LemmaCache } from "../search/cache.js";
import type { Proof } from "../search/findings.js";
import { prove } from "../search/prove.js";
import { type Formulas, type Quantity, type ResultSize, type Sample, type Solution, UNKNOWN } from "./analysis.js";
import { decideClass } from "./class-bound.js";
import { LIMITS } from "./limits.js";
import { exceeds, valueAt } from "./measure.js";
import type { Observations } from "./samples.js";
import { inputNames, isBySize, type Question, sizeNames } from "./question.js";

export interface SolveSettings {
  /** Lemmas on recursions that an earlier question has met. */
  readonly cache?: LemmaCache | undefined;
  /** False when only the cost is wanted. */
  readonly result?: boolean;
  /** False when no domain is wanted. */
  readonly domain?: boolean;
  /** Runs under the same cost model, which show when to stop. */
  readonly observed?: Observations;
  /** The closed forms that Maude gets from the index program of a PCF program without recursion. */
  readonly rewriting?: (() => Promise<Rewriting>) | undefined;
  /** The index program of a PCF program, for a proof that is about it. */
  readonly inference?: Inference | undefined;
  readonly onProgress?: ((text: string) => void) | undefined;
}

/** One reading of the program as cost relations. */
interface Relations {
  readonly kind: "system";
  readonly system: RecurrenceSystem;
  /** True of the parameters of the entry at all inputs. */
  readonly invariants: readonly Condition[];
  /** What the entry's outputs after the cost stand for. */
  readonly results: readonly Pick<ResultSize, "name" | "of">[];
  /** The relations' cost is this multiple of the program's. */
  readonly scale: bigint;
  /** Or at least that, as where a negative tick is charged as 0. */
  readonly overcharges: boolean;
}

type Reading = Relations | ({ readonly kind: "stuck" } & NonNullable<Solution["stuck"]>);

const OF_NATURALS = {
  kind: "system",
  invariants: [],
  results: [{ name: "result", of: (result: Value) => result as bigint }],
  scale: 1n,
  overcharges: false,
} as const;

/** Solves one reading after another until the answer cannot get better, and gives the best. */
export async function solve(
  asked: Question,
  model: CostModel,
  tools: Tools,
  settings: SolveSettings,
): Promise<Solution> {
  const { deadline } = tools;
  const question = withoutBroken(asked, settings.observed);
  let [best, stuck]: [Solution | null, Solution["stuck"]] = [null, null];
  try {
    for await (const reading of readingsOf(question, model, deadline, settings)) {
      if (reading.kind === "stuck") {
        stuck ??= reading;
        continue;
      }
      const brief: boolean =
        isBySize(question) &&
        question.bound === null &&
        question.hints.length === 0 &&
        isPolynomial(best?.cost.upper ?? null);
      const share = brief ? LIMITS.shareOfRefinement : isBySize(question) ? LIMITS.shareOfAbstraction : 1;
      const limited = share === 1 ? deadline : earlier(deadline, deadline.remaining() * (1 - share));
      const solution = await solveRelations(question, reading, { ...tools, deadline: limited }, { ...settings, brief });
      if (best === null || isBetter(solution, best)) best = solution;
      if (isFinal(question, best, settings)) break;
    }
  } catch (error) {
    if (!(error instanceof OutOfTime)) throw error;
    stuck ??= { reason: error.message, span: null };
  }
  return best ?? unsolved(question, stuck, deadline);
}

function unsolved({ bound }: Question, stuck: Solution["stuck"], deadline: Deadline): Solution {
  const open = { status: "open" } as const;
  const proof: Proof = {
    result: null,
    cost: UNKNOWN,
    termination: open,
    bound: bound && open,
    domain: null,
    sizes: [],
    lemmas: [],
    totalFixes: new Set(),
    gaps: [],
    hints: [],
    checked: null,
    timedOut: deadline.remaining() === 0,
  };
  return { system: null, stuck, proof, result: null, cost: UNKNOWN, resultSizes: [], domain: null };
}

async function* readingsOf(
  question: Question,
  model: CostModel,
  deadline: Deadline,
  { rewriting, result = true }: SolveSettings,
): AsyncGenerator<Reading> {
  const { program, hints } = question;
  if (isBySize(question)) {
    yield* relationsBySize(program, model, deadline, { wanted: wantedSizes(question), hints, result });
    return;
  }
  const extraction = extractRecurrences(program, model, deadline, hints);
  yield extraction.kind === "system" ? { ...OF_NATURALS, system: extraction.system } : extraction;
  const closed = await rewriting?.();
  if (!closed?.cost || !closed.result) return;
  const origin = { name: program.entry, span: program.term.span, fixes: [] };
  const body = { kind: "return", values: [closed.cost, closed.result] } as const;
  const entry = { name: program.entry, parameters: inputNames(program), outputs: ["cost", "result"], body, origin };
  yield { ...OF_NATURALS, system: { recurrences: new Map([[entry.name, entry]]), entry } };
}

/** The measures that the user names. */
function wantedSizes(question: Question): string[] {
  const { bound, assumptions } = question;
  const named = variablesOf(
    ...(bound ? [bound.formula] : []),
    ...assumptions.flatMap(({ left, right }) => [left, right]),
  );
  return sizeNames(question).filter((name) => named.has(name));
}

async function solveRelations(
  question: Question,
  { system, invariants, results, scale, overcharges }: Relations,
  tools: Tools,
  {
    cache,
    result = true,
    domain: seeksDomain = true,
    inference,
    brief,
    onProgress,
  }: SolveSettings & { readonly brief: boolean },
): Promise<Solution> {
  const { program, bound, hints, assumptions } = question;
  const order = system.entry.parameters;
  const times = (formula: Formula, factor: Rational): Formula =>
    scale === 1n ? formula : simplify(apply("*", number(factor), formula), { order });
  const proof = await prove(system, {
    tools,
    bound: bound === null || bound.isClass ? null : times(bound.formula, Rational.of(scale)),
    assume: [...invariants, ...assumptions],
    hints,
    booleans: isBySize(question) ? [] : booleanNames(program),
    result: result && results.length > 0,
    domain: seeksDomain,
    cache,
    inference,
    brief,
    onProgress,
  });
  const unscaled = (formula: Formula | null): Formula | null => formula && times(formula, Rational.of(1n, scale));
  // Where a run raises, the relations still return something, and that is no result.
  const returns = !question.hasData || allSubterms(program.term).every(({ kind }) => kind !== "raise");
  const isNumber = returns && bareName(results[0]?.name ?? "") === "result" && resultType(program.term.type) !== CHAR;
  const formulasOf = (found: { result: Formula | null; cost: Quantity }): Formulas => ({
    result: isNumber ? found.result : null,
    cost: { exact: overcharges ? null : unscaled(found.cost.exact), upper: unscaled(found.cost.upper) },
  });
  const exactly = proof.result === null ? [] : [{ output: RESULT, relation: "=", formula: proof.result } as const];
  const others = (proof.sizes ?? []).filter(({ output }) => output !== RESULT || proof.result === null);
  const resultSizes = [...exactly, ...others].flatMap(({ output, relation, formula }) => {
    const size = results[output - 1];
    if (!returns || size === undefined || relation === ">=" || (isNumber && output === RESULT)) return [];
    return [{ ...size, relation, formula }];
  });
  const domain = proof.domain ? { when: proof.domain.when, ...formulasOf(proof.domain) } : null;
  return {
    system,
    stuck: null,
    proof,
    ...formulasOf(proof),
    resultSizes,
    domain,
  };
}

function isFinal(question: Question, { proof, cost, result, domain }: Solution, { observed }: SolveSettings): boolean {
  const { bound } = question;
  const { exact, upper } = cost;
  if (!isBySize(question)) return proof.termination.status === "refuted" || (exact !== null && result !== null);
  if (upper === null) return domain !== null && domain.cost.upper !== null && observed?.diverges === true;
  if (exact !== null) return true;
  if (bound !== null)
    return (bound.isClass ? decideClass(question, bound.formula, cost) : proof.bound)?.status === "proved";
  return (compareOrders(upper, variable(SIZE)) ?? 1) <= 0 || keepsPace(question, upper, observed?.farRuns() ?? []);
}

function isPolynomial(formula: Formula | null): boolean {
  return formula !== null && compareOrders(formula, apply("^", variable(SIZE), number(MAX_POWER))) === -1;
}

/** Whether runs grow as fast as the bound does, so that no other reading can lower its order. */
function keepsPace(question: Question, upper: Formula, runs: readonly Sample[]): boolean {
  const [near, far] = runs.map(({ inputs, cost }) => {
    const allowed = valueAt(upper, question, inputs);
    const share = allowed?.sign === 1 ? cost.over(allowed) : Rational.ZERO;
    return Number(share.numerator) / Number(share.denominator);
  });
  return near !== undefined && far !== undefined && near > 0 && far >= LIMITS.tightness * near;
}

/** The question without a bound that a run has already broken, so that no time goes into proving it. */
function withoutBroken(question: Question, observed: Observations | undefined): Question {
  const { bound, hasData } = question;
  if (!hasData || observed === undefined || bound === null || bound.isClass) return question;
  const isBroken = [...observed.runs, ...observed.farRuns()].some((run) => exceeds(run, bound.formula, question));
  return isBroken ? { ...question, bound: null } : question;
}

/** Of two that are as good, the earlier stays: it has the simpler measures. */
function isBetter(next: Solution, best: Solution): boolean {
  const merits = ({ proof, cost, domain }: Solution): boolean[] => [
    proof.termination.status === "proved",
    proof.bound?.status === "proved",
    cost.upper !== null,
    cost.exact !== null,
    domain !== null,
    domain !== null && domain.cost.upper !== null,
  ];
  const old = merits(best);
  const difference = merits(next).find((merit, position) => merit !== old[position]);
  if (difference !== undefined) return difference;
  if (next.cost.upper === null || best.cost.upper === null) return false;
  return (
    compareOrders(next.cost.upper, best.cost.upper) === -1 ||
    (next.result !== null && best.result === null && next.cost.exact !== null)
  );
}

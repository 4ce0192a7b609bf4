/** The numbers behind the plots for naturals: lines through the space of inputs, and what is proved and measured along them. */
import type { Analysis } from "../../analysis/analysis.js";
import { measure, meets, valueAt } from "../../analysis/measure.js";
import { inputNames } from "../../analysis/question.js";
import { present } from "../../base/errors.js";
import type { Formula } from "../../logic/formula.js";
import type { Value } from "../../core/value.js";
import type { Rational } from "../../logic/rational.js";
import { run } from "../../core/machine/run.js";
import { digits } from "./typeset.js";

/** The inputs at `moving` go together from 0 to `end`, and the others keep their values in `base`. */
export interface View {
  readonly title: string;
  readonly axis: string;
  readonly base: readonly bigint[];
  readonly moving: readonly number[];
  readonly end: bigint;
  /** Where the counterexample lies, on the line that is drawn through it. */
  readonly witness: bigint | null;
}

export type Spot = readonly [x: number, y: number];

export interface Series {
  /** The exact cost, or else the proved bound. */
  readonly proved: readonly Spot[];
  /** The user's bound. */
  readonly claimed: readonly Spot[];
  readonly runs: readonly Spot[];
  /** Where a run was stopped. */
  readonly stopped: readonly number[];
  /** Its height is null where the program diverges, or costs too much to draw. */
  readonly counterexample: { readonly x: number; readonly y: number | null } | null;
}

/** In machine steps: for one run, for all the runs of a series, and for each run after these are spent. */
const RUN_FUEL = 1_000_000;
const SERIES_FUEL = 4_000_000;
const LOW_FUEL = 30_000;
const [MOST_RUNS, MOST_VERTICES] = [48n, 192n];
const [NEAR, WIDE] = [16n, 48n];
const FIXED = 3n;
const MOST_SINGLE_VIEWS = 3;
const LARGEST = 1e300;

export function viewsOf(analysis: Analysis): View[] {
  const { program } = analysis;
  const inputs = program.inputs ?? [];
  const names = inputNames(program);
  const naturals = inputs.flatMap(({ boolean }, position) => (boolean ? [] : [position]));
  const free = naturals.length > 0 ? naturals : inputs.map((_, position) => position);
  const view = (moving: readonly number[], base: readonly bigint[]): View => {
    const together = moving.map((position) => names[position]).join(" = ");
    const fixed = base.flatMap((value, at) => (moving.includes(at) ? [] : [`${names[at]} = ${digits(value)}`]));
    const axis = fixed.length === 0 ? together : `${together}, with ${fixed.join(", ")}`;
    const line = { title: axis, axis, base, moving, witness: null };
    return { ...line, end: naturals.length === 0 ? 1n : reachOf(analysis, line) };
  };
  const usual = inputs.map(({ boolean }) => (boolean ? 1n : FIXED));
  const singles = free.slice(0, MOST_SINGLE_VIEWS).map((position) => view([position], usual));
  const views = dearestFirst(analysis, free.length > 1 ? [view(free, usual), ...singles] : singles);
  const witness = refutationOf(analysis)?.witness as readonly bigint[] | undefined;
  if (witness === undefined || free.length === 0) return views;

  const largest = free.reduce(
    (most, position) => ((witness[position] ?? 0n) > most ? (witness[position] ?? 0n) : most),
    0n,
  );
  if (Number(largest) > LARGEST) return views;
  const moving = free.filter((position) => witness[position] === largest);
  const line = view(moving, witness);
  const beyond = naturals.length === 0 ? 1n : largest + largest / 5n + 1n;
  const through = {
    ...line,
    title: "to the counterexample",
    witness: largest,
    end: beyond > line.end ? beyond : line.end,
  };
  return [through, ...views.filter(({ axis, end }) => axis !== through.axis || end * 4n < through.end)];
}

/** The first view is the one that shows, and the cost may be flat along some: that of a gcd is, where a = b. */
function dearestFirst(analysis: Analysis, views: readonly View[]): View[] {
  const costs = new Map(
    views.map((view) => {
      const point = pointOn(view, view.end < NEAR ? view.end : NEAR);
      return [view, heightOf(measure(analysis, point, RUN_FUEL)?.cost ?? null) ?? LARGEST];
    }),
  );
  return views.toSorted((left, right) => present(costs.get(right)) - present(costs.get(left)));
}

/** Slow growth needs a long line to show its shape, and fast growth leaves the machine behind on a short one. */
function reachOf(analysis: Analysis, line: Pick<View, "base" | "moving">): bigint {
  const costAt = (x: bigint): bigint | undefined => measure(analysis, pointOn(line, x), RUN_FUEL)?.cost.numerator;
  if (analysis.termination.status === "refuted") return NEAR;
  const near = costAt(NEAR);
  if (near !== undefined) return analysis.cost.exact === null || near < 2n * (costAt(NEAR / 4n) ?? 0n) ? WIDE : NEAR;
  let end = 3n;
  while (end < NEAR && costAt(end) !== undefined) end++;
  return end;
}

function pointOn({ base, moving }: Pick<View, "base" | "moving">, x: bigint): bigint[] {
  return base.map((value, position) => (moving.includes(position) ? x : value));
}

export function seriesOf(analysis: Analysis, view: View): Series {
  const { cost, bound } = analysis;
  const curve = (formula: Formula | null | undefined): Spot[] => {
    const spots: Spot[] = [];
    for (const x of formula ? stations(view, MOST_VERTICES) : []) {
      if (!meets(analysis.assumptions, analysis, pointOn(view, x))) continue;
      const y = heightOf(formula ? valueAt(formula, analysis, pointOn(view, x)) : null);
      if (y === null) break;
      spots.push([Number(x), y]);
    }
    return spots;
  };
  const counterexample = counterexampleOn(analysis, view);
  return {
    proved: curve(cost.upper),
    claimed: curve(bound?.isClass ? null : bound?.formula),
    ...runsAlong(analysis, view),
    counterexample,
  };
}

function runsAlong({ program, strategy, metric, cost }: Analysis, view: View): Pick<Series, "runs" | "stopped"> {
  const runs: Spot[] = [];
  const stopped: number[] = [];
  let left = SERIES_FUEL;
  for (const x of stations(view, view.end > MOST_RUNS ? MOST_RUNS / 2n : MOST_RUNS)) {
    const outcome = run(program, pointOn(view, x), { strategy, fuel: Math.max(LOW_FUEL, Math.min(RUN_FUEL, left)) });
    left -= outcome.steps;
    if (outcome.kind === "finished") runs.push([Number(x), outcome[metric]]);
    // Where a curve is proved, that a run is long is no news.
    else if (cost.upper === null) stopped.push(Number(x));
    // Fuel does not count the time that huge numbers take.
    if (outcome.kind === "stopped" && outcome.reason === "number") break;
  }
  return { runs, stopped };
}

/** The inputs that refute the bound, or else termination, with the cost there. It is null where the run never ends. */
export function refutationOf({
  verdict,
  termination,
}: Analysis): { witness: readonly Value[]; cost: Rational | null } | null {
  if (verdict?.status === "refuted" && verdict.witness !== null) return verdict;
  return termination.status === "refuted" ? { witness: termination.witness, cost: null } : null;
}

function counterexampleOn(analysis: Analysis, view: View): Series["counterexample"] {
  const refutation = refutationOf(analysis);
  const x = refutation?.witness[view.moving[0] ?? 0];
  if (refutation === null || typeof x !== "bigint" || x > view.end) return null;
  if (pointOn(view, x).join() !== refutation.witness.join()) return null;
  return { x: Number(x), y: heightOf(refutation.cost) };
}

/** Evenly spaced inputs from 0 to the end, with the counterexample among them. */
function stations({ end, witness }: View, most: bigint): bigint[] {
  const count = end < most ? end : most;
  const even = Array.from({ length: Number(count) + 1 }, (_, step) => (BigInt(step) * end) / count);
  return [...new Set([...even, witness ?? 0n])].sort((left, right) => (left < right ? -1 : 1));
}

export function heightOf(value: Rational | null): number | null {
  const height = value === null ? NaN : Number(value.numerator) / Number(value.denominator);
  return Math.abs(height) <= LARGEST ? height : null;
}

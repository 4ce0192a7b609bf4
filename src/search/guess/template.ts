/** Finds coefficients for a sum of terms per recurrence that meet sampled inequalities, by linear programming. */
import { evaluator, type Valuation, withinLimits } from "../arithmetic/normalise.js";
import { atomsOf, Polynomial } from "../../logic/polynomial.js";
import { polynomialGrowth } from "../arithmetic/readback.js";
import { type Budget, minimise, type Row, rowOf } from "../arithmetic/simplex.js";
import { sizeOf } from "../arithmetic/simplify.js";
import { present } from "../../base/errors.js";
import { checkDeadline, type Deadline } from "../../base/tools.js";
import { bitLength } from "../../logic/naturals.js";
import { Rational } from "../../logic/rational.js";
import { TEMPLATE } from "../limits.js";
import type { Affine } from "./moves.js";
import type { Member } from "./view.js";

/** `Σ weight · template of the callee at the point ≥ constant`. */
export interface Demand extends Affine {
  /** It is to be met without the exponential terms. */
  readonly gentle?: boolean;
}

export type Solution = ReadonlyMap<Member, Polynomial>;

interface Column {
  readonly member: Member;
  readonly term: Polynomial;
  readonly index: number;
  /** What a unit of it costs in the objective. */
  readonly weight: bigint;
}

/** Those that are not zero. */
type Coefficients = ReadonlyMap<Column, Rational>;

export class Template {
  private columns: readonly Column[];
  private readonly entries = new Map<Demand, (Rational | null | undefined)[]>();
  /** The demands that have been violated so far. Only they are rows of the linear program. */
  private readonly binding = new Set<Demand>();
  private last: Coefficients = new Map();

  /** Each term gets a coefficient of at least 0. Those that grow faster are used more sparingly. */
  constructor(
    private readonly terms: ReadonlyMap<Member, readonly Polynomial[]>,
    private readonly budget: Budget,
    private readonly deadline: Deadline,
    /** A sample at which some term is longer than this is left out. */
    private readonly maxBits = Infinity,
  ) {
    const all = [...terms].flatMap(([member, own]) => own.map((term) => ({ member, term })));
    const orderOf = (term: Polynomial): number => Number(polynomialGrowth(term).toFixed(4));
    const orders = [...new Set(all.map(({ term }) => orderOf(term)))].sort((a, b) => a - b);
    // A logarithm is only some hundreds on the samples, and must still be cheaper than a constant of that size.
    const shifts = new Map<number, number>();
    let [shift, base] = [0, 0];
    for (const [at, order] of orders.entries()) {
      if (order - (orders[at - 1] ?? 0) > 0.05) base = shift = shift + 3;
      else if (at > 0) shift = Math.min(shift + 2, base + 4);
      shifts.set(order, shift);
    }
    this.columns = all.map(({ member, term }, index) => {
      // A term with a minus is the last resort.
      const own = term.value === null && term.sides()[0].isZero ? shift + 3 : present(shifts.get(orderOf(term)));
      const weight = BigInt(Math.round(4 * (4 + sizeOf(term)))) << BigInt(own);
      return { member, term, index, weight };
    });
  }

  /** The cheapest solution with coefficients of at most `limit`, which are plain if `rounded`, or null. */
  solve(demands: readonly Demand[], limit: bigint, rounded = true): Solution | null {
    const coefficients = this.coefficients(demands, limit, this.columns, rounded);
    return coefficients && this.solutionOf(coefficients);
  }

  /** As `solve`, but without the piecewise and negative terms that it can do without. They are hard to read and to prove. */
  solvePlainly(demands: readonly Demand[], limit: bigint): Solution | null {
    const rough = this.coefficients(demands, limit, this.columns, false);
    if (rough === null) return null;
    const growth = ({ term }: Column): number => polynomialGrowth(term);
    const top = Math.max(...[...rough.keys()].map(growth));
    const isFrill = ({ term }: Column): boolean =>
      term.value === null && (term.sides()[0].isZero || atomsOf(term).some(({ operator }) => operator !== null));
    let allowed = this.columns.filter((column) => rough.has(column) || !(isFrill(column) || growth(column) >= top));
    const start = this.coefficients(demands, limit, allowed) ?? this.coefficients(demands, limit, this.columns);
    if (start === null) return null;
    const largest = [...start.values()].reduce((most, value) => (value.ceiling() > most ? value.ceiling() : most), 4n);
    let best = start;
    allowed = this.columns.filter((column) => start.has(column) || (allowed.includes(column) && !isFrill(column)));
    for (const frill of [...start.keys()].filter(isFrill).sort((a, b) => sizeOf(b.term) - sizeOf(a.term))) {
      const fewer = allowed.filter((column) => column !== frill);
      const found = best.has(frill) ? this.coefficients(demands, largest * TEMPLATE.priceOfPlainness, fewer) : best;
      if (found !== null) [best, allowed] = [found, fewer];
    }
    return this.solutionOf((this.last = best));
  }

  /** Gives up the most expensive term of the last plain solution, unless that is a mere product of variables. */
  withdraw(): boolean {
    const [top] = [...this.last.keys()]
      .filter(({ term }) => !term.sides()[0].isZero)
      .sort((a, b) => Number(b.weight - a.weight));
    if (top === undefined || atomsOf(top.term).every(({ operator }) => operator === null)) return false;
    this.columns = this.columns.filter((column) => column !== top);
    return true;
  }

  private coefficients(
    demands: readonly Demand[],
    limit: bigint,
    allowed: readonly Column[],
    rounded = true,
  ): Coefficients | null {
    let floors: Coefficients = new Map();
    let columns = allowed;
    let solution = this.minimum(demands, limit, columns, floors);
    for (let round = 0; rounded && solution !== null && round < TEMPLATE.roundings; round++) {
      const [odd] = [...solution]
        .filter(([, value]) => !TEMPLATE.denominators.includes(value.denominator))
        .sort(([a], [b]) => Number(b.weight - a.weight));
      if (odd === undefined) break;
      const [column, value] = odd;
      // A sliver of a steep term is cheap on the samples, but rounded up it would spoil the order of the bound.
      const fewer = columns.filter((other) => other !== column);
      const dropped = value.floor() === 0n ? this.minimum(demands, limit, fewer, floors) : null;
      if (dropped !== null) columns = fewer;
      else floors = new Map([...floors, [column, Rational.of(value.ceiling())]]);
      solution = dropped ?? this.minimum(demands, limit, columns, floors);
    }
    const isPlain = [...(solution?.values() ?? [])].every(({ denominator }) =>
      TEMPLATE.denominators.includes(denominator),
    );
    return isPlain || !rounded ? solution : null;
  }

  /** One linear program. A demand becomes a row only once it is violated, so most are never evaluated in full. */
  private minimum(
    demands: readonly Demand[],
    limit: bigint,
    columns: readonly Column[],
    floors: Coefficients,
  ): Coefficients | null {
    const rowsOf = (demand: Demand): Row[] => {
      const entries = columns.map((column) => this.entry(demand, column));
      return entries.every((entry) => entry !== null) ? [rowOf(entries, demand.constant)] : [];
    };
    const supportOf = (point: readonly Rational[]): Coefficients =>
      new Map(columns.flatMap((column, at) => (point[at]?.sign ? [[column, point[at]] as const] : [])));
    const cuts = (point: readonly Rational[]): Row[] => {
      checkDeadline(this.deadline);
      const slackOf = this.slackUnder(supportOf(point));
      const rows: Row[] = [];
      // Small samples settle the constants, and large ones soon show an order to be too low.
      for (const end of point.some((value) => value.floor() > limit) ? [] : [demands, demands.toReversed()]) {
        const enough = rows.length + TEMPLATE.cuts;
        for (const demand of end) {
          if (rows.length >= enough) break;
          if (this.binding.has(demand) || slackOf(demand) >= 0) continue;
          this.binding.add(demand);
          rows.push(...rowsOf(demand));
        }
      }
      return rows;
    };
    const rows = [
      ...[...floors].map(([floored, least]) =>
        rowOf(
          columns.map((column) => (column === floored ? Rational.ONE : Rational.ZERO)),
          least,
        ),
      ),
      ...demands.filter((demand) => this.binding.has(demand)).flatMap(rowsOf),
    ];
    const found = minimise(
      columns.map(({ weight }) => weight),
      rows,
      this.budget,
      cuts,
    );
    if (found === null || found.some((value) => value.floor() > limit)) return null;
    // The next program starts from the rows that decided this one.
    const slackOf = this.slackUnder(supportOf(found));
    for (const demand of this.binding) if (slackOf(demand) > 0) this.binding.delete(demand);
    return supportOf(found);
  }

  /** The sign of what the coefficients leave over of a demand. */
  private slackUnder(coefficients: Coefficients): (demand: Demand) => number {
    const { coefficients: whole, bound: scale } = rowOf([...coefficients.values()], Rational.ONE);
    const parts = [...coefficients.keys()].map((column, at) => ({ column, factor: Rational.of(present(whole[at])) }));
    return (demand) => {
      let total = Rational.ZERO;
      for (const { column, factor } of parts) {
        const entry = this.entry(demand, column);
        if (entry === null) return 1;
        if (entry.sign !== 0) total = total.plus(entry.times(factor));
      }
      return total.compare(demand.constant.times(Rational.of(scale)));
    };
  }

  /** What one unit of a column contributes to a demand, or null when that is too large to evaluate. */
  private entry(demand: Demand, { member, term, index }: Column): Rational | null {
    let entries = this.entries.get(demand);
    if (entries === undefined) this.entries.set(demand, (entries = []));
    let sum = entries[index];
    if (sum !== undefined) return sum;
    sum = Rational.ZERO;
    const isLeftOut = demand.gentle === true && polynomialGrowth(term) > TEMPLATE.degree;
    for (const { weight, callee, point } of isLeftOut ? [] : demand.terms) {
      const value: Rational | null = callee === member ? valueAt(term, point) : Rational.ZERO;
      if (value?.sign !== 0) sum = value && sum && sum.plus(weight.times(value));
    }
    if (sum !== null && this.maxBits < Infinity && bitLength(sum.numerator) > this.maxBits) sum = null;
    this.budget.work -= 4;
    return (entries[index] = sum);
  }

  private solutionOf(coefficients: Coefficients): Solution {
    const sumFor = (wanted: Member): Polynomial =>
      Polynomial.sum(
        [...coefficients].flatMap(([{ member, term }, value]) => (member === wanted ? [term.scaled(value)] : [])),
      );
    return new Map([...this.terms.keys()].map((member) => [member, sumFor(member)]));
  }
}

const evaluators = new WeakMap<Valuation, (term: Polynomial) => Rational>();

/** Null when it is too large. The values of atoms at a point are remembered. */
export function valueAt(term: Polynomial, point: Valuation): Rational | null {
  const evaluate = evaluators.get(point) ?? evaluator(point, TEMPLATE.bits);
  evaluators.set(point, evaluate);
  return withinLimits(() => evaluate(term));
}

/** A demand that is too large to evaluate counts as met. */
export function meets(solution: Solution, { terms, constant }: Demand): boolean {
  const parts = terms.map(({ weight, callee, point }) =>
    valueAt(solution.get(callee) ?? Polynomial.ZERO, point)?.times(weight),
  );
  return (
    !parts.every((part) => part !== undefined) ||
    parts.reduce((sum, part) => sum.plus(part), Rational.ZERO).compare(constant) >= 0
  );
}

/** The template at the caller exceeds the form, with the templates at its calls put in. */
export function exceeds(callee: Member, point: Valuation, { constant, terms }: Affine): Demand {
  const subtracted = terms.map((term) => ({ ...term, weight: term.weight.negated() }));
  return { constant, terms: [{ weight: Rational.ONE, callee, point }, ...subtracted] };
}

/** Finds coefficients for a sum of terms per recurrence that meet sampled inequalities, by linear programming. */
import { evaluator, type Valuation, withinLimits } from "../arithmetic/normalise.js";
import { atomsOf, Polynomial } from "../../logic/polynomial.js";
import { polynomialGrowth } from "../arithmetic/readback.js";
import { type Budget, minimise, type Row, rowOf } from "../arithmetic/simplex.js";
import { sizeOf } from "../arithmetic/simplify.js";
import { present } from "../../base/errors.js";
import { checkDeadline, type Deadline } from "../../base/tools.js";
import { Rational } from "../../logic/rational.js";
import type { Affine } from "./moves.js";
import type { Member } from "./view.js";

/** `Σ weight · template of the callee at the point ≥ constant`. */
export type Demand = Affine;

export type Solution = ReadonlyMap<Member, Polynomial>;

interface Column {
  readonly member: Member;
  readonly term: Polynomial;
}

const MAX_BITS = 1000;
/** By how much the largest coefficient may grow when a term is left out. */
const PRICE_OF_PLAINNESS = 6n;
const MAX_ROUNDINGS = 24;
const PLAIN_DENOMINATORS = [1n, 2n, 3n];

export class Template {
  private readonly columns: readonly Column[];
  private readonly weights: readonly bigint[];
  private readonly rows = new Map<Demand, Row | null>();
  private readonly evaluators = new Map<Valuation, (term: Polynomial) => Rational>();

  /** Each term gets a coefficient of at least 0. Those that grow faster are used more sparingly. */
  constructor(
    private readonly terms: ReadonlyMap<Member, readonly Polynomial[]>,
    private readonly budget: Budget,
    private readonly deadline: Deadline,
  ) {
    this.columns = [...terms].flatMap(([member, own]) => own.map((term) => ({ member, term })));
    const growths = [...new Set(this.columns.map(({ term }) => polynomialGrowth(term)))].sort((a, b) => a - b);
    this.weights = this.columns.map(({ term }) => {
      const rank = term.sides()[0].isZero ? 0 : growths.indexOf(polynomialGrowth(term));
      return BigInt(Math.round(4 * (4 + sizeOf(term)))) << BigInt(3 * rank);
    });
  }

  /** The cheapest solution with plain coefficients of at most `limit`, or null. */
  solve(demands: readonly Demand[], limit: bigint): Solution | null {
    const coefficients = this.coefficients(demands, limit, new Set());
    return coefficients && this.solutionOf(coefficients);
  }

  /** As `solve`, but without the piecewise and negative terms that it can do without. They are hard to read and to prove. */
  solvePlainly(demands: readonly Demand[], limit: bigint): Solution | null {
    const start = this.coefficients(demands, limit, new Set());
    if (start === null) return null;
    const used = (coefficients: readonly Rational[]): Column[] =>
      this.columns.filter((_, index) => coefficients[index]?.sign);
    const growth = ({ term }: Column): number => polynomialGrowth(term);
    const top = Math.max(...used(start).map(growth));
    const isFrill = (column: Column): boolean =>
      column.term.value === null &&
      (column.term.sides()[0].isZero || atomsOf(column.term).some(({ operator }) => operator !== null));
    const modest =
      start.reduce((most, value) => (value.ceiling() > most ? value.ceiling() : most), 4n) * PRICE_OF_PLAINNESS;
    let best = start;
    let banned = new Set(
      this.columns.filter((column) => !used(start).includes(column) && (isFrill(column) || growth(column) >= top)),
    );
    const frills = used(start).filter(isFrill);
    for (const frill of frills.sort((a, b) => sizeOf(b.term) - sizeOf(a.term))) {
      const fewer = new Set([...banned, frill]);
      const found = used(best).includes(frill) ? this.coefficients(demands, modest, fewer) : best;
      if (found !== null) [best, banned] = [found, fewer];
    }
    return this.solutionOf(best);
  }

  private coefficients(demands: readonly Demand[], limit: bigint, banned: ReadonlySet<Column>): Rational[] | null {
    const unit = (at: number, sign: number): Rational[] =>
      this.columns.map((_, index) => Rational.of(index === at ? sign : 0));
    const rows = [
      ...this.columns.flatMap((column, index) => (banned.has(column) ? [rowOf(unit(index, -1), Rational.ZERO)] : [])),
      ...demands.flatMap((demand) => this.rowOf(demand) ?? []).sort((a, b) => a.bits - b.bits),
    ];
    const solveWith = (extra: readonly Row[]): Rational[] | null => {
      checkDeadline(this.deadline);
      const found = minimise(this.weights, [...extra, ...rows], this.budget);
      if (found === null || found.some((value) => value.floor() > limit)) return null;
      rows.unshift(...extra);
      return found;
    };
    let solution = solveWith([]);
    for (let round = 0; solution !== null && round < MAX_ROUNDINGS; round++) {
      const odd = solution
        .map((value, index) => ({ value, index, weight: present(this.weights[index]) }))
        .filter(({ value }) => !PLAIN_DENOMINATORS.includes(value.denominator))
        .sort((a, b) => Number(b.weight - a.weight))[0];
      if (odd === undefined) break;
      // A sliver of a steep term is cheap on the samples, but rounded up it would spoil the order of the bound.
      const dropped = odd.value.floor() === 0n ? solveWith([rowOf(unit(odd.index, -1), Rational.ZERO)]) : null;
      solution = dropped ?? solveWith([rowOf(unit(odd.index, 1), Rational.of(odd.value.ceiling()))]);
    }
    return solution;
  }

  private solutionOf(coefficients: readonly Rational[]): Solution {
    const sumFor = (wanted: Member): Polynomial =>
      Polynomial.sum(
        this.columns.flatMap(({ member, term }, index) =>
          member === wanted ? [term.scaled(present(coefficients[index]))] : [],
        ),
      );
    return new Map([...this.terms.keys()].map((member) => [member, sumFor(member)]));
  }

  private rowOf(demand: Demand): Row | null {
    const entry = (member: Member, term: Polynomial): Rational =>
      demand.terms.reduce(
        (sum, { weight, callee, point }) => (callee === member ? sum.plus(weight.times(this.at(point)(term))) : sum),
        Rational.ZERO,
      );
    if (!this.rows.has(demand)) {
      const row = withinLimits(() =>
        rowOf(
          this.columns.map(({ member, term }) => entry(member, term)),
          demand.constant,
        ),
      );
      this.rows.set(demand, row);
    }
    return this.rows.get(demand) ?? null;
  }

  private at(point: Valuation): (term: Polynomial) => Rational {
    if (!this.evaluators.has(point)) this.evaluators.set(point, evaluator(point, MAX_BITS));
    return present(this.evaluators.get(point));
  }
}

/** A demand that is too large to evaluate counts as met. */
export function meets(solution: Solution, { terms, constant }: Demand): boolean {
  const total = withinLimits(() =>
    terms
      .map(({ weight, callee, point }) =>
        weight.times(evaluator(point, MAX_BITS)(solution.get(callee) ?? Polynomial.ZERO)),
      )
      .reduce((sum, part) => sum.plus(part), Rational.ZERO),
  );
  return total === null || total.compare(constant) >= 0;
}

/** The template at the caller exceeds the form, with the templates at its calls put in. */
export function exceeds(callee: Member, point: Valuation, { constant, terms }: Affine): Demand {
  const subtracted = terms.map((term) => ({ ...term, weight: term.weight.negated() }));
  return { constant, terms: [{ weight: Rational.ONE, callee, point }, ...subtracted] };
}

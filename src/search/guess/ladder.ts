/** The orders of growth that a bound may have, from the constants up, each with the terms of that order and below. */
import { present } from "../../base/errors.js";
import { bitLength } from "../../logic/naturals.js";
import { atomsOf, distinct, Polynomial } from "../../logic/polynomial.js";
import { Rational } from "../../logic/rational.js";
import { withinLimits } from "../arithmetic/normalise.js";
import { operate } from "../arithmetic/operators.js";
import { GROWTH, polynomialGrowth } from "../arithmetic/readback.js";
import { TEMPLATE, UPPER } from "../limits.js";
import { baseOf, commonBase, type Measured } from "./bases.js";
import { exponentialTops, totalOf } from "./exponentials.js";
import { logarithm } from "./sums.js";
import type { Demand } from "./template.js";
import { type Terms, times } from "./terms.js";
import type { Member } from "./view.js";

export interface Rung {
  /** On the scale of `polynomialGrowth`. From `GROWTH.exponential` on, terms are too large to evaluate far out. */
  readonly growth: number;
  /** The terms that make the order. With none for any member, the rung adds nothing. */
  readonly top: (member: Member) => readonly Polynomial[];
  /** The degree of the polynomials beside them. */
  readonly degree: number;
  /** Its base is a fraction just above the true one, and the work of one unfolding is polynomial. */
  readonly isRounded?: boolean;
}

/** Powers of the sizes with the exponent that the branching asks for, which is 0 without any. */
interface Powers {
  readonly exponent: number;
  readonly terms: ReadonlyMap<Member, readonly Polynomial[]>;
}

const BARELY_ABOVE_ONE = Rational.of(101, 100n);

export class Ladder {
  /** Some unfolding counts more than one call, so that a bound may need terms with a minus. */
  readonly branches: boolean;

  constructor(
    private readonly terms: ReadonlyMap<Member, Terms>,
    /** Samples at arguments of about this many bits. */
    private readonly demands: (bits: number) => readonly Demand[],
  ) {
    const weightOf = ({ terms }: Demand): Rational =>
      terms.reduce((sum, { weight }) => sum.plus(weight), Rational.ZERO);
    this.branches = demands(UPPER.wideBits).some((demand) => weightOf(demand).sign < 0);
  }

  /** `own` is the growth of what one unfolding adds. */
  *rungs(own: number): Generator<Rung> {
    const powers = this.fractionalPowers();
    const exponential = this.exponentialBase();
    const lowest = Math.max(this.leastDegree(), powers.exponent - 0.05);
    // Branching that a size does not outrun may still end after a few levels, so low degrees are tried all the same.
    const highest = exponential !== null && powers.exponent === 0 ? Math.max(2, Math.ceil(own)) : TEMPLATE.degree;
    yield* this.polynomialRungs(own, powers).filter(({ growth }) => lowest <= growth && growth <= highest);
    const degree = own > TEMPLATE.degree - 1 ? 2 : Math.max(1, Math.ceil(own));
    // With a call on a fraction of the size too, the laws cannot compare the powers of a fractional base.
    const isMixed =
      exponential?.base.isInteger === false &&
      [...this.terms.values()].some(({ features }) => features.ratios.length > 0);
    for (const tops of exponentialTops(isMixed ? null : exponential)) {
      const top = (member: Member): readonly Polynomial[] => tops(this.of(member), member);
      const hasFraction = (member: Member): boolean =>
        atomsOf(...top(member)).some(({ operator, args }) => operator === "^" && args[0]?.value?.isInteger === false);
      const isRounded = own < TEMPLATE.degree && withinLimits(() => [...this.terms.keys()].some(hasFraction)) === true;
      yield { growth: Infinity, degree, top, isRounded };
    }
  }

  /** The top terms with what lies below them, each also times every passive parameter. */
  termsOf({ top, degree, growth }: Rung, member: Member): Polynomial[] {
    const terms = this.of(member);
    const isBelow = (term: Polynomial): boolean => polynomialGrowth(term) <= growth + GROWTH.iterated / 2;
    const plain = terms.polynomial(degree);
    const logged = degree < 2 ? [] : times(terms.slow.slice(0, 3), terms.polynomial(1));
    const phased =
      degree < 2
        ? []
        : [
            ...times(terms.linear.slice(0, 4), terms.polynomial(1)),
            ...times(terms.phases, terms.polynomial(degree - 1).slice(0, 12)),
          ];
    const lower = [
      ...plain,
      ...terms.slow,
      ...terms.linear,
      ...terms.phases,
      ...terms.inherited,
      ...logged,
      ...phased,
    ].filter(isBelow);
    const own = distinct([...top(member), ...lower]);
    const lesser = [...plain, ...terms.slow.slice(0, 6), ...terms.passive, ...terms.bounded].filter(
      (term) => polynomialGrowth(term) < growth - 0.1,
    );
    const subtracted = this.branches || growth >= GROWTH.exponential ? lesser.map((term) => term.negated()) : [];
    return distinct([...own, ...terms.bounded, ...subtracted, ...times(terms.passive, own)]).slice(
      0,
      2 * TEMPLATE.terms,
    );
  }

  private of(member: Member): Terms {
    return present(this.terms.get(member));
  }

  /** No bound has a lower degree than what a single unfolding is seen to add. */
  private leastDegree(): number {
    const degrees = this.demands(UPPER.vastBits).map(({ constant, terms: [own] }) => {
      const length = Math.max(UPPER.vastBits, ...[...(own?.point.values() ?? [])].map(bitLength));
      return constant.sign > 0 && own && this.terms.get(own.callee)?.passive.length === 0
        ? bitLength(constant.floor()) / length
        : 0;
    });
    return Math.min(TEMPLATE.degree, Math.max(0, ...degrees)) - 0.3;
  }

  /** Each slow factor, and each power of a size with a fractional exponent, times the polynomials. */
  private polynomialRungs(own: number, powers: Powers): Rung[] {
    const all = [...this.terms.values()];
    const factorsOf = (member: Member): Polynomial[] => [...this.of(member).slow, ...(powers.terms.get(member) ?? [])];
    const ordersOf = (member: Member): number[] => factorsOf(member).map((term) => this.of(member).orderOf(term));
    // One recursion adds at most two logarithms to those of its callees.
    const isLikely = (factor: number): boolean => factor > 0.1 || factor < (own % 1) + 2.5 * GROWTH.logarithmic;
    const classes = new Set([0, ...[...this.terms.keys()].flatMap(ordersOf).filter(isLikely)]);
    const nesting = all.map(({ variables, sizes }) => variables.length + Math.max(0, ...sizes.map(polynomialGrowth)));
    const highest = Math.ceil(Math.max(own + Math.max(...nesting), powers.exponent - 0.01));
    const rungs = [...classes].flatMap((factor) =>
      Array.from(
        { length: 1 + Math.min(highest, factor === 0 ? Infinity : Math.ceil(Math.max(own + 1, powers.exponent))) },
        (_, degree): Rung => {
          const top = (member: Member): Polynomial[] => {
            const plain = this.of(member).polynomial(degree);
            const factors = factorsOf(member).filter((term) => this.of(member).orderOf(term) === factor);
            return factor === 0 ? plain : times(factors, plain).slice(0, TEMPLATE.terms / this.terms.size);
          };
          return { growth: factor + degree, top, degree: Math.floor(factor + degree) };
        },
      ),
    );
    const sums = (["logarithmic", "harmonic"] as const).map((kind, at): Rung => ({
      growth: 1 + ((2 + at) / 4) * GROWTH.logarithmic,
      top: (member) => this.of(member).sums[kind],
      degree: 1,
    }));
    return [...rungs, ...sums].sort((a, b) => a.growth - b.growth);
  }

  /** `c^log(b, n)`, alone and times its exponent, where the recursion divides its size by powers of `b` and branches. */
  private fractionalPowers(): Powers {
    const ratios = [...this.terms.values()].flatMap(({ features }) => features.ratios).sort((a, b) => a.compare(b));
    const radix = this.branches ? commonBase(ratios) : null;
    const depthsOf = (terms: Terms): Polynomial[] =>
      distinct(terms.logarithmsTo(present(radix), present(ratios.at(-1))));
    const [found] = radix === null ? [] : this.measure(depthsOf, radix.denominator > 10n ? 1000n : 100n);
    if (found === undefined) return { exponent: 0, terms: new Map() };
    const { base } = found;
    const exponent = polynomialGrowth(power(base, logarithm(present(radix), Polynomial.variable("n"))));
    const isWhole = Math.abs(exponent - Math.round(exponent)) < GROWTH.iterated;
    const powersOf = (terms: Terms, member: Member): Polynomial[] =>
      distinct([present(found.depths.get(member)), ...depthsOf(terms).slice(0, 3)]).flatMap((depth) => [
        power(base, depth),
        power(base, depth).times(depth),
      ]);
    return {
      exponent,
      terms: new Map([...this.terms].map(([member, terms]) => [member, isWhole ? [] : powersOf(terms, member)])),
    };
  }

  /** The least base for a depth that falls by constants: one size if that will do, else the sum of the variables. */
  private exponentialBase(): Measured | null {
    const best = (depthsOf: (terms: Terms) => readonly Polynomial[]): Measured | undefined =>
      this.measure(depthsOf, 100n).find(({ base }) => base.compare(BARELY_ABOVE_ONE) > 0);
    return (
      (this.branches
        ? (best(({ depths, variables }) => distinct([...depths.slice(0, 3), ...variables])) ?? best(totalOf))
        : null) ?? null
    );
  }

  /** The base for each choice of a depth for every member, the least first. */
  private measure(depthsOf: (terms: Terms) => readonly Polynomial[], parts: bigint): Measured[] {
    const choices = [...this.terms].reduce<Map<Member, Polynomial>[]>(
      (chosen, [member, terms]) =>
        depthsOf(terms)
          .flatMap((depth) => chosen.map((others) => new Map([...others, [member, depth]])))
          .slice(0, UPPER.depthChoices),
      [new Map()],
    );
    const found = choices.map((depths) => ({ depths, base: baseOf(depths, this.demands(UPPER.wideBits), parts) }));
    return found
      .flatMap(({ depths, base }) => (base === null ? [] : [{ depths, base }]))
      .sort((a, b) => a.base.compare(b.base));
  }
}

function power(base: Rational, exponent: Polynomial): Polynomial {
  return operate("^", Polynomial.constant(base), exponent);
}

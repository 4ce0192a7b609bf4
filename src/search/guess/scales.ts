/** The terms that bounds and rankings are made of, by order of growth. */
import { operands } from "../arithmetic/atom.js";
import { isNonNegative } from "../arithmetic/evident.js";
import { rewrite } from "../arithmetic/normalise.js";
import { operate, positivePart } from "../arithmetic/operators.js";
import { distinct, namesIn, Polynomial, UNIT } from "../../logic/polynomial.js";
import { polynomialGrowth } from "../arithmetic/readback.js";

import { indicator, racesOf, rootsOf, wholeOf } from "./blocks.js";
import type { Features, Gauge } from "./features.js";
import type { Roles } from "./flow.js";
import { productsOf } from "./monomials.js";
import { isOver } from "./view.js";

/** The terms of one order of growth and below. Empty when the order adds nothing for this recurrence. */
export interface Scale {
  readonly terms: () => Polynomial[];
  /** Its terms are too large to evaluate at large arguments. */
  readonly steep: boolean;
}

/** So many scales come before the linear one. */
export const SUBLINEAR_SCALES = 4;

const MAX_DEGREE = 5;
const MAX_TERMS = 90;
const MAX_SIZES = 7;

export class Scales {
  /** The quantities that may measure the recursion, the plain parameters first. */
  readonly sizes: readonly Polynomial[];
  /** Terms that stay below a constant. */
  readonly bounded: readonly Polynomial[];
  private readonly variables: readonly Polynomial[];
  private readonly depths: readonly Polynomial[];
  private readonly inherited: readonly Polynomial[];
  private readonly logarithms: readonly Polynomial[];
  private readonly roots: readonly Polynomial[];

  constructor(
    private readonly features: Features,
    private readonly roles: Roles,
  ) {
    const own = (terms: readonly Polynomial[]): Polynomial[] =>
      distinct(terms).filter((term) => term.value === null && isOver(term, roles.active) && isNonNegative(term));
    const moving = features.gauges.filter(({ moves }) => moves);
    const slack = moving.flatMap((gauge) => [
      ...wholeOf(gauge).slice(0, 1),
      ...[1, 0].map((offset) => positivePart(gauge.difference.plus(offset))),
      ...gauge.steps
        .filter(({ value }) => value === null || value.floor() > 1n)
        .map((step) => positivePart(gauge.difference.plus(step))),
      ...this.overshoots(gauge),
    ]);
    this.variables = roles.active.map((name) => Polynomial.variable(name));
    this.inherited = own(features.atoms.map((atom) => Polynomial.atom(atom)));
    this.depths = own(slack).filter((term) => polynomialGrowth(term) <= 1 && term.coefficient(UNIT).sign === 0);
    this.sizes = own([...this.variables, ...slack]).slice(0, Math.max(MAX_SIZES, this.variables.length + 3));
    this.roots = own(moving.flatMap((gauge) => rootsOf(gauge).slice(0, 1)));
    this.logarithms = own([...this.ofGrowth(0.005, 0.4), ...this.halvings()]);
    this.bounded = own([
      ...features.gauges.flatMap(({ difference }) =>
        [difference, difference.plus(1), difference.negated()].map(indicator),
      ),
      ...this.variables.map(indicator),
      ...this.ofGrowth(0, 0.005).flatMap((term) => [term, ...complementOf(term)]),
    ]).filter((term) => term.summands.length > 0);
  }

  /** From the constants up. Every recurrence has the same number of scales. */
  all(): Scale[] {
    const { logarithms, roots } = this;
    const gentle = (top: () => readonly Polynomial[], degree: number): Scale => ({
      terms: () => this.over(top(), degree),
      steep: false,
    });
    const steep = (
      top: (depth: Polynomial) => Polynomial[],
      degree: number,
      depths = this.depths.slice(0, 3),
    ): Scale => ({
      terms: () => this.exponential(depths.flatMap(top), degree),
      steep: true,
    });
    const power = (base: number) => (depth: Polynomial) => [operate("^", Polynomial.constant(base), depth)];
    const times = (multipliers: readonly Polynomial[], degree: number): Polynomial[] =>
      multipliers.flatMap((factor) => this.polynomial(degree).map((term) => term.times(factor)));
    const total = this.variables.length > 1 ? [Polynomial.sum(this.variables)] : [];
    const { factors, rounds } = this.features;
    const steady = factors.filter((base) => rounds.every((round) => rewrite(base, round).key === base.key));
    const branching = factors.filter(({ value }) => value !== null && value.floor() > 2n);
    const fractional = branching.flatMap((base) => logarithms.map((depth) => operate("^", base, depth)));
    const races = racesOf(this.features.gauges.filter(({ moves }) => moves))
      .filter((term) => term.asAtom?.operator === "min")
      .reverse();
    const inheritedSteep = this.ofGrowth(MAX_DEGREE, Infinity);
    // A sum of multiples of fact(n - 1) is best bounded by fact(n).
    if (inheritedSteep.some((term) => term.asAtom?.operator === "fact"))
      inheritedSteep.push(...this.depths.slice(0, 3).map((depth) => operate("fact", depth)));
    return [
      gentle(() => [Polynomial.ONE], 0),
      gentle(() => logarithms, 0),
      gentle(() => productsOf(logarithms.slice(0, 4), 2).slice(1).map(Polynomial.product), 0),
      gentle(() => [...roots, ...this.ofGrowth(0.4, 0.9)], 0),
      gentle(() => [...races.slice(0, 3), ...this.polynomial(1), ...this.ofGrowth(0.9, 1)], 1),
      gentle(() => times(logarithms, 1), 1),
      gentle(() => times([...roots, ...this.ofGrowth(0.4, 0.9)], 1), 1),
      { terms: () => this.signed(fractional, 1), steep: false },
      gentle(() => [...this.polynomial(2), ...times(this.ofGrowth(0.9, 1), 1)], 2),
      gentle(() => times(logarithms, 2), 2),
      ...[3, 4, MAX_DEGREE].map((degree) => gentle(() => this.polynomial(degree), degree)),
      ...[0, 1].map((degree) => ({
        terms: () => this.signed(times(inheritedSteep, degree), 1),
        steep: true,
      })),
      steep((depth) => [operate("fib", depth.plus(1)), operate("fib", depth)], 0),
      ...[2, 3, 4].flatMap((base) => [steep(power(base), 0), steep(power(base), 1)]),
      ...[0, 1].map((degree) => steep((depth) => steady.map((base) => operate("^", base, depth)), degree)),

      ...[2, 3].flatMap((base) => [0, 1].map((degree) => steep(power(base), degree, total))),
      steep(power(8), 1),
      ...[0, 1, 2].map((degree) => steep((depth) => [operate("fact", depth)], degree)),
      steep((depth) => factors.map((base) => operate("^", base.plus(1), depth)), 1),
    ];
  }

  /** The top terms with what lies below them, each also times every passive parameter. */
  private over(top: readonly Polynomial[], degree: number): Polynomial[] {
    if (top.length === 0) return [];
    const limit = Math.max(...top.map(polynomialGrowth));
    const inherited = this.inherited.filter((term) => degree > 0 || polynomialGrowth(term) < limit);
    const lower = [...this.polynomial(degree), ...this.logarithms, ...this.roots, ...inherited];
    const passive = this.roles.passive.map((name) => Polynomial.variable(name));
    const own = distinct([Polynomial.ONE, ...top, ...lower.filter((term) => polynomialGrowth(term) <= limit)]);
    const scaled = passive.flatMap((name) => own.map((term) => term.times(name)));
    return distinct([...own, ...scaled, ...this.bounded]).slice(0, MAX_TERMS);
  }

  private polynomial(degree: number): Polynomial[] {
    const generators = degree <= 1 || this.sizes.length <= 5 - degree ? this.sizes : this.essentialSizes();
    const products = productsOf(generators, degree).map(Polynomial.product);
    return distinct(degree === 0 ? products : [...products, ...this.sizes]).filter(
      (term) => polynomialGrowth(term) <= degree,
    );
  }

  /** The parameters, and one size for each other set of names. */
  private essentialSizes(): Polynomial[] {
    const kind = (size: Polynomial): string =>
      (size.asAtom?.operator === "monus" && isRising(size) ? "up " : "") + namesIn(size).sort().join();
    return this.sizes.filter((size, index) => this.sizes.findIndex((other) => kind(other) === kind(size)) === index);
  }

  private exponential(powers: readonly Polynomial[], degree: number): Polynomial[] {
    const factors = distinct([
      ...this.polynomial(degree),
      ...this.variables.filter((name) => !this.depths.some(({ key }) => key === name.key)),
    ]);
    const tops = powers.flatMap((term) => factors.map((factor) => term.times(factor)));

    return this.signed(tops, 2);
  }

  /** A sum of powers needs polynomials of either sign beside it. */
  private signed(tops: readonly Polynomial[], degree: number): Polynomial[] {
    const below = distinct([
      ...this.polynomial(degree),
      ...this.roles.passive.map((name) => Polynomial.variable(name)),
    ]);
    const subtracted = [...below, ...this.bounded].map((term) => term.negated());
    return tops.length === 0 ? [] : [...this.over(tops, degree), ...subtracted];
  }

  /** A counter that is multiplied passes its limit by up to that factor. */
  private overshoots({ difference }: Gauge): Polynomial[] {
    const [limit, used] = difference.sides();
    const { factors, rounds } = this.features;
    const multiplies = (factor: Polynomial): boolean =>
      used.value === null && rounds.some((round) => rewrite(used, round).minus(used.times(factor)).value !== null);
    return factors.filter(multiplies).map((factor) => positivePart(limit.plus(1).times(factor).minus(used)));
  }

  private ofGrowth(above: number, upTo: number): Polynomial[] {
    return this.inherited.filter((term) => polynomialGrowth(term) > above && polynomialGrowth(term) <= upTo);
  }

  /** Logarithms of the sizes where something is divided, and of the room left where something is multiplied. */
  private halvings(): Polynomial[] {
    const { rounds, factors, gauges, atoms } = this.features;
    const divides = atoms.some(({ operator }) => operator === "div" || operator === "mod" || operator === "isqrt");
    const log = (size: Polynomial): Polynomial => operate("log2", positivePart(size));
    const shrinking = (divides ? this.sizes : []).flatMap((size) => [
      log(size.scaled(2)),
      log(size.scaled(2).minus(1)),
    ]);
    const room = (factors.length > 0 && rounds.length > 0 ? gauges : []).flatMap(({ difference }) => {
      const [limit, used] = difference.sides();
      if (used.value !== null) return [];
      return [used, used.plus(1)].map((size) =>
        positivePart(
          log(limit.plus(1))
            .plus(2)
            .minus(log(size.scaled(2))),
        ),
      );
    });
    return [...shrinking, ...room];
  }
}

/** A difference from a constant, such as `monus(100, n)`. */
function isRising(size: Polynomial): boolean {
  return size.asAtom !== null && operands(size.asAtom.args)[0].value !== null;
}

/** What is missing to the greatest remainder. */
function complementOf(term: Polynomial): Polynomial[] {
  const atom = term.asAtom;
  return atom?.operator === "mod" ? [positivePart(operands(atom.args)[1].minus(1).minus(term))] : [];
}

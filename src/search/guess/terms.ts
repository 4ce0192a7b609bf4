/** The terms that the bounds and rankings of one recurrence are made of. All are at least 0. */
import { present } from "../../base/errors.js";
import { sortOf } from "../../logic/formula.js";
import { type Atom, atomsOf, distinct, namesIn, Polynomial } from "../../logic/polynomial.js";
import { Rational } from "../../logic/rational.js";
import { isNonNegative } from "../arithmetic/evident.js";
import { rewrite } from "../arithmetic/normalise.js";
import { operate, positivePart } from "../arithmetic/operators.js";
import { GROWTH, polynomialGrowth } from "../arithmetic/readback.js";
import { TEMPLATE } from "../limits.js";
import { indicator, racesOf, rootsOf, wholeOf } from "./blocks.js";
import type { Features, Gauge } from "./features.js";
import type { Roles } from "./flow.js";
import { atLimits, type Condensed, condensed, logarithm, phasesOf, roomFor } from "./sums.js";
import { isOver, type View } from "./view.js";

const TWO = Rational.of(2);

export class Terms {
  /** The parameters that steer the recursion, a signed one as its two parts. */
  readonly variables: readonly Polynomial[];
  /** The quantities that may measure the recursion, the variables first. */
  readonly sizes: readonly Polynomial[];
  /** The linear sizes that run out as the recursion goes on. */
  readonly depths: readonly Polynomial[];
  /** Terms that stay below a constant. */
  readonly bounded: readonly Polynomial[];
  /** The operators in the recurrence and in the bounds of its callees, also where a counter has reached its limit. */
  readonly inherited: readonly Polynomial[];
  /** Logarithms, their squares and their logarithms, and roots. */
  readonly slow: readonly Polynomial[];
  /** Further terms that grow as a polynomial does, and are not multiplied by sizes. */
  readonly linear: readonly Polynomial[];
  /** How much of a period has passed that is no constant. */
  readonly phases: readonly Polynomial[];
  /** Terms for sums that lie between `n` and `n*log2(n)`. */
  readonly sums: Condensed;
  /** What the output is linear in. */
  readonly passive: readonly Polynomial[];
  private readonly roots: readonly Polynomial[];
  private readonly products = new Map<number, Polynomial[]>();

  constructor(
    readonly features: Features,
    roles: Roles,
    /** How many products of sizes there may be. */
    private readonly allowance: number,
  ) {
    const own = (terms: readonly Polynomial[]): Polynomial[] =>
      distinct(terms).filter((term) => term.value === null && isOver(term, roles.active) && isNonNegative(term));
    const moving = features.gauges.filter(({ moves }) => moves);
    const slack = moving.flatMap((gauge) => this.slackOf(gauge));
    const atoms = own(features.atoms.map((atom) => Polynomial.atom(atom)));
    this.variables = roles.active.flatMap(partsOf);
    this.passive = roles.passive.flatMap(partsOf);
    this.inherited = own([...atoms, ...atoms.flatMap((term) => atLimits(term, moving))]);
    this.depths = own(slack).filter((term) => polynomialGrowth(term) <= 1 && term.summands.length === 1);
    this.sizes = own([...this.variables, ...slack]).slice(0, Math.max(TEMPLATE.sizes, this.variables.length + 3));
    this.bounded = own([
      ...features.gauges.flatMap(({ difference }) =>
        [difference, difference.plus(1), difference.negated()].map(indicator),
      ),
      ...this.variables.map(indicator),
      ...this.inheritedWithin(0, GROWTH.iterated / 2),
      ...phasesOf(features.atoms).filter((term) => polynomialGrowth(term) < GROWTH.iterated),
    ]);
    const logarithms = own([...this.inheritedWithin(2 * GROWTH.iterated, 0.1), ...this.logarithms()]);
    const isNested = features.rounds.length > 1 || this.inheritedWithin(2 * GROWTH.iterated, 0.1).length > 0;
    const squared = isNested ? logarithms.slice(0, 4) : [];
    this.roots = own(moving.flatMap((gauge) => rootsOf(gauge).slice(0, 1)));
    this.slow = own([
      ...this.inheritedWithin(GROWTH.iterated / 2, 2 * GROWTH.iterated),
      ...this.iteratedLogarithms(),
      ...logarithms,
      ...squared.flatMap((left, at) => squared.slice(at).map((right) => left.times(right))),
      ...squared.map((term) => term.power(3)),
      ...this.roots,
      ...moving.flatMap(higherRootsOf),
      ...this.inheritedWithin(0.1, TEMPLATE.degree).filter((term) => !Number.isInteger(polynomialGrowth(term))),
    ]);
    const races = racesOf(moving).filter((term) => term.asAtom?.operator === "min");
    this.linear = own([
      ...races.reverse().slice(0, 3),
      ...this.inherited.filter((term) => [1, 2, 3].includes(polynomialGrowth(term))),
    ]);
    this.phases = own(phasesOf(features.atoms.filter((atom) => isTested(atom, features)))).filter(
      (term) => polynomialGrowth(term) >= 1,
    );
    const { harmonic, logarithmic } = condensed(features.atoms, moving);
    this.sums = { harmonic: own(harmonic), logarithmic: own(logarithmic) };
  }

  /** The products of sizes up to this degree. Where there are too many, those of few sizes are kept. */
  polynomial(degree: number): Polynomial[] {
    let found = this.products.get(degree);
    if (found === undefined) {
      const generators =
        degree <= 2 || (this.sizes.length <= 3 && this.features.ratios.length > 0) ? this.sizes : this.essentialSizes();
      found = distinct([...productsUpTo(generators, degree, this.allowance), ...(degree >= 1 ? this.sizes : [])]);
      this.products.set(degree, (found = found.filter((term) => polynomialGrowth(term) <= degree)));
    }
    return found;
  }

  /** The root for a step that speeds up has the step's square in it, and is a root all the same. */
  orderOf(factor: Polynomial): number {
    return this.roots.includes(factor) ? 0.5 : Number(polynomialGrowth(factor).toFixed(4));
  }

  inheritedWithin(above: number, upTo: number): Polynomial[] {
    return this.inherited.filter((term) => polynomialGrowth(term) > above && polynomialGrowth(term) <= upTo);
  }

  /** How often each size can be divided by the base, or each counter multiplied, when no step is by more than `most`. */
  logarithmsTo(base: Rational, most = base): Polynomial[] {
    const scale = most.ceiling();
    return [
      ...[...this.depths, ...this.sizes].map((size) => logarithm(base, size.scaled(scale))),
      ...this.rising().map(([limit, used]) => roomFor(base, limit, used)),
    ];
  }

  /** What is left of a gauge. A counter that is multiplied passes its limit by up to that factor. */
  private slackOf(gauge: Gauge): Polynomial[] {
    const { difference, steps } = gauge;
    const [limit, used] = difference.sides();
    const { factors, rounds } = this.features;
    const multiplies = (factor: Polynomial): boolean =>
      used.value === null && rounds.some((round) => rewrite(used, round).minus(used.times(factor)).value !== null);
    return [
      ...wholeOf(gauge).slice(0, 1),
      ...[1, 0].map((offset) => difference.plus(offset)),
      ...steps.filter(({ value }) => value === null || value.floor() > 1n).map((step) => difference.plus(step)),
      ...factors.filter(multiplies).map((factor) => limit.plus(1).times(factor).minus(used)),
    ].map(positivePart);
  }

  /** The variables, and one size for each other set of names. */
  private essentialSizes(): Polynomial[] {
    const kinds = this.sizes.map((size) => {
      const sides = size.asAtom?.operator === "monus" ? size.asAtom.args : [size, Polynomial.ZERO];
      return sides.map((side) => namesIn(side).sort()).join(";");
    });
    return this.sizes.filter((_, index) => kinds.indexOf(present(kinds[index])) === index);
  }

  /** Each counter that is multiplied, and its successor, with its limit. */
  private rising(): (readonly [limit: Polynomial, used: Polynomial])[] {
    const { rounds, gauges } = this.features;
    return gauges.flatMap(({ difference }) => {
      const [limit, used] = difference.sides();
      const gains = rounds.map((round) => rewrite(used, round).minus(used));
      const feedsItself = gains.some((gain) =>
        namesIn(gain).some((name) => rounds.some((round) => round.get(name)?.asAtom?.key !== name)),
      );
      return feedsItself ? [used, used.plus(1)].map((size) => [limit, size] as const) : [];
    });
  }

  /** Binary logarithms, and those to the least ratio where it is below 2. */
  private logarithms(): Polynomial[] {
    const { atoms, ratios, rounds } = this.features;
    const [least = TWO] = ratios;
    const images = rounds.flatMap((round) => [...round.values()]);
    const divides = atomsOf(...images).some(
      ({ operator }) => operator === "div" || operator === "mod" || operator === "isqrt",
    );
    const isLogged = atoms.some(({ operator }) => operator === "log2" || operator === "log");
    const isUnknown = rounds.some((round) => [...round.values()].some((value) => !isOver(value, [...round.keys()])));
    const shrinking = (divides || isLogged || isUnknown || ratios.length > 0 ? this.sizes : []).flatMap((size) => [
      size.scaled(2),
      size.scaled(2).minus(1),
    ]);
    return [
      ...(least.compare(TWO) < 0 ? this.logarithmsTo(least) : []),
      ...shrinking.map((size) => logarithm(TWO, positivePart(size))),
      ...this.rising().map(([limit, used]) => roomFor(TWO, limit, used)),
    ];
  }

  /** Where a size is squared or its root is taken, its logarithm is doubled or halved. */
  private iteratedLogarithms(): Polynomial[] {
    const images = this.features.rounds.flatMap((round) => [...round.values()]);
    const digits = (size: Polynomial): Polynomial => logarithm(TWO, size);
    const isRooted = atomsOf(...images).some(({ operator }) => operator === "isqrt");
    return [
      ...(isRooted ? this.variables : []).map((size) => logarithm(TWO, digits(size).scaled(2))),
      ...(images.some(({ degree }) => degree > 1) ? this.features.gauges : []).flatMap(({ difference }) => {
        const [limit, used] = difference.sides();
        return used.value === null ? [roomFor(TWO, digits(limit), digits(used))] : [];
      }),
    ];
  }
}

/** How many products of sizes each member of the group may have. */
export function allowanceIn(view: View): number {
  return Math.max(TEMPLATE.termsPerMember, Math.floor(TEMPLATE.terms / view.length));
}

export function times(left: readonly Polynomial[], right: readonly Polynomial[]): Polynomial[] {
  return left.flatMap((factor) => right.map((term) => term.times(factor)));
}

function isTested(atom: Atom, { gauges }: Features): boolean {
  return gauges.some(({ difference }) => atomsOf(difference).some(({ key }) => key === atom.key));
}

function partsOf(name: string): Polynomial[] {
  const value = Polynomial.variable(name);
  return sortOf(name) === "Int" ? [positivePart(value), positivePart(value.negated())] : [value];
}

/** For a gauge such as `n - k^3`: how far `k` is from a power of two above the root. */
function higherRootsOf({ difference }: Gauge): Polynomial[] {
  const [limit, used] = difference.sides();
  return used.summands.flatMap(({ monomial: { factors } }) => {
    const [counter, degree = 0] = factors.length === 1 ? present(factors[0]) : [];
    if (counter === undefined || degree < 3) return [];
    const root = operate("^", Polynomial.constant(2), logarithm(Rational.of(2 ** degree), limit));
    return [positivePart(root.scaled(2).minus(Polynomial.atom(counter)))];
  });
}

/** Products whose growth is at most the degree, by the number of distinct generators in them, as long as they fit. */
function productsUpTo(generators: readonly Polynomial[], degree: number, allowance: number): Polynomial[] {
  const products = [Polynomial.ONE];
  let level = [{ product: Polynomial.ONE, growth: 0, from: 0 }];
  while (level.length > 0 && products.length < allowance) {
    level = level.flatMap(({ product, growth, from }) =>
      generators.slice(from).flatMap((generator, offset) => {
        const step = Math.max(1, polynomialGrowth(generator));
        return Array.from({ length: Math.max(0, Math.floor((degree - growth) / step)) }, (_, less) => ({
          product: product.times(generator.power(less + 1)),
          growth: growth + step * (less + 1),
          from: from + offset + 1,
        }));
      }),
    );
    products.push(...level.map(({ product }) => product));
  }
  return products.slice(0, allowance);
}

/** The terms, beside the parameters, in which an exact solution may be a polynomial. */

import { isInteger, isNonNegative } from "../arithmetic/evident.js";
import { operate, positivePart } from "../arithmetic/operators.js";
import { rewrite } from "../arithmetic/normalise.js";
import { atomsOf, distinct, namesIn, Polynomial, UNIT } from "../../logic/polynomial.js";
import { FIT } from "../limits.js";
import { depthsOf, type Features, type Gauge } from "./features.js";
import { pairsOf } from "./monomials.js";
import { isOver } from "./view.js";

/** Terms that are tried together. */
export type Block = readonly Polynomial[];

const TWO = Polynomial.constant(2);

/** Likeliest first. */
export function blocksOf(features: Features, active: readonly string[]): Block[] {
  const variables = active.map((name) => Polynomial.variable(name));
  const signed = variables.filter((x) => !isNonNegative(x));
  const moving = features.gauges.filter(({ moves }) => moves);
  const inherited = features.atoms.map((atom) => Polynomial.atom(atom));
  const logarithms = logarithmsOf(features, variables);
  const leads = pairsOf(variables.slice(0, FIT.compared)).flatMap(([a, b]) => [a.minus(b), b.minus(a)]);
  const depths = distinct([...moving.flatMap((gauge) => [...wholeOf(gauge), ...depthsOf(gauge).slice(0, 2)])]);
  const singles = [
    ...variables.map(indicator),
    ...signed.flatMap((x) => [indicator(x).plus(indicator(x.negated())), indicator(x.negated())]),
    ...features.gauges.flatMap((gauge) => [...wholeOf(gauge), ...depthsOf(gauge)]),
    ...inherited,
    ...logarithms,
    ...moving.flatMap(doublingsOf),
    ...racesOf(moving),
    ...rotationsOf(features, active),
    ...leads.flatMap((lead) => [positivePart(lead), indicator(lead)]),
    ...moving.flatMap(rootsOf),
    ...pairsOf(variables).map(([a, b]) => operate("gcd", a, b)),
  ];
  const blocks: Block[] = [
    ...singles.map((term) => [term]),
    ...moving.flatMap((gauge) => wrapsOf(gauge, features, depths.slice(0, 2))).map((term) => [term]),
    ...runningProductsOf(features, depths.slice(0, 2)),
    ...(features.compounds ? exponentialsOf(features, depths.slice(0, FIT.depths), logarithms.slice(0, 2)) : []),
    ...features.gauges.flatMap(jumpsOf),
    ...leads.map((lead) => [positivePart(lead), indicator(lead)]),
    ...variables.map((x) => [indicator(x), operate("min", x, TWO)]),
    ...periodsOf(features, variables),
    inherited,
    variables.map(indicator),
  ];
  const useful = (term: Polynomial): boolean =>
    (isInteger(term) || atomsOf(term).some(({ operator }) => operator === "fact")) &&
    isOver(term, active) &&
    term.summands.some(({ monomial }) => monomial.factors.some(([atom]) => atom.operator !== null));
  const kept = blocks.map((block) => distinct(block.filter(useful))).filter((block) => block.length > 0);
  return [...new Map(kept.map((block) => [block.map(({ key }) => key).join(";"), block])).values()];
}

/** 1 where the term is positive, else 0. */
export function indicator(term: Polynomial): Polynomial {
  return operate("min", positivePart(term), Polynomial.ONE);
}

/** The gauge without its constant, when that is small: `n` for a test `n < 2`. With steps, also its quotients. */
export function wholeOf({ difference, steps }: Gauge): Polynomial[] {
  const constant = difference.coefficient(UNIT);
  const whole = difference.minus(Polynomial.constant(constant));
  if (constant.abs().floor() > FIT.period || !whole.sides()[1].isZero) return [];
  const strides = steps.filter(({ key }) => key !== Polynomial.ONE.key);
  return [
    positivePart(whole),
    ...strides.flatMap((step) => [whole, whole.plus(step).minus(1)].map((top) => operate("div", top, step))),
  ];
}

/** The number of times that a size can be divided, rounded in each way. */
function logarithmsOf({ divisors, gauges }: Features, variables: readonly Polynomial[]): Polynomial[] {
  const sizes = distinct([...variables, ...gauges.map(({ difference }) => positivePart(difference))]);
  const exponents = divisors.map((divisor) => divisor.toString(2)).filter((bits) => /^10+$/.test(bits));
  return exponents.flatMap(({ length }) =>
    sizes
      .flatMap((size) => [size.scaled(2), size, size.plus(1), positivePart(size.scaled(2).minus(1))])
      .flatMap((size) =>
        Array.from({ length: length - 1 }, (_, offset) =>
          operate("div", operate("log2", size).plus(offset), Polynomial.constant(length - 1)),
        ),
      ),
  );
}

/** For a counter that doubles: how often it can, up to its limit or to just below. */
function doublingsOf({ difference, steps }: Gauge): Polynomial[] {
  const [limit, used] = difference.sides();
  if (used.value !== null || !steps.some(({ key }) => key === used.key)) return [];
  return [limit, positivePart(limit.minus(1))].map((top) => operate("log2", operate("div", top, used).scaled(2)));
}

/** For a gauge such as `n - k^2`: how far `k` is from the root. */
export function rootsOf({ difference, steps: [step], acceleration }: Gauge): Polynomial[] {
  if (step !== undefined && acceleration !== null) {
    // A gauge d whose step t grows by a keeps 8ad + (2t - a)^2 constant.
    const constant = difference.times(acceleration).scaled(8).plus(step.scaled(2).minus(acceleration).power(2));
    const counted = positivePart(operate("isqrt", constant).plus(acceleration.scaled(3)).minus(step.scaled(2)));
    if (difference.degree === 1) return [counted];
  }
  const [limit, used] = difference.sides();
  return namesIn(used).flatMap((name) => {
    const counter = Polynomial.variable(name);
    const square = counter.power(2).summands.some(({ monomial }) => used.coefficient(monomial).sign > 0);
    if (!square || namesIn(limit).includes(name)) return [];
    const root = operate("isqrt", limit);
    const below = operate("isqrt", positivePart(limit.minus(1))).plus(indicator(limit));
    return [root.plus(1), root, below].map((top) => positivePart(top.minus(counter))).concat(root);
  });
}

/** Two gauges run out together: the earlier one ends the race, and the other keeps a rest. */
export function racesOf(gauges: readonly Gauge[]): Polynomial[] {
  const lengths = (gauge: Gauge): Polynomial[] => [...wholeOf(gauge), ...depthsOf(gauge)].slice(0, 3);
  const counts = distinct(gauges.flatMap((gauge) => lengths(gauge).slice(0, 1)));
  const earliest = counts.length > 2 ? [counts.reduce((least, next) => operate("min", least, next))] : [];
  return pairsOf(gauges)
    .filter(([a, b]) => namesIn(a.difference).join() !== namesIn(b.difference).join())
    .flatMap(([a, b]) => {
      const [ours, theirs] = [a.steps[0] ?? Polynomial.ONE, b.steps[0] ?? Polynomial.ONE];
      const lead = (wholeOf(a)[0] ?? a.difference).times(theirs).minus((wholeOf(b)[0] ?? b.difference).times(ours));
      const rests = [positivePart(lead), positivePart(lead.negated())];
      return [...lengths(a).flatMap((x) => lengths(b).map((y) => operate("min", x, y))), ...rests];
    })
    .concat(earliest);
}

/** Arguments that change places: each comes to the test in its turn. */
function rotationsOf({ rounds }: Features, active: readonly string[]): Polynomial[] {
  return rounds.flatMap((round) =>
    active.flatMap((first) => {
      const cycle = [first];
      for (;;) {
        const [next, ...others] = namesIn(round.get(cycle.at(-1) ?? first) ?? Polynomial.ZERO);
        if (next === first && others.length === 0 && cycle.length > 1) break;
        if (next === undefined || others.length > 0 || cycle.includes(next)) return [];
        cycle.push(next);
      }
      const turns = cycle.map((name, turn) => Polynomial.variable(name).scaled(cycle.length).plus(turn));
      return [turns.reduce((least, next) => operate("min", least, next))];
    }),
  );
}

/** A counter that starts again at its limit ends as a remainder. One that begins past the limit starts again at once. */
function wrapsOf({ difference }: Gauge, { rounds }: Features, depths: readonly Polynomial[]): Polynomial[] {
  const [limit, used] = difference.sides();
  const [name, ...others] = namesIn(used);
  if (name === undefined || others.length > 0 || !rounds.some((round) => round.get(name)?.isZero)) return [];
  const counter = Polynomial.variable(name);
  return [limit, limit.plus(1)].flatMap((period) =>
    depths.flatMap((depth) => [
      operate("mod", depth.plus(counter), period),
      operate("mod", depth.plus(operate("min", counter, positivePart(period.minus(1)))), period).times(
        indicator(period),
      ),
    ]),
  );
}

/** A factor that rises or falls by 1 in each round multiplies up to a quotient of factorials. */
function runningProductsOf({ factors, rounds }: Features, depths: readonly Polynomial[]): Block[] {
  const quotient = (top: Polynomial, bottom: Polynomial): Polynomial =>
    operate("/", operate("fact", top), operate("fact", bottom));
  return factors.flatMap((factor) => {
    const steps = rounds.map((round) => rewrite(factor, round).minus(factor).value?.toString());
    return depths.flatMap((depth): Block[] => {
      const below = positivePart(factor.minus(1));
      if (steps.includes("1")) return [[quotient(below.plus(depth), below).times(indicator(factor))]];
      const left = factor.minus(depth);
      return steps.includes("-1") ? [[quotient(factor, positivePart(left)).times(indicator(left.plus(1)))]] : [];
    });
  });
}

function exponentialsOf(
  { factors }: Features,
  depths: readonly Polynomial[],
  logarithms: readonly Polynomial[],
): Block[] {
  const bases = distinct([...factors, TWO]);
  const constants = bases.filter(({ value }) => value !== null);
  const trees = logarithms.flatMap((depth) => constants.map((base) => [operate("^", base, depth), depth]));
  // Small samples give a quotient by a variable only a few values, which powers of it would interpolate.
  const isSteady = (depth: Polynomial): boolean =>
    atomsOf(depth).every(({ operator, args }) => operator !== "div" || args[1]?.value);
  return depths
    .filter(isSteady)
    .flatMap((depth) => [
      ...bases.map((base) => [operate("^", base, depth)]),
      [operate("fib", depth.plus(1)), operate("fib", depth)],
      [operate("fact", depth)],
      [...constants, Polynomial.constant(3)].map((base) => operate("^", base, depth)),
      ...bases.map((base) => [operate("^", base, depth), depth]),
      [operate("^", TWO, operate("^", TWO, depth))],
    ])
    .concat(trees);
}

/** A solution may jump, and not only bend, where a gauge changes sign. */
function jumpsOf({ difference }: Gauge): Block[] {
  const sides = [0, 1].map((offset) => difference.plus(offset));
  const jumps = sides.map((side) => [positivePart(side), indicator(side)]);
  return [...sides.map((side) => [indicator(side)]), ...jumps, jumps.flat()];
}

/** Quasi-polynomials: the quotients of a size and its successors by a small period. */
function periodsOf({ gauges, divisors }: Features, variables: readonly Polynomial[]): Block[] {
  const steps = gauges.flatMap((gauge) => gauge.steps.map(({ value }) => value?.floor() ?? 0n));
  const periods = [...new Set([...steps, ...divisors, 2n])].filter((period) => period >= 2n && period <= FIT.period);
  const sizes = distinct([
    ...variables,
    ...gauges.filter(({ moves }) => moves).map(({ difference }) => positivePart(difference)),
  ]);
  return periods.flatMap((period) =>
    sizes.flatMap((size) => {
      const quotients = Array.from({ length: Number(period) }, (_, offset) =>
        operate("div", size.plus(offset), Polynomial.constant(period)),
      );
      return [...quotients.map((quotient) => [quotient]), quotients.slice(0, -1)];
    }),
  );
}

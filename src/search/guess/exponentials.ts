/** The rungs of the ladder above the polynomials. */
import { distinct, Polynomial } from "../../logic/polynomial.js";
import { Rational } from "../../logic/rational.js";
import { rewrite } from "../arithmetic/normalise.js";
import { operate, positivePart } from "../arithmetic/operators.js";
import { TEMPLATE } from "../limits.js";
import type { Measured } from "./bases.js";
import { countersOf, telescoped } from "./sums.js";
import { type Terms, times } from "./terms.js";
import type { Member } from "./view.js";

/** The exponential terms of one rung for one member. */
type Powers = (terms: Terms, member: Member) => readonly Polynomial[];

/** What the golden ratio is rounded up to. */
const GOLDEN = Rational.of(162, 100n);

/** The top terms of each rung, the slowest first. */
export function exponentialTops(measured: Measured | null): Powers[] {
  const own: Powers = (terms, member) => {
    const depth = measured?.depths.get(member);
    if (measured === null || depth === undefined) return [];
    return (depth.summands.length > 1 ? [depth] : [depth, ...terms.depths.slice(0, 3)]).flatMap((one) =>
      measured.base.equals(GOLDEN)
        ? [operate("fib", one.plus(1)), operate("fib", one)]
        : [operate("^", Polynomial.constant(measured.base), one)],
    );
  };
  const powersOf =
    (base: number, depths: (terms: Terms) => readonly Polynomial[] = depthsOf): Powers =>
    (terms) =>
      depths(terms).map((depth) => operate("^", Polynomial.constant(base), depth));
  const steady: Powers = (terms) => {
    const { factors, rounds } = terms.features;
    const bases = factors.filter(
      (base) => !base.value && rounds.every((round) => rewrite(base, round).key === base.key),
    );
    return bases.flatMap((base) => lengthsOf(terms).map((depth) => operate("^", base, depth)));
  };
  const factorials =
    (less: number): Powers =>
    (terms) =>
      lengthsOf(terms).map((depth) => operate("fact", positivePart(depth.minus(less))));
  const widest: Powers = (terms) =>
    terms.features.factors.flatMap((base) => lengthsOf(terms).map((depth) => operate("^", base.plus(1), depth)));
  const rungs: (readonly [Powers, ...degrees: number[]])[] = [
    [steady, 0],
    [inheritedBy, 0],
    [own, 0],
    [inheritedBy, 1],
    [own, 1, 2],
    ...[2, 3, 4].map((base) => [powersOf(base), 0, 1] as const),
    [steady, 1],
    ...[2, 3].map((base) => [powersOf(base, totalOf), 0, 1] as const),
    [powersOf(8), 1],
    [factorials(0), 0],
    [factorials(1), 1],
    [factorials(0), 1, 2],
    [widest, 1],
  ];
  return rungs.flatMap(([powers, ...degrees]) => degrees.map((degree) => withFactors(powers, degree)));
}

export function totalOf({ variables }: Terms): Polynomial[] {
  return variables.length > 1 ? [Polynomial.sum(variables)] : [];
}

/** The powers and those of the callees, times a polynomial or a variable that is no depth, and summed up to a limit. */
function withFactors(powers: Powers, degree: number): Powers {
  return (terms, member) => {
    const own = powers(terms, member);
    const all = own.length === 0 ? [] : distinct([...own, ...inheritedBy(terms)]);
    const summed = all.flatMap((term) => telescoped(term, terms.features.gauges));
    const idle = terms.variables.filter(
      (name) => summed.length === 0 && !terms.depths.some(({ key }) => key === name.key),
    );
    return [...summed, ...times(all, distinct([...terms.polynomial(degree), ...idle]))];
  };
}

function inheritedBy(terms: Terms): Polynomial[] {
  return terms.inheritedWithin(TEMPLATE.degree, Infinity);
}

/** What is left to go, and a rising counter and its limit. */
function depthsOf(terms: Terms): Polynomial[] {
  const [counter] = countersOf(terms.features.gauges.filter(({ moves }) => moves));
  const ends = counter === undefined ? [] : [Polynomial.variable(counter.name), counter.limit];
  return [...terms.depths.slice(0, 3), ...ends.map(positivePart)];
}

/** The first depth, and the limits of rising counters. */
function lengthsOf(terms: Terms): Polynomial[] {
  return [...terms.depths.slice(0, 1), ...countersOf(terms.features.gauges).map(({ limit }) => positivePart(limit))];
}

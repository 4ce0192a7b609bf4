/** The base of an exponential solution: the root of the characteristic equation, read off single unfoldings. */
import { present } from "../../base/errors.js";
import type { Polynomial } from "../../logic/polynomial.js";
import { Rational } from "../../logic/rational.js";
import { UPPER } from "../limits.js";
import { type Demand, valueAt } from "./template.js";
import type { Member } from "./view.js";

/** The base that makes `base^depth` a solution. */
export interface Measured {
  readonly depths: ReadonlyMap<Member, Polynomial>;
  readonly base: Rational;
}

/** One call in an unfolding: how often it counts, and by how much the depth falls. */
interface Descent {
  readonly weight: number;
  readonly callee: Member;
  readonly drop: number;
}

const TOLERANCE = 1e-7;

/**
 * The least `c` above 1, rounded up to a multiple of `1/parts`, for which multiples of `c^depth` meet the demands where
 * the depth is large. Null when there is none, or when the recursion does not branch.
 */
export function baseOf(
  depths: ReadonlyMap<Member, Polynomial>,
  demands: readonly Demand[],
  parts: bigint,
): Rational | null {
  const unfoldings = new Map([...depths.keys()].map((member) => [member, new Map<string, Descent[]>()]));
  for (const { terms } of demands) {
    const levels = terms.map(({ callee, point }) => {
      const depth = depths.get(callee);
      return depth === undefined ? NaN : approximate(valueAt(depth, point) ?? Rational.ZERO);
    });
    const [own = 0] = levels;
    if (terms.length < 2 || !levels.every((level) => level >= UPPER.shallow && level < 2 ** 50)) continue;
    const descents = terms
      .map(({ weight, callee }, at) => ({ weight: -approximate(weight), callee, drop: own - present(levels[at]) }))
      .slice(1);
    const key = descents.map(({ weight, callee, drop }) => `${weight} ${Math.min(drop, 64)} ${callee.name}`).join();
    unfoldings.get(present(terms[0]).callee)?.set(key, descents);
  }
  const suffices = (base: number): boolean => radiusOf(unfoldings, base) <= 1 + TOLERANCE;
  let [low, high] = [Number(parts), UPPER.base * Number(parts)];
  if (suffices(1) || !suffices(UPPER.base)) return null;
  while (high - low > 1) {
    const middle = Math.floor((low + high) / 2);
    if (suffices(middle / Number(parts))) high = middle;
    else low = middle;
  }
  return Rational.of(high, parts);
}

/** By how much the coefficients of `base^depth` must grow in an unfolding, by the power method. */
function radiusOf(unfoldings: ReadonlyMap<Member, ReadonlyMap<string, readonly Descent[]>>, base: number): number {
  let coefficients = new Map([...unfoldings.keys()].map((member) => [member, 1]));
  let growth = 1;
  for (let round = 0; round < (unfoldings.size === 1 ? 1 : 150); round++) {
    const needs = (descents: readonly Descent[]): number =>
      descents.reduce(
        (sum, { weight, callee, drop }) => sum + weight * base ** -drop * (coefficients.get(callee) ?? 0),
        0,
      );
    // Adding the old coefficient keeps a cycle of members from oscillating.
    const next = [...unfoldings].map(
      ([member, own]) =>
        [member, present(coefficients.get(member)) + Math.max(0, ...[...own.values()].map(needs))] as const,
    );
    growth = Math.max(...next.map(([, value]) => value));
    coefficients = new Map(next.map(([member, value]) => [member, value / growth]));
  }
  return growth - 1;
}

/** A base whose powers lie at, or just below, each of the ratios. They are given the least first. */
export function commonBase(ratios: readonly Rational[]): Rational | null {
  const [least] = ratios;
  if (least === undefined) return null;
  const loss = (base: Rational): number =>
    Math.max(
      ...ratios
        .map((ratio) => Math.log(approximate(ratio)) / Math.log(approximate(base)))
        .map((steps) => steps / Math.floor(steps + TOLERANCE)),
    );
  const roots = ratios.flatMap((ratio) =>
    Array.from({ length: 11 }, (_, at) => Rational.of(Math.floor(1000 * approximate(ratio) ** (1 / (at + 2))), 1000n)),
  );
  return (
    [least, ...roots.sort((a, b) => b.compare(a))].find((base) => approximate(base) > 1.05 && loss(base) < 1.012) ??
    least
  );
}

function approximate({ numerator, denominator }: Rational): number {
  return Number(numerator) / Number(denominator);
}

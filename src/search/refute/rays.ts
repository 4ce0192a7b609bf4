/** Follows curves out to large inputs, and looks into the places where a bound comes closest to the cost. */
import { Rational } from "../../logic/rational.js";
import type { Point } from "./context.js";
import { REFUTATION } from "../limits.js";

export type Ray = (distance: bigint) => Point;

/** The bound less the cost, or null where that cannot be computed. */
export type Slack = (point: Point) => Rational | null;

/** Along a ray each input grows, at one of several speeds, or stays small. */
export function raysThrough(isBoolean: readonly boolean[]): Ray[] {
  const zero = (): bigint => 0n;
  const one = (): bigint => 1n;
  const linear = (distance: bigint): bigint => distance;
  const others = [(t: bigint): bigint => 2n * t + 1n, (t: bigint): bigint => t * t, (): bigint => 2n];
  const moves = isBoolean.map((flag) => (flag ? [one, zero] : [linear, zero, one, ...others]));
  const diagonal = isBoolean.map((flag) => (flag ? one : linear));
  const axes = [zero, one].flatMap((rest) =>
    diagonal.map((_, axis) => diagonal.map((at, i) => (i === axis ? at : rest))),
  );
  const mixed = moves.reduce<(typeof linear)[][]>(
    (rays, choices) => choices.flatMap((move) => rays.map((ray) => [...ray, move])).slice(0, REFUTATION.rays),
    [[]],
  );
  const rays = [diagonal, ...axes, ...mixed]
    .filter((ray) => ray.includes(linear))
    .map(
      (ray): Ray =>
        (distance) =>
          ray.map((move) => move(distance)),
    );
  return [...new Map(rays.map((ray) => [ray(7n).join(), ray])).values()];
}

/** A few points far out on each of the first `count` rays, the nearest first. */
export function distantInputs(isBoolean: readonly boolean[], count: number): Point[] {
  const rays = raysThrough(isBoolean).slice(0, count);
  return [10n, 20n, 40n, 200n].flatMap((digits) => rays.map((ray) => ray((1n << digits) + 1n)));
}

/** A `likely` point has not been computed: the slack was falling towards it when the walk had to end. */
export interface Finding {
  readonly kind: "failing" | "likely";
  readonly point: Point;
}

interface Sample {
  readonly distance: bigint;
  readonly slack: Rational;
}

/** Looks for negative slack. The walk ends where the slack can no longer be computed. */
export function searchRay(ray: Ray, slack: Slack): Finding | null {
  let before: Sample[] = [];
  for (let distance = 2n; distance <= REFUTATION.distance; distance *= distance < REFUTATION.doubling ? 2n : distance) {
    const [first, middle] = before;
    const falling = first && middle && middle.slack.compare(first.slack) < 0;
    const here = slack(ray(distance));
    if (here === null) return falling ? extrapolate(ray, first, middle) : null;
    // Powers of two are the best case of many programs, and never odd.
    const near = here.sign < 0 ? distance : [distance - 1n, distance + 1n].find((at) => slack(ray(at))?.sign === -1);
    if (near !== undefined) return { kind: "failing", point: ray(near) };
    const point = falling && middle.slack.compare(here) <= 0 ? searchDip(ray, slack, first.distance, distance) : null;
    if (point !== null) return { kind: "failing", point };
    before = [...before.slice(-1), { distance, slack: here }];
  }
  return null;
}

/** A little past where the line through two samples meets 0, unless that is far beyond them. */
function extrapolate(ray: Ray, first: Sample, last: Sample): Finding | null {
  const steps = last.slack.over(first.slack.minus(last.slack));
  const crossing = last.distance + steps.times(Rational.of(last.distance - first.distance)).ceiling();
  return crossing > REFUTATION.extrapolation * last.distance
    ? null
    : { kind: "likely", point: ray(crossing + crossing / 64n + 1n) };
}

/** Ternary search for the least slack between two distances. */
function searchDip(ray: Ray, slack: Slack, from: bigint, to: bigint): Point | null {
  for (let [low, high] = [from, to]; low <= high;) {
    const third = (high - low) / 3n;
    const [left, right] = [slack(ray(low + third)), slack(ray(high - third))];
    if (left === null || right === null) return null;
    if (left.sign < 0) return ray(low + third);
    if (right.sign < 0) return ray(high - third);
    if (left.compare(right) <= 0) high -= third + 1n;
    else low += third + 1n;
  }
  return null;
}

/** Follows curves out to large inputs, and looks into the places where a bound comes closest to the cost. */
import type { Rational } from "../../formula/rational.js";
import type { Point } from "./context.js";

export type Ray = (distance: bigint) => Point;

/** The bound less the cost, or null where that cannot be computed. */
export type Slack = (point: Point) => Rational | null;

const MAX_RAYS = 48;
const DOUBLING_LIMIT = 1n << 40n;
const MAX_DISTANCE = 1n << 4096n;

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
    (rays, choices) => choices.flatMap((move) => rays.map((ray) => [...ray, move])).slice(0, MAX_RAYS),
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

/** A point of the ray with negative slack. The walk ends where the slack can no longer be computed. */
export function searchRay(ray: Ray, slack: Slack): Point | null {
  let before: { distance: bigint; slack: Rational }[] = [];
  for (let distance = 2n; distance <= MAX_DISTANCE; distance *= distance < DOUBLING_LIMIT ? 2n : distance) {
    const here = slack(ray(distance));
    if (here === null) return null;
    if (here.sign < 0) return ray(distance);
    // Powers of two are the best case of many programs, and never odd.
    for (const near of [distance - 1n, distance + 1n]) if (slack(ray(near))?.sign === -1) return ray(near);
    const [first, middle] = before;
    if (first && middle && middle.slack.compare(first.slack) < 0 && middle.slack.compare(here) <= 0) {
      const point = searchDip(ray, slack, first.distance, distance);
      if (point !== null) return point;
    }
    before = [...before.slice(-1), { distance, slack: here }];
  }
  return null;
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

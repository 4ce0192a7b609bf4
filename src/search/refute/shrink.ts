import type { Point } from "./context.js";
import { REFUTATION } from "../limits.js";

/** A failure that shows only at every second or third input is followed down in steps of that size. */
const STRIDES = [1n, 2n, 3n, 5n];

/**
 * Lowers a failing point, by bisection along each axis and along the diagonal. The result has been seen to fail. It is
 * the least when there is one input and failure is monotone in it.
 */
export function shrink(start: Point, fails: (point: Point) => boolean): Point {
  let point = start;
  for (let pass = 0; pass < REFUTATION.shrinkingPasses; pass++) {
    const before = point;
    for (const stride of STRIDES) {
      const axes = point.map((_, axis) => point.map((_, index) => (index === axis ? stride : 0n)));
      const diagonal = point.map((value) => (value > 1n ? stride : 0n));
      for (const direction of point.length > 1 ? [diagonal, ...axes] : axes) point = descend(point, direction, fails);
    }
    if (point === before) break;
  }
  return point;
}

function descend(point: Point, direction: Point, fails: (point: Point) => boolean): Point {
  const lowered = (steps: bigint): Point => point.map((value, index) => value - steps * (direction[index] ?? 0n));
  const room = point.flatMap((value, index) => (direction[index] ? [value / direction[index]] : []));
  let passing = room.reduce((least, steps) => (steps < least ? steps : least), room[0] ?? 0n);
  if (passing <= 0n) return point;
  if (fails(lowered(passing))) return lowered(passing);
  if (!fails(lowered(1n))) return point;
  let failing = 1n;
  while (passing - failing > 1n) {
    const middle = (failing + passing) / 2n;
    if (fails(lowered(middle))) failing = middle;
    else passing = middle;
  }
  return lowered(failing);
}

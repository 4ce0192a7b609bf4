/** Inputs worth trying: the small ones, and those near the constants that a program or a bound mentions. */
import { present } from "../../base/errors.js";
import { reachable } from "../../base/graph.js";
import { type Formula, sortOf, subformulas } from "../../logic/formula.js";
import { constantOf } from "../../logic/growth/shape.js";
import { type Body, continuationsOf, type RecurrenceSystem } from "../../relations/system.js";
import type { Point, RefutationContext } from "./context.js";
import { REFUTATION } from "../limits.js";

/** For each input, whether it is a `Bool`. */
export function booleanInputs({ knowledge, booleans }: RefutationContext): boolean[] {
  return knowledge.system.entry.parameters.map((name) => booleans.includes(name));
}

/** The first `count` inputs by their sum. */
export function smallInputs(context: RefutationContext, count: number): Point[] {
  const values = Array.from({ length: count }, (_, value) => BigInt(value));
  return withSigns(context, combinations(booleanInputs(context), values, count)).slice(0, count);
}

/** At most `count` inputs made of the landmarks, those with the earliest landmarks first. */
export function landmarkInputs(context: RefutationContext, landmarks: readonly bigint[], count: number): Point[] {
  const isBoolean = booleanInputs(context);
  const diagonal = landmarks.map((value) => isBoolean.map((flag) => (flag ? 1n : value)));
  return withSigns(context, [...diagonal, ...combinations(isBoolean, landmarks, count)]).slice(0, count);
}

/** Each point, and then the point with one of its signed coordinates negated. */
function withSigns({ knowledge }: RefutationContext, points: readonly Point[]): Point[] {
  const { parameters } = knowledge.system.entry;
  return points.flatMap((point) => [
    point,
    ...parameters.flatMap((name, at) => (sortOf(name) === "Int" && point[at] ? [point.with(at, -point[at])] : [])),
  ]);
}

/** Tuples of the values, which begin with 0 and 1, in order of the sum of their positions. */
function combinations(isBoolean: readonly boolean[], values: readonly bigint[], count: number): Point[] {
  const tops = isBoolean.map((flag) => (flag ? 1 : values.length - 1));
  const room = (from: number): number => tops.slice(from).reduce((sum, top) => sum + top, 0);
  const points: Point[] = [];
  const extend = (prefix: Point, left: number): void => {
    const top = tops[prefix.length];
    if (top === undefined) return void points.push(prefix);
    const least = Math.max(0, left - room(prefix.length + 1));
    for (let position = Math.min(top, left); position >= least && points.length < count; position--) {
      extend([...prefix, present(values[position])], left - position);
    }
  };
  for (let sum = 0; sum <= room(0) && points.length < count; sum++) extend([], sum);
  return points;
}

/** 0, 1, each constant and its neighbours, and then the same for sums and products of the largest constants. */
export function landmarksOf(constants: readonly bigint[]): bigint[] {
  const largest = constants.slice(0, REFUTATION.combinedConstants);
  const combined = largest.flatMap((a, index) => largest.slice(index).flatMap((b) => [a + b, a * b]));
  const around = (values: readonly bigint[]): bigint[] =>
    [0n, 1n, -1n].flatMap((shift) => values.map((value) => value + shift));
  return [...new Set([0n, 1n, ...around(constants), ...around(combined)])];
}

/** The constants above 1 in the formulas, largest first. A closed part such as `10^6` is one constant. */
export function constantsIn(formulas: readonly Formula[]): bigint[] {
  const closed = new Set<Formula>();
  const isClosed = (part: Formula): boolean =>
    part.kind === "number" || (part.kind === "apply" && part.args.every((argument) => closed.has(argument)));
  const parts = subformulas(...formulas);
  for (const part of parts.toReversed()) if (isClosed(part)) closed.add(part);
  const values = [...closed].map((part) => constantOf(part)?.abs().floor() ?? 0n).filter((value) => value > 1n);
  return [...new Set(values)].sort((a, b) => (a < b ? 1 : -1)).slice(0, REFUTATION.constants);
}

/** The formulas of the system that steer it or that it returns. */
export function formulasOf({ entry, recurrences }: RecurrenceSystem): Formula[] {
  return [entry, ...recurrences.values()].flatMap(({ body }) =>
    nodesOf(body).flatMap((node) => {
      if (node.kind === "branch") return [node.test.left, node.test.right];
      if (node.kind === "fresh") return node.constraints.flatMap(({ left, right }) => [left, right]);
      return node.kind === "call" ? node.call.args : node.kind === "return" ? node.values : [];
    }),
  );
}

/** Each part of a body, once, and after a part that leads to it. */
export function nodesOf(body: Body): Body[] {
  return [...reachable([body], continuationsOf)];
}

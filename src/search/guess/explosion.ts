/** Runs that show an output to outgrow the polynomials, so that orders which cannot keep up need not be tried. */
import { present } from "../../base/errors.js";
import { bitLength } from "../../logic/naturals.js";
import type { Polynomial } from "../../logic/polynomial.js";
import type { Interpreter } from "../../relations/interpret.js";
import type { Valuation } from "../arithmetic/normalise.js";
import { TEMPLATE, UPPER } from "../limits.js";
import { allHold } from "./points.js";
import { valueAt } from "./template.js";
import type { Member } from "./view.js";

interface Run {
  readonly point: Valuation;
  /** The length of the output. */
  readonly bits: number;
}

/** The costliest runs at one size and at twice that size. */
export interface Explosion {
  readonly member: Member;
  readonly near: Run;
  readonly far: Run;
}

/** Null unless the output gains more digits than any polynomial would, and gains them ever faster. */
export function explosionOf(member: Member, output: number, runner: Interpreter): Explosion | null {
  const { name, parameters, given } = member;
  const [first, near, far] = UPPER.runSizes.map((size) => {
    const extend = (tuples: bigint[][]): bigint[][] =>
      [size, 0n, size / 2n].flatMap((value) => tuples.map((tuple) => [...tuple, value])).slice(0, UPPER.runs);
    const runs = parameters.reduce(extend, [[]]).flatMap((args): Run[] => {
      const point = new Map(parameters.map((key, at) => [key, present(args[at])]));
      const value = allHold(given, point) ? runner.call(name, args, UPPER.runFuel)?.[output] : undefined;
      return value === undefined ? [] : [{ point, bits: bitLength(value) }];
    });
    return runs.sort((a, b) => b.bits - a.bits)[0];
  });
  if (!first || !near || !far) return null;
  return far.bits - near.bits > Math.max(TEMPLATE.degree, 1.6 * (near.bits - first.bits))
    ? { member, near, far }
    : null;
}

/** Whether the greatest of the terms gains about as many digits as the output does. */
export function keepsUpWith({ near, far }: Explosion, terms: readonly Polynomial[]): boolean {
  const bitsAt = ({ point }: Run): number =>
    Math.max(
      ...terms.map((term) => valueAt(term, point)).map((value) => (value ? bitLength(value.floor()) : Infinity)),
    );
  return bitsAt(far) === Infinity || bitsAt(far) - bitsAt(near) >= far.bits - near.bits - UPPER.runTolerance;
}

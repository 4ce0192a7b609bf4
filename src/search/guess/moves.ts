/** Single unfoldings of a recurrence at concrete arguments. They cost the same at any magnitude. */
import { present } from "../../base/errors.js";
import { Random } from "../../base/random.js";
import { evaluate } from "../../logic/evaluate.js";
import { type Condition, condition, type Formula, variable, variablesOf } from "../../logic/formula.js";
import { bitLength } from "../../logic/naturals.js";
import { Rational } from "../../logic/rational.js";
import { type Valuation, withinLimits } from "../arithmetic/normalise.js";
import type { Failure } from "../check/check.js";
import type { Site, Unknown } from "./unfold.js";
import { SAMPLING } from "../limits.js";
import { allHold, approach, lopsidedPoints, magnitudes, oneIn, satisfy, type Space, widePoint } from "./points.js";
import { type Member, memberOf, type Route, type View } from "./view.js";

export interface Move {
  readonly member: Member;
  readonly route: Route;
  /** The parameters, the fresh values, and for each unknown output a value that the checker could not rule out. */
  readonly point: Valuation;
  readonly calls: readonly { readonly site: Site; readonly callee: Member; readonly point: Valuation }[];
}

/** Moves of all sizes up to about `bits` bits, along every route that can be found, and at its borders. */
export function sampleMoves(view: View, member: Member, space: Space, bits: number): Move[] {
  const random = new Random();
  const moves = new Map<string, Move>();
  const keep = (move: Move): unknown =>
    moves.set(`${member.routes.indexOf(move.route)} ${[...move.point.values()].join()}`, move);
  const draws = Math.max(SAMPLING.movesPerPath, SAMPLING.moves / view.flatMap(({ routes }) => routes).length);
  for (const route of member.routes) {
    const own = { ...space, parameters: [...space.parameters, ...route.fresh] };
    const before = moves.size;
    for (let drawn = 0; drawn < (moves.size > before ? draws : SAMPLING.drawsForDeadPath); drawn++) {
      const magnitude = magnitudes(random, bits);
      const point = withinLimits(() => onRoute(route, widePoint(own, random, magnitude), random, magnitude));
      const isModest =
        point && space.parameters.every((name) => bitLength(present(point.get(name))) <= bits + SAMPLING.spareBits);
      if (isModest) movesOf(view, member, route, point).forEach(keep);
    }
  }
  for (const point of lopsidedPoints(space, bits)) movesAt(view, member, point).forEach(keep);
  return [...moves.values()];
}

/** The moves at the values where an induction broke. */
export function movesOfFailure(view: View, { fact, values }: Failure): Move[] {
  if (values === null) return [];
  const member = memberOf(view, fact.recurrence);
  return movesAt(view, member, new Map([...member.parameters.map((name) => [name, 0n] as const), ...values]));
}

/** One move for each route that is open from these values, which are kept. */
export function movesAt(view: View, member: Member, start: Valuation): Move[] {
  return member.routes.flatMap((route) => {
    const point = new Map([...route.fresh.map((name) => [name, 0n] as const), ...start]);
    const isComplete = withinLimits(() => {
      for (const unknown of route.end.unknowns)
        if (!point.has(unknown.name)) point.set(unknown.name, extreme(unknown, point, true) ?? 0n);
      return true;
    });
    return isComplete && allHold(route.end.tests, point) ? movesOf(view, member, route, point) : [];
  });
}

/** Moves the point until it takes the route. An unknown output is mostly the greatest allowed, where a bound is tight. */
function onRoute(route: Route, point: Map<string, bigint>, random: Random, magnitude: () => bigint): Valuation | null {
  const { tests, unknowns } = route.end;
  const high = unknowns.map(() => !oneIn(random, 4));
  const spare = unknowns.map(magnitude);
  const moved = new Set<string>();
  const settle = (name: string | null): void => {
    if (name !== null) moved.add(name);
    for (const [at, unknown] of unknowns.entries())
      if (!moved.has(unknown.name))
        point.set(
          unknown.name,
          extreme(unknown, point, high[at]) ?? present(extreme(unknown, point)) + present(spare[at]),
        );
  };
  settle(null);
  if (tests.length > 0 && oneIn(random, 3))
    settle(approach(random.pick(tests), point, random, BigInt(random.below(2))));
  const tested = variablesOf(...tests.flatMap(({ left, right }) => [left, right]));
  const ranges = unknowns.filter(({ name }) => tested.has(name)).flatMap(rangeOf);
  return satisfy([...tests, ...ranges], point, random, magnitude, settle) ? point : null;
}

function rangeOf({ name, above, below }: Unknown): Condition[] {
  return [
    ...above.map((bound) => condition(variable(name), "<=", bound)),
    ...below.map((bound) => condition(bound, "<=", variable(name))),
  ];
}

/** The greatest or the least value that its bounds allow, or null when it has no greatest. */
function extreme({ above, below }: Unknown, point: Valuation, high = false): bigint | null {
  const valueOf = (formula: Formula): Rational => evaluate(formula, point, SAMPLING.bits);
  const [least = 0n] = below.map((bound) => valueOf(bound).ceiling()).sort((a, b) => (a < b ? 1 : -1));
  const [greatest] = high ? above.map((bound) => valueOf(bound).floor()).sort((a, b) => (a < b ? -1 : 1)) : [least];
  return greatest ?? null;
}

function movesOf(view: View, member: Member, route: Route, point: Valuation): Move[] {
  const calls = withinLimits(() =>
    route.recursions.map((site) => {
      const callee = memberOf(view, site.call.callee);
      const args = site.args.map((argument) => evaluate(argument, point, SAMPLING.bits).floor());
      return { site, callee, point: new Map(callee.parameters.map((name, at) => [name, present(args[at])])) };
    }),
  );
  return calls === null ? [] : [{ member, route, point, calls }];
}

/** An output as `constant + Σ weight · output of a recursive call`. */
export interface Affine {
  readonly constant: Rational;
  readonly terms: readonly { readonly weight: Rational; readonly callee: Member; readonly point: Valuation }[];
}

const PROBE = 1n << 200n;

/** Forms whose greatest is about the output at this move: one for a sum of recursive calls, several for a `max`. */
export function affineForms({ route, point, calls }: Move, output: number): Affine[] | null {
  return withinLimits(() => {
    const unknown = calls.filter(({ site }) => point.has(site.call.binds[output] ?? ""));
    const names = unknown.map(({ site }) => present(site.call.binds[output]));
    const valueWith = (raised: readonly string[]): Rational => {
      const probes = names.map((name) => [name, raised.includes(name) ? PROBE : 0n] as const);
      return evaluate(present(route.values[output]), new Map([...point, ...probes]), SAMPLING.bits);
    };
    const constant = valueWith([]);
    const slope = (raised: readonly string[]): Rational =>
      Rational.of(valueWith(raised).minus(constant).over(Rational.of(PROBE)).times(Rational.of(60)).ceiling(), 60n);
    const terms = unknown.map(({ callee, point: at }, index) => ({
      weight: slope(names.slice(index, index + 1)),
      callee,
      point: at,
    }));
    const total = terms.reduce((sum, { weight }) => sum.plus(weight), Rational.ZERO);
    const additive = terms.length < 2 || slope(names).compare(total) >= 0;
    return additive ? [{ constant, terms }] : terms.map((term) => ({ constant, terms: [term] }));
  });
}

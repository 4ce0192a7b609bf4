/** Single unfoldings of a recurrence at concrete arguments. They cost the same at any magnitude. */
import { type Valuation, withinLimits } from "../arithmetic/normalise.js";
import { present } from "../../base/errors.js";
import { evaluate } from "../../logic/evaluate.js";
import type { Formula } from "../../logic/formula.js";
import { Rational } from "../../logic/rational.js";
import type { Failure } from "../check/check.js";
import type { Site, Unknown } from "../check/unfold.js";
import { allHold, Dice, lopsidedPoints, SAMPLE_BITS, type Space, widePoint } from "./points.js";
import { type Member, memberOf, type Route, type View } from "./view.js";

export interface Move {
  readonly member: Member;
  readonly route: Route;
  /** The parameters, and for each unknown output a value that the checker could not rule out. */
  readonly point: Valuation;
  readonly calls: readonly { readonly site: Site; readonly callee: Member; readonly point: Valuation }[];
}

const DRAWS = 130;
const BISECTIONS = 24;
const MAX_BISECTED_BITS = 64;
const MOVES_PER_ROUTE = 70;

/** Moves of all sizes up to `bits` bits, along every route that can be found, and on both sides of its borders. */
export function sampleMoves(view: View, member: Member, space: Space, bits: number): Move[] {
  const dice = new Dice();
  const moves = new Map<string, Move>();
  const counts = new Map<Route, number>();
  const at = (point: Valuation): Move | null => moveAt(view, member, point, dice);
  const keep = (move: Move | null): void => {
    const key = move === null ? "" : [...move.point.values()].join();
    if (move === null || moves.has(key) || (counts.get(move.route) ?? 0) >= MOVES_PER_ROUTE) return;
    counts.set(move.route, (counts.get(move.route) ?? 0) + 1);
    moves.set(key, move);
  };
  for (let round = 0; round < BISECTIONS && space.active.length > 0 && bits <= MAX_BISECTED_BITS; round++) {
    const start = widePoint(space, dice, bits);
    const name = dice.pick(space.active);
    const along = (value: bigint): Move | null => at(new Map([...start, [name, value]]));
    let [low, high] = [BigInt(dice.roll(3)), 1n << BigInt(bits + 2)];
    const route = along(high)?.route;
    if (along(low)?.route === route) continue;
    while (high - low > 1n) {
      const middle = high > 8n * (low + 1n) ? 4n * (low + 1n) : (low + high) / 2n;
      if (along(middle)?.route === route) high = middle;
      else low = middle;
    }
    for (const value of [low, high, high + 1n]) keep(along(value));
  }
  for (const point of lopsidedPoints(space, bits)) keep(at(point));
  for (let round = 0; round < DRAWS; round++) keep(at(widePoint(space, dice, bits)));
  return [...moves.values()];
}

/** The move at which an induction broke. */
export function moveOfFailure(view: View, { fact, path, values }: Failure): Move | null {
  if (values === null) return null;
  const member = memberOf(view, fact.recurrence);
  const point = new Map([...member.parameters.map((name) => [name, 0n] as const), ...values]);
  const dice = new Dice();
  return follow(view, member, present(member.routes[path]), point, dice) ?? moveAt(view, member, point, dice);
}

export function moveAt(view: View, member: Member, point: Valuation, dice: Dice): Move | null {
  for (const route of member.routes) {
    const move = follow(view, member, route, point, dice);
    if (move !== null) return move;
  }
  return null;
}

function follow(view: View, member: Member, route: Route, start: Valuation, dice: Dice): Move | null {
  return withinLimits(() => {
    const point = new Map(start);
    const floor = (formula: Formula): bigint => evaluate(formula, point, SAMPLE_BITS).floor();
    for (const unknown of route.end.unknowns) {
      if (!point.has(unknown.name)) point.set(unknown.name, choose(unknown, floor, dice));
    }
    if (!allHold(route.end.tests, point)) return null;
    const calls = route.recursions.map((site) => {
      const callee = memberOf(view, site.call.callee);
      const args = callee.parameters.map((name, index) => [name, floor(present(site.args[index]))] as const);
      return { site, callee, point: new Map(args) };
    });
    return { member, route, point, calls };
  });
}

/** Mostly the greatest value allowed, since that is where a bound is tight. */
function choose({ above, below }: Unknown, floor: (formula: Formula) => bigint, dice: Dice): bigint {
  const least = below.map(floor).reduce((a, b) => (a > b ? a : b), 0n);
  if (above.length === 0) return least + dice.pick([0n, 0n, 1n, 2n, 5n, 1000n, 1n << 40n]);
  const greatest = above.map(floor).reduce((a, b) => (a < b ? a : b));
  return dice.roll(4) === 0 || greatest < least ? least : greatest;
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
      return evaluate(present(route.values[output]), new Map([...point, ...probes]), SAMPLE_BITS);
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

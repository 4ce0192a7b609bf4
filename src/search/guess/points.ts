/** Arguments to sample a recurrence at. The sequences are fixed, so that every run guesses the same. */
import { present } from "../../base/errors.js";
import { Random } from "../../base/random.js";
import { evaluate, holds } from "../../logic/evaluate.js";
import { type Condition, sortOf, variablesOf } from "../../logic/formula.js";
import { Rational } from "../../logic/rational.js";
import { type Valuation, withinLimits } from "../arithmetic/normalise.js";
import { SAMPLING } from "../limits.js";

export function oneIn(random: Random, count: number): boolean {
  return random.below(count) === 0;
}

function naturalBelow(random: Random, limit: bigint): bigint {
  return (((BigInt(random.below(2 ** 30)) * limit) >> 30n) + BigInt(random.below(2 ** 30))) % limit;
}

export interface Space {
  readonly parameters: readonly string[];
  /** The parameters that steer the recursion. */
  readonly active: readonly string[];
  readonly given: readonly Condition[];
  readonly landmarks: readonly bigint[];
}

export function allHold(tests: readonly Condition[], point: Valuation): boolean {
  return withinLimits(() => tests.every((test) => holds(test, point, SAMPLING.bits))) === true;
}

/** Distinct points of the space: small ones, slowly growing, mixed with some around the landmarks. */
export function* smallPoints(space: Space, count = Infinity): Generator<Valuation> {
  const random = new Random();
  const seen = new Set<string>();
  for (let drawn = 0, misses = 0; misses < SAMPLING.misses && seen.size < count; drawn++) {
    const reach =
      3 + Math.ceil((space.active.length > 1 ? 1.5 : 0.6) * (drawn + 1) ** (1 / Math.max(1, space.active.length)));
    const far = space.landmarks.length > 0 && drawn % 2 === 1;
    const point = draw(space, random, far, (name) => BigInt(random.below(space.active.includes(name) ? reach : 12)));
    const isInside = withinLimits(() => satisfy(space.given, point, random, () => BigInt(random.below(reach))));
    const key = [...point.values()].join();
    if (!isInside || seen.has(key)) {
      misses++;
      continue;
    }
    seen.add(key);
    misses = 0;
    yield point;
  }
}

/** Draws naturals of up to `bits` bits, most of them of one magnitude. */
export function magnitudes(random: Random, bits: number): () => bigint {
  const usual = random.pick([1, 2, 3, 4, bits >> 1, bits, bits]);
  return () => {
    const limit =
      1n << BigInt(oneIn(random, 3) ? random.pick([0, 1, 2, random.below(bits), random.below(bits), bits]) : usual);
    // Logarithms step at the powers of two.
    return limit > 2n && oneIn(random, 4) ? limit + BigInt(random.below(4) - 2) : naturalBelow(random, limit);
  };
}

/** A point whose coordinates are mostly unrelated. It may miss the precondition. */
export function widePoint(space: Space, random: Random, magnitude: () => bigint): Map<string, bigint> {
  const point = draw(space, random, space.landmarks.length > 0 && oneIn(random, 3), magnitude);
  if (point.size > 1 && oneIn(random, 5)) {
    const near = present(point.get(random.pick(space.parameters))) + BigInt(random.below(3) - 1);
    assign(point, random.pick(space.parameters), near);
  }
  return point;
}

function draw(space: Space, random: Random, far: boolean, magnitude: (name: string) => bigint): Map<string, bigint> {
  const signed = (name: string, value: bigint): bigint => (sortOf(name) === "Int" && oneIn(random, 3) ? -value : value);
  const point = new Map(space.parameters.map((name) => [name, signed(name, magnitude(name))]));
  for (const name of far ? space.active : []) {
    if (space.active.length > 1 && oneIn(random, 3)) continue;
    const other = oneIn(random, 3) ? present(point.get(random.pick(space.active))) : 0n;
    assign(point, name, other + signed(name, random.pick(space.landmarks)) + BigInt(random.below(25) - 12));
  }
  return point;
}

function assign(point: Map<string, bigint>, name: string, value: bigint): void {
  point.set(name, value < 0n && sortOf(name) === "Nat" ? 0n : value);
}

/** Changes one coordinate at a time until the tests hold, and tells whether they do. It reports each change. */
export function satisfy(
  tests: readonly Condition[],
  point: Map<string, bigint>,
  random: Random,
  magnitude: () => bigint,
  changed: (name: string) => void = () => {},
): boolean {
  for (let repairs = 0; ; repairs++) {
    const broken = tests.find((test) => !holds(test, point, SAMPLING.bits));
    if (broken === undefined) return true;
    const name =
      repairs < SAMPLING.repairs ? approach(broken, point, random, oneIn(random, 2) ? magnitude() : 0n) : null;
    if (name === null) return false;
    changed(name);
  }
}

/** One secant step in one variable, to where the test holds with this much slack. Gives the variable. */
export function approach(test: Condition, point: Map<string, bigint>, random: Random, slack: bigint): string | null {
  const names = [...variablesOf(test.left, test.right)];
  if (names.length === 0) return null;
  const name = random.pick(names);
  const gapAt = (value: bigint): Rational => {
    point.set(name, value);
    return evaluate(test.right, point, SAMPLING.bits).minus(evaluate(test.left, point, SAMPLING.bits));
  };
  const start = present(point.get(name));
  const gap = gapAt(start);
  // A quotient by a small constant is exactly linear over a step of 60.
  const step = random.pick([1n, 60n]);
  const slope = gapAt(start + step)
    .minus(gap)
    .over(Rational.of(step));
  const wanted = { "=": 0n, "<=": slack, "<": slack + 1n, "<>": slope.sign < 0 ? -slack - 1n : slack + 1n };
  if (slope.sign === 0) assign(point, name, slack);
  else {
    const distance = Rational.of(wanted[test.relation]).minus(gap).over(slope);
    assign(point, name, start + (slope.sign > 0 ? distance.ceiling() : distance.floor()));
  }
  return name;
}

/** One parameter far above any small power of the others, where `n^3` no longer passes for `n^2*m`. */
export function lopsidedPoints({ parameters }: Space, bits: number): Valuation[] {
  const [small, large] = [(1n << BigInt(bits >> 2)) + 1n, (1n << BigInt(bits)) + 1n];
  const raising = (chosen: string): Valuation =>
    new Map(parameters.map((name) => [name, name === chosen ? large : small]));
  return parameters.length < 2 ? [] : parameters.map(raising);
}

/** Arguments to sample a recurrence at. The sequences are fixed, so that every run guesses the same. */
import { normalise, type Valuation, withinLimits } from "../arithmetic/normalise.js";
import { present } from "../../base/errors.js";
import { holds } from "../../logic/evaluate.js";
import type { Condition } from "../../logic/formula.js";

export const SAMPLE_BITS = 12_000;

/** Lehmer's generator. */
export class Dice {
  private state = 20_130_123;

  /** From 0 up to, but not including, `sides`. */
  roll(sides: number): number {
    this.state = (this.state * 48_271) % 2_147_483_647;
    return Math.floor((this.state / 2_147_483_647) * sides);
  }

  below(limit: bigint): bigint {
    return (((BigInt(this.roll(2 ** 30)) * limit) >> 30n) + BigInt(this.roll(2 ** 30))) % limit;
  }

  pick<T>(options: readonly T[]): T {
    return present(options[this.roll(options.length)]);
  }
}

export interface Space {
  readonly parameters: readonly string[];
  /** The parameters that steer the recursion. */
  readonly active: readonly string[];
  readonly given: readonly Condition[];
  readonly landmarks: readonly bigint[];
}

export function allHold(tests: readonly Condition[], point: Valuation): boolean {
  return withinLimits(() => tests.every((test) => holds(test, point, SAMPLE_BITS))) === true;
}

const MAX_MISSES = 400;

/** Distinct points of the space: small ones, slowly growing, mixed with some around the landmarks. */
export function* smallPoints(space: Space): Generator<Valuation> {
  const dice = new Dice();
  const seen = new Set<string>();
  for (let drawn = 0, misses = 0; misses < MAX_MISSES; drawn++) {
    const reach =
      3 + Math.ceil((space.active.length > 1 ? 1.5 : 0.6) * (drawn + 1) ** (1 / Math.max(1, space.active.length)));
    const far = space.landmarks.length > 0 && drawn % 2 === 1;
    const point = draw(space, dice, far, (name) => BigInt(dice.roll(space.active.includes(name) ? reach : 12)));
    const key = [...point.values()].join();
    if (seen.has(key) || !allHold(space.given, point)) {
      misses++;
      continue;
    }
    seen.add(key);
    misses = 0;
    yield point;
  }
}

/** A point whose coordinates are of unrelated sizes, up to `bits` bits. It may miss the precondition. */
export function widePoint(space: Space, dice: Dice, bits: number): Valuation {
  const scale = dice.pick([1, 2, 3, 4, bits >> 1, bits]);
  const far = space.landmarks.length > 0 && dice.roll(3) === 0;
  return draw(space, dice, far, () => {
    const limit = 1n << BigInt(dice.roll(3) === 0 ? dice.pick([0, 1, 2, bits]) : scale);
    // Logarithms step at the powers of two.
    return limit > 2n && dice.roll(4) === 0 ? limit + BigInt(dice.roll(4) - 2) : dice.below(limit);
  });
}

function draw(space: Space, dice: Dice, far: boolean, plain: (name: string) => bigint): Valuation {
  const point = new Map(space.parameters.map((name) => [name, plain(name)]));
  for (const name of far ? space.active : []) {
    if (space.active.length > 1 && dice.roll(3) === 0) continue;
    const other = dice.roll(3) === 0 ? present(point.get(dice.pick(space.active))) : 0n;
    const near = other + dice.pick(space.landmarks) + BigInt(dice.roll(25) - 12);
    point.set(name, near < 0n ? 0n : near);
  }
  for (const { left, relation, right } of space.given) {
    const pinned = relation === "=" && left.kind === "variable" ? normalise(right).value : null;
    if (pinned !== null && left.kind === "variable") point.set(left.name, pinned.floor());
  }
  return point;
}

/** One parameter far above any small power of the others, where `n^3` no longer passes for `n^2*m`. */
export function lopsidedPoints({ parameters }: Space, bits: number): Valuation[] {
  const [small, large] = [(1n << BigInt(bits >> 2)) + 1n, (1n << BigInt(bits)) + 1n];
  const raising = (chosen: string): Valuation =>
    new Map(parameters.map((name) => [name, name === chosen ? large : small]));
  return parameters.length < 2 ? [] : parameters.map(raising);
}

import type { Relation } from "../../logic/formula.js";
import { operate } from "./operate.js";
import { Sum } from "./sum.js";

/** What a test of a natural against 0 comes to. */
export interface Guard {
  readonly left: Sum;
  readonly relation: Relation;
  readonly right: Sum;
  /** Whether the comparison holds when the natural is 0, or when it is not. */
  readonly whenZero: boolean;
}

export function guardOf(tested: Sum): Guard {
  const atom = tested.soleAtom;
  if (atom?.kind === "operation") {
    const { operator, left, right } = atom;
    if (operator === "-") return { left, relation: "<=", right, whenZero: true };
    if (operator !== "*" && operator !== "/" && operator !== "%") {
      return { left, relation: operator, right, whenZero: false };
    }
  }
  return { left: tested, relation: "=", right: Sum.ZERO, whenZero: true };
}

interface Range {
  readonly low: bigint | null;
  readonly high: bigint | null;
  readonly excluded: readonly bigint[];
}

/** What the tests on a path say about linear forms, by their keys. */
export type Assumptions = ReadonlyMap<string, Range>;

/** The assumptions after a test has gone one way, or null when it plainly cannot go that way. */
export function assume(known: Assumptions, tested: Sum, zero: boolean): Assumptions | null {
  const { left, relation, right, whenZero } = guardOf(tested);
  const holds = zero === whenZero;
  // The comparison is `form` against `bound`. Of a form and its opposite, the one with the greater key is used.
  const difference = left.minus(right);
  const flipped = difference.scaled(-1n).linearKey > difference.linearKey;
  const form = flipped ? difference.scaled(-1n) : difference;
  const bound = -form.constant;
  let { low, high, excluded } = known.get(form.linearKey) ?? naturalRange(form);
  const atLeast = (value: bigint): bigint => (low === null || low < value ? value : low);
  const atMost = (value: bigint): bigint => (high === null || high > value ? value : high);
  if (relation === "=" || relation === "<>") {
    if (holds === (relation === "=")) [low, high] = [atLeast(bound), atMost(bound)];
    else excluded = [...excluded, bound];
  } else {
    const gap = holds === (relation === "<") ? 1n : 0n;
    if (holds === flipped) low = atLeast(bound + gap);
    else high = atMost(bound - gap);
  }
  while (low !== null && excluded.includes(low)) low++;
  if (low !== null && high !== null && low > high) return null;
  return new Map(known).set(form.linearKey, { low, high, excluded });
}

function naturalRange({ summands }: Sum): Range {
  const low = summands.every(({ coefficient }) => coefficient > 0n) ? 0n : null;
  const high = summands.every(({ coefficient }) => coefficient < 0n) ? 0n : null;
  return { low, high, excluded: [] };
}

/** The sum, with a true difference for each truncated one that the assumptions keep from being cut off. */
export function withoutMonus(sum: Sum, known: Assumptions): Sum {
  return sum.summands.reduce((total, { atom, coefficient }) => {
    const exact =
      atom.kind === "operation" && atom.operator === "-" && !assume(known, operate("<", atom.left, atom.right), false);
    return total.plus((exact ? atom.left.minus(atom.right) : Sum.atom(atom)).scaled(coefficient));
  }, Sum.of(sum.constant));
}

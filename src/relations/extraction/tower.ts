import { present } from "../../base/errors.js";
import { type Assumptions, withoutMonus } from "../guards.js";
import { LIMITS } from "../limits.js";
import { constantOf, slopeKey, truncated } from "../linear.js";
import { predecessor } from "./operators.js";
import { Polynomial } from "../../logic/polynomial.js";
import { labelKey, partOf, formOf, type Value, type Values } from "./value.js";

/** How a slot's value is wrapped from one call to the next. */
export interface Pattern {
  /** Only its shape counts. */
  readonly layer: Value;
  /** For each natural of a layer, by how much it is greater in the layer below. */
  readonly steps: readonly bigint[];
}

/** A natural that is a constant, or another natural plus a constant. */
export interface Tie {
  readonly base: Value | null;
  readonly offset: bigint;
}

/** What `outer` wraps around values of the shape of `inner`; null when it holds none. */
export function patternAround(values: Values, outer: Value, inner: Value): Pattern | null {
  const cut = (value: Value): Value => {
    if (value.shape === inner.shape) return values.make({ kind: "gap" });
    if (value.size <= inner.size || value.kind === "tower") return value;
    return values.make(value, value.parts.map(cut));
  };
  const layer = outer.size <= LIMITS.layerNodes ? cut(outer) : null;
  if (layer === null || !layer.hasGap || layer.kind === "gap") return null;
  return { layer, steps: naturalsOf(layer).map(() => 0n) };
}

/**
 * The same value, with its outer layers counted as far as they follow the pattern. `otherSteps` is told of two layers
 * whose naturals differ by other constants than the pattern's.
 */
export function stack(
  values: Values,
  pattern: Pattern,
  value: Value,
  known: Assumptions,
  otherSteps: (steps: readonly bigint[]) => void,
): Value {
  const peeled = value.size <= LIMITS.layerNodes ? peel(values, pattern.layer, value) : null;
  if (peeled === null) return value;
  const { layer } = peeled;
  const below = stack(values, pattern, peeled.inner, known, otherSteps);
  const tower = (depth: Polynomial, base: Value): Value =>
    values.make({ kind: "tower", steps: pattern.steps }, [values.natural(depth), layer, base]);
  if (below.kind !== "tower") return tower(Polynomial.ONE, below);
  const steps = differences(partOf(below, 1), layer, known);
  if (steps === null) return tower(Polynomial.ONE, below);
  if (steps.join() !== pattern.steps.join()) otherSteps(steps);
  else if (steps.join() === below.steps.join()) return tower(formOf(partOf(below, 0)).plus(1), partOf(below, 2));
  return tower(Polynomial.ONE, below);
}

/** The same value, as a tower of no layers. */
export function emptyTower(values: Values, { layer, steps }: Pattern, base: Value): Value {
  return values.make({ kind: "tower", steps }, [values.natural(Polynomial.ZERO), layer, base]);
}

/** The outermost layer of a tower whose depth is not 0, around the rest of the tower. */
export function unstack(values: Values, tower: Value & { kind: "tower" }): Value {
  const steps = [...tower.steps];
  const lower = (value: Value): Value => {
    if (value.isStatic || value.kind === "exit") return value;
    if (value.kind !== "natural") return values.make(value, value.parts.map(lower));
    // The subtraction stops at 0 only below the last layer, where nothing reads it.
    const step = present(steps.shift(), "a step");
    if (step === 0n) return value;
    return values.natural(truncated(value.form.plus(Polynomial.constant(step))));
  };
  const depth = values.natural(predecessor(formOf(partOf(tower, 0))));
  const rest = values.make(tower, [depth, lower(partOf(tower, 1)), partOf(tower, 2)]);
  const fill = (value: Value): Value => {
    if (!value.hasGap) return value;
    return value.kind === "gap" ? rest : values.make(value, value.parts.map(fill));
  };
  return fill(partOf(tower, 1));
}

/**
 * What a callee must know to see that the next layer continues a tower: which naturals of the outermost layer are
 * constants, and which other naturals lie at a small, fixed distance from one of them.
 */
export function tiesOf(roots: readonly Value[], known: Assumptions): Map<Value, Tie> {
  const ties = new Map<Value, Tie>();
  if (!roots.some((root) => root.hasTower)) return ties;
  const all = new Set(roots);
  for (const value of all) for (const part of value.parts) if (!part.isStatic) all.add(part);
  const towers = [...all].filter((value) => value.kind === "tower");
  const depths = new Set(towers.map((tower) => partOf(tower, 0)));
  const naturals = [...all].filter((value) => value.kind === "natural" && !depths.has(value));
  const lineOf = (natural: Value): { natural: Value; slope: string; constant: bigint; isConstant: boolean } => {
    const form = withoutMonus(formOf(natural), known);
    return { natural, slope: slopeKey(form), constant: constantOf(form), isConstant: form.value !== null };
  };
  const lines = naturals.map(lineOf);
  for (const tower of towers) {
    for (const [at, anchor] of naturalsOf(partOf(tower, 1)).entries()) {
      if (ties.has(anchor)) continue;
      const { isConstant, constant, slope } = lineOf(anchor);
      if (isConstant && tower.steps[at] === 0n) ties.set(anchor, { base: null, offset: constant });
      if (isConstant) continue;
      const near = lines.filter((line) => {
        const distance = line.constant > constant ? line.constant - constant : constant - line.constant;
        return !ties.has(line.natural) && line.slope === slope && distance <= LIMITS.tieOffset;
      });
      const [least] = near.sort((first, second) => Number(first.constant - second.constant));
      if (least === undefined) continue;
      for (const line of near) ties.set(line.natural, { base: least.natural, offset: line.constant - least.constant });
    }
  }
  return ties;
}

function peel(values: Values, pattern: Value, root: Value): { layer: Value; inner: Value } | null {
  const inGaps: Value[] = [];
  const match = (expected: Value, value: Value): Value | null => {
    if (!expected.hasGap) return expected.shape === value.shape ? value : null;
    if (expected.kind === "gap") {
      inGaps.push(value);
      return expected;
    }
    if (labelKey(expected) !== labelKey(value) || expected.parts.length !== value.parts.length) return null;
    const parts = value.parts.map((part, at) => match(partOf(expected, at), part));
    return parts.every((part) => part !== null) ? values.make(value, parts) : null;
  };
  const layer = match(pattern, root);
  const [inner] = inGaps;
  if (layer === null || inner === undefined) return null;
  const same = (other: Value): boolean => differences(other, inner, [])?.every((step) => step === 0n) === true;
  return inGaps.every(same) ? { layer, inner } : null;
}

/** By how much each natural of the first value exceeds that of the second; null if they differ in any other way. */
function differences(first: Value, second: Value, known: Assumptions): bigint[] | null {
  if (first.shape !== second.shape) return null;
  const others = leavesOf(second);
  const found: bigint[] = [];
  for (const [at, leaf] of leavesOf(first).entries()) {
    const other = present(others[at]);
    if (leaf.kind === "natural") {
      const difference = withoutMonus(leaf.form, known).minus(withoutMonus(formOf(other), known));
      if (difference.value === null) return null;
      found.push(constantOf(difference));
    } else if (leaf !== other) return null;
  }
  return found;
}

/** The naturals and exits of the value as a tree, from left to right. */
function leavesOf(value: Value): Value[] {
  if (value.isStatic) return [];
  return value.parts.length === 0 ? [value] : value.parts.flatMap(leavesOf);
}

function naturalsOf(value: Value): Value[] {
  return leavesOf(value).filter((leaf) => leaf.kind === "natural");
}

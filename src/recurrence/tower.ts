import { ONE } from "./operate.js";
import { labelKey, partOf, sumOf, type Value, type Values } from "./value.js";

/** Values are compared as trees, so larger ones are left alone. */
const MAX_NODES = 20_000;

/** What `outer` wraps around values of the shape of `inner`, with gaps in their place; null when it holds none. */
export function layerAround(values: Values, outer: Value, inner: Value): Value | null {
  const cut = (value: Value): Value => {
    if (value.shape === inner.shape) return values.make({ kind: "gap" });
    if (value.size <= inner.size || value.kind === "tower") return value;
    return values.make(value, value.parts.map(cut));
  };
  const layer = outer.size <= MAX_NODES ? cut(outer) : null;
  return layer?.hasGap === true && layer.kind !== "gap" ? layer : null;
}

/** The same value, with its outer layers that are of the pattern's shape and equal to each other counted. */
export function stack(values: Values, pattern: Value, value: Value): Value {
  const peeled = value.size <= MAX_NODES ? peel(values, pattern, value) : null;
  if (peeled === null) return value;
  const below = stack(values, pattern, peeled.inner);
  const continues = below.kind === "tower" && equal(partOf(below, 1), peeled.layer);
  const depth = continues ? sumOf(partOf(below, 0)).shifted(1) : ONE;
  return values.make({ kind: "tower" }, [values.natural(depth), peeled.layer, continues ? partOf(below, 2) : below]);
}

/** The outermost layer of a tower whose depth is not 0, around the rest of it. */
export function unstack(values: Values, tower: Value, remaining: Value): Value {
  const rest = values.make(tower, tower.parts.with(0, remaining));
  const fill = (value: Value): Value => {
    if (!value.hasGap) return value;
    return value.kind === "gap" ? rest : values.make(value, value.parts.map(fill));
  };
  return fill(partOf(tower, 1));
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
  return inGaps.every((other) => equal(other, inner)) ? { layer, inner } : null;
}

function equal(first: Value, second: Value): boolean {
  if (first === second) return true;
  if (first.shape !== second.shape || first.kind === "exit") return false;
  if (first.kind === "natural") return first.sum.key === sumOf(second).key;
  return first.depth === 0 || first.parts.every((part, at) => equal(part, partOf(second, at)));
}

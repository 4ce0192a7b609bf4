/**
 * Types at numbers. The paper's section 3.2 reads `[a<I]·A` as `A{0/a} ⊗ … ⊗ A{I−1/a}`, and here it is that list.
 * `σ ⊎ τ` then has the copy `c` of `τ` at `I + c`, and `Σ_{a<I} σ` the copy `b` of `σ` at `b + Σ_{d<a} J{d/a}`.
 */
import type { Variable } from "../../../core/term.js";
import { type Data, equalValues, type Value } from "../../../core/value.js";
import type { LinearType } from "../../inference/derivation.js";
import { assign, type Numbers, type Semantics } from "../semantics.js";
import { shown } from "../wording.js";

export type Ground =
  | { readonly kind: "base"; readonly value: Value }
  | { readonly kind: "arrow"; readonly from: Ground; readonly to: Ground }
  | { readonly kind: "modal"; readonly copies: readonly Ground[] };

export type GroundContext = ReadonlyMap<Variable, Ground>;

/** A rule does not hold. The message gives the values that differ. */
export class Broken extends Error {}

export const base = (value: Value): Ground => ({ kind: "base", value });
export const arrow = (from: Ground, to: Ground): Ground => ({ kind: "arrow", from, to });
export const modal = (copies: readonly Ground[]): Ground => ({ kind: "modal", copies });

export function ground(semantics: Semantics, type: LinearType, numbers: Numbers): Ground {
  switch (type.kind) {
    case "base":
      return base(semantics.datum(type.index, numbers));
    case "arrow":
      return arrow(ground(semantics, type.from, numbers), ground(semantics, type.to, numbers));
    case "modal": {
      const copies: Ground[] = [];
      for (let copy = 0n, potential = semantics.of(type.potential, numbers); copy < potential; copy++)
        copies.push(ground(semantics, type.body, assign(numbers, type.variable.name, copy)));
      return modal(copies);
    }
  }
}

const SHAPES = { base: "a base type", arrow: "an arrow", modal: "a modal type" };

export function shaped<Kind extends Ground["kind"]>(kind: Kind, type: Ground, what: string): Ground & { kind: Kind } {
  if (type.kind !== kind) throw new Broken(`${what} is ${SHAPES[type.kind]}, where the rule needs ${SHAPES[kind]}`);
  return type as Ground & { kind: Kind };
}

/** `A{0/a}`, of a type that must be `[a<1]·A`. */
export function onlyCopy(type: Ground, what: string): Ground {
  const { copies } = shaped("modal", type, what);
  const [first] = copies;
  if (first !== undefined && copies.length === 1) return first;
  throw new Broken(`${what} has potential ${copies.length}, where the rule needs 1`);
}

export function requireEqual(what: string, found: bigint, needed: bigint): void {
  if (found !== needed) throw new Broken(`${what} is ${found}, where the rule needs ${needed}`);
}

/** `σ ≡ τ`: subtyping both ways, so equal potentials, equivalent copies and equal numbers. */
export function requireEquivalent(what: string, found: Ground, needed: Ground): void {
  const gap = difference(found, needed);
  if (gap === null) return;
  const path = gap.path.length === 0 ? "" : ` in ${gap.path.join(" of ")}`;
  throw new Broken(`${what} has ${gap.found}${path}, where the rule needs ${gap.needed}`);
}

export function sameValue(first: Value, second: Value): boolean {
  const isAlike = typeof first === typeof second && (first as Data).head === (second as Data).head;
  return first === second || (isAlike && equalValues(first, second));
}

function printBase(value: Value): string {
  return typeof value === "bigint" && value >= 0n ? `Nat[${value}]` : `the index ${shown(value)}`;
}

interface Difference {
  /** Innermost first. */
  readonly path: readonly string[];
  readonly found: string;
  readonly needed: string;
}

function difference(found: Ground, needed: Ground): Difference | null {
  const within = (part: string, gap: Difference | null): Difference | null =>
    gap && { ...gap, path: [...gap.path, part] };
  if (found === needed) return null;
  if (found.kind === "base" && needed.kind === "base")
    return sameValue(found.value, needed.value)
      ? null
      : { path: [], found: printBase(found.value), needed: printBase(needed.value) };
  if (found.kind === "arrow" && needed.kind === "arrow")
    return (
      within("the argument", difference(found.from, needed.from)) ??
      within("the result", difference(found.to, needed.to))
    );
  if (found.kind !== "modal" || needed.kind !== "modal")
    return { path: [], found: SHAPES[found.kind], needed: SHAPES[needed.kind] };
  for (const [number, copy] of found.copies.entries()) {
    const other = needed.copies[number];
    const gap = other === undefined ? null : difference(copy, other);
    if (gap !== null && found.copies.length === needed.copies.length) return within(`copy ${number}`, gap);
  }
  if (found.copies.length === needed.copies.length) return null;
  return { path: [], found: `potential ${found.copies.length}`, needed: `potential ${needed.copies.length}` };
}

/** `Γ₀ ⊎ Γ₁ ⊎ …`, which is also `Σ_{a<I} Γ`. The sum of `Nat[I]` and `Nat[I]` is `Nat[I]`, and other numbers have none. */
export function sumOfContexts(contexts: readonly GroundContext[]): GroundContext {
  const numbers = new Map<Variable, Ground>();
  const functions = new Map<Variable, Ground[]>();
  for (const context of contexts) {
    for (const [variable, type] of context) {
      if (type.kind === "modal") {
        let copies = functions.get(variable);
        if (copies === undefined) functions.set(variable, (copies = []));
        for (const copy of type.copies) copies.push(copy);
      } else {
        requireEquivalent(`${variable.name} in one premise`, type, numbers.get(variable) ?? type);
        numbers.set(variable, type);
      }
    }
  }
  for (const [variable, copies] of functions) numbers.set(variable, modal(copies));
  return numbers;
}

/** A variable that the premises do not use may be weakened in: as a number, or with potential 0. */
export function requireEntry(what: string, found: Ground, used: Ground | undefined): void {
  if (used !== undefined || found.kind !== "base") requireEquivalent(what, found, used ?? modal([]));
}

export function requireContext(found: GroundContext, needed: GroundContext): void {
  for (const [variable, type] of found) requireEntry(`the type of ${variable.name}`, type, needed.get(variable));
  for (const variable of needed.keys())
    if (!found.has(variable)) throw new Broken(`${variable.name} is missing from the context`);
}

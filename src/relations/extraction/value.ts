import { present } from "../../base/errors.js";
import type { Term } from "../../core/term.js";
import { arityOf } from "./scope.js";
import type { Polynomial } from "../../logic/polynomial.js";

/** What a value is, apart from the values in it. */
export type Label =
  | { readonly kind: "natural"; readonly form: Polynomial }
  /** A term with a part for each variable that it captures. By name it is not yet evaluated. */
  | { readonly kind: "closure"; readonly term: Term }
  /** By value: the function that its first part gave on the other parts. That call has returned and is paid for. */
  | { readonly kind: "suspended" }
  /** By name: a thunk. Its parts are a cost, which each forcing pays, and what is then evaluated. */
  | { readonly kind: "thunk" }
  /**
   * Its parts are a depth, a layer and a base: the base inside that many layers, each of which fills the gaps of the
   * one above it. The layer is the outermost one; going down, its naturals change by the steps.
   */
  | { readonly kind: "tower"; readonly steps: readonly bigint[] }
  | { readonly kind: "gap" }
  /** A function of the caller's, which the callee may call once. `slot` is the growing argument that it stood for. */
  | { readonly kind: "exit"; readonly arity: number; readonly slot: string };

/** A symbolic value: the code in it is known, and its naturals are formulas. */
export type Value = Label & {
  readonly parts: readonly Value[];
  /** Equal for two values just when they differ at most in their naturals, and in which exits they hold. */
  readonly shape: number;
  /** The number of nodes when written as a tree. */
  readonly size: number;
  /** Whether it holds no natural and no exit, so that its shape says everything. */
  readonly isStatic: boolean;
  readonly hasExit: boolean;
  readonly hasTower: boolean;
  /** Whether it holds a gap that no tower in it accounts for. */
  readonly hasGap: boolean;
};

/** Makes values, and numbers their shapes. */
export class Values {
  private readonly shapes = new Map<string, number>();

  make(label: Label, parts: readonly Value[] = []): Value {
    const key = `${labelKey(label)}:${parts.map((part) => part.shape).join()}`;
    const shape = this.shapes.get(key) ?? this.shapes.size;
    this.shapes.set(key, shape);

    return Object.assign({}, label, {
      parts,
      shape,
      size: parts.reduce((size, part) => size + part.size, 1),
      isStatic: label.kind !== "natural" && label.kind !== "exit" && parts.every((part) => part.isStatic),
      hasExit: label.kind === "exit" || parts.some((part) => part.hasExit),
      hasTower: label.kind === "tower" || parts.some((part) => part.hasTower),
      hasGap: label.kind === "gap" || (label.kind !== "tower" && parts.some((part) => part.hasGap)),
    });
  }

  natural(form: Polynomial): Value {
    return this.make({ kind: "natural", form });
  }

  /** Naturals that are one object become one parameter. A copy keeps apart those that are only equal for now. */
  copy(value: Value): Value {
    if (value.kind === "thunk") return this.thunk(formOf(partOf(value, 0)), partOf(value, 1));
    return value.kind === "natural" ? this.natural(value.form) : value;
  }

  thunk(cost: Polynomial, content: Value): Value {
    return this.make({ kind: "thunk" }, [this.natural(cost), this.copy(content)]);
  }
}

export function labelKey(label: Label): string {
  if (label.kind === "closure") return `${label.term.id}`;
  if (label.kind === "tower") return `tower ${label.steps.join(" ")}`;
  return label.kind === "exit" ? `exit ${label.arity} ${label.slot}` : label.kind;
}

export function partOf(value: Value, index: number): Value {
  return present(value.parts[index], "a part of a value");
}

export function formOf(value: Value): Polynomial {
  return present(value.kind === "natural" ? value.form : null, "a natural");
}

/** How many arguments lead from the value to a natural. */
export function arityOfValue(value: Value): number {
  switch (value.kind) {
    case "natural":
    case "gap":
      return 0;
    case "closure":
      return arityOf(value.term.type);
    case "suspended":
      return arityOfValue(partOf(value, 0)) - (value.parts.length - 1);
    case "thunk":
      return arityOfValue(partOf(value, 1));
    case "tower":
      return arityOfValue(partOf(value, 2));
    case "exit":
      return value.arity;
  }
}

/** The term whose code runs first when the value is called. There is none in an exit, or in thunks around one. */
export function codeOf(value: Value): Term | null {
  if (value.kind === "closure") return value.term;
  if (value.kind === "suspended") return codeOf(partOf(value, 0));
  // By name a layer may be no more than a thunk around the gap.
  if (value.kind === "tower") return codeOf(partOf(value, 1)) ?? codeOf(partOf(value, 2));
  return value.kind === "thunk" ? codeOf(partOf(value, 1)) : null;
}

import type { InputError } from "../../base/errors.js";
import type { Position, Span } from "../../base/span.js";
import type { Name } from "../pcf/ast.js";
import type { BinaryOperator, NamedFunction } from "../../core/term.js";
import type { Type } from "./types.js";

export interface Binder {
  readonly name: string;
  readonly type: Type;
  /** The term that a `let` binds it to; null for a parameter. */
  readonly value: Typed | null;
  /** Whether its type has quantified variables. */
  readonly polymorphic: boolean;
}

export interface Definition extends Binder {
  readonly value: Typed;
  readonly span: Span;
  readonly nameSpan: Span;
  /** Where its `let` begins, if it is the first that this defines. */
  readonly start: Position;
}

/** A top-level item that has an error, or uses a name whose definition has one. */
export interface Failed {
  readonly bindings: readonly { readonly name: Name; readonly span: Span }[];
  readonly error: InputError;
}

export interface Node {
  readonly span: Span;
  readonly type: Type;
  readonly owner: NamedFunction | null;
}

export interface TypedFix extends Node {
  readonly kind: "fix";
  readonly self: Binder;
  readonly body: Typed;
  /** The functions of the same `let rec … and …` whose `self` occurs in the body. */
  readonly siblings: TypedFix[];
}

/** A term with its names resolved and its sugar gone, which is still polymorphic. */
export type Typed =
  | TypedFix
  | (Node &
      (
        | { readonly kind: "variable"; readonly binder: Binder }
        | { readonly kind: "numeral"; readonly value: bigint }
        | { readonly kind: "lambda"; readonly parameter: Binder; readonly body: Typed; readonly enters: boolean }
        | { readonly kind: "application"; readonly callee: Typed; readonly argument: Typed }
        | {
            readonly kind: "ifz";
            readonly test: Typed;
            readonly zero: Typed;
            readonly nonzero: Typed;
            readonly predecessor: Binder | null;
          }
        | { readonly kind: "succ" | "pred" | "tick"; readonly operand: Typed }
        | { readonly kind: "binary"; readonly operator: BinaryOperator; readonly left: Typed; readonly right: Typed }
        /** The `tag` of a tuple or of `[]` is 0, and that of `::` is 1. */
        | { readonly kind: "construct"; readonly tag: number; readonly operands: readonly Typed[] }
        /** One case for each tag. */
        | { readonly kind: "match"; readonly scrutinee: Typed; readonly cases: readonly TypedCase[] }
        /** The head of an empty list. */
        | { readonly kind: "failure" }
        | { readonly kind: "let"; readonly definition: Definition; readonly body: Typed }
      ));

export interface TypedCase {
  readonly binders: readonly Binder[];
  readonly body: Typed;
}

export type TypedOf<Kind extends Typed["kind"]> = Typed & { readonly kind: Kind };

/** The definitions and the expressions of a file, in source order. */
export interface TypedFile {
  readonly definitions: readonly Definition[];
  readonly expressions: readonly Typed[];
  readonly failed: readonly Failed[];
}

export function parameter(name: string, type: Type): Binder {
  return { name, type, value: null, polymorphic: false };
}

/** Whether evaluating the term does no work, so that a copy of it for each type costs nothing. */
export function isCopyable(typed: Typed): boolean {
  const { kind } = typed;
  if (typed.kind === "construct") return typed.operands.length === 0;
  return kind === "lambda" || kind === "fix" || kind === "numeral" || kind === "variable";
}

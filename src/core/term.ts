import type { Span } from "../base/span.js";

/** A type of simply typed PCF. `Bool` is `Nat` here: false is 0 and true is 1. */
export type SimpleType =
  { readonly kind: "nat" } | { readonly kind: "arrow"; readonly from: SimpleType; readonly to: SimpleType };

/** One binder. Its occurrences share this object, and no two binders of a program share an `id`. */
export interface Variable {
  readonly id: number;
  readonly name: string;
  readonly type: SimpleType;
  /** A top-level value. A use stands for the value put in place, so looking it up is free. */
  readonly abbreviation: boolean;
}

/** A function that the source names. Its instances at several simple types share this object. */
export interface NamedFunction {
  readonly name: string;
  readonly span: Span;
}

interface Node {
  /** Unique within a program. */
  readonly id: number;
  readonly span: Span;
  readonly type: SimpleType;
  /** The innermost named function whose text holds this term. A function's own `fix` and `λ`s are its own. */
  readonly owner: NamedFunction | null;
}

export interface VariableUse extends Node {
  readonly kind: "variable";
  readonly variable: Variable;
}

export interface Numeral extends Node {
  readonly kind: "numeral";
  readonly value: bigint;
}

export interface Lambda extends Node {
  readonly kind: "lambda";
  readonly parameter: Variable;
  readonly body: Term;
  /** True on the last `λ` of a named function's parameters: calling it enters that function. */
  readonly enters: boolean;
}

export interface Application extends Node {
  readonly kind: "application";
  readonly callee: Term;
  readonly argument: Term;
}

export interface Fix extends Node {
  readonly kind: "fix";
  readonly self: Variable;
  readonly body: Term;
}

export interface Ifz extends Node {
  readonly kind: "ifz";
  readonly test: Term;
  readonly zero: Term;
  readonly nonzero: Term;
  /** Set by `match`: in `nonzero` it is bound, at no cost, to the numeral one below the test's value. */
  readonly predecessor: Variable | null;
}

/** `tick t` is `t`, at any type, and counts one tick each time its evaluation begins. */
export interface Unary extends Node {
  readonly kind: "succ" | "pred" | "tick";
  readonly operand: Term;
}

/** Comparisons give 0 or 1. `-` stops at 0, `x / 0 = 0` and `x % 0 = x`. */
export type BinaryOperator = "+" | "-" | "*" | "/" | "%" | "=" | "<>" | "<" | "<=" | ">" | ">=";

export interface Binary extends Node {
  readonly kind: "binary";
  readonly operator: BinaryOperator;
  readonly left: Term;
  readonly right: Term;
}

/**
 * Binds a value at no cost under any metric: a top-level abbreviation, or a further type instance of a polymorphic
 * `let` whose first instance pays for the binding. Only a variable that is no abbreviation is bound to a variable.
 */
export interface Define extends Node {
  readonly kind: "define";
  readonly variable: Variable;
  readonly value: Lambda | Fix | Numeral | VariableUse;
  readonly body: Term;
}

/** Simply typed PCF: what every stage after typing reads. A term is a tree; no node occurs twice. */
export type Term = VariableUse | Numeral | Lambda | Application | Fix | Ifz | Unary | Binary | Define;

export interface Input {
  /** Distinct from the other inputs' names. */
  readonly name: string;
  readonly boolean: boolean;
}

export interface Program {
  readonly entry: string;
  /** The entry, closed by the definitions that it needs and not yet applied to its inputs. */
  readonly term: Term;
  /** One for each parameter of a first-order entry; null when the entry takes a function. */
  readonly inputs: readonly Input[] | null;
  /** The named functions that occur in `term`, in source order. */
  readonly functions: readonly NamedFunction[];
}

/** The immediate subterms, in source order. */
export function subterms(term: Term): readonly Term[] {
  switch (term.kind) {
    case "variable":
    case "numeral":
      return [];
    case "lambda":
    case "fix":
      return [term.body];
    case "application":
      return [term.callee, term.argument];
    case "ifz":
      return [term.test, term.zero, term.nonzero];
    case "succ":
    case "pred":
    case "tick":
      return [term.operand];
    case "binary":
      return [term.left, term.right];
    case "define":
      return [term.value, term.body];
  }
}

export function booleanNames({ inputs }: Program): string[] {
  return (inputs ?? []).flatMap(({ name, boolean }) => (boolean ? [name] : []));
}

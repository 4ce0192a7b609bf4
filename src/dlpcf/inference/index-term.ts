import type { Span } from "../../base/span.js";
import type { BinaryOperator, NamedFunction } from "../../core/term.js";
import type { BaseType } from "../../core/type.js";
import { type DataOperator, typeOfOperator } from "./data.js";

/** An index variable. It ranges over the copies of a potential, and no other variable in its scope has its name. */
export interface PathVariable {
  readonly kind: "variable";
  readonly name: string;
}

/**
 * The name of one copy. Its number in the paper is its position in its potential; the fields `before`, `each` and
 * `calls` are there only to spell that number (see `numbered.ts`), and matching and evaluation ignore them.
 */
export type Path =
  | PathVariable
  /** Dereliction: number `0`. */
  | { readonly kind: "one" }
  /** Contraction: numbers `c`, which is below `before`, and `before + c`. */
  | { readonly kind: "left"; readonly copy: Path; readonly before: Potential }
  | { readonly kind: "right"; readonly copy: Path; readonly before: Potential }
  /** Digging: number `Σ_{d<outer} each(d) + copy`. */
  | { readonly kind: "in"; readonly outer: Path; readonly copy: Path; readonly each: Family }
  /** The unfolding for one use of a fixpoint from outside: number `△_b^{0,copy} calls(b)`. */
  | { readonly kind: "root"; readonly copy: Path; readonly calls: Family }
  /** The unfolding for one recursive call of the node `outer`: number `outer + 1 + △_b^{outer+1,copy} calls(b)`. */
  | { readonly kind: "call"; readonly outer: Path; readonly copy: Path; readonly calls: Family };

/** A symbol at one path for each of its parameters. Every symbol also takes the program's inputs, left implicit. */
export interface Call {
  readonly kind: "symbol";
  readonly symbol: IndexSymbol;
  readonly args: readonly Path[];
}

/** A symbol at all its arguments but the last. Sums and forests bind that one, so index terms need no binders. */
export interface Family {
  readonly symbol: IndexSymbol;
  readonly args: readonly Path[];
}

/** Denotes a number, a value of data or a list of paths, as `sortOf` tells. Only `ifz` is lazy. */
export type IndexTerm =
  | Call
  | { readonly kind: "ifz"; readonly test: IndexTerm; readonly zero: IndexTerm; readonly nonzero: IndexTerm }
  | { readonly kind: "numeral"; readonly value: bigint }
  | { readonly kind: "input"; readonly name: string; readonly sort: Sort }
  | { readonly kind: "data"; readonly operator: DataOperator; readonly args: readonly IndexTerm[] }
  | {
      readonly kind: "operation";
      readonly operator: BinaryOperator;
      readonly left: IndexTerm;
      readonly right: IndexTerm;
    }
  /** The length of a potential. */
  | { readonly kind: "count"; readonly of: Potential }
  /** `Σ_{a<over} each(a)`. */
  | { readonly kind: "sum"; readonly over: Potential; readonly each: Family }
  /** `[]`. */
  | { readonly kind: "none" }
  /** `[one]`. */
  | { readonly kind: "single" }
  /** `left(c)` for each `c` of `left`, then `right(c)` for each `c` of `right`. */
  | { readonly kind: "union"; readonly left: Potential; readonly right: Potential }
  /** `in(a, c)` for each `a` of `over` and each `c` of `each(a)`. */
  | { readonly kind: "dig"; readonly over: Potential; readonly each: Family }
  /** In pre-order, `root(k)` for each `k` of `over`, and below a node `b`, `call(b, a)` for each `a` of `each(b)`. */
  | { readonly kind: "forest"; readonly over: Potential; readonly each: Family };

/** An index term that denotes the list of the live copies of a value. The paper's potential is its length. */
export type Potential = IndexTerm;

/** A `number` is a natural or a weight, which only a negative tick makes negative. */
export type Sort = "number" | "copies" | BaseType;

export function sortOfType(type: BaseType): Sort {
  return type.kind === "nat" ? "number" : type;
}

/** What is assumed of the index variables: `variable < range`, or that an `ifz` took one branch. */
export type Constraint =
  | { readonly kind: "copy"; readonly variable: PathVariable; readonly range: Potential }
  | { readonly kind: "zero" | "nonzero"; readonly test: IndexTerm };

/** The paper's `φ; Φ` without the inputs, as a list that shares its outer part. `constraintsOf` flattens it. */
export type Scope = { readonly outer: Scope; readonly constraint: Constraint } | null;

export type RuleName =
  | ("Ax" | "Num" | "Succ" | "Pred" | "Tick" | "Op" | "Abs" | "App" | "If" | "Fix" | "Def" | "Entry")
  | ("Lit" | "Prim" | "Con" | "Match");

/** One `fix` term of the program. */
export interface Recursion {
  readonly id: number;
  readonly name: string;
  readonly span: Span;
}

/** The rule instance that made a symbol. */
export interface Origin {
  readonly rule: RuleName;
  /** The id of the subterm. */
  readonly term: number;
  readonly span: Span;
  readonly owner: NamedFunction | null;
}

/** `symbol(patterns) = body`. Patterns are linear, and those of one symbol's equations do not overlap. */
export interface Equation {
  readonly patterns: readonly Path[];
  readonly body: IndexTerm;
}

export interface IndexSymbol {
  /** ASCII letters and digits, in lower camel case: legal and unreserved in Maude, Why3, Coq and LaTeX. */
  name: string;
  /** What it stands for, such as "the parameter y of add". It holds the user's names as they are. */
  readonly meaning: string;
  readonly sort: Sort;
  readonly origin: Origin;
  /** Set on the two symbols that describe a recursion's forest: its nodes, and the calls of each node. */
  readonly recursion: Recursion | null;
  /** The variables of the `copy` constraints of `domain`, outermost first. */
  parameters: readonly PathVariable[];
  /** Where the symbol is meant to be defined. Equations call it only there. */
  domain: Scope;
  /** None when the symbol is unspecified: an input of a higher-order entry. */
  equations: readonly Equation[];
}

export const ONE: Path = { kind: "one" };
export const NONE: Potential = { kind: "none" };
export const SINGLE: Potential = { kind: "single" };

export function callOf(symbol: IndexSymbol, args: readonly Path[] = symbol.parameters): Call {
  return { kind: "symbol", symbol, args };
}

export function memberOf(family: Family, copy: Path): Call {
  return callOf(family.symbol, [...family.args, copy]);
}

export function sortOf(term: IndexTerm): Sort {
  switch (term.kind) {
    case "symbol":
      return term.symbol.sort;
    case "ifz":
      return sortOf(term.zero);
    case "input":
      return term.sort;
    case "data":
      return sortOfType(typeOfOperator(term.operator));
    case "numeral":
    case "operation":
    case "count":
    case "sum":
      return "number";
    case "none":
    case "single":
    case "union":
    case "dig":
    case "forest":
      return "copies";
  }
}

/** Outermost first. */
export function constraintsOf(scope: Scope): Constraint[] {
  const constraints: Constraint[] = [];
  for (let rest = scope; rest !== null; rest = rest.outer) constraints.push(rest.constraint);
  return constraints.reverse();
}

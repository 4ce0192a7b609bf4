import type { Span } from "../base/span.js";
import type { PrimitiveName } from "./primitives.js";
import { type Constructor, type SimpleType, typesWithin } from "./type.js";
import type { Scalar } from "./value.js";

export type { SimpleType };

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
  /** Made by elaboration, as for an arm that several patterns share: calling it weighs nothing. */
  readonly weightless?: true;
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

export interface Unary extends Node {
  readonly kind: "succ" | "pred";
  readonly operand: Term;
}

/** `tick t` is `t`, at any type, and adds to the ticks each time its evaluation begins. */
export interface Tick extends Node {
  readonly kind: "tick";
  readonly operand: Term;
  /** 1 unless given. It is finite, may be negative, and means the decimal that it prints as: see `exactCost`. */
  readonly amount?: number;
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
 * A `let` that costs nothing under any metric: a top-level abbreviation, a further type instance of a polymorphic `let`
 * whose first instance pays for the binding, or a step of elaboration. Where `value` is a variable, even its look-up is
 * free. In a program over `nat` alone it is always that, a numeral, a `λ` or a `fix`.
 */
export interface Define extends Node {
  readonly kind: "define";
  readonly variable: Variable;
  readonly value: Term;
  readonly body: Term;
}

/** An integer, a character, a string or a float. */
export interface Literal extends Node {
  readonly kind: "literal";
  readonly value: Scalar;
}

/** The operands are evaluated from right to left. */
export interface Primitive extends Node {
  readonly kind: "primitive";
  readonly operator: PrimitiveName;
  readonly operands: readonly Term[];
}

/** One operand for each field of the constructor. They are evaluated from right to left. */
export interface Construct extends Node {
  readonly kind: "construct";
  readonly head: Constructor;
  readonly operands: readonly Term[];
}

export interface Case {
  readonly head: Constructor;
  /** One for each field. */
  readonly variables: readonly Variable[];
  readonly body: Term;
}

/** One test of a constructor. `if` is a match on `bool`, and a projection is a match with one case. */
export interface Match extends Node {
  readonly kind: "match";
  readonly scrutinee: Term;
  /** At least one, and at most one for each constructor. */
  readonly cases: readonly Case[];
  /** For the constructors that have no case; null when there are none. */
  readonly otherwise: Term | null;
}

/** All exceptions of a program have one data type. */
export interface Raise extends Node {
  readonly kind: "raise";
  readonly operand: Term;
}

/** The handler gets every exception, and raises again those that it does not want. */
export interface Try extends Node {
  readonly kind: "try";
  readonly body: Term;
  readonly variable: Variable;
  readonly handler: Term;
}

/** Mutual recursion, bound at no cost. The `self` of each function is in scope in all of them and in `body`. */
export interface Mutual extends Node {
  readonly kind: "mutual";
  /** The body of each is a `λ`. */
  readonly functions: readonly Fix[];
  readonly body: Term;
}

/** The paper's PCF, with operators. Only these terms run by name. */
export type NatTerm = VariableUse | Numeral | Lambda | Application | Fix | Ifz | Unary | Tick | Binary | Define;

/** The simply typed core: what every stage after typing reads. A term is a tree; no node occurs twice. */
export type Term = NatTerm | Literal | Primitive | Construct | Match | Raise | Try | Mutual;

export type Language = "pcf" | "ocaml";

export interface Input {
  /** Distinct from the other inputs' names. */
  readonly name: string;
  readonly type: SimpleType;
  /** PCF's `Bool`, whose `type` is `nat`. */
  readonly boolean: boolean;
}

export interface Program {
  /** OCaml evaluates an argument before the function, and PCF after it. Only exceptions and traces can tell. */
  readonly language: Language;
  readonly entry: string;
  /** The entry, closed by the definitions that it needs and not yet applied to its inputs. */
  readonly term: Term;
  /** One for each arrow of the entry's type. */
  readonly parameters: readonly Input[];
  /** The parameters of a first-order entry; null when one is a function or can hold one. */
  readonly inputs: readonly Input[] | null;
  /** The named functions that occur in `term`, in source order. */
  readonly functions: readonly NamedFunction[];
}

/** The immediate subterms, in source order. */
export function subterms(term: Term): readonly Term[] {
  switch (term.kind) {
    case "variable":
    case "numeral":
    case "literal":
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
    case "raise":
      return [term.operand];
    case "binary":
      return [term.left, term.right];
    case "define":
      return [term.value, term.body];
    case "primitive":
    case "construct":
      return term.operands;
    case "match":
      return [term.scrutinee, ...term.cases.map(({ body }) => body), ...(term.otherwise ? [term.otherwise] : [])];
    case "try":
      return [term.body, term.handler];
    case "mutual":
      return [...term.functions, term.body];
  }
}

/** The variables that a term binds in its subterm at `position`. */
export function bindersOf(term: Term, position: number): readonly Variable[] {
  switch (term.kind) {
    case "lambda":
      return [term.parameter];
    case "fix":
      return [term.self];
    case "ifz":
      return position === 2 && term.predecessor !== null ? [term.predecessor] : [];
    case "define":
    case "try":
      return position === 1 ? [term.variable] : [];
    case "match":
      return term.cases[position - 1]?.variables ?? [];
    case "mutual":
      return term.functions.map(({ self }) => self);
    default:
      return [];
  }
}

/** The term and all terms in it, each before its subterms. */
export function allSubterms(root: Term): Term[] {
  const terms = [root];
  for (const term of terms) for (const part of subterms(term)) terms.push(part);
  return terms;
}

const USES_DATA = new WeakMap<Term, boolean>();

/** Whether the program is more than PCF over `nat`: it is OCaml, or has a type that is not made of `nat` and arrows. */
export function usesData({ language, term }: Program): boolean {
  if (language === "ocaml") return true;
  let uses = USES_DATA.get(term);
  if (uses === undefined) {
    const types = typesWithin(allSubterms(term).map(({ type }) => type));
    uses = [...types].some(({ kind }) => kind !== "nat" && kind !== "arrow");
    USES_DATA.set(term, uses);
  }
  return uses;
}

export function booleanNames({ inputs }: Program): string[] {
  return (inputs ?? []).flatMap(({ name, boolean }) => (boolean ? [name] : []));
}

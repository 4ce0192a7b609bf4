/** OCaml as written, less the choice among spellings. What we do not take stays in the tree, as its error. */
import { InputError } from "../../../base/errors.js";
import type { Span } from "../../../base/span.js";
import type { Scalar } from "../../../core/value.js";

type Located<Forms> = Forms & { readonly span: Span };

/** `A.B.name` */
export interface Path {
  readonly modules: readonly string[];
  readonly name: string;
  readonly span: Span;
}

export interface Refused {
  readonly kind: "refused";
  readonly error: InputError;
  readonly span: Span;
}

export interface Constant {
  readonly kind: "constant";
  readonly type: "int" | "char" | "string" | "float";
  readonly value: Scalar;
  readonly span: Span;
}

/** `""`, `"~name"` or `"?name"`. */
export type Label = string;

export type TypeExpression =
  | Refused
  | Located<
      | { readonly kind: "variable"; readonly name: string }
      | { readonly kind: "applied"; readonly path: Path; readonly parameters: readonly TypeExpression[] }
      | { readonly kind: "tuple"; readonly components: readonly TypeExpression[] }
      | { readonly kind: "arrow"; readonly label: Label; readonly from: TypeExpression; readonly to: TypeExpression }
    >;

export interface Field<Value> {
  readonly path: Path;
  readonly value: Value;
}

export type Pattern =
  | Refused
  | Constant
  | Located<
      | { readonly kind: "any" }
      /** A lone variable is `_ as name`. */
      | { readonly kind: "alias"; readonly pattern: Pattern; readonly name: string }
      | { readonly kind: "range"; readonly low: Constant; readonly high: Constant }
      | { readonly kind: "tuple"; readonly components: readonly Pattern[] }
      | { readonly kind: "construct"; readonly path: Path; readonly argument: Pattern | null }
      | { readonly kind: "record"; readonly fields: readonly Field<Pattern>[] }
      | { readonly kind: "or"; readonly alternatives: readonly Pattern[] }
      | { readonly kind: "annotated"; readonly pattern: Pattern; readonly type: TypeExpression }
      | { readonly kind: "open"; readonly module: Path; readonly pattern: Pattern }
      | { readonly kind: "exception"; readonly pattern: Pattern }
    >;

export interface Parameter {
  readonly label: Label;
  readonly pattern: Pattern;
  readonly fallback: Expression | null;
  readonly span: Span;
}

export interface Argument {
  readonly label: Label;
  readonly value: Expression;
}

export interface Case {
  readonly pattern: Pattern;
  readonly guard: Expression | null;
  readonly body: Expression;
}

/** `f x : t = e` is `f = fun x -> (e : t)`. */
export interface Binding {
  readonly pattern: Pattern;
  readonly value: Expression;
  /** All that the pattern binds, even where it is refused. */
  readonly names: readonly Path[];
  /** From its `let` or `and`. */
  readonly span: Span;
}

export interface Bindings {
  readonly recursive: boolean;
  readonly bindings: readonly Binding[];
}

/** The span of an expression includes the parentheses around it. */
export type Expression =
  | Refused
  | Constant
  | Located<
      | { readonly kind: "name"; readonly path: Path }
      | { readonly kind: "construct"; readonly path: Path; readonly argument: Expression | null }
      | { readonly kind: "tuple"; readonly components: readonly Expression[] }
      | { readonly kind: "list"; readonly elements: readonly Expression[] }
      | { readonly kind: "record"; readonly base: Expression | null; readonly fields: readonly Field<Expression>[] }
      | { readonly kind: "field"; readonly record: Expression; readonly path: Path }
      | { readonly kind: "apply"; readonly callee: Expression; readonly operands: readonly Argument[] }
      | { readonly kind: "fun"; readonly parameters: readonly Parameter[]; readonly body: Expression }
      | { readonly kind: "function"; readonly cases: readonly Case[] }
      | { readonly kind: "match" | "try"; readonly subject: Expression; readonly cases: readonly Case[] }
      | ({ readonly kind: "let"; readonly body: Expression } & Bindings)
      | { readonly kind: "if"; readonly test: Expression; readonly yes: Expression; readonly no: Expression | null }
      | { readonly kind: "sequence"; readonly first: Expression; readonly second: Expression }
      | { readonly kind: "assert"; readonly test: Expression }
      | { readonly kind: "annotated"; readonly expression: Expression; readonly type: TypeExpression }
      /** `let open M in`, or with an `alias`, `let module A = M in`. */
      | { readonly kind: "open"; readonly module: Path; readonly alias: string | null; readonly body: Expression }
      /** `fun (type a) -> body` */
      | { readonly kind: "abstract"; readonly names: readonly string[]; readonly body: Expression }
    >;

export type ExpressionOf<Kind extends Expression["kind"]> = Expression & { readonly kind: Kind };

export interface FieldSyntax {
  readonly name: string;
  readonly type: TypeExpression;
}

export interface ConstructorSyntax {
  readonly name: string;
  readonly fields: readonly TypeExpression[];
  /** `C of { … }` */
  readonly record: readonly FieldSyntax[] | null;
  readonly span: Span;
}

export interface TypeSyntax {
  readonly name: string;
  readonly parameters: readonly string[];
  /** The type that this one is another name for. */
  readonly equation: TypeExpression | null;
  readonly constructors: readonly ConstructorSyntax[];
  readonly fields: readonly FieldSyntax[];
  readonly span: Span;
}

export type Namespace = "value" | "constructor" | "field" | "type" | "module" | "signature";

export interface Declared {
  readonly space: Namespace;
  readonly name: string;
  /** Of a module. */
  readonly signature?: Signature;
}

/** Only the names that a signature shows matter to the meaning of a program. */
export type Signature =
  | Refused
  | { readonly kind: "name"; readonly path: Path }
  | { readonly kind: "items"; readonly declared: readonly Declared[]; readonly included: readonly Signature[] };

export type ModuleExpression =
  | Refused
  | { readonly kind: "name"; readonly path: Path }
  | { readonly kind: "structure"; readonly items: readonly Item[] }
  | { readonly kind: "sealed"; readonly module: ModuleExpression; readonly signature: Signature }
  /** The definitions in it are listed, and all skipped. */
  | { readonly kind: "skipped"; readonly module: ModuleExpression; readonly error: InputError };

export type Item = Located<
  | ({ readonly kind: "let" } & Bindings)
  | { readonly kind: "external"; readonly name: Path; readonly type: TypeExpression; readonly primitive: string }
  | { readonly kind: "types"; readonly recursive: boolean; readonly types: readonly TypeSyntax[] }
  | { readonly kind: "exception"; readonly declared: ConstructorSyntax; readonly original: Path | null }
  | { readonly kind: "module"; readonly name: string; readonly module: ModuleExpression }
  | { readonly kind: "signature"; readonly name: string; readonly signature: Signature }
  | { readonly kind: "open" | "include"; readonly module: ModuleExpression }
  /** An item other than `let` that is refused, with the names that it hides. */
  | { readonly kind: "skipped"; readonly declared: readonly Declared[]; readonly error: InputError }
>;

/** `what` is in the plural: "arrays". */
export function unsupported(what: string, span: Span): InputError {
  return new InputError("unsupported", `${what} are not supported`, span);
}

export function refused(what: string, span: Span): Refused {
  return { kind: "refused", error: unsupported(what, span), span };
}

export function simplePath(name: string, span: Span): Path {
  return { modules: [], name, span };
}

export function pathText({ modules, name }: Path): string {
  return [...modules, name].join(".");
}

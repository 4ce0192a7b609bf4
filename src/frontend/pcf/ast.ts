import type { InputError } from "../../base/errors.js";
import type { Span } from "../../base/span.js";
import type { BinaryOperator } from "../../core/term.js";
import type { Comment } from "../source.js";

/** The source as written, less the choice among spellings. Names are not resolved, so `succ` is a name like any other. */
export interface SourceFile {
  readonly items: readonly Item[];
  readonly comments: readonly Comment[];
}

export type Item = Definitions | TypeAlias | Expression;

/** `let x = t and y = u`, at the top of a file or before `in`. */
export interface Definitions {
  readonly kind: "definitions";
  readonly recursive: boolean;
  readonly bindings: readonly Binding[];
  readonly span: Span;
}

/** `f x : T = t` is `f = fun x -> (t : T)`. */
export interface Binding {
  readonly name: Name;
  readonly value: Expression;
  readonly span: Span;
}

/** Text that does not parse, in a file that is read as far as it can be. */
export interface Broken {
  readonly kind: "broken";
  /** What it seems to define. */
  readonly names: readonly Name[];
  readonly error: InputError;
  readonly span: Span;
}

export interface TypeAlias {
  readonly kind: "alias";
  readonly name: Name;
  readonly type: TypeExpression;
  readonly span: Span;
}

export interface Name {
  readonly kind: "name";
  readonly text: string;
  readonly span: Span;
}

/** What takes a value apart without a test: `x` or `(x, (y, z))`. */
export type Binder = Name | { readonly kind: "components"; readonly parts: readonly Binder[]; readonly span: Span };

export interface Parameter {
  readonly name: Binder;
  readonly type: TypeExpression | null;
  readonly span: Span;
}

export type TypeExpression =
  | Name
  | ({ readonly span: Span } & (
      | { readonly kind: "arrow"; readonly from: TypeExpression; readonly to: TypeExpression }
      /** `A * B`, and `A list` or `list A`. */
      | { readonly kind: "product" | "juxtaposed"; readonly parts: readonly TypeExpression[] }
    ));

/** The span of an expression includes the parentheses around it. */
export type Expression =
  | Name
  | ({ readonly span: Span } & (
      | { readonly kind: "numeral"; readonly value: bigint }
      | { readonly kind: "lambda" | "fix"; readonly parameter: Parameter; readonly body: Expression }
      | { readonly kind: "fixpointOf"; readonly functional: Expression }
      | { readonly kind: "application"; readonly callee: Expression; readonly argument: Expression }
      | {
          readonly kind: "binary";
          readonly operator: BinaryOperator;
          readonly left: Expression;
          readonly right: Expression;
        }
      | {
          readonly kind: "ifz" | "if";
          readonly test: Expression;
          readonly consequent: Expression;
          readonly alternative: Expression;
        }
      | {
          readonly kind: "match";
          readonly test: Expression;
          readonly zero: Expression;
          readonly predecessor: Name;
          readonly nonzero: Expression;
        }
      | { readonly kind: "and" | "or"; readonly left: Expression; readonly right: Expression }
      | { readonly kind: "tuple" | "nil" | "cons"; readonly parts: readonly Expression[] }
      | {
          readonly kind: "matchList";
          readonly test: Expression;
          readonly empty: Expression;
          readonly head: Binder;
          readonly tail: Binder;
          readonly nonempty: Expression;
        }
      /** `let (x, y) = t in u`, or a `match` with that one case. */
      | { readonly kind: "unpack"; readonly test: Expression; readonly binder: Binder; readonly body: Expression }
      | { readonly kind: "let"; readonly definitions: Definitions; readonly body: Expression }
      | { readonly kind: "annotated"; readonly expression: Expression; readonly type: TypeExpression }
    ));

export type ExpressionOf<Kind extends Expression["kind"]> = Expression & { readonly kind: Kind };

export type Phrase = Item | TypeExpression;

/** The immediate parts of a phrase, in source order, without the names that it binds. */
export function partsOf(phrase: Phrase): readonly Phrase[] {
  switch (phrase.kind) {
    case "name":
    case "numeral":
      return [];
    case "lambda":
    case "fix":
      return phrase.parameter.type === null ? [phrase.body] : [phrase.parameter.type, phrase.body];
    case "fixpointOf":
      return [phrase.functional];
    case "application":
      return [phrase.callee, phrase.argument];
    case "binary":
    case "and":
    case "or":
      return [phrase.left, phrase.right];
    case "tuple":
    case "nil":
    case "cons":
    case "product":
    case "juxtaposed":
      return phrase.parts;
    case "matchList":
      return [phrase.test, phrase.empty, phrase.nonempty];
    case "unpack":
      return [phrase.test, phrase.body];
    case "ifz":
    case "if":
      return [phrase.test, phrase.consequent, phrase.alternative];
    case "match":
      return [phrase.test, phrase.zero, phrase.nonzero];
    case "let":
      return [phrase.definitions, phrase.body];
    case "annotated":
      return [phrase.expression, phrase.type];
    case "definitions":
      return phrase.bindings.map((binding) => binding.value);
    case "alias":
      return [phrase.type];
    case "arrow":
      return [phrase.from, phrase.to];
  }
}

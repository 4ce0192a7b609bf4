import type { Span } from "../../base/span.js";
import type { BinaryOperator } from "../../core/term.js";

/** The source as written, less the choice among spellings. Names are not resolved, so `succ` is a name like any other. */
export interface SourceFile {
  readonly items: readonly Item[];
  readonly comments: readonly Comment[];
}

export interface Comment {
  /** With its delimiters. */
  readonly text: string;
  readonly span: Span;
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

export interface Parameter {
  readonly name: Name;
  readonly type: TypeExpression | null;
  readonly span: Span;
}

export type TypeExpression =
  Name | { readonly kind: "arrow"; readonly from: TypeExpression; readonly to: TypeExpression; readonly span: Span };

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
      return [phrase.left, phrase.right];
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

/** The core's terms, but polymorphic. Matches are flat here already. A node may occur twice: each use is a copy. */
import type { Span } from "../../../base/span.js";
import type { PrimitiveName } from "../../../core/primitives.js";
import type { NamedFunction } from "../../../core/term.js";
import type { Scalar } from "../../../core/value.js";
import { BOOL, EXN, FALSE, NOTHING, TRUE, UNIT } from "./predefined.js";
import { arrow, type ConstructorDeclaration, type Type, type TypeVariable } from "./types.js";

export interface Binder {
  readonly kind: "binder";
  /** Null when the source gives it none. */
  readonly name: string | null;
  readonly type: Type;
  /** Null for a parameter or a variable of a pattern, which has one type. */
  definition: Definition | null;
}

export interface TypedBinding {
  readonly binder: Binder;
  readonly value: Typed;
  readonly named: NamedFunction | null;
}

/** One binding of a `let`, or all those of a `let rec`. */
export interface Definition {
  readonly recursive: boolean;
  readonly bindings: readonly TypedBinding[];
  readonly generics: readonly TypeVariable[];
  /** Whether evaluating it cannot call, tick or raise, so that each type that it is used at can have a copy. */
  readonly copyable: boolean;
  /** Its rank at the top level, above that of all that it uses, and negative in the library. Null if it is local. */
  readonly rank: number | null;
  readonly span: Span;
}

export interface TypedCase {
  readonly head: ConstructorDeclaration;
  readonly binders: readonly Binder[];
  readonly body: Typed;
}

/** `==` is kept until its type is known. */
export type Operator = PrimitiveName | "==" | "!=";

export type Typed = { readonly type: Type; readonly span: Span } & (
  | { readonly kind: "variable"; readonly binder: Binder }
  | { readonly kind: "literal"; readonly value: Scalar }
  | { readonly kind: "lambda"; readonly parameter: Binder; readonly body: Typed; readonly weightless: boolean }
  | { readonly kind: "application"; readonly callee: Typed; readonly argument: Typed }
  | { readonly kind: "primitive"; readonly operator: Operator; readonly operands: readonly Typed[] }
  | { readonly kind: "construct"; readonly head: ConstructorDeclaration; readonly operands: readonly Typed[] }
  | {
      readonly kind: "match";
      readonly scrutinee: Typed;
      readonly cases: readonly TypedCase[];
      readonly otherwise: Typed | null;
    }
  | { readonly kind: "let"; readonly definition: Definition; readonly body: Typed }
  /** A `let` that costs nothing. */
  | { readonly kind: "define"; readonly binder: Binder; readonly value: Typed; readonly body: Typed }
  | { readonly kind: "raise"; readonly operand: Typed }
  | { readonly kind: "try"; readonly body: Typed; readonly binder: Binder; readonly handler: Typed }
  | { readonly kind: "tick"; readonly amount: number; readonly operand: Typed }
);

export type TypedOf<Kind extends Typed["kind"]> = Typed & { readonly kind: Kind };

export function newBinder(name: string | null, type: Type): Binder {
  return { kind: "binder", name, type, definition: null };
}

export function variable(binder: Binder, span: Span, type = binder.type): Typed {
  return { kind: "variable", binder, type, span };
}

export function literal(value: Scalar, type: Type, span: Span): Typed {
  return { kind: "literal", value, type, span };
}

export function construct(head: ConstructorDeclaration, operands: readonly Typed[], type: Type, span: Span): Typed {
  return { kind: "construct", head, operands, type, span };
}

export function primitive(operator: Operator, operands: readonly Typed[], type: Type, span: Span): Typed {
  return { kind: "primitive", operator, operands, type, span };
}

export function unit(span: Span): Typed {
  return construct(NOTHING, [], UNIT, span);
}

export function truth(holds: boolean, span: Span): Typed {
  return construct(holds ? TRUE : FALSE, [], BOOL, span);
}

export function raise(head: ConstructorDeclaration, operands: readonly Typed[], type: Type, span: Span): Typed {
  return { kind: "raise", operand: construct(head, operands, EXN, span), type, span };
}

export function define(binder: Binder, value: Typed, body: Typed, span: Span): Typed {
  return { kind: "define", binder, value, body, type: body.type, span };
}

/** A function that the source does not write, and whose calls therefore weigh nothing. */
export function weightless(parameters: readonly Binder[], result: Typed, span: Span): Typed {
  return parameters.reduceRight<Typed>((body, parameter) => {
    return { kind: "lambda", parameter, body, weightless: true, type: arrow(parameter.type, body.type), span };
  }, result);
}

export function application(callee: Typed, argument: Typed, type: Type, span: Span): Typed {
  if (callee.kind === "lambda" && callee.weightless) return define(callee.parameter, argument, callee.body, span);
  return { kind: "application", callee, argument, type, span };
}

/** Evaluates `value` once, and gives `use` a term that stands for the result. */
export function shared(value: Typed, use: (result: Typed) => Typed, span: Span): Typed {
  if (value.kind === "literal" || value.kind === "variable") return use(value);
  const binder = newBinder(null, value.type);
  return define(binder, value, use(variable(binder, value.span)), span);
}

/** `first; second` */
export function sequence(first: Typed, second: Typed, span: Span): Typed {
  if (first.kind === "tick") return { ...first, operand: sequence(first.operand, second, span), type: second.type };
  if (first.kind === "literal" || first.kind === "variable" || constantOf(first) !== null) return second;
  return define(newBinder("_", first.type), first, second, span);
}

/** The constructor of a term such as `[]` or `true`. */
export function constantOf(term: Typed): ConstructorDeclaration | null {
  return term.kind === "construct" && term.operands.length === 0 ? term.head : null;
}

/** Where the test only asks for a constructor, as `not b` and `xs = []` do, the branches take the place of its answers. */
export function conditional(test: Typed, yes: Typed, no: Typed, span: Span): Typed {
  const { type } = yes;
  if (test.kind === "match") {
    const answers = [...test.cases.map(({ body }) => body), ...(test.otherwise ? [test.otherwise] : [])].map(
      constantOf,
    );
    if (answers.length === 2 && answers.includes(TRUE) && answers.includes(FALSE)) {
      const branch = (answer: Typed): Typed => (constantOf(answer) === TRUE ? yes : no);
      const cases = test.cases.map((each) => ({ ...each, body: branch(each.body) }));
      return { ...test, cases, otherwise: test.otherwise && branch(test.otherwise), type, span };
    }
  }
  const cases = [
    { head: TRUE, binders: [], body: yes },
    { head: FALSE, binders: [], body: no },
  ];
  return { kind: "match", scrutinee: test, cases, otherwise: null, type, span };
}

export function isCopyable(term: Typed): boolean {
  switch (term.kind) {
    case "variable":
    case "literal":
    case "lambda":
      return true;
    case "construct":
      return term.operands.every(isCopyable);
    case "let":
      return term.definition.copyable && isCopyable(term.body);
    case "define":
      return isCopyable(term.value) && isCopyable(term.body);
    default:
      return false;
  }
}

function subterms(term: Typed): readonly Typed[] {
  switch (term.kind) {
    case "variable":
    case "literal":
      return [];
    case "lambda":
      return [term.body];
    case "application":
      return [term.callee, term.argument];
    case "primitive":
    case "construct":
      return term.operands;
    case "match":
      return [term.scrutinee, ...term.cases.map(({ body }) => body), ...(term.otherwise ? [term.otherwise] : [])];
    case "let":
      return [...term.definition.bindings.map(({ value }) => value), term.body];
    case "define":
      return [term.value, term.body];
    case "raise":
    case "tick":
      return [term.operand];
    case "try":
      return [term.body, term.handler];
  }
}

/** The number of nodes, a shared one counted at each use, or `most` if there are more. */
export function sizeUpTo(most: number, root: Typed): number {
  const terms = [root];
  for (const term of terms) for (const part of subterms(term)) if (terms.push(part) >= most) return most;
  return terms.length;
}

/** The term itself or, if it is a name that a `let` binds, the term that it is bound to. */
export function unfolded(term: Typed): Typed {
  let rest = term;
  while (rest.kind === "variable") {
    const { binder } = rest;
    const bound = binder.definition?.bindings.find((binding) => binding.binder === binder);
    if (bound === undefined) break;
    rest = bound.value;
  }
  return rest;
}

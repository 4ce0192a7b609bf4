/** What typing one top-level item needs and keeps. */
import { InputError, present } from "../../../base/errors.js";
import type { Span } from "../../../base/span.js";
import type { TypeExpression } from "../syntax/ast.js";
import { utf8 } from "../syntax/atoms.js";
import { applied, arrow, type ConstructorDeclaration, resolve, type Type, Unifier } from "./types.js";
import { INT, OPTION, PLACE, STRING, tuple, tupleConstructor } from "./predefined.js";
import { typePrinter } from "./print.js";
import type { Scope } from "./scope.js";
import { construct, literal, raise, type Typed } from "./typed.js";

export interface SourceFile {
  /** As `Match_failure` and `Assert_failure` give it. */
  readonly name: string;
  readonly text: string;
}

const MAX_SHOWN_TYPE = 300;

export class Context {
  readonly types: Unifier;
  /** `'a` means one type throughout the item. */
  private readonly namedVariables = new Map<string, Type>();

  constructor(
    readonly scope: Scope,
    private readonly file: SourceFile,
    span: Span | null,
    /** An input becomes a value and not a term, so the limits on terms do not apply. */
    readonly readsInput = false,
  ) {
    this.types = new Unifier(span);
  }

  /** Requires the expression or pattern at `span`, which has the type `found`, to have the type `expected`. */
  expect(found: Type, expected: Type, span: Span, subject = "this expression"): void {
    if (this.types.unify(found, expected)) return;
    const [has, needs] = [found, expected].map(typePrinter(MAX_SHOWN_TYPE));
    const isCyclic = [found, expected].some((type) => resolve(type).kind === "variable");
    const advice =
      has === needs ? "These are two types of the same name." : isCyclic ? "No type can be a part of itself." : null;
    throw new InputError("type", `${subject} has type \`${has}\`, but \`${needs}\` is expected`, span, advice);
  }

  show(type: Type): string {
    return `\`${typePrinter(MAX_SHOWN_TYPE)(type)}\``;
  }

  /** The type that an annotation stands for. */
  annotation(written: TypeExpression): Type {
    return this.typeOf(written, (name) => {
      const type = this.namedVariables.get(name) ?? this.types.fresh(name === "_");
      if (name !== "_") this.namedVariables.set(name, type);
      return type;
    });
  }

  typeOf(written: TypeExpression, variable: (name: string, span: Span) => Type): Type {
    const part = (inner: TypeExpression): Type => this.typeOf(inner, variable);
    switch (written.kind) {
      case "refused":
        throw written.error;
      case "variable":
        return variable(written.name, written.span);
      case "tuple":
        return tuple(written.components.map(part));
      case "arrow": {
        const from = written.label.startsWith("?") ? applied(OPTION, [part(written.from)]) : part(written.from);
        return arrow(from, part(written.to), written.label);
      }
      case "applied": {
        const { path, span } = written;
        const named = this.scope.lookUp("type", path);
        const arity = named.parameters.length;
        // `_ t` stands for any parameters.
        const [only] = written.parameters;
        const isOpen = written.parameters.length === 1 && only?.kind === "variable" && only.name === "_";
        const given = isOpen ? named.parameters.map(() => only) : written.parameters;
        if (given.length !== arity) throw wrongCount(`the type \`${path.name}\``, arity, given.length, span);
        const copies = new Map(given.map((parameter, at) => [present(named.parameters[at]), part(parameter)]));
        return this.types.instantiate(named.body(), copies);
      }
    }
  }

  /** Raises `Match_failure` or `Assert_failure` with a place, whose column OCaml counts in bytes from 0. */
  failure(head: ConstructorDeclaration, type: Type, span: Span): Typed {
    const { offset, line, column } = span.start;
    const bytes = utf8(this.file.text.slice(offset - column + 1, offset)).length;
    const place = [
      literal(utf8(this.file.name), STRING, span),
      ...[line, bytes].map((n) => literal(BigInt(n), INT, span)),
    ];
    return raise(head, [construct(tupleConstructor(place.length), place, PLACE, span)], type, span);
  }
}

export function wrongCount(subject: string, expected: number, given: number, span: Span): InputError {
  const count = `${expected === 0 ? "no" : expected} argument${expected === 1 ? "" : "s"}`;
  return new InputError("type", `${subject} takes ${count}, but is given ${given === 0 ? "none" : given}`, span);
}

import { InputError } from "../../base/errors.js";
import type { Span } from "../../base/span.js";
import {
  type Binder,
  type Expression,
  type Item,
  type Name,
  partsOf,
  type Phrase,
  type TypeExpression,
} from "../pcf/ast.js";
import { DEFINITION_ADVICE, foreignDeclaration, quote } from "../pcf/errors.js";
import { suggestion } from "./suggest.js";
import { resolve, type Type, typePrinter } from "./types.js";

/** Why a place needs a type. */
export type Demand =
  | { readonly kind: "argument"; readonly callee: Expression }
  | { readonly kind: "operand"; readonly of: string }
  | { readonly kind: "recursion"; readonly name: string }
  | { readonly kind: "branch" | "annotation" | "rest" };

const TYPES_ADVICE = "The types are Nat, Bool, `Nat * Bool`, `Nat list` and functions such as `Nat -> Nat`.";

/** Names that other dialects predefine. */
const FOREIGN_NAMES: readonly (readonly [RegExp, string])[] = [
  [/^(?:inl|inr)$/, "sum types are not supported"],
  [/^(?:string|char)$/i, "strings are not supported"],
  [/^(?:ref|while)$/, "references and loops are not supported"],
];

/** Operators that other languages write as words. */
const SPELLINGS = new Map([
  ["mod", "The remainder is written `a % b`."],
  ["div", "The quotient is written `a / b`."],
  ["cons", "A list is built with `x :: r`, or with `cons` and both its arguments."],
  ["pair", "A pair is written `(a, b)`."],
]);

/** Words the errors of typing, quoting the source. */
export class TypeErrors {
  constructor(
    private readonly source: string,
    private readonly items: readonly Item[],
  ) {}

  unbound(name: Name, inScope: readonly string[]): InputError {
    const { text, span } = name;
    const advice = this.whereDefined(name);
    const foreign = advice === null ? (foreignDeclaration(name) ?? foreignName(name)) : null;
    return (
      foreign ??
      new InputError(
        "unbound",
        `unbound name ${quote(text)}`,
        span,
        advice ?? SPELLINGS.get(text) ?? suggestion(text, inScope),
      )
    );
  }

  unknownType(name: Name, known: Iterable<string>): InputError {
    const advice = suggestion(name.text, [...known].reverse()) ?? TYPES_ADVICE;
    return foreignName(name) ?? new InputError("unbound", `unknown type ${quote(name.text)}`, name.span, advice);
  }

  notAType(written: TypeExpression): InputError {
    return new InputError("syntax", `${this.quote(written)} is not a type`, written.span, TYPES_ADVICE);
  }

  notATuple(pattern: Binder, type: Type): InputError {
    return new InputError("type", `${this.quote(pattern)} cannot take apart a ${typePrinter()(type)}`, pattern.span);
  }

  unusable({ text, span }: Name): InputError {
    return new InputError("unbound", `it uses ${quote(text)}, whose definition has an error`, span);
  }

  definedTwice({ text, span }: Name): InputError {
    return new InputError("type", `\`${text}\` is defined twice in one \`let\``, span);
  }

  mismatch(at: Expression, actual: Type, expected: Type, demand: Demand, restricted: string | null): InputError {
    const print = typePrinter();
    const message = `${this.quote(at)} has type ${print(actual)}, but ${this.demanded(demand, print(expected))}`;
    const advice = restricted === null ? mismatchAdvice(actual, expected, demand) : restrictionAdvice(restricted);
    return new InputError("type", message, at.span, advice);
  }

  untypable(at: Expression, actual: Type, expected: Type, restricted: string | null): InputError {
    const print = typePrinter();
    const message = `${this.quote(at)} is untypable: it needs an infinite type, ${print(expected)} = ${print(actual)}`;
    const advice = "PCF is simply typed, so no function can take or return itself. Recursion needs `let rec` or `fix`.";
    return new InputError("type", message, at.span, restricted === null ? advice : restrictionAdvice(restricted));
  }

  notAFunction(callee: Expression, type: Type, argument: Expression): InputError {
    const applied = `cannot be applied to ${this.quote(argument)}`;
    const message = `${this.quote(callee)} has type ${typePrinter()(type)}: it is not a function, and ${applied}`;
    const advice = callee.kind === "application" ? "There is an argument too many, or parentheses are missing." : null;
    return new InputError("type", message, callee.span, advice);
  }

  /**
   * A line that starts a definition without `let`, or an expression without `;;`, can still parse as something else.
   * If the item has such a line, that is the likely cause of the error.
   */
  withLayoutAdvice(error: InputError, item: Item): InputError {
    const { kind, message, span } = error;
    if (span === null || (kind !== "type" && kind !== "unbound")) return error;
    if (
      kind === "unbound" &&
      span.start.column === 1 &&
      /^[^\n=<>!]*=(?![=>])/.test(this.source.slice(span.start.offset))
    ) {
      return new InputError(kind, message, span, DEFINITION_ADVICE);
    }
    for (const phrase of phrasesIn(item)) {
      if (phrase.kind !== "application" || phrase.argument.span.start.column !== 1) continue;
      const { start } = phrase.argument.span;
      if (span.end.offset < phrase.callee.span.start.offset) continue;
      const advice = `Line ${start.line} continues the line before it. If it is an expression of its own, put \`;;\` before it.`;
      return new InputError(kind, message, span, advice);
    }
    return error;
  }

  private demanded(demand: Demand, type: string): string {
    switch (demand.kind) {
      case "argument":
        return `${this.quote(demand.callee)} expects ${type}`;
      case "operand":
        return `\`${demand.of}\` expects ${type}`;
      case "recursion":
        return `\`${demand.name}\` is used at type ${type}`;
      case "branch":
        return `the other branch has type ${type}`;
      case "rest":
        return `the element before it needs ${type}`;
      case "annotation":
        return `its annotation says ${type}`;
    }
  }

  private whereDefined({ text, span }: Name): string | null {
    for (const item of this.items) {
      for (const phrase of phrasesIn(item)) {
        if (phrase.kind !== "definitions") continue;
        const binding = phrase.bindings.find(({ name }) => name.text === text);
        if (binding === undefined || text === "_") continue;
        if (contains(phrase.span, span)) return `To use \`${text}\` in its own definition, write \`let rec\`.`;
        if (phrase !== item) continue;
        return `\`${text}\` is defined later, on line ${binding.span.start.line}. Move it up, or join the two with \`let rec … and …\`.`;
      }
    }
    return null;
  }

  private quote({ span }: { readonly span: Span }): string {
    return quote(this.source.slice(span.start.offset, span.end.offset));
  }
}

function foreignName({ text, span }: Name): InputError | null {
  const cause = FOREIGN_NAMES.find(([pattern]) => pattern.test(text))?.[1];
  return cause === undefined ? null : new InputError("unsupported", `\`${text}\` is not defined: ${cause}`, span);
}

function mismatchAdvice(actual: Type, expected: Type, demand: Demand): string | null {
  const [found, wanted] = [resolve(actual).kind, resolve(expected).kind];
  if (demand.kind === "operand" && demand.of === "if" && found === "Nat") {
    return "To test a number, write `ifz n then … else …` or `if n = 0 then … else …`.";
  }
  if (demand.kind === "operand" && demand.of === "ifz" && found === "Bool") return "To test a Bool, write `if`.";
  if (found === "Bool" && wanted === "Nat") return "To count a Bool as a number, write `if b then 1 else 0`.";
  if (found === "arrow" && wanted !== "arrow") return "An argument is missing, or parentheses around a call are.";
  return null;
}

function restrictionAdvice(name: string): string {
  return `\`${name}\` is the result of a computation, so it has one type. To use it at several, give it a parameter: \`let ${name} x = … x\`.`;
}

function contains(outer: Span, inner: Span): boolean {
  return outer.start.offset <= inner.start.offset && inner.end.offset <= outer.end.offset;
}

function phrasesIn(root: Phrase): Set<Phrase> {
  const phrases = new Set([root]);
  for (const phrase of phrases) for (const part of partsOf(phrase)) phrases.add(part);
  return phrases;
}

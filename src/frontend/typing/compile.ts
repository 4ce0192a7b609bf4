import { InputError } from "../../base/errors.js";
import type { Span } from "../../base/span.js";
import type { Program } from "../../core/term.js";
import type { Comment } from "../pcf/ast.js";
import { parse } from "../pcf/parse.js";
import { expand } from "./expand.js";
import { inferTypes } from "./infer.js";
import { inputsOf } from "./inputs.js";
import { suggestion } from "./suggest.js";
import type { Definition, Typed, TypedFile } from "./typed.js";
import { parametersOf, typePrinter } from "./types.js";

export interface Entry {
  readonly program: Program;
  /** The principal type in the source language, such as `Nat -> Bool` or `(a -> a) -> a -> a`. */
  readonly type: string;
  /** Whether it has no inputs, as a call on constants has none. */
  readonly closed: boolean;
  /** Whether it is the file's last expression, which has no name. */
  readonly expression: boolean;
  readonly span: Span;
}

/** A well-typed file, of which any definition can be the entry. */
export interface CheckedSource {
  readonly comments: readonly Comment[];
  /** The possible entries that take one or more numbers and no function, in source order. */
  readonly functionsOverNat: readonly string[];
  /** Without a name: the last expression, else `main`, else the last definition. */
  entry(name?: string): Entry;
}

/** The simply typed program for one entry of a source text. */
export function compile(source: string, options: { readonly entry?: string } = {}): Program {
  return checkSource(source).entry(options.entry).program;
}

export function checkSource(source: string): CheckedSource {
  const { items, comments } = parse(source);
  const file = inferTypes(source, items);
  const chained = file.expressions.flatMap(openingChain);
  // A name means its last top-level definition, if it has one.
  const named = new Map([...chained, ...file.definitions].map((definition) => [definition.name, definition]));
  named.delete("_");
  const candidates = inSourceOrder(named.values());
  // To an entry in an opening chain, the bindings before it are what top-level definitions are to any other.
  const surrounding = inSourceOrder([...file.definitions, ...chained]);

  function entry(name?: string): Entry {
    const last = file.expressions.at(-1);
    if (name === undefined && last !== undefined) return entryOf(null, last, last.span, file.definitions);
    const definition = name === undefined ? defaultDefinition(file) : named.get(name);
    if (definition === undefined) throw noEntry(name, candidates);
    return entryOf(definition.name, definition.value, definition.span, surrounding);
  }

  return { comments, functionsOverNat: candidates.filter(isOverNat).map(({ name }) => name), entry };
}

function entryOf(name: string | null, value: Typed, span: Span, definitions: readonly Definition[]): Entry {
  const { term, functions } = expand(value, definitions);
  const inputs = inputsOf(value);
  const program = { entry: name ?? "expression", term, inputs, functions };
  return { program, type: typePrinter()(value.type), closed: inputs?.length === 0, expression: name === null, span };
}

function defaultDefinition({ definitions }: TypedFile): Definition | undefined {
  return definitions.findLast(({ name }) => name === "main") ?? definitions.at(-1);
}

/** The bindings of the `let … in` chain that opens an expression. */
function openingChain(expression: Typed): Definition[] {
  const chain: Definition[] = [];
  for (let rest = expression; rest.kind === "let"; rest = rest.body) chain.push(rest.definition);
  return chain;
}

function inSourceOrder(definitions: Iterable<Definition>): Definition[] {
  return [...definitions].sort((left, right) => left.span.start.offset - right.span.start.offset);
}

function isOverNat({ type }: Definition): boolean {
  const parameters = parametersOf(type);
  return parameters.length > 0 && parameters.every(({ kind }) => kind !== "arrow");
}

function noEntry(name: string | undefined, candidates: readonly Definition[]): InputError {
  if (name === undefined) return new InputError("entry", "the file has no definition and no expression to analyse");
  const names = candidates.map((definition) => definition.name);
  const listed = names.length > 20 ? [...names.slice(0, 20), "…"] : names;
  const advice = [suggestion(name, names), `The file defines ${listed.join(", ") || "no name"}.`];
  return new InputError("entry", `there is no definition named \`${name}\``, null, advice.join(" ").trim());
}

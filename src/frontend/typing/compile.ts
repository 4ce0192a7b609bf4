/** PCF's front end. */
import type { Program } from "../../core/term.js";
import { holdsFunction } from "../../core/type.js";
import { readInputs } from "../pcf/literals.js";
import { parse, parseWhatCan } from "../pcf/parse.js";
import type { CheckedSource, Entry, SourceDefinition } from "../source.js";
import { expand } from "./expand.js";
import { inferTypes } from "./infer.js";
import { parametersOfEntry } from "./inputs.js";
import { noEntry } from "./suggest.js";
import type { Definition, Failed, Typed, TypedFile } from "./typed.js";
import { parametersOf, partsOfType, resolve, type Type, typePrinter } from "./types.js";

/** The simply typed program for one entry of a source text. */
export function compile(source: string, options: { readonly entry?: string } = {}): Program {
  return checkSource(source).entry(options.entry).program;
}

/** Throws the first error, unless it is to `recover`: then a definition with an error is skipped, and the others stand. */
export function checkSource(source: string, { recover = false } = {}): CheckedSource {
  const { items, comments } = recover ? parseWhatCan(source) : parse(source);
  const file = inferTypes(source, items, recover);
  const chained = file.expressions.flatMap(openingChain);
  // A name means its last top-level definition, if it has one.
  const named = new Map([...chained, ...file.definitions].map((definition) => [definition.name, definition]));
  named.delete("_");
  const candidates = inSourceOrder(named.values());
  // To an entry in an opening chain, the bindings before it are what top-level definitions are to any other.
  const surrounding = inSourceOrder([...file.definitions, ...chained]);

  function entry(name?: string): Entry {
    const last = file.expressions.at(-1);
    if (name === undefined && last !== undefined) return entryOf("expression", last, file.definitions);
    const definition = name === undefined ? defaultDefinition(file) : named.get(name);
    if (definition === undefined)
      throw noEntry(
        name,
        candidates.map((one) => one.name),
      );
    return entryOf(definition.name, definition.value, surrounding);
  }

  const describe = ({ name, span, start, nameSpan, type, value }: Definition): SourceDefinition => {
    const isFunction = parametersOf(type).length > 0;
    return {
      name,
      span: { ...span, start },
      nameSpan,
      isFunction,
      skipped: null,
      entry: () => entryOf(name, value, surrounding),
    };
  };
  const typed = surrounding.filter(({ name }) => name !== "_").map(describe);
  return {
    language: "pcf",
    comments,
    definitions: inSourceOrder([...typed, ...file.failed.flatMap(skippedOf)]),
    listed: candidates.filter(isFirstOrderFunction).map(describe),
    errors: file.failed.flatMap(({ bindings, error }) =>
      bindings.length === 0 || error.kind === "syntax" ? [error] : [],
    ),
    entry,
  };
}

function entryOf(entry: string, value: Typed, definitions: readonly Definition[]): Entry {
  const { term, functions } = expand(value, definitions);
  const parameters = parametersOfEntry(value, term.type);
  const inputs = parameters.some(({ type }) => holdsFunction(type)) ? null : parameters;
  const program: Program = { language: "pcf", entry, term, parameters, inputs, functions };
  return { program, type: typePrinter()(value.type), readInputs: (texts) => readInputs(program, texts) };
}

function skippedOf({ bindings, error }: Failed): SourceDefinition[] {
  const entry = (): never => {
    throw error;
  };
  return bindings.map(({ name, span }) => ({
    name: name.text,
    span,
    nameSpan: name.span,
    isFunction: true,
    skipped: error,
    entry,
  }));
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

function inSourceOrder<Placed extends Pick<Definition, "span">>(definitions: Iterable<Placed>): Placed[] {
  return [...definitions].sort((left, right) => left.span.start.offset - right.span.start.offset);
}

function isFirstOrderFunction({ type }: Definition): boolean {
  const isData = (part: Type): boolean => resolve(part).kind !== "arrow" && partsOfType(part).every(isData);
  const parameters = parametersOf(type);
  return parameters.length > 0 && parameters.every(isData);
}

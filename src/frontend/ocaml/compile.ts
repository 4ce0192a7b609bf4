/** OCaml's front end: parse, type, and for each entry expand into the core. */
import type { Parser } from "web-tree-sitter";
import { InputError, present } from "../../base/errors.js";
import type { Program } from "../../core/term.js";
import { holdsFunction } from "../../core/type.js";
import type { Value } from "../../core/value.js";
import type { CheckedSource, Entry, SourceDefinition } from "../source.js";
import { noEntry } from "../typing/suggest.js";
import { expand } from "./elaboration/expand.js";
import { Instances } from "./elaboration/instances.js";
import { parametersOf } from "./elaboration/names.js";
import { checkInput, valueOf } from "./inputs.js";
import { libraryFor } from "./library/library.js";
import { parseFile } from "./syntax/parse.js";
import { SourceText } from "./syntax/tree.js";
import { INT } from "./typing/predefined.js";
import { typePrinter } from "./typing/print.js";
import type { Scope } from "./typing/scope.js";
import { Structure, type TopLevel } from "./typing/structure.js";
import type { Typed } from "./typing/typed.js";
import { arrowsOf, type ConstructorDeclaration, type Type, type TypeVariable, Unifier } from "./typing/types.js";

/** A definition that cannot be read is skipped, and a syntax error is listed. Only a limit of the whole file throws. */
export function checkOcaml(
  source: string,
  parser: Parser,
  options: { readonly fileName?: string } = {},
): CheckedSource {
  const { items, comments, errors } = parseFile(parser, new SourceText(source));
  const library = libraryFor(parser);
  const scope = library.newScope();
  let rank = 0;
  const structure = new Structure(scope, {
    file: { name: options.fileName ?? "//toplevel//", text: source },
    nextRank: () => rank++,
    declarationOf: (primitive) => library.declarationOf(primitive),
  });
  for (const item of items) structure.add(item);

  const definitions = structure.definitions.map((definition): SourceDefinition => {
    const { outcome, ...place } = definition;
    const skipped = outcome instanceof InputError ? outcome : null;
    return { ...place, skipped, entry: (inputs = []) => entryOf(definition, inputs, parser, scope) };
  });
  const named = new Map(definitions.map((definition) => [definition.name, definition]));

  function entry(name?: string, inputs?: readonly string[]): Entry {
    const definition =
      name === undefined
        ? (named.get("main") ?? definitions.findLast(({ isFunction }) => isFunction) ?? definitions.at(-1))
        : named.get(name.replace(/^\(\s*(.+?)\s*\)$/, "$1"));
    if (definition === undefined && name === undefined) {
      const advice = "Top-level expressions are not analysed. Name one, as in `let main () = ...`.";
      throw new InputError("entry", "the file has no named definition to analyse", null, advice);
    }
    if (definition === undefined) throw noEntry(name, [...named.keys()]);
    return definition.entry(inputs);
  }

  return { language: "ocaml", comments, definitions, errors, entry };
}

/** The `samples` decide the type variables that they can, and the others are `int`. */
function entryOf(
  { name, nameSpan, outcome }: TopLevel,
  samples: readonly string[],
  parser: Parser,
  scope: Scope,
): Entry {
  if (outcome instanceof InputError) throw outcome;
  const unifier = new Unifier(nameSpan);
  const variables = new Map<TypeVariable, Type>();
  const type = unifier.instantiate(outcome.type, variables);
  const domains = arrowsOf(type).map(({ from }) => from);
  const check = (text: string, position: number): Typed => checkInput(parser, scope, text, present(domains[position]));
  const checked = samples.length === domains.length ? samples.map(check) : [];
  for (const variable of variables.values()) unifier.close(variable, INT);

  const types = new Instances((head) => isInScope(scope, head), nameSpan);
  const use = { kind: "variable", binder: outcome, type, span: nameSpan } as const;
  const { term, functions } = expand(use, types);
  const parameters = parametersOf(use, term.type);
  const inputs = parameters.some((parameter) => holdsFunction(parameter.type)) ? null : parameters;
  const program: Program = { language: "ocaml", entry: name, term, parameters, inputs, functions };
  const principal = typePrinter()(outcome.type);

  function readInputs(texts: readonly string[]): Value[] {
    if (texts.length !== domains.length) {
      const count = `${domains.length} input${domains.length === 1 ? "" : "s"}`;
      throw new InputError(
        "usage",
        `\`${name}\` takes ${count}, not ${texts.length}`,
        null,
        `Its type is \`${principal}\`.`,
      );
    }
    return texts.map((text, position) => {
      const typed = (text === samples[position] ? checked[position] : undefined) ?? check(text, position);
      return valueOf(typed, present(parameters[position]).type, types);
    });
  }

  return { program, type: principal, readInputs };
}

function isInScope(scope: Scope, head: ConstructorDeclaration): boolean {
  const [label] = head.labels ?? [];
  return (label === undefined ? scope.find("constructor", head.name) : scope.find("field", label)) === head;
}

/** Our standard library. A definition is parsed and typed when it is first used, and then kept. */
import type { Parser } from "web-tree-sitter";
import { InputError, InternalError, present } from "../../../base/errors.js";
import type { Namespace } from "../syntax/ast.js";
import { parseFile } from "../syntax/parse.js";
import { SourceText } from "../syntax/tree.js";
import { nameOfType } from "../typing/declarations.js";
import { unknownModule } from "../typing/modules.js";
import { PREDEFINED_CONSTRUCTORS, PREDEFINED_TYPES } from "../typing/predefined.js";
import { type External, keyOf, type Meanings, type Module, Scope, type Skipped } from "../typing/scope.js";
import { Structure } from "../typing/structure.js";
import { ABSENT, type Absent, REPLACEMENTS } from "./absent.js";
import { CONTAINERS } from "./containers.js";
import { LIST } from "./list.js";
import { SCALARS } from "./scalars.js";
import { STDLIB } from "./stdlib.js";
import { STRING } from "./string.js";

/**
 * Each module sees those before it. A definition begins in the first column, sees those before it, and has a name that
 * no other in its module has. A name that ends in `'` is private.
 */
export const SOURCES: Readonly<Record<string, string>> = {
  Stdlib: STDLIB,
  ...SCALARS,
  ...CONTAINERS,
  List: LIST,
  String: STRING,
};

interface Phrase {
  readonly text: string;
  readonly module: string;
  /** Its place in the whole library, which is below 0. */
  readonly rank: number;
  exports?: Module;
}

const LIBRARIES = new WeakMap<Parser, Library>();

export function libraryFor(parser: Parser): Library {
  const library = LIBRARIES.get(parser) ?? new Library(parser);
  LIBRARIES.set(parser, library);
  return library;
}

class Library {
  /** By module, then by `keyOf`. */
  private readonly phrases = new Map<string, Map<string, Phrase>>();
  private readonly predefined = new Scope();

  constructor(private readonly parser: Parser) {
    for (const type of PREDEFINED_TYPES) this.predefined.define("type", type.name, nameOfType(type));
    for (const head of PREDEFINED_CONSTRUCTORS) this.predefined.define("constructor", head.name, head);
    const written = Object.entries(SOURCES).flatMap(([module, source]) =>
      source.split(/^(?=let |external |type |exception )/m).map((text) => ({ module, text })),
    );
    for (const [position, { module, text }] of written.entries()) {
      const phrases = this.phrases.get(module) ?? new Map<string, Phrase>();
      this.phrases.set(module, phrases);
      const phrase = { text, module, rank: position - written.length };
      for (const key of keysDefinedBy(text)) phrases.set(key, phrase);
    }
  }

  /** What a file sees before its first line. */
  newScope(): Scope {
    const scope = new Scope();
    scope.open(this.module("Stdlib", null));
    return scope;
  }

  declarationOf(primitive: string): External | undefined {
    for (const phrases of this.phrases.values())
      for (const phrase of phrases.values())
        if (phrase.text.startsWith("external ") && phrase.text.includes(`= "${primitive}"`))
          return this.typed(phrase).find("value", present(NAME.exec(phrase.text)?.groups?.name)) as External;
    return undefined;
  }

  /** As the `reader` sees it, or else a user. */
  private module(module: string, reader: Phrase | null): Module {
    const find = (space: Namespace, name: string): unknown => {
      const phrase = this.phrases.get(module)?.get(keyOf(space, name));
      if (phrase !== undefined && (reader === null ? !name.endsWith("'") : phrase.rank < reader.rank))
        return this.typed(phrase).find(space, name);
      if (module === "Stdlib" && space === "module") {
        if (name === "Stdlib" || name === "Pervasives") return this.module("Stdlib", reader);
        if (REPLACEMENTS.modules.includes(name)) return this.replacement(name);
        if (this.phrases.has(name) || Object.hasOwn(ABSENT, name)) return this.module(name, reader);
      }
      const predefined = module === "Stdlib" ? this.predefined.find(space, name) : undefined;
      return predefined ?? (reader === null ? absent(module, space, name) : undefined);
    };
    return {
      kind: "module",
      keys: () => [...(this.phrases.get(module)?.keys() ?? [])].filter((key) => !key.endsWith("'")),
      find: <Space extends Namespace>(space: Space, name: string) => find(space, name) as Meanings[Space],
    };
  }

  private replacement(module: string): Module {
    const [stdlib, unchanged] = [this.module("Stdlib", null), REPLACEMENTS.unchanged.split(/\s+/)];
    const others = unknownModule(`may come from \`${module}\`, which is not in our library`);
    return { kind: "module", find: (space, name) => (unchanged.includes(name) ? stdlib : others).find(space, name) };
  }

  private typed(phrase: Phrase): Module {
    if (phrase.exports !== undefined) return phrase.exports;
    const { text, module, rank } = phrase;
    const scope = new Scope();
    for (const opened of ["Stdlib", module]) scope.open(this.module(opened, phrase));
    const surroundings = {
      file: { name: `${module.toLowerCase()}.ml`, text },
      nextRank: () => rank,
      declarationOf: null,
    };
    const prefix = module === "Stdlib" && !text.startsWith("exception") ? "" : `${module}.`;
    const structure = new Structure(scope, surroundings, prefix);
    const { items, errors } = parseFile(this.parser, new SourceText(text));
    for (const item of items) structure.add(item);
    const fault = [...errors, ...structure.definitions.map(({ outcome }) => outcome)].find(
      (each) => each instanceof InputError,
    );
    if (fault !== undefined) throw new InternalError(`in the library's ${module}: ${fault.message}\n${text}`);
    return (phrase.exports = structure.exports);
  }
}

const NAME = /^(?:let(?: rec)?|external) (?:\( )?(?<name>\S+)/;

function keysDefinedBy(text: string): string[] {
  const value = NAME.exec(text)?.groups?.name;
  if (value !== undefined) return [keyOf("value", value)];
  const constructors = text.matchAll(/(?:^exception|[=|]) ([A-Z]\w*)\b(?!\.)/g);
  return [
    ...Array.from(text.matchAll(/(?:^type|\band) [^=]*?(\w+) =/g), ([, name]) => keyOf("type", present(name))),
    ...Array.from(constructors, ([, name]) => keyOf("constructor", present(name))),
  ];
}

/** A name of OCaml's library that ours lacks. It still hides others when its module is opened. */
function absent(module: string, space: Namespace, name: string): Skipped | undefined {
  const fits = /^[A-Z]/.test(name)
    ? space === "constructor" || space === "module"
    : space === "value" || space === "type";
  const groups: readonly Absent[] = fits ? (ABSENT[module] ?? []) : [];
  const group = groups.find(({ names }) => names.split(/\s+/).includes(name));
  if (group === undefined) return undefined;
  const reason = group.part === undefined ? "is not in our library" : `is for ${group.part}, which are not supported`;
  return {
    kind: "skipped",
    arity: 0,
    error: (written, span) => new InputError("unsupported", `\`${written}\` ${reason}`, span),
  };
}

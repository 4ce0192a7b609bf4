/** What names mean: in the text being typed, and in a module. */
import { InputError, present } from "../../../base/errors.js";
import type { Span } from "../../../base/span.js";
import { suggestion } from "../../typing/suggest.js";
import { type Namespace, type Path, pathText } from "../syntax/ast.js";
import type { Binder } from "./typed.js";
import type { ConstructorDeclaration, Type, TypeVariable } from "./types.js";

/** A value that `external` declares. */
export interface External {
  readonly kind: "external";
  readonly primitive: string;
  readonly type: Type;
}

/** A data type or an abbreviation: `body` at some values of `parameters`. */
export interface TypeName {
  readonly kind: "type";
  readonly parameters: readonly TypeVariable[];
  body(): Type;
}

/** What a signature lets through, by `keyOf`. A module in it has a signature of its own, unless all of it shows. */
export interface Shown {
  readonly kind: "signature";
  readonly names: ReadonlyMap<string, Shown | null>;
}

export interface Module {
  readonly kind: "module";
  find<Space extends Namespace>(space: Space, name: string): Meanings[Space] | Skipped | undefined;
  /** Some of its keys, among which a misspelt name is sought. */
  keys?(): string[];
}

export interface Meanings {
  readonly value: Binder | External;
  readonly constructor: ConstructorDeclaration;
  /** The constructor of its record. */
  readonly field: ConstructorDeclaration;
  readonly type: TypeName;
  readonly module: Module;
  readonly signature: Shown;
}

/** A name that exists, and so hides earlier ones, but that we cannot use. */
export interface Skipped {
  readonly kind: "skipped";
  /** How many arguments it is known to take. */
  readonly arity: number;
  /** For a use of it. */
  error(name: string, span: Span): InputError;
}

/** The error of a definition that uses a skipped one. */
class Dependence extends InputError {
  constructor(
    readonly origin: InputError,
    name: string,
    span: Span,
  ) {
    const place = origin.span === null ? "" : ` (line ${origin.span.start.line})`;
    super(origin.kind, `it depends on \`${name}\`, which is skipped: ${origin.message}${place}`, span, origin.advice);
  }
}

export function skippedFor(cause: InputError, arity = 0): Skipped {
  const origin = cause instanceof Dependence ? cause.origin : cause;
  return { kind: "skipped", arity, error: (name, span) => new Dependence(origin, name, span) };
}

export function keyOf(space: Namespace, name: string): string {
  return `${space} ${name}`;
}

/** When it was added, counted in additions. */
interface Dated<Content> {
  readonly date: number;
  readonly content: Content;
}

/** More would make a file with many unknown names take quadratic time. */
const SUGGESTED_NAMES = 200;

const NOUNS: Readonly<Record<Namespace, string>> = {
  value: "name",
  constructor: "constructor",
  field: "field",
  type: "type",
  module: "module",
  signature: "module type",
};

/** Definitions and opened modules, of which the latest wins. A look-up does not grow with the number of definitions. */
export class Scope implements Module {
  readonly kind = "module";
  private readonly defined = new Map<string, Dated<unknown>[]>();
  private readonly opened: Dated<Module>[] = [];
  /** The key of each addition, or null for an opened module, so that it can be undone. */
  private readonly additions: (string | null)[] = [];

  define<Space extends Namespace>(space: Space, name: string, content: Meanings[Space] | Skipped): void {
    const key = keyOf(space, name);
    const meanings = this.defined.get(key) ?? [];
    this.defined.set(key, meanings);
    meanings.push({ date: this.additions.push(key), content });
  }

  open(content: Module): void {
    this.opened.push({ date: this.additions.push(null), content });
  }

  /** What `action` defines or opens is forgotten afterwards. */
  nested<Result>(action: () => Result): Result {
    const before = this.additions.length;
    try {
      return action();
    } finally {
      for (const key of this.additions.splice(before))
        (key === null ? this.opened : present(this.defined.get(key))).pop();
    }
  }

  find<Space extends Namespace>(space: Space, name: string): Meanings[Space] | Skipped | undefined {
    for (const meaning of this.meanings(space, name)) return meaning;
    return undefined;
  }

  /** The latest first. */
  *meanings<Space extends Namespace>(space: Space, name: string): Generator<Meanings[Space] | Skipped> {
    const defined = this.defined.get(keyOf(space, name)) ?? [];
    for (let [own, other] = [defined.length - 1, this.opened.length - 1]; own >= 0 || other >= 0;) {
      const isOwn = (defined[own]?.date ?? 0) > (this.opened[other]?.date ?? 0);
      const meaning = isOwn ? defined[own--]?.content : this.opened[other--]?.content.find(space, name);
      if (meaning !== undefined) yield meaning as Meanings[Space] | Skipped;
    }
  }

  /** Throws if the name is unknown or skipped. */
  lookUp<Space extends Namespace>(space: Space, path: Path): Meanings[Space] {
    const { modules, name, span } = path;
    const outer = modules.at(-1);
    const holder =
      outer === undefined ? this : this.lookUp("module", { modules: modules.slice(0, -1), name: outer, span });
    const meaning = holder.find(space, name);
    if (meaning === undefined) {
      const prefix = keyOf(space, "");
      const known = (holder.keys?.() ?? []).flatMap((key) => (key.startsWith(prefix) ? key.slice(prefix.length) : []));
      const advice = suggestion(name, known);
      throw new InputError("unbound", `the ${NOUNS[space]} \`${pathText(path)}\` is unknown`, span, advice);
    }
    if (meaning.kind === "skipped") throw meaning.error(pathText(path), span);
    return meaning;
  }

  keys(): string[] {
    const own = this.additions.slice(-SUGGESTED_NAMES).filter((key) => key !== null);
    return [...(this.opened[0]?.content.keys?.() ?? []), ...own];
  }
}

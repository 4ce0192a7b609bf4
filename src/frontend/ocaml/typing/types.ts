/** Hindley and Milner's types, with Rémy's levels to tell which variables a `let` may generalise. */
import { present } from "../../../base/errors.js";
import { MAX_TYPE_SIZE, MAX_TYPING_WORK, overLimit } from "../../../base/limits.js";
import type { Span } from "../../../base/span.js";
import type { DataType, SimpleType } from "../../../core/type.js";
import type { Label } from "../syntax/ast.js";

export interface TypeVariable {
  readonly kind: "variable";
  link: Type | null;
  /** How many `let`s enclose its oldest use; GENERIC once each use of a definition gets a new copy of it. */
  level: number;
}

export interface Arrow {
  readonly kind: "arrow";
  readonly label: Label;
  readonly from: Type;
  readonly to: Type;
}

export interface Applied {
  readonly kind: "applied";
  readonly declaration: TypeDeclaration;
  readonly parameters: readonly Type[];
}

/** Abbreviations are expanded, and a tuple is a data type like any other. */
export type Type = TypeVariable | Arrow | Applied;

export interface TypeDeclaration {
  readonly name: string;
  readonly parameters: readonly TypeVariable[];
  readonly notation: DataType["notation"];
  /** None for `exn`, to which any file can add. */
  readonly constructors: ConstructorDeclaration[];
  /** The record in `C of { … }`. */
  readonly isInline?: true;
  /** The type of the core, where it has this one built in. */
  readonly builtIn?: SimpleType;
}

/** A record or a tuple has one. */
export interface ConstructorDeclaration {
  readonly kind: "constructor";
  readonly name: string;
  /** The modules that enclose it, such as `Queue.`. */
  readonly prefix: string;
  readonly declaration: TypeDeclaration;
  readonly tag: number;
  /** Over the parameters of `declaration`. */
  readonly fields: readonly Type[];
  readonly labels: readonly string[] | null;
}

const GENERIC = Infinity;

export function genericVariable(): TypeVariable {
  return { kind: "variable", link: null, level: GENERIC };
}

export function arrow(from: Type, to: Type, label: Label = ""): Arrow {
  return { kind: "arrow", label, from, to };
}

export function applied(declaration: TypeDeclaration, parameters: readonly Type[] = []): Applied {
  return { kind: "applied", declaration, parameters };
}

export function declareConstructor(
  declaration: TypeDeclaration,
  name: string,
  fields: readonly Type[] = [],
  { labels = null, prefix = "" }: { labels?: readonly string[] | null; prefix?: string } = {},
): ConstructorDeclaration {
  const tag = declaration.constructors.length;
  declaration.constructors.push({ kind: "constructor", name, prefix, declaration, tag, fields, labels });
  return present(declaration.constructors[tag]);
}

/** The type that a variable has been found to be. */
export function resolve(type: Type): Type {
  let found = type;
  while (found.kind === "variable" && found.link !== null) found = found.link;
  for (let rest = type; rest.kind === "variable" && rest.link !== null;) [rest.link, rest] = [found, rest.link];
  return found;
}

export function partsOf(type: Type): readonly Type[] {
  return type.kind === "arrow" ? [type.from, type.to] : type.kind === "applied" ? type.parameters : [];
}

/** The arrows along the spine of a type. */
export function arrowsOf(type: Type): Arrow[] {
  const arrows: Arrow[] = [];
  for (let rest = resolve(type); rest.kind === "arrow"; rest = resolve(rest.to)) arrows.push(rest);
  return arrows;
}

/** The operations on types, which share the current level and a limit on work. One serves a top-level item. */
export class Unifier {
  private level = 0;
  private work = 0;

  constructor(private readonly span: Span | null) {}

  /** One that is not `local` belongs to the top-level definition as a whole, as a named variable does. */
  fresh(local = true): TypeVariable {
    return { kind: "variable", link: null, level: local ? this.level : Math.min(this.level, 1) };
  }

  /** Types the right-hand side of a `let`. */
  deeper<Result>(action: () => Result): Result {
    this.level++;
    const result = action();
    this.level--;
    return result;
  }

  /** Makes two types equal, and says whether that was possible. */
  unify(first: Type, second: Type): boolean {
    this.spend();
    const [left, right] = [resolve(first), resolve(second)];
    if (left === right) return true;
    if (left.kind === "variable") return this.bind(left, right);
    if (right.kind === "variable") return this.bind(right, left);
    const head = (type: Arrow | Applied): unknown => (type.kind === "arrow" ? type.label : type.declaration);
    const others = partsOf(right);
    return head(left) === head(right) && partsOf(left).every((part, at) => this.unify(part, present(others[at])));
  }

  /** Makes generic the variables that nothing outside the `let` just typed mentions, and lists them. */
  generalise(type: Type): TypeVariable[] {
    const before = this.work;
    const own = this.variablesOf(type).filter(({ level }) => level > this.level && level !== GENERIC);
    if (this.work - before > MAX_TYPE_SIZE) throw overLimit("a type", MAX_TYPE_SIZE, "symbols", this.span);
    for (const variable of own) variable.level = GENERIC;
    return own;
  }

  /** Keeps a later `let` from generalising the variables of a type. */
  restrict(type: Type): void {
    for (const variable of this.variablesOf(type)) variable.level = Math.min(variable.level, this.level);
  }

  /** Makes each variable of a type the `fallback`. */
  close(type: Type, fallback: Type): void {
    for (const variable of this.variablesOf(type)) variable.link = fallback;
  }

  /** Replaces each generic variable, by a fresh one unless `copies` has it. */
  instantiate(scheme: Type, copies = new Map<TypeVariable, Type>()): Type {
    this.spend();
    const type = resolve(scheme);
    if (type.kind === "arrow")
      return arrow(this.instantiate(type.from, copies), this.instantiate(type.to, copies), type.label);
    if (type.kind === "applied") {
      const parameters = type.parameters.map((parameter) => this.instantiate(parameter, copies));
      return parameters.length === 0 ? type : applied(type.declaration, parameters);
    }
    if (type.level !== GENERIC) return type;
    const copy = copies.get(type) ?? this.fresh();
    copies.set(type, copy);
    return copy;
  }

  /** A new instance of a constructor's type and of its fields. */
  instance({ declaration, fields }: ConstructorDeclaration): { type: Type; fields: Type[] } {
    const copies = new Map<TypeVariable, Type>();
    const type = this.instantiate(applied(declaration, declaration.parameters), copies);
    return { type, fields: fields.map((field) => this.instantiate(field, copies)) };
  }

  private bind(variable: TypeVariable, type: Type): boolean {
    const inner = this.variablesOf(type);
    if (inner.includes(variable)) return false;
    for (const other of inner) other.level = Math.min(other.level, variable.level);
    variable.link = type;
    return true;
  }

  private variablesOf(root: Type): TypeVariable[] {
    const variables = new Set<TypeVariable>();
    const pending = [root];
    for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
      this.spend();
      const type = resolve(next);
      if (type.kind === "variable") variables.add(type);
      else for (const part of partsOf(type)) pending.push(part);
    }
    return [...variables];
  }

  private spend(): void {
    if (++this.work > MAX_TYPING_WORK)
      throw overLimit("the work to find the types", MAX_TYPING_WORK, "steps", this.span);
  }
}

import { present } from "../../base/errors.js";
import { MAX_TYPE_SIZE, MAX_TYPING_WORK, overLimit } from "../../base/limits.js";
import type { Span } from "../../base/span.js";

/**
 * A type of the source language during inference. Types are graphs with sharing, since written out they can be
 * exponentially larger than the program. A type with a `link` has been unified with that other type.
 */
export type Type = TypeVariable | Arrow | Data | { readonly kind: "Nat" | "Bool"; readonly link: null };

export interface TypeVariable {
  readonly kind: "variable";
  link: Type | null;
  /** How many `let`s enclose the outermost binder whose type holds it; GENERIC once it is quantified. */
  level: number;
}

interface Arrow {
  readonly kind: "arrow";
  link: Type | null;
  readonly from: Type;
  readonly to: Type;
  /** The name that a `type` declaration gave it. */
  readonly alias: string | null;
}

/** A list has one part, the type of its elements. */
interface Data {
  readonly kind: "list" | "tuple";
  link: Type | null;
  readonly parts: readonly Type[];
}

export const NAT: Type = { kind: "Nat", link: null };
export const BOOL: Type = { kind: "Bool", link: null };
const GENERIC = Infinity;

export function arrow(from: Type, to: Type, alias: string | null = null): Type {
  return { kind: "arrow", link: null, from, to, alias };
}

export function data(kind: Data["kind"], ...parts: Type[]): Type {
  return { kind, link: null, parts };
}

/** The types that a type is made of, once its links are followed. */
export function partsOfType(original: Type): readonly Type[] {
  const type = resolve(original);
  return type.kind === "arrow" ? [type.from, type.to] : "parts" in type ? type.parts : [];
}

/** What a type stands for now. The result has no link. */
export function resolve(type: Type): Type {
  let root = type;
  while (root.link !== null) root = root.link;
  for (let step = type; step.link !== null;) {
    const next: Type = step.link;
    step.link = root;
    step = next;
  }
  return root;
}

/** The types of a function's parameters, as many as its type shows. */
export function parametersOf(type: Type): Type[] {
  const parameters: Type[] = [];
  for (let rest = resolve(type); rest.kind === "arrow"; rest = resolve(rest.to)) parameters.push(resolve(rest.from));
  return parameters;
}

/** Unification and generalisation by levels (Rémy), within one budget of work. A span is where to report a limit. */
export class Unifier {
  private level = 0;
  readonly spend = workBudget();

  fresh(): Type {
    return { kind: "variable", link: null, level: this.level };
  }

  /** Types the value of a `let`. Variables that it makes and that do not escape can then be generalised. */
  deeper<T>(infer: () => T): T {
    this.level++;
    try {
      return infer();
    } finally {
      this.level--;
    }
  }

  unify(one: Type, other: Type, span: Span): "unified" | "clash" | "cycle" {
    this.spend(span);
    const [left, right] = [resolve(one), resolve(other)];
    if (left === right) return "unified";
    if (left.kind === "variable") return this.bind(left, right, span);
    if (right.kind === "variable") return this.bind(right, left, span);
    if ("parts" in left && "parts" in right) return this.unifyData(left, right, span);
    if (left.kind !== "arrow" || right.kind !== "arrow") return "clash";
    const parameters = this.unify(left.from, right.from, span);
    const outcome = parameters === "unified" ? this.unify(left.to, right.to, span) : parameters;
    // Linking the arrows keeps shared parts from being unified again.
    if (outcome === "unified" && left.alias === null) left.link = right;
    else if (outcome === "unified") right.link = left;
    return outcome;
  }

  private unifyData(left: Data, right: Data, span: Span): "unified" | "clash" | "cycle" {
    if (left.kind !== right.kind || left.parts.length !== right.parts.length) return "clash";
    for (const [position, part] of left.parts.entries()) {
      const outcome = this.unify(part, present(right.parts[position]), span);
      if (outcome !== "unified") return outcome;
    }
    left.link = right;
    return "unified";
  }

  /** Quantifies the variables that belong to a value's type alone, and tells whether it has quantified ones. */
  generalise(type: Type, span: Span): boolean {
    const own = this.variablesOf(type, span).filter((variable) => variable.level > this.level);
    for (const variable of own) variable.level = GENERIC;
    return own.length > 0;
  }

  /** Keeps the variables of a type from being quantified by a later `let`, and tells whether it had any of its own. */
  restrict(type: Type, span: Span): boolean {
    const own = this.variablesOf(type, span).filter((variable) => variable.level > this.level);
    for (const variable of own) variable.level = this.level;
    return own.length > 0;
  }

  instantiate(scheme: Type, span: Span): Type {
    const copies = new Map<Type, Type>();
    const copy = (original: Type): Type => {
      this.spend(span);
      const type = resolve(original);
      let result = copies.get(type);
      if (result !== undefined) return result;
      if (type.kind === "arrow") {
        const [from, to] = [copy(type.from), copy(type.to)];
        result = from === resolve(type.from) && to === resolve(type.to) ? type : arrow(from, to);
      } else if ("parts" in type) result = data(type.kind, ...type.parts.map(copy));
      else result = type.kind === "variable" && type.level === GENERIC ? this.fresh() : type;
      copies.set(type, result);
      return result;
    };
    return copy(scheme);
  }

  private bind(variable: TypeVariable, type: Type, span: Span): "unified" | "cycle" {
    const inner = this.variablesOf(type, span);
    if (inner.includes(variable)) return "cycle";
    for (const other of inner) other.level = Math.min(other.level, variable.level);
    variable.link = type;
    return "unified";
  }

  /** With repeats. The walk is over the type written out, so it is also where a type is found too large. */
  private variablesOf(root: Type, span: Span): TypeVariable[] {
    const variables: TypeVariable[] = [];
    const pending = [root];
    for (let size = 1, next = pending.pop(); next !== undefined; size++, next = pending.pop()) {
      if (size > MAX_TYPE_SIZE) throw typeTooLarge(span);
      this.spend(span);
      const type = resolve(next);
      if (type.kind === "variable") variables.push(type);
      pending.push(...partsOfType(type).toReversed());
    }
    return variables;
  }
}

/** Counts visits to parts of types, and refuses the program at the visit that is one too many. */
export function workBudget(): (span: Span) => void {
  let work = 0;
  return (span) => {
    if (++work > MAX_TYPING_WORK) throw overLimit("finding the types", MAX_TYPING_WORK, "steps", span);
  };
}

export function typeTooLarge(span: Span): Error {
  return overLimit("the size of this type", MAX_TYPE_SIZE, "symbols", span);
}

/** A printer that names variables `a`, `b`, … in the order in which it meets them, and cuts a long type short. */
export function typePrinter(maxArrows = 40): (type: Type) => string {
  const names = new Map<Type, string>();
  let arrows = 0;
  const print = (original: Type, within: "top" | "arrow" | "data"): string => {
    const type = resolve(original);
    if ("parts" in type) {
      if (++arrows > maxArrows) return "…";
      const text = type.parts.map((part) => print(part, "data")).join(" * ");
      return type.kind === "list" ? `${text} list` : within === "data" ? `(${text})` : text;
    }
    if (type.kind === "arrow") {
      if (type.alias !== null) return type.alias;
      if (++arrows > maxArrows) return "…";
      const text = `${print(type.from, "arrow")} -> ${print(type.to, "top")}`;
      return within === "top" ? text : `(${text})`;
    }
    if (type.kind !== "variable") return type.kind;
    const name = names.get(type) ?? String.fromCharCode(97 + (names.size % 26)) + (Math.floor(names.size / 26) || "");
    names.set(type, name);
    return name;
  };
  return (type) => {
    arrows = 0;
    return print(type, "top");
  };
}

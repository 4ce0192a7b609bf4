/** Index terms as `maude/index-reader.maude` reads them: without the inputs, which every symbol takes first. */
import { present } from "../../base/errors.js";

/** `text` is the term in Maude, and tells terms apart. */
export type Index = { readonly text: string } & (
  | {
      /** A symbol or a family of the module; or an operator of `index.maude`, a constructor of paths, or a summand. */
      readonly kind: "symbol" | "fixed";
      readonly name: string;
      readonly args: readonly Index[];
    }
  /** A variable for a path. */
  | { readonly kind: "any"; readonly name: string }
  | { readonly kind: "literal"; readonly value: bigint }
  | { readonly kind: "input"; readonly position: number }
);

export type Compound = Extract<Index, { args: unknown }>;

export function printIndices(terms: readonly Index[]): string {
  return terms.length === 0 ? "noIndices" : terms.map(({ text }) => text).join(" && ");
}

export function symbol(name: string, args: readonly Index[] = []): Compound {
  return { kind: "symbol", name, args, text: `"${name}"{${printIndices(args)}}` };
}

const TAGS = new Set(["left", "right", "root", "in", "call"]);

/** A wrapping is a function on paths: a tag, `self`, or one wrapping `then` another. It is applied as far as it is known. */
export function fixed(name: string, ...args: readonly Index[]): Index {
  const [wrapping, operand] = args;
  if ((name === "through" || name === "under") && wrapping?.kind === "fixed" && operand !== undefined) {
    const [first = wrapping, second = wrapping] = wrapping.args;
    if (wrapping.name === "self") return operand;
    if (wrapping.name === "then")
      return name === "under"
        ? fixed(name, first, fixed(name, second, operand))
        : fixed(name, second, fixed(name, first, operand));
    if (name === "through" && TAGS.has(wrapping.name)) return fixed(wrapping.name, ...wrapping.args, operand);
  }
  return { kind: "fixed", name, args, text: `"${name}"[${printIndices(args)}]` };
}

export const SELF = fixed("self");

export function any(name: string): Index {
  return { kind: "any", name, text: `any("${name}")` };
}

export function literal(value: bigint): Index {
  return { kind: "literal", value, text: `literal(${value})` };
}

export function input(position: number): Index {
  return { kind: "input", position, text: `input(${position})` };
}

export function argumentsOf(term: Index): readonly Index[] {
  return "args" in term ? term.args : [];
}

/** The operands of the term, if it has this operator. */
export function operandsOf(term: Index | undefined, name: string): readonly Index[] {
  return term?.kind === "fixed" && term.name === name ? term.args : [];
}

/** Replaces the outermost subterms that have an image, all at once. The keys are texts. */
export function replace(term: Index, images: ReadonlyMap<string, Index>): Index {
  const image = images.get(term.text);
  if (image !== undefined || !("args" in term)) return image ?? term;
  const args = term.args.map((argument) => replace(argument, images));
  if (args.every((argument, position) => argument === term.args[position])) return term;
  return term.kind === "symbol" ? symbol(term.name, args) : fixed(term.name, ...args);
}

export function pairing(terms: readonly Index[], images: readonly Index[]): Map<string, Index> {
  return new Map(terms.map(({ text }, position) => [text, present(images[position])]));
}

export function pathVariables(term: Index): Index[] {
  return term.kind === "any" ? [term] : argumentsOf(term).flatMap(pathVariables);
}

/** Whether the patterns match the terms whatever paths their variables stand for. `images` gets the substitution. */
export function matches(patterns: readonly Index[], terms: readonly Index[], images: Map<string, Index>): boolean {
  return (
    patterns.length === terms.length &&
    patterns.every((pattern, position) => {
      const term = present(terms[position]);
      if (pattern.kind === "any") return (images.set(pattern.text, term), true);
      if (!("args" in pattern && "args" in term)) return false;
      return pattern.kind === term.kind && pattern.name === term.name && matches(pattern.args, term.args, images);
    })
  );
}

/** Small pieces of Coq's syntax. */
import { TermPrinter } from "../term-printer.js";
import { indent } from "../text.js";

export const print = new TermPrinter(":=");

export function intros(names: readonly string[]): string[] {
  return names.length === 0 ? [] : [`intros ${names.join(" ")}.`];
}

/** The proof of one subgoal. */
export function block(lines: readonly string[]): string[] {
  const inner = indent(lines);
  return inner.map(
    (line, index) => (index === 0 ? `{${line.slice(1)}` : line) + (index === inner.length - 1 ? " }" : ""),
  );
}

function wrap(text: string): string {
  return text.includes(" ") ? `(${text})` : text;
}

/** One of the parts of a conjunction that leans to the right. */
export function projection(proof: string, index: number, parts: number): string {
  let rest = proof;
  for (let skipped = 0; skipped < index; skipped++) rest = `proj2 ${wrap(rest)}`;
  return index === parts - 1 ? rest : `proj1 ${wrap(rest)}`;
}

export function quantified(quantifier: "forall" | "exists", variables: readonly string[], body: string): string {
  return variables.length === 0 ? body : `${quantifier} ${variables.join(" ")}, ${body}`;
}

export function conjunction(parts: readonly string[]): string {
  if (parts.length === 0) return "True";
  return parts.map((part) => (parts.length > 1 && /->|forall|exists/.test(part) ? `(${part})` : part)).join(" /\\ ");
}

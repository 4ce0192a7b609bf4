import { printTerm, printType } from "../core/print.js";
import { allSubterms } from "../core/term.js";
import { typesWithin } from "../core/type.js";
import type { CheckedSource, SourceDefinition } from "../frontend/source.js";

/**
 * A text that changes when the analysis of a definition may: with its program, its types and the hints on its
 * functions. It does not change when the definition only moves. Throws what `definition.entry` throws.
 */
export function keyOf({ comments }: CheckedSource, definition: SourceDefinition): string {
  const { program, type } = definition.entry();
  const terms = allSubterms(program.term);
  // The printed term leaves out which binder a name means, and what a step weighs.
  const numbers = new Map<number, number>();
  const details = terms.map((term) => {
    if (term.kind === "lambda") return `${term.weightless ? "w" : "l"}${term.enters ? "e" : ""}`;
    if (term.kind === "tick") return `t${term.amount ?? 1}`;
    if (term.kind !== "variable") return "";
    const { id, abbreviation } = term.variable;
    if (!numbers.has(id)) numbers.set(id, numbers.size);
    return `${abbreviation ? "a" : "v"}${numbers.get(id)}`;
  });
  const declarations = [...typesWithin(terms.map((term) => term.type))].flatMap((one) =>
    one.kind !== "data"
      ? []
      : one.constructors.map(({ name, fields, labels }) => [name, labels, fields.map((field) => printType(field))]),
  );
  const names = program.functions.map(({ name }) => name);
  const hints = comments
    .map(({ text }) => text)
    .filter((text) => text.includes("@hint") && names.some((name) => text.includes(name)));
  const parameters = program.parameters.map(({ name }) => name);
  return JSON.stringify([
    program.entry,
    type,
    parameters,
    names,
    printTerm(program.term),
    details.join(""),
    declarations,
    hints,
  ]);
}

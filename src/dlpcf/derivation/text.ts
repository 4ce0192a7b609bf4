/** The derivation, the equations and the obligations, for a terminal. */
import { TEXT } from "../inference/notation.js";
import { printEntryType } from "../inference/print.js";
import { columnFor, fold, paragraph } from "./layout.js";
import { type Entry, type Line, outlineOf, type Typography } from "./outline.js";
import { type Derived, placeOf } from "./subject.js";
import { AUXILIARY, introductionOf, obligationsNote, titleOf, UNSPECIFIED } from "./wording.js";

const PLAIN: Typography = {
  ...TEXT,
  abbreviation: (letter, number) => letter + number,
  code: (text) => text,
  list: (items) => items.join(", "),
};

const MAX_INDENT = 10;
const KEY =
  "A judgement reads `constraints; context ⊢_weight term : type`. Long parts get a name (Φ1, Γ1, K1, σ1) where " +
  "they first occur, and constraints a < 1 on which nothing depends are left out.";
const FORESTS =
  "The calls of a recursion are numbered in pre-order. If call c makes I(c) calls, △_c^{s, n} I(c) counts those " +
  "in the n trees from s on, so child b of call a has the number a + 1 + △_c^{a + 1, b} I(c).";

/** One list of lines for each section. */
export function symbolicSections(subject: Derived): string[][] {
  const { lines, symbols, auxiliary, obligations } = outlineOf(subject, PLAIN);
  const digits = `${lines.length}`.length;
  const ids = columnFor(
    obligations.map(({ id }) => id),
    Infinity,
  );
  return [
    [
      titleOf(subject),
      ...fold(`${subject.program.entry} : ${printEntryType(subject.inference, null)}`, "  "),
      ...paragraph(introductionOf(subject)),
      ...paragraph(KEY),
      ...(subject.inference.forests.length === 0 ? [] : paragraph(FORESTS)),
    ],
    lines.flatMap((line) => judgementLines(line, digits)),
    ["Equations", ...symbols.flatMap(entryLines)],
    auxiliary.length === 0 ? [] : ["Auxiliary equations", ...paragraph(AUXILIARY), ...auxiliary.flatMap(entryLines)],
    [
      "Obligations",
      ...paragraph(obligationsNote(subject)),
      ...obligations.flatMap(({ id, statement, note }) =>
        fold(note === "" ? statement : `${statement}   (${note})`, `  ${id.padEnd(ids)}  `, " ".repeat(ids + 8)),
      ),
    ],
  ];
}

function judgementLines(line: Line, digits: number): string[] {
  const { step, indent, scope, context, weight, term, type, abbreviations } = line;
  const { rule, term: subject } = step.judgement;
  const guides = "│ ".repeat(Math.min(indent, MAX_INDENT));
  const margin = `${" ".repeat(digits + 4)}${guides}  `;
  const from = step.premises.length === 0 ? "" : `, from ${step.premises.join(", ")}`;
  const assumptions = scope === "" ? context : `${scope}; ${context}`;
  const turnstile = /^[\p{L}\d]+$/u.test(weight) ? `⊢_${weight}` : `⊢_{${weight}}`;
  return [
    `  ${`${step.number}`.padStart(digits)}  ${guides}(${rule}) at ${placeOf(subject.span)}${from}`,
    ...fold(`${assumptions.trimEnd()} ${turnstile} ${term} : ${type}`.trimStart(), margin),
    ...abbreviations.flatMap((text) => fold(text, `${margin}  `)),
  ];
}

function entryLines({ head, meaning, origin, equations }: Entry): string[] {
  return [
    ...fold(`${head}: ${meaning} (${origin})`, "  ", "        "),
    ...(equations.length === 0 ? [UNSPECIFIED] : equations).flatMap((equation) => fold(equation, "      ")),
  ];
}

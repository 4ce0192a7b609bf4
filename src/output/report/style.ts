import type { Status } from "../../analysis/analysis.js";

type Paint = (text: string) => string;

/** How text is marked on a terminal. Without colour every function is the identity. */
export interface Style extends Readonly<Record<Status, Paint>> {
  readonly bold: Paint;
  readonly dim: Paint;
  readonly command: Paint;
}

export function styleOf(colour: boolean): Style {
  const paint = (code: string) => (text: string) => (colour ? `\x1b[${code}m${text}\x1b[0m` : text);
  return {
    bold: paint("1"),
    dim: paint("2"),
    command: paint("36"),
    proved: paint("1;32"),
    refuted: paint("1;31"),
    open: paint("1;33"),
  };
}

/** Control characters, line separators, and the marks that turn the direction of text. */
const UNSAFE = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

/**
 * A user's text as it may reach a terminal. In a `line` each unsafe character becomes one visible one, so columns
 * stay where they are; `lines` keeps line feeds; in `json` it becomes its escape.
 */
export function harmless(text: string, within: "line" | "lines" | "json" = "line"): string {
  return text.replace(UNSAFE, (character) => {
    if (character === "\n" && within !== "line") return character;
    if (within === "json") return `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
    return character === "\t" ? " " : "\ufffd";
  });
}

/** One word for a POSIX shell. */
export function shellQuote(word: string): string {
  return /^[\w@%+:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** At most `length` characters, of which the last is `…` when some are left out. */
export function cut(text: string, length: number): string {
  const characters = text.length > length ? [...text.slice(0, 2 * length + 1)] : [];
  return characters.length > length ? `${characters.slice(0, length - 1).join("")}…` : text;
}

export function indent(lines: readonly string[], depth = 2): string[] {
  return lines.map((line) => (line === "" ? line : " ".repeat(depth) + line));
}

/** Rows of cells, with each column as wide as its widest cell. `paint` marks a cell after it is measured. */
export function table(
  rows: readonly (readonly string[])[],
  paint: (cell: string, row: number, column: number) => string = (cell) => cell,
): string[] {
  const widths: number[] = [];
  for (const cells of rows) cells.forEach((cell, at) => (widths[at] = Math.max(widths[at] ?? 0, cell.length)));
  const padded = (cell: string, row: number, column: number): string =>
    paint(cell, row, column) +
    (column + 1 === rows[row]?.length ? "" : " ".repeat((widths[column] ?? 0) - cell.length));
  return rows.map((cells, row) =>
    cells
      .map((cell, column) => padded(cell, row, column))
      .join("  ")
      .trimEnd(),
  );
}

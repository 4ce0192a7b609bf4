/** From places in the decoded source to places in the editor's text. Both count UTF-16 units. */
import type { Position, Range } from "vscode-languageserver";
import type { Span } from "../base/span.js";

/** For what has no place of its own. */
export const TOP: Range = { start: { line: 0, character: 0 }, end: { line: 0, character: 0 } };

/** Decoding keeps the lines. It drops a byte-order mark, and spells out ligatures. */
const RESPELT = /[\ufeff\ufb00-\ufb06]/g;

export function rangesIn(text: string): (span: Span) => Range {
  const lines = text.split(/\r\n?|\n/);
  const positionOf = ({ line, column }: Span["start"]): Position => {
    let character = column - 1;
    for (const { 0: letter, index } of (lines[line - 1] ?? "").matchAll(RESPELT)) {
      if (letter === "\ufeff") character += Number(line === 1 && index === 0);
      else if (index < character) character -= letter.normalize("NFKC").length - 1;
    }
    return { line: line - 1, character };
  };
  return ({ start, end }) => ({ start: positionOf(start), end: positionOf(end) });
}

function isBefore(one: Position, other: Position): boolean {
  return one.line < other.line || (one.line === other.line && one.character < other.character);
}

export function contains({ start, end }: Range, position: Position): boolean {
  return !isBefore(position, start) && !isBefore(end, position);
}

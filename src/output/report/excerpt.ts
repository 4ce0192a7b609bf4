import type { Span } from "../../base/span.js";
import { harmless, type Style } from "./style.js";

/** The part of a source line that a message points at. */
export interface Excerpt {
  /** The line, cut down to what surrounds the place when it is long. */
  readonly text: string;
  /** The place within `text`, counted from 0. */
  readonly start: number;
  readonly length: number;
}

const WIDTH = 110;
const BEFORE = 40;

export function excerptOf(source: string, { start, end }: Span): Excerpt {
  const lineStart = start.offset === 0 ? 0 : source.lastIndexOf("\n", start.offset - 1) + 1;
  const lineFeed = source.indexOf("\n", start.offset);
  const lineEnd = lineFeed < 0 ? source.length : lineFeed;
  const from = lineEnd - lineStart <= WIDTH ? lineStart : Math.max(lineStart, start.offset - BEFORE);
  const to = Math.min(lineEnd, from + WIDTH);
  const opening = from > lineStart ? "…" : "";
  return {
    text: opening + source.slice(from, to).trimEnd() + (to < lineEnd ? "…" : ""),
    start: opening.length + [...source.slice(from, start.offset)].length,
    length: Math.max(1, [...source.slice(start.offset, Math.min(end.offset, to))].length),
  };
}

const OPENING = 48;

/** The start of the text, on one line. */
export function openingOf(source: string, { start, end }: Span): string {
  const text = [...source.slice(start.offset, Math.min(end.offset, start.offset + 8 * OPENING)).replace(/\s+/g, " ")];
  return text.length > OPENING ? `${text.slice(0, OPENING).join("").trimEnd()}…` : text.join("");
}

/** The line behind its number, and under it carets in the colour `mark`. */
export function showExcerpt(line: number, excerpt: Excerpt, style: Style, mark: Style["dim"] | null): string[] {
  const shown = `${style.dim(`${line} |`)} ${harmless(excerpt.text)}`;
  if (mark === null) return [shown];
  const gutter = style.dim(`${" ".repeat(`${line}`.length)} |`);
  return [shown, `${gutter} ${" ".repeat(excerpt.start)}${mark("^".repeat(excerpt.length))}`];
}

import type { Language } from "../../core/term.js";
import { isKeyword, tokenize } from "../../frontend/pcf/lexer.js";

export const KINDS = ["", "keyword", "numeral", "comment"] as const;

const OCAML_KEYWORDS = new Set(
  `and as assert begin else end exception false fun function if in let match mod module of open rec struct then true try
   type when with`.split(/\s+/),
);
/** What delimits a comment, a string, a character, or a word. */
const OCAML_PIECE = /\(\*|\*\)|"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)'|\w[\w']*/gs;

/** For each character, its position in `KINDS`. */
export function kindsOf(source: string, language: Language): Uint8Array {
  const kinds = new Uint8Array(source.length);
  const mark = (kind: (typeof KINDS)[number], from: number, to: number): unknown =>
    kinds.fill(KINDS.indexOf(kind), from, to);
  if (language === "pcf") {
    const { tokens, comments } = tokenize(source);
    for (const { span } of comments) mark("comment", span.start.offset, span.end.offset);
    for (const { type, text, span } of tokens)
      mark(type === "numeral" ? type : isKeyword(text) ? "keyword" : "", span.start.offset, span.end.offset);
    return kinds;
  }
  const openings: number[] = [];
  for (const { 0: text, index } of source.matchAll(OCAML_PIECE)) {
    if (text === "(*") openings.push(index);
    else if (text === "*)") mark("comment", openings.pop() ?? Infinity, index + text.length);
    else mark(/^\d/.test(text) ? "numeral" : OCAML_KEYWORDS.has(text) ? "keyword" : "", index, index + text.length);
  }
  return kinds;
}

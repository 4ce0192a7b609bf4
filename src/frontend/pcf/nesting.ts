import { present } from "../../base/errors.js";
import { MAX_NESTING, overLimit } from "../../base/limits.js";
import type { Span } from "../../base/span.js";
import { type Item, partsOf, type Phrase } from "./ast.js";
import type { Token, TokenType } from "./lexer.js";

const OPENERS = new Set<TokenType>(["fun", "rec", "fix", "if", "match"]);
/** The tokens at which a phrase that one of the openers began may have ended. */
const CLOSERS = new Set<TokenType>([
  "close",
  "closeList",
  "comma",
  "then",
  "else",
  "with",
  "bar",
  "let",
  "letrec",
  "and",
  "in",
  "end",
  "semicolon",
  "type",
]);

/** Refuses nesting that shows in the tokens alone, before the parser spends time and memory on it. */
export function checkTokenNesting(tokens: readonly Token[]): void {
  let [parentheses, openers] = [0, 0];
  for (const { type, span } of tokens) {
    parentheses += type === "open" || type === "openList" ? 1 : type === "close" || type === "closeList" ? -1 : 0;
    openers = CLOSERS.has(type) ? 0 : openers + (OPENERS.has(type) ? 1 : 0);
    checkDepth(Math.max(parentheses, openers), span);
  }
}

export function checkNesting(items: readonly Item[]): void {
  let level: readonly Phrase[] = items;
  for (let depth = 0; level.length > 0; depth++) {
    checkDepth(depth, present(level[0]).span);
    // The parameters of `(x y : T)` share one type.
    level = [...new Set(level.flatMap(partsOf))];
  }
}

function checkDepth(depth: number, span: Span): void {
  if (depth > MAX_NESTING) throw overLimit("the nesting", MAX_NESTING, "levels", span);
}

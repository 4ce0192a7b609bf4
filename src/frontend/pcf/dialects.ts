/**
 * Spellings of other dialects that only their surroundings tell from ours. Each rule applies only to tokens that would
 * otherwise be an error, so none changes the meaning of a valid file.
 */
import { present } from "../../base/errors.js";
import type { Token, TokenType } from "./lexer.js";

/** No keyword `rec` or `and` comes before one of these. */
const AFTER_A_BOUND_NAME = new Set<TokenType>(["colon", "dot", "arrow", "doubleArrow", "equals", "close"]);

export function readDialects(tokens: readonly Token[], isPredefined: (name: string) => boolean): Token[] {
  return withLets(asNames(asNames(tokens, "rec"), "and"), isPredefined);
}

/** In a file that binds `rec` or `and`, that word is a name, except in `let rec f`. */
function asNames(tokens: readonly Token[], word: "rec" | "and"): readonly Token[] {
  const typeAt = (index: number): TokenType => tokens[index]?.type ?? "eof";
  const hasLet = tokens.some(({ type }) => type === "let" || type === "letrec");
  const opensLetRec = (index: number): boolean =>
    word === "rec" && typeAt(index - 1) === "let" && (typeAt(index + 1) === "name" || typeAt(index + 1) === "and");
  const isBound = (index: number): boolean =>
    AFTER_A_BOUND_NAME.has(typeAt(index + 1)) ||
    typeAt(index - 1) === "fun" ||
    (word === "and" && (hasLet ? ["let", "letrec", "rec"] : ["semicolon", "eof"]).includes(typeAt(index - 1)));
  if (!tokens.some(({ text }, index) => text === word && isBound(index))) return tokens;
  return tokens.map((token, index) =>
    token.text === word && !opensLetRec(index) ? { ...token, type: "name" } : token,
  );
}

/**
 * At the start of a file or after `;`, `f x = t` is a definition where it cannot be a comparison: a name in it is not
 * defined, or `t` is a function. After one such definition all are.
 */
function withLets(tokens: readonly Token[], isPredefined: (name: string) => boolean): Token[] {
  const defined = new Set<string>();
  const marked: Token[] = [];
  let [depth, seen] = [0, false];
  for (const [index, token] of tokens.entries()) {
    const previous = tokens[index - 1]?.type ?? "semicolon";
    if (token.type === "name" && ["let", "letrec", "rec", "and"].includes(previous)) defined.add(token.text);
    if (token.type === "name" && previous === "semicolon" && depth === 0) {
      let end = index;
      while (tokens[end]?.type === "name") end++;
      const isUnknown = ({ text }: Token): boolean => !defined.has(text) && !isPredefined(text);
      const defines = seen || tokens.slice(index, end).some(isUnknown) || tokens[end + 1]?.type === "fun";
      if (defines && present(tokens[end]).type === "equals") {
        seen = true;
        marked.push({ type: "let", text: "let", span: { start: token.span.start, end: token.span.start } });
      }
    }
    depth += token.type === "openList" ? 1 : token.type === "closeList" ? -1 : 0;
    marked.push(token);
  }
  return marked;
}

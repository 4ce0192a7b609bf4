import type { Token, TokenType } from "./lexer.js";

const SEPARATORS = new Set<TokenType>(["dot", "arrow", "doubleArrow"]);
const BEFORE_AN_EXPRESSION = new Set<TokenType>([...SEPARATORS, "equals", "open", "in", "then", "else", "semicolon"]);

/**
 * `fix` either binds a name, as `rec` does (`fix f. t`, `fix f fun n -> t`), or takes a function (`fix F n`).
 * What follows the would-be parameters tells which, and a binding `fix` becomes a `rec` token. No scan passes another
 * `fix`, so all of them together take linear time.
 */
export function markFixBinders(tokens: readonly Token[]): Token[] {
  const typeAt = (index: number): TokenType => tokens[index]?.type ?? "eof";

  /** The index after the parenthesis that closes a type beginning at `start`; null if no such type is there. */
  function afterClosedType(start: number): number | null {
    let afterOperand = false;
    for (let index = start, depth = 1; ; index++) {
      const type = typeAt(index);
      if (afterOperand ? type !== "arrow" && type !== "close" : type !== "name" && type !== "open") return null;
      if (type === "open") depth++;
      if (type === "close" && --depth === 0) return index + 1;
      afterOperand = type === "name" || type === "close";
    }
  }

  /** The same in a parameter, where a type can also have products and lists. */
  function afterParentheses(start: number, allowed: readonly TokenType[]): number | null {
    for (let index = start, depth = 1; ; index++) {
      const type = typeAt(index);
      if (type === "open") depth++;
      else if (type === "close" && --depth === 0) return index + 1;
      else if (type !== "close" && !allowed.includes(type)) return null;
    }
  }

  function afterParameter(start: number): number | null {
    if (typeAt(start) === "name") return start + 1;
    if (typeAt(start) !== "open") return null;
    let index = start + 1;
    while (typeAt(index) === "name") index++;
    if (typeAt(index) === "close" && index === start + 2) return index + 1;
    if (typeAt(index) === "colon") return afterParentheses(index + 1, ["name", "arrow", "multiplicative"]);
    const end = afterParentheses(start + 1, ["name", "comma", "colon", "arrow", "multiplicative"]);
    return end !== null && tokens.slice(start, end).some(({ type }) => type === "comma") ? end : null;
  }

  function afterParameters(start: number): { index: number; parameters: number } {
    let [index, parameters] = [start, 0];
    for (let next = afterParameter(index); next !== null; next = afterParameter(index)) {
      index = next;
      parameters++;
    }
    return { index, parameters };
  }

  /** `fixfun f x -> t` is `fix f x -> t`, where an expression begins. Anywhere else `fixfun` is a name. */
  function isFixfun(start: number): boolean {
    if (tokens[start]?.text !== "fixfun" || (start > 0 && !BEFORE_AN_EXPRESSION.has(typeAt(start - 1)))) return false;
    const { index, parameters } = afterParameters(start + 1);
    return parameters > 1 && SEPARATORS.has(typeAt(index));
  }

  function binds(start: number): boolean {
    const { index, parameters } = afterParameters(start);
    const type = typeAt(index);
    if (type === "fun") return parameters === 1;
    if (type === "colon") return afterClosedType(index + 1) === null;
    return SEPARATORS.has(type) || type === "is";
  }

  return tokens.map((token, index) =>
    (token.type === "fix" ? binds(index + 1) : isFixfun(index)) ? { ...token, type: "rec" } : token,
  );
}

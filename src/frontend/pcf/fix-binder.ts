import type { Token, TokenType } from "./lexer.js";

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

  function afterParameter(start: number): number | null {
    if (typeAt(start) === "name") return start + 1;
    if (typeAt(start) !== "open") return null;
    let index = start + 1;
    while (typeAt(index) === "name") index++;
    if (typeAt(index) === "close" && index === start + 2) return index + 1;
    return typeAt(index) === "colon" ? afterClosedType(index + 1) : null;
  }

  function binds(start: number): boolean {
    let [index, parameters] = [start, 0];
    for (let next = afterParameter(index); next !== null; next = afterParameter(index)) {
      index = next;
      parameters++;
    }
    const type = typeAt(index);
    if (type === "fun") return parameters === 1;
    if (type === "colon") return afterClosedType(index + 1) === null;
    return type === "dot" || type === "arrow" || type === "doubleArrow" || type === "is";
  }

  return tokens.map((token, index) => (token.type === "fix" && binds(index + 1) ? { ...token, type: "rec" } : token));
}

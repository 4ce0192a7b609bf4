import type { BinaryOperator } from "./term.js";

/** Precedences, loosest first. An open phrase reaches as far right as it can. */
export const [OPEN, COMPARISON, SUM, PRODUCT, APPLICATION, ATOM] = [0, 1, 2, 3, 4, 5];

/** Text, or a part with the least precedence that it may have without parentheses. */
export type Piece<Node> = string | readonly [Node, number];
/** The precedence of a phrase, then its pieces. */
export type Layout<Node> = readonly [number, ...Piece<Node>[]];

export function operation<Node>(left: Node, operator: BinaryOperator, right: Node): Layout<Node> {
  const precedence = "+-".includes(operator) ? SUM : "*/%".includes(operator) ? PRODUCT : COMPARISON;
  return [precedence, [left, Math.max(precedence, SUM)], ` ${operator} `, [right, precedence + 1]];
}

export function separated<Node>(nodes: readonly Node[], separator: string, precedence = OPEN): Piece<Node>[] {
  return nodes.flatMap<Piece<Node>>((node) => [separator, [node, precedence]]).slice(1);
}

/** Prints a tree without the host's stack, and looks no further than `maxLength` needs. */
export function layOut<Node>(root: Node, layoutOf: (node: Node) => Layout<Node>, maxLength = Infinity): string {
  let text = "";
  const pending: Piece<Node>[] = [[root, OPEN]];
  for (let piece = pending.pop(); piece !== undefined; piece = pending.pop()) {
    if (typeof piece === "string") {
      text += piece;
      if (text.length > maxLength) return `${text.slice(0, maxLength - 1).trimEnd()}…`;
      continue;
    }
    const [precedence, ...pieces] = layoutOf(piece[0]);
    for (const part of (precedence < piece[1] ? ["(", ...pieces, ")"] : pieces).reverse()) pending.push(part);
  }
  return text;
}

/** Where a text stops being OCaml, and what to say of it. */
import type { Parser } from "web-tree-sitter";
import { InputError } from "../../../base/errors.js";
import type { SourceText, SyntaxNode, SyntaxTree } from "./tree.js";

export interface SyntaxFailure {
  /** Of the first token that cannot follow those before it; the end of the text if more must follow. */
  readonly offset: number;
  readonly error: InputError;
}

const CLOSERS: ReadonlyMap<string, string> = new Map([
  ["(", ")"],
  ["[", "]"],
  ["[|", "|]"],
  ["{", "}"],
  ["begin", "end"],
  ["struct", "end"],
  ["sig", "end"],
  ["if", "then"],
  ["match", "with"],
  ["try", "with"],
]);

/** For the `tree`, which has an error, of the text from `start` to `end`. */
export function syntaxFailure(
  parser: Parser,
  source: SourceText,
  tree: SyntaxTree,
  start: number,
  end: number,
): SyntaxFailure {
  const tokens = tree.root
    .descendants()
    .filter((node) => node.children.length === 0 && node.end > node.start)
    .sort((left, right) => left.start - right.start);
  const stop = Math.min(stoppingPlace(parser, source, start, end), tree.misplaced?.start ?? end);
  const before = tokens.filter((token) => token.start < stop);
  const culprit = tokens[before.length];
  const open = unclosed(before);
  const advice =
    open && `The \`${open.text}\` on line ${open.span.start.line} still needs its \`${CLOSERS.get(open.text)}\`.`;
  const failure = (message: string, at: SyntaxNode | undefined, hint = advice ?? null): SyntaxFailure => ({
    offset: culprit?.start ?? end,
    error: new InputError("syntax", message, at?.span ?? source.span(start, end), hint),
  });
  const opening = tokens.find((token) => token.start <= stop && source.text.startsWith("(*", token.start));
  if (opening !== undefined) return failure("this comment is never closed", opening, null);
  const quote = tokens.find((token) => token.start <= stop && token.text === '"');
  if (quote !== undefined) return failure("this string is never closed", quote, null);
  if (culprit !== undefined) return failure(`\`${shortened(culprit.text)}\` is not expected here`, culprit);
  const last = before.at(-1);
  return failure(
    `the definition ends too early, after \`${shortened(last?.text ?? "")}\``,
    last,
    advice ?? missingIn(before),
  );
}

/**
 * The offset up to which the text is the beginning of a program. The tree does not show it, since an error node covers
 * whatever recovery gave up. The parser's log does: it first resumes when all its alternatives have failed.
 */
function stoppingPlace(parser: Parser, source: SourceText, start: number, end: number): number {
  let [reached, hasFailed] = [start, false];
  parser.setLogger((message) => {
    hasFailed ||= message.startsWith("resume version");
    const place = hasFailed ? null : /^process version.*row:(\d+), col:(\d+)/.exec(message);
    // Columns are in bytes of UTF-16.
    if (place !== null) reached = Math.max(reached, source.offset(start, Number(place[1]), Number(place[2]) / 2));
  });
  try {
    parser.parse(source.text.slice(start, end))?.delete();
  } finally {
    parser.setLogger(null);
  }
  return reached;
}

/** The innermost bracket or keyword that is still to be closed. */
function unclosed(tokens: readonly SyntaxNode[]): SyntaxNode | undefined {
  const open: SyntaxNode[] = [];
  for (const token of tokens) {
    if (CLOSERS.has(token.text)) open.push(token);
    else if (token.text === CLOSERS.get(open.at(-1)?.text ?? "")) open.pop();
  }
  return open.at(-1);
}

function missingIn(tokens: readonly SyntaxNode[]): string | null {
  const count = (keyword: string): number => tokens.filter(({ text }) => text === keyword).length;
  return count("let") > count("in") + 1 ? "A `let` inside a definition needs an `in`." : null;
}

function shortened(token: string): string {
  return token.length > 20 || token.includes("\n") ? `${token.slice(0, 20).split("\n")[0]}…` : token;
}

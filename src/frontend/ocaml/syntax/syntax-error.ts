/** Where a text stops being OCaml, and what to say of it. */
import type { Parser } from "web-tree-sitter";
import { InputError, present } from "../../../base/errors.js";
import type { Comment } from "../../source.js";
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
  const stop = Math.min(stoppingPlace(parser, source, start, end), tree.misplaced?.start ?? end);
  const before = tree.root
    .descendants()
    .filter((node) => node.children.length === 0 && node.end > node.start && node.start < stop)
    .sort((left, right) => left.start - right.start);
  const last = before.at(-1);
  const [offset, token] = tokenAfter(stop, source.text.slice(0, end), tree.comments);
  const failure = (message: string, from: number, text: string, advice: string | null): SyntaxFailure => ({
    offset,
    error: new InputError("syntax", message, source.span(from, from + text.length), advice),
  });
  if (token === "(*")
    return failure("this comment is never closed", offset, token, 'Comments nest, and a `"` in one opens a string.');
  const quote = before.find(({ text }) => text === '"' || (text.startsWith('"') && !text.endsWith('"')));
  if (quote !== undefined) return failure("this string is never closed", quote.start, '"', null);
  const advice = unclosed(before);
  if (token !== "") return failure(`\`${shortened(token)}\` is not expected here`, offset, token, advice);
  const text = last?.text ?? "";
  const message = `the definition ends too early, after \`${shortened(text)}\``;
  return failure(message, last?.start ?? start, text, advice ?? missingIn(before));
}

/** The next token, roughly, with its offset. At the end it is empty. */
function tokenAfter(offset: number, text: string, comments: readonly Comment[]): [number, string] {
  const pattern = /\(\*|;;|[\p{L}\d_']+|[-!$%&*+./:<=>?@^|~]+|\S|$/gu;
  pattern.lastIndex = offset;
  for (const { span } of comments)
    if (span.start.offset >= offset && text.slice(pattern.lastIndex, span.start.offset).trim() === "")
      pattern.lastIndex = span.end.offset;
    else if (span.start.offset >= offset) break;
  const found = present(pattern.exec(text));
  return [found.index, found[0]];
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

/** Names the innermost bracket or keyword that is still to be closed. */
function unclosed(tokens: readonly SyntaxNode[]): string | null {
  const open: SyntaxNode[] = [];
  for (const token of tokens) {
    if (CLOSERS.has(token.text)) open.push(token);
    else if (token.text === CLOSERS.get(open.at(-1)?.text ?? "")) open.pop();
  }
  const last = open.at(-1);
  if (last === undefined) return null;
  return `The \`${last.text}\` on line ${last.span.start.line} is still waiting for its \`${CLOSERS.get(last.text)}\`.`;
}

function missingIn(tokens: readonly SyntaxNode[]): string | null {
  const count = (keyword: string): number => tokens.filter(({ text }) => text === keyword).length;
  return count("let") > count("in") + 1 ? "A `let` inside a definition needs an `in`." : null;
}

function shortened(token: string): string {
  return token.length > 20 || token.includes("\n") ? `${token.slice(0, 20).split("\n")[0]}…` : token;
}

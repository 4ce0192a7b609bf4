import moo from "moo";
import { InputError, present } from "../../base/errors.js";
import { MAX_SOURCE_TOKENS, overLimit } from "../../base/limits.js";
import type { Position, Span } from "../../base/span.js";
import type { Comment } from "../source.js";

const KEYWORDS = {
  let: ["let"],
  letrec: ["letrec"],
  rec: ["rec"],
  and: ["and"],
  in: ["in"],
  end: ["end"],
  fun: ["fun", "fn"],
  is: ["is"],
  fix: ["fix"],
  if: ["if", "ifz"],
  then: ["then"],
  else: ["else"],
  match: ["match", "case"],
  with: ["with", "of"],
  type: ["type"],
} satisfies Record<string, string[]>;

const SYMBOLS = {
  fun: ["\\", "λ", "𝜆"],
  rec: ["μ", "µ", "𝜇"],
  arrow: ["->", "→", "⟶", "−>"],
  doubleArrow: ["=>", "⇒", "↦"],
  dot: ["."],
  colon: [":"],
  semicolon: [";;", ";"],
  bar: ["|"],
  open: ["(", "⟨"],
  close: [")", "⟩"],
  openList: ["["],
  closeList: ["]"],
  comma: [","],
  cons: ["::", "∷"],
  conjunction: ["&&", "∧"],
  disjunction: ["||", "∨"],
  equals: ["="],
  comparison: ["==", "<>", "!=", "≠", "<", "<=", "≤", ">", ">=", "≥"],
  additive: ["+", "-", "−", "–", "∸"],
  multiplicative: ["*", "×", "∗", "/", "%"],
  /** Symbols of other languages, kept whole for the error message. */
  foreign: [":=", "/*", "{-", "**"],
} satisfies Record<string, string[]>;

export type TokenType = keyof typeof KEYWORDS | keyof typeof SYMBOLS | "name" | "numeral" | "eof";

export interface Token {
  readonly type: TokenType;
  readonly text: string;
  readonly span: Span;
}

/** As in formulas, so that a parameter can be named in a bound. But `λ` and `μ` are symbols. */
const NAME = /(?![λμµ𝜆𝜇ⁿ])[\p{L}_](?:(?![λ𝜆ⁿ])[\p{L}\p{M}\p{Nd}_'′’₀-₉])*/u;

const lexer = moo.states({
  code: {
    blank: { match: /[\s\u200b\u2060\u00ad]+/u, lineBreaks: true },
    lineComment: /(?:#|--|\/\/)[^\r\n]*/u,
    commentOpen: { match: "(*", push: "comment" },
    malformedNumeral: /[0-9]+(?:\.[0-9]+|(?![λ𝜆])[\p{L}_][\p{L}\p{Nd}_]*)/u,
    numeral: /[0-9]+/u,
    zeroTest: { match: /(?:is-zero\??|(?:is)?zero\?)(?![\p{L}\p{Nd}_'])/u, type: () => "name" },
    name: { match: NAME, type: moo.keywords(KEYWORDS) },
    // moo tries rules in order, so the longer symbols go first.
    ...Object.fromEntries(
      Object.entries(SYMBOLS)
        .flatMap(([type, spellings]) => spellings.map((text) => ({ type, text })))
        .sort((left, right) => right.text.length - left.text.length)
        .map(({ type, text }) => [`symbol ${text}`, { match: text, type: () => type }]),
    ),
    foreign: /[^\s]/u,
  },
  comment: {
    commentOpen: { match: "(*", push: "comment" },
    commentClose: { match: "*)", pop: 1 },
    commentText: { match: /[^(*]+|[(*]/u, lineBreaks: true },
  },
});

export function isKeyword(text: string): boolean {
  return Object.values(KEYWORDS).some((spellings) => spellings.includes(text));
}

/** The tokens end with `eof`. A character that the language lacks is a `foreign` token, which no rule accepts. */
export function tokenize(source: string): { tokens: Token[]; comments: Comment[] } {
  const tokens: Token[] = [];
  const comments: Comment[] = [];
  const openComments: Span[] = [];
  // A lone carriage return ends a line too. Replacing it keeps every offset.
  lexer.reset(source.replace(/\r(?!\n)/g, "\n"));
  for (let token = lexer.next(); token !== undefined; token = lexer.next()) {
    const { type, text } = token;
    if (type === "blank" || type === "commentText") continue;
    const span = spanOf(token);
    if (type === "lineComment") comments.push({ text, span });
    else if (type === "commentOpen") openComments.push(span);
    else if (type === "commentClose") {
      const { start } = present(openComments.pop());
      if (openComments.length > 0) continue;
      comments.push({ text: source.slice(start.offset, span.end.offset), span: { start, end: span.end } });
    } else tokens.push({ type: type === "malformedNumeral" ? "foreign" : (type as TokenType), text, span });
    if (tokens.length > MAX_SOURCE_TOKENS) throw overLimit("the program", MAX_SOURCE_TOKENS, "tokens", span);
  }
  if (openComments.length > 0) {
    const advice = "Comments nest: each `(*` needs a `*)` of its own.";
    throw new InputError("syntax", "this comment is never closed", openComments[0], advice);
  }
  const end: Position = tokens.at(-1)?.span.end ?? { offset: 0, line: 1, column: 1 };
  tokens.push({ type: "eof", text: "", span: { start: end, end } });
  return { tokens, comments };
}

/** For a token within one line. */
function spanOf({ offset, line, col, text }: moo.Token): Span {
  return {
    start: { offset, line, column: col },
    end: { offset: offset + text.length, line, column: col + text.length },
  };
}

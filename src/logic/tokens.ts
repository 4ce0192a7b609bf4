import { InputError, type InputErrorKind, present } from "../base/errors.js";
import type { Position, Span } from "../base/span.js";

/** Limits on the text of one formula or hint. */
const MAX_CHARACTERS = 20_000;
const MAX_TOKENS = 2_000;

export interface Token {
  /** `raised` is a superscript. `unknown` is a character that the language does not have. */
  readonly kind: "numeral" | "name" | "symbol" | "raised" | "unknown" | "end";
  /** In the plain spelling: `*` for `×`, `2` for `²`. */
  readonly text: string;
  readonly start: number;
  readonly end: number;
}

const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹";

/** For each symbol, its other spellings. Longer spellings are tried first. */
const SYMBOLS: Readonly<Record<string, readonly string[]>> = {
  "^": ["**"],
  "<=": ["≤"],
  ">=": ["≥"],
  "<>": ["!=", "≠"],
  "=": ["=="],
  "*": ["×", "·", "⋅", "∗"],
  "-": ["−", "–"],
  "/": ["÷", "∕"],
  "&&": ["∧"],
};

const ADVICE = new Map([
  ["%", "A remainder is mod(a, b)."],
  ["√", "The square root is isqrt(a), rounded down."],
  ["∸", "Subtraction that stops at 0 is monus(a, b)."],
]);

const PATTERN = new RegExp(
  [
    String.raw`(?<numeral>(?:\d+(?:\.\d+)?|\.\d+)(?:[eE]\d{1,4}(?!\d))?)`,
    `(?<raised>[${SUPERSCRIPTS}]+|ⁿ)`,
    String.raw`(?<name>[\p{L}_](?:(?![ⁿ${SUPERSCRIPTS}])[\p{L}\p{M}\p{N}_'′’]|\.(?=[\p{L}\p{N}_]))*)`,
    String.raw`(?<symbol>\*\*|<=|>=|<>|!=|==|&&|[-+*/^!(),:<>=≤≥≠×·⋅∗−–÷∕∧])`,
    String.raw`(?<unknown>\S)`,
  ].join("|"),
  "gu",
);

/** A cursor over the tokens of a text, which places errors in it. */
export class Tokens {
  private readonly tokens: Token[] = [];
  private index = 0;

  /** `advice` goes with every error that brings none of its own. The text begins at `origin`. */
  constructor(
    private readonly text: string,
    private readonly kind: InputErrorKind,
    private readonly advice: string,
    private readonly origin: Position = { offset: 0, line: 1, column: 1 },
  ) {
    if (text.length > MAX_CHARACTERS) throw this.limit(`a formula may have at most ${MAX_CHARACTERS} characters`);
    for (const match of text.matchAll(PATTERN)) this.tokens.push(tokenOf(match));
    if (this.tokens.length > MAX_TOKENS) throw this.limit(`a formula may have at most ${MAX_TOKENS} symbols`);
    const end = text.trimEnd().length;
    this.tokens.push({ kind: "end", text: "", start: end, end });
  }

  peek(ahead = 0): Token {
    return present(this.tokens[Math.min(this.index + ahead, this.tokens.length - 1)]);
  }

  /** Gives the first of the tokens taken. */
  take(count = 1): Token {
    const token = this.peek();
    this.index += count;
    return token;
  }

  accept(text: string): boolean {
    if (this.peek().text !== text) return false;
    this.index++;
    return true;
  }

  expect(text: string): void {
    if (!this.accept(text)) throw this.unexpected(`\`${text}\``);
  }

  /** Reads the next name as one name for each of its letters. */
  splitLetters(): void {
    const { text, start } = this.peek();
    const letters = Array.from(text, (letter, index): Token => {
      return { kind: "name", text: letter, start: start + index, end: start + index + 1 };
    });
    this.tokens.splice(this.index, 1, ...letters);
  }

  /** The next name with the parentheses after it, such as `len(xs)`, and how many tokens that is. Null if unbalanced. */
  peekCall(): { readonly text: string; readonly length: number } | null {
    for (let length = 2, depth = 0; this.peek(length - 1).kind !== "end"; length++) {
      const { text, end } = this.peek(length - 1);
      depth += text === "(" ? 1 : text === ")" ? -1 : 0;
      if (depth > 0) continue;
      const written = this.text.slice(this.peek().start, end);
      return text === ")" ? { text: written.replace(/\s+/g, "").replaceAll(",", ", "), length } : null;
    }
    return null;
  }

  /** The text from a token up to the last one taken. */
  since(first: Token): Token {
    const { end } = present(this.tokens[this.index - 1]);
    return { ...first, text: this.text.slice(first.start, end), end };
  }

  unexpected(expected: string): InputError {
    const token = this.peek();
    const found = token.kind === "end" ? "the text ends" : `found ${quote(this.text.slice(token.start, token.end))}`;
    return this.error(token, `expected ${expected}, but ${found}`, ADVICE.get(token.text));
  }

  error(at: Token, message: string, advice: string | null = null): InputError {
    return new InputError(
      this.kind,
      message,
      this.spanOf(at),
      advice === null ? this.advice : `${advice} ${this.advice}`,
    );
  }

  limit(message: string, at: Token | null = null): InputError {
    return new InputError("limit", message, this.spanOf(at ?? { start: 0, end: 1 }));
  }

  spanOf({ start, end }: Pick<Token, "start" | "end">): Span {
    const place = (offset: number): Position => positionAfter(this.origin, this.text.slice(0, offset));
    return { start: place(start), end: place(end) };
  }
}

function tokenOf(match: RegExpExecArray): Token {
  const [written] = match;
  const place = { start: match.index, end: match.index + written.length };
  const groups = present(match.groups);
  if (groups.numeral !== undefined) return { kind: "numeral", text: written, ...place };
  if (groups.name !== undefined) return { kind: "name", text: written === "log₂" ? "log2" : written, ...place };
  if (groups.raised !== undefined) return { kind: "raised", text: written.normalize("NFKC"), ...place };
  if (groups.unknown !== undefined) return { kind: "unknown", text: written, ...place };
  const plain = Object.entries(SYMBOLS).find(([, spellings]) => spellings.includes(written));
  return { kind: "symbol", text: plain?.[0] ?? written, ...place };
}

/** A character that does not show is given by its number. */
function quote(text: string): string {
  if (!/^\p{C}$/u.test(text)) return `\`${text}\``;
  return `U+${present(text.codePointAt(0)).toString(16).toUpperCase().padStart(4, "0")}`;
}

/** Where a text that begins at `start` ends. */
export function positionAfter(start: Position, text: string): Position {
  const lines = text.split(/\r\n?|\n/);
  const column = (lines.length === 1 ? start.column : 1) + present(lines.at(-1)).length;
  return { offset: start.offset + text.length, line: start.line + lines.length - 1, column };
}

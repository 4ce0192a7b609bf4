import nearley from "nearley";
import { InputError, InternalError, present } from "../../base/errors.js";
import { MAX_SOURCE_BYTES, overLimit } from "../../base/limits.js";
import type { Comment } from "../source.js";
import type { Broken, Item, SourceFile } from "./ast.js";
import { readDialects } from "./dialects.js";
import { isPredefined } from "../typing/predefined.js";
import * as make from "./actions.js";
import { syntaxError } from "./errors.js";
import { markFixBinders } from "./fix-binder.js";
import { RULES } from "./grammar.generated.js";
import { type Token, tokenize, type TokenType } from "./lexer.js";
import { checkNesting, checkTokenNesting } from "./nesting.js";

/** For each guard of the grammar, the tokens before which it fails. */
const GUARDS: Readonly<Record<string, ReadonlySet<TokenType>>> = {
  NothingContinues: new Set([
    ...(["name", "numeral", "open", "openList", "fun", "rec", "fix", "if", "match"] as const),
    // An arrow continues a type that reads as an expression so far: `fun f : Nat -> Nat -> t`.
    ...(["equals", "comparison", "additive", "multiplicative", "cons", "conjunction", "disjunction", "arrow"] as const),
  ]),
  NoEndFollows: new Set(["end"]),
  NoAndFollows: new Set(["and"]),
  NoArrowFollows: new Set(["arrow"]),
};

/** The part of nearley's chart that its published types leave out. */
interface Chart {
  readonly table: readonly {
    readonly scannable: readonly { readonly rule: { readonly symbols: { type: TokenType }[] }; readonly dot: number }[];
  }[];
}

/** Reads a source file. It does not use the host's stack. */
export function parse(source: string): SourceFile {
  const { tokens, comments } = prepare(source);
  const items = parseTokens(tokens);
  if (items.length === 0) {
    const message = comments.length === 0 ? "the file is empty" : "the file is empty but for comments";
    throw new InputError("file", message, null, "Write a definition, such as `let main n = succ n`.");
  }
  checkNesting(items);
  return { items, comments };
}

/** Where the whole does not parse, reads by itself each part that a `let` or a `type` in the first column opens. */
export function parseWhatCan(source: string): { items: (Item | Broken)[]; comments: readonly Comment[] } {
  const { tokens, comments } = prepare(source);
  const end = present(tokens.at(-1));
  const attempt = (part: readonly Token[]): (Item | Broken)[] => {
    const [first = end, last = first] = [part[0], part.at(-1)];
    try {
      const items = parseTokens([...part, { ...end, span: { start: last.span.end, end: last.span.end } }]);
      checkNesting(items);
      return items;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const heads = part.flatMap(({ type }, index) => {
        const opens = type === "and" || (index === 0 && (type === "let" || type === "letrec"));
        return (opens && part.slice(index + 1, index + 3).find(isName)) || [];
      });
      const span = { start: first.span.start, end: last.span.end };
      return [{ kind: "broken", names: heads.map((head) => make.name([head])), error, span }];
    }
  };
  const whole = attempt(tokens.slice(0, -1));
  if (whole[0]?.kind !== "broken") return { items: whole, comments };
  const starts = tokens.flatMap(({ type, span }, index) => {
    const opens =
      ["let", "letrec", "type"].includes(type) && span.start.column === 1 && tokens[index - 1]?.type !== "in";
    return opens || index === 0 ? [index] : [];
  });
  return { items: starts.flatMap((start, next) => attempt(tokens.slice(start, starts[next + 1] ?? -1))), comments };
}

function isName({ type }: Token): boolean {
  return type === "name";
}

function prepare(source: string): { tokens: Token[]; comments: Comment[] } {
  if (source.length > MAX_SOURCE_BYTES) throw overLimit("the file", MAX_SOURCE_BYTES, "bytes");
  const { tokens, comments } = tokenize(source);
  checkTokenNesting(tokens);
  return { tokens: markFixBinders(readDialects(tokens, isPredefined)), comments };
}

function parseTokens(tokens: readonly Token[]): Item[] {
  let next = 0;
  const lexer = { reset: () => undefined, save: () => ({}), formatError: () => "", next: () => tokens[next++] };
  const rules = RULES.map((rule) => {
    const guard = GUARDS[rule.name];
    if (guard === undefined) return rule;
    const postprocess = (_: unknown, index: number, reject: unknown): unknown =>
      guard.has(present(tokens[index]).type) ? reject : null;
    return { ...rule, postprocess };
  });
  const compiled = { Lexer: lexer, ParserStart: "File", ParserRules: rules } as unknown as nearley.CompiledRules;
  const parser = new nearley.Parser(nearley.Grammar.fromCompiled(compiled));
  // nearley words its own report here, from every rule in progress.
  const reportError = (): never => {
    const { scannable } = present((parser as unknown as Chart).table[next - 1]);
    const expected = scannable.map(({ rule, dot }) => present(rule.symbols[dot]).type);
    throw syntaxError(tokens, next - 1, new Set(expected));
  };
  Object.assign(parser, { reportError }).feed("");
  if (parser.results.length !== 1) throw new InternalError(`the source has ${parser.results.length} parses`);
  return parser.results[0] as Item[];
}

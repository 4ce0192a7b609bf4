import nearley from "nearley";
import { InputError, InternalError, present } from "../../base/errors.js";
import { MAX_SOURCE_BYTES, overLimit } from "../../base/limits.js";
import type { Item, SourceFile } from "./ast.js";
import { syntaxError } from "./errors.js";
import { markFixBinders } from "./fix-binder.js";
import { RULES } from "./grammar.generated.js";
import { type Token, tokenize, type TokenType } from "./lexer.js";
import { checkNesting, checkTokenNesting } from "./nesting.js";

/** For each guard of the grammar, the tokens before which it fails. */
const GUARDS: Readonly<Record<string, ReadonlySet<TokenType>>> = {
  NothingContinues: new Set([
    ...(["name", "numeral", "open", "fun", "rec", "fix", "if", "match"] as const),
    // An arrow continues a type that reads as an expression so far: `fun f : Nat -> Nat -> t`.
    ...(["equals", "comparison", "additive", "multiplicative", "arrow"] as const),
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
  if (source.length > MAX_SOURCE_BYTES) throw overLimit("the file", MAX_SOURCE_BYTES, "bytes");
  const { tokens, comments } = tokenize(source);
  checkTokenNesting(tokens);
  const items = parseTokens(markFixBinders(tokens));
  if (items.length === 0) {
    const message = comments.length === 0 ? "the file is empty" : "the file is empty but for comments";
    throw new InputError("file", message, null, "Write a definition, such as `let main n = succ n`.");
  }
  checkNesting(items);
  return { items, comments };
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

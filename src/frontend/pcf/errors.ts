import { InputError, present } from "../../base/errors.js";
import { isKeyword, type Token, type TokenType } from "./lexer.js";

type Cause = [message: string, advice: string];

export const DEFINITION_ADVICE = "A definition reads `let f x = t`, and a function `fun x -> t`.";
const NUMBERS_ONLY = "PCF has natural numbers, booleans, pairs, lists and functions.";

/** What a symbol of another language stands for, and what to write instead. */
const UNSUPPORTED: readonly (readonly [RegExp, ...Cause])[] = [
  [/^@$/, "`@` is not supported", "Define a function that appends two lists."],
  [/^["“”]$/, "strings are not supported", NUMBERS_ONLY],
  [/^['‘]$/, "characters and type variables are not supported", "Leave a type out to have it inferred."],
  [/^[{}]$/, "records and blocks in braces are not supported", "Group with parentheses."],
  [/^(?::=|!)$/, "references and assignment are not supported", "Define with `=`, and negate with `not`."],
  [/^&$/, "`&` is not supported", "Write `&&`."],
  [/^(?:\^|\*\*)$/, "powers are not supported", "The operators are + - * / % and the comparisons."],
  [/^(?:\/\*|\{-)$/, "this kind of comment is not supported", "Write `(* … *)`, or begin it with `#`, `--` or `//`."],
  [/^\d+\.\d+$/, "fractions are not supported", NUMBERS_ONLY],
];

/** In the order in which a message lists them. */
const CLOSERS: readonly (readonly [TokenType, string])[] = [
  ["then", "`then`"],
  ["else", "`else`"],
  ["with", "`with`"],
  ["bar", "`|` and another case"],
  ["in", "`in`"],
  ["close", "`)`"],
  ["closeList", "`]`"],
];

/** The error for the token at `index`, where the grammar accepts only the `expected` types. */
export function syntaxError(tokens: readonly Token[], index: number, expected: ReadonlySet<TokenType>): InputError {
  const token = present(tokens[index]);
  const leader = lineLeader(tokens, index);
  const declaration = leader === undefined ? null : foreignDeclaration(leader);
  if (declaration !== null) return declaration;
  const unsupported = unsupportedAt(tokens, index, expected);
  if (unsupported !== null) return new InputError("unsupported", unsupported[0], token.span, unsupported[1]);
  if (token.type === "foreign") {
    const message = /^\d/.test(token.text) ? "is neither a numeral nor a name" : "is not a symbol of the language";
    return new InputError("syntax", `${quote(token.text)} ${message}`, token.span);
  }
  const found = token.type === "eof" ? "the file ends" : `found ${quote(token.text)}`;
  const message = `expected ${describe(expected, tokens[index - 1])}, but ${found}`;
  return new InputError("syntax", message, token.span, adviceAt(tokens, index, expected));
}

/** The token in the first column of the line that holds the token at `index`. */
function lineLeader(tokens: readonly Token[], index: number): Token | undefined {
  const { line } = present(tokens[index]).span.start;
  return tokens.find(({ span: { start } }) => start.line === line && start.column === 1);
}

/** The error for a word that opens a declaration in other languages; null for any other word. */
export function foreignDeclaration(word: Pick<Token, "text" | "span">): InputError | null {
  const error = (message: string, advice: string): InputError =>
    new InputError("unsupported", message, word.span, advice);
  if (["import", "open", "include", "require", "use", "module"].includes(word.text)) {
    return error(`\`${word.text}\` is not supported: there are no modules`, "Put all definitions in one file.");
  }
  if (["data", "datatype"].includes(word.text)) return error("data types are not supported", NUMBERS_ONLY);
  if (["def", "define", "val", "function"].includes(word.text)) {
    return error(`\`${word.text}\` is not supported`, DEFINITION_ADVICE);
  }
  return null;
}

function unsupportedAt(tokens: readonly Token[], index: number, expected: ReadonlySet<TokenType>): Cause | null {
  const { type, text } = present(tokens[index]);
  const previous = tokens[index - 1];
  const inType = expected.has("arrow") && !expected.has("additive");
  for (const [pattern, ...cause] of UNSUPPORTED) if (type === "foreign" && pattern.test(text)) return cause;
  if (type === "close" && previous?.type === "open") return ["the unit value `()` is not supported", "Use 0."];
  if (inType && expected.has("eof") && (type === "bar" || type === "with")) {
    return ["data types are not supported", NUMBERS_ONLY];
  }
  if (type === "additive" && text !== "+" && expected.has("numeral")) {
    return ["negative numbers are not supported", "Numbers are natural, and `-` stops at 0."];
  }
  return null;
}

function describe(expected: ReadonlySet<TokenType>, previous: Token | undefined): string {
  // An expression may end here, or go on. What would close it says more than what would continue it.
  if (expected.has("additive") || expected.has("eof")) {
    if (expected.has("eof"))
      return expected.has("if") && !expected.has("additive")
        ? "a definition or an expression"
        : "a definition, `;;` or the end of the file";
    const closers = CLOSERS.filter(([type]) => expected.has(type)).map(([, text]) => text);
    return closers.length === 0 ? "the end of the expression" : oneOf(closers);
  }
  if (expected.has("if")) return "an expression";
  if (expected.has("numeral")) return "a pattern, such as `0`, `succ m` or `x :: r`";
  if (expected.has("name") && ["colon", "arrow", "equals"].includes(previous?.type ?? "")) return "a type";
  const words = [
    expected.has("name") && (expected.has("colon") ? "a parameter" : "a name"),
    expected.has("colon") && !expected.has("equals") && !expected.has("dot") && "`:`",
    expected.has("equals") && "`=`",
    expected.has("arrow") && "`->`",
    expected.has("dot") && "`.`",
    expected.has("is") && !expected.has("dot") && "`is`",
    expected.has("comma") && "`,`",
    expected.has("cons") && "`::`",
    expected.has("closeList") && "`]`",
    expected.has("close") && "`)`",
  ];
  return oneOf(words.filter((word) => word !== false));
}

function adviceAt(tokens: readonly Token[], index: number, expected: ReadonlySet<TokenType>): string | null {
  const { type, text } = present(tokens[index]);
  const afterExpression = expected.has("additive");
  if (!afterExpression && expected.has("name") && !expected.has("eof") && type !== "let" && isKeyword(text)) {
    return `\`${text}\` is a keyword, so it cannot be a name.`;
  }
  const leader = lineLeader(tokens, index)?.type;
  if (type === "equals" && (leader === "name" || leader === "fun")) return DEFINITION_ADVICE;
  if (afterExpression && (type === "comparison" || type === "equals")) return "Comparisons do not chain.";
  if (afterExpression && type === "bar") return "A match has two cases: `0` and `succ m`, or `[]` and `x :: r`.";
  if (afterExpression && type === "comma") return "A pair needs parentheses: `(a, b)`.";
  const inPattern = tokens[index - 2]?.type === "open" && ["with", "bar"].includes(tokens[index - 4]?.type ?? "");
  if (inPattern) return "Patterns do not nest: write a second `match`.";
  if (!afterExpression && expected.has("eof") && (type === "name" || leader === "name"))
    return "Put `;;` before an expression.";
  if (type === "close" && expected.has("eof")) return "This parenthesis closes nothing.";
  if (!afterExpression || !expected.has("close")) return null;
  let depth = 0;
  const opening = tokens.slice(0, index).findLast((token) => {
    depth += token.type === "open" ? 1 : token.type === "close" ? -1 : 0;
    return depth > 0;
  });
  const { line, column } = present(opening).span.start;
  return `The parenthesis at line ${line}, column ${column} is still open.`;
}

function oneOf(words: readonly string[]): string {
  return words.length <= 1 ? words.join("") : `${words.slice(0, -1).join(", ")} or ${present(words.at(-1))}`;
}

/** Source text for a message, on one line and cut short. A character that does not show is given by its number. */
export function quote(text: string): string {
  if (/^\p{C}$/u.test(text)) return `U+${present(text.codePointAt(0)).toString(16).toUpperCase().padStart(4, "0")}`;
  const line = text.replace(/\s+/g, " ");
  return `\`${line.length > 50 ? `${line.slice(0, 48)}…` : line}\``;
}

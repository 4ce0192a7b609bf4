import { InputError, present } from "../base/errors.js";
import type { Span } from "../base/span.js";
import { type Condition, type Formula, variablesOf } from "./formula.js";
import { FormulaReader } from "./parse.js";
import { positionAfter, Tokens } from "./tokens.js";

/** A user's claim about a named function. It is checked like any guess. */
export interface Hint {
  readonly text: string;
  /** Where it stands in the source; null when a flag gave it. */
  readonly span: Span | null;
  readonly functionName: string;
  readonly given: readonly Condition[];
  readonly claim:
    | {
        /** `result` if the left side speaks of the result at all. */
        readonly kind: "cost" | "result";
        /** Over `cost`, `result` and the measures of the result. */
        readonly left: Formula;
        readonly relation: "=" | "<=" | ">=";
        readonly formula: Formula;
      }
    | { readonly kind: "ranking"; readonly ranking: readonly Formula[] };
}

const ADVICE =
  "A hint reads `f: cost <= 3*n + 3`, `f: result = x + y` or `f: ranking m, n`, then perhaps `when i <= n`.";

/** Reads a hint given by a flag. Such a hint has no place in the source, so an error tells its column in words. */
export function parseHint(text: string): Hint {
  try {
    return { ...readHint(new Tokens(text, "hint", ADVICE)), span: null };
  } catch (error) {
    if (!(error instanceof InputError) || error.kind !== "hint") throw error;
    const message = `in the hint \`${text}\`, column ${present(error.span).start.column}: ${error.message}`;
    throw new InputError("hint", message, null, error.advice);
  }
}

/**
 * The hints in comments that begin with `@hint`. In a block comment a hint may run over several lines, and each further
 * `@hint` begins another. The text of a comment is the source at its span, delimiters included.
 */
export function hintsIn(comments: readonly { readonly text: string; readonly span: Span }[]): Hint[] {
  return comments.flatMap(({ text, span }) => {
    if (!/^(?:\(\*+|#+|--+|\/\/+)\s*@hint\b/.test(text)) return [];
    const body = text.startsWith("(*") ? text.replace(/(?<!\*)\*+\)$/, "") : text;
    return [...body.matchAll(/(?<=@hint\b)(?:(?!@hint\b).)*/gs)].map((match) => {
      const origin = positionAfter(span.start, text.slice(0, match.index));
      return readHint(new Tokens(match[0], "hint", ADVICE, origin));
    });
  });
}

/** The variables of the function that the hint speaks of. */
export function namesUsedBy({ claim, given }: Hint): string[] {
  const claimed = claim.kind === "ranking" ? claim.ranking : [claim.formula];
  return [...variablesOf(...claimed, ...given.flatMap(({ left, right }) => [left, right]))];
}

/** Refuses a hint that speaks of a variable other than those of its function. */
export function checkHintNames(hint: Hint, names: readonly string[]): void {
  const unknown = namesUsedBy(hint).find((name) => !names.includes(name));
  if (unknown === undefined) return;
  const advice = `A hint on ${hint.functionName} may use ${names.join(", ") || "no variable"}.`;
  throw new InputError("hint", `unknown name \`${unknown}\` in the hint \`${hint.text}\``, hint.span, advice);
}

function readHint(tokens: Tokens): Hint {
  if (tokens.peek().kind !== "name") throw tokens.unexpected("the name of a function");
  const name = tokens.take();
  tokens.expect(":");
  const reader = new FormulaReader(tokens, null, ["when", "and"]);
  const claim = readClaim(tokens, reader);
  const given: Condition[] = [];
  if (tokens.accept("when")) {
    do given.push(...reader.comparisons());
    while (tokens.accept("and"));
  }
  if (tokens.peek().kind !== "end") {
    throw tokens.unexpected(`${given.length === 0 ? "`when`" : "`and`"} or the end of the hint`);
  }
  const whole = tokens.since(name);
  return { text: whole.text.replace(/\s+/g, " "), span: tokens.spanOf(whole), functionName: name.text, given, claim };
}

function readClaim(tokens: Tokens, reader: FormulaReader): Hint["claim"] {
  if (tokens.accept("ranking")) {
    const ranking = [reader.read()];
    while (tokens.accept(",")) ranking.push(reader.read());
    return { kind: "ranking", ranking };
  }
  const unexpected = tokens.unexpected("`cost`, `result` or `ranking`");
  if (tokens.peek().kind !== "name" && tokens.peek().kind !== "numeral") throw unexpected;
  const left = reader.read();
  const outputs = [...variablesOf(left)];
  if (outputs.length === 0 || !outputs.every((name) => name === "cost" || isOfResult(name))) throw unexpected;
  const relation = (["=", "<=", ">="] as const).find((symbol) => tokens.accept(symbol));
  if (relation === undefined) throw tokens.unexpected("`=`, `<=` or `>=`");
  return { kind: outputs.some(isOfResult) ? "result" : "cost", left, relation, formula: reader.read() };
}

/** Whether the name is `result` or a measure of it, such as `len(result.1)`. */
export function isOfResult(name: string): boolean {
  return /(?:^|[( ])result\b/.test(name);
}

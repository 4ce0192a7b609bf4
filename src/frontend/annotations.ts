/** `(* @bound FORMULA *)` before a definition. What merely looks like one is an error, so that no claim goes unchecked. */
import { InputError } from "../base/errors.js";
import type { Span } from "../base/span.js";
import { positionAfter } from "../logic/tokens.js";
import type { CheckedSource, Comment, Language, SourceDefinition } from "./source.js";
import { suggestion } from "./typing/suggest.js";

export interface Annotation {
  readonly definition: SourceDefinition;
  /** The formula or class, on one line. */
  readonly claim: string;
  /** What follows `when`: the claim is about the inputs that meet it. */
  readonly condition: string | null;
  /** From the `@` to the end of the claim. */
  readonly span: Span;
}

export interface Annotations {
  readonly annotations: readonly Annotation[];
  /** Those that are misspelt, misplaced or empty. */
  readonly errors: readonly InputError[];
}

const ADVICE = "Write `(* @bound O(n) *)` just before a `let` or `and` of the top level, or of a module.";
const TAG = /(?<![\w`[@])[@＠]+[^\S\r\n]*([A-Za-z]\w*)|(?<=^\s*)[Bb]ounds?(?=:? *O\()/g;
const OTHER_NAMES = /bound|^bnd$|^cost$/i;
/** In a comment, OCaml's lexer still reads strings and characters, so a delimiter inside one is text. */
const QUOTED = /"(?:[^"\\]|\\[^])*"|'\\?"'|\{([a-z_]*)\|[^]*?\|\1\}/g;
const ATTRIBUTE = /\[@+\s*bounds?\b/gi;
const NEXT_TAG = /(?<![\w`[@])@[A-Za-z]|\n\s*\n|$/;

export function annotationsIn(source: string, checked: CheckedSource): Annotations {
  const annotations: Annotation[] = [];
  const errors: InputError[] = [];
  const refuse = (message: string, span: Span): void =>
    void errors.push(new InputError("syntax", message, span, ADVICE));
  const code = withoutComments(source, checked);
  for (const comment of checked.comments) {
    for (const { tag, opensLine, ...annotation } of tagsIn(comment, checked.language)) {
      const { claim, span } = annotation;
      if (tag !== "@bound") refuse(`\`${tag}\` is no annotation. Did you mean \`@bound\`?`, span);
      else if (!opensLine) refuse("`@bound` must begin its comment, or a line of it", span);
      else if (claim === "") refuse("`@bound` needs a formula, or a class such as O(n^2)", span);
      else {
        const definitions = definitionsAfter(comment, code, checked);
        if (definitions.length === 0) refuse("this `@bound` stands before no definition", span);
        for (const definition of definitions) annotations.push({ definition, ...annotation });
      }
    }
  }
  for (const { 0: text, index } of code.replace(QUOTED, blank).matchAll(ATTRIBUTE)) {
    const start = positionAfter({ offset: 0, line: 1, column: 1 }, source.slice(0, index));
    refuse("a bound is stated in a comment, not in an attribute", { start, end: positionAfter(start, text) });
  }
  return { annotations, errors };
}

interface Tag extends Omit<Annotation, "definition"> {
  readonly tag: string;
  readonly opensLine: boolean;
}

/** The tags that are, or are near to, `@bound`. A claim runs to the next tag, blank line or end of the comment. */
function tagsIn({ text, span }: Comment, language: Language): Tag[] {
  const prose = proseOf(language === "ocaml" ? text.replace(QUOTED, (quoted) => quoted.replaceAll("*", " ")) : text);
  return [...prose.matchAll(TAG)].flatMap(({ 0: tag, 1: name = "bound", index }) => {
    const opensLine = /^[\s*]*$/.test(prose.slice(prose.lastIndexOf("\n", index) + 1, index));
    const rest = prose.slice(index + tag.length);
    const statesClass = /^:?\s*O\(/.test(rest);
    const isNear =
      suggestion(name, ["bound"]) !== null ? opensLine || statesClass : statesClass && OTHER_NAMES.test(name);
    if (tag !== "@bound" && !isNear) return [];
    const written = rest.slice(0, rest.search(NEXT_TAG)).trimEnd();
    const start = positionAfter(span.start, text.slice(0, index));
    const [claim = "", condition = null] = written
      .trim()
      .replace(/\s+/g, " ")
      .split(/ when\b ?(.*)/);
    return [{ tag, opensLine, claim, condition, span: { start, end: positionAfter(start, tag + written) } }];
  });
}

/** A comment with blanks for its delimiters and for the comments nested in it, which are code that was put aside. */
function proseOf(text: string): string {
  if (!text.startsWith("(*")) return text.replace(/^(#+|--+|\/\/+)/, blank);
  let depth = 0;
  return text.replace(/\(\*+(?!\))|\*+\)|[^(*]+|[^]/g, (piece) => {
    const change = piece.startsWith("(*") ? 1 : piece.endsWith("*)") && piece.startsWith("*") ? -1 : 0;
    depth += change;
    return change === 0 && depth === 1 ? piece : blank(piece);
  });
}

/** There are several where a pattern binds several names. */
function definitionsAfter({ span }: Comment, code: string, checked: CheckedSource): SourceDefinition[] {
  const next = checked.definitions.find((definition) => definition.span.start.offset >= span.end.offset)?.span.start;
  if (next === undefined || !/^[\s;]*$/.test(code.slice(span.end.offset, next.offset))) return [];
  // At the end of a line of code, a comment is about that line.
  const trails = /[^\s;]/.test(code.slice(span.start.offset - span.start.column + 1, span.start.offset));
  if (trails && next.line > span.end.line) return [];
  return checked.definitions.filter((definition) => definition.span.start.offset === next.offset);
}

function withoutComments(source: string, { comments }: CheckedSource): string {
  let code = "";
  for (const { text, span } of comments) code += source.slice(code.length, span.start.offset) + blank(text);
  return code + source.slice(code.length);
}

function blank(text: string): string {
  return text.replace(/[^\r\n]/g, " ");
}

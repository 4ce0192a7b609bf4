/** From text to items. A syntax error costs only the definition that holds it. */
import type { Parser } from "web-tree-sitter";
import { InputError, present } from "../../../base/errors.js";
import type { Comment } from "../../source.js";
import { type Declared, type Expression, type Item, type Namespace, type Pattern, simplePath } from "./ast.js";
import { readExpression } from "./expressions.js";
import { readItems } from "./items.js";
import { type SyntaxFailure, syntaxFailure } from "./syntax-error.js";
import { parseTree, SourceText, type SyntaxTree } from "./tree.js";

export interface ParsedFile {
  readonly items: readonly Item[];
  readonly comments: readonly Comment[];
  readonly errors: readonly InputError[];
}

/** Where an item seems to begin: at a keyword in the first column or just after a comment, or after `;;`. */
const ITEM_START = /(?<=^|\*\) ?)(?=(?:let|type|exception|module|open|include|external|class)\b)|(?<=;;)/gm;
/** A piece that ends too early is tried with this many more, since an inner `let` may stand in the first column. */
const MAX_JOINED_PIECES = 30;
/** Finding the place of an error takes a slow parse. After so many, the rest of the file is one piece. */
const MAX_ERRORS = 50;

export function parseFile(parser: Parser, source: SourceText): ParsedFile {
  const whole = parseTree(parser, source);
  if (!whole.hasError) return { items: readItems(whole.root), comments: whole.comments, errors: [] };
  const cuts = cutsOf(whole, source.text);
  const [items, errors]: [Item[][], InputError[]] = [[], []];
  for (let first = 0; first < cuts.length - 1;) {
    const shortest = errors.length < MAX_ERRORS ? first + 1 : cuts.length - 1;
    const { last, outcome } = readPiece(parser, source, cuts, first, shortest);
    if ("root" in outcome) items.push(readItems(outcome.root));
    else {
      errors.push(outcome.error);
      items.push(brokenItems(source, present(cuts[first]), present(cuts[last]), outcome.error));
    }
    first = last;
  }
  return { items: items.flat(), comments: whole.comments, errors };
}

/** The offsets that part the text into likely items, with its two ends. None is in a comment or a string. */
function cutsOf({ root, comments, misplaced }: SyntaxTree, text: string): number[] {
  const covered = new Uint8Array(text.length + 1);
  for (const { span } of comments) covered.fill(1, span.start.offset + 1, span.end.offset);
  if (misplaced?.type === "comment") covered.fill(1, misplaced.start + 1);
  for (const { type, start, end } of root.descendants())
    if (type === "string" || type === "quoted_string" || type === "structure") covered.fill(1, start + 1, end);
  const starts = [...text.matchAll(ITEM_START)].map(({ index }) => index).filter((offset) => covered[offset] === 0);
  return [...new Set([0, ...starts, text.length])];
}

/** The text from the cut `first` to the cut `shortest`, or to a later one if it goes on there. */
function readPiece(
  parser: Parser,
  source: SourceText,
  cuts: readonly number[],
  first: number,
  shortest: number,
): { last: number; outcome: SyntaxTree | SyntaxFailure } {
  const start = present(cuts[first]);
  let alone: SyntaxFailure | undefined;
  for (let last = shortest; last < Math.min(cuts.length, shortest + MAX_JOINED_PIECES); last++) {
    const end = present(cuts[last]);
    const tree = parseTree(parser, source, start, end);
    if (!tree.hasError) return { last, outcome: tree };
    const failure = syntaxFailure(parser, source, tree, start, end);
    if (failure.offset < end) {
      // The fault is the first piece's if the one that shows it is whole.
      const previous = present(cuts[last - 1]);
      if (alone && (failure.offset === previous || !parseTree(parser, source, previous, end).hasError)) break;
      return { last, outcome: failure };
    }
    alone ??= failure;
  }
  return { last: shortest, outcome: present(alone) };
}

const BOUND_NAME =
  /(?:^[ \t]*let(?:\s+rec)?|(?:^[ \t]*|(?<=\S[ \t]+))and)\s+(?!rec\b)([a-z_][\w']*)[ \t]*(=(?!\s*fun)|)/dgm;
const DECLARED_NAMES: readonly (readonly [opening: RegExp, Namespace, names: RegExp])[] = [
  [/^\s*(?:type|exception)\b/, "constructor", /\b([A-Z][\w']*)(?![\w'.])/g],
  [/^\s*type\b/, "type", /([a-z_][\w']*)\s*=/g],
  [/^\s*type\b/, "field", /([a-z_][\w']*)\s*:/g],
  [/^\s*module\b/, "module", /^\s*module\s+([A-Z][\w']*)/g],
  [/^\s*external\b/, "value", /^\s*external\s+([a-z_][\w']*)/g],
];

/** The names that a piece seems to define, so that they still hide earlier ones. */
function brokenItems(source: SourceText, start: number, end: number, error: InputError): Item[] {
  const text = source.text.slice(start, end).trimEnd();
  const span = source.span(start + text.search(/\S|$/), start + text.length);
  const refusal = { kind: "refused", error, span } as const;
  if (/(?:^|\bend)\s*(?:open|include)\b/.test(text)) return [{ kind: "open", module: refusal, span }];
  if (!/^\s*let\b/.test(text)) {
    const declared = DECLARED_NAMES.flatMap(([opening, space, names]): Declared[] =>
      opening.test(text) ? [...text.matchAll(names)].map(([, name = ""]) => ({ space, name })) : [],
    );
    return [{ kind: "skipped", declared, error, span }];
  }
  const heads = [...text.matchAll(BOUND_NAME)].filter(([head], index) => index === 0 || head.startsWith("and"));
  const bindings = heads.map(({ 1: name = "", 2: equals, indices }) => {
    const [from, to] = present(indices?.[1]);
    const pattern: Pattern = { kind: "any", span };
    const parameters = [{ label: "", pattern, fallback: null, span }];
    const value: Expression = equals === "" ? { kind: "fun", parameters, body: refusal, span } : refusal;
    const names = name === "_" ? [] : [simplePath(name, source.span(start + from, start + to))];
    return { pattern: refusal, value, names, span };
  });
  return [{ kind: "let", recursive: false, bindings, span }];
}

/** Null unless the text is one expression. */
export function parseExpression(parser: Parser, text: string): Expression | null {
  const { root, hasError } = parseTree(parser, new SourceText(text));
  const [item, ...others] = root.parts;
  if (hasError || item?.type !== "expression_item" || others.length > 0) return null;
  return readExpression(present(item.parts[0]));
}

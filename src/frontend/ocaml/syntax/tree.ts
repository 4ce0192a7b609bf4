/** tree-sitter's trees as plain objects. Its own nodes live in WebAssembly, where each look at one is a call. */
import type { Parser, TreeCursor } from "web-tree-sitter";
import { present } from "../../../base/errors.js";
import { MAX_NESTING, overLimit } from "../../../base/limits.js";
import type { Position, Span } from "../../../base/span.js";
import type { Comment } from "../../source.js";

/** A source text, which can say where an offset lies. */
export class SourceText {
  private readonly lineStarts = [0];

  constructor(readonly text: string) {
    for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) this.lineStarts.push(at + 1);
  }

  span(start: number, end: number): Span {
    return { start: this.position(start), end: this.position(end) };
  }

  /** The offset of a row and a column, both counted from 0 at the offset `from`. */
  offset(from: number, row: number, column: number): number {
    return (row === 0 ? from : (this.lineStarts[this.position(from).line - 1 + row] ?? this.text.length)) + column;
  }

  private position(offset: number): Position {
    let [low, high] = [0, this.lineStarts.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (present(this.lineStarts[middle]) <= offset) low = middle;
      else high = middle - 1;
    }
    return { offset, line: low + 1, column: offset - present(this.lineStarts[low]) + 1 };
  }
}

export class SyntaxNode {
  /** Without comments and attributes. */
  readonly children: SyntaxNode[] = [];

  constructor(
    private readonly source: SourceText,
    /** The name of a rule of the grammar, or the text of a keyword or a symbol. */
    readonly type: string,
    readonly isRule: boolean,
    /** The name that the parent's rule gives to this part. */
    readonly role: string | null,
    readonly start: number,
    readonly end: number,
  ) {}

  /** Of a raw identifier such as `\#lazy`, the name that it spells. */
  get text(): string {
    const isRaw = this.children.length === 0 && this.source.text.startsWith("\\#", this.start);
    return this.source.text.slice(isRaw ? this.start + 2 : this.start, this.end);
  }

  get span(): Span {
    return this.source.span(this.start, this.end);
  }

  /** The children other than keywords and symbols. */
  get parts(): SyntaxNode[] {
    return this.children.filter(({ isRule }) => isRule);
  }

  optional(role: string): SyntaxNode | undefined {
    return this.children.find((child) => child.role === role);
  }

  part(role: string): SyntaxNode {
    return present(this.optional(role), `the ${role} of a ${this.type}`);
  }

  child(type: string): SyntaxNode | undefined {
    return this.children.find((child) => child.type === type);
  }

  all(type: string): SyntaxNode[] {
    return this.children.filter((child) => child.type === type);
  }

  /** This node and all below it, each before its children. */
  descendants(): SyntaxNode[] {
    const nodes: SyntaxNode[] = [this];
    for (const node of nodes) for (const child of node.children) nodes.push(child);
    return nodes;
  }
}

export interface SyntaxTree {
  readonly root: SyntaxNode;
  readonly comments: readonly Comment[];
  readonly hasError: boolean;
  /** The first thing that the grammar allows and OCaml does not: a keyword as a name, or a comment with no end. */
  readonly misplaced: SyntaxNode | null;
}

/** They mean nothing to the value or the cost of a program. */
const IGNORED = new Set(["comment", "attribute", "item_attribute", "floating_attribute", "line_number_directive"]);
/** Their text says all. */
const LEAVES = new Set(["string", "quoted_string", "character", "unit", "parenthesized_operator", "type_variable"]);

/** Flat here, but nested within tree-sitter, where asking for the role of a part takes time for each part before it. */
const CHAINS = new Set([
  "sequence_expression",
  "tuple_expression",
  "tuple_pattern",
  "tuple_type",
  "or_pattern",
  "application_expression",
]);
const NAMES = new Set(["value_name", "value_pattern", "type_constructor", "field_name", "label_name"]);
const KEYWORDS = new Set(
  `and as assert asr begin class constraint do done downto else end exception external false for fun function functor if
  in include inherit initializer land lazy let lor lsl lsr lxor match method mod module mutable new nonrec object of open
  or private rec sig struct then to true try type val virtual when while with`.split(/\s+/),
);

/** Parses the part of the source from `start` to `end`. */
export function parseTree(parser: Parser, source: SourceText, start = 0, end = source.text.length): SyntaxTree {
  // Only a comment that is never closed takes in the added line break.
  const tree = present(parser.parse(`${source.text.slice(start, end)}\n`), "the syntax tree");
  const cursor = tree.walk();
  try {
    const copy = copyTree(cursor, source, start, end);
    return { ...copy, hasError: tree.rootNode.hasError || copy.misplaced !== null };
  } finally {
    cursor.delete();
    tree.delete();
  }
}

function copyTree(cursor: TreeCursor, source: SourceText, shift: number, end: number): Omit<SyntaxTree, "hasError"> {
  const current = (parent?: SyntaxNode): SyntaxNode => {
    const { nodeType, nodeIsNamed, startIndex, endIndex } = cursor;
    const role = nodeIsNamed && parent !== undefined && !CHAINS.has(parent.type) ? cursor.currentFieldName : null;
    return new SyntaxNode(source, nodeType, nodeIsNamed, role, startIndex + shift, endIndex + shift);
  };
  const root = current();
  const comments: Comment[] = [];
  let misplaced: SyntaxNode | null = null;
  const ancestors = cursor.gotoFirstChild() ? [root] : [];
  while (ancestors.length > 0) {
    const parent = present(ancestors.at(-1));
    const node = current(parent);
    // A chain holds its separators too.
    if (ancestors.length + (CHAINS.has(parent.type) ? parent.children.length / 2 : 0) > MAX_NESTING)
      throw overLimit("the nesting", MAX_NESTING, "levels", node.span);
    if (node.type === "comment" && node.end > end) misplaced ??= node;
    else if (node.type === "comment") comments.push({ text: node.text, span: node.span });
    if (NAMES.has(node.type) && KEYWORDS.has(source.text.slice(node.start, node.end))) misplaced ??= node;
    if (!IGNORED.has(node.type)) {
      parent.children.push(node);
      if (node.isRule && !LEAVES.has(node.type) && cursor.gotoFirstChild()) {
        ancestors.push(node);
        continue;
      }
    }
    while (ancestors.length > 0 && !cursor.gotoNextSibling()) {
      cursor.gotoParent();
      ancestors.pop();
    }
  }
  return { root, comments, misplaced };
}

/** Reads patterns. */
import { present } from "../../../base/errors.js";
import type { Span } from "../../../base/span.js";
import { type Field, type Path, type Pattern, simplePath } from "./ast.js";
import { constantOf, nameOf, pathOf, refusal } from "./atoms.js";
import type { SyntaxNode } from "./tree.js";
import { readType } from "./types.js";

export function readPattern(node: SyntaxNode): Pattern {
  const { span, parts } = node;
  switch (node.type) {
    case "value_pattern":
    case "value_name":
    case "parenthesized_operator":
      return aliased({ kind: "any", span }, nameOf(node), span);
    case "alias_pattern":
      return aliased(readPattern(node.part("pattern")), nameOf(node.part("alias")), span);
    case "parenthesized_pattern":
      return { ...readPattern(present(parts[0])), span };
    case "typed_pattern":
      return annotated(readPattern(node.part("pattern")), node);
    case "unit":
    case "boolean":
    case "constructor_path":
      return { kind: "construct", path: pathOf(node), argument: null, span };
    case "constructor_pattern":
      return { kind: "construct", path: pathOf(present(parts[0])), argument: readPattern(node.part("pattern")), span };
    case "cons_pattern":
      return cons(readPattern(node.part("left")), readPattern(node.part("right")), span);
    case "list_pattern": {
      const empty: Pattern = { kind: "construct", path: simplePath("[]", span), argument: null, span };
      return parts.reduceRight<Pattern>((rest, element) => cons(readPattern(element), rest, span), empty);
    }
    case "tuple_pattern":
      return { kind: "tuple", components: parts.map(readPattern), span };
    case "or_pattern":
      return { kind: "or", alternatives: parts.map(readPattern), span };
    case "record_pattern":
      return { kind: "record", fields: node.all("field_pattern").map(readField), span };
    case "range_pattern": {
      const [low, high] = parts.map((end) => constantOf(end));
      return low?.kind === "constant" && high?.kind === "constant" ? { kind: "range", low, high, span } : refusal(node);
    }
    case "exception_pattern":
      return { kind: "exception", pattern: readPattern(node.part("pattern")), span };
    case "local_open_pattern": {
      const inner = node.optional("pattern");
      if (inner === undefined) return { kind: "construct", path: simplePath("()", span), argument: null, span };
      return { kind: "open", module: pathOf(present(parts[0])), pattern: readPattern(inner), span };
    }
    default:
      return constantOf(node) ?? refusal(node);
  }
}

function aliased(pattern: Pattern, name: string, span: Span): Pattern {
  return name === "_" ? pattern : { kind: "alias", pattern, name, span };
}

/** With the type that `node` gives it, if any. */
export function annotated(pattern: Pattern, node: SyntaxNode): Pattern {
  const type = node.optional("type");
  return type === undefined ? pattern : { kind: "annotated", pattern, type: readType(type), span: node.span };
}

function cons(first: Pattern, rest: Pattern, span: Span): Pattern {
  const argument: Pattern = { kind: "tuple", components: [first, rest], span };
  return { kind: "construct", path: simplePath("::", span), argument, span };
}

function readField(node: SyntaxNode): Field<Pattern> {
  const { span } = node;
  const path = pathOf(present(node.child("field_path")));
  const written = node.optional("pattern");
  const value = written === undefined ? aliased({ kind: "any", span }, path.name, span) : readPattern(written);
  return { path, value: annotated(value, node) };
}

/** The names that a pattern binds, whether or not we take the pattern. */
export function boundNames(pattern: SyntaxNode): Path[] {
  const names = new Map<string, Path>();
  for (const node of pattern.descendants()) {
    const isPun = node.type === "field_pattern" && node.optional("pattern") === undefined;
    if (!isPun && !["value_name", "value_pattern", "parenthesized_operator"].includes(node.type)) continue;
    const { name, span } = pathOf(isPun ? present(node.child("field_path")) : node);
    if (name !== "_") names.set(name, simplePath(name, span));
  }
  return [...names.values()].sort((left, right) => left.span.start.offset - right.span.start.offset);
}

/** The name of a pattern that is a lone variable, perhaps with a type. */
export function loneName(pattern: Pattern): string | null {
  if (pattern.kind === "annotated") return loneName(pattern.pattern);
  return pattern.kind === "alias" && pattern.pattern.kind === "any" ? pattern.name : null;
}

/** Reads expressions and the bindings of `let`. */
import { present } from "../../../base/errors.js";
import type { Span } from "../../../base/span.js";
import {
  type Argument,
  type Binding,
  type Bindings,
  type Case,
  type Expression,
  type Field,
  type Parameter,
  type Pattern,
  refused,
  simplePath,
} from "./ast.js";
import { constantOf, INT_BITS, labelOf, nameOf, pathOf, refusal } from "./atoms.js";
import { annotated as annotatedPattern, boundNames, readPattern } from "./patterns.js";
import type { SyntaxNode } from "./tree.js";
import { readType } from "./types.js";

export function readExpression(node: SyntaxNode): Expression {
  const { span, parts } = node;
  const read = (role: string): Expression => readExpression(node.part(role));
  if (isExtended(node)) return refused("syntax extensions", span);
  switch (node.type) {
    case "value_path":
      return { kind: "name", path: pathOf(node), span };
    case "unit":
    case "boolean":
    case "constructor_path":
      return { kind: "construct", path: pathOf(node), argument: null, span };
    case "parenthesized_expression":
      return { ...read("expression"), span };
    case "typed_expression":
      return annotated(read("expression"), node);
    case "tuple_expression":
      return { kind: "tuple", components: parts.map(readExpression), span };
    case "list_expression":
      return { kind: "list", elements: parts.map(readExpression), span };
    case "cons_expression": {
      const argument: Expression = { kind: "tuple", components: [read("left"), read("right")], span };
      return { kind: "construct", path: simplePath("::", span), argument, span };
    }
    case "record_expression": {
      const base = node.optional("record") === undefined ? null : read("record");
      return { kind: "record", base, fields: node.all("field_expression").map(readField), span };
    }
    case "field_get_expression":
      return { kind: "field", record: read("record"), path: pathOf(node.part("field")), span };
    case "string_get_expression": {
      if (node.optional("operator") !== undefined) return refused("indexing operators", span);
      const get: Expression = { kind: "name", path: { modules: ["String"], name: "get", span }, span };
      return call(get, [read("string"), read("index")], span);
    }
    case "application_expression":
      return readApplication(node);
    case "infix_expression":
    case "hash_expression":
      return call(variable(node.part("operator")), [read("left"), read("right")], span);
    case "prefix_expression":
      return call(variable(node.part("operator")), [read("expression")], span);
    case "sign_expression":
      return signed(node.part("operator"), read("expression"), span);
    case "if_expression": {
      const [yes, no] = parts.slice(1).map((clause) => readExpression(clause.part("expression")));
      return { kind: "if", test: read("condition"), yes: present(yes), no: no ?? null, span };
    }
    case "sequence_expression":
      return parts.map(readExpression).reduceRight((second, first) => {
        return { kind: "sequence", first, second, span: { start: first.span.start, end: span.end } };
      });
    case "match_expression":
    case "try_expression": {
      const kind = node.type === "try_expression" ? "try" : "match";
      return { kind, subject: read("expression"), cases: node.all("match_case").map(readCase), span };
    }
    case "function_expression":
      return { kind: "function", cases: node.all("match_case").map(readCase), span };
    case "fun_expression":
      return abstracted(node, annotated(read("body"), node), span);
    case "let_expression":
      return readLet(present(parts[0]), read("body"), span);
    case "assert_expression":
      return { kind: "assert", test: read("expression"), span };
    case "local_open_expression":
      if (node.optional("expression") === undefined)
        return { kind: "construct", path: simplePath("()", span), argument: null, span };
      return { kind: "open", module: pathOf(present(parts[0])), alias: null, body: read("expression"), span };
    case "let_open_expression":
    case "let_module_expression":
      return readLocalModule(node);
    default:
      return constantOf(node) ?? refusal(node);
  }
}

/** `match%lwt` and the like, which a preprocessor gives their meaning. */
export function isExtended(node: SyntaxNode): boolean {
  return node.child("attribute_id") !== undefined || node.child("match_operator") !== undefined;
}

function variable(node: SyntaxNode, name = nameOf(node)): Expression {
  return { kind: "name", path: simplePath(name, node.span), span: node.span };
}

function call(callee: Expression, values: readonly Expression[], span: Span): Expression {
  return { kind: "apply", callee, operands: values.map((value) => ({ label: "", value })), span };
}

/** With the type that `node` gives it, if any. A quantifier changes no meaning, and is dropped. */
function annotated(expression: Expression, node: SyntaxNode): Expression {
  const written = node.optional("type");
  if (written === undefined) return expression;
  const type = readType(written.type === "polymorphic_type" ? written.part("type") : written);
  return withAbstractTypes(written, { kind: "annotated", expression, type, span: expression.span });
}

function withAbstractTypes(node: SyntaxNode, body: Expression): Expression {
  const names = node.all("abstract_type").flatMap(({ parts }) => parts.map(({ text }) => text));
  return names.length === 0 ? body : { kind: "abstract", names, body, span: body.span };
}

/** A sign before a number is part of the number. */
function signed(sign: SyntaxNode, operand: Expression, span: Span): Expression {
  if (operand.kind === "constant") {
    const { value, type } = operand;
    const isNegative = sign.text.startsWith("-");
    if (typeof value === "number") return { ...operand, value: isNegative ? -value : value, span };
    if (typeof value === "bigint" && type === "int" && !sign.text.endsWith("."))
      return { ...operand, value: BigInt.asIntN(INT_BITS, isNegative ? -value : value), span };
  }
  return call(variable(sign, `~${sign.text}`), [operand], span);
}

function readApplication(node: SyntaxNode): Expression {
  const { span } = node;
  const head = present(node.parts[0]);
  const operands = node.parts.slice(1).map(readArgument);
  if (head.type !== "constructor_path") return { kind: "apply", callee: readExpression(head), operands, span };
  const [first, ...others] = operands;
  const callee: Expression = { kind: "construct", path: pathOf(head), argument: present(first).value, span };
  return others.length === 0 ? callee : { kind: "apply", callee, operands: others, span };
}

function readArgument(node: SyntaxNode): Argument {
  if (node.type !== "labeled_argument") return { label: "", value: readExpression(node) };
  const written = node.optional("expression");
  const value = written === undefined ? variable(present(node.child("label_name"))) : readExpression(written);
  return { label: labelOf(node), value: annotated(value, node) };
}

function readField(node: SyntaxNode): Field<Expression> {
  const path = pathOf(present(node.child("field_path")));
  const body = node.optional("body");
  return { path, value: annotated(body === undefined ? variable(node, path.name) : readExpression(body), node) };
}

function readCase(node: SyntaxNode): Case {
  const guard = node.child("guard");
  return {
    pattern: readPattern(node.part("pattern")),
    guard: guard === undefined ? null : readExpression(guard.part("expression")),
    body: readExpression(node.part("body")),
  };
}

function readParameter(node: SyntaxNode): Parameter {
  const fallback = node.optional("default");
  return {
    label: labelOf(node),
    pattern: annotatedPattern(readPattern(node.part("pattern")), node),
    fallback: fallback === undefined ? null : readExpression(fallback),
    span: node.span,
  };
}

/** `body` as a function of the parameters that `node` has, if any. */
function abstracted(node: SyntaxNode, body: Expression, span: Span): Expression {
  const parameters = node.all("parameter").map(readParameter);
  return withAbstractTypes(node, parameters.length === 0 ? body : { kind: "fun", parameters, body, span });
}

export function readBindings(definition: SyntaxNode): Bindings {
  const bindings: Binding[] = [];
  let keyword = definition;
  for (const child of definition.children) {
    if (child.type === "and" || child.type === "let_and_operator") keyword = child;
    if (child.type !== "let_binding") continue;
    const [pattern, span] = [child.part("pattern"), { start: keyword.span.start, end: child.span.end }];
    const value = isExtended(definition) ? refused("syntax extensions", span) : boundValue(child);
    bindings.push({ pattern: readPattern(pattern), value, names: boundNames(pattern), span });
  }
  return { recursive: definition.child("rec") !== undefined, bindings };
}

function boundValue(binding: SyntaxNode): Expression {
  const body = binding.optional("body");
  if (body === undefined) return variable(binding.part("pattern"));
  if (binding.optional("coercion") !== undefined) return refused("coercions", binding.span);
  const { start } = (binding.child("parameter") ?? body).span;
  return abstracted(binding, annotated(readExpression(body), binding), { start, end: binding.span.end });
}

/** `let* p = t and* q = u in body` is `( let* ) (( and* ) t u) (fun (p, q) -> body)`. */
function readLet(definition: SyntaxNode, body: Expression, span: Span): Expression {
  const { recursive, bindings } = readBindings(definition);
  const operator = definition.child("let_operator");
  if (operator === undefined) return { kind: "let", recursive, bindings, body, span };
  const joins = definition.all("let_and_operator");
  if (joins.length !== bindings.length - 1) return refused("bindings that mix `and` with an operator", span);
  const value = bindings
    .map((binding) => binding.value)
    .reduce((left, right, index) => joined(variable(present(joins[index - 1])), [left, right], span));
  const pattern = bindings
    .map((binding) => binding.pattern)
    .reduce((left, right): Pattern => ({ kind: "tuple", components: [left, right], span }));
  const rest: Expression = { kind: "fun", parameters: [{ label: "", pattern, fallback: null, span }], body, span };
  return call(variable(operator), [value, rest], span);
}

/** Unlike those of a call, the operands of `and*` are evaluated from left to right, as a `match` evaluates them. */
function joined(operator: Expression, components: readonly Expression[], span: Span): Expression {
  const names = ["left operand", "right operand"];
  const patterns = names.map((name): Pattern => ({ kind: "alias", name, pattern: { kind: "any", span }, span }));
  const body = call(
    operator,
    names.map((name) => ({ kind: "name", path: simplePath(name, span), span })),
    span,
  );
  const cases = [{ pattern: { kind: "tuple", components: patterns, span } as const, guard: null, body }];
  return { kind: "match", subject: { kind: "tuple", components, span }, cases, span };
}

function readLocalModule(node: SyntaxNode): Expression {
  const item = present(node.parts[0]);
  const binding = item.child("module_binding");
  const module = binding === undefined ? item.part("module") : binding.optional("body");
  if (module?.type !== "module_path" || (binding !== undefined && binding.parts.length > 2))
    return refused("local modules", node.span);
  const alias = binding?.child("module_name")?.text ?? null;
  return { kind: "open", module: pathOf(module), alias, body: readExpression(node.part("body")), span: node.span };
}

/** Reads type expressions and the declarations of types. */
import { present } from "../../../base/errors.js";
import {
  type ConstructorSyntax,
  type Declared,
  type FieldSyntax,
  type Item,
  refused,
  type TypeExpression,
  type TypeSyntax,
  unsupported,
} from "./ast.js";
import { labelOf, nameOf, pathOf, refusal } from "./atoms.js";
import type { SyntaxNode } from "./tree.js";

export function readType(node: SyntaxNode): TypeExpression {
  const { span, parts } = node;
  switch (node.type) {
    case "type_variable":
      return { kind: "variable", name: nameOf(node), span };
    case "type_constructor_path":
      if (node.text === "_") return { kind: "variable", name: "_", span };
      return { kind: "applied", path: pathOf(node), parameters: [], span };
    case "constructed_type":
      return { kind: "applied", path: pathOf(present(parts.pop())), parameters: parts.map(readType), span };
    case "tuple_type":
      return { kind: "tuple", components: parts.map(readType), span };
    case "function_type": {
      const domain = node.part("domain");
      const from = readType(domain.type === "labeled_argument_type" ? domain.part("type") : domain);
      return { kind: "arrow", label: labelOf(domain), from, to: readType(node.part("codomain")), span };
    }
    case "parenthesized_type":
      return readType(present(parts[0]));
    case "aliased_type":
      return refused("types named by `as`", span);
    default:
      return refusal(node);
  }
}

export function readTypeDefinition(node: SyntaxNode): Item {
  const bindings = node.all("type_binding");
  const advanced = bindings.map(advancedFeature).find((what) => what !== null);
  const { span } = node;
  if (advanced !== undefined)
    return { kind: "skipped", declared: declaredTypes(node), error: unsupported(advanced, span), span };
  return { kind: "types", recursive: node.child("nonrec") === undefined, types: bindings.map(readTypeBinding), span };
}

function advancedFeature(binding: SyntaxNode): string | null {
  const body = binding.optional("body");
  if (body?.type === ".." || binding.child("+=") !== undefined) return "extensible types";
  if (binding.child("type_constraint") !== undefined) return "constraints on types";
  if (body === undefined) return binding.optional("equation") === undefined ? "abstract types" : null;
  if (body.type === "variant_declaration" && body.parts.length === 0) return "empty types";
  return null;
}

function readTypeBinding(node: SyntaxNode): TypeSyntax {
  const [equation, body] = [node.optional("equation"), node.optional("body")];
  return {
    name: node.part("name").text,
    parameters: node.all("type_variable").flatMap((variable) => (variable === equation ? [] : [nameOf(variable)])),
    equation: equation === undefined ? null : readType(equation),
    constructors: body?.all("constructor_declaration").map(readConstructor) ?? [],
    fields: body?.all("field_declaration").map(readField) ?? [],
    span: node.span,
  };
}

export function readConstructor(node: SyntaxNode): ConstructorSyntax {
  const { span } = node;
  const name = constructorName(node);
  if (node.child(":") !== undefined) return { name, fields: [refused("GADTs", span)], record: null, span };
  const record = node.child("record_declaration")?.all("field_declaration").map(readField) ?? null;
  const hasFields = record === null && node.child("of") !== undefined;
  const fields = hasFields ? node.parts.filter(({ type }) => type !== "constructor_name").map(readType) : [];
  return { name, fields, record, span };
}

function constructorName(declaration: SyntaxNode): string {
  return declaration.all("constructor_name").map(nameOf).join("");
}

function readField(node: SyntaxNode): FieldSyntax {
  const type = node.child("mutable") === undefined ? readType(node.part("type")) : refused("mutable fields", node.span);
  return { name: present(node.child("field_name")).text, type };
}

/** The types, constructors and fields that a `type` or an `exception` declares. */
export function declaredTypes(definition: SyntaxNode): Declared[] {
  return definition.descendants().flatMap((node): Declared[] => {
    if (node.type === "type_constructor" && node.role === "name") return [{ space: "type", name: node.text }];
    if (node.type === "constructor_declaration") return [{ space: "constructor", name: constructorName(node) }];
    return node.type === "field_name" ? [{ space: "field", name: node.text }] : [];
  });
}

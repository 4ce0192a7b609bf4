/** Reads the items of a file or a module, and signatures. */
import { present } from "../../../base/errors.js";
import { type Declared, type Item, type ModuleExpression, refused, type Signature, unsupported } from "./ast.js";
import { nameOf, pathOf, refusal } from "./atoms.js";
import { readBindings } from "./expressions.js";
import type { SyntaxNode } from "./tree.js";
import { declaredTypes, readConstructor, readType, readTypeDefinition } from "./types.js";

/** Top-level expressions, directives and classes define no name that a function we take could use, and are left out. */
export function readItems(structure: SyntaxNode): Item[] {
  return structure.parts.flatMap(readItem);
}

function readItem(node: SyntaxNode): Item | Item[] {
  const { span, parts } = node;
  switch (node.type) {
    case "value_definition":
      return node.all("let_binding").some(bindsName) ? { kind: "let", ...readBindings(node), span } : [];
    case "external": {
      const primitive = present(node.child("string")).text.slice(1, -1);
      return { kind: "external", name: pathOf(valueName(node)), type: readType(node.part("type")), primitive, span };
    }
    case "type_definition":
      return readTypeDefinition(node);
    case "exception_definition": {
      const declaration = present(node.child("constructor_declaration"));
      const original = declaration.child("constructor_path");
      return {
        kind: "exception",
        declared: readConstructor(declaration),
        original: original ? pathOf(original) : null,
        span,
      };
    }
    case "module_definition":
      return node.all("module_binding").map((binding) => {
        const module = boundModule(binding, node.child("rec") !== undefined);
        return { kind: "module", name: present(binding.child("module_name")).text, module, span: binding.span };
      });
    case "module_type_definition": {
      const body = node.optional("body");
      const signature = body === undefined ? refused("abstract module types", span) : readSignature(body);
      return { kind: "signature", name: present(parts[0]).text, signature, span };
    }
    case "open_module":
    case "include_module":
      return { kind: node.type === "open_module" ? "open" : "include", module: readModule(node.part("module")), span };
    case "item_extension": {
      const names = node
        .descendants()
        .filter(({ type }) => type === "let_binding")
        .map((one) => one.part("pattern"));
      const declared = names.map(({ text }): Declared => ({ space: "value", name: text }));
      return { kind: "skipped", declared, error: unsupported("syntax extensions", span), span };
    }
    default:
      return [];
  }
}

/** False of `let () = …` and `let _ = …`, which hold a file's tests. */
function bindsName(binding: SyntaxNode): boolean {
  const pattern = binding.part("pattern");
  return pattern.type !== "unit" && pattern.text !== "_";
}

function valueName(node: SyntaxNode): SyntaxNode {
  return present(node.child("value_name") ?? node.child("parenthesized_operator"));
}

function boundModule(binding: SyntaxNode, recursive: boolean): ModuleExpression {
  const [body, signature] = [binding.optional("body"), binding.optional("module_type")];
  if (body === undefined) return refused("modules without a body", binding.span);
  const module = readModule(body);
  const parameter = binding.child("module_parameter");
  if (parameter !== undefined) return { kind: "skipped", module, error: unsupported("functors", parameter.span) };
  if (recursive) return { kind: "skipped", module, error: unsupported("recursive modules", binding.span) };
  return signature === undefined ? module : { kind: "sealed", module, signature: readSignature(signature) };
}

function readModule(node: SyntaxNode): ModuleExpression {
  switch (node.type) {
    case "module_path":
      return { kind: "name", path: pathOf(node) };
    case "structure":
      return { kind: "structure", items: readItems(node) };
    case "parenthesized_module_expression":
      return readModule(present(node.parts[0]));
    case "typed_module_expression":
      return {
        kind: "sealed",
        module: readModule(node.part("module")),
        signature: readSignature(node.part("module_type")),
      };
    case "functor":
      return { kind: "skipped", module: readModule(node.part("body")), error: refusal(node).error };
    default:
      return refusal(node);
  }
}

function readSignature(node: SyntaxNode): Signature {
  switch (node.type) {
    case "module_type_path":
      return { kind: "name", path: pathOf(node) };
    case "module_type_constraint":
    case "parenthesized_module_type":
      return readSignature(present(node.parts[0]));
    case "signature": {
      const included = node.all("include_module_type").map((item) => readSignature(item.part("module_type")));
      return { kind: "items", declared: node.parts.flatMap(declaredBy), included };
    }
    default:
      return refused("module types of this form", node.span);
  }
}

function declaredBy(item: SyntaxNode): Declared[] {
  switch (item.type) {
    case "value_specification":
    case "external":
      return [{ space: "value", name: nameOf(valueName(item)) }];
    case "type_definition":
    case "exception_definition":
      return declaredTypes(item);
    case "module_definition":
      return item.all("module_binding").map((binding) => {
        const signature = binding.optional("module_type");
        const name = present(binding.child("module_name")).text;
        return { space: "module", name, ...(signature && { signature: readSignature(signature) }) };
      });
    case "module_type_definition":
      return [{ space: "signature", name: present(item.parts[0]).text }];
    default:
      return [];
  }
}

/** Names and constants, and the constructs that we refuse wherever they stand. */
import { InputError, present } from "../../../base/errors.js";
import type { Span } from "../../../base/span.js";
import { type Constant, type Label, type Path, refused, type Refused } from "./ast.js";
import type { SyntaxNode } from "./tree.js";

/** What to call the constructs that we do not take, by the names of their rules. */
const REFUSED: readonly (readonly [RegExp, string])[] = [
  [/array/, "arrays"],
  [/^(while|for)_/, "loops"],
  [/^set_/, "assignments"],
  [/^(object|method|new|hash|class)/, "objects"],
  [/^(tag|polymorphic_variant)/, "polymorphic variants"],
  [/^lazy/, "lazy values"],
  [/^(package|packed)/, "first-class modules"],
  [/^(functor|module_application)/, "functors"],
  [/^let_module/, "local modules"],
  [/^let_exception/, "local exceptions"],
  [/^coercion/, "coercions"],
  [/^effect/, "effects"],
  [/^labeled_tuple/, "labelled tuples"],
  [/^polymorphic_type/, "polymorphic fields"],
  [/^refutation/, "refutation cases"],
];

export function refusal(node: SyntaxNode): Refused {
  return refused(REFUSED.find(([rule]) => rule.test(node.type))?.[1] ?? "syntax extensions", node.span);
}

/** A name, without the parentheses around an operator. */
export function nameOf(node: SyntaxNode): string {
  const text = node.text.replace(/\s/g, "");
  return node.type === "parenthesized_operator" ? text.slice(1, -1) : text === "beginend" ? "()" : text;
}

export function pathOf(node: SyntaxNode): Path {
  const names: string[] = [];
  for (let rest: SyntaxNode | undefined = node; rest !== undefined;) {
    const parts: SyntaxNode[] = rest.type.endsWith("_path") ? rest.parts : [rest];
    names.unshift(nameOf(present(parts.at(-1))));
    rest = parts.length > 1 ? parts[0] : undefined;
  }
  return { modules: names.slice(0, -1), name: present(names.at(-1)), span: node.span };
}

/** Of a parameter, an argument or the domain of an arrow. */
export function labelOf(node: SyntaxNode): Label {
  const mark = node.child("?") ?? node.child("~");
  const name = node.child("label_name") ?? (mark === undefined ? undefined : node.optional("pattern"));
  return name === undefined ? "" : `${mark?.type ?? "~"}${name.text}`;
}

/** Null for a node that is no number, character or string. */
export function constantOf(node: SyntaxNode): Constant | Refused | null {
  const { span } = node;
  switch (node.type) {
    case "number":
    case "signed_number":
      return numberOf(node.text.replace(/[\s_]/g, ""), span);
    case "character":
    case "string": {
      const bytes = unescaped(node.text.slice(1, -1));
      if (node.type === "string" && bytes !== null) return { kind: "constant", type: "string", value: bytes, span };
      if (bytes?.length !== 1) return malformed(`this ${node.type} holds a code that is not one byte`, span);
      return { kind: "constant", type: "char", value: BigInt(bytes.charCodeAt(0)), span };
    }
    case "quoted_string": {
      const delimiter = node.text.indexOf("|") + 1;
      return { kind: "constant", type: "string", value: utf8(node.text.slice(delimiter, -delimiter)), span };
    }
    default:
      return null;
  }
}

/** OCaml's integers have 63 bits. */
export const INT_BITS = 63;

function numberOf(text: string, span: Span): Constant | Refused {
  const digits = text.replace(/^[+-]/, "");
  const isNegative = text.startsWith("-");
  if (/^(\d+|0x[\da-f]+|0o[0-7]+|0b[01]+)$/i.test(digits)) {
    const magnitude = BigInt(digits);
    // In other bases than 10 a literal may set the sign bit.
    const greatest = /^\d+$/.test(digits) ? 1n << BigInt(INT_BITS - 1) : (1n << BigInt(INT_BITS)) - 1n;
    if (magnitude > greatest) return malformed("this integer is beyond the range of OCaml's `int`", span);
    return { kind: "constant", type: "int", value: BigInt.asIntN(INT_BITS, isNegative ? -magnitude : magnitude), span };
  }
  if (/^\d+(\.\d*)?(e[+-]?\d+)?$/i.test(digits)) return { kind: "constant", type: "float", value: Number(text), span };
  return refused("numbers other than `int` and decimal `float`", span);
}

function malformed(message: string, span: Span): Refused {
  return { kind: "refused", error: new InputError("syntax", message, span), span };
}

/** The bytes of a text, one in each code unit. */
export function utf8(text: string): string {
  // eslint-disable-next-line no-control-regex
  return text.replace(/[^\x00-\x7f]/gu, (character) => String.fromCharCode(...new TextEncoder().encode(character)));
}

const ESCAPE = /\\(?:\d{3}|x[\da-fA-F]{2}|o[0-3][0-7]{2}|u\{[\da-fA-F]+\}|\r*\n[ \t]*|[\\"'ntbr ])/g;
const NAMED_BYTES: Readonly<Record<string, string>> = { n: "\n", t: "\t", b: "\b", r: "\r", "\n": "", "\r": "" };

/** Null if an escape is out of range. */
function unescaped(text: string): string | null {
  let isValid = true;
  const bytes = utf8(text).replace(ESCAPE, (escape) => {
    const letter = escape.charAt(1);
    if (!/[\dxou]/.test(letter)) return NAMED_BYTES[letter] ?? letter;
    const code = letter === "u" ? parseInt(escape.slice(3), 16) : Number(`0${escape.slice(1)}`);
    isValid &&= code <= (letter === "u" ? 0x10ffff : 0xff);
    if (!isValid) return "";
    return letter === "u" ? utf8(String.fromCodePoint(code)) : String.fromCharCode(code);
  });
  return isValid ? bytes : null;
}

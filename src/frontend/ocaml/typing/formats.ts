/** `printf` and `sprintf` at a format that is written out, which gives them their type. */
import { InputError, present } from "../../../base/errors.js";
import type { Span } from "../../../base/span.js";
import type { Expression } from "../syntax/ast.js";
import { BOOL, CHAR, FLOAT, INT, STRING, UNIT } from "./predefined.js";
import { discard, type Expansion } from "./primitives.js";
import { conditional, literal, primitive, type Typed } from "./typed.js";
import { arrow, type Type } from "./types.js";

/** A conversion, with its flags, width and precision. */
const CONVERSION = /(%[-+ #0]*\d*(?:\.\d*)?[^]?)/;
const TYPES: readonly (readonly [letters: string, Type])[] = [
  ["diuxXo", INT],
  ["sS", STRING],
  ["cC", CHAR],
  ["fFeEgGhH", FLOAT],
  ["bB", BOOL],
];
/** The conversions that take no argument, and the text that they stand for. */
const PLAIN: Readonly<Record<string, string>> = { "%%": "%", "%@": "@", "%!": "", "%,": "" };

export function isFormatter(name: string): name is "printf" | "sprintf" {
  return name === "printf" || name === "sprintf";
}

export function formatter(
  name: "printf" | "sprintf",
  format: Expression | undefined,
  span: Span,
): { type: Type; arity: number; expand: Expansion } {
  if (format?.kind !== "constant" || typeof format.value !== "string")
    throw new InputError("unsupported", `\`${name}\` must be applied to a format that is written out`, span);
  const pieces = format.value.split(CONVERSION);
  const isConversion = (piece: string): boolean => piece.startsWith("%") && !(piece in PLAIN);
  const types = pieces.filter(isConversion).map((conversion) => {
    const type = TYPES.find(([letters]) => letters.includes(conversion.slice(-1)))?.[1];
    if (type !== undefined && (name === "printf" || /^%[discbB]$/.test(conversion))) return type;
    throw new InputError("unsupported", `\`${conversion}\` is not supported in \`${name}\``, format.span);
  });
  const concatenate: Expansion = (operands, type, at) => {
    const waiting = [...operands];
    const texts = pieces.map((piece) =>
      isConversion(piece)
        ? shown(present(waiting.shift()), piece, at)
        : literal(piece.startsWith("%") ? present(PLAIN[piece]) : piece, STRING, at),
    );
    return texts.reduceRight((rest, text) => primitive("^", [text, rest], type, at));
  };
  const type = types.reduceRight<Type>((to, from) => arrow(from, to), name === "printf" ? UNIT : STRING);
  return { type, arity: types.length, expand: name === "printf" ? discard : concatenate };
}

function shown(operand: Typed, conversion: string, span: Span): Typed {
  if (conversion === "%s") return operand;
  if (/b/i.test(conversion))
    return conditional(operand, literal("true", STRING, span), literal("false", STRING, span), span);
  return primitive(conversion === "%c" ? "string_of_char" : "string_of_int", [operand], STRING, span);
}

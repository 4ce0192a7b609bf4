import { present } from "../base/errors.js";
import { APPLICATION, ATOM, layOut, type Layout, OPEN, type Piece, separated, SUM } from "./layout.js";
import type { Constructor, SimpleType } from "./type.js";
import { elementsOf, type Scalar, type Value } from "./value.js";

type Typed = readonly [Value, SimpleType];

/** A value as OCaml's toplevel prints it, on one line. Beyond `maxLength` characters it is cut with `…`. */
export function printValue(value: Value, type: SimpleType, maxLength = Infinity): string {
  return layOut<Typed>([value, type], (part) => valueLayout(part, maxLength), maxLength);
}

function valueLayout([value, type]: Typed, maxLength: number): Layout<Typed> {
  if (typeof value === "string") return scalarLayout(value.slice(0, 4 * maxLength), type);
  if (typeof value !== "object") return scalarLayout(value, type);
  const { head, fields } = value;
  const typed = (field: Value, position: number): Typed => [field, present(head.fields[position])];
  if (head.type.notation !== "list") return constructorLayout(head, fields.map(typed));
  const elements = elementsOf(value, maxLength).map((element) => typed(element, 0));
  return [ATOM, "[", ...separated(elements, "; "), "]"];
}

export function scalarLayout(value: Scalar, type: SimpleType): Layout<never> {
  const text = printScalar(value, type);
  return [text.startsWith("-") ? SUM : ATOM, text];
}

/** A constructor at its fields, be they values, terms or the variables of a pattern. */
export function constructorLayout<Node>({ name, type, labels }: Constructor, fields: readonly Node[]): Layout<Node> {
  const [first, second] = fields;
  if (first === undefined) return [ATOM, name];
  if (type.notation === "list") return [OPEN, [first, SUM], " :: ", [present(second), OPEN]];
  const labelled = (field: Node, position: number): Piece<Node>[] => [
    `${position === 0 ? "{" : "; "}${labels?.[position]} = `,
    [field, OPEN],
  ];
  const parts = labels === null ? ["(", ...separated(fields, ", "), ")"] : [...fields.flatMap(labelled), "}"];
  if (type.notation !== "variant") return [ATOM, ...parts];
  return [APPLICATION, `${name} `, ...(labels === null && second === undefined ? [[first, ATOM] as const] : parts)];
}

function printScalar(value: Scalar, type: SimpleType): string {
  if (typeof value === "number") return printFloat(value);
  if (typeof value === "string") return printString(value);
  return type.kind === "int" && type.character ? `'${escaped(String.fromCharCode(Number(value)), "'")}'` : `${value}`;
}

/** Bytes that spell UTF-8 are shown as the text that they spell. */
function printString(bytes: string): string {
  const ascii = bytes.replace(/[^\x80-\xff]/g, (byte) => escaped(byte, '"'));
  return `"${ascii.replace(/[\x80-\xff]+/g, (run) => decoded(run) ?? run.replace(/./g, (byte) => escaped(byte, '"')))}"`;
}

function decoded(bytes: string): string | null {
  try {
    return decodeURIComponent(bytes.replace(/./g, (byte) => `%${byte.charCodeAt(0).toString(16)}`));
  } catch {
    return null;
  }
}

const ESCAPES: Readonly<Record<string, string>> = { "\n": "\\n", "\t": "\\t", "\r": "\\r", "\b": "\\b", "\\": "\\\\" };

function escaped(byte: string, quote: string): string {
  if (byte === quote) return `\\${quote}`;
  return ESCAPES[byte] ?? (byte >= " " && byte <= "~" ? byte : `\\${String(byte.charCodeAt(0)).padStart(3, "0")}`);
}

/** The first of 12, 15 and 18 digits that reads back as the same float. */
function printFloat(value: number): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? "nan" : value > 0 ? "infinity" : "neg_infinity";
  return floatText(value, [12, 15].find((digits) => Number(value.toPrecision(digits)) === value) ?? 18);
}

/** C's `%.{digits}g`, with a dot added where it would look like an integer. */
export function floatText(value: number, digits: number): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? "nan" : value > 0 ? "inf" : "-inf";
  const sign = value < 0 || Object.is(value, -0) ? "-" : "";
  const [mantissa = "", power = ""] = Math.abs(value)
    .toExponential(digits - 1)
    .split("e");
  const exponent = Number(power);
  if (exponent < -4 || exponent >= digits)
    return `${sign}${mantissa.replace(/\.?0*$/, "")}e${power.charAt(0)}${power.slice(1).padStart(2, "0")}`;
  const figures = "0".repeat(Math.max(0, -exponent)) + mantissa.replace(".", "");
  const point = Math.max(0, exponent) + 1;
  return `${sign}${figures.slice(0, point)}.${figures.slice(point).replace(/0+$/, "")}`;
}

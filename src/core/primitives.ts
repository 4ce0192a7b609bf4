import { floatText } from "./print-value.js";
import { BOOL, CHAR, FLOAT, INT, type SimpleType, STRING } from "./type.js";
import { compareValues, truthValue, type Value } from "./value.js";

export interface PrimitiveRule {
  /** Null stands for any one type that holds no function. */
  readonly operands: readonly (SimpleType | null)[];
  readonly result: SimpleType;
  apply(...operands: Value[]): Value;
}

/** Simple types guarantee that `apply` gets the operands that it declares. */
function rule<Operands extends Value[]>(
  operands: PrimitiveRule["operands"],
  result: SimpleType,
  apply: (...operands: Operands) => Value,
): PrimitiveRule {
  return { operands, result, apply: apply as PrimitiveRule["apply"] };
}

const onInts = (apply: (left: bigint, right: bigint) => bigint): PrimitiveRule => rule([INT, INT], INT, apply);
const onFloats = (apply: (left: number, right: number) => number): PrimitiveRule => rule([FLOAT, FLOAT], FLOAT, apply);
const onFloat = (apply: (operand: number) => number): PrimitiveRule => rule([FLOAT], FLOAT, apply);
const comparison = (holds: (order: number) => boolean): PrimitiveRule =>
  rule([null, null], BOOL, (left: Value, right: Value) => truthValue(holds(compareValues(left, right, false))));

/**
 * The operations on base types other than `nat`, under OCaml's names. All are total: where OCaml raises, the front end
 * tests the operands first, and the value given here is never seen.
 */
export const PRIMITIVES = {
  "+": onInts((left, right) => left + right),
  "-": onInts((left, right) => left - right),
  "*": onInts((left, right) => left * right),
  /** Rounds toward 0. */
  "/": onInts((left, right) => (right === 0n ? 0n : left / right)),
  /** Has the sign of `left`. */
  mod: onInts((left, right) => (right === 0n ? left : left % right)),
  land: onInts((left, right) => left & right),
  lor: onInts((left, right) => left | right),
  lxor: onInts((left, right) => left ^ right),
  /** A shift reads the low 6 bits of its count, and `lsr` reads a negative number as 63 bits. */
  lsl: onInts((left, right) => left << (right & 63n)),
  asr: onInts((left, right) => left >> (right & 63n)),
  lsr: onInts((left, right) => (left < 0n && (right & 63n) > 0n ? BigInt.asUintN(63, left) : left) >> (right & 63n)),

  "=": comparison((order) => order === 0),
  "<>": comparison((order) => order !== 0),
  "<": comparison((order) => order < 0),
  "<=": comparison((order) => order <= 0),
  ">": comparison((order) => order > 0),
  ">=": comparison((order) => order >= 0),
  compare: rule([null, null], INT, (left: Value, right: Value) => BigInt(compareValues(left, right))),

  "+.": onFloats((left, right) => left + right),
  "-.": onFloats((left, right) => left - right),
  "*.": onFloats((left, right) => left * right),
  "/.": onFloats((left, right) => left / right),
  "**": onFloats((left, right) => (left === 1 || (left === -1 && Math.abs(right) === Infinity) ? 1 : left ** right)),
  mod_float: onFloats((left, right) => left % right),
  "~-.": onFloat((operand) => -operand),
  abs_float: onFloat(Math.abs),
  floor: onFloat(Math.floor),
  ceil: onFloat(Math.ceil),
  sqrt: onFloat(Math.sqrt),
  exp: onFloat(Math.exp),
  log: onFloat(Math.log),
  sin: onFloat(Math.sin),
  cos: onFloat(Math.cos),
  tan: onFloat(Math.tan),
  atan: onFloat(Math.atan),
  float_of_int: rule([INT], FLOAT, (operand: bigint) => Number(operand)),
  int_of_float: rule([FLOAT], INT, (operand: number) => (Number.isFinite(operand) ? BigInt(Math.trunc(operand)) : 0n)),

  "^": rule([STRING, STRING], STRING, (left: string, right: string) => left + right),
  string_length: rule([STRING], INT, (text: string) => BigInt(text.length)),
  string_get: rule([STRING, INT], CHAR, (text: string, at: bigint) => BigInt(text.charCodeAt(Number(at)) || 0)),
  string_sub: rule([STRING, INT, INT], STRING, (text: string, start: bigint, length: bigint) =>
    start < 0n || length < 0n ? "" : text.slice(Number(start), Number(start + length)),
  ),
  string_of_char: rule([CHAR], STRING, (code: bigint) => String.fromCharCode(Number(code & 255n))),
  string_of_int: rule([INT], STRING, (operand: bigint) => String(operand)),
  string_of_float: rule([FLOAT], STRING, (operand: number) => floatText(operand, 12)),
} as const satisfies Record<string, PrimitiveRule>;

export type PrimitiveName = keyof typeof PRIMITIVES;

export function isPrimitiveName(name: string): name is PrimitiveName {
  return Object.hasOwn(PRIMITIVES, name);
}

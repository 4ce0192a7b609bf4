import { present } from "../base/errors.js";
import { addConstructor, type Constructor, dataType, FALSE, type SimpleType, TRUE, UNIT_CONSTRUCTOR } from "./type.js";

/** A natural, an integer or a character; a string, with one byte in each code unit; or a float. */
export type Scalar = bigint | string | number;

export interface Data {
  readonly head: Constructor;
  readonly fields: readonly Value[];
}

/** A first-order value. It may be far deeper than the host's stack, so nothing walks it by recursion. */
export type Value = Scalar | Data;

export const UNIT_VALUE: Data = { head: UNIT_CONSTRUCTOR, fields: [] };
/** Stands for each function that the result of a run holds. */
export const OPAQUE_FUNCTION: Data = { head: addConstructor(dataType("function"), "<fun>"), fields: [] };

const TRUE_VALUE: Data = { head: TRUE, fields: [] };
const FALSE_VALUE: Data = { head: FALSE, fields: [] };

export function truthValue(holds: boolean): Data {
  return holds ? TRUE_VALUE : FALSE_VALUE;
}

/**
 * OCaml's structural order on two values of one type: -1, 0 or 1. Constructors without fields come before the others,
 * each kind in the order of declaration. In the `total` order of `compare`, `nan` is the least float. In that of `<`
 * and `=`, meeting one makes the answer NaN.
 */
export function compareValues(left: Value, right: Value, total = true): number {
  const pending = [right, left];
  while (pending.length > 0) {
    const [first, second] = [present(pending.pop()), present(pending.pop())];
    if (typeof first !== "object" || typeof second !== "object") {
      const order = compareScalars(first as Scalar, second as Scalar, total);
      if (order !== 0) return order;
    } else if (first.head !== second.head) {
      const byKind = Math.sign(first.fields.length) - Math.sign(second.fields.length);
      return byKind !== 0 ? byKind : Math.sign(first.head.tag - second.head.tag);
    } else if (first !== second || !total) {
      for (let position = first.fields.length - 1; position >= 0; position--)
        pending.push(present(second.fields[position]), present(first.fields[position]));
    }
  }
  return 0;
}

function compareScalars(left: Scalar, right: Scalar, total: boolean): number {
  if (left === right) return 0;
  if (left < right) return -1;
  if (left > right) return 1;
  return total ? Number(Number.isNaN(right)) - Number(Number.isNaN(left)) : NaN;
}

export function equalValues(left: Value, right: Value): boolean {
  return compareValues(left, right) === 0;
}

/** The elements of a value of a list type, or the first `limit` of them. */
export function elementsOf(list: Data, limit = Infinity): Value[] {
  const elements: Value[] = [];
  for (let rest = list; rest.fields.length > 0 && elements.length < limit; rest = rest.fields[1] as Data)
    elements.push(present(rest.fields[0]));
  return elements;
}

/** The value of a list type that has these elements. */
export function listValue({ constructors }: Constructor["type"], elements: readonly Value[]): Data {
  const [nil, cons] = [present(constructors[0]), present(constructors[1])];
  return elements.reduceRight<Data>((rest, first) => ({ head: cons, fields: [first, rest] }), {
    head: nil,
    fields: [],
  });
}

/**
 * A small value of the type, made of the number `seed`; null if there is none. Only a list that stands outermost is not
 * as short as it can be. `avoided` holds the types that a value is being sought for, or was not found for.
 */
export function sampleValue(type: SimpleType, seed: number, avoided = new Set<SimpleType>()): Value | null {
  if (type.kind === "arrow" || avoided.has(type)) return null;
  if (type.kind === "int" && type.character) return BigInt(97 + seed);
  if (type.kind !== "data") return type.kind === "string" ? "" : type.kind === "float" ? seed : BigInt(seed);
  if (type.notation === "list" && avoided.size === 0) {
    const element = present(type.constructors[1]?.fields[0]);
    const elements = Array.from({ length: seed }, (_, at) => sampleValue(element, seed - at, new Set([type])) ?? []);
    return listValue(type, elements.flat());
  }
  avoided.add(type);
  for (const head of type.constructors.toSorted((a, b) => a.fields.length - b.fields.length)) {
    const fields = head.fields.flatMap((field) => sampleValue(field, seed, avoided) ?? []);
    if (fields.length < head.fields.length) continue;
    avoided.delete(type);
    return { head, fields };
  }
  return null;
}

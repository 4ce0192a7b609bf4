import type { Node, Typed } from "./typed.js";
import { BOOL, NAT, type Type } from "./types.js";

type Place = Omit<Node, "type">;

/** A predefined function. Applied directly it is a term form, and costs no call. */
export interface Primitive {
  /** Null when any type will do. */
  readonly operand: Type | null;
  /** Whether it is `ifz … then true else false`, which an `if` can do without by swapping its branches. */
  readonly negates?: true;
  apply(operand: Typed, place: Place): Typed;
}

function arithmetic(kind: "succ" | "pred"): Primitive {
  return { operand: NAT, apply: (operand, place) => ({ kind, operand, type: NAT, ...place }) };
}

/** `iszero` and `not` differ only in their types. */
function zeroTest(operand: Type): Primitive {
  const apply = (test: Typed, place: Place): Typed => {
    const truth = (value: bigint): Typed => ({ kind: "numeral", value, type: BOOL, ...place });
    return { kind: "ifz", test, zero: truth(1n), nonzero: truth(0n), predecessor: null, type: BOOL, ...place };
  };
  return { operand, negates: true, apply };
}

export const PRIMITIVES: ReadonlyMap<string, Primitive> = new Map<string, Primitive>([
  ["succ", arithmetic("succ")],
  ["s", arithmetic("succ")],
  ["S", arithmetic("succ")],
  ["pred", arithmetic("pred")],
  ["p", arithmetic("pred")],
  ["iszero", zeroTest(NAT)],
  ["not", zeroTest(BOOL)],
  ["tick", { operand: null, apply: (operand, place) => ({ kind: "tick", operand, type: operand.type, ...place }) }],
  ["print", { operand: null, apply: (operand) => operand }],
]);

export const CONSTANTS: ReadonlyMap<string, { readonly value: bigint; readonly type: Type }> = new Map([
  ["zero", { value: 0n, type: NAT }],
  ["false", { value: 0n, type: BOOL }],
  ["true", { value: 1n, type: BOOL }],
]);

export const BASE_TYPES: ReadonlyMap<string, Type> = new Map([
  ...["Nat", "nat", "ℕ", "Int", "int"].map((name) => [name, NAT] as const),
  ...["Bool", "bool"].map((name) => [name, BOOL] as const),
]);

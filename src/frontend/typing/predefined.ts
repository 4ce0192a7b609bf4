import { present } from "../../base/errors.js";
import { type Binder, type Node, parameter, type Typed } from "./typed.js";
import { BOOL, data, NAT, partsOfType, type Type } from "./types.js";

type Place = Omit<Node, "type">;

/** A predefined function. Applied directly it is a term form, and costs no call. */
export interface Primitive {
  operand(fresh: () => Type): Type;
  /** Whether it is `ifz … then true else false`, which an `if` can do without by swapping its branches. */
  readonly negates?: true;
  apply(operand: Typed, place: Place): Typed;
}

function arithmetic(kind: "succ" | "pred"): Primitive {
  return { operand: () => NAT, apply: (operand, place) => ({ kind, operand, type: NAT, ...place }) };
}

/** `iszero` and `not` differ only in their types. */
function zeroTest(operand: Type): Primitive {
  const apply = (test: Typed, place: Place): Typed => {
    return {
      kind: "ifz",
      test,
      zero: truth(1n, place),
      nonzero: truth(0n, place),
      predecessor: null,
      type: BOOL,
      ...place,
    };
  };
  return { operand: () => operand, negates: true, apply };
}

export function truth(value: bigint, place: Place): Typed {
  return { kind: "numeral", value, type: BOOL, ...place };
}

export function nil(type: Type, place: Place): Typed {
  return { kind: "construct", tag: 0, operands: [], type, ...place };
}

export function use(binder: Binder, place: Place): Typed {
  return { kind: "variable", binder, type: binder.type, ...place };
}

function projection(position: 0 | 1): Primitive {
  const apply = (scrutinee: Typed, place: Place): Typed => {
    const binders = partsOfType(scrutinee.type).map((type, at) => parameter(at === position ? "x" : "_", type));
    const body = use(present(binders[position]), place);
    return { kind: "match", scrutinee, cases: [{ binders, body }], type: body.type, ...place };
  };
  return { operand: (fresh) => data("tuple", fresh(), fresh()), apply };
}

/** `bodies` gives the value at an empty list and that at any other. */
function onList(bodies: (tail: Typed, head: Typed, place: Place) => [Typed, Typed]): Primitive {
  const apply = (scrutinee: Typed, place: Place): Typed => {
    const [head, tail] = [parameter("x", present(partsOfType(scrutinee.type)[0])), parameter("r", scrutinee.type)];
    const [empty, body] = bodies(use(tail, place), use(head, place), place);
    const cases = [
      { binders: [], body: empty },
      { binders: [head, tail], body },
    ];
    return { kind: "match", scrutinee, cases, type: body.type, ...place };
  };
  return { operand: (fresh) => data("list", fresh()), apply };
}

function spelt(names: readonly string[], primitive: Primitive): [string, Primitive][] {
  return names.map((name) => [name, primitive]);
}

export const PRIMITIVES: ReadonlyMap<string, Primitive> = new Map<string, Primitive>([
  ...spelt(["Succ", "suc", "succ", "s", "S"], arithmetic("succ")),
  ...spelt(["Pred", "pred", "p"], arithmetic("pred")),
  ...spelt(["isZero", "is_zero", "is-zero", "is-zero?", "iszero?", "zero?", "iszero"], zeroTest(NAT)),
  ["not", zeroTest(BOOL)],
  [
    "tick",
    {
      operand: (fresh) => fresh(),
      apply: (operand, place) => ({ kind: "tick", operand, type: operand.type, ...place }),
    },
  ],
  ["print", { operand: (fresh) => fresh(), apply: (operand) => operand }],
  ["fst", projection(0)],
  ["snd", projection(1)],
  ...spelt(
    ["hd", "head"],
    onList((_, head, place) => [{ kind: "failure", type: head.type, ...place }, head]),
  ),
  ...spelt(
    ["tl", "tail"],
    onList((tail, _, place) => [nil(tail.type, place), tail]),
  ),
  ...spelt(
    ["isnil", "null"],
    onList((_, __, place) => [truth(1n, place), truth(0n, place)]),
  ),
]);

export const CONSTANTS: ReadonlyMap<string, { readonly value: bigint; readonly type: Type }> = new Map([
  ["zero", { value: 0n, type: NAT }],
  ["false", { value: 0n, type: BOOL }],
  ["true", { value: 1n, type: BOOL }],
]);

export function isPredefined(name: string): boolean {
  return PRIMITIVES.has(name) || CONSTANTS.has(name) || name === "nil";
}

export const BASE_TYPES: ReadonlyMap<string, Type> = new Map([
  ...["Nat", "nat", "ℕ", "Int", "int"].map((name) => [name, NAT] as const),
  ...["Bool", "bool"].map((name) => [name, BOOL] as const),
]);

/** What is known of a value during evaluation, and the part of that which a relation is specialised on. */
import { present } from "../../base/errors.js";
import { BOOL, FALSE, type SimpleType, TRUE } from "../../core/type.js";
import type { Value } from "../../core/value.js";
import { type Formula, number } from "../../logic/formula.js";
import { numeralOf } from "./formulas.js";
import { LIMITS } from "./limits.js";
import { type Head, INTEGER, LENGTH, type Measure, NATURAL } from "./measures.js";
import type { Path } from "./path.js";

/** A constructor or a closure whose head is known. */
export interface Built {
  readonly kind: "built";
  readonly type: SimpleType;
  readonly head: Head;
  readonly fields: readonly Symbolic[];
}

/** Any value with these measures. It has each one of its type that the abstraction uses. */
export interface Measured {
  readonly kind: "measured";
  readonly type: SimpleType;
  readonly measures: ReadonlyMap<Measure, Formula>;
}

export type Symbolic = Built | Measured;

export function truth(holds: boolean): Built {
  return { kind: "built", type: BOOL, head: holds ? TRUE : FALSE, fields: [] };
}

/** The type of what a function gives for this many arguments. */
export function typeAfter(type: SimpleType, applications: number): SimpleType {
  return applications > 0 && type.kind === "arrow" ? typeAfter(type.to, applications - 1) : type;
}

function soleMeasureOf({ kind }: SimpleType): Measure | null {
  return kind === "nat" ? NATURAL : kind === "int" ? INTEGER : kind === "string" ? LENGTH : null;
}

/** A number, or a string of that length. */
export function scalar(type: SimpleType, formula: Formula): Measured {
  return { kind: "measured", type, measures: new Map([[present(soleMeasureOf(type)), formula]]) };
}

/** A concrete value. Of a string only its length is known, and of a float nothing. */
export function symbolicOf(type: SimpleType, value: Value): Symbolic {
  if (typeof value === "number") return { kind: "measured", type, measures: new Map() };
  if (typeof value !== "object") return scalar(type, number(typeof value === "string" ? value.length : value));
  const { head } = value;
  return {
    kind: "built",
    type,
    head,
    fields: head.fields.map((field, at) => symbolicOf(field, present(value.fields[at]))),
  };
}

/** The number, or the length of the string. It is null for a value of any other type. */
export function scalarOf(value: Symbolic): Formula | null {
  const measure = soleMeasureOf(value.type);
  return value.kind === "measured" && measure !== null ? present(value.measures.get(measure)) : null;
}

export type Shape =
  /** Only its measures are passed. A closure that is passed so has become data. */
  | { readonly kind: "any"; readonly type: SimpleType }
  | { readonly kind: "constant"; readonly type: SimpleType; readonly value: bigint }
  | { readonly kind: "built"; readonly type: SimpleType; readonly head: Head; readonly fields: readonly Shape[] };

export function anyShape(type: SimpleType): Shape {
  return { kind: "any", type };
}

/** All that is known of the value, down to a depth. */
export function exactShape(given: Symbolic, path: Path, depth = 0): Shape {
  const value = path.view(given);
  const { type } = value;
  if (value.kind === "measured") {
    const formula = scalarOf(value);
    const constant = formula && numeralOf(formula);
    return constant === null ? anyShape(type) : { kind: "constant", type, value: constant };
  }
  if (depth >= (type.kind === "arrow" ? LIMITS.closureDepth : LIMITS.dataDepth)) return anyShape(type);
  return { ...value, fields: value.fields.map((field) => exactShape(field, path, depth + 1)) };
}

/** Only the closures, and the tuples and records around them. */
export function generalShape(shape: Shape): Shape {
  const { type } = shape;
  if (shape.kind !== "built") return anyShape(type);
  const fields = shape.fields.map(generalShape);
  const product = type.kind === "data" && type.constructors.length === 1;
  const keep = type.kind === "arrow" || (product && fields.some(({ kind }) => kind === "built"));
  return keep ? { ...shape, fields } : anyShape(type);
}

/** The most that both say. Null is the shape of no value at all. */
export function commonShape(left: Shape | null, right: Shape): Shape {
  if (left === null) return right;
  if (left.kind === "constant" && right.kind === "constant" && left.value === right.value) return left;
  if (left.kind !== "built" || right.kind !== "built" || left.head !== right.head) return anyShape(left.type);
  return { ...left, fields: left.fields.map((field, at) => commonShape(field, present(right.fields[at]))) };
}

export function sameShape(left: Shape, right: Shape): boolean {
  if (left.kind === "constant" && right.kind === "constant") return left.value === right.value;
  if (left.kind !== "built" || right.kind !== "built") return left.kind === "any" && right.kind === "any";
  return left.head === right.head && left.fields.every((field, at) => sameShape(field, present(right.fields[at])));
}

/** Whether `outer` is built around the closure `inner`, as a continuation is around the one before it. */
export function encloses(outer: Shape, inner: Shape): boolean {
  if (outer.kind !== "built" || inner.kind !== "built") return false;
  return outer.fields.some((field) => sameShape(field, inner) || encloses(field, inner));
}

/** The value of this shape, with `leaf` for each part that it leaves open. `subject` names the value. */
export function instantiate(
  shape: Shape,
  subject: string,
  leaf: (type: SimpleType, subject: string) => Measured,
): Symbolic {
  if (shape.kind === "any") return leaf(shape.type, subject);
  if (shape.kind === "constant") return scalar(shape.type, number(shape.value));
  const { type, head } = shape;
  const nameOf = (at: number): string => {
    const label = head.labels?.[at] ?? String(at + 1);
    return type.kind === "arrow" ? label : `${subject}.${label}`;
  };
  return { ...shape, fields: shape.fields.map((field, at) => instantiate(field, nameOf(at), leaf)) };
}

/** The parts of the value that the shape leaves open, in the order in which `instantiate` asks for them. */
export function leavesOf(value: Symbolic, shape: Shape, path: Path): Symbolic[] {
  if (shape.kind !== "built") return shape.kind === "any" ? [value] : [];
  const { fields } = path.view(value) as Built;
  return shape.fields.flatMap((field, at) => leavesOf(present(fields[at]), field, path));
}

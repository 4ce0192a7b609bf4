import { reachable } from "../base/graph.js";

/** A base type other than a data type. PCF's `Bool` is `nat`: false is 0 and true is 1. */
export type ScalarType =
  | { readonly kind: "nat" | "string" | "float" }
  /** Signed and unbounded. A character is its code, and only prints differently. */
  | { readonly kind: "int"; readonly character: boolean };

export interface ArrowType {
  readonly kind: "arrow";
  readonly from: SimpleType;
  readonly to: SimpleType;
}

/** One instance of a data type, such as `int list`. Equal data types are one object, and recursive ones are cyclic. */
export interface DataType {
  readonly kind: "data";
  /** As in the source, without the parameters: `list`. */
  readonly name: string;
  readonly parameters: readonly SimpleType[];
  /** How its values are written. A tuple or a record has one constructor; a list has `[]` and then `::`. */
  readonly notation: "variant" | "tuple" | "record" | "list";
  /** In the order of declaration. */
  readonly constructors: readonly Constructor[];
}

export interface Constructor {
  readonly name: string;
  readonly type: DataType;
  /** Its position in `type.constructors`. */
  readonly tag: number;
  readonly fields: readonly SimpleType[];
  /** The names of the fields of a record, or of an inline record. */
  readonly labels: readonly string[] | null;
}

export type BaseType = ScalarType | DataType;

/** The types of the core, which is monomorphic. */
export type SimpleType = BaseType | ArrowType;

export const NAT: ScalarType = { kind: "nat" };
export const INT: ScalarType = { kind: "int", character: false };
export const CHAR: ScalarType = { kind: "int", character: true };
export const STRING: ScalarType = { kind: "string" };
export const FLOAT: ScalarType = { kind: "float" };

/** A data type with no constructor yet, so that the fields given to `addConstructor` can mention it. */
export function dataType(
  name: string,
  parameters: readonly SimpleType[] = [],
  notation: DataType["notation"] = "variant",
): DataType {
  return { kind: "data", name, parameters, notation, constructors: [] };
}

export function addConstructor(
  type: DataType,
  name: string,
  fields: readonly SimpleType[] = [],
  labels: readonly string[] | null = null,
): Constructor {
  const added = { name, type, tag: type.constructors.length, fields, labels };
  (type.constructors as Constructor[]).push(added);
  return added;
}

export const UNIT = dataType("unit");
export const UNIT_CONSTRUCTOR = addConstructor(UNIT, "()");
export const BOOL = dataType("bool");
export const FALSE = addConstructor(BOOL, "false");
export const TRUE = addConstructor(BOOL, "true");

/** The types made from one sequence of parts, and the longer sequences. */
interface Instances {
  readonly longer: WeakMap<SimpleType, Instances>;
  arrow?: ArrowType;
  list?: DataType;
  tuple?: DataType;
}

const INSTANCES: Instances = { longer: new WeakMap() };

function instancesAt(parts: readonly SimpleType[]): Instances {
  return parts.reduce(({ longer }, part) => {
    const next = longer.get(part) ?? { longer: new WeakMap() };
    longer.set(part, next);
    return next;
  }, INSTANCES);
}

/** `arrowOf`, `listOf` and `tupleOf` give the same object for the same parts. */
export function arrowOf(from: SimpleType, to: SimpleType): ArrowType {
  return (instancesAt([from, to]).arrow ??= { kind: "arrow", from, to });
}

export function listOf(element: SimpleType): DataType {
  const instances = instancesAt([element]);
  if (instances.list === undefined) {
    instances.list = dataType("list", [element], "list");
    addConstructor(instances.list, "[]");
    addConstructor(instances.list, "::", [element, instances.list]);
  }
  return instances.list;
}

export function tupleOf(components: readonly SimpleType[]): DataType {
  const instances = instancesAt(components);
  if (instances.tuple === undefined) {
    instances.tuple = dataType("tuple", components, "tuple");
    addConstructor(instances.tuple, "tuple", components);
  }
  return instances.tuple;
}

/** The given types and all that occur in them, through fields and arrows, each once. */
export function typesWithin(roots: Iterable<SimpleType>): Set<SimpleType> {
  return reachable(roots, (type) => {
    if (type.kind === "arrow") return [type.from, type.to];
    return type.kind === "data" ? type.constructors.flatMap(({ fields }) => fields) : [];
  });
}

/** Whether a value of the type can be a function or hold one. */
export function holdsFunction(type: SimpleType): boolean {
  return [...typesWithin([type])].some(({ kind }) => kind === "arrow");
}

/** What a function of the type returns once it has all its arguments. */
export function resultType(type: SimpleType): BaseType {
  let rest = type;
  while (rest.kind === "arrow") rest = rest.to;
  return rest;
}

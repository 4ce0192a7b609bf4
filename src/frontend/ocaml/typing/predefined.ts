/** The types and exceptions that the language itself refers to. The library declares the others. */
import * as core from "../../../core/type.js";
import {
  applied,
  type ConstructorDeclaration,
  declareConstructor,
  genericVariable,
  type Type,
  type TypeDeclaration,
} from "./types.js";

function builtIn(name: string, type: core.SimpleType): TypeDeclaration {
  return { name, parameters: [], notation: "variant", constructors: [], builtIn: type };
}

function declared(name: string, arity: number, notation: TypeDeclaration["notation"] = "variant"): TypeDeclaration {
  return { name, parameters: Array.from({ length: arity }, genericVariable), notation, constructors: [] };
}

export const INT = applied(builtIn("int", core.INT));
export const CHAR = applied(builtIn("char", core.CHAR));
export const STRING = applied(builtIn("string", core.STRING));
export const FLOAT = applied(builtIn("float", core.FLOAT));
export const SCALARS = { int: INT, char: CHAR, string: STRING, float: FLOAT } as const;

export const UNIT = applied(builtIn("unit", core.UNIT));
export const NOTHING = declareConstructor(UNIT.declaration, "()");

export const BOOL = applied(builtIn("bool", core.BOOL));
export const FALSE = declareConstructor(BOOL.declaration, "false");
export const TRUE = declareConstructor(BOOL.declaration, "true");

export const LIST = declared("list", 1, "list");
export const NIL = declareConstructor(LIST, "[]");
export const CONS = declareConstructor(LIST, "::", [...LIST.parameters, applied(LIST, LIST.parameters)]);

export const OPTION = declared("option", 1);
export const NONE = declareConstructor(OPTION, "None");
export const SOME = declareConstructor(OPTION, "Some", OPTION.parameters);

export const RESULT = declared("result", 2);
export const OK = declareConstructor(RESULT, "Ok", RESULT.parameters.slice(0, 1));
export const ERROR = declareConstructor(RESULT, "Error", RESULT.parameters.slice(1));

const TUPLES = new Map<number, ConstructorDeclaration>();

export function tupleConstructor(arity: number): ConstructorDeclaration {
  const known = TUPLES.get(arity);
  if (known !== undefined) return known;
  const declaration = declared("tuple", arity, "tuple");
  const head = declareConstructor(declaration, "tuple", declaration.parameters);
  TUPLES.set(arity, head);
  return head;
}

export function tuple(components: readonly Type[]): Type {
  return applied(tupleConstructor(components.length).declaration, components);
}

export const EXN = applied(declared("exn", 0));

export function exception(name: string, fields: readonly Type[] = [], prefix = ""): ConstructorDeclaration {
  return { kind: "constructor", name, prefix, declaration: EXN.declaration, tag: -1, fields, labels: null };
}

/** A file's name, a line and a column. */
export const PLACE = tuple([STRING, INT, INT]);
export const MATCH_FAILURE = exception("Match_failure", [PLACE]);
export const ASSERT_FAILURE = exception("Assert_failure", [PLACE]);
export const DIVISION_BY_ZERO = exception("Division_by_zero");
export const FAILURE = exception("Failure", [STRING]);
export const INVALID_ARGUMENT = exception("Invalid_argument", [STRING]);

export const PREDEFINED_TYPES: readonly TypeDeclaration[] = [
  ...[INT, CHAR, STRING, FLOAT, UNIT, BOOL, EXN].map(({ declaration }) => declaration),
  ...[LIST, OPTION, RESULT],
];

export const PREDEFINED_CONSTRUCTORS: readonly ConstructorDeclaration[] = [
  ...PREDEFINED_TYPES.flatMap(({ constructors }) => constructors),
  ...[MATCH_FAILURE, ASSERT_FAILURE, DIVISION_BY_ZERO, FAILURE, INVALID_ARGUMENT],
  ...["Not_found", "End_of_file", "Stack_overflow", "Out_of_memory"].map((name) => exception(name)),
];

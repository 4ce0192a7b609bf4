/** The operators of indices over data: what they give, and what they are called. */
import { present } from "../../base/errors.js";
import { type PrimitiveName, PRIMITIVES } from "../../core/primitives.js";
import { printValue } from "../../core/print-value.js";
import { type BaseType, type Constructor, NAT, type SimpleType } from "../../core/type.js";
import type { Data, Scalar, Value } from "../../core/value.js";

export type DataOperator =
  | { readonly kind: "literal"; readonly value: Scalar; readonly type: SimpleType }
  | { readonly kind: "primitive"; readonly name: PrimitiveName }
  | { readonly kind: "construct"; readonly head: Constructor }
  /** 1 on a value that the constructor built, and otherwise 0. */
  | { readonly kind: "is"; readonly head: Constructor }
  /** Defined only on a value that the constructor built. */
  | { readonly kind: "field"; readonly head: Constructor; readonly position: number };

/** After lowering no field is a function. */
export function typeOfOperator(operator: DataOperator): BaseType {
  switch (operator.kind) {
    case "literal":
      return operator.type as BaseType;
    case "primitive":
      return PRIMITIVES[operator.name].result as BaseType;
    case "construct":
      return operator.head.type;
    case "is":
      return NAT;
    case "field":
      return present(operator.head.fields[operator.position]) as BaseType;
  }
}

/** Null where the operator is not defined. */
export function applyOperator(operator: DataOperator, args: readonly Value[]): Value | null {
  const [first] = args as readonly Data[];
  switch (operator.kind) {
    case "literal":
      return operator.value;
    case "primitive":
      return PRIMITIVES[operator.name].apply(...args);
    case "construct":
      return { head: operator.head, fields: args };
    case "is":
      return first?.head === operator.head ? 1n : 0n;
    case "field":
      return first?.head === operator.head ? present(first.fields[operator.position]) : null;
  }
}

export function sameOperator(first: DataOperator, second: DataOperator): boolean {
  if (first.kind === "literal") return second.kind === "literal" && Object.is(first.value, second.value);
  if (first.kind === "primitive") return second.kind === "primitive" && first.name === second.name;
  if (first.kind === "field")
    return second.kind === "field" && first.head === second.head && first.position === second.position;
  return first.kind === second.kind && first.head === second.head;
}

const MAX_LITERAL_LENGTH = 40;

const WORDS: Partial<Record<PrimitiveName, string>> = {
  "+": "plus",
  "-": "minus",
  "*": "times",
  "/": "int_div",
  mod: "int_mod",
  "=": "is_equal",
  "<>": "is_unequal",
  "<": "is_less",
  "<=": "is_atmost",
  ">": "is_greater",
  ">=": "is_atleast",
  "+.": "float_plus",
  "-.": "float_minus",
  "*.": "float_times",
  "/.": "float_div",
  "**": "float_power",
  "~-.": "float_negate",
  "^": "concat",
};

/** A word with the user's names as they are, as `cons`, `is_Leaf`, `Node_2` or `tail`; or a literal. */
export function nameOfOperator(operator: DataOperator): string {
  if (operator.kind === "literal") return printValue(operator.value, operator.type, MAX_LITERAL_LENGTH);
  if (operator.kind === "primitive") return WORDS[operator.name] ?? operator.name;
  const { name, type, tag, labels } = operator.head;
  const isList = type.notation === "list";
  const word = isList ? present(["nil", "cons"][tag]) : name === "()" ? "Unit" : name;
  if (operator.kind !== "field") return operator.kind === "is" ? `is_${word}` : word;
  return (isList ? ["head", "tail"] : labels)?.[operator.position] ?? `${word}_${operator.position + 1}`;
}

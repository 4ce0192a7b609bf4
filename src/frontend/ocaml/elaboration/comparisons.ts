/** The types at which a comparison of the core means what OCaml's does. */
import { InputError } from "../../../base/errors.js";
import type { Span } from "../../../base/span.js";
import type { PrimitiveName } from "../../../core/primitives.js";
import { printType } from "../../../core/print.js";
import { holdsFunction, type SimpleType, typesWithin } from "../../../core/type.js";
import type { Operator } from "../typing/typed.js";

export interface Comparison {
  readonly operator: Operator;
  readonly type: SimpleType;
  readonly span: Span;
}

const ORDERINGS: readonly Operator[] = ["<", "<=", ">", ">=", "compare"];

export function isComparison(operator: Operator): boolean {
  return ["=", "<>", "==", "!=", ...ORDERINGS].includes(operator);
}

export function structural(operator: Operator): PrimitiveName {
  return operator === "==" ? "=" : operator === "!=" ? "<>" : operator;
}

/** For when the program is complete, and `exn` has all its constructors. */
export function requireMeaningful({ operator, type, span }: Comparison, exn: SimpleType): void {
  const refuse = (reason: string, advice: string | null = null): InputError =>
    new InputError("unsupported", `\`${operator}\` at the type \`${printType(type)}\` ${reason}`, span, advice);
  if (type.kind === "int") return;
  const isImmediate =
    type.kind === "data" && type !== exn && type.constructors.every(({ fields }) => fields.length === 0);
  if (structural(operator) !== operator && !isImmediate)
    throw refuse("compares addresses, which is not supported", `\`${structural(operator)}\` compares values.`);
  if (holdsFunction(type)) throw refuse("may compare functions, which is not supported");
  if (ORDERINGS.includes(operator) && typesWithin([type]).has(exn))
    throw refuse("orders exceptions, which is not supported");
}

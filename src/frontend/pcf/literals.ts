/** The inputs of a PCF program, as text. */
import { InputError, present } from "../../base/errors.js";
import { checkInputs } from "../../core/machine/run.js";
import { printType } from "../../core/print.js";
import type { Input, Program } from "../../core/term.js";
import type { SimpleType } from "../../core/type.js";
import { listValue, type Value } from "../../core/value.js";
import { evaluate } from "../../logic/evaluate.js";
import { parseFormula } from "../../logic/parse.js";
import { splitOutsideBrackets } from "../split.js";
import { quote } from "./errors.js";

export function readInputs(program: Program, texts: readonly string[]): Value[] {
  const values = texts.map((text, position) => readInput(text.trim(), program.inputs?.[position]));
  checkInputs(program, values);
  return values;
}

/** Where there is no such input, `checkInputs` says so. */
function readInput(text: string, input: Input | undefined): Value {
  if (input === undefined) return 0n;
  if (input.type.kind !== "data") {
    return input.boolean && isTruthValue(text) ? BigInt(text === "true") : readNatural(text, "an input");
  }
  const value = readValue(text, input.type);
  if (value !== null) return value;
  const message = `the input \`${input.name}\` has type ${printType(input.type)}, and ${quote(text)} does not`;
  throw new InputError("usage", message, null, "Write a list as [1; 2; 3] and a pair as (1, 2).");
}

function isTruthValue(text: string): boolean {
  return text === "true" || text === "false";
}

/** It recurses on the type, which is no deeper than the program. */
function readValue(text: string, type: SimpleType): Value | null {
  if (type.kind !== "data")
    return /^\d+$/.test(text) ? BigInt(text) : isTruthValue(text) ? BigInt(text === "true") : null;
  const isList = type.notation === "list";
  const inner = (isList ? /^\[(.*)\]$/s : /^\((.*)\)$/s).exec(text)?.[1];
  if (isList && inner === undefined) return null;
  const parts = splitOutsideBrackets(inner ?? text, isList ? ";," : ",");
  if (!isList && parts.length !== type.parameters.length) return null;
  const values = parts.map((part, position) => readValue(part.trim(), present(type.parameters[isList ? 0 : position])));
  if (!values.every((value) => value !== null)) return null;
  return isList ? listValue(type, values) : { head: present(type.constructors[0]), fields: values };
}

/** A numeral, or a formula without variables whose value is a natural number. */
export function readNatural(text: string, what: string): bigint {
  if (/^\d+$/.test(text)) return BigInt(text);
  const shown = text.length > 60 ? `${text.slice(0, 60)}…` : text;
  try {
    // Digits apart, as in `3 4`, are a slip for a comma and not a product.
    const value = /\d\s+\d/.test(text) ? null : evaluate(parseFormula(text, []), new Map());
    if (value?.isInteger && value.sign >= 0) return value.numerator;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    if (error.kind === "limit") throw new InputError("limit", `${what}, \`${shown}\`: ${error.message}`);
  }
  throw new InputError("usage", `${what} must be a natural number, such as 12 or 10^30, and not \`${shown}\``);
}

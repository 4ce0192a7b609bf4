import { InputError } from "../base/errors.js";
import type { Program } from "../core/term.js";
import { evaluate } from "../logic/evaluate.js";
import { parseFormula } from "../logic/parse.js";
import { checkInputs } from "../core/machine/run.js";
import type { Value } from "./options.js";

export function inputNames({ inputs }: Program): string[] {
  return (inputs ?? []).map(({ name }) => name);
}

/** Reads one value for each input of the entry. */
export function readPoint(program: Program, values: readonly Value[]): bigint[] {
  const point = values.map((value, position) => {
    if (typeof value === "number" && value > Number.MAX_SAFE_INTEGER) {
      throw new InputError("usage", `${value} may have lost digits: give so large an input as a bigint or a string`);
    }
    const text = `${value}`.trim();
    const isTruthValue = program.inputs?.[position]?.boolean === true && /^(true|false)$/.test(text);
    return isTruthValue ? BigInt(text === "true") : readNatural(text, "an input");
  });
  checkInputs(program, point);
  return point;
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

export function valuationOf(program: Program, point: readonly bigint[]): Map<string, bigint> {
  return new Map(inputNames(program).map((name, position) => [name, point[position] ?? 0n]));
}

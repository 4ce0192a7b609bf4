import { InputError } from "../core/errors.js";
import type { Input, Program } from "../core/term.js";
import { evaluate } from "../formula/evaluate.js";
import { parseFormula } from "../formula/parse.js";
import type { Value } from "./options.js";

/** The inputs of an entry that is to be given numbers, for the sake of `purpose`. */
export function inputsOf({ entry, inputs }: Program, purpose: string): readonly Input[] {
  if (inputs !== null) return inputs;
  const advice = `Define a function over Nat that applies ${entry} to one, and name it with --entry.`;
  throw new InputError("entry", `${purpose} needs an entry over Nat, and \`${entry}\` takes a function`, null, advice);
}

export function inputNames({ inputs }: Program): string[] {
  return (inputs ?? []).map(({ name }) => name);
}

/** Reads one value for each input of the entry. */
export function readPoint(program: Program, values: readonly Value[], purpose: string): bigint[] {
  const inputs = inputsOf(program, purpose);
  if (values.length !== inputs.length) {
    const wanted = inputs.length === 1 ? "1 input" : `${inputs.length || "no"} inputs`;
    const names = inputs.length === 0 ? "" : ` (${inputNames(program).join(", ")})`;
    throw new InputError("usage", `\`${program.entry}\` takes ${wanted}${names}, and ${purpose} has ${values.length}`);
  }
  return inputs.map(({ name, boolean }, position) => {
    const text = `${values[position]}`.trim();
    const value = boolean && /^(true|false)$/.test(text) ? BigInt(text === "true") : readNatural(text, name);
    if (boolean && value > 1n) throw new InputError("usage", `${name} is a Bool, written 0 or 1, and not ${text}`);
    return value;
  });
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
    if (error.kind === "limit") throw new InputError("limit", `${what} = ${shown}: ${error.message}`);
  }
  throw new InputError("usage", `${what} must be a natural number, such as 12 or 10^30, and not \`${shown}\``);
}

export function valuationOf(program: Program, point: readonly bigint[]): Map<string, bigint> {
  return new Map(inputNames(program).map((name, position) => [name, point[position] ?? 0n]));
}

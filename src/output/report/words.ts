/** Phrases that the report, its table and the page share. */
import type { BoundReport, QuantityReport, Report } from "./schema.js";
import { cut, harmless } from "./style.js";

/** In characters. The JSON has a longer value in full. */
const [LONGEST_VALUE, LONGEST_WITNESS] = [2_000, 200];

export function callOf({ entry, parameters }: Report): string {
  return [entry, ...parameters].join(" ");
}

/** Only a program with data is reported under the type that its source has. */
export function hasData({ type, sourceType }: Report): boolean {
  return type === sourceType;
}

export function costWords({ exact, upper }: QuantityReport): string | null {
  return exact ?? (upper && `at most ${upper}`);
}

/** A number keeps all its digits. */
export function shortened(value: string, longest = LONGEST_VALUE): string {
  return /^\d+$/.test(value) ? value : harmless(cut(value, longest));
}

export function valuation({ inputs }: Report, values: readonly string[], longest?: number): string {
  return values.map((value, position) => `${inputs[position]} = ${shortened(value, longest)}`).join(", ");
}

export function at(report: Report, values: readonly string[]): string {
  return values.length === 0 ? "" : ` at ${valuation(report, values, LONGEST_WITNESS)}`;
}

export function isClass({ claim }: BoundReport): boolean {
  return /^\s*O\s*\(/.test(claim);
}

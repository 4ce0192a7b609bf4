import { InputError } from "./errors.js";
import type { Span } from "./span.js";

/** The size of a source file. */
export const MAX_SOURCE_BYTES = 1 << 20;
/** The names, numerals and symbols of a source file. */
export const MAX_SOURCE_TOKENS = 150_000;
/** The depth of an expression or a type in the source. */
export const MAX_NESTING = 20_000;
/** The arrows and base types in one type, written out. */
export const MAX_TYPE_SIZE = 10_000;
/** The visits to parts of types that typing one file may make. */
export const MAX_TYPING_WORK = 5_000_000;
/** The nodes of a program, once each polymorphic function has a copy for each type that it is used at. */
export const MAX_TERM_SIZE = 400_000;
/** The depth of that program, in which each definition encloses the later ones. */
export const MAX_TERM_DEPTH = 50_000;

/** The error for a `subject` that has more than `limit` of some `unit`. */
export function overLimit(subject: string, limit: number, unit: string, span: Span | null = null): InputError {
  const grouped = String(limit).replace(/\B(?=(\d{3})+$)/g, ",");
  return new InputError("limit", `${subject} is over the limit of ${grouped} ${unit}`, span);
}

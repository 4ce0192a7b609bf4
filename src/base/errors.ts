import type { Span } from "./span.js";

export type InputErrorKind =
  "usage" | "file" | "syntax" | "unsupported" | "unbound" | "type" | "entry" | "formula" | "hint" | "limit";

/** The user's mistake, or a stated limit. The command line exits with 2. */
export class InputError extends Error {
  constructor(
    readonly kind: InputErrorKind,
    message: string,
    readonly span: Span | null = null,
    readonly advice: string | null = null,
  ) {
    super(message);
    this.name = "InputError";
  }
}

/** Maude or Z3 is missing or broken. The command line exits with 4. */
export class ToolError extends Error {
  constructor(
    readonly kind: "maude" | "z3",
    message: string,
    readonly advice: string | null = null,
  ) {
    super(message);
    this.name = "ToolError";
  }
}

/** A broken invariant of our own. The command line exits with 4. */
export class InternalError extends Error {
  constructor(message: string) {
    super(message);
    this.name = "InternalError";
  }
}

/** Unwraps a value that an invariant says is there. */
export function present<T>(value: T | null | undefined, what = "a value"): T {
  if (value === undefined || value === null) throw new InternalError(`${what} is missing`);
  return value;
}

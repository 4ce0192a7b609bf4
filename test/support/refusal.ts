import { InputError } from "../../src/base/errors.js";

/** The InputError that an action throws. */
export function refusal(action: () => unknown): InputError {
  try {
    action();
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
  throw new Error("the input was accepted");
}

/** An error on one line: kind, place, message and advice. */
export function describe({ kind, span, message, advice }: InputError): string {
  return `${kind} ${span?.start.line}:${span?.start.column} ${message} | ${advice}`;
}

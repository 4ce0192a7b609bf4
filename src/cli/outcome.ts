/** Exit statuses, and the one way in which an error reaches the user. */
import { type Failure, failureOf, isUsersMistake, renderFailure, type Texts } from "../output/report/failure.js";
import { errorStyle, OutputClosed, printError, printJson } from "./terminal.js";

export const EXIT = { proved: 0, refuted: 1, mistake: 2, open: 3, fault: 4 } as const;

const WORST_FIRST = [EXIT.fault, EXIT.mistake, EXIT.refuted, EXIT.open];

export function worstExit(statuses: readonly number[]): number {
  return WORST_FIRST.find((status) => statuses.includes(status)) ?? EXIT.proved;
}

/** Gives the exit status. */
export function reportFailure(error: unknown, texts: Texts, json: boolean): number {
  if (error instanceof OutputClosed) throw error;
  const status = printFailure(failureOf(error, texts), json);
  if (process.env["PCF_DEBUG"] && error instanceof Error) printError(`${error.stack}\n`);
  return status;
}

export function printFailure(failure: Failure, json: boolean): number {
  if (json) printJson({ error: failure }, false);
  else printError(renderFailure(failure, errorStyle()));
  return isUsersMistake(failure) ? EXIT.mistake : EXIT.fault;
}

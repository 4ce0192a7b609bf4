/** Standard output and standard error. Writes are synchronous, so a closed pipe stops even a busy machine run. */
import { writeSync } from "node:fs";
import { isatty } from "node:tty";
import { InputError } from "../base/errors.js";
import { harmless, type Style, styleOf } from "../output/report/style.js";
import { systemReason, whenReady } from "../system/files.js";

const STDOUT = 1;
const STDERR = 2;
/** Short work shows no progress. In milliseconds. */
const QUIET_TIME = 500;
const REDRAW_TIME = 200;
const CLEAR_LINE = "\r\x1b[K";

/** Nobody reads our output any more. */
export class OutputClosed extends Error {}

let progressShown = false;
let progressTimer: NodeJS.Timeout | undefined;

export function print(text: string): void {
  clearProgress();
  try {
    write(STDOUT, text);
  } catch (error) {
    if (["EPIPE", "ECONNRESET"].includes((error as NodeJS.ErrnoException).code ?? "")) throw new OutputClosed();
    throw new InputError("file", `cannot write to standard output: ${systemReason(error)}`);
  }
}

export function printError(text: string): void {
  clearProgress();
  writeError(text);
}

/** One line, unless a person reads it. */
export function printJson(value: unknown, alone: boolean): void {
  print(`${harmless(JSON.stringify(value, null, alone && isatty(STDOUT) ? 2 : 0), "json")}\n`);
}

export function outputStyle(): Style {
  return styleOf(hasColour(STDOUT));
}

export function errorStyle(): Style {
  return styleOf(hasColour(STDERR));
}

/** Says what is being worked on, in one line that keeps up with the clock until the next output erases it. */
export function showProgress(text: string): void {
  if (!isCapable(STDERR)) return;
  const draw = (): void => {
    if (performance.now() < QUIET_TIME) return;
    const line = `${(performance.now() / 1000).toFixed(1)} s  ${harmless(text)}`;
    writeError(CLEAR_LINE + errorStyle().dim(line.slice(0, (process.stderr.columns || 80) - 1)));
    progressShown = true;
  };
  clearInterval(progressTimer);
  progressTimer = setInterval(draw, REDRAW_TIME).unref();
  draw();
}

export function clearProgress(): void {
  clearInterval(progressTimer);
  if (progressShown) writeError(CLEAR_LINE);
  progressShown = false;
}

function writeError(text: string): void {
  try {
    write(STDERR, text);
  } catch {
    // There is nowhere left to say it, and the exit status still does.
  }
}

function isCapable(descriptor: number): boolean {
  return isatty(descriptor) && process.env["TERM"] !== "dumb";
}

function hasColour(descriptor: number): boolean {
  return isCapable(descriptor) && !process.env["NO_COLOR"];
}

function write(descriptor: number, text: string): void {
  const bytes = Buffer.from(text);
  for (let done = 0; done < bytes.length;) done += whenReady(() => writeSync(descriptor, bytes, done));
}

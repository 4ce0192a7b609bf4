import { ToolError } from "../base/errors.js";
import { MAX_SOURCE_BYTES } from "../base/limits.js";
import { decodeSource } from "../frontend/decode.js";
import { readBytes } from "../system/files.js";
import type { Listener } from "../system/jobs.js";
import { JobRunner } from "../system/job-runner.js";
import type { Arguments } from "./arguments.js";
import { reportFailure } from "./outcome.js";
import { printError, showProgress } from "./terminal.js";

/** Reads a file and works on it. An error is reported against that file, unless a broken tool ends the command. */
export async function withSource(
  args: Arguments,
  file: string,
  work: (source: string) => Promise<number>,
  { mayBeEmpty = false } = {},
): Promise<number> {
  let source: string | undefined;
  try {
    const bytes = readBytes(file, MAX_SOURCE_BYTES);
    source = mayBeEmpty && Buffer.from(bytes).toString().trim() === "" ? "" : decodeSource(bytes);
    return await work(source);
  } catch (error) {
    if (error instanceof ToolError) throw error;
    return reportFailure(error, { file, source, bound: args.text("bound") }, args.flag("json"));
  }
}

/** No Maude and no Z3 is left when this returns. */
export async function withRunner<T>(args: Arguments, work: (runner: JobRunner) => Promise<T>): Promise<T> {
  const runner = new JobRunner(args.text("maude"));
  try {
    return await work(runner);
  } finally {
    await runner.close();
  }
}

export const progress: Listener = ({ kind, text }) =>
  kind === "warning" ? printError(`${text}\n`) : showProgress(text);

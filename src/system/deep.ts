/** The stages recurse on terms, so a program that nests thousands deep needs more stack than Node's main thread has. */
import { InputError, InternalError, ToolError } from "../base/errors.js";
import type { JobInput, JobName, JobOutput, Listener, Notice } from "./jobs.js";

export interface WorkOrder<Name extends JobName = JobName> {
  readonly name: Name;
  readonly input: JobInput<Name>;
  readonly maude: string | undefined;
  /** The milliseconds that the attempts on smaller stacks took. */
  readonly spent: number;
}

/** A structured clone drops an error's class and fields, so they travel as data. */
export type ErrorData =
  | ({ readonly name: "InputError" } & Pick<InputError, "kind" | "message" | "span" | "advice">)
  | ({ readonly name: "ToolError" } & Pick<ToolError, "kind" | "message" | "advice">)
  | { readonly name: "InternalError" | "RangeError"; readonly message: string };

export type WorkerMessage = { notice: Notice } | { output: unknown } | { error: ErrorData };

export function isStackOverflow(error: unknown): boolean {
  return error instanceof RangeError && /call stack/.test(error.message);
}

/** Does a job in a thread with a large stack, and with a Maude and a Z3 of its own. */
export async function onLargeStack<Name extends JobName>(
  order: WorkOrder<Name>,
  stackSizeMb: number,
  listen: Listener,
): Promise<JobOutput<Name>> {
  const { startThread } = await import("./threads.js");
  let worker: ReturnType<typeof startThread>;
  try {
    worker = startThread("system/worker", order, { stackSizeMb });
  } catch (error) {
    throw errorFrom(dataOf(error));
  }
  try {
    return await new Promise((resolve, reject) => {
      worker.on("message", (message: WorkerMessage) => {
        if ("output" in message) return resolve(message.output as JobOutput<Name>);
        if ("error" in message) return reject(errorFrom(message.error));
        try {
          listen(message.notice);
        } catch (error) {
          reject(error);
        }
      });
      worker.on("error", (error) => reject(errorFrom(dataOf(error))));
      worker.on("exit", () => reject(new InternalError("a thread ended before it answered")));
    });
  } finally {
    await worker.terminate();
  }
}

export function dataOf(error: unknown): ErrorData {
  const { message, code } = error as NodeJS.ErrnoException;
  if (error instanceof InputError) return { ...error, name: "InputError", message };
  if (error instanceof ToolError) return { ...error, name: "ToolError", message };
  if (code === "ERR_WORKER_OUT_OF_MEMORY" || code === "ERR_WORKER_INIT_FAILED")
    return dataOf(new InputError("limit", "the program needs more memory than there is"));
  return { name: isStackOverflow(error) ? "RangeError" : "InternalError", message };
}

function errorFrom(data: ErrorData): Error {
  switch (data.name) {
    case "InputError":
      return new InputError(data.kind, data.message, data.span, data.advice);
    case "ToolError":
      return new ToolError(data.kind, data.message, data.advice);
    case "InternalError":
      return new InternalError(data.message);
    case "RangeError":
      return new RangeError(data.message);
  }
}

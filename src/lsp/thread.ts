/** The server's end of the thread that reads and analyses, which leaves the server free to answer the editor. */
import type { Worker } from "node:worker_threads";
import { startThread } from "../system/threads.js";
import type { Answer, Outline, Problem, Request, Settings, Source, ThreadData } from "./messages.js";
import { TOP } from "./ranges.js";

/** In MiB. The stack is for deep programs, and is only reserved. The heap's limit ends a runaway analysis. */
const LIMITS = { stackSizeMb: 256, maxOldGenerationSizeMb: 1024 };
/** Milliseconds after which a thread that has not heeded a cancellation is replaced. */
const PATIENCE = 3000;

/** Serves one request at a time. One that is cancelled gives null. */
export class AnalysisThread {
  private readonly cancelled = new Int32Array(new SharedArrayBuffer(4));
  private worker: Worker | null = null;
  private pending: { readonly request: Request; settle(reply: unknown): void; fail(why: Problem): void } | null = null;
  private watchdog: NodeJS.Timeout | undefined;

  constructor(private readonly settings: Settings) {
    this.running();
  }

  outline(source: Source): Promise<Outline | null> {
    return this.ask<Outline>({ kind: "outline", source }, (why) => ({ tasks: [], problems: [{ ...why, range: TOP }] }));
  }

  answer(source: Source, key: string, timeLimit: number): Promise<Answer | null> {
    return this.ask<Answer>({ kind: "answer", source, key, timeLimit }, (problem) => ({ problem }));
  }

  /** The analysis sees its deadline pass, and so stops as it would at the time limit. Reading is left to end. */
  cancel(): void {
    if (this.pending?.request.kind !== "answer" || Atomics.exchange(this.cancelled, 0, 1) === 1) return;
    this.watchdog = setTimeout(() => void this.stop("the analysis did not stop"), PATIENCE);
  }

  /** Maude and Z3 end with the thread, as their pipes close. The next request starts another. */
  async stop(message: string): Promise<void> {
    const worker = this.worker;
    this.worker = null;
    const pending = this.pending;
    await worker?.terminate();
    pending?.fail({ kind: "fault", message });
  }

  private async ask<Reply>(request: Request, failed: (why: Problem) => Reply): Promise<Reply | null> {
    const reply = await new Promise<Reply>((resolve) => {
      this.pending = { request, settle: (reply) => resolve(reply as Reply), fail: (why) => resolve(failed(why)) };
      this.running().postMessage(request);
    });
    this.pending = null;
    clearTimeout(this.watchdog);
    return Atomics.exchange(this.cancelled, 0, 0) === 1 ? null : reply;
  }

  private running(): Worker {
    if (this.worker !== null) return this.worker;
    const data: ThreadData = { settings: this.settings, cancelled: this.cancelled };
    const worker = startThread("lsp/analyser", data, LIMITS);
    worker.on("message", (reply) => this.worker === worker && this.pending?.settle(reply));
    worker.on("error", ({ message }) => this.worker === worker && void this.stop(`the analysis failed: ${message}`));
    return (this.worker = worker);
  }
}

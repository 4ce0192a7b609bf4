import { type ChildProcess, spawn } from "node:child_process";
import type { Socket } from "node:net";
import { setImmediate as nextTurn, setTimeout as sleep } from "node:timers/promises";
import { type Deadline, OutOfTime } from "../base/tools.js";
import { timeWhileAsleep } from "./activity.js";

/**
 * A shell starts the program and then waits for the end of its own standard input. That comes when we close it and
 * also when we die, by whatever signal, so a busy child cannot outlive us and we need no signal handler. The program's
 * two output streams are merged, which keeps a warning in order with the answers around it. The shell's last act kills
 * its whole group, itself included, so the program's exit status comes through the shell's standard error.
 */
const SUPERVISOR = `
"$@" <&3 3<&- 2>&1 &
exec 3<&- 4>&2 >/dev/null 2>&1
read -r _
trap '' PIPE
kill -KILL $!
wait $!
echo $? >&4
kill -KILL 0`;

/** In milliseconds: how often a wait looks at its deadline, which may be brought forward. */
const POLL_TIME = 100;
/** A program that sleeps through this many milliseconds, with a request before it, is not working on it. */
const STALL_TIME = 150;

/** A line of shell that sets a limit, such as `-s 65536`, or comes as near to it as the hard limit allows. */
export function limitCommand(limit: string): string {
  const [resource] = limit.split(" ");
  return `{ ulimit ${limit} || ulimit ${resource} "$(ulimit -H ${resource})"; } 2>/dev/null\n`;
}

/** The program ended before it answered. A status above 128 is 128 plus a signal. */
export class ChildEnded extends Error {
  constructor(
    readonly status: number | null,
    readonly lines: readonly string[],
  ) {
    super("a child process ended");
  }
}

/** A program that answers requests in lines. It keeps Node alive only while an answer is awaited. */
export class Child {
  private readonly supervisor: ChildProcess;
  private readonly input: Socket;
  private readonly status: Socket;
  private readonly exited: Promise<number | null>;
  private readonly lines: string[] = [];
  private partialLine = "";
  private outputEnded = false;
  private silentSince: number | null = performance.now();
  private notify: (() => void) | null = null;

  /** `limits` are arguments for `ulimit`. */
  constructor(command: readonly string[], limits: readonly string[] = [], env = process.env) {
    const script = limits.map(limitCommand).join("") + SUPERVISOR;
    this.supervisor = spawn("/bin/sh", ["-c", script, "sh", ...command], {
      stdio: ["pipe", "pipe", "pipe", "pipe"],
      detached: true,
      env,
    });
    const [lifeline, output, status, input] = this.supervisor.stdio as unknown as [Socket, Socket, Socket, Socket];
    this.input = input;
    this.status = status;
    this.exited = new Promise((resolve) => {
      let text = "";
      status.on("data", (chunk: Buffer) => (text += chunk.toString()));
      status.on("close", () => resolve(/^\d+\n$/.test(text) ? Number(text) : null));
      this.supervisor.on("error", () => resolve(null));
    });
    output.setEncoding("utf8").on("data", (chunk: string) => this.receive(chunk));
    output.on("close", () => {
      this.outputEnded = true;
      this.receive("\n");
    });
    // A broken pipe shows as the end of the output, and is reported from there.
    for (const pipe of [lifeline, output, status, input]) pipe.on("error", () => {}).unref();
    this.supervisor.unref();
  }

  send(text: string): void {
    this.input.write(text);
  }

  /** The lines up to and including the first that `isLast` accepts. Fails with `OutOfTime` or `ChildEnded`. */
  async readUntil(isLast: (line: string) => boolean, deadline: Deadline): Promise<string[]> {
    for (let seen = 0; ;) {
      for (; seen < this.lines.length; seen++) {
        if (isLast(this.lines[seen] ?? "")) return this.lines.splice(0, seen + 1);
      }
      if (this.outputEnded) throw new ChildEnded(await this.stop(), this.lines);
      await this.moreOutput(deadline);
    }
  }

  /** Whether the program and all that it started do nothing, though it has been given all that was sent. */
  async hasStalled(): Promise<boolean> {
    const { pid = 0 } = this.supervisor;
    const [time, heard] = [timeWhileAsleep(pid), this.lines.length];
    if (time !== null) await sleep(STALL_TIME);
    // If this thread was kept busy, output may still wait to be read. Two turns of the event loop bring it in.
    await nextTurn();
    await nextTurn();
    return time !== null && !this.outputEnded && this.lines.length === heard && timeWhileAsleep(pid) === time;
  }

  /** The milliseconds since the program started, or 0 if it has ever said anything. */
  silentFor(): number {
    return this.silentSince === null ? 0 : performance.now() - this.silentSince;
  }

  /** Whether the program has ended, as far as is known without waiting. */
  get hasEnded(): boolean {
    return this.outputEnded;
  }

  /** Ends the program and all that it started, and gives its exit status. */
  stop(): Promise<number | null> {
    this.supervisor.ref();
    this.status.ref();
    this.supervisor.stdin?.destroy();
    this.input.destroy();
    return this.exited;
  }

  private receive(chunk: string): void {
    this.silentSince = null;
    const pieces = chunk.split("\n");
    pieces[0] = this.partialLine + pieces[0];
    this.partialLine = pieces.pop() ?? "";
    for (const line of pieces) if (line !== "") this.lines.push(line);
    this.notify?.();
  }

  private moreOutput(deadline: Deadline): Promise<void> {
    const remaining = deadline.remaining();
    if (remaining <= 0) return Promise.reject(new OutOfTime());
    return new Promise((resolve) => {
      const timer = setTimeout(resolve, Math.min(Math.ceil(remaining), POLL_TIME));
      this.notify = () => {
        clearTimeout(timer);
        resolve();
      };
    });
  }
}

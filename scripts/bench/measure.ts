import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createInterface } from "node:readline";
import { environment, EXECUTABLE } from "../../test/support/cli.js";

export interface Measured {
  readonly milliseconds: number;
  /** The lines of standard output, each with the time at which it came. */
  readonly lines: readonly { readonly text: string; readonly at: number }[];
}

export function analyzing(...args: string[]): string[] {
  return [EXECUTABLE, "analyze", "--json", ...args];
}

/** Runs Node from start to exit. */
export async function timed(args: readonly string[], input = "", watch?: (pid: number) => void): Promise<Measured> {
  const start = performance.now();
  const child = spawn(process.execPath, args, { stdio: ["pipe", "pipe", "inherit"], env: environment() });
  const lines: { text: string; at: number }[] = [];
  createInterface({ input: child.stdout }).on("line", (text) => lines.push({ text, at: performance.now() - start }));
  child.stdin.end(input);
  const timer = watch && setInterval(() => watch(child.pid ?? 0), 2);
  await once(child, "close");
  clearInterval(timer);
  return { milliseconds: performance.now() - start, lines };
}

/** The sum of the peak resident sizes of Node and of all that it starts, in MiB. It reads Linux's /proc. */
export async function peakMemory(args: readonly string[], input = ""): Promise<number> {
  const peaks = new Map<number, number>();
  const visit = (pid: number): void => {
    try {
      const peak = /VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, "utf8"))?.[1];
      if (peak !== undefined) peaks.set(pid, Number(peak));
      const children = readFileSync(`/proc/${pid}/task/${pid}/children`, "utf8").match(/\d+/g) ?? [];
      for (const child of children) visit(Number(child));
    } catch {
      // The process has just ended.
    }
  };
  await timed(args, input, visit);
  return [...peaks.values()].reduce((sum, peak) => sum + peak, 0) / 1024;
}

export function median(values: readonly number[]): number {
  return values.toSorted((left, right) => left - right)[values.length >> 1] ?? NaN;
}

import { spawn } from "node:child_process";
import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { createInterface } from "node:readline";
import { maudeBinary } from "../../src/system/maude.js";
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

/** The floor: Node starting a Maude that quits at once. It is timed between the others, so that all meet one load. */
export async function floorTime(): Promise<number> {
  const script = `require("child_process").spawnSync(process.argv[1], ["-no-banner"], { input: "quit\\n" })`;
  return (await timed(["-e", script, maudeBinary()])).milliseconds;
}

/** A resident size, in MiB, of a process and of each that it has started. It reads Linux's /proc. */
function sizesBelow(pid: number, field: "VmHWM" | "VmRSS"): [pid: number, size: number][] {
  try {
    const size = new RegExp(`${field}:\\s*(\\d+)`).exec(readFileSync(`/proc/${pid}/status`, "utf8"))?.[1];
    const children = readdirSync(`/proc/${pid}/task`).flatMap(
      (thread) => readFileSync(`/proc/${pid}/task/${thread}/children`, "utf8").match(/\d+/g) ?? [],
    );
    const below = children.flatMap((child) => sizesBelow(Number(child), field));
    return size === undefined ? below : [[pid, Number(size) / 1024], ...below];
  } catch {
    // The process has just ended.
    return [];
  }
}

export function memoryNow(pid: number): number {
  return sizesBelow(pid, "VmRSS").reduce((sum, [, size]) => sum + size, 0);
}

/** The sum of the peak resident sizes of Node and of all that it starts. */
export async function peakMemory(args: readonly string[], input = ""): Promise<number> {
  const peaks = new Map<number, number>();
  await timed(args, input, (root) => sizesBelow(root, "VmHWM").forEach(([pid, peak]) => peaks.set(pid, peak)));
  return [...peaks.values()].reduce((sum, peak) => sum + peak, 0);
}

export function inFloors(milliseconds: number, floor: number): string[] {
  return [`${milliseconds.toFixed(0)} ms`, `${(milliseconds / floor).toFixed(2)} × floor`];
}

export function mebibytes(size: number): string {
  return `${size.toFixed(0)} MiB`;
}

export function target(value: number, most: number): string {
  return `at most ${most}: ${value <= most ? "met" : "MISSED"}`;
}

export function median(values: readonly number[]): number {
  return values.toSorted((left, right) => left - right)[values.length >> 1] ?? NaN;
}

import {
  closeSync,
  fstatSync,
  mkdirSync,
  openSync,
  readSync,
  type BigIntStats,
  statSync,
  writeFileSync,
} from "node:fs";
import { getSystemErrorMap } from "node:util";
import { InputError } from "../base/errors.js";

export const STANDARD_INPUT = "-";

const CHUNK = 65_536;

/** Reads a file, or standard input for `-`. It stops soon after `limit` bytes, so an endless file does no harm. */
export function readBytes(path: string, limit: number): Uint8Array {
  let descriptor = 0;
  try {
    if (path !== STANDARD_INPUT) descriptor = openSync(path, "r");
    const chunks: Buffer[] = [];
    for (let size = 0; size <= limit;) {
      const chunk = readChunk(descriptor);
      if (chunk.length === 0) break;
      chunks.push(chunk);
      size += chunk.length;
    }
    return Buffer.concat(chunks);
  } catch (error) {
    throw new InputError("file", `cannot read ${describe(path)}: ${systemReason(error)}`);
  } finally {
    if (descriptor !== 0) closeSync(descriptor);
  }
}

function readChunk(descriptor: number): Buffer {
  const buffer = Buffer.allocUnsafe(CHUNK);
  const size = whenReady(() => readSync(descriptor, buffer));
  return Buffer.from(buffer.subarray(0, size));
}

/** Repeats a read or a write that a non-blocking pipe or terminal put off. */
export function whenReady(transfer: () => number): number {
  for (;;) {
    try {
      return transfer();
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
    }
  }
}

/** Refuses an output that is one of the inputs under any name: a link, or the file behind standard input. */
export function checkOutput(path: string, inputs: readonly string[]): void {
  const target = identityOf(() => statSync(path, { bigint: true }));
  if (target === null) return;
  for (const input of inputs) {
    const stat = (): BigIntStats =>
      input === STANDARD_INPUT ? fstatSync(0, { bigint: true }) : statSync(input, { bigint: true });
    if (identityOf(stat) !== target) continue;
    throw new InputError(
      "file",
      `writing ${path} would overwrite the input`,
      null,
      "Choose another name for the output.",
    );
  }
}

/** Only a regular file can be lost: a terminal may well be both input and output. */
function identityOf(stat: () => BigIntStats): string | null {
  try {
    const stats = stat();
    return stats.isFile() ? `${stats.dev}:${stats.ino}` : null;
  } catch {
    return null;
  }
}

export function writeOutput(path: string, text: string, inputs: readonly string[], mode = 0o666): void {
  checkOutput(path, inputs);
  try {
    writeFileSync(path, text, { mode });
  } catch (error) {
    throw new InputError("file", `cannot write ${path}: ${systemReason(error)}`);
  }
}

export function makeFolder(path: string): void {
  try {
    mkdirSync(path, { recursive: true });
  } catch (error) {
    throw new InputError("file", `cannot make the folder ${path}: ${systemReason(error)}`);
  }
}

export function systemReason(error: unknown): string {
  const { errno, code, message } = error as NodeJS.ErrnoException;
  if (code === "EISDIR") return "it is a folder";
  return getSystemErrorMap().get(errno ?? 0)?.[1] ?? message;
}

function describe(path: string): string {
  return path === STANDARD_INPUT ? "standard input" : path;
}

import {
  closeSync,
  type Dirent,
  fstatSync,
  mkdirSync,
  openSync,
  readdirSync,
  readSync,
  type BigIntStats,
  statSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { getSystemErrorMap } from "node:util";
import { InputError } from "../base/errors.js";

export const STANDARD_INPUT = "-";

const CHUNK = 65_536;
/** An interface is read too, since an annotation there would otherwise go unchecked in silence. */
const SOURCE_NAME = /\.(ml|mli|raml|pcf)$/i;
/** Hidden files, and what dune, opam and npm put beside a project's own. */
const PASSED_OVER = /^(\..*|_build|_opam|node_modules)$/;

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

/** The paths, with each folder replaced by the programs below it, in a fixed order. None is given twice. */
export function sourcesUnder(paths: readonly string[]): string[] {
  const below = (folder: string): string[] => {
    let entries: Dirent[];
    try {
      entries = readdirSync(folder, { withFileTypes: true });
    } catch (error) {
      throw new InputError("file", `cannot read ${folder}: ${systemReason(error)}`);
    }
    return entries
      .sort((one, other) => (one.name < other.name ? -1 : 1))
      .flatMap((entry) => {
        if (PASSED_OVER.test(entry.name)) return [];
        const path = join(folder, entry.name);
        if (entry.isDirectory()) return below(path);
        return SOURCE_NAME.test(entry.name) && (entry.isFile() || entry.isSymbolicLink()) ? [path] : [];
      });
  };
  const files = paths.flatMap((path) => (path !== STANDARD_INPUT && isFolder(path) ? below(path) : [path]));
  return [...new Map(files.map((file) => [identityOf(() => statSync(file, { bigint: true })) ?? file, file])).values()];
}

function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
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

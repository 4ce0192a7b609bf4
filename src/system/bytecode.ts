/** The command's bytecode, which the build saves to spare a small analysis much of its time. */
import { readFileSync, statSync } from "node:fs";

/** There is one file for each language, so that a PCF run reads nothing of OCaml's front end. */
export function bytecodeFile(words: readonly string[]): string {
  return words.some((word) => /\.(ra)?ml$|^(--language=)?ocaml$|^check$/.test(word)) ? "ocaml.cache" : "pcf.cache";
}

/** V8 accepts bytecode from another release or build of Node, and then crashes. So a file says which Node wrote it. */
function label(): Buffer {
  return Buffer.from(`${JSON.stringify([process.versions, process.arch, statSync(process.execPath).size])}\n`);
}

export function labelled(bytecode: Uint8Array): Buffer {
  return Buffer.concat([label(), bytecode]);
}

/** Undefined unless this very Node wrote the file. */
export function readBytecode(path: string): Buffer | undefined {
  try {
    const [saved, own] = [readFileSync(path), label()];
    return own.equals(saved.subarray(0, own.length)) ? saved.subarray(own.length) : undefined;
  } catch {
    return undefined;
  }
}

import { openSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import tmp from "tmp";
import { InputError } from "../base/errors.js";
import { systemReason } from "./files.js";

/** A descriptor that reads `text` from a file which has lost its name already, and so is never left behind. */
export function unnamedFile(text: string): number {
  try {
    const { name, removeCallback } = tmp.fileSync({ prefix: "pcf-maude", discardDescriptor: true });
    try {
      writeFileSync(name, text);
      return openSync(name, "r");
    } finally {
      removeCallback();
    }
  } catch (error) {
    const message = `cannot write a temporary file in ${tmpdir()}: ${systemReason(error)}`;
    throw new InputError("file", message, null, "Set TMPDIR to a folder that you may write.");
  }
}

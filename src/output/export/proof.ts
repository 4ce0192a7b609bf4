/** An analysis as one file for plain Maude: the kernel, the relations, the proof and the theorem. */
import type { Analysis } from "../../analysis/analysis.js";
import { InputError } from "../../base/errors.js";
import type { MaudeLibrary } from "../../base/tools.js";
import { proofFile } from "../../proof/kernel.js";
import { titleOf, whyNoSystem } from "./text.js";

/** Where nothing is proved of the entry, the theorem is empty and `check` says so. */
export function emitProof(analysis: Analysis, file: string, library: MaudeLibrary): string {
  const { system, proof } = analysis;
  if (system === null) throw new InputError("unsupported", `there is no proof to write. ${whyNoSystem(analysis)}`);
  const title = titleOf(analysis, file).replace(/[^ -~]/gu, "?");
  return `--- ${title}\n${proofFile(proof.checked?.object ?? { system, lemmas: [], theorem: [] }, library)}`;
}

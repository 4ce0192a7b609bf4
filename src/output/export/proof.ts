/** An analysis as one file for plain Maude: the kernel, the relations, the proof and the theorem. */
import type { Analysis, Status } from "../../analysis/analysis.js";
import { InputError } from "../../base/errors.js";
import type { MaudeLibrary } from "../../base/tools.js";
import { proofFile } from "../../proof/kernel.js";
import { titleOf, whyNoSystem } from "./text.js";

/** Where nothing is proved of the entry, the theorem is empty and `check` says so. */
export function emitProof(analysis: Analysis, file: string, library: MaudeLibrary): string {
  const { system, proof } = analysis;
  if (system === null) throw new InputError("unsupported", `there is no proof to write. ${whyNoSystem(analysis)}`);
  const head = [titleOf(analysis, file), ...omissionsOf(analysis)].map(
    (line) => `--- ${line.replace(/[^ -~]/gu, "?")}\n`,
  );
  return `${head.join("")}${proofFile(proof.checked?.object ?? { system, lemmas: [], theorem: [] }, library)}`;
}

/** What was asked and is not in the theorem, so that the kernel's "proved" is not taken to cover it. */
export function omissionsOf({ proof, termination, bound, verdict }: Analysis): string[] {
  const leftOut = (claim: string, status: Status): string =>
    `The theorem leaves out ${claim}, which is ${status}${status === "proved" ? ", but not by the kernel" : ""}.`;
  const isChecked = (found: { readonly status: Status } | null): boolean =>
    proof.checked !== null && found?.status === "proved";
  const omissions = isChecked(proof.termination) ? [] : [leftOut("termination on all inputs", termination.status)];
  if (bound === null || (!bound.isClass && isChecked(proof.bound))) return omissions;
  return [...omissions, leftOut(`the bound ${bound.text}`, verdict?.status ?? "open")];
}

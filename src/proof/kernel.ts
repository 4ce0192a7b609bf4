/** Sends a proof to the kernel, or writes it out so that anyone can. */
import { InternalError } from "../base/errors.js";
import type { Deadline, Maude, MaudeLibrary, Reduction, Tools } from "../base/tools.js";
import type { Inference } from "../dlpcf/inference/derivation.js";
import { emitMaude } from "../dlpcf/maude/emit.js";
import { orUnknown } from "../dlpcf/maude/session.js";
import { printCondition } from "../logic/print.js";
import { IndexModule } from "./index/module.js";
import { INDEX_FILES, printCheck, readingOf } from "./index/reading.js";
import { conditionOf } from "./normal.js";
import type { ProofObject } from "./object.js";
import { printLaws, printProof, PROOF_MODULE } from "./print.js";

/** What the kernel accepted. */
export interface Checked {
  /** What it checked the claims against. */
  readonly about: "index" | "recurrences";
  /** The steps that it took on Z3's word, in words. */
  readonly assumed: readonly string[];
  readonly object: ProofObject;
}

const KERNEL = "kernel";

/** Lets Maude read the kernel while the search runs. */
export function prepareKernel(maude: Maude): void {
  void maude.include(KERNEL);
}

/** Lets it read the index module too. */
export function prepareIndex(inference: Inference, { maude, deadline }: Tools): void {
  const module = IndexModule.of(inference);
  prepareKernel(maude);
  if (module !== null) void readingOf(module, maude, deadline);
}

/**
 * Null when the kernel gives no answer in the time or the memory that it has. A rejected lemma is a fault of our own.
 * Where it only fails to see that the relations describe the index module, the proof is about the relations.
 */
export async function checkProof(object: ProofObject, maude: Maude, deadline: Deadline): Promise<Checked | null> {
  const { module, lemmas, assumed } = printProof(object);
  const { index, ...plain } = object;
  prepareKernel(maude);
  const reading = index && (await readingOf(index.module, maude, deadline));
  if (reading === null) return checkProof(plain, maude, deadline);
  const verdict = await verdictOn(module, reading ? `checkAgainst(${reading})` : "check", maude, deadline);
  if (verdict === null) return index === undefined ? null : checkProof(plain, maude, deadline);
  const { sort, term } = verdict;
  if (term.startsWith("notOfIndexModule(")) return checkProof(plain, maude, deadline);
  if (assumed.length > 0 ? sort !== "Verdict" : term !== "proved" && term !== "nothingClaimed") {
    const lemma = lemmas[Number(/^rejectedLemma\((\d+)\)$/.exec(term)?.[1]) - 1];
    const what = lemma
      ? `the lemma ${lemma.id ?? ""} on ${lemma.facts[0]?.recurrence}`
      : `the proof: ${term.slice(0, 200)}`;
    throw new InternalError(`the kernel rejected ${what}`);
  }
  const steps = assumed.map(
    (premises) => `these cannot all hold: ${premises.map((one) => printCondition(conditionOf(one))).join(", ")}`,
  );
  return { about: index === undefined ? "recurrences" : "index", assumed: [...new Set(steps)], object };
}

async function verdictOn(module: string, check: string, maude: Maude, deadline: Deadline): Promise<Reduction | null> {
  return (await orUnknown(maude.reduce(PROOF_MODULE, [check], deadline, module)))?.[0] ?? null;
}

const INSTRUCTIONS = `--- A proof by pcf-maude, with the kernel that checks it. Load this file in Maude, and reduce \`check\`.
--- The answer is "proved" if the relations, in the module PROOF, have the properties that its theorem states.
--- It lists any step that is taken on Z3's word instead. PROOF must hold data alone: an equation there for an operator
--- of the kernel, such as law, changes the kernel.
`;

const ON_INDEX = `--- The kernel also reads the index module below, and checks that the relations describe it. So where the theorem
--- says that the entry terminates, every obligation of that module holds, and the theorem's cost and result are its
--- weight and result.
`;

/** One file for plain Maude. */
export function proofFile(object: ProofObject, library: MaudeLibrary): string {
  const { index } = object;
  const { module } = printProof(object, "imported");
  if (index === undefined) return [INSTRUCTIONS, library(KERNEL), printLaws(), module].join("\n");
  const fixed = [library(KERNEL), printLaws(), ...INDEX_FILES.map(library)];
  const generated = [emitMaude(index.module.inference, library), module, printCheck(index.module, PROOF_MODULE)];
  return [INSTRUCTIONS + ON_INDEX, ...fixed, ...generated].join("\n");
}

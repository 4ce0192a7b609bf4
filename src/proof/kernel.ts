/** Sends a proof to the kernel, or writes it out so that anyone can. */
import { InternalError } from "../base/errors.js";
import { type Deadline, type Maude, type MaudeLibrary, OutOfTime, RunawayReduction } from "../base/tools.js";
import { printCondition } from "../logic/print.js";
import { conditionOf } from "./normal.js";
import type { ProofObject } from "./object.js";
import { printProof, PROOF_MODULE } from "./print.js";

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

/** Null when the kernel gives no answer in the time or the memory that it has. A rejection is a fault of our own. */
export async function checkProof(object: ProofObject, maude: Maude, deadline: Deadline): Promise<Checked | null> {
  const { module, lemmas, assumed } = printProof(object);
  try {
    await maude.include(KERNEL, deadline);
    await maude.load(module, deadline);
    const [verdict] = await maude.reduce(PROOF_MODULE, ["check"], deadline);
    const { sort = "", term = "" } = verdict ?? {};
    const accepted = assumed.length > 0 ? sort === "Verdict" : term === "proved" || term === "nothingClaimed";
    if (!accepted) {
      const lemma = lemmas[Number(/^rejectedLemma\((\d+)\)$/.exec(term)?.[1]) - 1];
      const what = lemma
        ? `the lemma ${lemma.id ?? ""} on ${lemma.facts[0]?.recurrence}`
        : `the proof: ${term.slice(0, 200)}`;
      throw new InternalError(`the kernel rejected ${what}`);
    }
  } catch (error) {
    if (error instanceof OutOfTime || error instanceof RunawayReduction) return null;
    throw error;
  }
  const steps = assumed.map(
    (premises) => `these cannot all hold: ${premises.map((one) => printCondition(conditionOf(one))).join(", ")}`,
  );
  return { about: "recurrences", assumed: [...new Set(steps)], object };
}

const INSTRUCTIONS = `--- A proof by pcf-maude, with the kernel that checks it. Load this file in Maude, and reduce \`check\`.
--- The answer is "proved" if the relations, in the last module, have the properties that its theorem states.
--- It lists any step that is taken on Z3's word instead.
`;

/** One file for plain Maude. */
export function proofFile(object: ProofObject, library: MaudeLibrary): string {
  return [INSTRUCTIONS, library(KERNEL), printProof(object).module].join("\n");
}

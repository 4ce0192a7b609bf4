/** Sends a proof to the kernel, or writes it out so that anyone can. */
import { InternalError, present } from "../base/errors.js";
import {
  type Deadline,
  type Maude,
  type MaudeLibrary,
  OutOfTime,
  type Reduction,
  RunawayReduction,
} from "../base/tools.js";
import { emitMaude } from "../dlpcf/maude/emit.js";
import { printModule } from "../dlpcf/maude/module.js";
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

const KERNEL = ["kernel"];
const INDEX_KERNEL = [...KERNEL, "index-reader", "index-kernel"];

/** Lets Maude read the kernel while the search runs, with the part that reads index modules if that may be needed. */
export function prepareKernel(maude: Maude, forIndex = false): void {
  for (const file of forIndex ? [...INDEX_KERNEL, "index"] : KERNEL) void maude.include(file);
}

/**
 * Null when the kernel gives no answer in the time or the memory that it has. A rejected lemma is a fault of our own.
 * Where it only fails to see that the relations describe the index module, the proof is about the relations.
 */
export async function checkProof(object: ProofObject, maude: Maude, deadline: Deadline): Promise<Checked | null> {
  const { module, lemmas, assumed } = printProof(object);
  const { index, ...plain } = object;
  prepareKernel(maude, index !== undefined);
  const verdict = await verdictOn([...(index?.module.modules.map(printModule) ?? []), module], maude, deadline);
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

/** The two requests are queued together, so that no other module of the same name comes between. */
async function verdictOn(modules: readonly string[], maude: Maude, deadline: Deadline): Promise<Reduction | null> {
  try {
    const [, [verdict]] = await Promise.all([
      maude.load(modules.join("\n"), deadline),
      maude.reduce(PROOF_MODULE, ["check"], deadline),
    ]);
    return present(verdict);
  } catch (error) {
    if (error instanceof OutOfTime || error instanceof RunawayReduction) return null;
    throw error;
  }
}

const INSTRUCTIONS = `--- A proof by pcf-maude, with the kernel that checks it. Load this file in Maude, and reduce \`check\`.
--- The answer is "proved" if the relations, in the last module, have the properties that its theorem states.
--- It lists any step that is taken on Z3's word instead.
`;

const ON_INDEX = `--- The kernel also reads the index module below, and checks that the relations describe it. So where the theorem
--- says that the entry terminates, every obligation of that module holds, and the theorem's cost and result are its
--- weight and result.
`;

/** One file for plain Maude. */
export function proofFile(object: ProofObject, library: MaudeLibrary): string {
  const { index } = object;
  const parts = index
    ? [INSTRUCTIONS + ON_INDEX, ...INDEX_KERNEL.map(library), emitMaude(index.module.inference, library)]
    : [INSTRUCTIONS, ...KERNEL.map(library)];
  return [...parts, printProof(object).module].join("\n");
}

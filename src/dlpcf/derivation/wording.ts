/** The sentences that the text and the LaTeX document share. */
import type { Derived } from "./subject.js";

const COSTS = {
  weight: { cbv: "β-steps and unfoldings", cbn: "variable look-ups" },
  steps: { cbv: "steps of the CEK machine", cbn: "steps of the Krivine machine" },
  ticks: { cbv: "ticks", cbn: "ticks" },
} as const;

export function titleOf({ inference: { program } }: Derived): string {
  return `Derivation of ${program.entry}, by ${program.strategy === "cbv" ? "value" : "name"}`;
}

export function introductionOf({ inference: { program }, metric }: Derived): string {
  const cost = `Weights count ${COSTS[metric][program.strategy]}.`;
  if (program.result === null)
    return `${cost} The entry takes a function, so the symbols that its user would specify have no equation.`;
  if (program.inputs.length === 0) return cost;
  return `${cost} Every symbol also takes the input${program.inputs.length === 1 ? "" : "s"} ${program.inputs.join(", ")}.`;
}

export const AUXILIARY = "Only the judgements and the numbers of copies use these, so Maude and the exports omit them.";
export const UNSPECIFIED = "unspecified";

export function obligationsNote({ inference: { program } }: Derived): string {
  const meaning = "Each says that a symbol is defined throughout its domain.";
  return program.result === null ? meaning : `${meaning} All hold exactly when the program terminates.`;
}

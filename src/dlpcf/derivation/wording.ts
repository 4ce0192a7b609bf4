/** The sentences that the text and the LaTeX document share. */
import type { Ending } from "../../core/machine/run.js";
import { printValue } from "../../core/print-value.js";
import { allSubterms } from "../../core/term.js";
import { NAT, resultType, type SimpleType } from "../../core/type.js";
import type { Value } from "../../core/value.js";
import type { Derived } from "./subject.js";

const COSTS = {
  weight: { cbv: "β-steps and unfoldings", cbn: "variable look-ups" },
  steps: { cbv: "steps of the CEK machine", cbn: "steps of the Krivine machine" },
  ticks: { cbv: "ticks", cbn: "ticks" },
} as const;

export function titleOf({ inference: { program } }: Derived): string {
  return `Derivation of ${program.entry}, by ${program.strategy === "cbv" ? "value" : "name"}`;
}

const MAX_VALUE_LENGTH = 60;

/** Data is cut short, and a number is not. */
export function shown(value: Value, type: SimpleType = NAT): string {
  return printValue(value, type, typeof value === "bigint" ? Infinity : MAX_VALUE_LENGTH);
}

/** `result 3`, or `exception Not_found`. */
export function shownEnding({ program }: Derived, ending: Ending): string {
  if (ending.kind === "raised") return `exception ${shown(ending.exception)}`;
  return `result ${shown(ending.result, resultType(program.term.type))}`;
}

export function introductionOf(subject: Derived): string {
  const { program, lowered } = subject.inference;
  const scale = lowered.scale === 1n ? "" : `, times ${lowered.scale}`;
  const kinds = new Set(allSubterms(subject.program.term).map(({ kind }) => kind));
  const outcomes = kinds.has("raise") ? " What may raise gives an outcome, Returned or Raised, that is tested." : "";
  const cost = `Weights count ${COSTS[subject.metric][program.strategy]}${scale}.${outcomes}`;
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

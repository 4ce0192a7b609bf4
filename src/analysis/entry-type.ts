import type { Formula } from "../formula/formula.js";
import { printFormula } from "../formula/print.js";
import type { Inference } from "../inference/derivation.js";
import { printType } from "../inference/print.js";
import type { Subject } from "./question.js";
import { inputNames } from "./values.js";

/**
 * The type of a first-order entry is the paper's `Nat[a] ⊸ Nat[I]`, without its potentials and with the result's
 * closed form for `I`. A higher-order entry has its partly specified type in full.
 */
export function entryType({ program }: Subject, inference: Inference, result: Formula | null): string {
  if (program.inputs === null) return printType(inference.type);
  const inputs = inputNames(program);
  const symbol = inputs.length === 0 ? "result" : `result(${inputs.join(", ")})`;
  return [...inputs, result === null ? symbol : printFormula(result)].map((index) => `Nat[${index}]`).join(" ⊸ ");
}

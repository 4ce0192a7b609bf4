import { costModel, type Metric, type Strategy } from "../../src/core/cost.js";
import type { Inference } from "../../src/dlpcf/inference/derivation.js";
import { evaluatorAt } from "../../src/dlpcf/inference/evaluate.js";
import { callOf } from "../../src/dlpcf/inference/index-term.js";
import { infer } from "../../src/dlpcf/inference/infer.js";
import { printEquation } from "../../src/dlpcf/inference/print.js";
import { corpus, programOf } from "../support/programs.js";

export const STRATEGIES = ["cbv", "cbn"] as const;
export const METRICS = ["weight", "steps", "ticks"] as const;

export function inferred(source: string, strategy: Strategy = "cbv", metric: Metric = "weight") {
  return infer(programOf(source), costModel(strategy, metric));
}

export function sourceOf(name: string) {
  return corpus.find((program) => program.name === name)!.source;
}

export function equationsOf({ program }: Inference) {
  return program.symbols.flatMap((symbol) => symbol.equations.map((equation) => printEquation(symbol, equation)));
}

export function evaluated({ program }: Inference, inputs: readonly bigint[]) {
  const evaluator = evaluatorAt(program, inputs, 20_000_000);
  return { result: evaluator.number(callOf(program.result!)), cost: evaluator.number(callOf(program.weight)) };
}

/** `f0` is `first`, each further definition is `next` of the one before it, and `main` calls the last. */
export function chain(
  length: number,
  next: (previous: string, own: string) => string,
  keyword = "let",
  first = "succ x",
) {
  const definitions = Array.from({ length }, (_, i) => `${keyword} f${i + 1} x = ${next(`f${i}`, `f${i + 1}`)}`);
  return [`let f0 x = ${first}`, ...definitions, `let main n = f${length} n`].join("\n");
}

export const DOUBLING = chain(40, (f) => `${f} (${f} x)`);

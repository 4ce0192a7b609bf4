import { costModel, type Metric, type Strategy } from "../../src/core/cost.js";
import { checkDerivation } from "../../src/dlpcf/derivation/check/check.js";
import { Semantics } from "../../src/dlpcf/derivation/semantics.js";
import type { Derived } from "../../src/dlpcf/derivation/subject.js";
import { infer } from "../../src/dlpcf/inference/infer.js";
import { corpus, programOf } from "../support/programs.js";

export const STRATEGIES = ["cbv", "cbn"] as const;
export const METRICS = ["weight", "steps", "ticks"] as const;

export const ADD = "let rec add x y = ifz x then y else succ (add (pred x) y)";

export function sourceOf(name: string) {
  return corpus.find((entry) => entry.name === name)!.source;
}

export function derived(source: string, strategy: Strategy = "cbv", metric: Metric = "weight"): Derived {
  const program = programOf(source);
  return { program, metric, inference: infer(program, costModel(strategy, metric)) };
}

/** Small inputs that differ, from `first` on. */
export function inputsFor({ program }: Derived, first: number) {
  return program.inputs!.map(({ boolean }, position) => BigInt(boolean ? first % 2 : first + position));
}

export function checked(subject: Derived, at: readonly bigint[]) {
  return checkDerivation(subject, at, new Semantics(subject.inference.program, at));
}

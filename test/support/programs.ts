import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import type { Strategy } from "../../src/core/cost.js";
import type { Program } from "../../src/core/term.js";
import { type Run, run } from "../../src/core/machine/run.js";
import { compile } from "../../src/frontend/typing/compile.js";

export interface ExpectedRun {
  readonly inputs: number[];
  readonly result: string;
  readonly weight: number;
  /** Given where the program has no operator. */
  readonly steps?: number;
}

export interface Expected {
  readonly goal: "exact" | "upper" | "terminates" | "diverges" | "open";
  readonly inputs: string[];
  /** By value; fitted to runs, not proved. */
  readonly weight?: string;
  readonly runs: Record<Strategy, ExpectedRun[]>;
}

const pathOf = (file: string) => fileURLToPath(new URL(`../corpus/${file}`, import.meta.url));
const expectations = JSON.parse(readFileSync(pathOf("expected.json"), "utf8")) as Record<string, Expected>;

/** The programs of test/corpus, named like `paper/add`. */
export const corpus = Object.entries(expectations).map(([name, expected]) => {
  const path = pathOf(`${name}.pcf`);
  return { name, path, source: readFileSync(path, "utf8"), expected };
});

export function programOf(source: string, entry?: string): Program {
  return compile(source, { entry });
}

export function corpusProgram(name: string): Program {
  return programOf(readFileSync(pathOf(`${name}.pcf`), "utf8"));
}

/** The machine's run, or null if it does not finish within the fuel. */
export function finishedRun(
  program: Program,
  inputs: readonly (number | bigint)[],
  strategy: Strategy = "cbv",
  fuel = 1_000_000,
): (Run & { kind: "finished"; result: bigint }) | null {
  const outcome = run(program, inputs.map(BigInt), { strategy, fuel });
  return outcome.kind === "finished" ? { ...outcome, result: outcome.result as bigint } : null;
}

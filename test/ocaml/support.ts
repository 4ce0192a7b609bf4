/** Reads and runs OCaml in this process. */
import { readFileSync } from "node:fs";
import { run } from "../../src/core/machine/run.js";
import { printValue } from "../../src/core/print-value.js";
import { resultType } from "../../src/core/type.js";
import type { Data } from "../../src/core/value.js";
import { checkOcaml } from "../../src/frontend/ocaml/compile.js";
import type { CheckedSource, Entry } from "../../src/frontend/source.js";
import { loadOcamlParser } from "../../src/system/ocaml-parser.js";

export const parser = await loadOcamlParser();

export function read(source: string, fileName = "test.ml"): CheckedSource {
  return checkOcaml(source, parser, { fileName });
}

export interface Observed {
  /** As the toplevel prints it: a value, or `exception` and an exception. */
  readonly result: string;
  readonly ticks: number;
  readonly weight: number;
}

export function observe(entry: Entry, inputs: readonly string[]): Observed {
  const outcome = run(entry.program, entry.readInputs(inputs), { strategy: "cbv" });
  const { ticks, weight } = outcome;
  if (outcome.kind === "stopped") return { result: "stopped", ticks, weight };
  if (outcome.kind === "finished")
    return { result: printValue(outcome.result, resultType(entry.program.term.type)), ticks, weight };
  const exception = outcome.exception as Data;
  return { result: `exception ${printValue(exception, exception.head.type)}`, ticks, weight };
}

/** A run of the default entry. */
export function runSource(source: string, ...inputs: string[]): Observed {
  return observe(read(source).entry(undefined, inputs), inputs);
}

export interface RecordedProgram {
  /** Such as `lists/append`. */
  readonly name: string;
  readonly source: string;
  readonly order: string;
  readonly witness?: readonly string[];
  readonly runs: readonly { inputs: string[]; result: string; ticks: number; worst: boolean }[];
}

/** The programs of test/data, with the runs of `main` that OCaml's toplevel gave. */
export function recordedPrograms(): RecordedProgram[] {
  const text = (file: string): string => readFileSync(new URL(`../data/${file}`, import.meta.url), "utf8");
  const expected = JSON.parse(text("expected.json")) as Record<string, Omit<RecordedProgram, "name" | "source">>;
  return Object.entries(expected).map(([name, record]) => ({ name, source: text(`${name}.ml`), ...record }));
}

export function series(count: number, item: (position: number) => string, separator: string): string {
  return Array.from({ length: count }, (_, position) => item(position)).join(separator);
}

import { costModel, type Metric } from "../../src/core/cost.js";
import { compiled } from "../../src/core/machine/code.js";
import { Machine } from "../../src/core/machine/machine.js";
import { exactCount, run } from "../../src/core/machine/run.js";
import type { Program } from "../../src/core/term.js";
import type { Value } from "../../src/core/value.js";
import { holds } from "../../src/logic/evaluate.js";
import { Rational } from "../../src/logic/rational.js";
import { relationsBySize, type SizedSystem, type SizeOptions } from "../../src/relations/sizes/extract.js";
import { read } from "../ocaml/support.js";
import { outputsOf } from "./admits.js";

export const NO_DEADLINE = { remaining: () => Infinity };

export function ocaml(source: string, entry?: string): Program {
  return read(source).entry(entry).program;
}

export function systemsOf(program: Program, metric: Metric = "ticks", options: SizeOptions = {}): SizedSystem[] {
  return [...relationsBySize(program, costModel("cbv", metric), NO_DEADLINE, options)].map((extraction) => {
    if (extraction.kind === "stuck") throw new Error(extraction.reason);
    return extraction;
  });
}

/** The first system for the cost alone. */
export function coarsestOf(program: Program, metric: Metric): SizedSystem {
  const [first] = relationsBySize(program, costModel("cbv", metric), NO_DEADLINE, { result: false });
  if (first?.kind !== "system") throw new Error(first?.reason);
  return first;
}

/** Throws unless the machine's run is a run of the system. False if either is too long to follow. */
export function requireRun(program: Program, metric: Metric, sized: SizedSystem, inputs: readonly Value[]): boolean {
  const machine = run(program, inputs, { strategy: "cbv", fuel: 3000 });
  if (machine.kind === "stopped") return false;
  const args = sized.sizes.map(({ of, input }) => of!(inputs[input]!));
  const point = new Map(sized.sizes.map(({ name }, at) => [name, args[at]!]));
  if (!sized.invariants.every((test) => holds(test, point))) throw new Error(`no invariant at ${args.join()}`);
  const cost = exactCount(machine, metric).times(Rational.of(sized.scale)).floor();
  const results = machine.kind === "finished" ? sized.results.map(({ of }) => of(machine.result)) : [];
  const fits = ([spent, ...sizes]: bigint[]): boolean =>
    (sized.overcharges ? spent! >= cost : spent === cost) && results.every((size, at) => size === sizes[at]);
  // Small numbers nearly always do, and are quicker to try.
  for (const pool of [range(-1, 4), [...new Set([...range(-2, 24), ...numbersIn(program, inputs)])]]) {
    const runs = outputsOf(sized.system, args, { pool, cost: sized.overcharges ? 1000n : cost, work: 20_000 });
    if (runs === null) return false;
    if (runs.some(fits)) return true;
  }
  throw new Error(`no run at sizes ${args.join()} has the cost ${cost} in ${metric} and the results ${results.join()}`);
}

function range(low: number, high: number): bigint[] {
  return Array.from({ length: high - low + 1 }, (_, at) => BigInt(low + at));
}

/** The numbers and the lengths of strings that a run meets, with their opposites. */
function numbersIn(program: Program, inputs: readonly Value[]): bigint[] {
  const machine = new Machine(compiled(program), inputs, true);
  const met = new Set<unknown>(inputs);
  do met.add(machine.process.code);
  while (machine.advance(machine.steps + 1) === "paused");
  for (const value of met.add(machine.process.code)) {
    if (typeof value === "string") met.add(BigInt(value.length));
    else if (typeof value === "bigint") met.add(-value);
    else if (typeof value === "object" && "fields" in value!)
      for (const field of value.fields as Value[]) met.add(field);
  }
  return [...met].filter((value) => typeof value === "bigint");
}

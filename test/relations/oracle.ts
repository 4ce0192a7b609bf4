import { type CostModel, costModel, type Metric, type Strategy } from "../../src/core/cost.js";
import type { Program } from "../../src/core/term.js";
import { run } from "../../src/core/machine/run.js";
import { isNonNegative } from "../../src/logic/integral.js";
import { formulasAt } from "../../src/relations/body.js";
import { Interpreter } from "../../src/relations/interpret.js";
import { extractRecurrences } from "../../src/relations/extraction/extract.js";
import { printRecurrence } from "../../src/relations/print.js";
import { bodiesIn, type RecurrenceSystem } from "../../src/relations/system.js";

export const STRATEGIES: Strategy[] = ["cbv", "cbn"];
export const METRICS: Metric[] = ["weight", "steps", "ticks"];
export const NO_DEADLINE = { remaining: () => Infinity };

const MACHINE_FUEL = 20_000;
const INTERPRETER_FUEL = 4_000;

export function systemOf(program: Program, model: CostModel = costModel("cbv", "weight")): RecurrenceSystem {
  const extraction = extractRecurrences(program, model, NO_DEADLINE);
  if (extraction.kind === "stuck") throw new Error(extraction.reason);
  return extraction.system;
}

export function printSystem(system: RecurrenceSystem): string {
  return [...system.recurrences.values(), system.entry].map((one) => printRecurrence(one, system)).join("\n");
}

/** A few small tuples of inputs, with 0 and 1 in every position. */
export function pointsFor({ inputs }: Program): bigint[][] {
  const rows = [
    [0, 0, 0],
    [1, 0, 2],
    [0, 2, 1],
    [2, 1, 0],
    [3, 3, 1],
    [5, 2, 3],
  ];
  return rows.map((row) => inputs!.map(({ boolean }, at) => BigInt(boolean ? row[at % 3]! % 2 : row[at % 3]!)));
}

/** Where the system breaks its contract with the machine, in words, and at how many points both gave an answer. */
export function compare(program: Program, system: RecurrenceSystem, strategy: Strategy, metric: Metric) {
  const interpreter = new Interpreter(system);
  const faults: string[] = [];
  const steps = [system.entry, ...system.recurrences.values()].flatMap(({ body }) => bodiesIn(body));
  if (!steps.flatMap(formulasAt).every(isNonNegative)) faults.push(`${strategy} ${metric}: a negative shape`);
  let agreed = 0;
  for (const inputs of pointsFor(program)) {
    const outcome = interpreter.run(system.entry.name, inputs, INTERPRETER_FUEL);
    const machine = run(program, inputs, { strategy, fuel: MACHINE_FUEL });
    const where = `${strategy} ${metric} at (${inputs.join(", ")})`;
    if (outcome.kind === "returned") {
      // A machine that ran out of fuel has counted a part of the cost; in steps, that exposes a lost divergence.
      const [cost, result] = outcome.values;
      const finished = machine.kind === "finished";
      const agrees = finished
        ? cost === BigInt(machine[metric]) && result === machine.result
        : cost! >= machine[metric];
      if (!agrees)
        faults.push(`${where}: cost ${cost} and result ${result}, but the machine counts ${machine[metric]}`);
      else if (finished) agreed++;
    } else if (machine.kind === "finished" && outcome.kind === "repeat") {
      if (outcome.stack.every(({ call }) => call?.speculative !== true)) faults.push(`${where}: a false divergence`);
    } else if (machine.kind === "finished" && outcome.kind === "fuel" && machine.steps < INTERPRETER_FUEL / 20) {
      if (outcome.stack.every(({ call }) => call?.speculative !== true)) faults.push(`${where}: no end in sight`);
    }
  }
  return { faults, agreed };
}

import type { Metric, Strategy } from "../cost.js";
import { InputError, present } from "../../base/errors.js";
import type { NamedFunction, Program } from "../term.js";
import { compiled } from "./code.js";
import { Machine } from "./machine.js";
import { describeStep, type TraceStep } from "./trace.js";

export const DEFAULT_FUEL = 100_000_000;
/** Bounds on the stack and on a chain of closures, which keep a run under about 1 GiB. */
const MAX_STACK_SIZE = 6_000_000;
const MAX_CLOSURE_DEPTH = 4_000_000;
/** The transitions between two looks at the memory and two calls of `poll`. */
const STRIDE = 1 << 16;
/** The same once numbers are long, and a transition is no longer quick. */
const LONG_STRIDE = 1 << 7;

export interface RunOptions {
  readonly strategy: Strategy;
  /** The most transitions to make. */
  readonly fuel?: number;
  /** Called now and then. It may throw to end the run. */
  readonly poll?: () => void;
  /** Asked as often. The run stops when it says yes. */
  readonly isShortOfMemory?: () => boolean;
  /** Called at the start and after each transition. */
  readonly trace?: (step: TraceStep) => void;
}

export type Counts = Readonly<Record<Metric, number>>;

type Outcome =
  | { readonly kind: "finished"; readonly result: bigint }
  /** Stopping says nothing about termination. */
  | { readonly kind: "stopped"; readonly reason: "fuel" | "number" | "memory" };

export type Run = Counts &
  Outcome & {
    /** What the text of each named function cost, and how often it was entered. The rest is null's. */
    readonly shares: ReadonlyMap<NamedFunction | null, Counts & { readonly entries: number }>;
  };

/** Runs the entry on numerals: the CEK machine by value, the Krivine machine by name. */
export function run(program: Program, inputs: readonly bigint[], options: RunOptions): Run {
  checkInputs(program, inputs);
  const code = compiled(program);
  const machine = new Machine(code, inputs, options.strategy === "cbv");
  const outcome = drive(machine, options);
  const total = (metric: Metric): number => machine.tallies.reduce((sum, tally) => sum + tally[metric], 0);
  const shares = new Map(code.owners.map((owner, index) => [owner, present(machine.tallies[index])]));
  return { ...outcome, weight: total("weight"), steps: total("steps"), ticks: total("ticks"), shares };
}

function drive(machine: Machine, { fuel = DEFAULT_FUEL, poll, isShortOfMemory, trace }: RunOptions): Outcome {
  trace?.(describeStep(machine));
  for (;;) {
    const before = machine.steps;
    const status = machine.advance(
      Math.min(fuel, before + (trace !== undefined ? 1 : machine.longNumbers.seen ? LONG_STRIDE : STRIDE)),
    );
    const { code, environment, stack } = machine.process;
    if (status === "number") return { kind: "stopped", reason: "number" };
    if (machine.steps > before) trace?.(describeStep(machine));
    if (status === "finished") return { kind: "finished", result: code as bigint };
    if (machine.steps >= fuel) return { kind: "stopped", reason: "fuel" };
    const depth = Math.max(environment?.depth ?? 0, stack?.environment?.depth ?? 0);
    if ((stack?.size ?? 0) > MAX_STACK_SIZE || depth > MAX_CLOSURE_DEPTH || isShortOfMemory?.())
      return { kind: "stopped", reason: "memory" };
    poll?.();
  }
}

/** Refuses numerals that the entry cannot be applied to. */
export function checkInputs({ entry, inputs }: Program, values: readonly bigint[]): void {
  if (inputs === null) {
    const advice = `Apply it to functions in a definition such as \`let main n = ${entry} … n\`.`;
    throw new InputError("entry", `\`${entry}\` takes a function, so it cannot be run on numbers`, null, advice);
  }
  if (values.length !== inputs.length) {
    const names = inputs.length === 0 ? "" : ` (${inputs.map(({ name }) => name).join(", ")})`;
    const wanted = `${inputs.length} input${inputs.length === 1 ? "" : "s"}${names}`;
    throw new InputError("usage", `\`${entry}\` takes ${wanted}, not ${values.length}`);
  }
  for (const [index, { name, boolean }] of inputs.entries()) {
    const value = present(values[index]);
    if (value >= 0n && (!boolean || value <= 1n)) continue;
    const range = boolean ? "a Bool, written 0 or 1" : "a natural number";
    throw new InputError("usage", `the input \`${name}\` is ${range}, not ${value}`);
  }
}

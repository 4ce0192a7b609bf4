import { InputError, present } from "../../base/errors.js";
import type { Span } from "../../base/span.js";
import { Rational } from "../../logic/rational.js";
import { exactCost, type Metric, nearestNumber, requireStrategy, type Strategy } from "../cost.js";
import type { NamedFunction, Program } from "../term.js";
import { equalValues, type Value } from "../value.js";
import { compiled } from "./code.js";
import { Machine, type Tally } from "./machine.js";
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

export interface Counts extends Readonly<Record<Metric, number>> {
  /** Amounts are added exactly, and `ticks` is the nearest number to their sum. */
  readonly exactTicks: Rational;
}

export type Ending =
  | { readonly kind: "finished"; readonly result: Value }
  /** No handler took the exception. The run has terminated all the same. */
  | { readonly kind: "raised"; readonly exception: Value };

type Outcome = Ending | Stopped;

/** Stopping says nothing about termination. */
interface Stopped {
  readonly kind: "stopped";
  readonly reason: "fuel" | "number" | "memory";
}

interface Costs extends Counts {
  /** What the text of each named function cost, and how often it was entered. The rest is null's. */
  readonly shares: ReadonlyMap<NamedFunction | null, Counts & { readonly entries: number }>;
  /** The first `-` on naturals that stopped at 0. */
  readonly truncated: Span | null;
}

export type Run = Costs & Outcome;

/** Runs the entry on values: the CEK machine by value, the Krivine machine by name. */
export function run(program: Program, inputs: readonly Value[], options: RunOptions): Run {
  checkInputs(program, inputs);
  requireStrategy(program, options.strategy);
  const code = compiled(program);
  const machine = new Machine(code, inputs, options.strategy === "cbv");
  const outcome = drive(machine, options);
  const { tallies, truncated } = machine;
  const shares = new Map(
    tallies.map((tally, index) => [code.owners[index] ?? null, { ...countsOf([tally]), entries: tally.entries }]),
  );
  return { ...outcome, ...countsOf(tallies), shares, truncated };
}

export function exactCount(counts: Counts, metric: Metric): Rational {
  return metric === "ticks" ? counts.exactTicks : Rational.of(counts[metric]);
}

export function sameEnding(first: Ending, second: Ending): boolean {
  if (first.kind === "raised") return second.kind === "raised" && equalValues(first.exception, second.exception);
  return second.kind === "finished" && equalValues(first.result, second.result);
}

function countsOf(tallies: readonly Tally[]): Counts {
  let [weight, steps, exactTicks] = [0, 0, Rational.ZERO];
  for (const tally of tallies) {
    weight += tally.weight;
    steps += tally.steps;
    for (const [amount, times] of tally.ticks)
      exactTicks = exactTicks.plus(exactCost(amount).times(Rational.of(times)));
  }
  return { weight, steps, ticks: nearestNumber(exactTicks), exactTicks };
}

function drive(machine: Machine, { fuel = DEFAULT_FUEL, poll, isShortOfMemory, trace }: RunOptions): Outcome {
  trace?.(describeStep(machine));
  for (;;) {
    const before = machine.steps;
    const status = machine.advance(
      Math.min(fuel, before + (trace !== undefined ? 1 : machine.longValues.seen ? LONG_STRIDE : STRIDE)),
    );
    const { code, environment, stack } = machine.process;
    if (status === "long") return { kind: "stopped", reason: typeof code === "bigint" ? "number" : "memory" };
    if (machine.steps > before) trace?.(describeStep(machine));
    if (status === "finished") return { kind: "finished", result: code as Value };
    if (status === "raised") return { kind: "raised", exception: code as Value };
    if (machine.steps >= fuel) return { kind: "stopped", reason: "fuel" };
    const depth = Math.max(environment?.depth ?? 0, stack?.environment?.depth ?? 0);
    if ((stack?.size ?? 0) > MAX_STACK_SIZE || depth > MAX_CLOSURE_DEPTH || isShortOfMemory?.())
      return { kind: "stopped", reason: "memory" };
    poll?.();
  }
}

/** Refuses values that the entry cannot be applied to. Whoever reads a value of data has checked its type. */
export function checkInputs({ language, entry, inputs }: Program, values: readonly Value[]): void {
  if (inputs === null) {
    const advice = `Apply it to functions in a definition such as \`let main n = ${entry} … n\`.`;
    const given = language === "ocaml" ? "literals" : "numbers";
    throw new InputError("entry", `\`${entry}\` takes a function, so it cannot be run on ${given}`, null, advice);
  }
  if (values.length !== inputs.length) {
    const names = inputs.length === 0 ? "" : ` (${inputs.map(({ name }) => name).join(", ")})`;
    const wanted = `${inputs.length} input${inputs.length === 1 ? "" : "s"}${names}`;
    throw new InputError("usage", `\`${entry}\` takes ${wanted}, not ${values.length}`);
  }
  for (const [index, { name, type, boolean }] of inputs.entries()) {
    const value = present(values[index]);
    if (typeof value !== "bigint" || type.kind === "int") continue;
    if (value >= 0n && (!boolean || value <= 1n)) continue;
    const range = boolean ? "a Bool, written 0 or 1" : "a natural number";
    throw new InputError("usage", `the input \`${name}\` is ${range}, not ${value}`);
  }
}

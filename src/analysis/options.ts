/** What a caller may ask for, as plain data. The library and the command line share these. */
import type { Metric, Strategy } from "../core/cost.js";
import { InputError } from "../base/errors.js";

export const STRATEGIES = ["cbv", "cbn"] as const satisfies readonly Strategy[];
export const METRICS = ["weight", "steps", "ticks"] as const satisfies readonly Metric[];
export const FORMATS = ["maude", "why3", "coq", "latex"] as const;
export type Format = (typeof FORMATS)[number];

/** In seconds. */
export const DEFAULT_TIMEOUT = 10;

/** A natural number, or a Boolean. A string is a formula without variables, such as `"10^30"`, `"true"` or `"false"`. */
export type Value = bigint | number | boolean | string;

export interface ProgramOptions {
  /** By default the last expression, else `main`, else the last definition. */
  readonly entry?: string | undefined;
  /** By default `cbv`. */
  readonly strategy?: Strategy | undefined;
  /** By default `weight`. */
  readonly metric?: Metric | undefined;
}

export interface AnalysisRequest extends ProgramOptions {
  /** A formula over the inputs, claimed to be at least the cost. */
  readonly bound?: string | undefined;
  /** Tuples of inputs at which to give the result and the cost. */
  readonly at?: readonly (readonly Value[])[] | undefined;
  /** Besides those in the source's comments. */
  readonly hints?: readonly string[] | undefined;
}

export interface Timed {
  /** Seconds to spend on one program. By default 10. */
  readonly timeout?: number | undefined;
}

export interface AnalyzeOptions extends AnalysisRequest, Timed {
  /** The name that the report and its suggested commands give to the source. By default `-`. */
  readonly file?: string | undefined;
  /** Adds the recurrences and the lemmas to the report. */
  readonly explain?: boolean | undefined;
  /** Adds each function's calls and share of the cost to the report. */
  readonly profile?: boolean | undefined;
}

export interface RunOptions extends ProgramOptions {
  readonly inputs?: readonly Value[] | undefined;
  /** The most steps to make. */
  readonly fuel?: Value | undefined;
}

export interface EmitOptions extends Omit<AnalysisRequest, "at">, Timed {
  readonly format: Format;
  readonly file?: string | undefined;
}

export interface DeriveOptions extends ProgramOptions, Timed {
  /** Inputs at which to show the potentials and the forests of calls. */
  readonly at?: readonly Value[] | undefined;
  /** Replays the derivation at those inputs against the typing rules. */
  readonly check?: boolean | undefined;
}

export function millisecondsOf({ timeout = DEFAULT_TIMEOUT }: Timed): number {
  if (timeout > 0) return Math.min(timeout * 1000, Number.MAX_SAFE_INTEGER);
  throw new InputError("usage", `the timeout must be a number of seconds above 0, and not ${timeout}`);
}

/** The strategy and the metric, with their defaults. They are checked, as a caller need not be typed. */
export function measureOf({ strategy, metric }: ProgramOptions): { strategy: Strategy; metric: Metric } {
  return {
    strategy: oneOf(STRATEGIES, strategy ?? "cbv", "strategy"),
    metric: oneOf(METRICS, metric ?? "weight", "metric"),
  };
}

/** Refuses the options of an untyped caller that have the wrong shape. A derivation takes one tuple as `at`. */
export function checkShapes(options: object, hasOneTuple: boolean): void {
  const isText = (value: unknown): boolean => typeof value === "string";
  const text = ["a string", isText] as const;
  const tuple = ["an array, such as [3, 4]", Array.isArray] as const;
  const listOf = (words: string, fits: (item: unknown) => boolean): Shape => [
    words,
    (value) => Array.isArray(value) && value.every(fits),
  ];
  const shapes = new Map<string, Shape>([
    ["entry", text],
    ["bound", text],
    ["file", text],
    ["inputs", tuple],
    ["hints", listOf("an array of strings", isText)],
    ["at", hasOneTuple ? tuple : listOf("an array of tuples, such as [[3, 4]]", Array.isArray)],
  ]);
  for (const [name, value] of Object.entries(options)) {
    const [words, fits] = shapes.get(name) ?? [];
    if (value !== undefined && fits?.(value) === false)
      throw new InputError("usage", `the option \`${name}\` must be ${words}`);
  }
}

type Shape = readonly [words: string, fits: (value: unknown) => boolean];

export function oneOf<T extends string>(choices: readonly T[], given: string, what: string): T {
  const choice = choices.find((one) => one === given);
  if (choice !== undefined) return choice;
  throw new InputError("usage", `unknown ${what} \`${given}\``, null, `The choices are ${choices.join(", ")}.`);
}

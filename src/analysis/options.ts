/** What a caller may ask for, as plain data. The library and the command line share these. */
import type { Metric, Strategy } from "../core/cost.js";
import type { Language } from "../core/term.js";
import { InputError } from "../base/errors.js";

export const STRATEGIES = ["cbv", "cbn"] as const satisfies readonly Strategy[];
export const METRICS = ["weight", "steps", "ticks"] as const satisfies readonly Metric[];
export const FORMATS = ["maude", "proof", "why3", "coq", "latex"] as const;
export const LANGUAGES = ["pcf", "ocaml"] as const satisfies readonly Language[];
export type Format = (typeof FORMATS)[number];

/** In seconds. */
export const DEFAULT_TIMEOUT = 10;

/** A number, a Boolean, or a literal as the command line takes it, such as `"[3; 1; 2]"` or, in PCF, `"10^30"`. */
export type Value = bigint | number | boolean | string;

export interface ProgramOptions {
  /** The name that reports and their suggested commands give to the source. By default `-`. */
  readonly file?: string | undefined;
  /** By default OCaml when `file` ends in `.ml` or `.raml`, and else PCF. */
  readonly language?: Language | undefined;
  /** By default the last expression, else `main`, else the last definition. */
  readonly entry?: string | undefined;
  /** By default `cbv`. */
  readonly strategy?: Strategy | undefined;
  /** By default `weight`. */
  readonly metric?: Metric | undefined;
}

export interface AnalysisRequest extends ProgramOptions {
  /** A formula over the inputs that is claimed to be at least the cost, or a class such as `O(n^2)`. */
  readonly bound?: string | undefined;
  /** Conditions on the inputs, such as `k <= n`. Every claim is then about the inputs that meet them all. */
  readonly assume?: readonly string[] | undefined;
  /** Tuples of inputs at which to give the result and the cost. */
  readonly at?: readonly (readonly Value[])[] | undefined;
  /** Further tuples, each as one text with commas between the inputs. */
  readonly atText?: readonly string[] | undefined;
  /** Besides those in the source's comments. */
  readonly hints?: readonly string[] | undefined;
}

export interface Timed {
  /** Seconds to spend on one program. By default 10. */
  readonly timeout?: number | undefined;
}

export interface AnalyzeOptions extends AnalysisRequest, Timed {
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

export interface EmitOptions extends Omit<AnalysisRequest, "at" | "atText">, Timed {
  readonly format: Format;
}

export interface DeriveOptions extends ProgramOptions, Timed {
  /** Inputs at which to show the potentials and the forests of calls. */
  readonly at?: readonly Value[] | undefined;
  /** The same as one text, with commas between the inputs. */
  readonly atText?: string | undefined;
  /** Replays the derivation at those inputs against the typing rules. */
  readonly check?: boolean | undefined;
}

export function millisecondsOf({ timeout = DEFAULT_TIMEOUT }: Timed): number {
  if (timeout > 0) return Math.min(timeout * 1000, Number.MAX_SAFE_INTEGER);
  throw new InputError("usage", `the timeout must be a number of seconds above 0, and not ${timeout}`);
}

export function languageOf({ language, file = "" }: ProgramOptions): Language {
  return oneOf(LANGUAGES, language ?? (/\.(ml|raml)$/i.test(file) ? "ocaml" : "pcf"), "language");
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
    ["assume", listOf("an array of strings", isText)],
    ["atText", hasOneTuple ? text : listOf("an array of strings", isText)],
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

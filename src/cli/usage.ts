/** The commands and their options, as data: parsing, help and completion all read this table. */
import { DEFAULT_TIMEOUT, FORMATS, METRICS, STRATEGIES } from "../analysis/options.js";

/** The fields have the names that yargs, which lays out the help, gives them. */
export interface Option {
  readonly type: "string" | "boolean";
  readonly describe: string;
  readonly alias?: string;
  readonly choices?: readonly string[];
  readonly demandOption?: boolean;
  readonly defaultDescription?: string;
}

function valued(describe: string, more: Partial<Option> = {}): Option {
  return { type: "string", describe, ...more };
}

function flag(describe: string): Option {
  return { type: "boolean", describe };
}

const OPTIONS = {
  entry: valued("The definition to work on", { defaultDescription: "the last expression, main, or the last one" }),
  strategy: valued("Call by value or call by name", { choices: STRATEGIES, defaultDescription: "cbv" }),
  metric: valued("What the cost counts", { choices: METRICS, defaultDescription: "weight" }),
  bound: valued("Prove or refute that the cost is at most this formula"),
  at: valued("Give the numbers at these inputs, such as 3,4 or 10^30"),
  hint: valued("A claim for the prover to check and use, such as 'f: ranking n'"),
  all: flag("Add a row for every definition over Nat"),
  explain: flag("Show the recurrences, the lemmas and their inductions"),
  profile: flag("Show each function's calls and share of the cost"),
  json: flag("Print JSON, errors included"),
  html: valued("Write the report as a page to this file"),
  out: valued("Keep the Maude modules in this folder"),
  timeout: valued("Seconds to spend on a program", { defaultDescription: `${DEFAULT_TIMEOUT}` }),
  maude: valued("The Maude binary", { defaultDescription: "$PCF_MAUDE, or maude on the PATH" }),
  trace: flag("Print every state of the machine"),
  fuel: valued("Stop after this many steps"),
  format: valued("What to write", { choices: FORMATS, demandOption: true }),
  output: valued("Write to this file", { alias: "o", defaultDescription: "standard output" }),
  check: flag("Replay the derivation at --at against the typing rules"),
  user: flag("Unpack Maude in your own cache folder, as is done for anyone but root"),
} satisfies Record<string, Option>;

export type OptionName = keyof typeof OPTIONS;

export interface Usage {
  /** In yargs' notation. */
  readonly operands: string;
  readonly summary: string;
  readonly options: readonly OptionName[];
  /** A command line without the program's name, and what it does. */
  readonly examples: readonly (readonly [string, string])[];
}

const PROGRAM = ["entry", "strategy", "metric"] as const;
const PROVER = ["hint", "timeout", "maude"] as const;

export const COMMANDS = {
  analyze: {
    operands: "<files..>",
    summary: "Infer and prove the type, result and cost of programs",
    options: [...PROGRAM, "bound", "at", "all", "explain", "profile", "json", "html", "out", ...PROVER],
    examples: [
      ["analyze examples/mult.pcf", "Closed forms, proved for all inputs"],
      ["analyze examples/add.pcf --bound '2x + 9'", "Prove or refute a bound"],
      ["analyze examples/mult.pcf --at 10^30,2", "The cost of a run too long to make"],
      ["analyze examples/mult.pcf --all --json", "Each definition, one report a line"],
    ],
  },
  run: {
    operands: "<file> [inputs..]",
    summary: "Run a program on the CEK or Krivine machine",
    options: [...PROGRAM, "trace", "fuel", "json"],
    examples: [
      ["run examples/mult.pcf 3 4", "The result, weight, steps and ticks"],
      ["run examples/add.pcf 1 2 --trace", "Every state of the machine"],
    ],
  },
  emit: {
    operands: "<file>",
    summary: "Write a program's theory for Maude, Why3, Coq or LaTeX",
    options: ["format", "output", ...PROGRAM, "bound", ...PROVER],
    examples: [
      ["emit examples/add.pcf --format maude", "The index program"],
      ["emit examples/add.pcf --format coq -o Add.v", "The proofs, for coqc"],
    ],
  },
  derive: {
    operands: "<file>",
    summary: "Print the derivation, the equations and the obligations",
    options: [...PROGRAM, "at", "check", "timeout"],
    examples: [
      ["derive examples/add.pcf", "In the paper's notation"],
      ["derive examples/add.pcf --at 2,3 --check", "With numbers, checked rule by rule"],
    ],
  },
  repl: {
    operands: "<file>",
    summary: "Open Maude with a program's modules and lemmas loaded",
    options: [...PROGRAM, ...PROVER],
    examples: [["repl examples/mult.pcf", "Then try: red weight(3, 4) ."]],
  },
  setup: {
    operands: "",
    summary: "Install Maude if it is missing, and check that it works",
    options: ["user", "maude"],
    examples: [["setup", "From Debian's package; it needs no root"]],
  },
} as const satisfies Record<string, Usage>;

export type CommandName = keyof typeof COMMANDS;

export function isCommand(word: string): word is CommandName {
  return Object.hasOwn(COMMANDS, word);
}

export function optionsOf(command: CommandName): Record<string, Option> {
  return Object.fromEntries(COMMANDS[command].options.map((name) => [name, OPTIONS[name]]));
}

/** The commands and their options, as data: parsing, help and completion all read this table. */
import { DEFAULT_TIMEOUT, FORMATS, LANGUAGES, METRICS, STRATEGIES } from "../analysis/options.js";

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
  language: valued("The language of the source", { choices: LANGUAGES, defaultDescription: "ocaml for .ml and .raml" }),
  strategy: valued("Call by value or call by name", { choices: STRATEGIES, defaultDescription: "cbv" }),
  metric: valued("What the cost counts", { choices: METRICS, defaultDescription: "weight" }),
  bound: valued("Prove or refute that the cost is at most this formula, or in a class such as 'O(n^2)'"),
  assume: valued("Speak only of the inputs that meet this condition, such as 'k <= n'"),
  at: valued("Give the numbers at these inputs, such as 10^30,2 or '[3; 1; 2], -4'"),
  hint: valued("A claim for the prover to check and use, such as 'f: ranking n'"),
  all: flag("Add a row for every function of the file"),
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
  show: valued("How an editor shows each order", { choices: ["hints", "lenses", "both"], defaultDescription: "both" }),
  stdio: flag("Use standard input and output, as is done anyway"),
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

const PROGRAM = ["entry", "language", "strategy", "metric"] as const;
const PROVER = ["assume", "hint", "timeout", "maude"] as const;

export const COMMANDS = {
  analyze: {
    operands: "<files..>",
    summary: "Infer and prove the type, result and cost of programs",
    options: [...PROGRAM, "bound", "at", "all", "explain", "profile", "json", "html", "out", ...PROVER],
    examples: [
      ["analyze examples/mult.pcf", "Closed forms, proved for all inputs"],
      ["analyze examples/sort.ml --all", "The order of each function of an OCaml file"],
      ["analyze examples/add.pcf --bound '2x + 9'", "Prove or refute a bound"],
      ["analyze examples/mult.pcf --at 10^30,2", "The cost of a run too long to make"],
      ["analyze examples/mult.pcf --all --json", "Each definition, one report a line"],
    ],
  },
  check: {
    operands: "<paths..>",
    summary: "Hold each (* @bound … *) comment in these files and folders",
    options: ["language", "strategy", "metric", "json", "timeout", "maude"],
    examples: [["check examples", "A line for each, and status 0 only if all are proved"]],
  },
  run: {
    operands: "<file> [inputs..]",
    summary: "Run a program on the CEK or Krivine machine",
    options: [...PROGRAM, "trace", "fuel", "json"],
    examples: [
      ["run examples/mult.pcf 3 4", "The result, weight, steps and ticks"],
      ["run examples/sort.ml '[3; 1; -2]'", "In OCaml, inputs are literals"],
      ["run examples/add.pcf 1 2 --trace", "Every state of the machine"],
    ],
  },
  emit: {
    operands: "<file>",
    summary: "Write a program's theory or proof for Maude, Why3, Coq or LaTeX",
    options: ["format", "output", ...PROGRAM, "bound", ...PROVER],
    examples: [
      ["emit examples/add.pcf --format maude", "The index program"],
      ["emit examples/add.pcf --format proof -o add.maude", "The proof, for plain Maude to check"],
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
  lsp: {
    operands: "",
    summary: "Serve an editor by the Language Server Protocol",
    options: ["language", "strategy", "metric", "show", "timeout", "maude", "stdio"],
    examples: [],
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

import { Arguments } from "./arguments.js";
import { reportFailure } from "./outcome.js";
import { clearProgress, OutputClosed } from "./terminal.js";
import { type CommandName, isCommand } from "./usage.js";

type Command = (args: Arguments) => Promise<number>;

/** What a shell reports of a program that SIGPIPE ended. */
const BROKEN_PIPE = 141;
const ASKS_FOR_HELP = ["--help", "-h", "--version"];

const LOADERS: Record<CommandName, () => Promise<Command>> = {
  analyze: async () => (await import("./analyze.js")).analyze,
  run: async () => (await import("./run.js")).run,
  emit: async () => (await import("./emit.js")).emit,
  derive: async () => (await import("./derive.js")).derive,
  repl: async () => (await import("./repl.js")).repl,
  setup: async () => (await import("./setup.js")).setup,
};

/** Reads `help run` as `run --help`, and `--json analyze FILE` as `analyze --json FILE`. */
function commandFirst(words: readonly string[]): readonly string[] {
  const [first = ""] = words;
  if (first === "help") return [...words.slice(1), "--help"];
  const position = words.findIndex(isCommand);
  if (position <= 0 || !first.startsWith("-") || first === "--get-yargs-completions") return words;
  return [...words.slice(position, position + 1), ...words.toSpliced(position, 1)];
}

async function dispatch(words: readonly string[]): Promise<number> {
  const [name = "", ...rest] = words;
  const options = words.includes("--") ? words.slice(0, words.indexOf("--")) : words;
  try {
    if (!isCommand(name) || options.some((word) => ASKS_FOR_HELP.includes(word))) {
      return await (await import("./help.js")).help(words);
    }
    const args = new Arguments(name, rest);
    return await (
      await LOADERS[name]()
    )(args);
  } catch (error) {
    return reportFailure(error, {}, options.includes("--json"));
  }
}

void dispatch(commandFirst(process.argv.slice(2)))
  .catch((error: unknown) => (error instanceof OutputClosed ? BROKEN_PIPE : reportFailure(error, {}, false)))
  .then((status) => {
    clearProgress();
    process.exitCode = status;
  });

import { Arguments } from "./arguments.js";
import { reportFailure } from "./outcome.js";
import { clearProgress, OutputClosed } from "./terminal.js";
import { type CommandName, isCommand } from "./usage.js";
import { readWords } from "./words.js";

type Command = (args: Arguments) => Promise<number>;

/** What a shell reports of a program that SIGPIPE ended. */
const BROKEN_PIPE = 141;
const ASKS_FOR_HELP = ["help", "h", "version"];

const LOADERS: Record<CommandName, () => Promise<Command>> = {
  analyze: async () => (await import("./analyze.js")).analyze,
  check: async () => (await import("./check.js")).check,
  run: async () => (await import("./run.js")).run,
  emit: async () => (await import("./emit.js")).emit,
  derive: async () => (await import("./derive.js")).derive,
  repl: async () => (await import("./repl.js")).repl,
  lsp: async () => (await import("./lsp.js")).lsp,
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

async function dispatch(line: readonly string[]): Promise<number> {
  const [name = "", ...rest] = line;
  const words = isCommand(name) ? readWords(name, rest) : [];
  let json = line.includes("--json") || line.includes("--json=true");
  try {
    if (!isCommand(name) || words.some(({ option }) => ASKS_FOR_HELP.includes(option ?? ""))) {
      return await (await import("./help.js")).help(line);
    }
    const args = new Arguments(name, words);
    json = args.flag("json");
    const command = await LOADERS[name]();
    return await command(args);
  } catch (error) {
    return reportFailure(error, {}, json);
  }
}

void dispatch(commandFirst(process.argv.slice(2)))
  .catch((error: unknown) => (error instanceof OutputClosed ? BROKEN_PIPE : reportFailure(error, {}, false)))
  .then((status) => {
    clearProgress();
    process.exitCode = status;
  });

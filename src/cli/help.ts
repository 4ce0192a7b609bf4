import type { Argv } from "yargs";
import { InputError } from "../core/errors.js";
import { readPackageFile } from "../system/paths.js";
import { parserFor } from "./arguments.js";
import { print } from "./terminal.js";
import { COMMANDS, isCommand, optionsOf } from "./usage.js";

const EPILOGUE = `A file named - is standard input.

Exit status:
  0  everything is proved
  1  the bound or termination is refuted
  2  bad input or usage
  3  nothing is refuted, and something is open
  4  Maude is missing or broken, or an internal error`;

const WIDTH = 100;

/** Answers whatever runs no command: --help, --version, shell completion, and a missing or misspelt command. */
export async function help(words: readonly string[]): Promise<number> {
  const { version } = JSON.parse(readPackageFile("package.json")) as { version: string };
  const parser = parserFor(words, "pcf-maude --help")
    .usage("$0 <command>\n\nTells you what a PCF program costs, and proves it.")
    .wrap(Math.min(WIDTH, process.stdout.columns || WIDTH))
    .version(version)
    .alias("help", "h")
    .epilogue(EPILOGUE)
    .recommendCommands()
    .strictCommands();
  for (const name of Object.keys(COMMANDS).filter(isCommand)) {
    const { operands, summary, examples } = COMMANDS[name];
    parser.command(`${name} ${operands}`.trim(), summary, (command) =>
      withExamples(command.options(optionsOf(name)), examples).epilogue(EPILOGUE),
    );
    withExamples(parser, examples.slice(0, 1));
  }
  parser.completion("completion", "Print a completion script for bash or zsh");

  const answer = await new Promise<string>((resolve) =>
    parser.parse(words, {}, (_error, _words, text) => resolve(text)),
  );
  if (answer === "" && !words.includes("--get-yargs-completions")) {
    const advice = `The commands are ${Object.keys(COMMANDS).join(", ")}. See \`pcf-maude --help\`.`;
    throw new InputError("usage", "a command must come first, as in `pcf-maude analyze FILE`", null, advice);
  }
  print(`${answer}\n`);
  return 0;
}

function withExamples(parser: Argv, examples: readonly (readonly [string, string])[]): Argv {
  return parser.example(examples.map(([line, purpose]) => [`$0 ${line}`, purpose]));
}

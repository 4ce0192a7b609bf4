import yargs, { type Argv } from "yargs";
import { InputError } from "../base/errors.js";
import { packageVersion } from "../system/paths.js";
import { EXIT } from "./outcome.js";
import { print } from "./terminal.js";
import { COMMANDS, isCommand, optionsOf, type Usage } from "./usage.js";

const NOTES = `A file named - is standard input.

Exit status:
  0  everything is proved
  1  a bound or termination is refuted
  2  bad input or usage
  3  nothing is refuted, and something is open
  4  Maude is missing or broken, or an internal error`;

const WIDTH = 100;

/** Answers whatever runs no command: --help, --version, shell completion, and a missing or misspelt command. */
export async function help(words: readonly string[]): Promise<number> {
  const parser = describedParser(words);
  if (words[0] === "--get-yargs-completions") {
    const completions = wantsFile(words.slice(1)) ? [] : await parser.getCompletion(words.slice(1));
    print(completions.map((completion) => `${completion}\n`).join(""));
    return EXIT.proved;
  }
  const answer = await new Promise<string>((resolve) =>
    parser.parse(words, {}, (_error, _words, text) => resolve(text)),
  );
  if (answer === "") {
    const advice = `The commands are ${Object.keys(COMMANDS).join(", ")}. See \`pcf-maude --help\`.`;
    throw new InputError("usage", "a command must come first, as in `pcf-maude analyze FILE`", null, advice);
  }
  print(`${answer}\n`);
  return EXIT.proved;
}

/** Whether the last word is an operand or a free value. Offered nothing, the shell completes file names. */
function wantsFile(line: readonly string[]): boolean {
  const command = line.slice(0, -1).find(isCommand);
  if (command === undefined || line.at(-1)?.startsWith("-")) return false;
  const options = Object.entries(optionsOf(command));
  return !options.some(([name, option]) => "choices" in option && line.at(-2) === `--${name}`);
}

function describedParser(words: readonly string[]): Argv {
  const parser = yargs([...words])
    .scriptName("pcf-maude")
    .detectLocale(false)
    .exitProcess(false)
    .fail(refuse)
    .usage("$0 <command>\n\nTells you what an OCaml or PCF program costs, and proves it.")
    .wrap(Math.min(WIDTH, process.stdout.columns || WIDTH))
    .version(packageVersion())
    .alias("help", "h")
    .epilogue(epilogue(Object.values<Usage>(COMMANDS).flatMap(({ examples }) => examples.slice(0, 1))))
    .recommendCommands()
    .strictCommands();
  for (const name of Object.keys(COMMANDS).filter(isCommand)) {
    const { operands, summary, examples } = COMMANDS[name];
    const describe = (command: Argv): Argv => command.options(optionsOf(name)).epilogue(epilogue(examples));
    parser.command(`${name} ${operands}`.trim(), summary, describe);
  }
  return parser.completion("completion", "Print a completion script for bash or zsh");
}

function refuse(message: string | null, error: Error): never {
  if (message === null) throw error;
  const sentence = message.replace(/\s*\n\s*/g, " ").replace(/^./, (first) => first.toLowerCase());
  throw new InputError("usage", sentence, null, "See `pcf-maude --help`.");
}

/** yargs' own examples break a command that fills more than half a line, and then it cannot be pasted. */
function epilogue(examples: Usage["examples"]): string {
  const lines = examples.flatMap(([line, purpose]) => [`  # ${purpose}`, `  pcf-maude ${line}`]);
  return [...(lines.length > 0 ? ["Examples:", ...lines, ""] : []), NOTES].join("\n");
}

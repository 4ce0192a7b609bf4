import yargs, { type Argv } from "yargs";
import { type AnalysisRequest, measureOf, type ProgramOptions } from "../analysis/options.js";
import { InputError } from "../base/errors.js";
import { type CommandName, COMMANDS, type OptionName, optionsOf } from "./usage.js";

/** A yargs that keeps every word as it was typed, and throws where it would print and exit. */
export function parserFor(words: readonly string[], helpCommand: string): Argv {
  return yargs([...words])
    .scriptName("pcf-maude")
    .detectLocale(false)
    .exitProcess(false)
    .parserConfiguration({
      "parse-numbers": false,
      "parse-positional-numbers": false,
      "dot-notation": false,
      "boolean-negation": false,
      "camel-case-expansion": false,
    })
    .fail((message: string | null, error) => {
      if (message === null) throw error;
      const sentence = message.replace(/\s*\n\s*/g, " ").replace(/^./, (first) => first.toLowerCase());
      throw new InputError("usage", sentence, null, `See \`${helpCommand}\`.`);
    });
}

/**
 * The words after a command's name. They are parsed apart from yargs' commands, which lay out the help on every run
 * and lose the operand `-`.
 */
export class Arguments {
  readonly operands: readonly string[];
  private readonly values: Readonly<Record<string, unknown>>;

  constructor(
    readonly command: CommandName,
    words: readonly string[],
  ) {
    const parser = parserFor(words, `pcf-maude ${command} --help`).help(false).version(false);
    const parsed = parser.options(optionsOf(command)).strictOptions().parseSync();
    this.operands = parsed._.map(String);
    this.values = parsed;
  }

  flag(name: OptionName): boolean {
    return this.values[name] === true;
  }

  /** The values of an option that may be repeated. */
  list(name: OptionName): string[] {
    return [this.values[name] ?? []].flat().map(String);
  }

  text(name: OptionName): string | undefined {
    const [value, another] = this.list(name);
    if (another !== undefined) throw this.mistake(`--${name} is given more than once`);
    if (value === "" && name !== "bound") throw this.mistake(`--${name} needs a value`);
    return value;
  }

  /** The first operand, after which at most `more` may follow. */
  file(more = 0): string {
    const [file] = this.operands;
    if (file === undefined) throw this.mistake(`${this.command} needs a file, or - for standard input`);
    this.allowOperands(1 + more);
    return file;
  }

  allowOperands(count: number): void {
    const extra = this.operands[count];
    if (extra !== undefined) throw this.mistake(`unexpected argument \`${extra}\``);
  }

  program(): ProgramOptions {
    const measure = { strategy: this.text("strategy"), metric: this.text("metric") } as ProgramOptions;
    return { entry: this.text("entry"), ...measureOf(measure) };
  }

  request(): AnalysisRequest & { readonly timeout: number | undefined } {
    const at = this.list("at").map(splitTuple);
    return { ...this.program(), bound: this.text("bound"), at, hints: this.list("hint"), timeout: this.seconds() };
  }

  mistake(message: string): InputError {
    const usage = `pcf-maude ${this.command} ${COMMANDS[this.command].operands}`.trim();
    return new InputError("usage", message, null, `Usage: ${usage}. See \`pcf-maude ${this.command} --help\`.`);
  }

  private seconds(): number | undefined {
    const text = this.text("timeout");
    if (text === undefined) return undefined;
    if (!(Number(text) > 0)) throw this.mistake(`--timeout takes a number of seconds above 0, not \`${text}\``);
    return Number(text);
  }
}

/** Splits at the commas that stand outside parentheses, as in `max(1, 2),3`. */
function splitTuple(text: string): string[] {
  if (text.trim() === "") return [];
  const parts = [""];
  let depth = 0;
  for (const character of text) {
    depth += Number(character === "(") - Number(character === ")");
    if (character === "," && depth === 0) parts.push("");
    else parts[parts.length - 1] += character;
  }
  return parts;
}

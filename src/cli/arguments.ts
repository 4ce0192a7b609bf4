import type { AnalysisRequest, ProgramOptions, Timed } from "../analysis/options.js";
import { InputError } from "../base/errors.js";
import { suggestion } from "../frontend/typing/suggest.js";
import { type CommandName, COMMANDS, type Option, type OptionName, optionsOf } from "./usage.js";
import type { Word } from "./words.js";

const TRUTHS = ["true", "false"];

/** The words after a command's name, checked against its usage. */
export class Arguments {
  readonly operands: string[] = [];
  private readonly values = new Map<string, string[]>();

  constructor(
    readonly command: CommandName,
    words: readonly Word[],
  ) {
    const options = new Map(Object.entries(optionsOf(command)));
    let bareFlag: string | null = null;
    for (const { option: name, value } of words) {
      if (name !== null) this.add(name, this.valueOf(name, value, options));
      // `--json false` is a flag and its value, except where `false` can be an input.
      else if (bareFlag !== null && command !== "run" && TRUTHS.includes(value ?? "")) this.add(bareFlag, value ?? "");
      else this.operands.push(value ?? "");
      bareFlag = value === null ? name : null;
    }
    for (const [name, { demandOption }] of options)
      if (demandOption && !this.values.has(name)) throw this.mistake(`missing required argument: ${name}`);
  }

  flag(name: OptionName): boolean {
    return this.list(name).at(-1) === "true";
  }

  /** The values of an option that may be repeated. */
  list(name: OptionName): string[] {
    return this.values.get(name) ?? [];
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
    // The choices of each have been checked.
    const [language, strategy, metric] = [this.text("language"), this.text("strategy"), this.text("metric")];
    return { entry: this.text("entry"), language, strategy, metric } as ProgramOptions;
  }

  request(): AnalysisRequest & Timed {
    const lists = { assume: this.list("assume"), atText: this.list("at"), hints: this.list("hint") };
    return { ...this.program(), ...lists, bound: this.text("bound"), timeout: this.seconds() };
  }

  mistake(message: string): InputError {
    const usage = `pcf-maude ${this.command} ${COMMANDS[this.command].operands}`.trim();
    return new InputError("usage", message, null, `Usage: ${usage}. See \`pcf-maude ${this.command} --help\`.`);
  }

  private add(name: string, value: string): void {
    this.values.set(name, [...(this.values.get(name) ?? []), value]);
  }

  private valueOf(name: string, value: string | null, options: ReadonlyMap<string, Option>): string {
    const option = options.get(name);
    if (option === undefined) {
      const near = suggestion(
        `--${name}`,
        [...options.keys()].map((known) => `--${known}`),
      );
      throw this.mistake(`unknown argument: ${name}${near === null ? "" : `. ${near}`}`);
    }
    if (value === null && option.type === "string") throw this.mistake(`not enough arguments following: ${name}`);
    const choices = option.type === "boolean" ? TRUTHS : option.choices;
    if (value !== null && choices !== undefined && !choices.includes(value))
      throw this.mistake(`--${name} takes one of ${choices.map((choice) => `"${choice}"`).join(", ")}, not "${value}"`);
    return value ?? "true";
  }

  private seconds(): number | undefined {
    const text = this.text("timeout");
    if (text === undefined) return undefined;
    if (!(Number(text) > 0)) throw this.mistake(`--timeout takes a number of seconds above 0, not \`${text}\``);
    return Number(text);
  }
}

/** Sorts the words after a command's name into options and operands. */
import { parseArgs } from "node:util";
import { type CommandName, optionsOf } from "./usage.js";

export interface Word {
  /** Null for an operand. */
  readonly option: string | null;
  /** Null for an option that was given none. */
  readonly value: string | null;
}

/** A negative number, or a literal that begins with one, is an input and not a row of short options. */
const NEGATIVE = /^-[\s\d.(]/;

export function readWords(command: CommandName, words: readonly string[]): Word[] {
  const declared = Object.entries(optionsOf(command)).map(([name, { type, alias }]) => [
    name,
    { type, ...(alias !== undefined && { short: alias }) },
  ]);
  const args = words.map((word) => (NEGATIVE.test(word) ? "" : word));
  const { tokens } = parseArgs({ args, options: Object.fromEntries(declared), strict: false, tokens: true });
  return tokens.flatMap((token): Word[] => {
    if (token.kind === "option-terminator") return [];
    if (token.kind === "positional") return [{ option: null, value: words[token.index] ?? "" }];
    const { name: option, rawName, value, inlineValue, index } = token;
    if (value === undefined) return [{ option, value: null }];
    if (inlineValue) return [{ option, value: rawName.startsWith("--") ? value : value.replace(/^=/, "") }];
    // A value may begin with one dash, as the formula `-x + 4*x` does. With two it is the next option.
    const next = words[index + 1] ?? "";
    return next.startsWith("--") ? [{ option, value: null }, ...readWords(command, [next])] : [{ option, value: next }];
  });
}

/** What the later stages see of a source file, in either language. */
import type { InputError } from "../base/errors.js";
import type { Span } from "../base/span.js";
import type { Language, Program } from "../core/term.js";
import type { Value } from "../core/value.js";

export type { Language };

export interface Comment {
  /** With its delimiters. */
  readonly text: string;
  readonly span: Span;
}

export interface Entry {
  readonly program: Program;
  /** The principal type in the source's notation, such as `Nat -> Bool` or `'a list -> int`. */
  readonly type: string;
  /** Reads one literal for each input, at this instance of the type. */
  readInputs(texts: readonly string[]): Value[];
}

/** A name that the top level of a file, or of one of its modules, defines. */
export interface SourceDefinition {
  /** As `--entry` gives it, such as `Queue.push`. */
  readonly name: string;
  /** From the `let` or `and` that opens it to its end. */
  readonly span: Span;
  readonly nameSpan: Span;
  /** Whether it has a function's type or, where it has no type, is written with parameters. */
  readonly isFunction: boolean;
  /** Why it cannot be analysed. Where the cause lies in a definition that it uses, the message names that one. */
  readonly skipped: InputError | null;
  /** Throws `skipped`, or the error of a limit. A polymorphic function is taken at the type of the literals given. */
  entry(inputs?: readonly string[]): Entry;
}

/** A typed file, of which any definition can be the entry. */
export interface CheckedSource {
  readonly language: Language;
  readonly comments: readonly Comment[];
  /** In source order, with those that a later one of the same name hides. */
  readonly definitions: readonly SourceDefinition[];
  /** Those that get a row in the table of a file, where that is not every function. */
  readonly listed?: readonly SourceDefinition[];
  /** Text that does not parse, and the mistakes that belong to no definition. */
  readonly errors: readonly InputError[];
  /** A name means its last definition. Without one: PCF's last expression, else `main`, else the last definition. */
  entry(name?: string, inputs?: readonly string[]): Entry;
}

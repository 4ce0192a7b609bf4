import { InputError, type InputErrorKind, ToolError } from "../../base/errors.js";
import { type Excerpt, excerptOf, showExcerpt } from "./excerpt.js";
import { harmless, type Style } from "./style.js";

/** An error as data. With `--json` it is printed under the key `error`. */
export interface Failure {
  readonly kind: InputErrorKind | ToolError["kind"] | "internal";
  readonly message: string;
  readonly file: string | null;
  /** For the kind `formula`, a place in the `--bound`. */
  readonly line: number | null;
  readonly column: number | null;
  readonly excerpt: Excerpt | null;
  readonly advice: string | null;
}

/** The texts that the span of an error may lie in. */
export interface Texts {
  readonly file?: string | undefined;
  readonly source?: string | undefined;
  readonly bound?: string | undefined;
}

const INTERNAL_ADVICE = "This is a fault in pcf-maude. Please report it, with the program and the command.";

export function failureOf(error: unknown, { file, source, bound }: Texts = {}): Failure {
  const nowhere = { file: file ?? null, line: null, column: null, excerpt: null };
  if (error instanceof ToolError) return { kind: error.kind, message: error.message, ...nowhere, advice: error.advice };
  if (!(error instanceof InputError)) {
    const message = `internal error: ${error instanceof Error ? error.message : String(error)}`;
    return { kind: "internal", message, ...nowhere, advice: INTERNAL_ADVICE };
  }
  const { kind, message, span, advice } = error;
  const text = kind === "formula" ? bound : source;
  if (span === null) return { kind, message, ...nowhere, advice };
  const { line, column } = span.start;
  return {
    kind,
    message,
    ...nowhere,
    line,
    column,
    excerpt: text === undefined ? null : excerptOf(text, span),
    advice,
  };
}

export function isUsersMistake({ kind }: Failure): boolean {
  return kind !== "maude" && kind !== "z3" && kind !== "internal";
}

export function renderFailure(failure: Failure, style: Style): string {
  const { message, line, excerpt, advice } = failure;
  const lines = [`${style.bold(`${placeOf(failure)}:`)} ${style.refuted("error:")} ${harmless(message, "lines")}`];
  if (line !== null && excerpt !== null) lines.push(...showExcerpt(line, excerpt, style, style.refuted));
  if (advice !== null) lines.push(`${style.command("help:")} ${harmless(advice, "lines")}`);
  return `${lines.join("\n")}\n`;
}

function placeOf({ kind, message, file, line, column }: Failure): string {
  // What cannot be read or written is named in the message, and need not be the source.
  if (file === null || (kind === "file" && message.startsWith("cannot "))) return "pcf-maude";
  return line === null || kind === "formula" ? harmless(file) : `${harmless(file)}:${line}:${column}`;
}

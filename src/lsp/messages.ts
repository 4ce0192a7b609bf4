/** What the server and its analysing thread say to each other. All of it is plain data. */
import type { Range } from "vscode-languageserver";
import type { ProgramOptions } from "../analysis/options.js";
import type { Language } from "../frontend/source.js";
import type { Report } from "../output/report/schema.js";

export interface Settings extends Pick<ProgramOptions, "strategy" | "metric"> {
  readonly maude: string | undefined;
  /** In milliseconds, for one function. */
  readonly timeLimit: number;
}

export interface ThreadData {
  readonly settings: Settings;
  /** Holds 1 once the answer to the present request is no longer wanted. */
  readonly cancelled: Int32Array;
}

export interface Problem {
  readonly message: string;
  /** A `gap` is right in its language, but beyond what we read. A `fault` is ours or Maude's. */
  readonly kind: "mistake" | "gap" | "fault";
}

/** The cost of a function, or one `@bound`. */
export interface Task {
  /** The same for two tasks exactly when they have the same answer, wherever they stand in the text. */
  readonly key: string;
  /** The function's name, or the annotation. */
  readonly range: Range;
  readonly isClaim: boolean;
}

export interface Outline {
  readonly tasks: readonly Task[];
  readonly problems: readonly (Problem & { readonly range: Range })[];
}

export type Answer = { readonly report: Report } | { readonly problem: Problem };

export interface Source {
  readonly file: string;
  readonly language: Language;
  readonly text: string;
}

export type Request =
  | { readonly kind: "outline"; readonly source: Source }
  | { readonly kind: "answer"; readonly source: Source; readonly key: string; readonly timeLimit: number };

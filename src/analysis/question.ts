import type { Metric, Strategy } from "../core/cost.js";
import { InputError } from "../base/errors.js";
import type { Program } from "../core/term.js";
import type { Formula } from "../logic/formula.js";
import { type Hint, hintsIn, parseHint } from "../logic/hint.js";
import { parseFormula } from "../logic/parse.js";
import type { CheckedSource } from "../frontend/typing/compile.js";
import { checkStrategy } from "../frontend/typing/strategy.js";
import { type AnalysisRequest, measureOf, type ProgramOptions } from "./options.js";
import { inputNames, readPoint } from "./values.js";

/** A program with the way its cost is counted. */
export interface Subject {
  readonly program: Program;
  readonly strategy: Strategy;
  readonly metric: Metric;
}

/** A request that has been read and checked, so that a mistake in it shows before any long work. */
export interface Question extends Subject {
  /** The decoded text, which every span refers to. */
  readonly source: string;
  /** The user's claim on the cost. */
  readonly bound: { readonly text: string; readonly formula: Formula } | null;
  readonly at: readonly (readonly bigint[])[];
  readonly hints: readonly Hint[];
}

export function subjectOf(checked: CheckedSource, options: ProgramOptions): Subject {
  const { strategy, metric } = measureOf(options);
  const { program } = checked.entry(options.entry);
  checkStrategy(program, strategy);
  return { program, strategy, metric };
}

export function pose(source: string, checked: CheckedSource, request: AnalysisRequest): Question {
  const subject = subjectOf(checked, request);
  const { program } = subject;
  return {
    ...subject,
    source,
    bound: request.bound === undefined ? null : { text: request.bound, formula: readBound(request.bound, program) },
    at: (request.at ?? []).map((values) => readPoint(program, values)),
    hints: [...hintsIn(checked.comments), ...(request.hints ?? []).map(parseHint)],
  };
}

function readBound(text: string, program: Program): Formula {
  if (program.inputs === null) {
    const advice = `Define a function over Nat that applies ${program.entry} to one, and name it with --entry.`;
    throw new InputError("entry", `\`${program.entry}\` takes a function, so no formula bounds its cost`, null, advice);
  }
  try {
    return parseFormula(text, inputNames(program));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    // Only for the kind `formula` does a span lie in the bound and not in the source.
    const span = error.kind === "formula" ? error.span : null;
    throw new InputError(error.kind, `in --bound: ${error.message}. ${error.advice ?? ""}`.trim(), span);
  }
}

import { InputError } from "../base/errors.js";
import type { Metric, Strategy } from "../core/cost.js";
import { type Program, usesData } from "../core/term.js";
import type { Value } from "../core/value.js";
import type { Entry, CheckedSource, SourceDefinition } from "../frontend/source.js";
import { splitOutsideBrackets } from "../frontend/split.js";
import { checkStrategy } from "../frontend/typing/strategy.js";
import { bareName, type Condition, condition, type Formula, number, variable, variablesOf } from "../logic/formula.js";
import { SIZE } from "../logic/growth.js";
import { type Hint, hintsIn, parseHint } from "../logic/hint.js";
import { parseClass, parseConditions, parseFormula } from "../logic/parse.js";
import { type Size, sizesOf } from "../relations/sizes/extract.js";
import { anatomyOf, type Lifted, NATURAL } from "../relations/sizes/measures.js";
import { isCharacter } from "../relations/sizes/sizes.js";
import { type AnalysisRequest, measureOf, type ProgramOptions, type Value as Given } from "./options.js";

/** A program with the way its cost is counted. */
export interface Subject {
  readonly program: Program;
  readonly strategy: Strategy;
  readonly metric: Metric;
}

/** The user's claim on the cost. */
export interface Bound {
  readonly text: string;
  readonly formula: Formula;
  /** It is `O(formula)`. There `n` is every size, unless it is one of them. */
  readonly isClass: boolean;
}

/** A request that has been read and checked, so that a mistake in it shows before any long work. */
export interface Question extends Subject {
  /** The decoded text, which every span refers to. */
  readonly source: string;
  readonly sourceType: string;
  /** The program has pairs, lists or other data, or is OCaml. */
  readonly hasData: boolean;
  /** The variables of formulas: the inputs themselves where they are PCF's naturals, and else their measures. */
  readonly sizes: readonly Size[];
  readonly bound: Bound | null;
  readonly assumed: readonly string[];
  readonly assumptions: readonly Condition[];
  readonly at: readonly (readonly Value[])[];
  readonly hints: readonly Hint[];
}

type Tuples = Pick<AnalysisRequest, "at" | "atText">;

/** The entry with its inputs read. A polymorphic one is taken at the type of the first tuple. */
export function subjectOf(
  checked: CheckedSource,
  options: ProgramOptions & Tuples,
  definition?: SourceDefinition,
): Subject & Pick<Question, "sourceType" | "at"> {
  const { strategy, metric } = measureOf(options);
  const entryAt = (inputs?: readonly string[]): Entry =>
    definition ? definition.entry(inputs) : checked.entry(options.entry, inputs);
  const general = entryAt();
  checkStrategy(general.program, strategy);
  const tuples = [
    ...(options.at ?? []).map((values) => values.map(textOf)),
    ...(options.atText ?? []).map((text) => splitTuple(text, general.program)),
  ];
  const { program, type, readInputs } = tuples[0] && checked.language === "ocaml" ? entryAt(tuples[0]) : general;
  return { program, strategy, metric, sourceType: type, at: tuples.map((texts) => readInputs(texts)) };
}

export function pose(
  source: string,
  checked: CheckedSource,
  request: AnalysisRequest,
  definition?: SourceDefinition,
): Question {
  const subject = subjectOf(checked, request, definition);
  const { program } = subject;
  const hasData = usesData(program);
  const sizes = isBySize({ program, hasData }) ? sizesOf(program) : naturalsOf(program);
  const assumed = request.assume ?? [];
  return {
    ...subject,
    source,
    hasData,
    sizes,
    bound: request.bound === undefined ? null : readBound(request.bound, program, sizes),
    assumed,
    assumptions: assumed.flatMap((text) => readAssumption(text, sizes)),
    hints: [...hintsIn(checked.comments), ...(request.hints ?? []).map(parseHint)],
  };
}

/** The question alone, of something that extends it. */
export function questionOf(extended: Question): Question {
  const { program, strategy, metric, source, sourceType, hasData, sizes, bound, assumed, assumptions, at, hints } =
    extended;
  return { program, strategy, metric, source, sourceType, hasData, sizes, bound, assumed, assumptions, at, hints };
}

/** Whether the cost is found in measures of the inputs, and not in the inputs themselves. */
export function isBySize({ program, hasData }: Pick<Question, "program" | "hasData">): boolean {
  return hasData || program.inputs === null;
}

export function inputNames({ inputs }: Program): string[] {
  return (inputs ?? []).map(({ name }) => name);
}

export function sizeNames({ sizes }: Pick<Question, "sizes">): string[] {
  return sizes.map(({ name }) => name);
}

/** The sizes that a class takes as constants: a Boolean, tag or character, and what a given function costs or returns. */
export function constantSizes({ program, sizes }: Pick<Question, "program" | "sizes">): string[] {
  const isConstant = ({ of, input, measure }: Size): boolean =>
    of === null ||
    program.parameters[input]?.boolean === true ||
    (measure !== null && anatomyOf(measure).basic.kind === "tag");
  return sizes.filter((size) => isConstant(size) || isCharacter(size, program)).map(({ name }) => name);
}

/**
 * Whether real inputs have any values of these sizes, each regardless of the others. That is so of numbers, and of one
 * length, size or height of each input or component of one. It is not so of the height and the size of one tree.
 */
export function areIndependent(sizes: readonly Size[]): boolean {
  const places = sizes.map(({ input, measure }) => {
    const { basic, steps } = anatomyOf(measure ?? NATURAL);
    return steps.every(entersComponent) && basic.kind !== "count" && basic.kind !== "tag"
      ? [input, ...steps.map(({ field }) => field)].join()
      : null;
  });
  return !places.includes(null) && new Set(places).size === places.length;
}

/** Whether the size has a value under one constructor only, or is a limit on a function: no line of inputs can fix it. */
export function isConditional({ of, measure }: Size): boolean {
  return of === null || (measure !== null && !anatomyOf(measure).steps.every(entersComponent));
}

function entersComponent({ kind, owner }: Lifted): boolean {
  return kind === "field" && owner.kind === "data" && owner.constructors.length === 1;
}

/** That PCF's Bools are 0 or 1. */
export function booleanRanges({ parameters }: Program): Condition[] {
  return parameters.flatMap(({ name, boolean }) => (boolean ? [condition(variable(name), "<=", number(1))] : []));
}

function naturalsOf({ parameters }: Program): Size[] {
  return parameters.map(({ name }, input) => ({
    name,
    input,
    meaning: "the input",
    measure: NATURAL,
    of: (value) => value as bigint,
  }));
}

function textOf(value: Given): string {
  if (typeof value === "number" && Math.abs(value) > Number.MAX_SAFE_INTEGER)
    throw new InputError("usage", `${value} may have lost digits: give so large an input as a bigint or a string`);
  return `${value}`;
}

/** The commas in the one input of an entry are those of a tuple. */
function splitTuple(text: string, { parameters }: Program): string[] {
  const [only, other] = parameters;
  return only?.type.kind === "data" && other === undefined ? [text] : splitOutsideBrackets(text);
}

function readBound(text: string, program: Program, sizes: readonly Size[]): Bound {
  const names = sizeNames({ sizes });
  let bound: Bound;
  try {
    const order = parseClass(text, names.map(bareName).includes(SIZE) ? names : [...names, SIZE]);
    bound = { text, formula: order ?? parseFormula(text, names), isClass: order !== null };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    // Only for the kind `formula` does a span lie in the bound and not in the source.
    const span = error.kind === "formula" ? error.span : null;
    throw new InputError(error.kind, `in --bound: ${error.message}. ${error.advice ?? ""}`.trim(), span);
  }
  const unknown = sizes.filter(({ of }) => of === null).map(({ name }) => name);
  if (program.inputs !== null || bound.isClass || unknown.some((name) => variablesOf(bound.formula).has(name)))
    return bound;
  const advice = `Give a class such as O(n)${unknown[0] ? `, or a formula with ${bareName(unknown[0])}` : ""}.`;
  const message = `\`${program.entry}\` takes a function, so no formula in its other inputs bounds its cost`;
  throw new InputError("entry", message, null, advice);
}

/** An assumption has no place in the source, so an error tells its column in words. */
function readAssumption(text: string, sizes: readonly Size[]): Condition[] {
  try {
    return parseConditions(text, sizeNames({ sizes }));
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const message = `in --assume \`${text}\`, column ${error.span?.start.column ?? 1}: ${error.message}`;
    throw new InputError(error.kind, message, null, error.advice);
  }
}

/** The measures of the inputs, as users name them. */
import { allSubterms, type Input, type Program } from "../../core/term.js";
import { holdsFunction, resultType, type SimpleType, typesWithin } from "../../core/type.js";
import type { Value } from "../../core/value.js";
import { apply, bareName, type Condition, condition, number, variable } from "../../logic/formula.js";
import { ONE, sum, ZERO } from "./formulas.js";
import { anatomyOf, type Lifted, type Measure, Measures } from "./measures.js";
import { meaningOf, nameOf } from "./names.js";

const LAST_CHARACTER = number(255);

/** A variable of the formulas about an entry. */
export interface Size {
  /** With its sort. */
  readonly name: string;
  readonly meaning: string;
  /** The position of the input that it is about. */
  readonly input: number;
  /** Its value for that input. It is null for a limit on an input function, as `cost(f)` is. */
  readonly of: ((value: Value) => bigint) | null;
  /** Null for the cost of a function. */
  readonly measure: Measure | null;
}

/** Every variable that a formula about the entry may have. */
export function sizesOf(program: Program): Size[] {
  const measures = new Measures();
  return program.parameters.flatMap((parameter, input) => {
    const { name, type } = parameter;
    const own = measures.of(type).map((measure): Size => {
      const of = (value: Value): bigint => measures.valueOf(value, measure);
      return { name: nameOf(measures, type, measure, name), meaning: meaningOf(measure, name), input, of, measure };
    });
    if (!holdsFunction(type)) return own;
    const cost = { name: costName(name), meaning: costMeaning(parameter, program), measure: null };
    const limits = limitedMeasuresOf(measures, type).map((measure) => {
      const what = measure.kind === "number" ? `the magnitude of ${name}.result` : meaningOf(measure, `${name}.result`);
      const meaning = `an upper bound on ${what}, where ${name}.result is anything that ${name} returns`;
      return { name: limitName(measures, type, measure, name), meaning, measure };
    });
    return [...own, ...[cost, ...limits].map((size) => ({ ...size, input, of: null }))];
  });
}

/** It speaks of further arguments, of callbacks and of functions in results only where the types allow them. */
function costMeaning({ name, type }: Input, program: Program): string {
  const arrows = [...typesWithin([type])].filter((part) => part.kind === "arrow");
  const exceptions = exceptionsOf(program);
  const given = [...arrows.map(resultType), ...(exceptions.isCaught && exceptions.type ? [exceptions.type] : [])];
  return [
    `the most that one call of ${type.kind === "arrow" ? name : `a function in ${name}`}`,
    given.some(holdsFunction) ? ", or of a function that comes from it," : "",
    " costs",
    arrows.some(({ to }) => to.kind === "arrow") ? " on all its arguments" : "",
    arrows.some(({ from }) => holdsFunction(from)) ? ", with its calls of the functions that it is given" : "",
    ", rounded up",
  ].join("");
}

/** Their type, if the program raises or catches any. */
export function exceptionsOf({ term }: Program): { type: SimpleType | null; isCaught: boolean } {
  const terms = allSubterms(term);
  const [handler, raise] = [terms.find((one) => one.kind === "try"), terms.find((one) => one.kind === "raise")];
  return { type: handler?.variable.type ?? raise?.operand.type ?? null, isCaught: handler !== undefined };
}

/** Whether the size is the code of one character, or the greatest of several. */
export function isCharacter({ input, of, measure }: Size, { parameters }: Pick<Program, "parameters">): boolean {
  if (of === null || measure === null) return false;
  const { steps } = anatomyOf(measure);
  const last = steps.at(-1);
  const type = last === undefined ? parameters[input]?.type : last.head.fields[last.field];
  return type?.kind === "int" && type.character && steps.every(({ kind }) => kind !== "total");
}

export function costName(input: string): string {
  return `cost(${input})`;
}

/** The measures of the results of an input function on which formulas can name a limit. */
export function limitedMeasuresOf(measures: Measures, type: SimpleType): readonly Measure[] {
  if (type.kind !== "arrow" || holdsFunction(resultType(type))) return [];
  return measures.of(resultType(type)).filter((measure) => !["tag", "count"].includes(anatomyOf(measure).basic.kind));
}

export function limitName(measures: Measures, type: SimpleType, measure: Measure, input: string): string {
  return bareName(nameOf(measures, resultType(type), measure, `${input}.result`));
}

/** What holds between the sizes of all real inputs. */
export function invariantsOf(sizes: readonly Size[], program: Program): Condition[] {
  return [...characterRanges(sizes, program), ...shapeInvariantsOf(sizes, program)];
}

export function characterRanges(sizes: readonly Size[], program: Program): Condition[] {
  return sizes
    .filter((size) => isCharacter(size, program))
    .flatMap(({ name }) => [condition(ZERO, "<=", variable(name)), condition(variable(name), "<=", LAST_CHARACTER)]);
}

function shapeInvariantsOf(sizes: readonly Size[], { parameters }: Program): Condition[] {
  return parameters.flatMap(({ boolean }, input) => {
    const own = sizes.flatMap(({ name, input: at, measure, of }) =>
      at === input && measure !== null && of !== null ? [{ value: variable(name), ...anatomyOf(measure) }] : [],
    );
    /** How many nodes of the list or tree that the last step enters hold what lies at the end of the steps. */
    const holder = (steps: readonly Lifted[]): (typeof own)[number] | undefined => {
      const last = steps.findLastIndex(({ kind }) => kind !== "field");
      const before = steps
        .slice(0, last)
        .map((step) => (step.kind === "field" ? step : { ...step, kind: "total" as const }));
      return own.find(
        ({ basic, steps: way }) =>
          basic.kind === "size" && sameSteps(way, before) && basic.nodes.some((node) => node === steps[last]?.head),
      );
    };
    return own.flatMap(({ value, steps, basic }): Condition[] => {
      if (boolean) return [condition(value, "<=", ONE)];
      if (basic.kind === "tag") return [condition(value, "<=", number(basic.heads.length - 1))];
      const here = own.filter((other) => sameSteps(other.steps, steps));
      const size = here.find((other) => other.basic.kind === "size");
      if (basic.kind === "height") return size ? [condition(value, "<=", size.value)] : [];
      if (basic.kind === "count") {
        const counts = here.flatMap((other) =>
          other.basic.kind === "count" && other.basic.role !== "leaf" ? [other.value] : [],
        );
        const whole =
          basic.role === "node"
            ? size?.value
            : steps.every(({ kind }) => kind === "field")
              ? ONE
              : holder(steps)?.value;
        return whole && counts[0] === value ? [condition(sum(counts), "<=", whole)] : [];
      }
      const totals = steps.map((step) => (step.kind === "greatest" ? { ...step, kind: "total" as const } : step));
      const total = own.find(
        (other) => other.value !== value && other.basic === basic && sameSteps(other.steps, totals),
      );
      if (total === undefined) return [];
      const count = holder(steps);
      const product = count ? [condition(total.value, "<=", apply("*", count.value, value))] : [];
      return [condition(value, "<=", total.value), ...product];
    });
  });
}

function sameSteps(left: readonly Lifted[], right: readonly Lifted[]): boolean {
  const same = (one: Lifted, other?: Lifted): boolean =>
    one.kind === other?.kind && one.head === other.head && one.field === other.field;
  return left.length === right.length && left.every((step, at) => same(step, right[at]));
}

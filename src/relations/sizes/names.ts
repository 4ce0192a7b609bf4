/** What measures are called in formulas, and what they mean in words. */
import type { SimpleType } from "../../core/type.js";
import { withSort } from "../../logic/formula.js";
import { anatomyOf, type Head, type Lifted, type Measure, type Measures, sortOfMeasure } from "./measures.js";

/** A name is `word(before path)`, or the path alone. The path goes on from the name of a value. */
interface Pattern {
  readonly word: string | null;
  readonly before: string;
  readonly path: string;
}

const PATTERNS = new WeakMap<readonly Measure[], ReadonlyMap<Measure, Pattern>>();

/** As `len(xs)` or `p.x:Int`, with its sort. The measures of one type have distinct names. */
export function nameOf(measures: Measures, type: SimpleType, measure: Measure, subject: string): string {
  const all = measures.of(type);
  const patterns = PATTERNS.get(all) ?? patternsOf(all);
  PATTERNS.set(all, patterns);
  return withSort(write(patterns.get(measure) ?? patternOf(measure, true), subject), sortOfMeasure(measure));
}

function write({ word, before, path }: Pattern, subject: string): string {
  return word === null ? subject + path : `${word}(${before}${subject}${path})`;
}

/** A name leaves out the way into recursive data, unless another measure lies as near and has the same name. */
function patternsOf(all: readonly Measure[]): Map<Measure, Pattern> {
  const depth = (measure: Measure): number => anatomyOf(measure).steps.length;
  const short = all.map((measure) => write(patternOf(measure, false), ""));
  const patterns = new Map<Measure, Pattern>();
  const taken = new Set<string>();
  for (const [at, measure] of all.entries()) {
    const rivalled = all.some((other, to) => to !== at && short[to] === short[at] && depth(other) <= depth(measure));
    const wished = patternOf(measure, rivalled);
    let pattern = wished;
    for (let copy = 2; taken.has(write(pattern, "")); copy++) pattern = { ...wished, path: `${wished.path}.${copy}` };
    taken.add(write(pattern, ""));
    patterns.set(measure, pattern);
  }
  return patterns;
}

function patternOf(measure: Measure, full: boolean): Pattern {
  const { steps, basic } = anatomyOf(measure);
  const first = steps.findIndex(({ kind }) => kind !== "field");
  const shown = full || first < 0 ? steps : steps.slice(0, first);
  // The elements of the outermost list are what a total is about, so they need no mention.
  const path = shown.map((step, at) => (at === first && isElement(step) ? "" : `.${stepName(step)}`)).join("");
  const over = steps[first]?.kind;
  const pattern = (word: string | null, before = ""): Pattern => ({ word, before, path });
  switch (basic.kind) {
    case "tag":
      return pattern(null);
    case "number":
      return pattern(over === undefined ? null : over === "total" ? "sum" : "greatest");
    case "count":
      return pattern("count", `${headName(basic.head)}, `);
    case "height":
      return pattern(over === undefined ? "height" : "tallest");
    case "length":
    case "size": {
      const linear = basic.kind === "length" || basic.list;
      if (over === undefined) return pattern(linear ? "len" : "size");
      return pattern(over === "total" ? "total" : linear ? "longest" : "largest");
    }
  }
}

function isElement({ owner }: Lifted): boolean {
  return owner.kind === "data" && owner.notation === "list";
}

function headName({ name }: Head): string {
  return name === "::" ? "Cons" : name;
}

function stepName(step: Lifted): string {
  const { owner, head, field } = step;
  const label = head.labels?.[field] ?? String(field + 1);
  if (isElement(step)) return "items";
  if (owner.kind !== "data" || owner.notation !== "variant") return label;
  return head.fields.length === 1 ? head.name : `${head.name}.${label}`;
}

/** As "the length of queue.front". */
export function meaningOf(measure: Measure, subject: string): string {
  const { steps, basic } = anatomyOf(measure);
  const first = steps.findIndex(({ kind }) => kind !== "field");
  const outer = first < 0 ? steps : steps.slice(0, first);
  const inner = first < 0 ? [] : steps.slice(first);
  const whole = [subject, ...outer.map(stepName)].join(".");
  const optional = outer.some(({ owner }) => owner.kind === "data" && owner.constructors.length > 1);
  const way = inner.filter((step) => !isElement(step)).map(stepName);
  const lists = inner.filter(isElement).length;
  const within = `${way.length > 0 ? ` at ${way.join(".")}` : ""} in ${lists > 1 ? "the lists of " : ""}${whole}`;
  const over = inner[0]?.kind;
  const quantity = (what: string, things: string): string => {
    if (over === undefined) return `the ${what} of ${whole}`;
    return `the ${over} ${what} of the ${things}${within}`;
  };
  const text = (): string => {
    switch (basic.kind) {
      case "tag":
        return `${whole} as a number: ${basic.heads.map(({ name }, at) => `${at} for ${name}`).join(", ")}`;
      case "number":
        if (over === undefined) return `the ${basic.sort === "Int" ? "integer" : "number"} ${whole}`;
        return basic.sort === "Int" ? quantity("absolute value", "integers") : quantity("value", "numbers");
      case "length":
        return quantity("length", "strings");
      case "count":
        return `the number of ${nodeWords([basic.head])}${within}`;
      case "size":
        if (basic.list) return quantity("length", "lists");
        if (over === "greatest") return `the most ${nodeWords(basic.nodes)} of one value${within}`;
        return `the number of ${nodeWords(basic.nodes)}${within}`;
      case "height":
        return `the most ${nodeWords(basic.nodes)} on one path${within}`;
    }
  };
  return optional ? `${text()}, or 0 if there is none` : text();
}

function nodeWords(heads: readonly Head[]): string {
  const names = heads.flatMap(({ name }) => (name === "::" ? [] : [name]));
  const kinds = [
    ...(names.length > 0 ? [`${new Intl.ListFormat("en-GB").format(names)} constructors`] : []),
    ...(names.length < heads.length ? ["list cells"] : []),
  ];
  return kinds.join(" and ") || "nodes";
}

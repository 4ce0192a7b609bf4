/** How relations stand for the source functions that hints name. */
import { present } from "../../base/errors.js";
import { reachable } from "../../base/graph.js";
import { bareName, type Formula, variablesOf } from "../../logic/formula.js";
import { type Hint, namesUsedBy } from "../../logic/hint.js";
import { leadingLambdas } from "../extraction/scope.js";
import { RAISED, type Subject, type Unsummarised, type Use } from "../system.js";
import { type Code, isCode } from "./closures.js";
import type { Context } from "./evaluate.js";
import type { Head } from "./measures.js";
import { nameOf } from "./names.js";
import type { Pricing } from "./pricing.js";
import type { Symbolic } from "./values.js";

/** The names of outputs that the hints on a function speak of. */
export function outputsUsedBy(hints: readonly Hint[], name: string): Set<string> {
  const claims = hints.flatMap(({ functionName, claim }) => (functionName === name ? [claim] : []));
  const named = variablesOf(...claims.flatMap((claim) => (claim.kind === "ranking" ? [] : [claim.left])));
  return new Set([...named, ...(claims.some(({ kind }) => kind === "result") ? [RAISED] : [])]);
}

export class Subjects {
  /** The functions with calls that no relation stands for, and why. */
  private readonly bypassed = new Map<Code, string>();

  constructor(
    private readonly context: Context,
    private readonly hints: readonly Hint[],
    private readonly pricing: Pricing,
  ) {}

  has({ opens, name }: Code): boolean {
    return opens && this.hints.some(({ functionName }) => functionName === name);
  }

  /** Notes that the function is applied to only some of its parameters. */
  bypass(code: Code): void {
    if (this.has(code)) this.bypassed.set(code, `${code.name} is applied to only some of its parameters`);
  }

  /** Notes that an input function gets the values, and so may run any code that they lead to. */
  handOver(values: readonly Symbolic[], input: string): void {
    if (this.hints.length === 0) return;
    const codes = values.flatMap((value) => this.headsIn(value)).filter(isCode);
    for (const code of this.context.closures.codesWithin(codes))
      if (this.has(code)) this.bypassed.set(code, `${code.name} may be called from ${input}, whose code is unknown`);
  }

  private headsIn(value: Symbolic): Head[] {
    if (value.kind === "built") return [value.head, ...value.fields.flatMap((field) => this.headsIn(field))];
    const { measures } = this.context.abstraction;
    const types = reachable([value.type], (type) => measures.headsOf(type).flatMap(({ fields }) => fields));
    return [...types].flatMap((type) => measures.headsOf(type));
  }

  get unsummarised(): Unsummarised[] {
    return [...this.bypassed].map(([code, reason]) => ({ ...this.useOf(code), name: code.name, reason }));
  }

  /** `values` are what the code captures, then its arguments. */
  subjectOf(code: Code, values: readonly Symbolic[]): Subject {
    const used = this.hints.filter(({ functionName }) => functionName === code.name).flatMap(namesUsedBy);
    const variables = new Map<string, Formula>();
    for (const { name, position, measure } of this.sizesOf(code)) {
      const value = present(values[position]);
      const formula = value.kind === "measured" ? value.measures.get(measure) : undefined;
      if (formula !== undefined && used.includes(name)) variables.set(name, formula);
    }
    const { scale, overcharges } = this.pricing;
    const obstacles = scale === 1n && !overcharges ? {} : { cost: "some ticks are fractional or negative" };
    return { ...this.useOf(code), variables, obstacles };
  }

  private useOf(code: Code): Use {
    return { definition: code.term.owner?.span ?? code.term.span, names: this.sizesOf(code).map(({ name }) => name) };
  }

  /** The measures of the function's parameters, and of the outer variables that its own text mentions. */
  private sizesOf({ term, captured }: Code) {
    const { abstraction, closures } = this.context;
    const { measures } = abstraction;
    const all = [...captured, ...leadingLambdas(term).map(({ parameter }) => parameter)];
    const named = all.filter((one) => !captured.includes(one) || closures.freeIn(term).has(one));
    const visible = new Map(named.map((one) => [one.name, one]));
    return [...visible.values()].flatMap((variable) => {
      const { name, type } = variable;
      return (type.kind === "arrow" ? [] : measures.of(type)).map((measure) => {
        return { name: bareName(nameOf(measures, type, measure, name)), position: all.indexOf(variable), measure };
      });
    });
  }
}

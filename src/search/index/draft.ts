/** A contract while it is being found. Its clauses are added when an evaluation asks for them. */
import { present } from "../../base/errors.js";
import { type Formula, substitute, variable, variablesOf } from "../../logic/formula.js";
import type { Term } from "../../logic/terms.js";
import type { Clause } from "../../proof/index/object.js";
import { type Index, pairing, pathVariables, replace } from "../../proof/index/term.js";
import { polynomialOf } from "../../proof/normal.js";
import { type Call, outputVariable, type Recurrence } from "../../relations/system.js";
import type { Frame } from "./frame.js";
import { Refusal } from "./refusal.js";
import type { Scope } from "./scope.js";

/** A clause with the values that it may still have. The first is on trial, and with none it only says "defined". */
export interface Guess {
  readonly index: Index;
  readonly values: Term[];
}

/** One call in a body, with the node that it stands for. */
export interface Placed {
  readonly call: Call;
  readonly callee: Draft;
  readonly paths: readonly Index[];
  /** The values of the variables of the callee's frame. */
  readonly context: readonly Index[];
  /** What is known before the call. */
  readonly scope: Scope;
}

export class Draft {
  /** By the texts of their indices. */
  readonly needs = new Map<string, Guess>();
  readonly gives = new Map<string, Guess>();
  /** What the parameters that no need stands for amount to. */
  readonly amounts = new Map<string, Guess>();
  /** The call that first reached it, which suggests values for its needs. */
  origin: Placed | null = null;
  cost: Index | null = null;
  offset: Term | null = null;

  constructor(
    readonly recurrence: Recurrence,
    /** The name of its family of calls. The entry has none, and no variables. */
    readonly family: string | null,
    /** The variables for the paths of a node. */
    readonly node: readonly Index[],
    readonly frame: Frame | null = null,
    /** The calls of the recurrence from its own group. */
    private readonly recursiveCalls: readonly Call[] = [],
  ) {}

  get variables(): Index[] {
    return [...(this.frame?.variables ?? []), ...this.node];
  }

  /** The amounts that have not been withdrawn. */
  get amounted(): Guess[] {
    return [...this.amounts.values()].filter(({ values }) => values.length > 0);
  }

  /** Whether the index is the same at all nodes of the forest, so that the recursion gets it from outside. */
  captures(index: Index): boolean {
    if (index.kind !== "symbol" || this.frame === null) return index.kind === "input";
    const varying = [...this.node.slice(-1), ...this.frame.wrappings.values()];
    return pathVariables(index).every(({ text }) => varying.every((one) => one.text !== text));
  }

  /** The index at the paths of a call. */
  at(index: Index, { context, paths }: Placed): Index {
    return replace(index, pairing(this.variables, [...context, ...paths]));
  }

  /** A value of the contract at a call or a return. */
  valued(value: Term, args: readonly Term[], outputs: readonly Term[] = []): Term {
    const { recurrence } = this;
    const values = new Map([
      ...recurrence.parameters.map((name, position) => [name, present(args[position])] as const),
      ...outputs.map((output, position) => [outputVariable(recurrence, position), output] as const),
    ]);
    return substitute(value, values);
  }

  need(index: Index): Guess {
    let guess = this.needs.get(index.text);
    if (guess === undefined) {
      if (this.origin === null) throw new Refusal(`nothing defines ${index.text}`);
      const { call, scope } = this.origin;
      guess = { index, values: this.explanations(index, scope.valueOf(this.at(index, this.origin)), call.args, scope) };
      this.needs.set(index.text, guess);
    }
    return guess;
  }

  /** A symbol is first taken for the result. A tree has no value of its own: only the cost speaks of it. */
  give(index: Index): Guess {
    let guess = this.gives.get(index.text);
    if (guess === undefined) {
      const results = this.recurrence.outputs.map((_, output) => variable(outputVariable(this.recurrence, output)));
      this.gives.set(index.text, (guess = { index, values: index.kind === "symbol" ? results.slice(1) : [] }));
    }
    return guess;
  }

  /** The formulas over the parameters that have this value at these arguments, the likeliest first. */
  private explanations(index: Index, value: Term, args: readonly Formula[], scope: Scope): Term[] {
    const { parameters, origin } = this.recurrence;
    const fixed = new Map(origin.eliminated);
    const named = [...parameters, ...fixed.keys()]
      .sort((left, right) => this.likelihood(index, right) - this.likelihood(index, left))
      .map((name) => fixed.get(name) ?? variable(name))
      .filter((formula) => [...variablesOf(formula)].every((name) => parameters.includes(name)));
    const passed = new Map(
      args.flatMap((one, at) => (one.kind === "variable" ? [[one.name, variable(present(parameters[at]))]] : [])),
    );
    const restated = [...variablesOf(value)].every((name) => passed.has(name)) ? [substitute(value, passed)] : [];
    const distinct = [...new Map([...named, ...restated].map((one) => [polynomialOf(one).key, one])).values()];
    const { key } = polynomialOf(value);
    const same = distinct.filter((one) => polynomialOf(this.valued(one, args)).key === key);
    const isSettled = same.length > 0 && (value.kind === "variable" || same[0] === distinct[0]);
    return isSettled ? same : distinct.filter((one) => scope.equality(value, this.valued(one, args)) !== null);
  }

  /** A symbol is named after its parameter, and what is captured is a parameter that the recursion hands on. */
  private likelihood(index: Index, parameter: string): number {
    const position = this.recurrence.parameters.indexOf(parameter);
    const isKept = this.recursiveCalls.every(({ args }) => {
      const argument = args[position];
      return argument === undefined || (argument.kind === "variable" && argument.name === parameter);
    });
    const word = index.kind === "symbol" ? index.name.replace(/\d+$/, "").toLowerCase() : "";
    return (this.captures(index) && isKept ? 2 : 0) + (word.endsWith(parameter.toLowerCase()) ? 1 : 0);
  }
}

export function clauseOf({ index, values: [value] }: Guess): Clause {
  return value === undefined ? { kind: "isDefined", index } : { kind: "hasValue", index, value };
}

import { InternalError, present } from "../base/errors.js";
import { applyOperator, TooLarge } from "../logic/evaluate.js";
import { type Condition, type Formula, type Operator, type Sort, sortOf, subformulas } from "../logic/formula.js";
import { Rational } from "../logic/rational.js";
import { solveFor } from "./guards.js";
import { formulaOf } from "./linear.js";
import type { Body, Call, Recurrence } from "./system.js";

/** The values of one activation: parameters first, then what calls have bound and the shared subformulas met so far. */
export type Slots = (bigint | undefined)[];

type Expression = (slots: Slots) => bigint;

/** A body whose formulas are closures over slots. */
export type Code =
  | { readonly kind: "return"; readonly values: readonly Expression[] }
  | { readonly kind: "branch"; readonly test: (slots: Slots) => boolean; readonly yes: Code; readonly no: Code }
  | { readonly kind: "choice"; readonly options: readonly Code[] }
  | FreshCode
  | CallCode;

export interface FreshCode {
  readonly kind: "fresh";
  /** The fresh values that no equation determines. */
  readonly free: readonly { readonly slot: number; readonly sort: Sort }[];
  /** The numbers and other variables in the constraints. */
  readonly given: readonly Expression[];
  /** Once the free values are set, fills in the others and tells whether all meet the constraints. */
  readonly solve: (slots: Slots) => boolean;
  readonly next: Code;
}

export interface CallCode {
  readonly kind: "call";
  readonly call: Call;
  readonly args: readonly Expression[];
  /** The slot for each output of the callee. */
  readonly binds: readonly number[];
  readonly next: Code;
}

/** Running the code throws `TooLarge` when a number has more than `maxBits` binary digits. */
export function compile(recurrence: Recurrence, maxBits: number): Code {
  return new Compiler(recurrence.parameters, maxBits).body(recurrence.body);
}

class Compiler {
  private readonly slots = new Map<string | Formula, number>();
  private readonly bodies = new Map<Body, Code>();
  private readonly expressions = new Map<Formula, Expression>();
  private readonly ceiling: bigint;

  constructor(
    parameters: readonly string[],
    private readonly maxBits: number,
  ) {
    for (const name of parameters) this.slot(name);
    this.ceiling = 1n << BigInt(maxBits);
  }

  body(body: Body): Code {
    let code = this.bodies.get(body);
    if (code === undefined) this.bodies.set(body, (code = this.translate(body)));
    return code;
  }

  private translate(body: Body): Code {
    switch (body.kind) {
      case "return":
        return { kind: "return", values: body.values.map((value) => this.formula(value)) };
      case "branch":
        return { kind: "branch", test: this.condition(body.test), yes: this.body(body.yes), no: this.body(body.no) };
      case "call": {
        const args = body.call.args.map((argument) => this.formula(argument));
        const binds = body.call.binds.map((name) => this.slot(name));
        return { kind: "call", call: body.call, args, binds, next: this.body(body.next) };
      }
      case "choice":
        return { kind: "choice", options: body.options.map((option) => this.body(option)) };
      case "fresh":
        return { kind: "fresh", ...this.solver(body.names, body.constraints), next: this.body(body.next) };
    }
  }

  private solver(names: readonly string[], constraints: readonly Condition[]): Omit<FreshCode, "kind" | "next"> {
    const free: string[] = [];
    let solutions = solveFor(names, constraints);
    while (free.length + solutions.length < names.length) {
      free.push(present(names.find((name) => !free.includes(name) && solutions.every((one) => one.name !== name))));
      const others = names.filter((name) => !free.includes(name));
      solutions = solveFor(others, constraints);
    }
    const assignments = solutions.map(({ name, multiple, divisor }) => {
      const [slot, dividend] = [this.slot(name), this.formula(formulaOf(multiple))];
      // A quotient that is not whole fails its own equation below.
      return (slots: Slots): boolean => (slots[slot] = dividend(slots) / divisor) >= 0n || sortOf(name) === "Int";
    });
    const checks = [...assignments, ...constraints.map((constraint) => this.condition(constraint))];
    const leaves = subformulas(...constraints.flatMap(({ left, right }) => [left, right]));
    const given = leaves.filter(
      (part) => part.kind === "number" || (part.kind === "variable" && !names.includes(part.name)),
    );
    return {
      free: free.map((name) => ({ slot: this.slot(name), sort: sortOf(name) })),
      given: given.map((part) => this.formula(part)),
      solve: (slots) => checks.every((check) => check(slots)),
    };
  }

  private slot(owner: string | Formula): number {
    if (!this.slots.has(owner)) this.slots.set(owner, this.slots.size);
    return present(this.slots.get(owner));
  }

  private condition(test: Condition): (slots: Slots) => boolean {
    const left = this.formula(test.left);
    const right = this.formula(test.right);
    switch (test.relation) {
      case "=":
        return (slots) => left(slots) === right(slots);
      case "<>":
        return (slots) => left(slots) !== right(slots);
      case "<":
        return (slots) => left(slots) < right(slots);
      case "<=":
        return (slots) => left(slots) <= right(slots);
    }
  }

  private formula(formula: Formula): Expression {
    switch (formula.kind) {
      case "number": {
        const { numerator, isInteger } = formula.value;
        if (!isInteger) throw new InternalError("a recurrence holds a fraction");
        return () => numerator;
      }
      case "variable": {
        const slot = this.slot(formula.name);
        return (slots) => present(slots[slot], formula.name);
      }
      case "apply":
        return this.expressions.get(formula) ?? this.application(formula);
    }
  }

  /** A nested formula keeps its value in a slot, so that sharing never makes a run exponential. */
  private application(formula: Extract<Formula, { kind: "apply" }>): Expression {
    const args = formula.args.map((argument) => this.formula(argument));
    const compute = this.operator(formula.operator, args);
    let expression = compute;
    if (formula.args.some((argument) => argument.kind === "apply")) {
      const slot = this.slot(formula);
      expression = (slots) => (slots[slot] ??= compute(slots));
    }
    this.expressions.set(formula, expression);
    return expression;
  }

  /** What an operator means is for `applyOperator` to say. Only `ifz` is here, since it skips an argument. */
  private operator(operator: Operator, args: readonly Expression[]): Expression {
    const a = present(args[0]);
    const [, b = a, c = a] = args;
    if (operator === "ifz") return (slots) => (a(slots) === 0n ? b(slots) : c(slots));
    const { maxBits, ceiling } = this;
    const floor = -ceiling;
    return (slots) => {
      const value = applyOperator(operator, [Rational.of(a(slots)), Rational.of(b(slots))], maxBits).numerator;
      if (value >= ceiling || value <= floor) throw new TooLarge(maxBits);
      return value;
    };
  }
}

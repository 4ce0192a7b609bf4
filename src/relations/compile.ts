import { InternalError, present } from "../base/errors.js";
import { applyOperator, TooLarge } from "../logic/evaluate.js";
import { type Condition, type Formula, type Operator, sortOf } from "../logic/formula.js";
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
  /** `solve` fills in the fresh values, and tells whether they meet the constraints. Null if they are not determined. */
  | { readonly kind: "fresh"; readonly solve: ((slots: Slots) => boolean) | null; readonly next: Code }
  | CallCode;

export interface CallCode {
  readonly kind: "call";
  readonly call: Call;
  readonly args: readonly Expression[];
  /** The slot for each output of the callee. */
  readonly binds: readonly number[];
  readonly next: Code;
}

/** Running the code throws `TooLarge` when a sum or a product has more than `maxBits` binary digits. */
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
        return { kind: "fresh", solve: this.solver(body.names, body.constraints), next: this.body(body.next) };
    }
  }

  private solver(names: readonly string[], constraints: readonly Condition[]): ((slots: Slots) => boolean) | null {
    const solutions = solveFor(names, constraints);
    if (solutions.length < names.length) return null;
    const assignments = solutions.map(({ name, multiple, divisor }) => {
      const [slot, dividend] = [this.slot(name), this.formula(formulaOf(multiple))];
      // A quotient that is not whole fails its own equation below.
      return (slots: Slots): boolean => (slots[slot] = dividend(slots) / divisor) >= 0n || sortOf(name) === "Int";
    });
    const checks = [...assignments, ...constraints.map((constraint) => this.condition(constraint))];
    return (slots) => checks.every((check) => check(slots));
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

  private operator(operator: Operator, args: readonly Expression[]): Expression {
    const a = present(args[0]);
    const [, b = a, c = a] = args;
    switch (operator) {
      case "+":
        return (slots) => this.limited(a(slots) + b(slots));
      case "-":
        return (slots) => this.limited(a(slots) - b(slots));
      case "*":
        return (slots) => this.limited(a(slots) * b(slots));
      case "ifz":
        return (slots) => (a(slots) === 0n ? b(slots) : c(slots));
      case "monus":
      case "min":
      case "max":
      case "div":
      case "mod": {
        const combine = ON_INTEGERS[operator];
        return (slots) => combine(a(slots), b(slots));
      }
      default:
        return (slots) => {
          const values = args.map((argument) => Rational.of(argument(slots)));
          return applyOperator(operator, values, this.maxBits).floor();
        };
    }
  }

  private limited(value: bigint): bigint {
    if (value >= this.ceiling || -value >= this.ceiling) throw new TooLarge(this.maxBits);
    return value;
  }
}

const ON_INTEGERS = {
  monus: (a: bigint, b: bigint): bigint => (a > b ? a - b : 0n),
  min: (a: bigint, b: bigint): bigint => (a < b ? a : b),
  max: (a: bigint, b: bigint): bigint => (a > b ? a : b),
  div: (a: bigint, b: bigint): bigint => (a <= 0n || b <= 0n ? 0n : a / b),
  mod: (a: bigint, b: bigint): bigint => (a <= 0n ? 0n : b <= 0n ? a : a % b),
};

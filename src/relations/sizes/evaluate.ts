/** Evaluation by value on symbolic values. Each rule pays what the cost model asks, and writes what it cannot decide. */
import { present } from "../../base/errors.js";
import type { Application, Lambda, Match, Term, Try, Variable } from "../../core/term.js";
import { NAT } from "../../core/type.js";
import { condition, type Formula } from "../../logic/formula.js";
import type { Budget } from "../extraction/budget.js";
import type { Abstraction } from "./abstraction.js";
import type { Closures } from "./closures.js";
import { ONE, operate, sum, ZERO } from "./formulas.js";
import type { Exit, Path } from "./path.js";
import type { Prices } from "./pricing.js";
import { Operators } from "./primitives.js";
import type { Procedures } from "./procedures.js";
import { scalar, scalarOf, type Symbolic, symbolicOf } from "./values.js";

/** A path sets each variable before it reads it, so the paths of one call share one environment. */
export type Environment = Map<Variable, Symbolic>;

export interface Context {
  readonly abstraction: Abstraction;
  readonly procedures: Procedures;
  readonly closures: Closures;
  readonly prices: Prices;
  readonly budget: Budget;
}

/** Applies a function to one or more arguments. `site` is the term that does so. */
export type Apply = (callee: Symbolic, args: readonly Symbolic[], site: Term, path: Path) => void;

export class Evaluator {
  private readonly operators: Operators;

  constructor(
    private readonly context: Context,
    private readonly apply: Apply,
  ) {
    this.operators = new Operators(context.abstraction);
  }

  /** Ends each path from here at an exit, unless no run gets that far. */
  evaluate(start: Term, environment: Environment, path: Path): void {
    const { budget, prices } = this.context;
    for (let term: Term | null = start; term !== null; term = this.step(term, environment, path)) {
      budget.spend();
      path.pay(prices.evaluate(term));
    }
  }

  /** Applies `term` to as many arguments as it has `λ`s, or fewer, and gives the term that is left to evaluate. */
  bind(term: Lambda, args: readonly Symbolic[], environment: Environment, path: Path): Term {
    const { prices } = this.context;
    let rest: Term = term;
    for (const [at, argument] of args.entries()) {
      if (rest.kind !== "lambda") break;
      if (at > 0) path.pay(prices.evaluate(rest));
      path.pay(prices.call(rest));
      environment.set(rest.parameter, argument);
      rest = rest.body;
    }
    return rest;
  }

  operand(term: Term, environment: Environment, path: Path): Symbolic | null {
    return this.context.procedures.valueOf(path, term.span, (on) => this.evaluate(term, environment, on));
  }

  /** One rule. It gives the term in tail position, if that is still to be evaluated on the same path. */
  private step(term: Term, environment: Environment, path: Path): Term | null {
    const after = (terms: readonly Term[], next: (values: Symbolic[]) => void): null => {
      const values = this.operands(terms, environment, path);
      if (values !== null) next(values);
      return null;
    };
    const natural = (value: Symbolic | undefined): Formula => present(scalarOf(present(value)));
    switch (term.kind) {
      case "variable":
      case "numeral":
      case "literal":
      case "lambda":
      case "fix":
        return after([], () => path.give(this.atom(term, environment)));
      case "tick":
        return term.operand;
      case "mutual":
        return term.body;
      case "define": {
        const { variable, value, body } = term;
        const bound =
          value.kind === "variable" ? this.atom(value, environment) : this.operand(value, environment, path);
        if (bound === null) return null;
        environment.set(variable, bound);
        return body;
      }
      case "application":
        return this.application(term, environment, path);
      case "succ":
        return after([term.operand], ([value]) => path.give(scalar(NAT, sum([natural(value), ONE]))));
      case "pred":
        return after([term.operand], ([value]) => path.give(scalar(NAT, operate("monus", natural(value), ONE))));
      case "binary":
        return after([term.right, term.left], ([right, left]) =>
          this.operators.binary(term, natural(left), natural(right), path),
        );
      case "ifz":
        return after([term.test], ([value]) => {
          const nonzero = (on: Path): void => {
            if (term.predecessor) environment.set(term.predecessor, scalar(NAT, operate("monus", natural(value), ONE)));
            this.evaluate(term.nonzero, environment, on);
          };
          path.branch(condition(natural(value), "=", ZERO), (on) => this.evaluate(term.zero, environment, on), nonzero);
        });
      case "primitive":
        return after(term.operands, (values) => this.operators.primitive(term, values, path));
      case "construct":
        return after(term.operands, (fields) => path.give({ kind: "built", type: term.type, head: term.head, fields }));
      case "raise":
        return after([term.operand], ([value]) => path.leave(present(value), true));
      case "match":
        return after([], () => this.match(term, environment, path));
      case "try":
        return after([], () => this.attempt(term, environment, path));
    }
  }

  /** The value of a term that is one already. */
  private atom(
    term: Term & { kind: "variable" | "numeral" | "literal" | "lambda" | "fix" },
    environment: Environment,
  ): Symbolic {
    const { closures } = this.context;
    const { type } = term;
    switch (term.kind) {
      case "variable": {
        const definition = closures.definitionOf(term.variable);
        return definition ? this.atom(definition, environment) : present(environment.get(term.variable));
      }
      case "numeral":
      case "literal":
        return symbolicOf(type, term.value);
      case "lambda":
      case "fix": {
        const head = closures.codeOf(term);
        return { kind: "built", type, head, fields: head.captured.map((one) => present(environment.get(one))) };
      }
    }
  }

  /** From right to left. It is null if one of them never returns. */
  private operands(terms: readonly Term[], environment: Environment, path: Path): Symbolic[] | null {
    const values: Symbolic[] = [];
    for (const term of terms.toReversed()) {
      const value = this.operand(term, environment, path);
      if (value === null) return null;
      values.push(value);
    }
    return values.reverse();
  }

  /** All the arguments first, as in OCaml. In PCF, which cannot raise, no cost depends on the order. */
  private application(term: Application, environment: Environment, path: Path): Term | null {
    const { prices } = this.context;
    const args: Symbolic[] = [];
    let callee: Term = term;
    for (; callee.kind === "application"; callee = callee.callee) {
      if (callee !== term) path.pay(prices.evaluate(callee));
      const argument = this.operand(callee.argument, environment, path);
      if (argument === null) return null;
      args.unshift(argument);
    }
    if (callee.kind !== "lambda") {
      const value = this.operand(callee, environment, path);
      if (value !== null) this.apply(value, args, term, path);
      return null;
    }
    // A `let`.
    path.pay(prices.evaluate(callee));
    const body = this.bind(callee, args.slice(0, 1), environment, path);
    if (args.length === 1) return body;
    const value = this.operand(body, environment, path);
    if (value !== null) this.apply(value, args.slice(1), term, path);
    return null;
  }

  private match({ scrutinee, cases, otherwise, span }: Match, environment: Environment, path: Path): void {
    const { abstraction, procedures } = this.context;
    const arms = cases.map(({ head, variables, body }) => ({
      head,
      names: variables.map(({ name }) => name),
      run: (fields: readonly Symbolic[], on: Path): void => {
        variables.forEach((variable, at) => environment.set(variable, present(fields[at])));
        this.evaluate(body, environment, on);
      },
    }));
    const others = otherwise && ((on: Path): void => this.evaluate(otherwise, environment, on));
    // Exits need not meet if each is known to take an arm of its own, as those of a comparison do.
    const crowded = (exits: readonly Exit[]): boolean => {
      const values = exits.flatMap(({ value, raised }) => (raised ? [] : [value]));
      const taken = values.flatMap((one) => (one.kind === "built" ? [arms.find(({ head }) => head === one.head)] : []));
      return values.length > 1 && new Set(taken).size < values.length;
    };
    for (const exit of procedures.gather(path, span, (on) => this.evaluate(scrutinee, environment, on), crowded)) {
      if (exit.raised) exit.path.leave(exit.value, true);
      else abstraction.match(exit.value, arms, others, exit.path);
    }
  }

  private attempt({ body, variable, handler, span }: Try, environment: Environment, path: Path): void {
    const crowded = (exits: readonly Exit[]): boolean => exits.filter(({ raised }) => raised).length > 1;
    for (const exit of this.context.procedures.gather(
      path,
      span,
      (on) => this.evaluate(body, environment, on),
      crowded,
    )) {
      if (exit.raised) {
        environment.set(variable, exit.value);
        this.evaluate(handler, environment, exit.path);
      } else exit.path.give(exit.value);
    }
  }
}

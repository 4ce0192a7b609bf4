import { InternalError, present } from "../../base/errors.js";
import type { Application, Define, Fix, Ifz, Term, Variable } from "../../core/term.js";
import { Calls, type Context } from "./calls.js";
import { LIMITS } from "../limits.js";
import { binary, predecessor } from "./operators.js";
import { type Continuation, Path, type Rest } from "./path.js";
import { arityOf, leadingLambdas } from "./scope.js";
import { siteOf, type Specialisation } from "./specialisation.js";
import { Polynomial } from "../../logic/polynomial.js";
import { unstack } from "./tower.js";
import { arityOfValue, partOf, formOf, type Value } from "./value.js";

/** Each entry into a closure has its own, in which a path binds a variable at most once before it reads it. */
type Environment = Map<Variable, Value>;
type Arguments = readonly Value[];

/** Evaluates the body of a specialisation on symbolic values, from an initial cost, and stores it there. */
export function evaluateBody(context: Context, own: Specialisation, initialCost: number): void {
  new Evaluator(context, own).run(initialCost);
}

/**
 * A term is evaluated together with the arguments that wait for it. By value these are evaluated before the function,
 * not after it as the machine does; that changes neither the cost, nor the result, nor whether there is one.
 */
class Evaluator {
  private readonly path: Path;
  private readonly calls: Calls;
  private readonly byValue: boolean;

  constructor(
    private readonly context: Context,
    private readonly own: Specialisation,
  ) {
    this.path = new Path(context.budget);
    this.calls = new Calls(context, own, this.path, (callee, args, next) => this.apply(callee, args, next));
    this.byValue = context.model.strategy === "cbv";
  }

  run(initialCost: number): void {
    const { head, args, replayed } = this.own;
    const { end } = this.calls;
    const start = (): Rest =>
      replayed === null
        ? this.enter(head, args, end)
        : this.path.aside(
            (done) => this.enter(head, args.slice(0, replayed), done),
            (built) => this.apply(built, args.slice(replayed), end),
          );
    this.path.charge(initialCost);
    this.own.body = this.path.run(start);
  }

  private evaluate(term: Term, environment: Environment, args: Arguments, next: Continuation): Rest {
    return () => {
      this.path.charge(this.context.model.evaluate(term));
      if (term.kind === "lambda" && args.length > 0 && this.context.subjects.has(term)) {
        return this.apply(this.close(term, environment), args, next);
      }
      if (term.kind !== "fix" && !(term.kind === "ifz" && this.joins(term, environment, args, next))) {
        return this.reduce(term, environment, args, next);
      }
      const head = this.close(term, environment);
      return term.kind === "fix"
        ? this.applyFix(term, head, [], args, next)
        : this.calls.call({ head, args, replayed: null }, next);
    };
  }

  /** Whether a conditional becomes a call, after which its branches go on as one. */
  private joins(term: Ifz, environment: Environment, args: Arguments, next: Continuation): boolean {
    const { forks } = this.path;
    if (forks >= LIMITS.forks) return true;
    if (next === this.calls.end) return false;
    if (forks >= LIMITS.copyingForks) return true;
    return arityOf(term.type) === args.length && !this.holdsExit(term, environment, args);
  }

  /** Takes the term's own step, here and not by a call. */
  private reduce(term: Term, environment: Environment, args: Arguments, next: Continuation): Rest {
    const { model, values } = this.context;
    const operand = (part: Term, then: (form: Polynomial) => Rest): Rest =>
      this.evaluate(part, environment, [], (value) => () => then(formOf(value)));
    switch (term.kind) {
      case "variable":
        return this.apply(this.lookUp(term.variable, environment), args, next);
      case "numeral":
        return next(values.natural(Polynomial.constant(term.value)));
      case "lambda": {
        const [argument, ...others] = args;
        if (argument === undefined) return next(this.close(term, environment));
        this.path.charge(model.call(term));
        environment.set(term.parameter, values.copy(argument));
        return this.evaluate(term.body, environment, others, next);
      }
      case "application":
        return this.pass(term, environment, (argument) =>
          this.evaluate(term.callee, environment, [argument, ...args], next),
        );
      case "fix":
        environment.set(term.self, this.close(term, environment));
        this.path.charge(model.unfold(term));
        this.own.fixes.add(term.id);
        return this.evaluate(term.body, environment, args, next);
      case "ifz":
        return operand(term.test, (tested) => this.branch(term, tested, environment, args, next));
      case "succ":
        return operand(term.operand, (form) => next(values.natural(form.plus(1))));
      case "pred":
        return operand(term.operand, (form) => next(this.calls.named(predecessor(form))));
      case "tick":
        return this.evaluate(term.operand, environment, args, next);
      case "binary":
        return operand(term.left, (left) =>
          operand(term.right, (right) => next(this.calls.named(binary(term.operator, left, right)))),
        );
      case "define":
        this.define(term, environment);
        return this.evaluate(term.body, environment, args, next);
      default:
        throw new InternalError("a program with data has relations by size");
    }
  }

  private lookUp(variable: Variable, environment: Environment): Value {
    const { scopes, values } = this.context;
    const definition = scopes.definition(variable);
    if (definition === undefined) return present(environment.get(variable), variable.name);
    return definition.kind === "numeral"
      ? values.natural(Polynomial.constant(definition.value))
      : this.close(definition, environment);
  }

  private branch(term: Ifz, tested: Polynomial, environment: Environment, args: Arguments, next: Continuation): Rest {
    const zero = (): Rest => this.evaluate(term.zero, environment, args, next);
    return this.path.fork(tested, zero, () => {
      if (term.predecessor !== null) environment.set(term.predecessor, this.calls.named(predecessor(tested)));
      return this.evaluate(term.nonzero, environment, args, next);
    });
  }

  /** `Scopes` knows every definition but that of a second name for a variable. */
  private define({ variable, value }: Define, environment: Environment): void {
    if (value.kind !== "variable") return;
    environment.set(
      variable,
      this.byValue ? this.lookUp(value.variable, environment) : this.postpone(value, environment),
    );
  }

  /**
   * What an application passes. By name, a natural is evaluated at once and aside, to its value and the cost of forcing
   * it. The calls that this takes are speculative, and are later moved to where their outputs are used.
   */
  private pass({ argument }: Application, environment: Environment, next: Continuation): Rest {
    if (this.byValue) return this.evaluate(argument, environment, [], next);
    if (argument.type.kind === "arrow" || this.holdsExit(argument, environment, [])) {
      return next(this.postpone(argument, environment));
    }
    return this.path.aside(
      (done) => this.evaluate(argument, environment, [], done),
      (value, cost) => next(this.context.values.thunk(cost, value)),
    );
  }

  /** A thunk for the term. A chain of variables becomes one thunk, whose cost is the length of the chain. */
  private postpone(term: Term, environment: Environment): Value {
    const { values, model } = this.context;
    if (term.kind !== "variable") return values.thunk(Polynomial.ZERO, this.close(term, environment));
    const bound = this.lookUp(term.variable, environment);
    const lookUp = model.evaluate(term);
    if (bound.kind !== "thunk") return values.thunk(Polynomial.constant(lookUp), bound);
    return values.thunk(formOf(partOf(bound, 0)).plus(lookUp), partOf(bound, 1));
  }

  private apply(callee: Value, args: Arguments, next: Continuation): Rest {
    if (callee.kind === "natural" || (this.byValue && args.length === 0)) return () => next(callee);
    switch (callee.kind) {
      case "thunk":
        this.path.charge(formOf(partOf(callee, 0)));
        return this.apply(partOf(callee, 1), args, next);
      case "closure": {
        if (!this.byValue) this.path.charge(this.context.model.evaluate(callee.term));
        if (callee.term.kind === "fix") return this.applyFix(callee.term, callee, [], args, next);
        // A call that gives a natural is summarised, so that each shape of it is evaluated once.
        const summarised = arityOfValue(callee) === args.length && ![callee, ...args].some((one) => one.hasExit);
        if (summarised) return this.calls.call({ head: callee, args, replayed: null }, next);
        this.context.inlined.add(callee.term);
        return this.enter(callee, args, next);
      }
      case "suspended": {
        const [head, earlier] = [partOf(callee, 0), callee.parts.slice(1)];
        if (head.kind === "closure" && head.term.kind === "fix")
          return this.applyFix(head.term, head, earlier, args, next);
        return this.calls.call({ head, args: [...earlier, ...args], replayed: earlier.length }, next);
      }
      case "tower":
        return this.calls.call({ head: callee, args, replayed: null }, next);
      case "exit":
        return this.calls.exit(callee, args, next);
      case "gap":
        throw new InternalError("a layer was applied outside its tower");
    }
  }

  /**
   * A recurrence stands for a call on all the parameters. By value, the stages before the last one cost a constant:
   * a partial application pays it, and the call that completes it takes it off again.
   */
  private applyFix(fix: Fix, head: Value, earlier: Arguments, later: Arguments, next: Continuation): Rest {
    const args = [...earlier, ...later];
    if (!this.byValue) return this.calls.call({ head, args, replayed: null }, next);
    if (args.length === 0) return next(head);
    const stages = leadingLambdas(fix).length;
    if (earlier.length > 0 && earlier.length >= stages) {
      return this.calls.call({ head, args, replayed: earlier.length }, next);
    }
    this.path.charge(-this.costOfStages(fix, earlier.length));
    if (args.length >= stages) {
      const whole = { head, args, replayed: null };
      const first = this.context.staged.has(siteOf(whole)) ? Math.max(1, stages) : args.length;
      if (first === args.length) return this.calls.call(whole, next);
      const rest = args.slice(first);
      return this.calls.call({ ...whole, args: args.slice(0, first) }, (built) => this.apply(built, rest, next));
    }
    this.path.charge(this.costOfStages(fix, args.length));
    this.own.fixes.add(fix.id);
    return next(this.context.values.make({ kind: "suspended" }, [head, ...args]));
  }

  private costOfStages(fix: Fix, count: number): number {
    if (count === 0) return 0;
    const { model } = this.context;
    const called = leadingLambdas(fix).slice(0, count);
    const unfolding = model.unfold(fix) + model.evaluate(fix.body);
    return called.reduce((cost, lambda) => cost + model.call(lambda) + model.evaluate(lambda.body), unfolding);
  }

  /** Runs the code of a closure or a tower, here and not by a call. */
  private enter(head: Value, args: Arguments, next: Continuation): Rest {
    if (head.kind === "closure") {
      const { term } = head;
      // The entry is no recursion, even where the whole program is a `fix`.
      if (term.kind === "fix" && !this.own.isRecursion) return this.applyFix(term, head, [], args, next);
      // Nor does it stand for a hinted function.
      if (head === this.own.head && this.own.parent === null && this.context.subjects.has(term)) {
        return this.calls.call({ head, args, replayed: null }, next);
      }
      const captured = this.context.scopes.captured(term);
      const environment = new Map(captured.map((variable, at) => [variable, partOf(head, at)]));
      return this.reduce(term, environment, args, next);
    }
    if (head.kind !== "tower") throw new InternalError("only closures and towers have code");
    return this.path.fork(
      formOf(partOf(head, 0)),
      () => this.apply(partOf(head, 2), args, next),
      () => this.apply(unstack(this.context.values, head), args, next),
    );
  }

  private close(term: Term, environment: Environment): Value {
    const parts = this.context.scopes.captured(term).map((variable) => present(environment.get(variable)));
    return this.context.values.make({ kind: "closure", term }, parts);
  }

  private holdsExit(term: Term, environment: Environment, args: Arguments): boolean {
    return this.own.exits.length > 0 && [this.close(term, environment), ...args].some((value) => value.hasExit);
  }
}

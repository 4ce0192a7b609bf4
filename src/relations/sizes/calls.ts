/** Application. A known closure calls a relation for its code, and any other calls `apply`, which matches on it. */
import { present } from "../../base/errors.js";
import type { Term, Variable } from "../../core/term.js";
import { leadingLambdas } from "../extraction/scope.js";
import { type Code, isCode } from "./closures.js";
import { type Context, type Environment, Evaluator } from "./evaluate.js";
import type { InputFunctions } from "./functions.js";
import { canonical } from "./measures.js";
import type { Path } from "./path.js";
import type { Callee, Specialiser } from "./specialise.js";
import type { Subjects } from "./subjects.js";
import { type Built, type Measured, type Symbolic, typeAfter } from "./values.js";

export class Calls {
  private readonly evaluator: Evaluator;

  constructor(
    private readonly context: Context,
    private readonly caller: Pick<Specialiser, "call">,
    private readonly functions: InputFunctions,
    private readonly subjects: Subjects,
  ) {
    this.evaluator = new Evaluator(context, (...call) => this.apply(...call));
  }

  /** Evaluates a closed term, and applies it to the arguments if there are any. */
  start(term: Term, args: readonly Symbolic[], path: Path): void {
    const value = this.evaluator.operand(term, new Map(), path);
    if (value !== null && args.length > 0) this.apply(value, args, term, path);
    else if (value !== null) path.give(value);
  }

  private apply(callee: Symbolic, args: readonly Symbolic[], site: Term, path: Path): void {
    const value = path.view(callee);
    if (value.kind === "measured") return this.dispatch(value, args, site, path);
    const { head } = value;
    if (!isCode(head)) {
      this.subjects.handOver(args, head.name);
      return this.functions.apply(value, args.length, path);
    }
    const arity = Math.max(1, leadingLambdas(head.term).length);
    if (args.length === arity) return this.call(head, value, args, path);
    if (args.length < arity) {
      this.subjects.bypass(head);
      return this.enter(head, environmentOf(head.captured, value.fields), args, path);
    }
    const { procedures } = this.context;
    const result = procedures.valueOf(path, site.span, (on) => this.call(head, value, args.slice(0, arity), on));
    if (result !== null) this.apply(result, args.slice(arity), site, path);
  }

  private dispatch(closure: Measured, args: readonly Symbolic[], site: Term, path: Path): void {
    const { abstraction } = this.context;
    const heads = abstraction.measures.headsOf(closure.type);
    const run = ([callee = closure, ...given]: readonly Symbolic[], start: Path): void => {
      const arms = heads.map((head) => ({
        head,
        names: [],
        run: (_: unknown, on: Path) => this.apply(callee, given, site, on),
      }));
      abstraction.match(callee, arms, null, start);
    };
    if (heads.length < 2) return run([closure, ...args], path);
    const apply: Callee = {
      identity: canonical(closure.type),
      name: "apply",
      span: site.span,
      names: ["f", ...args.map(() => "x")],
      result: typeAfter(closure.type, args.length),
      loops: true,
      fixes: [],
      subjectOf: null,
      run,
    };
    this.caller.call(apply, [closure, ...args], path);
  }

  private call(code: Code, closure: Built, args: readonly Symbolic[], path: Path): void {
    const { term, name, captured, loops } = code;
    const lambdas = leadingLambdas(term);
    const callee: Callee = {
      identity: code,
      name,
      span: term.span,
      names: [...captured.map((one) => one.name), ...args.map((_, at) => lambdas[at]?.parameter.name ?? "x")],
      result: typeAfter(term.type, args.length),
      loops,
      fixes: term.kind === "fix" ? [term.id] : [],
      subjectOf: this.subjects.has(code) ? (values) => this.subjects.subjectOf(code, values) : null,
      run: (values, root) => this.enter(code, environmentOf(captured, values), values.slice(captured.length), root),
    };
    this.caller.call(callee, [...closure.fields, ...args], path);
  }

  /** Unfolds the function, takes a β-step for each argument, and evaluates what is left. */
  private enter({ term }: Code, environment: Environment, args: readonly Symbolic[], path: Path): void {
    const { evaluator } = this;
    const { prices } = this.context;
    if (term.kind === "fix") path.pay(prices.unfold(term));
    const inner = term.kind === "fix" ? term.body : term;
    if (inner.kind === "lambda") {
      if (inner !== term) path.pay(prices.evaluate(inner));
      return evaluator.evaluate(evaluator.bind(inner, args, environment, path), environment, path);
    }
    const unfolded = evaluator.operand(inner, environment, path);
    if (unfolded !== null) this.apply(unfolded, args, term, path);
  }
}

function environmentOf(variables: readonly Variable[], values: readonly Symbolic[]): Environment {
  return new Map(variables.map((variable, at) => [variable, present(values[at])]));
}

/** Application: a known closure calls a relation that is specialised on it, and any other is matched first. */
import { present } from "../../base/errors.js";
import type { Term, Variable } from "../../core/term.js";
import { leadingLambdas } from "../extraction/scope.js";
import type { Code } from "./closures.js";
import { type Context, type Environment, Evaluator } from "./evaluate.js";
import type { InputFunctions } from "./functions.js";
import { LIMITS } from "./limits.js";
import type { Head } from "./measures.js";
import { Path } from "./path.js";
import { type Procedure, signatureOf } from "./procedures.js";
import {
  anyShape,
  type Built,
  encloses,
  exactShape,
  generalShape,
  instantiate,
  sameShape,
  type Shape,
  type Symbolic,
  typeAfter,
} from "./values.js";

/** What one attempt at the translation learns too late, and the next one assumes from its start. */
export class Lessons {
  /** The variables whose closures grow from call to call, and are therefore data, for each function. */
  readonly growing = new Map<Code, Set<Variable>>();
  /** What each recursion may raise, by its key. */
  readonly raises = new Map<string, Shape>();
  private readonly numbers = new Map<Head, number>();

  keyOf(code: Code, shapes: readonly Shape[]): string {
    const numberOf = (head: Head): number => {
      if (!this.numbers.has(head)) this.numbers.set(head, this.numbers.size);
      return present(this.numbers.get(head));
    };
    const write = (shape: Shape): string => {
      if (shape.kind === "built") return `${numberOf(shape.head)}(${shape.fields.map(write).join()})`;
      return shape.kind === "any" ? "_" : String(shape.value);
    };
    return `${numberOf(code)}(${shapes.map(write).join()})`;
  }
}

/** A function with the shapes of what it captures and of its arguments. */
export interface Specialisation {
  readonly code: Code;
  readonly variables: readonly Variable[];
  readonly shapes: readonly Shape[];
  readonly procedure: Procedure;
}

export class Calls {
  readonly evaluator: Evaluator;
  /** True once something is added to the lessons. What has been written is then void. */
  hasLearnt = false;
  private readonly byKey = new Map<string, Procedure>();
  private readonly copies = new Map<Code, number>();
  private readonly unfinished: Specialisation[] = [];

  constructor(
    private readonly context: Context,
    private readonly functions: InputFunctions,
    private readonly lessons: Lessons,
  ) {
    this.evaluator = new Evaluator(context, (...call) => this.apply(...call));
  }

  apply(callee: Symbolic, args: readonly Symbolic[], site: Term, path: Path): void {
    const { abstraction, procedures } = this.context;
    const value = path.view(callee);
    if (value.kind === "measured") {
      const arms = abstraction.measures.headsOf(value.type).map((head) => ({
        head,
        names: [],
        run: (_: unknown, on: Path) => this.apply(value, args, site, on),
      }));
      return abstraction.match(value, arms, null, path);
    }
    const { head } = value;
    if (!isCode(head)) return this.functions.apply(value, args.length, path);
    const arity = Math.max(1, leadingLambdas(head.term).length);
    if (args.length < arity) return this.enter(head, environmentOf(head.captured, value.fields), args, path);
    if (args.length === arity) return this.call(head, value, args, path);
    const result = procedures.valueOf(path, site.span, (on) => this.call(head, value, args.slice(0, arity), on));
    if (result !== null) this.apply(result, args.slice(arity), site, path);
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

  private call(code: Code, closure: Built, args: readonly Symbolic[], path: Path): void {
    const { procedures } = this.context;
    const values = [...closure.fields, ...args];
    const variables = [...code.captured, ...parametersOf(code, args)];
    const known = values.map((value) => exactShape(value, path));
    const shapes = this.generalise(code, variables, known);
    const key = this.lessons.keyOf(code, shapes);
    const procedure = this.byKey.get(key) ?? this.specialise(key, code, variables, shapes);
    if (procedure.body === null) procedure.recursive = true;
    const passed = values.flatMap((value, at) => procedures.flatten(value, present(shapes[at]), path));
    procedures.invoke(procedure, passed, path);
  }

  /** A loop is specialised only on closures, and on those only if they do not grow. */
  private generalise(code: Code, variables: readonly Variable[], known: readonly Shape[]): readonly Shape[] {
    const { growing } = this.lessons;
    const hasRoom = (this.copies.get(code) ?? 0) < LIMITS.copies || this.byKey.has(this.lessons.keyOf(code, known));
    const callers = this.unfinished.filter((one) => one.code === code);
    return known.map((exact, at) => {
      const variable = present(variables[at]);
      const shape = code.loops || !hasRoom ? generalShape(exact) : exact;
      if (growing.get(code)?.has(variable)) return anyShape(shape.type);
      if (!code.loops || !callers.some(({ shapes }) => encloses(shape, present(shapes[at])))) return shape;
      growing.set(code, (growing.get(code) ?? new Set()).add(variable));
      this.hasLearnt = true;
      return anyShape(shape.type);
    });
  }

  private specialise(key: string, code: Code, variables: readonly Variable[], shapes: readonly Shape[]): Procedure {
    const { abstraction, procedures } = this.context;
    const { term, captured } = code;
    const parameters: string[] = [];
    const valuesAt = (from: number, to: number): Symbolic[] =>
      shapes.slice(from, to).map((shape, at) => {
        const { name } = present(variables[from + at]);
        return instantiate(shape, name, (type, subject) => abstraction.unknown(type, subject, parameters));
      });
    const environment = environmentOf(captured, valuesAt(0, captured.length));
    const args = valuesAt(captured.length, shapes.length);
    // A recursive call is written before the body is complete, so it must assume what the body will give.
    const assumed = {
      returns: anyShape(typeAfter(term.type, args.length)),
      raises: this.lessons.raises.get(key) ?? null,
    };
    const procedure = procedures.declare(code.name, term.span, parameters, assumed);
    procedure.loops = code.loops;
    if (term.kind === "fix") procedure.fixes.push(term.id);
    this.byKey.set(key, procedure);
    this.copies.set(code, (this.copies.get(code) ?? 0) + 1);
    const root = Path.start();
    this.unfinished.push({ code, variables, shapes, procedure });
    this.enter(code, environment, args, root);
    this.unfinished.pop();
    const signature = procedure.recursive ? signatureOf(root.exits, assumed) : signatureOf(root.exits);
    const { raises } = signature;
    if (procedure.recursive && raises !== null && (assumed.raises === null || !sameShape(raises, assumed.raises))) {
      this.lessons.raises.set(key, raises);
      this.hasLearnt = true;
    }
    procedures.define(procedure, root, signature);
    return procedure;
  }
}

function isCode(head: Head): head is Code {
  return "term" in head;
}

function environmentOf(variables: readonly Variable[], values: readonly Symbolic[]): Environment {
  return new Map(variables.map((variable, at) => [variable, present(values[at])]));
}

/** A `fix` without a `λ` of its own takes one argument, for which its own variable stands in. */
function parametersOf({ term }: Code, args: readonly Symbolic[]): Variable[] {
  const lambdas = leadingLambdas(term);
  return args.map((_, at) => lambdas[at]?.parameter ?? present(term.kind === "fix" ? term.self : null));
}

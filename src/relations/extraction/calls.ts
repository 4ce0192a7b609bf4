import type { CostModel } from "../../core/cost.js";
import type { Term } from "../../core/term.js";
import { present } from "../../base/errors.js";
import { type Generalisation, generalise, instantiate, type Session } from "./generalise.js";
import type { Growth } from "./growth.js";
import { LIMITS } from "../limits.js";
import { sizeOf } from "../linear.js";
import { binary } from "./operators.js";
import type { Continuation, Path, Rest } from "./path.js";
import {
  ANSWER,
  givesNatural,
  type Match,
  type Request,
  type Specialisation,
  type Specialisations,
} from "./specialisation.js";
import { Polynomial } from "../../logic/polynomial.js";
import { COST, RESULT } from "../system.js";
import type { Subjects } from "./subjects.js";
import { formOf, type Value } from "./value.js";

export interface Context extends Session {
  readonly model: CostModel;
  readonly growth: Growth;
  readonly subjects: Subjects;
  readonly specialisations: Specialisations;
  /** The functions whose code has been run within a caller's body, and not by a call. */
  readonly inlined: Set<Term>;
  /** The sites at which a `fix` is first called on its own parameters alone, and what it gives on the rest. */
  readonly staged: ReadonlySet<string>;
  evaluate(pending: Specialisation): void;
}

/** The identity, at no cost: a call of it gives a name to a large formula. */
export const IDENTITY = "value";

type Apply = (callee: Value, args: readonly Value[], next: Continuation) => Rest;

/** How a body calls other specialisations, and how it ends. */
export class Calls {
  constructor(
    private readonly context: Context,
    private readonly own: Specialisation,
    private readonly path: Path,
    private readonly apply: Apply,
  ) {}

  call(request: Request, next: Continuation): Rest {
    const match = this.context.specialisations.find(request, this.own, this.path.known);
    const { callee } = match;
    // Going on without knowing how the callee ends would have this body evaluated again after each such call.
    if (match.isNew && (callee.exits.length > 0 || !givesNatural(callee))) this.context.evaluate(callee);
    const outputs = this.path.call(callee.name, match.naturals, outputsOf(callee).length);
    const [exit, ...passed] = outputs.slice(resultsOf(callee).length + 1);
    const ways = [...callee.called].map(([position, shape]) => ({
      number: position + 1,
      take: (): Rest => {
        const args = instantiate(this.context.values, shape, passed);
        return this.leave(request, match, present(outputs[COST]), present(match.exits[position]), args, next);
      },
    }));
    // A path goes on past a speculative call even if that never returns: the program may not make it.
    if (callee.returns || (ways.length === 0 && this.path.speculative)) {
      ways.push({ number: 0, take: () => this.returnFrom(request, callee, outputs, next) });
    }
    const follow = ([way, ...others]: typeof ways): Rest => {
      if (way === undefined) return this.neverReturns(outputs);
      if (others.length === 0) return way.take;
      return this.path.fork(binary("<>", present(exit), Polynomial.constant(way.number)), way.take, () =>
        follow(others),
      );
    };
    return follow(ways.sort((first, second) => first.number - second.number));
  }

  /** The body calls one of its own exits. */
  exit(exit: Value & { kind: "exit" }, args: readonly Value[], next: Continuation): Rest {
    const { own, path, context } = this;
    const complete = args.length === exit.arity && args.every((argument) => !argument.hasExit);
    if (!complete || path.hasExited || path.speculative) context.growth.refuseExit(exit.slot);
    path.hasExited = true;
    if (own.isResumption) return next(context.values.natural(Polynomial.variable(ANSWER)));
    const position = present(own.exits.includes(exit) ? own.exits.indexOf(exit) : null, "an exit");
    const copies = args.map((argument) => context.values.copy(argument));
    const shape = generalise(
      context,
      copies,
      args.map(() => ({ name: "argument", role: "own" })),
    );
    const before = own.called.get(position);
    if (before !== undefined && before.key !== shape.key) context.growth.refuseExit(exit.slot);
    const exitsLast = own.exitsLast && next === this.end;
    if (before === undefined || exitsLast !== own.exitsLast) context.specialisations.revise(own);
    own.called.set(position, shape);
    own.exitsLast = exitsLast;
    return this.finish([
      ...resultsOf(own).map(() => Polynomial.ZERO),
      Polynomial.constant(position + 1),
      ...shape.naturals,
    ]);
  }

  /** The continuation of the whole body. */
  readonly end: Continuation = (value) => {
    const { own, context } = this;
    if (!own.returns) context.specialisations.revise(own);
    own.returns = true;
    if (value.kind === "natural") return this.finish([value.form]);
    if (own.returned === "varied") return this.finish([]);
    const general = generalise(context, [value], []);
    if (own.returned?.key !== general.key) {
      own.returned = own.returned === null ? general : "varied";
      context.specialisations.revise(own);
    }
    return this.finish(general.naturals);
  };

  /** A natural that is cheap to copy. */
  named(form: Polynomial): Value {
    const small = sizeOf(form) <= LIMITS.formulaSize ? form : present(this.path.call(IDENTITY, [form], 2)[RESULT]);
    return this.context.values.natural(small);
  }

  private returnFrom(
    request: Request,
    callee: Specialisation,
    outputs: readonly Polynomial[],
    next: Continuation,
  ): Rest {
    const { values } = this.context;
    const { returned } = callee;
    if (!givesNatural(callee) && returned === null) return this.neverReturns(outputs);
    this.path.charge(present(outputs[COST]));
    if (givesNatural(callee)) return next(values.natural(present(outputs[RESULT])));
    if (returned === "varied") return next(values.make({ kind: "suspended" }, [request.head, ...request.args]));
    return next(present(instantiate(values, present(returned), outputs.slice(RESULT))[0]));
  }

  /** The callee has come to a call of an exit. The caller makes it, and then has the callee finish. */
  private leave(
    request: Request,
    match: Match,
    cost: Polynomial,
    target: Value,
    args: Value[],
    next: Continuation,
  ): Rest {
    const { callee } = match;
    if (callee.exitsLast) {
      this.path.charge(cost);
      return this.apply(target, args, next);
    }
    const resumption = this.context.specialisations.resumptionOf(callee);
    return this.apply(target, args, (answer) => {
      const count = outputsOf(resumption).length;
      const resumed = this.path.call(resumption.name, [...match.naturals, formOf(answer)], count);
      return () => this.returnFrom(request, resumption, resumed, next);
    });
  }

  private neverReturns(outputs: readonly Polynomial[]): Rest {
    this.path.charge(present(outputs[COST]));
    return this.finish([]);
  }

  /** The outputs that mean nothing on this path are 0. */
  private finish(given: readonly Polynomial[]): Rest {
    const length = outputsOf(this.own).length - 1;
    return this.path.finish(Array.from({ length }, (_, at) => given[at] ?? Polynomial.ZERO));
  }
}

/** The cost and the results; then, if there are exits, the number of the one that is called and its arguments. */
export function outputsOf(callee: Specialisation): string[] {
  const outputs = ["cost", ...resultsOf(callee)];
  if (callee.exits.length === 0 || callee.isResumption) return outputs;
  const [widest] = [...callee.called.values()].map(namesOf).sort((first, second) => second.length - first.length);
  return [...outputs, "exit", ...(widest ?? [])];
}

/** The natural that it gives, or those in the function that it gives if that has one shape. */
function resultsOf(callee: Specialisation): string[] {
  if (givesNatural(callee)) return ["result"];
  return callee.returned === null || callee.returned === "varied" ? [] : namesOf(callee.returned);
}

function namesOf({ parameters }: Generalisation): string[] {
  return parameters.map(({ name }) => name);
}

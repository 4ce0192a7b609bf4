import type { CostModel } from "../core/cost.js";
import { present } from "../core/errors.js";
import { generalise, type Workshop } from "./generalise.js";
import type { Growth } from "./growth.js";
import { operate, substituteSum } from "./operate.js";
import type { Continuation, Path, Rest } from "./path.js";
import type { Procedure } from "./procedure.js";
import {
  ANSWER,
  givesNatural,
  type Match,
  type Request,
  RETURNS,
  type Specialisation,
  type Specialisations,
} from "./specialisation.js";
import { MAX_SIZE, Sum } from "./sum.js";
import { arityOfValue, mapLeaves, sumOf, type Value } from "./value.js";

export interface Context extends Workshop {
  readonly model: CostModel;
  readonly growth: Growth;
  readonly specialisations: Specialisations;
  /** The identity, at no cost: a call of it gives a name to a large formula. */
  readonly identity: Procedure;
}

type Apply = (callee: Value, args: readonly Value[], next: Continuation) => Rest;

/**
 * How a body calls other specialisations, and how it ends. The outputs after the cost are the result, or the naturals
 * in a returned function of known shape; then, if there are exits, which one is called and on what.
 */
export class Calls {
  constructor(
    private readonly context: Context,
    private readonly own: Specialisation,
    private readonly path: Path,
    private readonly apply: Apply,
  ) {}

  outputsOf(callee: Specialisation): string[] {
    const { returned, exits, isResumption } = callee;
    const captured = returned === null || returned === "varied" ? [] : returned.parameters.map(({ name }) => name);
    const outputs = ["cost", ...(givesNatural(callee) ? ["result"] : captured)];
    if (exits.length === 0 || isResumption) return outputs;
    const argument = this.context.model.strategy === "cbv" ? ["argument"] : ["argument_cost", "argument"];
    const widest = Math.max(...exits.map(arityOfValue));
    return [...outputs, "exit", ...Array.from({ length: widest }, () => argument).flat()];
  }

  call(request: Request, next: Continuation): Rest {
    const match = this.context.specialisations.find(request, this.own, this.path.known);
    const { callee } = match;
    const names = this.outputsOf(callee);
    const outputs = this.path.call(callee.procedure, match.naturals, names.length);
    const outcomes = [...callee.outcomes].sort((first, second) => first - second);
    const follow = (at: number): Rest => {
      const outcome = outcomes[at] ?? RETURNS;
      const taken = (): Rest =>
        outcome === RETURNS
          ? this.returnFrom(request, callee, outputs, next)
          : this.leaveThrough(outcome, request, match, outputs, next);
      if (at >= outcomes.length - 1) return taken;
      const differs = operate("<>", present(outputs[names.indexOf("exit")]), Sum.of(outcome + 1));
      return this.path.fork(differs, taken, () => follow(at + 1));
    };
    // A path goes on past a speculative call even if that never returns: the program may not make it.
    return outcomes.length === 0 && !this.path.speculative ? this.neverReturns(outputs) : follow(0);
  }

  /** The body calls one of its own exits. */
  exit(exit: Value & { kind: "exit" }, args: readonly Value[], next: Continuation): Rest {
    const { own, path, context } = this;
    const naturals = args.flatMap((argument) => (argument.kind === "thunk" ? argument.parts : [argument]));
    const firstOrder = args.length === exit.arity && naturals.every(({ kind }) => kind === "natural");
    if (!firstOrder || path.hasExited || path.speculative) context.growth.refuseExit(exit.slot);
    path.hasExited = true;
    if (own.isResumption) return next(context.values.natural(Sum.variable(ANSWER)));
    const position = present(own.exits.includes(exit) ? own.exits.indexOf(exit) : null, "an exit");
    this.noteOutcome(position);
    if (next !== this.end && own.exitsLast) {
      own.exitsLast = false;
      context.specialisations.revise(own);
    }
    return this.finish([...(givesNatural(own) ? [Sum.ZERO] : []), Sum.of(position + 1), ...naturals.map(sumOf)]);
  }

  /** The continuation of the whole body. */
  readonly end: Continuation = (value) => {
    const { own, context } = this;
    if (!own.isResumption) this.noteOutcome(RETURNS);
    if (value.kind === "natural") return this.finish([value.sum]);
    if (own.returned === "varied") return this.finish([]);
    const general = generalise(context, value, []);
    if (own.returned?.key !== general.key) {
      own.returned = own.returned === null ? general : "varied";
      context.specialisations.revise(own);
    }
    return this.finish(general.naturals);
  };

  /** A natural that is cheap to copy. */
  named(sum: Sum): Value {
    const small = sum.size <= MAX_SIZE ? sum : present(this.path.call(this.context.identity, [sum], 2)[1]);
    return this.context.values.natural(small);
  }

  private returnFrom(request: Request, callee: Specialisation, outputs: readonly Sum[], next: Continuation): Rest {
    const { values } = this.context;
    const { returned } = callee;
    if (!givesNatural(callee) && returned === null) return this.neverReturns(outputs);
    this.path.charge(present(outputs[0]));
    if (givesNatural(callee)) return next(values.natural(present(outputs[1])));
    if (returned === "varied") return next(values.make({ kind: "suspended" }, [request.head, ...request.args]));
    const { parameters, templates } = present(returned);
    const bound = new Map(parameters.map(({ id }, at) => [id, present(outputs[at + 1])]));
    return next(mapLeaves(values, present(templates[0]), (leaf) => values.natural(substituteSum(sumOf(leaf), bound))));
  }

  /** The callee has come to a call of an exit. The caller makes it, and then has the callee finish. */
  private leaveThrough(at: number, request: Request, match: Match, outputs: readonly Sum[], next: Continuation): Rest {
    const { values, model, specialisations } = this.context;
    const { callee } = match;
    const given = outputs.slice(this.outputsOf(callee).indexOf("exit") + 1).map((sum) => values.natural(sum));
    const target = present(match.exits[at]);
    const args = Array.from({ length: arityOfValue(target) }, (_, index) =>
      model.strategy === "cbv"
        ? present(given[index])
        : values.make({ kind: "thunk" }, given.slice(2 * index, 2 * index + 2)),
    );
    if (callee.exitsLast) {
      this.path.charge(present(outputs[0]));
      return this.apply(target, args, next);
    }
    const resumption = specialisations.resumptionOf(callee);
    return this.apply(target, args, (answer) => {
      const count = this.outputsOf(resumption).length;
      const resumed = this.path.call(resumption.procedure, [...match.naturals, sumOf(answer)], count);
      return () => this.returnFrom(request, resumption, resumed, next);
    });
  }

  private neverReturns(outputs: readonly Sum[]): Rest {
    this.path.charge(present(outputs[0]));
    return this.finish([]);
  }

  /** The outputs that mean nothing on this path are 0. */
  private finish(given: readonly Sum[]): Rest {
    const length = this.outputsOf(this.own).length - 1;
    return this.path.finish(Array.from({ length }, (_, at) => given[at] ?? Sum.ZERO));
  }

  private noteOutcome(outcome: number): void {
    if (this.own.outcomes.has(outcome)) return;
    this.own.outcomes.add(outcome);
    this.context.specialisations.revise(this.own);
  }
}

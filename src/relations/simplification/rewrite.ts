import { present } from "../../base/errors.js";
import { type Condition, condition, negate, number, sortOf } from "../../logic/formula.js";
import { Polynomial } from "../../logic/polynomial.js";
import { countPaths, formulasAt, withCalls } from "../body.js";
import { assume, type Assumptions, compared, decide, resolvedCondition, solveFor } from "../guards.js";
import { LIMITS } from "../limits.js";
import { type Bindings, formulaOf, linear, sizeOf, substituted, truncated } from "../linear.js";
import { Names } from "../names.js";
import { bodiesIn, type Body, type Call, callsOf, type Recurrence } from "../system.js";
import type { Draft, Editable } from "./draft.js";

/** A place in a body, with the values of its variables. A path sets each variable before it reads it. */
interface Place {
  readonly body: Body;
  readonly values: Map<string, Polynomial>;
  /** The call that is being inlined, and the place after it. */
  readonly inside: { readonly call: Call; readonly after: Place } | null;
}

/** What a path has assumed so far, and the calls that it has made, by callee and arguments. */
interface History {
  readonly known: Assumptions;
  readonly made: ReadonlyMap<string, Call>;
}

const IMPOSSIBLE = condition(number(0), "<", number(0));

/**
 * Inlines the calls that `wanted` picks, as far as the body stays small, and replaces some parameters. On the way it
 * folds constants, drops the branches that earlier tests rule out, and makes equal calls on a path once.
 */
export function rewrite(
  draft: Draft,
  own: Editable,
  wanted: (call: Call) => boolean,
  replaced: Bindings = new Map(),
): void {
  if (replaced.size === 0 && draft.folded.has(own.body) && !callsOf(own.body).some(wanted)) return;
  const start = { body: own.body, values: new Map(replaced), inside: null };
  own.body = new Rewriter(draft, own, wanted).follow(start, { known: [], made: new Map() });
  draft.folded.add(own.body);
}

class Rewriter {
  private readonly names: Names;
  private paths: number;

  constructor(
    private readonly draft: Draft,
    private readonly own: Editable,
    private readonly wanted: (call: Call) => boolean,
  ) {
    this.names = new Names(own.parameters);
    this.paths = countPaths(own.body);
  }

  follow(place: Place, before: History): Body {
    const calls: Call[] = [];
    const history = { ...before, made: new Map(before.made) };
    for (;;) {
      this.draft.budget.spend();
      const { body, values, inside } = place;
      if (body.kind === "call") {
        place = this.call(body.call, { ...place, body: body.next }, history.made, calls);
        continue;
      }
      const next = body.kind === "return" ? this.leave(formsAt(body, values), inside) : this.fork(body, place, history);
      if ("kind" in next) return withCalls(calls, next);
      place = next;
    }
  }

  /** Enters the callee, or adds the call to those that are `made`. */
  private call(call: Call, after: Place, made: Map<string, Call>, calls: Call[]): Place {
    const { own } = this;
    const callee = this.draft.named(call.callee);
    const args = call.args.map((argument) => substituted(linear(argument), after.values));
    const passed = new Map(callee.parameters.map((name, at) => [name, present(args[at])]));
    if (after.inside === null && this.wanted(call) && this.fits(callee, passed, after.body)) {
      own.origin = { ...own.origin, fixes: [...new Set([...own.origin.fixes, ...callee.origin.fixes])] };
      if (callee.approximate === true) own.approximate = true;
      return { body: callee.body, values: passed, inside: { call, after } };
    }
    const speculative = call.speculative || after.inside?.call.speculative === true;
    const key = [callee.name, ...args.map((argument) => argument.key)].join();
    let same = this.draft.isDeterministic(callee) ? made.get(key) : undefined;
    // A speculative call may be dropped later, so it cannot stand for one that the program makes.
    if (same === undefined || (same.speculative && !speculative)) {
      const binds = call.binds.map((name) => this.names.fresh(name));
      same = { callee: callee.name, args: args.map(formulaOf), binds, speculative };
      calls.push(same);
      made.set(key, same);
    }
    for (const [at, name] of call.binds.entries()) after.values.set(name, Polynomial.variable(present(same.binds[at])));
    return after;
  }

  private fits({ body }: Recurrence, values: Bindings, rest: Body): boolean {
    const added = countPaths(body) - 1;
    if (added > 0 && this.paths + added * countPaths(rest) > LIMITS.paths) return false;
    if (callsOf(body).length > LIMITS.inlinedCalls) return false;
    const isSmall = (form: Polynomial): boolean => sizeOf(form) <= LIMITS.formulaSize;
    const forms = bodiesIn(body).flatMap(formulasAt).map(linear);
    return forms.every((form) => isSmall(form) && isSmall(substituted(form, values)));
  }

  private leave(returned: readonly Polynomial[], inside: Place["inside"]): Body | Place {
    if (inside === null) return { kind: "return", values: returned.map(formulaOf) };
    for (const [at, name] of inside.call.binds.entries()) inside.after.values.set(name, present(returned[at]));
    return inside.after;
  }

  /** The rest of the path, or the place where it goes on if there is only one way and nothing to assume. */
  private fork(step: Exclude<Body, { kind: "call" | "return" }>, place: Place, history: History): Body | Place {
    const under = (tests: readonly Condition[], body: Body): Body =>
      this.follow({ ...place, body }, { ...history, known: tests.reduce(assume, history.known) });
    const addPaths = (count: number): void => {
      if (place.inside !== null) this.paths += count * countPaths(place.inside.after.body);
    };
    switch (step.kind) {
      case "branch": {
        const test = resolvedCondition(step.test, place.values);
        const decided = decide(test, history.known);
        if (decided !== null) return { ...place, body: decided ? step.yes : step.no };
        addPaths(1);
        return { kind: "branch", test, yes: under([test], step.yes), no: under([negate(test)], step.no) };
      }
      case "choice": {
        addPaths(step.options.length - 1);
        const all = step.options.map((option) => under([], option));
        const options = all.filter((option) => option.kind !== "fresh" || !option.constraints.includes(IMPOSSIBLE));
        return options.length > 1 ? { kind: "choice", options } : present(options[0] ?? all[0]);
      }
      case "fresh": {
        const { names, constraints } = this.solve(step, place.values);
        if (constraints.some((test) => decide(test, history.known) === false)) {
          const next = { kind: "return", values: this.own.outputs.map(() => number(0)) } as const;
          return { kind: "fresh", names: [], constraints: [IMPOSSIBLE], next };
        }
        const open = constraints.filter((test) => decide(test, history.known) === null);
        if (names.length + open.length === 0) return { ...place, body: step.next };
        return { kind: "fresh", names, constraints: open, next: under(open, step.next) };
      }
    }
  }

  /** Gives each fresh name its value where an equation has one, and else a new name. Returns what is left to say. */
  private solve(
    { names, constraints }: Body & { kind: "fresh" },
    values: Map<string, Polynomial>,
  ): { names: string[]; constraints: Condition[] } {
    const exact = new Map(values);
    const signs: Condition[] = [];
    const solutions = solveFor(names, constraints).filter(({ divisor }) => divisor === 1n);
    const unsolved = names.filter((name) => solutions.every((solution) => solution.name !== name));
    const renamed = unsolved.map((name) => {
      const fresh = this.names.fresh(name);
      for (const map of [values, exact]) map.set(name, Polynomial.variable(fresh));
      return fresh;
    });
    for (const { name, multiple } of solutions) {
      const value = substituted(multiple, exact);
      exact.set(name, value);
      values.set(name, sortOf(name) === "Nat" ? truncated(value) : value);
      if (sortOf(name) === "Nat") signs.push(compared(value.negated(), "<="));
    }
    return { names: renamed, constraints: [...signs, ...constraints.map((test) => resolvedCondition(test, exact))] };
  }
}

function formsAt(body: Body, values: Bindings): Polynomial[] {
  return formulasAt(body).map((formula) => substituted(linear(formula), values));
}

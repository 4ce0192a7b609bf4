/**
 * Control-flow refinement, after Doménech, Gallagher and Genaim. Predicates cut the arguments of each member of a group
 * into cells, and each cell becomes a recurrence with only the paths that are open in it. The cells fall into smaller
 * groups, each of which may have a simple argument.
 *
 * The refined system serves the guessers alone. What they guess of a cell is checked as a fact on the original
 * recurrence, under the cell's conditions.
 */
import { present } from "../../base/errors.js";
import { components } from "../../base/graph.js";
import { type Condition, negate, substituteCondition } from "../../logic/formula.js";
import { TooComplex } from "../../logic/polynomial.js";
import type { Group } from "../../relations/groups.js";
import { type Body, type Call, callsOf, type Recurrence, type RecurrenceSystem } from "../../relations/system.js";
import { seemsValid } from "../arithmetic/arithmetic.js";
import { withinLimits } from "../arithmetic/normalise.js";
import { bindingOf } from "../guess/unfold.js";
import type { Fact } from "../../proof/claims.js";
import { type Domain, givenIn } from "../guess/view.js";
import { Knowledge, type Known } from "../knowledge.js";
import { REFINEMENT } from "../limits.js";
import { type Scope, scopeAfter } from "../refute/symbolic.js";
import type { Context } from "./context.js";

export interface Refinement {
  readonly context: Context;
  /** The conditions of each cell. */
  readonly domain: Domain;
  /** The groups of cells, callees first. */
  readonly parts: readonly Group[];
  /** The members under their own names. They make the first step and call cells, so none of them is recursive. */
  readonly tops: readonly Group[];
}

interface Cell {
  readonly original: Recurrence;
  readonly given: readonly Condition[];
}

/** Null when there would be too many cells or paths. */
export function refine(
  context: Context,
  group: Group,
  domain: Domain,
  predicates: ReadonlyMap<string, readonly Condition[]>,
): Refinement | null {
  const splitter = new Splitter(context, group, domain, predicates);
  const refined = withinLimits(() => splitter.recurrences());
  if (refined === null) return null;
  const { cells } = splitter;
  const { entry, recurrences } = context.knowledge.system;
  const knowledge = new CellKnowledge(
    { entry, recurrences: new Map([...recurrences, ...refined]) },
    context.knowledge,
    cells,
  );
  const callees = ({ body }: Recurrence): Recurrence[] =>
    callsOf(body).flatMap(({ callee }) => refined.get(callee) ?? []);
  const tops = group.members.map(({ name }) => present(refined.get(name)));
  const groups = components(tops, callees).map(({ members, cyclic }) => ({ members, recursive: cyclic }));
  const isTop = ({ members }: Group): boolean => members.some((member) => tops.includes(member));
  const check: Context["checker"]["check"] = async (facts, options) => {
    const originalOf = (name: string): string => present(cells.get(name)).original.name;
    const real = facts.map((fact): Fact => ({ ...fact, recurrence: originalOf(fact.recurrence) }));
    const failure = await context.checker.check(real, options);
    if (failure === null) return null;
    const callee =
      facts.find(({ recurrence }) => originalOf(recurrence) === failure.callee)?.recurrence ?? failure.callee;
    return { ...failure, fact: present(facts[real.indexOf(failure.fact)]), callee };
  };
  return {
    context: { ...context, knowledge, checker: { check } },
    domain: new Map([...cells].map(([name, { given }]) => [name, given])),
    parts: groups.filter((part) => !isTop(part)),
    tops: groups.filter(isTop),
  };
}

/** Of a cell is known what is known of its recurrence under the cell's conditions, or fewer. */
class CellKnowledge extends Knowledge {
  constructor(
    system: RecurrenceSystem,
    private readonly real: Knowledge,
    private readonly cells: ReadonlyMap<string, Cell>,
  ) {
    super(system);
  }

  override about(recurrence: string): readonly Known[] {
    const cell = this.cells.get(recurrence);
    if (cell === undefined) return this.real.about(recurrence);
    return this.real
      .about(cell.original.name)
      .filter(({ fact }) => fact.given.every((test) => cell.given.includes(test)))
      .map((known) => ({ ...known, fact: { ...known.fact, recurrence } }));
  }
}

class Splitter {
  /** Those that are reached, by the name of their recurrence. It holds each member's top too. */
  readonly cells = new Map<string, Cell>();
  /** A predicate's two sides, made once, since conditions are compared by identity. */
  private readonly sides: ReadonlyMap<string, readonly (readonly [Condition, Condition])[]>;
  private questions: number = REFINEMENT.questions;

  constructor(
    private readonly context: Context,
    group: Group,
    private readonly domain: Domain,
    predicates: ReadonlyMap<string, readonly Condition[]>,
  ) {
    for (const original of group.members)
      this.cells.set(original.name, { original, given: givenIn(domain, original.name) });
    this.sides = new Map([...predicates].map(([name, tests]) => [name, tests.map((test) => [test, negate(test)])]));
  }

  recurrences(): Map<string, Recurrence> {
    const refined = new Map<string, Recurrence>();
    for (const [name, { original, given }] of this.cells) {
      if (this.cells.size > REFINEMENT.cells) throw new TooComplex();
      refined.set(name, { ...original, name, body: this.body(original.body, new Map(), given) });
    }
    return refined;
  }

  private body(body: Body, scope: Scope, known: readonly Condition[]): Body {
    switch (body.kind) {
      case "return":
        return body;
      case "branch":
        return this.branch(body.test, scope, known, (holds, after) =>
          this.body(holds ? body.yes : body.no, scope, after),
        );
      case "choice":
        return { ...body, options: body.options.map((option) => this.body(option, scope, known)) };
      case "fresh": {
        const constraints = body.constraints.map((test) => substituteCondition(test, scope));
        return { ...body, next: this.body(body.next, scope, [...known, ...constraints]) };
      }
      case "call": {
        const { call } = body;
        const finish = (callee: string, after: readonly Condition[]): Body => ({
          kind: "call",
          call: { ...call, callee },
          next: this.body(body.next, scopeAfter(this.context.knowledge, call, scope), after),
        });
        return this.sides.has(call.callee) ? this.dispatch(call, scope, known, finish) : finish(call.callee, known);
      }
    }
  }

  /** Tests the arguments of a call until its cell is known. A predicate that follows from the earlier ones is passed over. */
  private dispatch(
    { callee, args }: Call,
    scope: Scope,
    known: readonly Condition[],
    finish: (cell: string, known: readonly Condition[]) => Body,
  ): Body {
    const { original } = present(this.cells.get(callee));
    const binding = bindingOf(original.parameters, args);
    const sides = present(this.sides.get(callee));
    const descend = (name: string, given: readonly Condition[], depth: number, now: readonly Condition[]): Body => {
      const pair = sides[depth];
      if (pair === undefined) {
        if (!this.cells.has(name)) this.cells.set(name, { original, given });
        return finish(name, now);
      }
      if (this.decide(given, pair[0]) !== null) return descend(name, given, depth + 1, now);
      return this.branch(substituteCondition(pair[0], binding), scope, now, (holds, after) =>
        descend(name + Number(holds), [...given, pair[holds ? 0 : 1]], depth + 1, after),
      );
    };
    return descend(`${callee}#`, givenIn(this.domain, callee), 0, known);
  }

  private branch(
    test: Condition,
    scope: Scope,
    known: readonly Condition[],
    next: (holds: boolean, known: readonly Condition[]) => Body,
  ): Body {
    const asked = substituteCondition(test, scope);
    const holds = this.decide(known, asked);
    if (holds !== null) return next(holds, known);
    return { kind: "branch", test, yes: next(true, [...known, asked]), no: next(false, [...known, negate(asked)]) };
  }

  private decide(known: readonly Condition[], test: Condition): boolean | null {
    if (this.questions-- <= 0) throw new TooComplex();
    const { deadline } = this.context;
    return seemsValid(known, test, deadline) ? true : seemsValid(known, negate(test), deadline) ? false : null;
  }
}

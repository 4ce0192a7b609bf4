/** A recurrence as an inductive relation between its arguments and its outputs, with legal names. */
import { present } from "../../base/errors.js";
import { bareName, type Condition, condition, sortOf, variable } from "../../logic/formula.js";
import { type Term, ZERO } from "../../logic/terms.js";
import { statedBody } from "../../proof/sites.js";
import { groupsOf } from "../../relations/groups.js";
import {
  bodiesIn,
  type Body,
  outputVariable,
  type Path,
  pathsOf,
  type Recurrence,
  type RecurrenceSystem,
  type Step,
} from "../../relations/system.js";
import type { TermPrinter } from "./term-printer.js";
import { type Identifiers, ruleName } from "./text.js";

export interface Relation {
  readonly recurrence: Recurrence;
  readonly name: string;
  /** The legal names. */
  readonly parameters: readonly string[];
  readonly outputs: readonly string[];
  readonly body: Body;
  /** One rule for each path of the body. */
  readonly rules: readonly (Path & { readonly name: string })[];
  /** The legal name of a variable of the body, or of an output variable. */
  readonly spell: (name: string) => string;
  /** Prints with those names. */
  readonly print: TermPrinter;
}

export interface RelationGroup {
  readonly members: readonly Relation[];
  readonly recursive: boolean;
}

export class Relations {
  /** Callees first. */
  readonly groups: readonly RelationGroup[];
  readonly entry: Relation;
  /** No body leaves anything open, so a call that has outputs has no endless run. */
  readonly deterministic: boolean;
  private readonly byName = new Map<string, { relation: Relation; group: RelationGroup }>();

  /** `suffixes` are those of the names that the proof assistant derives from a relation's. */
  constructor(system: RecurrenceSystem, identifiers: Identifiers, suffixes: readonly string[], print: TermPrinter) {
    const groups = groupsOf(system);
    const names = new Map([[system.entry, identifiers.fresh("program", suffixes)]]);
    for (const recurrence of groups.flatMap(({ members }) => members)) {
      if (!names.has(recurrence)) names.set(recurrence, identifiers.fresh(recurrence.name, suffixes));
    }
    const variables = new Set<string>();
    this.groups = groups.map(({ members, recursive }) => ({
      recursive,
      members: members.map((recurrence) => {
        const scope = identifiers.local();
        const fresh = (wish: string): string => {
          const name = scope.fresh(bareName(wish));
          variables.add(name);
          return name;
        };
        return relationOf(recurrence, present(names.get(recurrence)), fresh, print);
      }),
    }));
    identifiers.reserve(variables);
    for (const group of this.groups) {
      for (const relation of group.members) this.byName.set(relation.recurrence.name, { relation, group });
    }
    this.entry = this.of(system.entry.name);
    const bodies = this.groups.flatMap(({ members }) => members.flatMap(({ body }) => bodiesIn(body)));
    this.deterministic = bodies.every(({ kind }) => kind !== "choice" && kind !== "fresh");
  }

  of(recurrence: string): Relation {
    return present(this.byName.get(recurrence), `the recurrence ${recurrence}`).relation;
  }

  groupOf(recurrence: string): RelationGroup {
    return present(this.byName.get(recurrence), `the recurrence ${recurrence}`).group;
  }

  /** What a step of a path says. */
  premiseOf({ print }: Relation, step: Step): string {
    if (step.kind === "assume") return print.condition(step.test);
    return print.call(this.of(step.call.callee).name, [...step.call.args, ...step.call.binds.map(variable)]);
  }

  /** A rule: the variables that it binds, that the naturals among its own are at least 0, its steps and its conclusion. */
  spell(relation: Relation, path: Path): { variables: string[]; signs: string[]; parts: string[] } {
    const { name, recurrence, print } = relation;
    const conclusion = print.call(name, [...recurrence.parameters.map(variable), ...path.values]);
    return {
      variables: variablesOfRule(relation, path),
      signs: signsOf([...recurrence.parameters, ...path.fresh]).map(print.condition),
      parts: [...path.steps.map((step) => this.premiseOf(relation, step)), conclusion],
    };
  }
}

function relationOf(
  recurrence: Recurrence,
  name: string,
  fresh: (wish: string) => string,
  print: TermPrinter,
): Relation {
  const outputs = recurrence.outputs.map(fresh);
  const legal = new Map(outputs.map((output, index) => [outputVariable(recurrence, index), output]));
  // Why3 lets no parameter be called `result`.
  if (!outputs.includes("result")) fresh("result");
  const body = statedBody(recurrence);
  const bound = bodiesIn(body).flatMap((part) =>
    part.kind === "call" ? part.call.binds : part.kind === "fresh" ? part.names : [],
  );
  for (const old of new Set([...recurrence.parameters, ...bound])) legal.set(old, fresh(old));
  // A proof's own variables are `#1`, `#2` and so on. No other identifier begins with a capital.
  const spell = (old: string): string => legal.get(old) ?? old.replace("#", "N");
  const rules = pathsOf(body).map((path, index) => ({ ...path, name: ruleName(name, index) }));
  return {
    recurrence,
    name,
    parameters: recurrence.parameters.map(spell),
    outputs,
    body,
    rules,
    spell,
    print: print.spelling(spell),
  };
}

export function variablesOfRule(
  { parameters, spell }: Relation,
  { steps, fresh }: Pick<Path, "steps" | "fresh">,
): string[] {
  return [
    ...parameters,
    ...[...fresh, ...steps.flatMap((step) => (step.kind === "call" ? step.call.binds : []))].map(spell),
  ];
}

export function atLeastZero(term: Term): Condition {
  return condition(ZERO, "<=", term);
}

/** That the naturals among the variables are at least 0. */
export function signsOf(names: readonly string[]): Condition[] {
  return names.filter((name) => sortOf(name) === "Nat").map((name) => atLeastZero(variable(name)));
}

export function outputVariables(recurrence: Recurrence): string[] {
  return recurrence.outputs.map((_, output) => outputVariable(recurrence, output));
}

/** The relation at its own parameters and outputs. */
export function headOf({ name, parameters, outputs }: Relation): string {
  return [name, ...parameters, ...outputs].join(" ");
}

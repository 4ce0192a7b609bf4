/** A recurrence as an inductive relation between its arguments and its outputs, with legal names. */
import { present } from "../../base/errors.js";
import {
  type Condition,
  condition,
  type Formula,
  substitute,
  substituteCondition,
  variable,
} from "../../logic/formula.js";
import { bindingOf } from "../../search/check/unfold.js";
import { groupsOf } from "../../relations/groups.js";
import type { Fact, OutputClaim } from "../../search/findings.js";
import {
  type Body,
  type Call,
  type Path,
  pathsOf,
  type Recurrence,
  type RecurrenceSystem,
} from "../../relations/system.js";
import {
  fractionOf,
  isHuge,
  overCommonDenominator,
  overIntegers,
  roundDown,
  type Term,
  type TermPrinter,
  ZERO,
} from "./terms.js";
import { type Identifiers, ruleName } from "./text.js";

export interface Relation {
  readonly recurrence: Recurrence;
  readonly name: string;
  readonly parameters: readonly string[];
  readonly outputs: readonly string[];
  /** The recurrence's body over the legal names. Calls still name recurrences. */
  readonly body: Body;
  /** One rule for each path of the body. */
  readonly rules: readonly (Path & { readonly name: string })[];
  /** From the recurrence's parameters to these. */
  readonly renaming: ReadonlyMap<string, Formula>;
}

export interface RelationGroup {
  readonly members: readonly Relation[];
  readonly recursive: boolean;
}

export class Relations {
  /** Callees first. */
  readonly groups: readonly RelationGroup[];
  readonly entry: Relation;
  private readonly byName = new Map<string, { relation: Relation; group: RelationGroup }>();

  /** `suffixes` are those of the names that the proof assistant derives from a relation's. */
  constructor(system: RecurrenceSystem, identifiers: Identifiers, suffixes: readonly string[]) {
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
          const name = scope.fresh(wish);
          variables.add(name);
          return name;
        };
        return relationOf(recurrence, present(names.get(recurrence)), fresh);
      }),
    }));
    identifiers.reserve(variables);
    for (const group of this.groups) {
      for (const relation of group.members) this.byName.set(relation.recurrence.name, { relation, group });
    }
    this.entry = this.of(system.entry.name);
  }

  of(recurrence: string): Relation {
    return present(this.byName.get(recurrence), `the recurrence ${recurrence}`).relation;
  }

  groupOf(recurrence: string): RelationGroup {
    return present(this.byName.get(recurrence), `the recurrence ${recurrence}`).group;
  }

  /** The facts on each group that has some, callees first. */
  byGroup(facts: readonly Fact[]): Fact[][] {
    const groups = [...new Set(facts.map(({ recurrence }) => this.groupOf(recurrence)))];
    groups.sort((a, b) => this.groups.indexOf(a) - this.groups.indexOf(b));
    return groups.map((group) => facts.filter(({ recurrence }) => this.groupOf(recurrence) === group));
  }

  /** The premises and the conclusion of a rule, with the variables that it binds. */
  spell(relation: Relation, path: Path, print: TermPrinter): { variables: string[]; parts: string[] } {
    const { name, parameters } = relation;
    const { steps, values } = path;
    const premises = steps.map((step) =>
      step.kind === "assume"
        ? print.condition(step.test)
        : print.call(this.of(step.call.callee).name, [...step.call.args, ...step.call.binds.map(variable)]),
    );
    return {
      variables: variablesOfRule(relation, path),
      parts: [
        ...parameters.map((parameter) => print.condition(atLeastZero(variable(parameter)))),
        ...premises,
        print.call(name, [...parameters.map(variable), ...values]),
      ],
    };
  }
}

function relationOf(recurrence: Recurrence, name: string, fresh: (wish: string) => string): Relation {
  const renaming = new Map<string, Formula>();
  const bind = (old: string): string => {
    const legal = fresh(old);
    renaming.set(old, variable(legal));
    return legal;
  };
  const rename = (body: Body): Body => {
    switch (body.kind) {
      case "return":
        return { ...body, values: body.values.map((value) => substitute(value, renaming)) };
      case "branch":
        return { ...body, test: substituteCondition(body.test, renaming), yes: rename(body.yes), no: rename(body.no) };
      case "call": {
        const args = body.call.args.map((argument) => substitute(argument, renaming));
        return { ...body, call: { ...body.call, args, binds: body.call.binds.map(bind) }, next: rename(body.next) };
      }
    }
  };
  const outputs = recurrence.outputs.map(fresh);
  // Why3 lets no parameter be called `result`.
  if (!outputs.includes("result")) fresh("result");
  const parameters = recurrence.parameters.map(bind);
  const body = rename(recurrence.body);
  const rules = pathsOf(body).map((path, index) => ({ ...path, name: ruleName(name, index) }));
  return { recurrence, name, parameters, outputs, body, rules, renaming };
}

export function variablesOfRule({ parameters }: Relation, { steps }: Path): string[] {
  return [...parameters, ...steps.flatMap((step) => (step.kind === "call" ? step.call.binds : []))];
}

/** Puts a call's arguments and names for the callee's parameters and outputs. */
export function bindingAt({ parameters, outputs }: Relation, { args, binds }: Call): Map<string, Formula> {
  return bindingOf([...parameters, ...outputs], [...args, ...binds.map(variable)]);
}

export function hasHugeTerm({ rules }: Relation): boolean {
  return rules.some(({ steps, values }) =>
    [
      ...values,
      ...steps.flatMap((step) => (step.kind === "call" ? step.call.args : [step.test.left, step.test.right])),
    ].some(isHuge),
  );
}

export function atLeastZero(term: Term): Condition {
  return condition(ZERO, "<=", term);
}

/** The relation at its own parameters and outputs. */
export function headOf({ name, parameters, outputs }: Relation): string {
  return [name, ...parameters, ...outputs].join(" ");
}

export function preconditionOf({ renaming }: Relation, { given }: Pick<Fact, "given">): Condition[] {
  return given.map((test) => overIntegers(substituteCondition(test, renaming)));
}

export function conclusionOf({ outputs, renaming }: Relation, { output, relation, formula }: OutputClaim): Condition {
  const [value, claimed] = [variable(present(outputs[output])), substitute(formula, renaming)];
  return overIntegers(relation === ">=" ? condition(claimed, "<=", value) : condition(value, relation, claimed));
}

/** The rankings of facts on termination, padded to one length and with the denominators of each place cleared. */
export function rankingsOf(facts: readonly Fact[], relations: Relations): Term[][] {
  const rankings = facts.map(({ recurrence, claim }) =>
    claim.kind === "terminates" && relations.groupOf(recurrence).recursive
      ? claim.ranking.map((component) => fractionOf(substitute(component, relations.of(recurrence).renaming)))
      : [],
  );
  const places = Array.from({ length: Math.max(...rankings.map(({ length }) => length)) }, (_, place) => {
    const components = rankings.map((ranking) => ranking[place] ?? fractionOf(ZERO));
    const isConstant = components.every(({ denominator }) => denominator.kind === "number");
    return isConstant ? overCommonDenominator(components).numerators : components.map(roundDown);
  });
  return facts.map((_, index) => places.map((place) => present(place[index])));
}

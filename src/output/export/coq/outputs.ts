/** Claims on outputs, by induction on the relation. */
import { present } from "../../../base/errors.js";
import { type Condition, negate, substituteCondition, variable } from "../../../logic/formula.js";
import { type Fact, statementOf } from "../../../proof/claims.js";
import type { Part } from "../../../proof/object.js";
import { bindingAt } from "../../../proof/sites.js";
import type { Relation, RelationGroup } from "../relations.js";
import { applied, conjoin, induction, introduce, signsOfOutputs } from "./definitions.js";
import { casesOn, scriptOf } from "./script.js";
import { block, conjunction, intros, projection } from "./syntax.js";
import type { Known } from "./theorem.js";

/** That the conditions give the conclusion. */
export function implicationOf(fact: Fact, { recurrence, print }: Relation): string {
  const { given, conclusion } = statementOf(fact, recurrence);
  return [...given, present(conclusion)].map(print.condition).join(" -> ");
}

/** Facts on the members of one group, which are stated and proved together. */
export class OutputClaims {
  readonly statement: string;
  private readonly tactic: string;

  constructor(
    private readonly group: RelationGroup,
    private readonly facts: readonly Fact[],
    private readonly known: Known,
  ) {
    const { statement, tactic } = induction(group, (member) =>
      conjunction(this.factsOn(member).map((fact) => implicationOf(fact, member))),
    );
    [this.statement, this.tactic] = [statement, tactic];
  }

  /** Lets later proofs use the facts, as the theorem of this name. */
  learn(theorem: string): void {
    for (const member of this.group.members) {
      this.factsOn(member).forEach((fact, index, { length }) =>
        this.known.add(fact, (evidence) => projection(applied(theorem, this.group, member, evidence), index, length)),
      );
    }
  }

  prove(parts: ReadonlyMap<Fact, Part>): string[] {
    const { relations } = this.known;
    const cases = this.group.members.flatMap((member) =>
      member.rules.flatMap((rule, index) => {
        const proofs = this.factsOn(member).map((fact) =>
          this.proveCase(member, fact, index, present(parts.get(fact))),
        );
        return block([
          ...introduce(member, rule, relations),
          ...signsOfOutputs(rule.steps, relations),
          ...conjoin(proofs),
        ]);
      }),
    );
    return [this.tactic, ...cases];
  }

  private factsOn({ recurrence }: Relation): Fact[] {
    return this.facts.filter((fact) => fact.recurrence === recurrence.name);
  }

  private proveCase({ recurrence, rules, print }: Relation, fact: Fact, index: number, part: Part): string[] {
    const { steps, values } = present(rules[index]);
    const binding = bindingAt(recurrence, recurrence.parameters.map(variable), values);
    const here = (test: Condition): Condition => substituteCondition(test, binding);
    const { given, conclusion } = statementOf(fact, recurrence);
    const goal = here(present(conclusion));
    const premises = [
      ...steps.map((step) => (step.kind === "assume" ? step.test : null)),
      ...given.map(here),
      negate(goal),
    ];
    const denial = `P${premises.length - 1}`;
    const use = this.known.uses(steps, (used, position) => {
      const own = this.facts.filter((other) => other.recurrence === used.recurrence);
      return own.includes(used) ? projection(`IP${position}`, own.indexOf(used), own.length) : null;
    });
    return [
      ...intros(given.map((_, at) => `P${steps.length + at}`)),
      `${casesOn(print, goal, negate(goal), denial)} exact ${denial}.`,
      ...scriptOf(present(part.refutations[index]), { print, premise: (position) => present(premises[position]), use }),
    ];
  }
}

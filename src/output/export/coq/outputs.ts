/** Claims on outputs, by induction on the relation. */
import { present } from "../../../base/errors.js";
import { type Condition, substituteCondition } from "../../../logic/formula.js";
import { bindingOf } from "../../../search/check/unfold.js";
import type { Relation, RelationGroup } from "../relations.js";
import { applied, conjoin, induction, type Introduction, introduce } from "./definitions.js";
import { block, conjunction, print, projection } from "./script.js";
import type { Known } from "./theorem.js";
import { neededFor, type Setting, Walk } from "./walk.js";

export interface OutputGoal {
  readonly relation: Relation;
  readonly given: readonly Condition[];
  readonly output: number;
  readonly conclusion: Condition;
}

/** Claims on the members of one group, which are stated and proved together. */
export class OutputClaims {
  readonly statement: string;
  private readonly tactic: string;

  constructor(
    private readonly group: RelationGroup,
    private readonly goals: readonly OutputGoal[],
  ) {
    const implication = ({ given, conclusion }: OutputGoal): string =>
      [...given, conclusion].map(print.condition).join(" -> ");
    const { statement, tactic } = induction(group, (member) => conjunction(this.goalsOn(member).map(implication)));
    [this.statement, this.tactic] = [statement, tactic];
  }

  /** The claims, once they are the theorem of this name. */
  known(theorem: string): Known[] {
    return this.group.members.flatMap((member) =>
      this.partsOf(member, theorem, (evidence) => applied(theorem, this.group, member, evidence)),
    );
  }

  prove(setting: Setting): string[] | null {
    const lines = [this.tactic];
    for (const member of this.group.members) {
      for (const rule of member.rules) {
        setting.script.restart();
        const names = introduce(member, rule, setting.relations, () => setting.script.fresh());
        const proofs: string[][] = [];
        for (const goal of this.goalsOn(member)) {
          const proof = this.proveCase(setting, goal, rule, names);
          if (proof === null) return null;
          proofs.push(proof);
        }
        lines.push(...block([...names.tactics, ...conjoin(proofs)]));
      }
    }
    return lines;
  }

  private goalsOn(member: Relation): OutputGoal[] {
    return this.goals.filter(({ relation }) => relation === member);
  }

  private partsOf(member: Relation, theorem: string, whole: (evidence: string) => string): Known[] {
    return this.goalsOn(member).map((goal, index, all) => ({
      ...goal,
      kind: "output",
      theorem,
      apply: (evidence) => projection(whole(evidence), index, all.length),
    }));
  }

  private proveCase(
    setting: Setting,
    { relation, given, conclusion }: OutputGoal,
    { steps, values }: Relation["rules"][number],
    names: Introduction,
  ): string[] | null {
    const { relations, script } = setting;
    const goal = substituteCondition(conclusion, bindingOf(relation.outputs, values));
    const hypotheses = (callee: Relation): Known[] => this.partsOf(callee, "", (evidence) => `I${evidence}`);
    const needed = neededFor(
      [goal, ...steps.flatMap((step) => (step.kind === "assume" ? [step.test] : []))],
      steps.flatMap((step) => (step.kind === "call" ? [step.call] : [])),
      relations,
      (callee) => [...setting.about(callee), ...hypotheses(callee)],
    );
    const walk = Walk.start(setting, relation, names.signs, needed);
    for (const test of given) {
      const name = script.fresh();
      walk.lines.push(`intro ${name}.`);
      walk.suppose(test, name);
    }
    for (const [index, step] of steps.entries()) {
      const name = present(names.steps[index]);
      if (step.kind === "assume") walk.suppose(step.test, name);
      else walk.returned(step.call, name, hypotheses(relations.of(step.call.callee)));
    }
    const derivation = walk.derive(goal);
    return derivation && [...walk.lines, ...script.prove(derivation)];
  }
}

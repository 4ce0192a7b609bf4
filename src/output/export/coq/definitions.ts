/** Recurrences as inductive relations, and induction over them. */
import { present } from "../../../base/errors.js";
import { variable } from "../../../logic/formula.js";
import { callsOf } from "../../../relations/system.js";
import {
  atLeastZero,
  headOf,
  type Relation,
  type RelationGroup,
  type Relations,
  variablesOfRule,
} from "../relations.js";
import { comment, indent, placeIn } from "../text.js";
import { block, conjunction, intros, print, projection, quantified } from "./script.js";
import type { Theorem } from "./theorem.js";

/** The names that Coq, or this module, derives from a relation's. */
export const SUFFIXES = ["_ind", "_rect", "_rec", "_sind", "_mutual", "_induction", "_naturals", "_deterministic"];

export function printGroup({ members }: RelationGroup, relations: Relations, file: string): string {
  const definitions = members.map((relation, index) => {
    const { name, parameters, outputs, recurrence } = relation;
    const rules = relation.rules.map((rule) => {
      const { variables, parts } = relations.spell(relation, rule, print);
      const signs = parts.splice(0, parameters.length);
      const premises = [...(signs.length > 0 ? [signs.join(" -> ")] : []), ...parts].join(" ->\n");
      const head = `| ${rule.name} :${variables.length > 0 ? ` forall ${variables.join(" ")},` : ""}`;
      return [head, ...indent(indent([premises]))].join("\n");
    });
    const type = [...parameters, ...outputs].map(() => "Z -> ").join("");
    const { origin } = recurrence;
    const remark = comment(`${headOf(relation)}: ${origin.name}, at ${placeIn(file, origin.span)}.`);
    return [remark, `${index === 0 ? "Inductive" : "with"} ${name} : ${type}Prop :=`, ...rules].join("\n");
  });
  if (members.length === 1) return `${definitions.join("\n")}.`;
  const schemes = members.map(({ name }) => `${name}_mutual := Minimality for ${name} Sort Prop`);
  return [
    `${definitions.join("\n")}.`,
    `Scheme ${schemes.join("\nwith ")}.`,
    `Combined Scheme ${principleOf(members)} from ${members.map(({ name }) => `${name}_mutual`).join(", ")}.`,
  ].join("\n");
}

function principleOf(members: readonly Relation[]): string {
  return present(members[0]).name + (members.length === 1 ? "_ind" : "_induction");
}

/** That each member's calls, when they return, have the property; and the tactic that leaves one goal for each rule. */
export function induction(
  { members }: RelationGroup,
  property: (member: Relation) => string,
): { statement: string; tactic: string } {
  const variablesOf = ({ parameters, outputs }: Relation): string[] => [...parameters, ...outputs];
  const parts = members.map((member) =>
    quantified("forall", variablesOf(member), `${headOf(member)} -> ${property(member)}`),
  );
  const predicates = members.map((member) => `(fun ${variablesOf(member).join(" ")} => ${property(member)})`);
  const head = `apply (${principleOf(members)}`;
  return {
    statement: parts.length === 1 ? parts.join("") : parts.map((part) => `(${part})`).join(" /\\\n"),
    tactic: `${head} ${predicates.join(`\n${" ".repeat(head.length + 1)}`)}).`,
  };
}

/** Applies a theorem that `induction` stated to the proof that a call of the member returns. */
export function applied(theorem: string, { members }: RelationGroup, member: Relation, evidence: string): string {
  const holes = [...member.parameters, ...member.outputs].map(() => "_");
  return [projection(theorem, members.indexOf(member), members.length), ...holes, evidence].join(" ");
}

function naturalsOf({ members }: RelationGroup): string {
  return `${present(members[0]).name}_naturals`;
}

/** The proof that all outputs of a call are at least 0. */
export function outputsAreNatural(relations: Relations, callee: string, evidence: string): string {
  const group = relations.groupOf(callee);
  return applied(naturalsOf(group), group, relations.of(callee), evidence);
}

export function naturalsLemma(group: RelationGroup, relations: Relations): Theorem {
  const { statement, tactic } = induction(group, ({ outputs }) =>
    conjunction(outputs.map((output) => print.condition(atLeastZero(variable(output))))),
  );
  const callees = new Set(group.members.flatMap(({ body }) => callsOf(body).map(({ callee }) => callee)));
  const clauses = [...callees]
    .filter((callee) => relations.groupOf(callee) !== group)
    .map((callee) => {
      const { name, parameters, outputs } = relations.of(callee);
      const pattern = [name, ...[...parameters, ...outputs].map(() => "_")].join(" ");
      return `| H : ${pattern} |- _ => pose proof (${outputsAreNatural(relations, callee, "H")}); clear H`;
    });
  const gather = [
    "all: intros; repeat lazymatch goal with",
    ...indent(["| H : _ /\\ _ |- _ => destruct H", ...clauses]),
  ];
  const proof = [tactic, ...gather, "  end.", "all: repeat apply conj; natural."];
  return { name: naturalsOf(group), keyword: "Lemma", remark: null, statement, proof, uses: new Set() };
}

/** The names that a rule's premises get, and the tactic that introduces them, in a case of `induction`. */
export interface Introduction {
  readonly tactics: readonly string[];
  readonly signs: readonly string[];
  /** One for each step of the rule. A call within the group also has an induction hypothesis, named with an I first. */
  readonly steps: readonly string[];
}

export function introduce(
  member: Relation,
  rule: Relation["rules"][number],
  relations: Relations,
  fresh: () => string,
): Introduction {
  const group = relations.groupOf(member.recurrence.name);
  const signs = member.parameters.map(fresh);
  const steps = rule.steps.map(fresh);
  const premises = rule.steps.flatMap((step, index) => {
    const name = present(steps[index]);
    return step.kind === "call" && relations.groupOf(step.call.callee) === group ? [name, `I${name}`] : [name];
  });
  const names = [...variablesOfRule(member, rule), ...signs, ...premises];
  return { tactics: intros(names), signs, steps };
}

/** The proofs of the parts of a conjunction. */
export function conjoin(proofs: readonly (readonly string[])[]): string[] {
  if (proofs.length === 0) return ["exact I."];
  return proofs.length === 1 ? proofs.flat() : ["repeat apply conj.", ...proofs.flatMap(block)];
}

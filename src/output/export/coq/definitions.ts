/** Recurrences as inductive relations, and induction over them. */
import { present } from "../../../base/errors.js";
import { sitesOf, type Site } from "../../../proof/sites.js";
import { callsOf, type Step } from "../../../relations/system.js";
import {
  headOf,
  outputVariables,
  type Relation,
  type RelationGroup,
  type Relations,
  signsOf,
  variablesOfRule,
} from "../relations.js";
import { comment, indent, placeIn } from "../text.js";
import { block, conjunction, intros, projection, quantified } from "./syntax.js";
import type { Theorem } from "./theorem.js";

/** The names that Coq, or this module, derives from a relation's. */
export const SUFFIXES = [
  ...["", "_halts"].flatMap((stem) => ["_ind", "_rect", "_rec", "_sind"].map((suffix) => stem + suffix)),
  ...["_mutual", "_induction", "_naturals", "_deterministic", "_halts", "_steps", "_contract"],
];

export function printGroup({ members }: RelationGroup, relations: Relations, file: string): string {
  const definitions = members.map((relation, index) => {
    const { name, parameters, outputs, recurrence } = relation;
    const rules = relation.rules.map((rule) => {
      const { variables, signs, parts } = relations.spell(relation, rule);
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

/** The calls of a body, each with the steps and the fresh variables before it. */
export function callSitesOf({ body }: Relation): Extract<Site, { kind: "call" }>[] {
  return sitesOf(body).filter((site) => site.kind === "call");
}

/** Where a body leaves something open, having outputs is not enough: a call halts when every call that it can make does. */
export function printHalting({ members }: RelationGroup, relations: Relations): string {
  const definitions = members.map((relation, index) => {
    const { name, parameters, print } = relation;
    const premises = callSitesOf(relation).map((site) => {
      const before = [
        ...signsOf(site.fresh).map(print.condition),
        ...site.steps.map((step) => relations.premiseOf(relation, step)),
      ];
      const halts = print.call(`${relations.of(site.call.callee).name}_halts`, site.call.args);
      return `(${quantified("forall", variablesOfRule(relation, site).slice(parameters.length), [...before, halts].join(" -> "))}) ->`;
    });
    return [
      `${index === 0 ? "Inductive" : "with"} ${name}_halts : ${parameters.map(() => "Z -> ").join("")}Prop :=`,
      `| ${name}_steps :${parameters.length > 0 ? ` forall ${parameters.join(" ")},` : ""}`,
      ...indent(indent([...premises, [`${name}_halts`, ...parameters].join(" ")])),
    ].join("\n");
  });
  return `${definitions.join("\n")}.`;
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

/** The proof that the naturals among the outputs of a call are at least 0. */
function outputsAreNatural(relations: Relations, callee: string, evidence: string): string {
  const group = relations.groupOf(callee);
  return applied(naturalsOf(group), group, relations.of(callee), evidence);
}

export function naturalsLemma(group: RelationGroup, relations: Relations): Theorem {
  const { statement, tactic } = induction(group, ({ recurrence, print }) =>
    conjunction(signsOf(outputVariables(recurrence)).map(print.condition)),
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
  return { name: naturalsOf(group), keyword: "Lemma", remark: null, statement, proof };
}

/**
 * Introduces a rule in a case of `induction`. The step at position `n` is `Pn`, and a call within the group also has
 * the induction hypothesis `IPn`.
 */
export function introduce(
  member: Relation,
  rule: Relation["rules"][number],
  relations: Relations,
  stem = "P",
): string[] {
  const group = relations.groupOf(member.recurrence.name);
  const signs = signsOf([...member.recurrence.parameters, ...rule.fresh]).map(() => "?");
  const premises = rule.steps.flatMap((step, position) =>
    step.kind === "call" && relations.groupOf(step.call.callee) === group
      ? [`${stem}${position}`, `I${stem}${position}`]
      : [`${stem}${position}`],
  );
  return intros([...variablesOfRule(member, rule), ...signs, ...premises]);
}

/** Puts the signs of what the calls returned in the context, where `natural` finds them. */
export function signsOfOutputs(steps: readonly Step[], relations: Relations, start = 0, stem = "P"): string[] {
  return steps.flatMap((step, index) => {
    const count = step.kind === "call" ? signsOf(outputVariables(relations.of(step.call.callee).recurrence)).length : 0;
    if (step.kind !== "call" || count === 0) return [];
    const pattern = count === 1 ? "?" : `(${Array<string>(count).fill("?").join(" & ")})`;
    return [`pose proof (${outputsAreNatural(relations, step.call.callee, `${stem}${start + index}`)}) as ${pattern}.`];
  });
}

/** The proofs of the parts of a conjunction. */
export function conjoin(proofs: readonly (readonly string[])[]): string[] {
  if (proofs.length === 0) return ["exact I."];
  return proofs.length === 1 ? proofs.flat() : ["repeat apply conj.", ...proofs.flatMap(block)];
}

/** The recurrences as inductive predicates, and what is proved or wanted of them as verification conditions. */
import type { Analysis } from "../../../analysis/analysis.js";
import { present } from "../../../base/errors.js";
import { apply, variable, variablesOf } from "../../../logic/formula.js";
import { isNonNegative } from "../../../logic/integral.js";
import type { Fact } from "../../../search/findings.js";
import { printRecurrence } from "../../../relations/print.js";
import { type Body, type Call, callsOf, type RecurrenceSystem } from "../../../relations/system.js";
import { type Headline, headlinesOf } from "../claims.js";
import {
  atLeastZero,
  conclusionOf,
  hasHugeTerm,
  headOf,
  preconditionOf,
  rankingsOf,
  type Relation,
  type RelationGroup,
  Relations,
} from "../relations.js";
import { isHuge, ONE, type Term, ZERO } from "../terms.js";
import { comment, Identifiers, indent, placeIn, wordsIn } from "../text.js";
import { moduleOf, ofType, print, quantified, RESERVED } from "./library.js";

export function recurrencesModule(analysis: Analysis, system: RecurrenceSystem, file: string): string {
  const identifiers = new Identifiers(RESERVED);
  const relations = new Relations(system, identifiers, ["_run"]);
  const facts = analysis.proof.lemmas.map((lemma) => lemma.facts);
  const headlines = headlinesOf(analysis, system);
  const runnable = new Set<Relation>();
  const declarations = relations.groups.flatMap((group) => {
    const own = facts.map((all) => all.filter(({ recurrence }) => relations.groupOf(recurrence) === group));
    const isEntry = group.members.includes(relations.entry);
    const proved = isEntry ? headlines.flatMap(({ status, fact }) => (status === "proved" ? [[fact]] : [])) : own;
    const runs = runsOf(group, proved, relations, runnable);
    if (runs !== null) for (const member of group.members) runnable.add(member);
    const goals = isEntry ? headlines.filter(({ status }) => runs === null || status !== "proved") : [];
    return [
      printGroup(group, relations, system, file),
      ...(runs === null ? [] : [runs]),
      ...goals.map((headline) => printHeadline(headline, relations.entry, identifiers)),
    ];
  });
  return moduleOf("Recurrences", declarations);
}

function printGroup({ members }: RelationGroup, relations: Relations, system: RecurrenceSystem, file: string): string {
  const definitions = members.flatMap((relation, index) => {
    const { name, parameters, outputs, recurrence } = relation;
    const rules = relation.rules.map((rule) => {
      const { variables, parts } = relations.spell(relation, rule, print);
      return `| ${rule.name} : ${quantified("forall", ofType("int", variables), parts.join(" -> "))}`;
    });
    const readable = hasHugeTerm(relation) ? [] : indent([printRecurrence(recurrence, system)]);
    return [
      comment(`${recurrence.origin.name}, at ${placeIn(file, recurrence.origin.span)}:`, ...readable),
      `${index === 0 ? "inductive" : "with"} ${name} (${[...parameters, ...outputs].join(" ")} : int) =`,
      ...indent(rules),
    ];
  });
  return definitions.join("\n");
}

function statementOf(relation: Relation, fact: Fact): string {
  const { parameters, outputs } = relation;
  const given = preconditionOf(relation, fact).map(print.condition);
  if (fact.claim.kind === "output") {
    const parts = [headOf(relation), ...given, print.condition(conclusionOf(relation, fact.claim))];
    return quantified("forall", ofType("int", [...parameters, ...outputs]), parts.join(" -> "));
  }
  const returns = quantified("exists", ofType("int", outputs), headOf(relation));
  return quantified("forall", ofType("int", parameters), [...signsOf(parameters), ...given, returns].join(" -> "));
}

function printHeadline({ role, fact, status, remark }: Headline, entry: Relation, identifiers: Identifiers): string {
  const goal = `goal ${identifiers.fresh(`${entry.name}_${role}`)} :`;
  return [comment(remark, `It is ${status}.`), goal, ...indent([statementOf(entry, fact)])].join("\n");
}

function signsOf(names: readonly string[]): string[] {
  return names.map((name) => print.condition(atLeastZero(variable(name))));
}

/**
 * Ghost functions that compute the group's recurrences, with the proved facts as their contracts and the ranking as
 * their variant. Their verification conditions are the inductions, which an SMT solver does not find alone. Null unless
 * the group, and all that it calls, was proved to terminate.
 */
function runsOf(
  { members }: RelationGroup,
  lemmas: readonly (readonly Fact[])[],
  relations: Relations,
  runnable: ReadonlySet<Relation>,
): string | null {
  const callees = members.flatMap(({ body }) => callsOf(body).map(({ callee }) => relations.of(callee)));
  if (!callees.every((callee) => runnable.has(callee) || members.includes(callee))) return null;
  const termination = lemmas
    .map((facts) =>
      members.map((member) => facts.find((fact) => isAbout(member, fact) && fact.claim.kind === "terminates")),
    )
    .filter((facts): facts is Fact[] => facts.every((fact) => fact !== undefined))
    .sort((a, b) => a.flatMap(({ given }) => given).length - b.flatMap(({ given }) => given).length)[0];
  if (termination === undefined) return null;
  const rankings = rankingsOf(termination, relations);
  const isRecursive = callees.some((callee) => members.includes(callee));
  const functions = members.flatMap((member, index) => {
    const { name, parameters, outputs } = member;
    const requires = [
      ...signsOf(parameters),
      ...preconditionOf(member, present(termination[index])).map(print.condition),
    ];
    const claims = lemmas.flat().flatMap((fact) => {
      if (!isAbout(member, fact) || fact.claim.kind !== "output") return [];
      return [[...preconditionOf(member, fact), conclusionOf(member, fact.claim)].map(print.condition).join(" -> ")];
    });
    const ranking = present(rankings[index]);
    const variant = (ranking.length === 0 ? [ZERO] : ranking).map(boundedBelow).map(print.term);
    const keyword = index > 0 ? "with" : isRecursive ? "let rec" : "let";
    const binder = `(${ofType("int", parameters).join("")})`;
    return [
      `${keyword} ghost ${name}_run ${binder} : (${outputs.map((output) => `${output} : int`).join(", ")})`,
      ...indent([
        ...(requires.length === 0 ? [] : [`requires { ${requires.join(" /\\ ")} }`]),
        ...(isRecursive ? [`variant { ${variant.join(", ")} }`] : []),
        ...[[headOf(member), ...signsOf(outputs)].join(" /\\ "), ...claims].map((claim) => `ensures { ${claim} }`),
      ]),
      "=",
      ...indent(programOf(member.body, relations)),
    ];
  });
  return functions.join("\n");
}

function isAbout({ recurrence }: Relation, fact: Fact): boolean {
  return fact.recurrence === recurrence.name;
}

/** Why3 wants the components before the one that falls to stay equal, where a ranking lets them sink below 0. */
function boundedBelow(component: Term): Term {
  return !isHuge(component) && isNonNegative(component) ? component : apply("max", apply("+", component, ONE), ZERO);
}

/** Why3 warns of a name that nothing uses, so such an output is bound to `_`. */
function programOf(start: Body, relations: Relations): string[] {
  const calls: Call[] = [];
  let body = start;
  for (; body.kind === "call"; body = body.next) calls.push(body.call);
  const last =
    body.kind === "return"
      ? [`(${body.values.map(print.term).join(", ")})`]
      : [
          `if ${print.condition(body.test)} then begin`,
          ...indent(programOf(body.yes, relations)),
          "end else begin",
          ...indent(programOf(body.no, relations)),
          "end",
        ];
  const used = new Set([...wordsIn(last.join("\n")), ...variablesOf(...calls.flatMap(({ args }) => args))]);
  const bindings = calls.map(({ callee, args, binds }) => {
    const call = print.call(`${relations.of(callee).name}_run`, args) + (args.length === 0 ? " ()" : "");
    return `let ${binds.map((name) => (used.has(name) ? name : "_")).join(", ")} = ${call} in`;
  });
  return [...bindings, ...last];
}

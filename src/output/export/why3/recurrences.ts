/** The recurrences as inductive predicates, and what is proved or wanted of them as verification conditions. */
import type { Analysis } from "../../../analysis/analysis.js";
import { present } from "../../../base/errors.js";
import { apply } from "../../../logic/formula.js";
import { isNonNegative } from "../../../logic/integral.js";
import { isHuge, ONE, type Term, ZERO } from "../../../logic/terms.js";
import { type Fact, rankingsOf, statementOf } from "../../../proof/claims.js";
import { printRecurrence } from "../../../relations/print.js";
import { bodiesIn, type Body, callsOf, type RecurrenceSystem } from "../../../relations/system.js";
import { type Headline, headlinesOf } from "../claims.js";
import { headOf, outputVariables, type Relation, type RelationGroup, Relations, signsOf } from "../relations.js";
import { comment, Identifiers, indent, placeIn, wordsIn } from "../text.js";
import { moduleOf, ofType, print, quantified, RESERVED } from "./library.js";

export function recurrencesModule(analysis: Analysis, system: RecurrenceSystem, file: string): string {
  const identifiers = new Identifiers(RESERVED);
  const relations = new Relations(system, identifiers, ["_run"], print);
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
      const { variables, signs, parts } = relations.spell(relation, rule);
      return `| ${rule.name} : ${quantified("forall", ofType("int", variables), [...signs, ...parts].join(" -> "))}`;
    });
    const readable =
      bodiesIn(relation.body).length > bodiesIn(recurrence.body).length
        ? []
        : indent([printRecurrence(recurrence, system)]);
    return [
      comment(`${recurrence.origin.name}, at ${placeIn(file, recurrence.origin.span)}:`, ...readable),
      `${index === 0 ? "inductive" : "with"} ${name} (${[...parameters, ...outputs].join(" ")} : int) =`,
      ...indent(rules),
    ];
  });
  return definitions.join("\n");
}

/** The conditions of a fact, and its conclusion unless it is on termination. */
function partsOf({ recurrence, print }: Relation, fact: Fact): string[] {
  const { given, conclusion } = statementOf(fact, recurrence);
  return [...given, ...(conclusion === null ? [] : [conclusion])].map(print.condition);
}

function propositionOf(relation: Relation, fact: Fact): string {
  const { recurrence, parameters, outputs } = relation;
  const parts = partsOf(relation, fact);
  if (fact.claim.kind !== "terminates")
    return quantified("forall", ofType("int", [...parameters, ...outputs]), [headOf(relation), ...parts].join(" -> "));
  const returns = quantified("exists", ofType("int", outputs), headOf(relation));
  return quantified(
    "forall",
    ofType("int", parameters),
    [...signsIn(relation, recurrence.parameters), ...parts, returns].join(" -> "),
  );
}

function printHeadline({ role, fact, status, remark }: Headline, entry: Relation, identifiers: Identifiers): string {
  const goal = `goal ${identifiers.fresh(`${entry.name}_${role}`)} :`;
  return [
    comment(remark, `It is ${status === "elsewhere" ? "proved of the program, but not of its recurrences" : status}.`),
    goal,
    ...indent([propositionOf(entry, fact)]),
  ].join("\n");
}

function signsIn({ print }: Relation, names: readonly string[]): string[] {
  return signsOf(names).map(print.condition);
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
  const rankings = rankingsOf(termination, false);
  const isRecursive = callees.some((callee) => members.includes(callee));
  const functions = members.flatMap((member, index) => {
    const { name, parameters, outputs, recurrence, print } = member;
    const requires = [...signsIn(member, recurrence.parameters), ...partsOf(member, present(termination[index]))];
    const claims = lemmas
      .flat()
      .filter((fact) => isAbout(member, fact) && fact.claim.kind !== "terminates")
      .map((fact) => partsOf(member, fact).join(" -> "));
    const ranking = present(rankings[index]);
    const variant = (ranking.length === 0 ? [ZERO] : ranking).map(boundedBelow).map(print.term);
    const keyword = index > 0 ? "with" : isRecursive ? "let rec" : "let";
    const binder = `(${ofType("int", parameters).join("")})`;
    return [
      `${keyword} ghost ${name}_run ${binder} : (${outputs.map((output) => `${output} : int`).join(", ")})`,
      ...indent([
        ...(requires.length === 0 ? [] : [`requires { ${requires.join(" /\\ ")} }`]),
        ...(isRecursive ? [`variant { ${variant.join(", ")} }`] : []),
        ...[[headOf(member), ...signsIn(member, outputVariables(recurrence))].join(" /\\ "), ...claims].map(
          (claim) => `ensures { ${claim} }`,
        ),
      ]),
      "=",
      ...indent(programOf(member.body, member, relations)),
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

/** What is left open is `any` value. Why3 warns of a name that nothing uses, so such a one is bound to `_`. */
function programOf(body: Body, relation: Relation, relations: Relations): string[] {
  const { print, spell } = relation;
  const lines = (next: Body): string[] => programOf(next, relation, relations);
  const either = (test: string, yes: readonly string[], no: readonly string[]): string[] => [
    `if ${test} then begin`,
    ...indent(yes),
    "end else begin",
    ...indent(no),
    "end",
  ];
  const pattern = (names: readonly string[], rest: readonly string[]): string[] => {
    const used = wordsIn(rest.join("\n"));
    return names.map(spell).map((name) => (used.has(name) ? name : "_"));
  };
  switch (body.kind) {
    case "return":
      return [`(${body.values.map(print.term).join(", ")})`];
    case "branch":
      return either(print.condition(body.test), lines(body.yes), lines(body.no));
    case "choice":
      return body.options.map(lines).reduceRight((no, yes) => either("any bool", yes, no));
    case "fresh": {
      const constraints = [...signsIn(relation, body.names), ...body.constraints.map(print.condition)];
      const rest = [...constraints.map((constraint) => `assume { ${constraint} };`), ...lines(body.next)];
      return [...pattern(body.names, rest).map((name) => `let ${name} = any int in`), ...rest];
    }
    case "call": {
      const { callee, args, binds } = body.call;
      const call = print.call(`${relations.of(callee).name}_run`, args) + (args.length === 0 ? " ()" : "");
      const rest = lines(body.next);
      return [`let ${pattern(binds, rest).join(", ")} = ${call} in`, ...rest];
    }
  }
}

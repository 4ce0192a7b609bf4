/** The recurrences as inductive predicates, and what is proved or wanted of them as verification conditions. */
import type { Analysis } from "../../../analysis/analysis.js";
import type { Fact } from "../../../proof/claims.js";
import { printRecurrence } from "../../../relations/print.js";
import { bodiesIn, type RecurrenceSystem } from "../../../relations/system.js";
import { type Headline, headlinesOf } from "../claims.js";
import { headOf, type Relation, type RelationGroup, Relations, signsOf } from "../relations.js";
import { comment, Identifiers, indent, placeIn } from "../text.js";
import { moduleOf, ofType, print, quantified, RESERVED } from "./library.js";
import { partsOf, Runs } from "./runs.js";

/** What is proved of an entry that terminates is the contract of its function. All else is a goal. */
export function recurrencesModule(analysis: Analysis, system: RecurrenceSystem, file: string): string {
  const identifiers = new Identifiers(RESERVED);
  const relations = new Relations(system, identifiers, [], print);
  const headlines = headlinesOf(analysis, system);
  const isRun = headlines.some(({ status, fact }) => status === "proved" && fact.claim.kind === "terminates");
  return moduleOf("Recurrences", [
    ...relations.groups.map((group) => printGroup(group, relations, system, file)),
    ...new Runs(analysis.proof.checked?.object.lemmas ?? [], relations, identifiers).functions,
    ...headlines
      .filter(({ status }) => !isRun || status !== "proved")
      .map((headline) => printHeadline(headline, relations.entry, identifiers)),
  ]);
}

function printGroup({ members }: RelationGroup, relations: Relations, system: RecurrenceSystem, file: string): string {
  const definitions = members.flatMap((relation, index) => {
    const { name, parameters, outputs, recurrence } = relation;
    const rules = relation.rules.map((rule) => {
      const { variables, signs, parts } = relations.spell(relation, rule);
      // With variables for the outputs, Z3 can match the conclusion.
      const values = rule.values.map((value, output) => `${outputs[output]} = ${relation.print.term(value)}`);
      const implication = [...signs, ...parts.slice(0, -1), ...values, headOf(relation)].join(" -> ");
      return `| ${rule.name} : ${quantified("forall", ofType("int", [...variables, ...outputs]), implication)}`;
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

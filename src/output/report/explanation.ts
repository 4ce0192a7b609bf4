import type { Analysis } from "../../analysis/analysis.js";
import { present } from "../../base/errors.js";
import { bareName, type Condition, substituteCondition, variable } from "../../logic/formula.js";
import { printCondition, printFormula } from "../../logic/print.js";
import type { Fact } from "../../proof/claims.js";
import { lemmasOnPaths, printPathLemma } from "../../proof/index/lemmas.js";
import type { Lemma } from "../../search/findings.js";
import { printRecurrence } from "../../relations/print.js";
import { outputVariable, type RecurrenceSystem } from "../../relations/system.js";
import { openingOf } from "./excerpt.js";
import type { Explanation, LemmaReport } from "./schema.js";

export function explanationOf(analysis: Analysis): Explanation {
  const { system, proof, source } = analysis;
  const obligations = analysis.obligations.map(({ obligation: { rule, span }, lemmas, remaining }) => ({
    rule,
    source: openingOf(source, span),
    lemmas,
    remaining: remaining(),
  }));
  if (system === null) return { recurrences: [], lemmas: [], obligations };
  const onIndex = statementsOnIndex(analysis);
  const recurrences = new Set([...system.recurrences.values(), system.entry]);
  return {
    recurrences: [...recurrences].map((recurrence) => printRecurrence(recurrence, system).split("\n")),
    lemmas: proof.lemmas.map((lemma) => ({ ...lemmaOf(lemma, system), onIndex: onIndex.get(lemma.id) ?? [] })),
    obligations,
  };
}

/** By the id of each lemma. None unless the proof is about the index program. */
export function statementsOnIndex({ proof: { checked } }: Analysis): Map<string, string[]> {
  const statements = new Map<string, string[]>();
  for (const lemma of checked === null ? [] : lemmasOnPaths(checked.object))
    statements.set(lemma.id, [...(statements.get(lemma.id) ?? []), printPathLemma(lemma)]);
  return statements;
}

function lemmaOf(lemma: Lemma, system: RecurrenceSystem): Omit<LemmaReport, "onIndex"> {
  const { id, facts, source, uses, cases, by } = lemma;
  return {
    id,
    facts: facts.map((fact) => printFact(fact, system)),
    source,
    method: methodOf(lemma, system),
    uses,
    cases: cases.map(({ assumptions, goal, by }) => ({
      assumptions: assumptions.map(printCondition),
      goal: printCondition(goal),
      by,
    })),
    by,
  };
}

function printFact({ recurrence: name, given, claim }: Fact, { entry, recurrences }: RecurrenceSystem): string {
  const { parameters, outputs } = name === entry.name ? entry : present(recurrences.get(name), name);
  const args = `(${parameters.map(bareName).join(", ")})`;
  const named = new Map(outputs.map((output, at) => [outputVariable({ outputs }, at), variable(`${name}.${output}`)]));
  const written = (test: Condition): string => printCondition(substituteCondition(test, named));
  const proviso = given.length === 0 ? "" : ` when ${given.map(written).join(" and ")}`;
  if (claim.kind === "relation") return `for ${name}${args}, ${written(claim.condition)}${proviso}`;
  if (claim.kind === "output")
    return `${name}.${bareName(present(outputs[claim.output]))}${args} ${claim.relation} ${printFormula(claim.formula)}${proviso}`;
  const ranking = claim.ranking.length === 0 ? "" : `, with the ranking ${claim.ranking.map(printFormula).join(", ")}`;
  return `${name}${args} terminates${proviso}${ranking}`;
}

function methodOf({ facts }: Lemma, { entry }: RecurrenceSystem): string {
  const claims = facts.map(({ claim }) => claim);
  if (claims.some((claim) => claim.kind === "terminates" && claim.ranking.length > 0))
    return "by induction on the ranking";
  if (claims.some(({ kind }) => kind === "terminates")) return "since every call that it makes terminates";
  return facts.every(({ recurrence }) => recurrence === entry.name)
    ? "by unfolding it"
    : "by induction on the evaluation";
}

import type { Analysis } from "../../analysis/analysis.js";
import { present } from "../../base/errors.js";
import { bareName, type Condition, substituteCondition, variable } from "../../logic/formula.js";
import { printCondition, printFormula } from "../../logic/print.js";
import type { Fact } from "../../proof/claims.js";
import type { Lemma } from "../../search/findings.js";
import { printRecurrence } from "../../relations/print.js";
import { outputVariable, type RecurrenceSystem } from "../../relations/system.js";
import type { Explanation, LemmaReport } from "./schema.js";

export function explanationOf({ system, proof }: Analysis): Explanation {
  if (system === null) return { recurrences: [], lemmas: [] };
  const recurrences = new Set([...system.recurrences.values(), system.entry]);
  return {
    recurrences: [...recurrences].map((recurrence) => printRecurrence(recurrence, system).split("\n")),
    lemmas: proof.lemmas.map((lemma) => lemmaOf(lemma, system)),
  };
}

function lemmaOf(lemma: Lemma, system: RecurrenceSystem): LemmaReport {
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

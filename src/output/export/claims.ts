/** What an analysis says of its entry, as facts on the entry's recurrence. */
import type { Analysis } from "../../analysis/analysis.js";
import { booleanNames } from "../../core/term.js";
import { condition, type Formula, variable } from "../../logic/formula.js";
import { printCondition, printFormula } from "../../logic/print.js";
import type { Fact, OutputClaim } from "../../search/findings.js";
import { callsOf, COST, type Recurrence, type RecurrenceSystem, RESULT } from "../../relations/system.js";
import { ONE } from "./terms.js";

export interface Headline {
  readonly role: "terminates" | "result" | "cost" | "cost_bound" | "bound";
  readonly fact: Fact;
  readonly status: "proved" | "open" | "refuted";
  /** The claim in words, and the evidence against it if there is some. */
  readonly remark: string;
}

const SPECULATION =
  "The recurrences make calls that the program may skip, so this can be false of them even if the program always ends.";

export function headlinesOf({ program, proof, bound }: Analysis, system: RecurrenceSystem): Headline[] {
  const { entry } = system;
  const given = booleanNames(program).map((name) => condition(variable(name), "<=", ONE));
  const about = (claim: Fact["claim"]): Fact => ({ recurrence: entry.name, given, claim });
  const against = (verdict: Analysis["proof"]["bound" | "termination"]): string => {
    if (verdict?.status !== "refuted") return "";
    const point = verdict.witness.map((value, index) => `${entry.parameters[index]} = ${value}`).join(", ");
    return ` This is false${point === "" ? "" : ` at ${point}`}.`;
  };
  const output = (
    role: Headline["role"],
    claim: Omit<OutputClaim, "kind" | "formula">,
    formula: Formula | null,
  ): Headline[] => {
    if (formula === null) return [];
    const verdict = role === "bound" ? proof.bound : null;
    const subject = claim.output === COST ? "The cost" : "The result";
    const verb = claim.relation === "=" ? "is" : "is at most";
    const remark = `${subject} of ${program.entry} ${verb} ${printFormula(formula)}.${against(verdict)}`;
    return [{ role, fact: about({ kind: "output", ...claim, formula }), status: verdict?.status ?? "proved", remark }];
  };
  const { termination, result, cost } = proof;
  // A headline on the cost speaks of the runs that end, so a run that does not end is no counterexample to it.
  const failsByDiverging = proof.bound?.status === "refuted" && proof.bound.cost === null;
  const caveat = termination.status === "open" && speculates(system) ? ` ${SPECULATION}` : "";
  const alsoBound = failsByDiverging ? " So no bound on the cost holds." : "";
  return [
    {
      role: "terminates",
      fact: about({ kind: "terminates", ranking: [] }),
      status: termination.status,
      remark: `Every run of ${program.entry} ends.${against(termination)}${alsoBound}${caveat}`,
    },
    ...output("result", { output: RESULT, relation: "=" }, result),
    ...output("cost", { output: COST, relation: "=" }, cost.exact),
    ...output("cost_bound", { output: COST, relation: "<=" }, cost.exact === null ? cost.upper : null),
    ...output("bound", { output: COST, relation: "<=" }, failsByDiverging ? null : (bound?.formula ?? null)),
  ];
}

/** By name, the recurrences may make a call that the program skips, and so diverge where it ends. */
export function speculates({ entry, recurrences }: RecurrenceSystem): boolean {
  return [entry, ...recurrences.values()].some(({ body }) => callsOf(body).some(({ speculative }) => speculative));
}

/** Equal for facts that say the same of one recurrence, whatever their rankings. */
export function keyOf({ recurrence, given, claim }: Fact): string {
  const says = claim.kind === "output" ? `${claim.output} ${claim.relation} ${printFormula(claim.formula)}` : "";
  return [recurrence, ...given.map(printCondition), says].join(";");
}

/** A word for what a fact claims. */
export function roleOf({ claim }: Fact, { outputs }: Recurrence): string {
  if (claim.kind === "terminates") return "terminates";
  return `${outputs[claim.output]}${{ "=": "", "<=": "_bound", ">=": "_lower_bound" }[claim.relation]}`;
}

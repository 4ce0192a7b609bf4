/** What an analysis says of its entry, as facts on the entry's recurrence. */
import type { Analysis } from "../../analysis/analysis.js";
import { showInputs } from "../../analysis/show.js";
import { booleanNames } from "../../core/term.js";
import { bareName, type Condition, condition, variable, variablesOf } from "../../logic/formula.js";
import { printCondition, printFormula } from "../../logic/print.js";
import { ONE } from "../../logic/terms.js";
import type { Fact } from "../../proof/claims.js";
import { callsOf, COST, type Recurrence, type RecurrenceSystem } from "../../relations/system.js";

export interface Headline {
  readonly role: string;
  readonly fact: Fact;
  /** `elsewhere`: it is proved of the program by a run or by rewriting, but not of its recurrences. */
  readonly status: "proved" | "open" | "refuted" | "elsewhere";
  /** The fact of the kernel's theorem that gives it. */
  readonly source: Fact | null;
  /** The claim in words, and the evidence against it if there is some. */
  readonly remark: string;
}

const SPECULATION =
  "The recurrences make calls that the program may skip, so this can be false of them even if the program always ends.";
const VERBS = { "=": "is", "<=": "is at most", ">=": "is at least" };

/** That the Boolean inputs are 0 or 1, and what the user assumed, as far as it is over these names. */
export function assumptionsOf({ program, assumptions }: Analysis, names: readonly string[]): Condition[] {
  return [...booleanNames(program).map((name) => condition(variable(name), "<=", ONE)), ...assumptions].filter(
    ({ left, right }) => [...variablesOf(left, right)].every((name) => names.includes(name)),
  );
}

/** The kernel's theorem, then termination and the user's bound where that does not hold them. */
export function headlinesOf(analysis: Analysis, system: RecurrenceSystem): Headline[] {
  const { program, proof, bound, termination, verdict } = analysis;
  const { entry } = system;
  const given = assumptionsOf(analysis, entry.parameters);
  const say = ({ claim, given: conditions }: Fact): string => {
    const where = conditions.length === 0 ? "" : ` where ${conditions.map(printCondition).join(" and ")}`;
    if (claim.kind === "terminates") return `Every run of ${program.entry} ends${where}.`;
    if (claim.kind === "relation") return `${printCondition(claim.condition)}${where}.`;
    return `The ${bareName(entry.outputs[claim.output] ?? "")} of ${program.entry} ${VERBS[claim.relation]} ${printFormula(claim.formula)}${where}.`;
  };
  const against = (found: Analysis["termination" | "verdict"]): string => {
    if (found?.status !== "refuted" || found.witness === null) return "";
    return ` This is false${
      found.witness.length === 0
        ? ""
        : ` at ${showInputs(program, found.witness)
            .map((value, at) => `${program.parameters[at]?.name} = ${value}`)
            .join(", ")}`
    }.`;
  };
  const isTotal = proof.termination.status === "proved";
  const proved = (proof.checked?.object.theorem ?? []).map((source): Headline => {
    const conditions = new Map([...given, ...source.given].map((test) => [printCondition(test), test]));
    const fact = { ...source, given: [...conditions.values()] };
    return {
      role: `${isTotal ? "" : "domain_"}${roleOf(fact, entry)}`,
      fact,
      status: "proved",
      source,
      remark: say(fact),
    };
  });
  // A claim on the cost speaks of the runs that end, so a run that does not end is no counterexample to it.
  const failsByDiverging = verdict?.status === "refuted" && verdict.witness !== null && verdict.cost === null;
  const ends: Fact = { recurrence: entry.name, given, claim: { kind: "terminates", ranking: [] } };
  const caveat = termination.status === "open" && speculates(system) ? ` ${SPECULATION}` : "";
  const remark = `${say(ends)}${against(termination)}${failsByDiverging ? " So no bound on the cost holds." : ""}${caveat}`;
  const status = termination.status === "proved" ? "elsewhere" : termination.status;
  const headlines = isTotal
    ? proved
    : [{ role: "terminates", fact: ends, status, source: null, remark } as const, ...proved];
  if (bound === null || bound.isClass || verdict === null || failsByDiverging) return headlines;
  const fact: Fact = { ...ends, claim: { kind: "output", output: COST, relation: "<=", formula: bound.formula } };
  const same = headlines.find((one) => keyOf(one.fact) === keyOf(fact));
  if (same !== undefined)
    return [
      ...headlines.filter((one) => one !== same || (proof.cost.exact === null && sameUpper(analysis))),
      { ...same, role: "bound" },
    ];
  // By size, the relations may count the cost in another unit than the bound does.
  if (analysis.hasData) return headlines;
  const judged = verdict.status === "proved" ? "elsewhere" : verdict.status;
  return [...headlines, { role: "bound", fact, status: judged, source: null, remark: say(fact) + against(verdict) }];
}

function sameUpper({ proof, bound }: Analysis): boolean {
  return proof.cost.upper !== null && bound !== null && printFormula(proof.cost.upper) === printFormula(bound.formula);
}

/** By name, the recurrences may make a call that the program skips, and so diverge where it ends. */
function speculates({ entry, recurrences }: RecurrenceSystem): boolean {
  return [entry, ...recurrences.values()].some(({ body }) => callsOf(body).some(({ speculative }) => speculative));
}

/** Equal for facts that say the same of one recurrence, whatever their rankings. */
export function keyOf({ recurrence, given, claim }: Fact): string {
  const says =
    claim.kind === "output"
      ? `${claim.output} ${claim.relation} ${printFormula(claim.formula)}`
      : claim.kind === "relation"
        ? printCondition(claim.condition)
        : "";
  return [recurrence, ...given.map(printCondition), says].join(";");
}

/** A word for what a fact claims. */
export function roleOf({ claim }: Fact, { outputs }: Recurrence): string {
  if (claim.kind !== "output") return claim.kind === "relation" ? "invariant" : "terminates";
  return `${bareName(outputs[claim.output] ?? "")}${{ "=": "", "<=": "_bound", ">=": "_lower_bound" }[claim.relation]}`;
}

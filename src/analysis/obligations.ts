/** Gives the prover's lemmas back to Maude, and says of each obligation what closed it. */
import { type Deadline, OutOfTime } from "../base/tools.js";
import type { Inference, Obligation } from "../dlpcf/inference/derivation.js";
import { printObligation } from "../dlpcf/inference/print.js";
import type { Established } from "../dlpcf/maude/lemmas.js";
import type { IndexSession, ObligationVerdict } from "../dlpcf/maude/session.js";
import type { Lemma, Proof } from "../search/findings.js";
import type { DecidedObligation } from "./analysis.js";
import type { Findings } from "./points.js";

export function establishedBy({ termination, totalFixes, result, cost }: Proof): Established {
  return { terminates: termination.status === "proved", totalFixes, result, cost: cost.exact, upper: cost.upper };
}

export interface Grounds extends Findings {
  /** The ids of the obligations that rewriting alone proved. */
  readonly rewritten: ReadonlySet<string>;
  /** Termination was seen in the only run of a program without inputs. */
  readonly evaluated: boolean;
}

export async function closeObligations(
  findings: Grounds & { inference: Inference; index: IndexSession },
  deadline: Deadline,
): Promise<DecidedObligation[]> {
  const { inference, index, rewritten, evaluated } = findings;
  const established = establishedBy(findings.proof);
  let verb = "Maude reduces it";
  const verdicts = await index.feedBack(established, deadline).catch((error: unknown) => {
    if (!(error instanceof OutOfTime)) throw error;
    verb = "it holds";
    return inference.obligations.map((obligation) => unaided(obligation, rewritten, established));
  });
  const culprit = infiniteForest(verdicts, findings);
  const support = new Support(findings);
  return verdicts.map(({ obligation, by, waitingOn }) => {
    const decided = { obligation, statement: printObligation(obligation), waitingOn };
    if (obligation === culprit)
      return { ...decided, status: "refuted", by: null, reason: "the forest of calls is infinite" };
    if (by === null) {
      const names = [...new Set(waitingOn.map(({ name }) => name))].join(", ");
      return {
        ...decided,
        status: "open",
        by,
        reason: names === "" ? "time ran out" : `it needs ${names} to terminate`,
      };
    }
    const proved = { ...decided, status: "proved" } as const;
    if (by === "rewriting") return { ...proved, by: "maude", reason: "Maude reduces it" };
    if (by === "no-recursion") return { ...proved, by: "maude", reason: "it depends on no recursion" };
    if (by === "termination" && evaluated)
      return { ...proved, by: "evaluation", reason: "the program's only run ends" };
    const lemmas = support.of(by === "termination" ? null : obligation);
    const fact = by === "termination" ? "the program terminates" : "its recursions terminate";
    const reason = `${verb}, since ${fact}${lemmas.ids === "" ? "" : ` (${lemmas.ids})`}`;
    return { ...proved, by: lemmas.needZ3 ? "z3" : "maude", reason };
  });
}

/** With no time left for Maude, the paper's corollary still closes every obligation of a program that terminates. */
function unaided(
  obligation: Obligation,
  rewritten: ReadonlySet<string>,
  { terminates }: Established,
): ObligationVerdict {
  if (rewritten.has(obligation.id)) return { obligation, status: "proved", by: "rewriting", waitingOn: [] };
  if (terminates) return { obligation, status: "proved", by: "termination", waitingOn: [] };
  return { obligation, status: "open", by: null, waitingOn: [...obligation.recursions] };
}

/** Where a program diverges some forest is infinite. It is named only when no other one can be meant. */
function infiniteForest(verdicts: readonly ObligationVerdict[], { system, proof }: Findings): Obligation | null {
  if (proof.termination.status !== "refuted") return null;
  const fixes = system?.recurrences.get(proof.termination.recurrence)?.origin.fixes ?? [];
  const open = verdicts.flatMap(({ obligation, status }) =>
    status === "open" && obligation.kind === "finite" ? [obligation] : [],
  );
  const [only, other] =
    open.length === 1 ? open : open.filter(({ symbol }) => fixes.includes(symbol.recursion?.id ?? -1));
  return other === undefined ? (only ?? null) : null;
}

/** The lemmas on termination that obligations rest on. */
class Support {
  private static readonly MOST_IDS = 4;
  private readonly all: Lemma[] = [];
  private readonly byFix = new Map<number, Lemma[]>();
  /** The lemmas that needed Z3, themselves or through those that they use. */
  private readonly needZ3 = new Set<string>();

  constructor({ system, proof }: Findings) {
    for (const lemma of proof.lemmas) {
      if (lemma.by === "z3" || lemma.uses.some((id) => this.needZ3.has(id))) this.needZ3.add(lemma.id);
      if (!lemma.facts.some(({ claim }) => claim.kind === "terminates")) continue;
      this.all.push(lemma);
      const fixes = lemma.facts.flatMap(({ recurrence }) => system?.recurrences.get(recurrence)?.origin.fixes ?? []);
      for (const fix of fixes) this.byFix.set(fix, [...(this.byFix.get(fix) ?? []), lemma]);
    }
  }

  /** For the recursions of one obligation, or with null for the whole program. */
  of(obligation: Obligation | null): { ids: string; needZ3: boolean } {
    const lemmas = obligation?.recursions.flatMap(({ id }) => this.byFix.get(id) ?? []) ?? this.all.slice(-1);
    const ids = [...new Set(lemmas.map(({ id }) => id))];
    const shown = ids.length > Support.MOST_IDS ? [...ids.slice(0, Support.MOST_IDS), "…"] : ids;
    return { ids: shown.join(", "), needZ3: ids.some((id) => this.needZ3.has(id)) };
  }
}

/** Says of each obligation of the paper's type what closed it, or what is left to show of it. */
import type { Obligation } from "../dlpcf/inference/derivation.js";
import { printObligation } from "../dlpcf/inference/print.js";
import type { Established } from "../dlpcf/maude/lemmas.js";
import type { ObligationVerdict } from "../dlpcf/maude/session.js";
import { provedEquations, readingsOf } from "../proof/index/lemmas.js";
import type { Lemma } from "../search/findings.js";
import { Remainder } from "../search/index/remaining.js";
import type { Analysis, DecidedObligation } from "./analysis.js";
import { once } from "./once.js";
import { isBySize, type Question } from "./question.js";
import type { Typing } from "./typing.js";

type Grounds = Pick<Analysis, "system" | "proof" | "termination" | "evaluated">;

/** What holds of the index program at all inputs. Formulas in measures are not about its inputs. */
export function establishedBy(
  analysis: Question & Pick<Analysis, "proof" | "termination" | "result" | "cost">,
): Established {
  const { program, assumptions, proof, termination, result, cost } = analysis;
  const isTotal = assumptions.length === 0 && termination.status === "proved";
  const terminates = isTotal && program.inputs !== null;
  if (isBySize(analysis)) return { terminates, totalFixes: new Set(), result: null, cost: null, upper: null };
  const formulas = isTotal
    ? { result, cost: cost.exact, upper: cost.upper }
    : { result: null, cost: null, upper: null };
  const equations = proof.checked === null ? [] : provedEquations(proof.checked.object);
  return { terminates, totalFixes: proof.totalFixes, ...formulas, equations };
}

const ON_INDEX = { status: "proved", by: "termination", waitingOn: [] } as const;

export async function closeObligations(
  question: Question,
  grounds: Grounds,
  typing: Typing,
): Promise<DecidedObligation[]> {
  const { system, proof, termination, evaluated } = grounds;
  const isOnIndex = proof.checked?.about === "index" && termination.status === "proved" && !evaluated;
  const verdicts = isOnIndex
    ? typing.inference().obligations.map((obligation) => ({ obligation, ...ON_INDEX }))
    : await verdictsOn(question, grounds, typing);
  const remainder = once(() => {
    const readings = proof.checked === null ? new Map() : readingsOf(proof.checked.object);
    return system === null || isBySize(question) ? null : new Remainder(system, proof.lemmas, readings);
  });
  const culprit = infiniteForest(verdicts, grounds);
  const support = new Support(grounds);
  const scope =
    question.program.inputs === null
      ? " wherever the functions given to it do"
      : question.assumptions.length > 0
        ? " on the assumed inputs"
        : "";
  return verdicts.map(({ obligation, by, waitingOn }) => {
    const remaining = (): string[] => waitingOn.flatMap(({ id }) => remainder()?.stepsOf(id) ?? []);
    const decided = { obligation, statement: printObligation(obligation), waitingOn, lemmas: [], remaining };
    if (obligation === culprit)
      return { ...decided, status: "refuted", by: null, reason: "the forest of calls is infinite" };
    if (by === null) {
      const names = [...new Set(waitingOn.map(({ name }) => name))].join(", ");
      const reason = names === "" ? "time ran out" : `it needs ${names} to terminate`;
      return { ...decided, status: "open", by, reason };
    }
    const proved = { ...decided, status: "proved" } as const;
    if (isOnIndex) {
      const own = support.of(obligation);
      const { ids, all, needZ3 } = own.all.length > 0 ? own : support.of(null);
      const reason = `by ${ids}, which the kernel checked on the index program${scope}`;
      return { ...proved, by: needZ3 ? "z3" : "maude", reason, lemmas: all };
    }
    if (by === "rewriting") return { ...proved, by: "maude", reason: "Maude reduces it" };
    if (by === "no-recursion") return { ...proved, by: "maude", reason: "it depends on no recursion" };
    if (by === "termination" && grounds.evaluated)
      return { ...proved, by: "evaluation", reason: "the program's only run ends" };
    const lemmas = support.of(by === "termination" ? null : obligation);
    const fact = by === "termination" ? `the program terminates${scope}` : "its recursions terminate";
    const reason = `by the paper's theorem, since ${fact}${lemmas.ids === "" ? "" : ` (${lemmas.ids})`}`;
    return { ...proved, by: lemmas.needZ3 ? "z3" : "maude", reason, lemmas: lemmas.all };
  });
}

/** By the paper's corollary, every obligation of a program that terminates holds. Of another, some still may. */
async function verdictsOn(
  question: Question,
  { proof, termination }: Grounds,
  { index, rewriting }: Typing,
): Promise<ObligationVerdict[]> {
  if (!question.hasData) await rewriting();
  const totalFixes = isBySize(question) ? new Set<number>() : proof.totalFixes;
  const terminates = termination.status === "proved";
  const verdicts = index().verdicts({ terminates, totalFixes, result: null, cost: null, upper: null });
  // The session leaves this to us for an entry that takes functions, where it holds only if they terminate.
  return verdicts.map((one) =>
    terminates && one.by === null ? { ...one, status: "proved", by: "termination", waitingOn: [] } : one,
  );
}

/** Where a program diverges some forest is infinite. It is named only when no other one can be meant. */
function infiniteForest(verdicts: readonly ObligationVerdict[], { system, termination }: Grounds): Obligation | null {
  if (termination.status !== "refuted") return null;
  const { within } = termination;
  const fixes = typeof within === "string" ? (system?.recurrences.get(within)?.origin.fixes ?? []) : [];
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

  constructor({ system, proof }: Grounds) {
    for (const lemma of proof.lemmas) {
      if (lemma.by === "z3" || lemma.uses.some((id) => this.needZ3.has(id))) this.needZ3.add(lemma.id);
      if (!lemma.facts.some(({ claim }) => claim.kind === "terminates")) continue;
      this.all.push(lemma);
      const fixes = lemma.facts.flatMap(({ recurrence }) => system?.recurrences.get(recurrence)?.origin.fixes ?? []);
      for (const fix of fixes) this.byFix.set(fix, [...(this.byFix.get(fix) ?? []), lemma]);
    }
  }

  /** For the recursions of one obligation, or with null for the whole program. */
  of(obligation: Obligation | null): { ids: string; all: string[]; needZ3: boolean } {
    const lemmas = obligation?.recursions.flatMap(({ id }) => this.byFix.get(id) ?? []) ?? this.all.slice(-1);
    const ids = [...new Set(lemmas.map(({ id }) => id))];
    const shown = ids.length > Support.MOST_IDS ? [...ids.slice(0, Support.MOST_IDS), "…"] : ids;
    return { ids: shown.join(", "), all: ids, needZ3: ids.some((id) => this.needZ3.has(id)) };
  }
}

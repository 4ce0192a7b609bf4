/** Proofs in arithmetic that Coq can check without searching. */
import type { Condition } from "../../../logic/formula.js";
import type { Term } from "../terms.js";

/** A condition on terms, with the reason that it holds. */
export interface Hypothesis {
  readonly condition: Condition;
  readonly reason: Reason;
  readonly premises: readonly Hypothesis[];
}

export type Reason =
  /** It is in Coq's context under this name. */
  | { readonly kind: "given"; readonly name: string }
  /** It is the negation of the goal, or one side of a case distinction. */
  | { readonly kind: "supposed" }
  /** This proof term, applied to the premises, has it as its type. `theorem` names what the term mentions. */
  | { readonly kind: "instance"; readonly proof: string; readonly theorem: string | null }
  /** It is a linear combination of the premises, with each monomial read as one unknown, perhaps rounded. */
  | { readonly kind: "linear" }
  /** It is `0 <= t`, as the shape of `t` shows. The premises say so of the variables. */
  | { readonly kind: "natural" }
  /** It is an equation, the only premise, with both sides multiplied by the factor. */
  | { readonly kind: "multiple"; readonly factor: Term }
  /** It is the conclusion of a rule of the library, whose own premises follow linearly from these. */
  | { readonly kind: "rule"; readonly name: string; readonly args: readonly Term[] }
  /** The premises equate the arguments of its left side with terms at which the function gives the right side. */
  | { readonly kind: "congruence"; readonly head: string };

/** Shows that the hypotheses contradict each other. */
export type Refutation =
  | { readonly kind: "linear"; readonly premises: readonly Hypothesis[] }
  | { readonly kind: "cases"; readonly cases: readonly { supposed: Hypothesis; refutation: Refutation }[] };

export type Derivation =
  | { readonly kind: "direct"; readonly goal: Hypothesis }
  | { readonly kind: "indirect"; readonly negation: Hypothesis; readonly refutation: Refutation };

export function suppose(condition: Condition): Hypothesis {
  return { condition, reason: { kind: "supposed" }, premises: [] };
}

/** All that the hypotheses rest on, themselves included, each after its premises. */
export function ancestry(hypotheses: readonly Hypothesis[], found = new Set<Hypothesis>()): Set<Hypothesis> {
  for (const hypothesis of hypotheses) {
    if (found.has(hypothesis)) continue;
    ancestry(hypothesis.premises, found);
    found.add(hypothesis);
  }
  return found;
}

export function usedBy(refutation: Refutation, found = new Set<Hypothesis>()): Set<Hypothesis> {
  if (refutation.kind === "linear") return ancestry(refutation.premises, found);
  for (const each of refutation.cases) usedBy(each.refutation, found);
  return found;
}

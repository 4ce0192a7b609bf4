/** The proof object. The search emits it, the kernel checks it, and the Coq export prints it. */
import type { Term } from "../logic/terms.js";
import type { RecurrenceSystem } from "../relations/system.js";
import type { Fact } from "./claims.js";
import type { Deduction } from "./deduction.js";
import type { IndexProof } from "./index/object.js";

/** Shows that a case cannot arise, or that the call of the case ends. */
export type Refutation =
  /** A false fact about a numeral. */
  | { readonly kind: "absurd"; readonly premises: readonly Deduction[] }
  /** Z3 says that the premises contradict each other. */
  | { readonly kind: "assumed"; readonly premises: readonly Deduction[] }
  /** An earlier fact says that the call ends. The premises are its conditions. */
  | { readonly kind: "ends"; readonly fact: Fact; readonly premises: readonly Deduction[] }
  /** The call meets a fact of this lemma. The premises are its conditions, and that its ranking is lower at the place. */
  | { readonly kind: "falls"; readonly fact: Fact; readonly place: number; readonly premises: readonly Deduction[] }
  /** The second side supposes the negation of what the first does. */
  | { readonly kind: "split"; readonly sides: readonly [Side, Side] };

export interface Side {
  readonly supposed: Deduction;
  readonly refutation: Refutation;
}

/** The proof of one fact of a lemma. */
export interface Part {
  readonly ranking: readonly Term[];
  /** For a claim on outputs, one for each return of the body. For termination, one for each call. See `sitesOf`. */
  readonly refutations: readonly Refutation[];
}

/** A call on numerals. */
export interface Run {
  readonly recurrence: string;
  readonly args: readonly bigint[];
  readonly outputs: readonly bigint[];
}

export type Argument =
  /** With one part for each fact. In a `strictDescent` no earlier lemma excuses a call between the facts' relations. */
  | {
      readonly kind: "induction" | "descent" | "strictDescent";
      readonly parts: readonly Part[];
      /** The evaluations that it uses, which come before it. */
      readonly evaluations: readonly ArguedLemma[];
    }
  /** Each run comes after the calls that it makes. The facts are that the last one ends, and then its outputs. */
  | { readonly kind: "evaluation"; readonly runs: readonly Run[] };

export interface ArguedLemma {
  /** What reports call it, if they show it. */
  readonly id?: string;
  readonly facts: readonly Fact[];
  readonly argument: Argument;
}

export interface ProofObject {
  readonly system: RecurrenceSystem;
  /** Each uses only those before it. */
  readonly lemmas: readonly ArguedLemma[];
  /** What is claimed of the entry. Each is a fact of some lemma. */
  readonly theorem: readonly Fact[];
  /** With it the theorem is about the index program, and its first fact, if it has any, says where the entry terminates. */
  readonly index?: IndexProof | undefined;
}

/** The lemmas, each after the evaluations that it is the first to use. */
export function withEvaluations(lemmas: readonly ArguedLemma[]): ArguedLemma[] {
  return [
    ...new Set(
      lemmas.flatMap((lemma) => [...(lemma.argument.kind === "evaluation" ? [] : lemma.argument.evaluations), lemma]),
    ),
  ];
}

import type { Span } from "../core/span.js";
import type { Condition, Formula } from "../formula/formula.js";

/** What is said of one recurrence, over its parameters. */
export type Claim =
  /** Whenever a call returns, this output stands in this relation to the formula. */
  | { readonly kind: "output"; readonly output: number; readonly relation: "=" | "<=" | ">="; readonly formula: Formula }
  /**
   * Every call returns. At each call within the group the ranking falls lexicographically: some component is at least
   * 0 in the caller and smaller by at least 1 in the callee, and those before it do not grow. Without recursion the
   * ranking is empty.
   */
  | { readonly kind: "terminates"; readonly ranking: readonly Formula[] };

export interface Fact {
  readonly recurrence: string;
  /** The claim is made only for arguments that meet all of these. */
  readonly given: readonly Condition[];
  readonly claim: Claim;
}

export type Reasoner = "maude" | "z3";

/** One step of an induction: on this path of this recurrence, the assumptions give the goal. */
export interface ProofCase {
  readonly recurrence: string;
  /** An index into `pathsOf(body)`. */
  readonly path: number;
  readonly assumptions: readonly Condition[];
  readonly goal: Condition;
  readonly by: Reasoner;
}

/**
 * Facts about one group of mutually recursive recurrences, proved together: claims on outputs by induction on the
 * evaluation, termination by induction on the ranking. One lemma never mixes the two kinds.
 */
export interface Lemma {
  readonly id: string;
  readonly facts: readonly Fact[];
  readonly source: "guess" | "hint" | "bound";
  /** The earlier lemmas that the proof applies to calls. */
  readonly uses: readonly string[];
  readonly cases: readonly ProofCase[];
  /** `z3` when any case needed it. */
  readonly by: Reasoner;
}

/** A user's claim about a named function. It is checked like any guess. */
export interface Hint {
  readonly text: string;
  /** Where it stands in the source; null when a flag gave it. */
  readonly span: Span | null;
  readonly functionName: string;
  readonly given: readonly Condition[];
  readonly claim:
    | { readonly kind: "cost" | "result"; readonly relation: "=" | "<=" | ">="; readonly formula: Formula }
    | { readonly kind: "ranking"; readonly ranking: readonly Formula[] };
}

export interface HintVerdict {
  readonly hint: Hint;
  /** `failed`: the induction breaks at the values in `failure`. `open`: it was neither proved nor seen to break. */
  readonly status: "proved" | "failed" | "open";
  readonly failure: {
    readonly recurrence: string;
    readonly branch: readonly Condition[];
    readonly goal: Condition;
    readonly values: ReadonlyMap<string, bigint> | null;
  } | null;
}

export type TerminationVerdict =
  | { readonly status: "proved" | "open" }
  | { readonly status: "refuted"; readonly witness: readonly bigint[]; readonly recurrence: string; readonly reason: string };

export type BoundVerdict =
  | { readonly status: "proved" | "open" }
  /** `cost` is the true cost at the witness, or null when the program diverges there. */
  | { readonly status: "refuted"; readonly witness: readonly bigint[]; readonly cost: bigint | null };

/** A recursion of which something is not known, and why the prover stopped. */
export interface Gap {
  readonly recurrence: string;
  readonly missing: "termination" | "bound" | "exact";
  readonly reason: string;
}

/** All that the prover established. Formulas are over the program's inputs and hold for all of them. */
export interface Proof {
  readonly result: Formula | null;
  readonly cost: { readonly exact: Formula | null; readonly upper: Formula | null };
  readonly termination: TerminationVerdict;
  readonly bound: BoundVerdict | null;
  /** In the order of proof. The facts on the entry recurrence carry the answers above. */
  readonly lemmas: readonly Lemma[];
  /** The `fix` terms, by id, all of whose recurrences terminate on all arguments. */
  readonly totalFixes: ReadonlySet<number>;
  readonly gaps: readonly Gap[];
  readonly hints: readonly HintVerdict[];
  readonly timedOut: boolean;
}

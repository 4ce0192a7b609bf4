import type { Reasoner } from "./arithmetic/arithmetic.js";
import type { Condition, Formula } from "../logic/formula.js";
import type { Fact, OutputClaim } from "../proof/claims.js";
import type { Checked } from "../proof/kernel.js";
import type { Argument } from "../proof/object.js";
import type { Hint } from "../logic/hint.js";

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
  /** What the kernel checks. Only the lemmas of a system that serves for guessing have none. */
  readonly argument?: Argument;
}

export interface HintVerdict {
  readonly hint: Hint;
  /**
   * `failed`: the induction breaks at the values in `failure`. `open`: it was neither proved nor seen to break.
   * `unused`: the entry reaches no recursion of that name.
   */
  readonly status: "proved" | "failed" | "open" | "unused";
  /** The parameters that the entry fixes. The hint was checked only at these values. */
  readonly fixed: readonly Condition[];
  /** For an open ranking: a recurrence that is called, and is not proved to terminate. */
  readonly waitsFor?: string;
  /** Why an open hint could not be tied to its function. */
  readonly reason?: string;
  readonly failure: {
    readonly recurrence: string;
    readonly branch: readonly Condition[];
    readonly goal: Condition;
    readonly values: ReadonlyMap<string, bigint> | null;
  } | null;
}

export type TerminationVerdict =
  | { readonly status: "proved" | "open" }
  | {
      readonly status: "refuted";
      readonly witness: readonly bigint[];
      readonly recurrence: string;
      readonly reason: string;
    };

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

/** Formulas over the program's inputs. */
export interface Formulas {
  readonly result: Formula | null;
  readonly cost: { readonly exact: Formula | null; readonly upper: Formula | null };
}

/** A condition under which a partial program terminates, and its formulas there. */
export interface PartialDomain extends Formulas {
  readonly when: readonly Condition[];
}

/** All that the prover established. Its formulas hold for all inputs that meet the assumptions. */
export interface Proof extends Formulas {
  /** Sought only when termination is refuted or open. */
  readonly domain: PartialDomain | null;
  /** What is known of the entry's outputs other than its cost. */
  readonly sizes: readonly OutputClaim[];
  readonly termination: TerminationVerdict;
  readonly bound: BoundVerdict | null;
  /** In the order of proof. The facts on the entry recurrence carry the answers above. */
  readonly lemmas: readonly Lemma[];
  /** The `fix` terms, by id, all of whose recurrences terminate on all arguments. */
  readonly totalFixes: ReadonlySet<number>;
  readonly gaps: readonly Gap[];
  readonly hints: readonly HintVerdict[];
  readonly timedOut: boolean;
  /** Null when the kernel checked nothing, and then nothing above is proved. */
  readonly checked: Checked | null;
}

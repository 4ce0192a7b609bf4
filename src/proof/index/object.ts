/** The part of a proof that ties its relations to the index program. `maude/index-kernel.maude` checks it. */
import type { Condition } from "../../logic/formula.js";
import type { Term } from "../../logic/terms.js";
import type { Call } from "../../relations/system.js";
import type { Refutation } from "../object.js";
import type { IndexModule, Rewrite } from "./module.js";
import type { Index } from "./term.js";

/** That an index is defined, and what its value is over the parameters and the outputs after the cost. */
export type Clause =
  | { readonly kind: "isDefined"; readonly index: Index }
  /** The index of `amountsTo` can be evaluated from the clauses before it. */
  | { readonly kind: "hasValue" | "amountsTo"; readonly index: Index; readonly value: Term };

/** How the kernel gets the value of an index. Parts are shared. */
export interface Evaluation {
  readonly index: Index;
  readonly value: Term;
  /**
   * None for a literal, or an index that a contract gives or needs. Else the result of its step, or its operands: for
   * an `ifz` that is settled, the test and one branch.
   */
  readonly parts: readonly Evaluation[];
  readonly side?: "zero" | "nonzero";
}

/** A clause at a call or a return. Where it claims a value, the refutation is of its denial. */
export interface Shown {
  readonly evaluation: Evaluation;
  readonly refutation: Refutation | null;
}

/** Follows the body of a relation. */
export type Guide =
  /** For the cost, and then for what the contract gives. */
  | { readonly kind: "return"; readonly shown: readonly Shown[] }
  | { readonly kind: "branch"; readonly yes: Guide; readonly no: Guide }
  /** The rest of the body twice, with the test and with its negation. */
  | { readonly kind: "cases"; readonly test: Condition; readonly yes: Guide; readonly no: Guide }
  /** The values of the callee's context and variables, and the proofs of what it needs. */
  | {
      readonly kind: "call";
      readonly paths: readonly Index[];
      readonly shown: readonly Shown[];
      readonly next: Guide;
    }
  /**
   * Extraction merges equal calls, so an earlier one may stand for this node too. That assumes that
   * the contract's cost here is the call's, at the next position.
   */
  | {
      readonly kind: "again";
      readonly call: Call;
      readonly paths: readonly Index[];
      readonly shown: readonly Shown[];
      readonly next: Guide;
    }
  /** One more assumption, which settles the test of an `ifz`. */
  | { readonly kind: "since"; readonly test: Condition; readonly refutation: Refutation; readonly next: Guide };

/**
 * For all paths: where the needs hold and the relation returns, what it gives holds, and its cost is `cost + offset`.
 * The kernel writes the entry's contract itself. That needs the inputs, gives `result` and every obligation, and costs
 * `weight`.
 */
export interface Contract {
  readonly recurrence: string;
  /** The family of calls of its forest. The entry has none. */
  readonly family: string | null;
  /** For a recursion that is given functions: the variables of its root's path, and a wrapping for each function. */
  readonly context: readonly Index[];
  /** The paths of one node: those of the family, and then its own. */
  readonly variables: readonly Index[];
  /** Needed at every copy, before the other needs. */
  readonly aliases: readonly Rewrite[];
  readonly needs: readonly Clause[];
  readonly gives: readonly Clause[];
  readonly cost: Index;
  readonly offset: Term;
  readonly guide: Guide;
}

export interface IndexProof {
  readonly module: IndexModule;
  readonly entry: Contract;
  /** One for each recurrence that the entry reaches. */
  readonly contracts: readonly Contract[];
  /** The variables of the guides that stand for the value of an index. */
  readonly values: ReadonlyMap<string, Index>;
}

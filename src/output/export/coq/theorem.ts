import type { Condition } from "../../../logic/formula.js";
import type { Relation } from "../relations.js";
import { comment, indent } from "../text.js";

export interface Theorem {
  readonly name: string;
  readonly keyword: "Theorem" | "Lemma";
  readonly remark: string | null;
  readonly statement: string;
  /** Tactics, or why there are none. */
  readonly proof: readonly string[] | "open" | "not replayed";
  /** The theorems that the proof mentions. */
  readonly uses: ReadonlySet<string>;
}

/** A part of a theorem, as later proofs apply it. Conditions are over the relation's parameters and outputs. */
export type Known = {
  readonly relation: Relation;
  readonly theorem: string;
  readonly given: readonly Condition[];
} & (
  | {
      readonly kind: "output";
      readonly output: number;
      readonly conclusion: Condition;
      /** From the proof that a call returns, the proof that the preconditions give the conclusion. */
      apply(evidence: string): string;
    }
  /** The proof takes the arguments, the proofs that they are at least 0, and the preconditions. */
  | { readonly kind: "terminates"; readonly proof: string }
);

export function printTheorem({ name, keyword, remark, statement, proof }: Theorem): string {
  return [
    ...(remark === null ? [] : [comment(remark)]),
    `${keyword} ${name} :`,
    ...indent([`${statement}.`]),
    ...(typeof proof === "string" ? ["Admitted."] : ["Proof.", ...indent(proof), "Qed."]),
  ].join("\n");
}

import { present } from "../../../base/errors.js";
import { substituteCondition, variable } from "../../../logic/formula.js";
import { type Fact, statementOf } from "../../../proof/claims.js";
import { bindingAt } from "../../../proof/sites.js";
import type { Step } from "../../../relations/system.js";
import { keyOf } from "../claims.js";
import type { Relations } from "../relations.js";
import { comment, indent } from "../text.js";
import type { Case } from "./script.js";

export interface Theorem {
  readonly name: string;
  readonly keyword: "Theorem" | "Lemma";
  readonly remark: string | null;
  readonly statement: string;
  /** Tactics, or why there are none. */
  readonly proof: readonly string[] | "open" | "assumed" | "too large";
}

/** The facts of the theorems so far, as later proofs apply them. */
export class Known {
  private readonly proofs = new Map<string, (evidence: string) => string>();

  constructor(readonly relations: Relations) {}

  /**
   * For a fact on outputs, `proof` takes the evidence that a call returned, and gives a term that wants the fact's
   * conditions. For termination it gives one that wants the arguments, the signs of the naturals, and the conditions.
   */
  add(fact: Fact, proof: (evidence: string) => string): void {
    this.proofs.set(keyOf(fact), proof);
  }

  proofOf(fact: Fact, evidence = ""): string {
    return present(this.proofs.get(keyOf(fact)), "the theorem for a fact")(evidence);
  }

  /** How a case uses facts on the calls among its steps. `hypothesis` gives the term for an induction hypothesis. */
  uses(steps: readonly Step[], hypothesis: (fact: Fact, position: number) => string | null = () => null): Case["use"] {
    return (fact, position) => {
      const step = present(steps[position]);
      const { args, binds } = present(step.kind === "call" ? step.call : null, "the call that a fact is used of");
      const { recurrence } = this.relations.of(fact.recurrence);
      const { given, conclusion } = statementOf(fact, recurrence);
      const binding = bindingAt(recurrence, args, binds.map(variable));
      const head = hypothesis(fact, position) ?? this.proofOf(fact, `P${position}`);
      return {
        conditions: given.map((test) => substituteCondition(test, binding)),
        conclusion: substituteCondition(present(conclusion), binding),
        term: (premises) => [head, ...premises].join(" "),
      };
    };
  }
}

export function printTheorem({ name, keyword, remark, statement, proof }: Theorem): string {
  return [
    ...(remark === null ? [] : [comment(remark)]),
    `${keyword} ${name} :`,
    ...indent([`${statement}.`]),
    ...(typeof proof === "string" ? ["Admitted."] : ["Proof.", ...indent(proof), "Qed."]),
  ].join("\n");
}

/** The lemmas of a proof object as theorems, in order. */
import { present } from "../../../base/errors.js";
import type { Fact } from "../../../proof/claims.js";
import { type ArguedLemma, withEvaluations } from "../../../proof/object.js";
import { type Headline, roleOf } from "../claims.js";
import { headOf, type Relations } from "../relations.js";
import type { Identifiers } from "../text.js";
import { naturalsLemma } from "./definitions.js";
import { Evaluations } from "./evaluation.js";
import { implicationOf, OutputClaims } from "./outputs.js";
import { unlessAssumed } from "./script.js";
import { intros, quantified } from "./syntax.js";
import { TerminationClaims, terminationOf } from "./termination.js";
import { Known, type Theorem } from "./theorem.js";

type Sourced = ArguedLemma & { readonly source?: "guess" | "hint" | "bound" };

const SOURCES = { guess: "", hint: ", from a hint", bound: ", from the bound" };

export class Development {
  readonly theorems: Theorem[];
  private readonly known: Known;

  constructor(
    private readonly relations: Relations,
    private readonly identifiers: Identifiers,
    lemmas: readonly ArguedLemma[],
  ) {
    this.known = new Known(relations);
    const callees = relations.groups.filter(
      ({ members, recursive }) => recursive || !members.includes(relations.entry),
    );
    this.theorems = callees.map((group) => naturalsLemma(group, relations));
    const evaluations = new Evaluations(this.known, identifiers);
    for (const lemma of withEvaluations(lemmas)) {
      const { facts, argument } = lemma;
      this.theorems.push(
        ...(argument.kind === "evaluation" ? evaluations.theoremsFor(facts, argument.runs) : this.theoremsFor(lemma)),
      );
    }
  }

  /** A claim on the entry, proved from the lemma that gives it if there is one. */
  headline(name: string, { fact, source, remark }: Headline): Theorem {
    const { entry } = this.relations;
    const variables = [...entry.parameters, ...entry.outputs];
    const heading = { name, keyword: "Theorem", remark } as const;
    const applying = (evidence: string): string =>
      `intros. apply (${this.known.proofOf(present(source), evidence)}); assumption.`;
    if (fact.claim.kind === "terminates")
      return {
        ...heading,
        statement: terminationOf(fact, this.relations),
        proof: source === null ? "open" : [applying("")],
      };
    const statement = quantified("forall", variables, `${headOf(entry)} -> ${implicationOf(fact, entry)}`);
    return {
      ...heading,
      statement,
      proof: source === null ? "open" : [...intros([...variables, "Run"]), applying("Run")],
    };
  }

  /** Coq's induction is on one group, so claims on outputs make a theorem for each group, callees first. */
  private theoremsFor({ id, source = "guess", facts, argument }: Sourced): Theorem[] {
    const { relations, known } = this;
    const parts = new Map(
      facts.map((fact, index) => [fact, present("parts" in argument ? argument.parts[index] : null)]),
    );
    const groups = new Set(facts.map(({ recurrence }) => relations.groupOf(recurrence)));
    const batches: (readonly Fact[])[] =
      argument.kind === "induction"
        ? relations.groups
            .filter((group) => groups.has(group))
            .map((group) => facts.filter(({ recurrence }) => relations.groupOf(recurrence) === group))
        : [facts];
    return batches.map((together) => {
      const first = present(together[0]);
      const relation = relations.of(first.recurrence);
      const name = this.identifiers.fresh(
        `${relation.name}_${relation === relations.entry ? (id ?? "lemma") : roleOf(first, relation.recurrence)}`,
      );
      const claims =
        argument.kind === "induction"
          ? new OutputClaims(relations.groupOf(first.recurrence), together, known)
          : new TerminationClaims(together, known);
      const proof = unlessAssumed(() => claims.prove(parts));
      claims.learn(name);
      return {
        name,
        keyword: "Lemma",
        remark: id === undefined ? null : id + SOURCES[source],
        statement: claims.statement,
        proof,
      };
    });
  }
}

/** The theorems of a file in the order of proof, each replayed where that succeeds. */
import { withinLimits } from "../../../search/arithmetic/normalise.js";
import { present } from "../../../base/errors.js";
import type { Fact } from "../../../search/findings.js";
import { callsOf } from "../../../relations/system.js";
import {
  conclusionOf,
  hasHugeTerm,
  preconditionOf,
  rankingsOf,
  type Relation,
  type RelationGroup,
  type Relations,
} from "../relations.js";
import { Budget } from "../replay/algebra.js";
import type { Identifiers } from "../text.js";
import { naturalsLemma } from "./definitions.js";
import { Evaluations } from "./evaluation.js";
import { OutputClaims } from "./outputs.js";
import { Script } from "./script.js";
import { TerminationClaims } from "./termination.js";
import type { Known, Theorem } from "./theorem.js";
import type { Setting } from "./walk.js";

/** In units of about one operation on a summand. */
const WORK_PER_THEOREM = 1_500_000;
const WORK_PER_FILE = 6_000_000;
const MAX_PROOF_LINES = 3000;

export type Heading = Pick<Theorem, "name" | "keyword" | "remark">;

export class Development {
  private readonly stated: Theorem[] = [];
  private readonly known = new Map<Relation, Known[]>();
  private readonly evaluations: Evaluations;
  private readonly budget = new Budget(WORK_PER_FILE);
  /** The groups whose formulas, and whose callees' formulas, are small enough for tactics to walk. */
  private readonly tame = new Set<RelationGroup>();

  constructor(
    private readonly relations: Relations,
    identifiers: Identifiers,
  ) {
    this.evaluations = new Evaluations(relations, identifiers);
    for (const group of relations.groups)
      if (group.members.every((member) => this.isTame(member))) this.tame.add(group);
  }

  /** The facts are of one kind, on one group. */
  claimsOf(facts: readonly Fact[]): OutputClaims | TerminationClaims {
    const subjects = facts.map((fact) => {
      const relation = this.relations.of(fact.recurrence);
      return { relation, given: preconditionOf(relation, fact), claim: fact.claim };
    });
    const outputs = subjects.flatMap(({ relation, given, claim }) =>
      claim.kind === "output"
        ? [{ relation, given, output: claim.output, conclusion: conclusionOf(relation, claim) }]
        : [],
    );
    if (outputs.length > 0) return new OutputClaims(this.groupOf(facts), outputs);
    const rankings = rankingsOf(facts, this.relations);
    return new TerminationClaims(subjects.map((subject, index) => ({ ...subject, ranking: present(rankings[index]) })));
  }

  /** The theorem for facts that the prover proved. Later theorems may use it once it is added. */
  replay(heading: Heading, facts: readonly Fact[]): Theorem {
    const claims = this.claimsOf(facts);
    const group = this.groupOf(facts);
    const script = new Script();
    const setting: Setting = {
      relations: this.relations,
      script,
      budget: new Budget(WORK_PER_THEOREM, this.budget),
      about: (callee) => this.known.get(callee) ?? [],
      evaluate: (callee, args) =>
        group.members.includes(callee) || this.isSettled(callee) ? [] : this.evaluations.at(callee, args),
    };
    const proof = this.tame.has(group) ? withinLimits(() => claims.prove(setting)) : null;
    const replayed = proof !== null && proof.length <= MAX_PROOF_LINES;
    const { statement } = claims;
    return {
      ...heading,
      statement,
      proof: replayed ? proof : "not replayed",
      uses: replayed ? script.theorems : new Set(),
    };
  }

  add(theorem: Theorem, facts: readonly Fact[]): void {
    this.stated.push(theorem);
    for (const known of this.claimsOf(facts).known(theorem.name)) {
      this.known.set(known.relation, [...(this.known.get(known.relation) ?? []), known]);
    }
  }

  /** All that was added, after the lemmas on signs and the evaluations that it needs. */
  theorems(): Theorem[] {
    const used = new Set(this.stated.flatMap(({ uses }) => [...uses]));
    const evaluations = this.evaluations.theorems.toReversed().filter(({ name, uses }) => {
      if (used.has(name)) for (const other of uses) used.add(other);
      return used.has(name);
    });
    const callees = [...this.tame].filter(({ members }) => !members.includes(this.relations.entry));
    return [...callees.map((group) => naturalsLemma(group, this.relations)), ...evaluations.reverse(), ...this.stated];
  }

  private groupOf(facts: readonly Fact[]): RelationGroup {
    return this.relations.groupOf(present(facts[0]).recurrence);
  }

  private isTame(relation: Relation): boolean {
    const own = this.relations.groupOf(relation.recurrence.name);
    const callees = callsOf(relation.body).map(({ callee }) => this.relations.groupOf(callee));
    return callees.every((group) => group === own || this.tame.has(group)) && !hasHugeTerm(relation);
  }

  /** Whether checked theorems give the callee's termination and all its outputs. */
  private isSettled(callee: Relation): boolean {
    const isChecked = (name: string): boolean =>
      typeof this.stated.find((one) => one.name === name)?.proof === "object";
    const sure = (this.known.get(callee) ?? []).filter(
      ({ given, theorem }) => given.length === 0 && isChecked(theorem),
    );
    const exact = sure.flatMap((known) =>
      known.kind === "output" && known.conclusion.relation === "=" ? [known.output] : [],
    );
    return sure.some(({ kind }) => kind === "terminates") && new Set(exact).size === callee.outputs.length;
  }
}

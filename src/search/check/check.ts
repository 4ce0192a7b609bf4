/**
 * The checker: the only way from a guess to a lemma.
 *
 * Claims on outputs speak of the calls that return, and are proved by induction on the evaluation: each path may assume
 * them of its own calls. Termination is proved by induction on the ranking, and may assume proved claims on the outputs
 * of the calls before the one at hand, since those have returned.
 */
import { ABSURD, type Arithmetic } from "../arithmetic/arithmetic.js";
import type { Valuation } from "../arithmetic/normalise.js";
import { InternalError, present } from "../../base/errors.js";
import {
  apply,
  type Condition,
  condition,
  type Formula,
  number,
  substitute,
  substituteCondition,
} from "../../logic/formula.js";
import { outputVariable, pathsOf, type Step } from "../../relations/system.js";
import type { Knowledge } from "../knowledge.js";
import type { Fact, Lemma, OutputClaim, ProofCase } from "../findings.js";
import { assumptionsFor, bindingOf, type Premises, type Site, type Situation, unfold } from "./unfold.js";

export interface Failure {
  readonly fact: Fact;
  readonly path: number;
  /** The recurrence whose call was not shown to return, when that is what failed. */
  readonly callee: string | null;
  readonly branch: readonly Condition[];
  readonly goal: Condition;
  /** Values at which the assumptions hold and the goal does not; null when the case was only left undecided. */
  readonly values: Valuation | null;
}

export interface CheckOptions {
  readonly source?: Lemma["source"];
  /** Whether Z3 may be asked. */
  readonly z3?: boolean;
  /** Check, but keep nothing. */
  readonly trial?: boolean;
}

export class Checker {
  constructor(
    readonly knowledge: Knowledge,
    readonly arithmetic: Arithmetic,
  ) {}

  /** Proves the facts together and adds them to the knowledge, or tells where the induction breaks. */
  async check(facts: readonly Fact[], options: CheckOptions = {}): Promise<Failure | null> {
    if (new Set(facts.map(({ claim }) => claim.kind === "terminates")).size !== 1)
      throw new InternalError("a lemma of mixed claims");
    const induction = new Induction(facts, this.knowledge, this.arithmetic, options.z3 ?? true);
    for (const fact of facts) {
      const failure = await induction.check(fact);
      if (failure !== null) return failure;
    }
    const { cases, uses } = induction;
    const by = cases.some((step) => step.by === "z3") ? "z3" : "maude";
    if (!options.trial) this.knowledge.add({ facts, source: options.source ?? "guess", uses: [...uses], cases, by });
    return null;
  }
}

type Break = Pick<Failure, "goal" | "values">;

class Induction {
  readonly cases: ProofCase[] = [];
  readonly uses = new Set<string>();
  private readonly premises: Premises;
  private place = { recurrence: "", path: 0 };

  constructor(
    facts: readonly Fact[],
    private readonly knowledge: Knowledge,
    private readonly arithmetic: Arithmetic,
    private readonly z3: boolean,
  ) {
    this.premises = {
      knowledge,
      group: new Set(facts.map(({ recurrence }) => recurrence)),
      hypotheses: facts.map((fact) => ({ fact, lemma: null })),
      entails: async (situation, goals) => (await this.show(situation, goals)) === null,
    };
  }

  async check(fact: Fact): Promise<Failure | null> {
    const { recurrence, given, claim } = fact;
    const seen = new Set<Step>();
    for (const [index, path] of pathsOf(this.knowledge.recurrence(recurrence).body).entries()) {
      this.place = { recurrence, path: index };
      const { sites, branch, end, values, uses } = await unfold(path, given, this.premises);
      for (const lemma of uses) this.uses.add(lemma);
      if (claim.kind !== "terminates") {
        const outputs = new Map(
          values.map((value, at) => [outputVariable(this.knowledge.recurrence(recurrence), at), value]),
        );
        const goal = claim.kind === "output" ? goalOf(claim, values) : substituteCondition(claim.condition, outputs);
        const broken = await this.show(end, [goal]);
        if (broken !== null) return { fact, path: index, callee: null, branch, ...broken };
        continue;
      }
      for (const site of sites.filter(({ step }) => !seen.has(step))) {
        seen.add(site.step);
        const broken = await this.returns(site, claim.ranking);
        if (broken !== null) return { fact, path: index, callee: site.call.callee, branch, ...broken };
      }
    }
    return null;
  }

  /** The call returns: it was evaluated, or a lemma says so, or the ranking falls, or it is never reached. */
  private async returns(site: Site, ranking: readonly Formula[]): Promise<Break | null> {
    if (site.evaluated) return null;
    const { callee } = site.call;
    const binding = bindingOf(this.knowledge.recurrence(callee).parameters, site.args);
    let broken: Break | null = null;
    // Within the group only the ranking counts: a lemma from before would let any ranking pass.
    const { group, hypotheses } = this.premises;
    for (const { fact, lemma } of group.has(callee) ? hypotheses : this.knowledge.about(callee)) {
      if (fact.recurrence !== callee || fact.claim.kind !== "terminates") continue;
      const precondition = fact.given.map((test) => substituteCondition(test, binding));
      const after = fact.claim.ranking.map((component) => substitute(component, binding));
      broken = await this.show(site.before, precondition);
      if (broken === null && lemma === null) broken = await this.falls(site.before, ranking, after);
      if (broken !== null) continue;
      if (lemma !== null) this.uses.add(lemma);
      return null;
    }
    const reached = await this.show(site.before, [ABSURD]);
    return reached && (broken ?? reached);
  }

  private async falls(situation: Situation, from: readonly Formula[], to: readonly Formula[]): Promise<Break | null> {
    // Well-foundedness needs one length for the whole group, and a shorter ranking is read as padded with zeros.
    let broken: Break | null = null;
    for (const [index, before] of from.entries()) {
      const after = to[index] ?? number(0);
      const strictly = [condition(apply("+", after, number(1)), "<=", before), condition(number(0), "<=", before)];
      broken = await this.show(situation, strictly);
      if (broken === null) return null;
      if (index === from.length - 1) break;
      const grows = await this.show(situation, [condition(after, "<=", before)]);
      if (grows !== null) return grows;
    }
    return broken ?? this.show(situation, [ABSURD]);
  }

  /** Proves all the goals and records the cases, or records nothing. */
  private async show(situation: Situation, goals: readonly Condition[]): Promise<Break | null> {
    const cases: ProofCase[] = [];
    for (const goal of goals) {
      const assumptions = assumptionsFor(situation, goal);
      const decision = await this.arithmetic.decide({ assumptions, goal }, { z3: this.z3 });
      if (decision.kind !== "proved") {
        return { goal, values: decision.kind === "false" ? decision.counterexample : null };
      }
      cases.push({ ...this.place, assumptions, goal, by: decision.by });
    }
    this.cases.push(...cases);
    return null;
  }
}

function goalOf({ output, relation, formula }: OutputClaim, values: readonly Formula[]): Condition {
  const value = present(values[output]);
  return relation === ">=" ? condition(formula, "<=", value) : condition(value, relation, formula);
}

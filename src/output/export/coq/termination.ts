/** Termination, by well-founded induction on a ranking. A proof runs the body and builds the rule that it took. */
import { ABSURD } from "../../../search/arithmetic/arithmetic.js";
import { present } from "../../../base/errors.js";
import {
  type Condition,
  condition,
  negate,
  substitute,
  substituteCondition,
  variable,
} from "../../../logic/formula.js";
import { type Body, type Call, callsOf, pathsOf } from "../../../relations/system.js";
import { atLeastZero, bindingAt, headOf, type Relation, variablesOfRule } from "../relations.js";
import { type Term, ZERO } from "../terms.js";
import { conjoin } from "./definitions.js";
import { block, casesOn, conjunction, intros, print, projection, quantified } from "./script.js";
import type { Known } from "./theorem.js";
import { neededFor, type Setting, Walk } from "./walk.js";

export interface TerminationGoal {
  readonly relation: Relation;
  readonly given: readonly Condition[];
  /** Of one length for all the goals of a lemma. */
  readonly ranking: readonly Term[];
}

export class TerminationClaims {
  readonly statement: string;

  constructor(private readonly goals: readonly TerminationGoal[]) {
    this.statement = this.state(() => []);
  }

  known(theorem: string): Known[] {
    return this.goals.map(({ relation, given }, index, { length }) => ({
      kind: "terminates",
      relation,
      given,
      theorem,
      proof: projection(theorem, index, length),
    }));
  }

  prove(setting: Setting): string[] | null {
    const { goals } = this;
    const { length } = present(goals[0]).ranking;
    const proofs: string[][] = [];
    for (const goal of goals) {
      const proof = new Run(setting, goal, goals).prove();
      if (proof === null) return null;
      proofs.push(proof);
    }
    if (length === 0) return conjoin(proofs);
    const instances = goals.map(({ relation: { parameters }, ranking }, index) => [
      ...intros(parameters),
      `exact (${[projection(`All ${listOf(ranking)}`, index, goals.length), ...parameters].join(" ")} eq_refl).`,
    ]);
    return [
      `enough (All : forall Rank, ${this.state(({ ranking }) => [`Rank = ${listOf(ranking)}`])}).`,
      ...block(conjoin(instances)),
      `intro Rank. induction Rank as [Rank IH] using (well_founded_ind (lex_founded ${length})).`,
      ...conjoin(proofs),
    ];
  }

  private state(first: (goal: TerminationGoal) => string[]): string {
    return conjunction(
      this.goals.map((goal) => {
        const { parameters, outputs } = goal.relation;
        const premises = [...parameters.map(variable).map(atLeastZero), ...goal.given].map(print.condition);
        const returns = quantified("exists", outputs, headOf(goal.relation));
        return quantified("forall", parameters, [...first(goal), ...premises, returns].join(" -> "));
      }),
    );
  }
}

function listOf(terms: readonly Term[]): string {
  return `(${[...terms.map(print.term), "nil"].join(" :: ")})`;
}

/** The proof of one goal, with all the goals of its lemma as induction hypotheses. */
class Run {
  /** The rules come in the order in which the body is walked. */
  private nextRule = 0;

  constructor(
    private readonly setting: Setting,
    private readonly goal: TerminationGoal,
    private readonly hypotheses: readonly TerminationGoal[],
  ) {}

  prove(): string[] | null {
    const { script } = this.setting;
    const { relation, given, ranking } = this.goal;
    script.restart();
    const signs = relation.parameters.map(() => script.fresh());
    const walk = Walk.start(this.setting, relation, signs, this.needed());
    const preconditions = given.map((test) => {
      const name = script.fresh();
      walk.suppose(test, name);
      return name;
    });
    walk.lines.push(
      ...intros([...relation.parameters, ...(ranking.length > 0 ? ["->"] : []), ...signs, ...preconditions]),
    );
    return this.follow(relation.body, walk, signs);
  }

  private needed(): Set<string> {
    const { relations } = this.setting;
    const { body, rules } = this.goal.relation;
    const calls = callsOf(body);
    const tests = rules.flatMap(({ steps }) => steps.flatMap((step) => (step.kind === "assume" ? [step.test] : [])));
    const demands = calls.flatMap((call) => {
      const callee = relations.of(call.callee);
      const lemmas = this.setting.about(callee).filter(({ kind }) => kind === "terminates");
      if (lemmas.some(({ given }) => given.length === 0)) return [];
      const own = this.hypotheses.filter(({ relation }) => relation === callee);
      const conditions = own.flatMap(({ given, ranking }) => [...given, ...ranking.map(atLeastZero)]);
      if (own.length === 0) return call.args.map(atLeastZero);
      return [...conditions, ...lemmas.flatMap(({ given }) => given)].map((test) =>
        substituteCondition(test, bindingAt(callee, call)),
      );
    });
    return neededFor([...tests, ...demands], calls, relations, (callee) => this.setting.about(callee));
  }

  /** `before` names the premises that the rule that is being built has so far. */
  private follow(body: Body, walk: Walk, before: readonly string[]): string[] | null {
    const { script } = this.setting;
    const premises = [...before];
    for (; body.kind === "call"; body = body.next) {
      const proof = this.returns(body.call, walk);
      if (proof === null) return this.neverReached(body, walk);
      const evidence = script.fresh();
      walk.lines.push(`destruct (${proof}) as (${[...body.call.binds, evidence].join(" & ")}).`);
      walk.returned(body.call, evidence);
      premises.push(evidence);
    }
    if (body.kind === "return") {
      const { relation } = this.goal;
      const rule = present(relation.rules[this.nextRule++]);
      const proof = [rule.name, ...variablesOfRule(relation, rule), ...premises].join(" ");
      return [...walk.lines, `do ${relation.outputs.length} eexists. exact (${proof}).`];
    }
    const name = script.fresh();
    const lines = [...walk.lines, casesOn(body.test, name)];
    for (const [test, next] of [[body.test, body.yes] as const, [negate(body.test), body.no] as const]) {
      const fork = walk.fork();
      fork.suppose(test, name);
      const proof = this.follow(next, fork, [...premises, name]);
      if (proof === null) return null;
      lines.push(...block(proof));
    }
    return lines;
  }

  private neverReached(body: Body, walk: Walk): string[] | null {
    this.nextRule += pathsOf(body).length;
    const derivation = walk.derive(ABSURD);
    return derivation && [...walk.lines, "exfalso.", ...this.setting.script.prove(derivation)];
  }

  /** A proof term that gives the outputs of the call. */
  private returns(call: Call, walk: Walk): string | null {
    const { relations, script } = this.setting;
    const callee = relations.of(call.callee);
    const binding = bindingAt(callee, call);
    const meet = (given: readonly Condition[]): string[] | null =>
      walk.establish(given.map((test) => substituteCondition(test, binding)));
    const apply = (head: string, between: readonly string[], preconditions: readonly string[]): string | null => {
      const signs = walk.establish(call.args.map(atLeastZero));
      return signs && [print.call(head, call.args), ...between, ...signs, ...preconditions].join(" ");
    };
    for (const known of walk.knownAt(call)) {
      const preconditions = known.kind === "terminates" ? meet(known.given) : null;
      if (known.kind !== "terminates" || preconditions === null) continue;
      script.theorems.add(known.theorem);
      return apply(known.proof, [], preconditions);
    }
    for (const [index, { relation, given, ranking }] of this.hypotheses.entries()) {
      const preconditions = relation === callee ? meet(given) : null;
      const after = ranking.map((component) => substitute(component, binding));
      const falls = preconditions && this.falls(walk, this.goal.ranking, after);
      if (preconditions === null || falls === null) continue;
      return apply(
        projection(`IH ${listOf(after)} ${falls}`, index, this.hypotheses.length),
        ["eq_refl"],
        preconditions,
      );
    }
    return null;
  }

  /** A proof term for `lex`. */
  private falls(walk: Walk, [before, ...from]: readonly Term[], [after = ZERO, ...to]: readonly Term[]): string | null {
    if (before === undefined) return null;
    const strictly = walk.establish([condition(after, "<", before), atLeastZero(before)]);
    if (strictly !== null) return `(or_introl (conj ${strictly.join(" ")}))`;
    const weakly = from.length === 0 ? null : walk.establish([condition(after, "<=", before)]);
    const later = weakly && this.falls(walk, from, to);
    return weakly && later && `(or_intror (conj ${weakly.join(" ")} ${later}))`;
  }
}

/**
 * Termination, by well-founded induction on a ranking. Of deterministic relations it says that a call has outputs, and
 * a proof runs the body and builds the rule that it took. Of others it says that a call halts.
 */
import { present } from "../../../base/errors.js";
import { type Condition, condition, negate, sortOf, substitute, substituteCondition } from "../../../logic/formula.js";
import { type Term, ZERO } from "../../../logic/terms.js";
import { type Fact, statementOf } from "../../../proof/claims.js";
import type { Part, Refutation } from "../../../proof/object.js";
import { bindingAt } from "../../../proof/sites.js";
import type { Body, Call, Step } from "../../../relations/system.js";
import { headOf, type Relation, type Relations, signsOf, variablesOfRule } from "../relations.js";
import { callSitesOf, conjoin, signsOfOutputs } from "./definitions.js";
import { type Application, casesOn, scriptOf } from "./script.js";
import { block, conjunction, intros, projection, quantified } from "./syntax.js";
import type { Known } from "./theorem.js";

/** That every call under the fact's conditions ends. `first` are premises before all others. */
export function terminationOf(fact: Fact, relations: Relations, first: readonly string[] = []): string {
  const relation = relations.of(fact.recurrence);
  const { recurrence, name, parameters, outputs, print } = relation;
  const premises = [...signsOf(recurrence.parameters), ...statementOf(fact, recurrence).given].map(print.condition);
  const ends = relations.deterministic
    ? quantified("exists", outputs, headOf(relation))
    : [`${name}_halts`, ...parameters].join(" ");
  return quantified("forall", parameters, [...first, ...premises, ends].join(" -> "));
}

export class TerminationClaims {
  readonly statement: string;

  constructor(
    private readonly facts: readonly Fact[],
    private readonly known: Known,
  ) {
    this.statement = conjunction(facts.map((fact) => terminationOf(fact, known.relations)));
  }

  /** Lets later proofs use the facts, as the theorem of this name. */
  learn(theorem: string): void {
    this.facts.forEach((fact, index, { length }) => this.known.add(fact, () => projection(theorem, index, length)));
  }

  prove(parts: ReadonlyMap<Fact, Part>): string[] {
    const { facts } = this;
    const { relations } = this.known;
    const proofs = conjoin(facts.map((fact) => new Descent(fact, facts, parts, this.known).prove()));
    const { length } = present(parts.get(present(facts[0]))).ranking;
    if (length === 0) return proofs;
    const rank = (fact: Fact): string => listOf(present(parts.get(fact)).ranking, relations.of(fact.recurrence));
    const instances = facts.map((fact, index) => {
      const { parameters } = relations.of(fact.recurrence);
      return [
        ...intros(parameters),
        `exact (${[projection(`All ${rank(fact)}`, index, facts.length), ...parameters].join(" ")} eq_refl).`,
      ];
    });
    return [
      `enough (All : forall Rank, ${conjunction(facts.map((fact) => terminationOf(fact, relations, [`Rank = ${rank(fact)}`])))}).`,
      ...block(conjoin(instances)),
      `intro Rank. induction Rank as [Rank IH] using (well_founded_ind (lex_founded ${length})).`,
      ...proofs,
    ];
  }
}

function listOf(terms: readonly Term[], { print }: Relation): string {
  return `(${[...terms.map(print.term), "nil"].join(" :: ")})`;
}

/** The proof of one fact, with all those of its lemma as induction hypotheses. */
class Descent {
  private readonly relation: Relation;
  private readonly given: readonly Condition[];
  /** Calls and rules come in the order in which the body is walked. */
  private nextCall = 0;
  private nextRule = 0;

  constructor(
    private readonly fact: Fact,
    private readonly facts: readonly Fact[],
    private readonly parts: ReadonlyMap<Fact, Part>,
    private readonly known: Known,
  ) {
    this.relation = known.relations.of(fact.recurrence);
    this.given = statementOf(fact, this.relation.recurrence).given;
  }

  prove(): string[] {
    const { relation } = this;
    const { relations } = this.known;
    const signs = signsOf(relation.recurrence.parameters).map((_, index) => `S${index}`);
    const ranked = this.rankingOf(this.fact).length > 0 ? ["->"] : [];
    const start = intros([...relation.parameters, ...ranked, ...signs, ...this.given.map((_, index) => `G${index}`)]);
    if (relations.deterministic) return [...start, ...this.follow(relation.body, [], signs)];
    const cases = callSitesOf(relation).map(({ call, steps, fresh }) => [
      ...intros([
        ...variablesOfRule(relation, { steps, fresh }).slice(relation.parameters.length),
        ...signsOf(fresh).map(() => "?"),
        ...steps.map((_, position) => `P${position}`),
      ]),
      ...signsOfOutputs(steps, relations),
      ...this.ends(call, steps),
    ]);
    return [...start, "constructor.", ...cases.flatMap(block)];
  }

  private rankingOf(fact: Fact): readonly Term[] {
    return present(this.parts.get(fact)).ranking;
  }

  private follow(start: Body, before: readonly Step[], signs: readonly string[]): string[] {
    const { relation } = this;
    const { relations } = this.known;
    const { print, spell } = relation;
    const [lines, steps] = [[] as string[], [...before]];
    let body = start;
    for (; body.kind === "call"; body = body.next) {
      const step = { kind: "call", call: body.call } as const;
      const binds = body.call.binds.map(spell);
      lines.push(
        `assert (${quantified("exists", binds, relations.premiseOf(relation, step))}) as (${binds.join(" & ")} & P${steps.length}).`,
        ...block(this.ends(body.call, steps)),
        ...signsOfOutputs([step], relations, steps.length),
      );
      steps.push(step);
    }
    if (body.kind !== "branch") {
      const rule = present(relation.rules[this.nextRule++]);
      const proof = [
        rule.name,
        ...variablesOfRule(relation, rule),
        ...signs,
        ...steps.map((_, position) => `P${position}`),
      ];
      return [...lines, `do ${relation.outputs.length} eexists. exact (${proof.join(" ")}).`];
    }
    const side = (test: Condition, next: Body): string[] =>
      block(this.follow(next, [...steps, { kind: "assume", test }], signs));
    return [
      ...lines,
      casesOn(print, body.test, negate(body.test), `P${steps.length}`),
      ...side(body.test, body.yes),
      ...side(negate(body.test), body.no),
    ];
  }

  /** Tactics that show that the call ends. */
  private ends(call: Call, steps: readonly Step[]): string[] {
    const premises = [...steps.map((step) => (step.kind === "assume" ? step.test : null)), ...this.given];
    return [
      ...this.given.map((_, index) => `pose proof G${index} as P${steps.length + index}.`),
      ...scriptOf(present(present(this.parts.get(this.fact)).refutations[this.nextCall++]), {
        print: this.relation.print,
        premise: (position) => present(premises[position]),
        use: this.known.uses(steps),
        end: (refutation) => this.application(call, refutation),
      }),
    ];
  }

  private application({ callee, args }: Call, end: Extract<Refutation, { kind: "ends" | "falls" }>): Application {
    const { relation, facts } = this;
    const { recurrence } = this.known.relations.of(callee);
    const binding = bindingAt(recurrence, args);
    const given = statementOf(end.fact, recurrence).given.map((test) => substituteCondition(test, binding));
    const signs = recurrence.parameters.filter((name) => sortOf(name) === "Nat").map(() => "ltac:(natural)");
    if (end.kind === "ends")
      return {
        conditions: given,
        term: (shown) => [relation.print.call(this.known.proofOf(end.fact), args), ...signs, ...shown].join(" "),
      };
    const before = this.rankingOf(this.fact);
    const after = this.rankingOf(end.fact).map((component) => substitute(component, binding));
    const compare = (place: number, by: "<" | "<="): Condition =>
      condition(present(after[place]), by, present(before[place]));
    const level = before.slice(0, end.place).map((_, place) => compare(place, "<="));
    return {
      conditions: [...given, ...level, compare(end.place, "<"), condition(ZERO, "<=", present(before[end.place]))],
      term: (shown) => {
        const lower = shown
          .slice(given.length, -2)
          .reduceRight(
            (rest, name) => `(or_intror (conj ${name} ${rest}))`,
            `(or_introl (conj ${shown.slice(-2).join(" ")}))`,
          );
        const hypothesis = projection(`IH ${listOf(after, relation)} ${lower}`, facts.indexOf(end.fact), facts.length);
        return [relation.print.call(hypothesis, args), "eq_refl", ...signs, ...shown.slice(0, given.length)].join(" ");
      },
    };
  }
}

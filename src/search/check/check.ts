/**
 * The way from a guess to a lemma: it looks for the argument that the kernel will check.
 *
 * Claims on outputs speak of the calls that return, and are proved by induction on the run: each path may assume them
 * of its own calls. Termination is proved by induction on the ranking, and may assume proved claims on the outputs of
 * the calls before the one at hand, since those have returned.
 */
import { InternalError, present } from "../../base/errors.js";
import { type Condition, condition, negate, substitute, substituteCondition, variable } from "../../logic/formula.js";
import { type Term, ZERO } from "../../logic/terms.js";
import { conclusionOf, type Fact, rankingsOf, statementOf } from "../../proof/claims.js";
import type { ArguedLemma, Part, Refutation } from "../../proof/object.js";
import { bindingAt, type Site, sitesOf, statedBody } from "../../proof/sites.js";
import type { Call } from "../../relations/system.js";
import { ABSURD, type Arithmetic } from "../arithmetic/arithmetic.js";
import { type Valuation, withinLimits } from "../arithmetic/normalise.js";
import type { Lemma, ProofCase } from "../findings.js";
import type { Knowledge, Known } from "../knowledge.js";
import { Break, CaseSearch, type Clause } from "./case.js";
import { Evaluations } from "./evaluation.js";
import { Premises, type Source } from "./premises.js";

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
  /** A ranking from a hint must fall at every call between the facts' recurrences, whatever is known of them. */
  readonly source?: Lemma["source"];
  /** Whether Z3 may be asked. */
  readonly z3?: boolean;
  /** Check, but keep nothing. */
  readonly trial?: boolean;
}

export class Checker {
  private readonly evaluations: Evaluations;

  constructor(
    readonly knowledge: Knowledge,
    readonly arithmetic: Arithmetic,
  ) {
    this.evaluations = new Evaluations(knowledge);
  }

  /** Proves the facts together and adds them to the knowledge, or tells where the induction breaks. */
  async check(
    facts: readonly Fact[],
    { source = "guess", z3 = true, trial = false }: CheckOptions = {},
  ): Promise<Failure | null> {
    const kinds = new Set(facts.map(({ claim }) => claim.kind === "terminates"));
    if (kinds.size !== 1) throw new InternalError("a lemma of mixed claims");
    const kind = kinds.has(false) ? "induction" : source === "hint" ? "strictDescent" : "descent";
    const induction = new Induction(facts, kind, this, this.evaluations, z3);
    const parts: Part[] = [];
    for (const fact of facts) {
      const part = await induction.prove(fact);
      if ("fact" in part) return part;
      parts.push(part);
    }
    const { cases, uses, evaluated } = induction;
    const argument = { kind, parts, evaluations: [...evaluated] } as const;
    if (!trial) this.knowledge.add({ facts, source, uses: [...uses], cases, by: induction.by, argument });
    return null;
  }
}

class Induction {
  readonly cases: ProofCase[] = [];
  readonly uses = new Set<string>();
  readonly evaluated = new Set<ArguedLemma>();
  by: Lemma["by"] = "maude";
  private readonly rankings: ReadonlyMap<Fact, readonly Term[]>;
  private readonly source: Source;

  constructor(
    private readonly facts: readonly Fact[],
    private readonly kind: "induction" | "descent" | "strictDescent",
    private readonly checker: Checker,
    evaluations: Evaluations,
    private readonly z3: boolean,
  ) {
    const { knowledge } = checker;
    const rankings = rankingsOf(facts, kind === "strictDescent");
    this.rankings = new Map(facts.map((fact, index) => [fact, present(rankings[index])]));
    const evaluationOf = new Map<Fact, ArguedLemma>();
    this.source = {
      recurrence: (name) => knowledge.recurrence(name),
      about: (callee, args) => {
        const own = this.about(callee);
        const run = own.length > 0 ? null : evaluations.at(callee, args);
        for (const fact of run?.facts ?? []) evaluationOf.set(fact, present(run));
        const unnamed = (more: readonly Fact[] = []): Known[] => more.map((fact) => ({ fact, lemma: null }));
        return [...unnamed(run?.facts), ...knowledge.about(callee), ...unnamed(kind === "induction" ? own : [])];
      },
      note: ({ fact, lemma }) => {
        if (lemma !== null) this.uses.add(lemma);
        if (evaluationOf.has(fact)) this.evaluated.add(present(evaluationOf.get(fact)));
      },
    };
  }

  async prove(fact: Fact): Promise<Part | Failure> {
    const recurrence = this.source.recurrence(fact.recurrence);
    const refutations: Refutation[] = [];
    for (const site of sitesOf(statedBody(recurrence))) {
      if ((site.kind === "return") !== (this.kind === "induction")) continue;
      const result = (site.kind === "call" ? this.endsAlways(site.call) : null) ?? (await this.close(fact, site));
      if (!("kind" in result)) return result;
      refutations.push(result);
    }
    return { ranking: present(this.rankings.get(fact)), refutations };
  }

  private about(callee: string): Fact[] {
    return this.facts.filter(({ recurrence }) => recurrence === callee);
  }

  private mustFall(callee: string): boolean {
    return this.kind === "strictDescent" && this.about(callee).length > 0;
  }

  /** Most calls need no arithmetic. */
  private endsAlways({ callee }: Call): Refutation | null {
    const known = this.checker.knowledge
      .about(callee)
      .find(({ fact }) => fact.claim.kind === "terminates" && fact.given.length === 0);
    if (known === undefined || this.mustFall(callee)) return null;
    this.source.note(known);
    return { kind: "ends", fact: known.fact, premises: [] };
  }

  private async close(fact: Fact, site: Site): Promise<Refutation | Failure> {
    const recurrence = this.source.recurrence(fact.recurrence);
    const { given, conclusion } = statementOf(fact, recurrence);
    const binding = bindingAt(
      recurrence,
      recurrence.parameters.map(variable),
      site.kind === "return" ? site.values : [],
    );
    const here = (test: Condition): Condition => substituteCondition(test, binding);
    const premises = new Premises(site.steps, this.source);
    const claimed = conclusionOf(fact.claim, recurrence);
    const goals = new Set(claimed === null ? [] : [here(claimed)]);
    const closing = site.kind === "call" ? this.waysToEnd(fact, site.call, premises, goals) : [];
    const start = withinLimits(() => premises.with(given.map(here), conclusion && negate(here(conclusion)), closing));
    const search = new CaseSearch(this.checker.arithmetic, premises.outputs, this.z3);
    const result =
      start === null ? new Break(null, null) : await search.refute(start.facts, start.denial, start.clauses);
    const branch = premises.tests.map(premises.shown);
    if (result instanceof Break) {
      const goal = result.goal ?? (claimed && here(claimed));
      const callee = site.kind === "call" ? site.call.callee : null;
      const values = result.values && premises.visible(result.values, recurrence.parameters);
      return { fact, path: site.path, callee, branch, goal: goal === null ? ABSURD : premises.shown(goal), values };
    }
    const { by } = search;
    if (by === "z3") this.by = by;
    const assumptions = [...fact.given.map(here), ...branch, ...premises.bounds.map(premises.shown)];
    for (const goal of goals.size === 0 && closing.length === 0 ? [ABSURD] : goals)
      this.cases.push({ recurrence: fact.recurrence, path: site.path, assumptions, goal: premises.shown(goal), by });
    return result;
  }

  /** By an earlier lemma, or by a fact of this one whose ranking is lower. `goals` gets the conditions that served. */
  private waysToEnd(caller: Fact, { callee, args }: Call, premises: Premises, goals: Set<Condition>): Clause[] {
    const recurrence = this.source.recurrence(callee);
    const binding = bindingAt(recurrence, args);
    const meets = (fact: Fact): Condition[] =>
      statementOf(fact, recurrence).given.map((test) => substituteCondition(test, binding));
    const way = (conditions: Condition[], close: Extract<Clause, { conclusion: null }>["close"]): Clause => ({
      conditions,
      conclusion: null,
      close: (shown) => (conditions.forEach((test) => goals.add(test)), close(shown)),
    });
    const earlier = this.mustFall(callee) ? [] : this.source.about(callee, args.map(premises.valueOf));
    const before = present(this.rankings.get(caller));
    return [
      ...this.about(callee).flatMap((fact) => {
        const after = present(this.rankings.get(fact)).map((component) => substitute(component, binding));
        const compare = (place: number, relation: "<" | "<="): Condition =>
          condition(present(after[place]), relation, present(before[place]));
        return before.map((component, place) => {
          const level = before.slice(0, place).map((_, at) => compare(at, "<="));
          const conditions = [...meets(fact), ...level, compare(place, "<"), condition(ZERO, "<=", component)];
          return way(conditions, (shown) => ({ kind: "falls", fact, place, premises: shown }));
        });
      }),
      ...earlier
        .filter(({ fact }) => fact.claim.kind === "terminates")
        .map((known) =>
          way(
            meets(known.fact),
            (shown) => (this.source.note(known), { kind: "ends", fact: known.fact, premises: shown }),
          ),
        ),
    ];
  }
}

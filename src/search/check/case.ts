/** One case of an induction: the search for a refutation of its premises, with the facts on its calls. */
import { present } from "../../base/errors.js";
import { type Condition, negate } from "../../logic/formula.js";
import { type Deduction, suppose } from "../../proof/deduction.js";
import { type Constraint, constraintOf, keyOf, negation } from "../../proof/normal.js";
import type { Refutation } from "../../proof/object.js";
import { type Arithmetic, type Reasoner, refuteQuickly } from "../arithmetic/arithmetic.js";
import { evidently } from "../arithmetic/definitions.js";
import { holdsAt } from "../arithmetic/falsify.js";
import type { Valuation } from "../arithmetic/normalise.js";
import { CHECKS } from "../limits.js";

/** What follows once its conditions are shown: a fact about a call that has returned, or the end of the case. */
export type Clause = { readonly conditions: readonly Condition[] } & (
  | { readonly conclusion: Constraint; deduce(premises: Deduction[]): Deduction }
  | { readonly conclusion: null; close(premises: Deduction[]): Refutation }
);

/** Where a case could not be closed. */
export class Break {
  constructor(
    /** What was to be shown, unless that was the case's own goal. */
    readonly goal: Condition | null,
    /** Values that meet all the premises, or null when the case was only left undecided. */
    readonly values: Valuation | null,
  ) {}
}

interface State {
  readonly facts: readonly Deduction[];
  readonly denial: Deduction | null;
  /** The condition that `denial` denies, unless it is the case's own goal. */
  readonly goal: Condition | null;
  /** Those not used yet. */
  readonly clauses: readonly Clause[];
}

type Result = Refutation | Break;

export class CaseSearch {
  by: Reasoner = "maude";
  private searches = CHECKS.searches;

  constructor(
    private readonly arithmetic: Arithmetic,
    /** The names that calls bind, in order. */
    private readonly outputs: readonly string[],
    private readonly z3: boolean,
  ) {}

  refute(facts: readonly Deduction[], denial: Deduction | null, clauses: readonly Clause[]): Promise<Result> {
    this.searches += CHECKS.searchesPerClause * clauses.length;
    return this.gather({ facts, denial, goal: null, clauses: [] }, clauses);
  }

  /** Takes in order the facts whose conditions follow at once, and keeps the others for case splits. */
  private async gather(start: State, clauses: readonly Clause[]): Promise<Result> {
    const facts = [...start.facts];
    const kept: Clause[] = [];
    const shown: (readonly [Deduction, Deduction, Refutation])[] = [];
    const unshown = new Set<string>();
    const show = (test: Condition): Deduction | null => {
      const constraint = constraintOf(test);
      const known = evidently(...facts.filter((fact) => keyOf(fact) === keyOf(constraint)))(constraint);
      const key = `${facts.length} ${keyOf(constraint)}`;
      if (known !== null || unshown.has(key)) return known;
      const [fact, denial] = [suppose(constraint), suppose(negation(constraint))];
      const refutation = refuteQuickly({ facts, denial, outputs: this.outputs }, this.arithmetic.deadline);
      if (refutation === null) return (unshown.add(key), null);
      shown.push([fact, denial, refutation]);
      facts.push(fact);
      return fact;
    };
    for (const clause of clauses) {
      const premises: Deduction[] = [];
      const holds = (test: Condition): boolean => {
        const premise = show(test);
        return premise !== null && premises.push(premise) > 0;
      };
      if (clause.conclusion !== null && clause.conditions.every(holds)) facts.push(clause.deduce(premises));
      else kept.push(clause);
    }
    const last = await this.close({ ...start, facts, clauses: kept });
    return shown.reduceRight((rest, [fact, denial, refutation]) => split(fact, rest, denial, refutation), last);
  }

  private async close(state: State): Promise<Result> {
    const { facts, denial, clauses, goal } = state;
    if (this.searches-- <= 0) return new Break(goal, null);
    const closing = clauses.filter(({ conclusion }) => conclusion === null);
    if (denial === null && closing.length > 0)
      return this.use(closing.find(({ conditions }) => conditions.length === 0) ?? present(closing[0]), state);
    const outcome = await this.arithmetic.refute(
      { facts, denial, outputs: this.outputs },
      this.z3 && clauses.length === 0,
    );
    if (outcome.kind === "proved") {
      if (outcome.by === "z3") this.by = "z3";
      return outcome.refutation;
    }
    if (outcome.kind === "unknown") {
      const next = closing[0] ?? clauses[0];
      return next === undefined ? new Break(goal, null) : this.use(next, state);
    }
    // A model that breaks no clause is a counterexample. One that does shows which cases to split.
    const model = outcome.counterexample;
    const broken = clauses.find(
      ({ conditions, conclusion }) =>
        holdsAt(
          conditions.map((test) => constraintOf(test)),
          model,
        ) !== false &&
        (conclusion === null || holdsAt([conclusion], model) !== true),
    );
    return broken === undefined ? new Break(goal, model) : this.use(broken, state);
  }

  /** Splits on each condition of the clause. Where all hold it gives its conclusion. */
  private async use(clause: Clause, state: State, premises: Deduction[] = []): Promise<Result> {
    const clauses = state.clauses.filter((other) => other !== clause);
    const test = clause.conditions[premises.length];
    if (test === undefined) {
      if (clause.conclusion === null) return clause.close(premises);
      return this.close({ ...state, clauses, facts: [...state.facts, clause.deduce(premises)] });
    }
    const constraint = constraintOf(test);
    const known = evidently(...state.facts.filter((fact) => keyOf(fact) === keyOf(constraint)))(constraint);
    if (known !== null) return this.use(clause, state, [...premises, known]);
    const [fact, denial] = [suppose(constraint), suppose(constraintOf(negate(test)))];
    // The denial of the latest condition that would end the case is the best aim for a certificate.
    const aims = clause.conclusion === null;
    const others = await this.close(
      aims
        ? { facts: [...state.facts, ...(state.denial === null ? [] : [state.denial])], denial, goal: test, clauses }
        : { ...state, facts: [...state.facts, denial], clauses },
    );
    if (others instanceof Break) return others;
    return split(
      fact,
      await this.use(clause, { ...state, facts: [...state.facts, fact] }, [...premises, fact]),
      denial,
      others,
    );
  }
}

function split(fact: Deduction, holding: Result, denial: Deduction, denied: Refutation): Result {
  if (holding instanceof Break) return holding;
  return {
    kind: "split",
    sides: [
      { supposed: fact, refutation: holding },
      { supposed: denial, refutation: denied },
    ],
  };
}

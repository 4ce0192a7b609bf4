/** What a proof can say of a relation, and how the kernel is told of it. */
import { present } from "../base/errors.js";
import { type Condition, condition, type Formula, variable } from "../logic/formula.js";
import { fractionOf, overCommonDenominator, overIntegers, roundDown, type Term, ZERO } from "../logic/terms.js";
import { outputVariable, type Recurrence } from "../relations/system.js";

/** What is said of one recurrence, over its parameters. */
export type Claim =
  /** Whenever a call returns, this output stands in this relation to the formula. */
  | {
      readonly kind: "output";
      readonly output: number;
      readonly relation: "=" | "<=" | ">=";
      readonly formula: Formula;
    }
  /** Whenever a call returns, this holds of its parameters and its outputs, which `outputVariable` names. */
  | { readonly kind: "relation"; readonly condition: Condition }
  /**
   * No call begins an endless chain of calls. At each call that no earlier lemma covers, the ranking falls
   * lexicographically: some component is at least 0 in the caller and smaller in the callee, and those before it do not
   * grow. Without recursion the ranking is empty.
   */
  | { readonly kind: "terminates"; readonly ranking: readonly Formula[] };

export type OutputClaim = Extract<Claim, { kind: "output" }>;

export interface Fact {
  readonly recurrence: string;
  /** The claim is made only of calls that meet all of these. Unless it is on termination, they may name outputs. */
  readonly given: readonly Condition[];
  readonly claim: Claim;
}

/** A fact with its denominators cleared. Without a conclusion it is on termination. */
export interface Statement {
  readonly given: readonly Condition[];
  readonly conclusion: Condition | null;
}

const statements = new WeakMap<Fact, Statement>();

export function statementOf(fact: Fact, recurrence: Recurrence): Statement {
  let statement = statements.get(fact);
  if (statement === undefined) {
    const conclusion = conclusionOf(fact.claim, recurrence);
    statement = { given: fact.given.map(overIntegers), conclusion: conclusion && overIntegers(conclusion) };
    statements.set(fact, statement);
  }
  return statement;
}

/** A claim on outputs as one condition on the parameters and the output variables. */
export function conclusionOf(claim: Claim, recurrence: Recurrence): Condition | null {
  if (claim.kind !== "output") return claim.kind === "relation" ? claim.condition : null;
  const { relation, formula } = claim;
  const value = variable(outputVariable(recurrence, claim.output));
  return relation === ">=" ? condition(formula, "<=", value) : condition(value, relation, formula);
}

/**
 * The rankings of one lemma as terms, padded to one length. Clearing denominators lets a component fall by less than
 * 1, so a ranking that is `literal`, as a user's is, is rounded down instead.
 */
export function rankingsOf(facts: readonly Fact[], literal: boolean): Term[][] {
  const rankings = facts.map(({ claim }) => (claim.kind === "terminates" ? claim.ranking.map(fractionOf) : []));
  const places = Array.from({ length: Math.max(...rankings.map(({ length }) => length)) }, (_, place) => {
    const components = rankings.map((ranking) => ranking[place] ?? fractionOf(ZERO));
    const scales = !literal && components.every(({ denominator }) => denominator.kind === "number");
    return scales ? overCommonDenominator(components).numerators : components.map(roundDown);
  });
  return facts.map((_, index) => places.map((place) => present(place[index])));
}

/** What may be assumed at one site of a body: the tests of its path, and the facts on the calls before it. */
import { present } from "../../base/errors.js";
import { holds } from "../../logic/evaluate.js";
import {
  type Condition,
  type Formula,
  substitute,
  substituteCondition,
  variablesOf,
  variable,
} from "../../logic/formula.js";
import { conclusionOf, statementOf } from "../../proof/claims.js";
import { type Deduction, deduction } from "../../proof/deduction.js";
import { constraintOf } from "../../proof/normal.js";
import { bindingAt } from "../../proof/sites.js";
import { type Call, COST, outputVariable, type Recurrence, type Step } from "../../relations/system.js";
import { type Valuation, withinLimits } from "../arithmetic/normalise.js";
import type { Known } from "../knowledge.js";
import type { Clause } from "./case.js";

/** Where the facts come from. */
export interface Source {
  recurrence(name: string): Recurrence;
  /** All that may be used of a call. The arguments have the closed forms of earlier calls put in. */
  about(callee: string, args: readonly Formula[]): readonly Known[];
  /** Told of each fact that is applied. */
  note(known: Known): void;
}

interface Returned {
  readonly call: Call;
  readonly position: number;
  readonly callee: Recurrence;
  readonly facts: readonly Known[];
}

function namesIn(tests: readonly Condition[]): Set<string> {
  return variablesOf(...tests.flatMap(({ left, right }) => [left, right]));
}

export class Premises {
  readonly tests: Condition[] = [];
  /** The conclusions that were applied, other than closed forms. */
  readonly bounds: Condition[] = [];
  /** The names that calls bind, in order. */
  readonly outputs: string[] = [];
  private readonly calls: Returned[] = [];
  private readonly closedForms = new Map<string, Formula>();

  constructor(
    private readonly steps: readonly Step[],
    private readonly source: Source,
  ) {
    for (const [position, step] of steps.entries()) {
      if (step.kind === "assume") this.tests.push(step.test);
      else this.take(step.call, position);
    }
  }

  /** For people: with the closed forms in place of the outputs that have one. */
  readonly valueOf = (formula: Formula): Formula => substitute(formula, this.closedForms);
  readonly shown = (test: Condition): Condition => substituteCondition(test, this.closedForms);

  /** The values of the parameters and of what has no closed form. */
  visible(model: Valuation, parameters: readonly string[]): Valuation {
    const names = [...parameters, ...model.keys()].filter((name) => !this.closedForms.has(name));
    return new Map(names.map((name) => [name, model.get(name) ?? 0n]));
  }

  /** The start of the search, with the conditions of the claim and its denial numbered after the path's steps. */
  with(
    given: readonly Condition[],
    denied: Condition | null,
    closing: readonly Clause[],
  ): { facts: Deduction[]; denial: Deduction | null; clauses: Clause[] } {
    const premise = (test: Condition, position: number): Deduction =>
      deduction(constraintOf(test), { kind: "premise", position });
    const path = this.steps.map((step) => (step.kind === "assume" ? step.test : null));
    const facts = [...path, ...given].flatMap(
      (test, position) => (test && withinLimits(() => premise(test, position))) ?? [],
    );
    const aims = [...(denied === null ? [] : [denied]), ...closing.flatMap(({ conditions }) => conditions)];
    const needed = namesIn([...this.tests, ...given, ...aims]);
    const clauses = this.calls.toReversed().map((returned) => this.clausesOn(returned, needed));
    const isTame = ({ conditions }: Clause): boolean =>
      withinLimits(() => conditions.map((test) => constraintOf(test))) !== null;
    return {
      facts,
      denial: denied && premise(denied, path.length + given.length),
      clauses: [...clauses.reverse().flat(), ...closing].filter(isTame),
    };
  }

  /** Once an output has a closed form, no other claim on it alone adds anything. */
  private take(call: Call, position: number): void {
    const callee = this.source.recurrence(call.callee);
    const args = call.args.map(this.valueOf);
    const all = this.source.about(call.callee, args).filter(({ fact }) => fact.claim.kind !== "terminates");
    const exact = new Map<number, Known>();
    for (const known of all) {
      const { claim, given } = known.fact;
      if (claim.kind !== "output" || claim.relation !== "=" || exact.has(claim.output)) continue;
      if (!given.every((test) => isEvident(substituteCondition(test, bindingAt(callee, args))))) continue;
      exact.set(claim.output, known);
      this.closedForms.set(present(call.binds[claim.output]), substitute(claim.formula, bindingAt(callee, args)));
    }
    const facts = all.filter(
      (known) => known.fact.claim.kind !== "output" || (exact.get(known.fact.claim.output) ?? known) === known,
    );
    this.calls.push({ call, position, callee, facts });
    this.outputs.push(...call.binds);
  }

  /** The facts on outputs that are needed. What they speak of is needed in turn. */
  private clausesOn({ call, position, callee, facts }: Returned, needed: Set<string>): Clause[] {
    const binding = bindingAt(callee, call.args, call.binds.map(variable));
    const here = (test: Condition): Condition => substituteCondition(test, binding);
    const clauses = new Map<Known, Clause | null>();
    const isNeeded = ({ fact }: Known): boolean => {
      const spoken = namesIn([present(statementOf(fact, callee).conclusion)]);
      const binds = call.binds.filter((_, output) => spoken.has(outputVariable(callee, output)));
      const cost = present(call.binds[COST]);
      return binds.includes(cost) ? needed.has(cost) : binds.length === 0 || binds.some((name) => needed.has(name));
    };
    for (
      let known = facts.find(isNeeded);
      known !== undefined;
      known = facts.find((one) => !clauses.has(one) && isNeeded(one))
    ) {
      const { fact } = known;
      const statement = statementOf(fact, callee);
      const [conditions, claimed] = [statement.given.map(here), here(present(statement.conclusion))];
      // A result too large to work with, such as fact(10^6), stays unknown: the cost may not depend on it.
      const conclusion = withinLimits(() => constraintOf(claimed));
      const used = known;
      const deduce = (premises: Deduction[]): Deduction => {
        this.source.note(used);
        const isShown = fact.claim.kind === "output" && this.closedForms.has(present(call.binds[fact.claim.output]));
        if (!isShown) this.bounds.push(here(present(conclusionOf(fact.claim, callee))));
        return deduction(present(conclusion), { kind: "use", fact, position }, ...premises);
      };
      clauses.set(known, conclusion && { conditions, conclusion, deduce });
      if (conclusion !== null) for (const name of namesIn([...conditions, claimed])) needed.add(name);
    }
    return facts.flatMap((known) => clauses.get(known) ?? []);
  }
}

/** True of numerals. */
function isEvident(test: Condition): boolean {
  return namesIn([test]).size === 0 && withinLimits(() => holds(test, new Map())) === true;
}

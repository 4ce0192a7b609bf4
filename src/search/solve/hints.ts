/** Puts the user's hints before the checker. */
import { ABSURD } from "../arithmetic/arithmetic.js";
import { present } from "../../base/errors.js";
import {
  type Condition,
  condition,
  substitute,
  substituteCondition,
  variable,
  variablesOf,
} from "../../logic/formula.js";
import { checkHintNames, type Hint } from "../../logic/hint.js";
import { printCondition } from "../../logic/print.js";
import { COST, type Recurrence } from "../../relations/system.js";
import type { Failure } from "../check/check.js";
import type { Group } from "../../relations/groups.js";
import { type Domain, EVERYWHERE } from "../guess/view.js";
import type { Knowledge, Known } from "../knowledge.js";
import type { Fact, HintVerdict } from "../findings.js";
import { type Context, proveMost } from "./context.js";

/** A hint as it applies to one of the recurrences of its function. */
interface Instance {
  readonly hint: Hint;
  readonly fact: Fact;
  readonly fixed: readonly Condition[];
  outcome: Failure | "proved" | "undecided";
}

export class Hints {
  private readonly instances: readonly Instance[];
  /** Equal preconditions are one object, by which facts are seen to share a domain. */
  private readonly preconditions = new Map<string, Fact["given"]>();
  private readonly triedAt = new Map<Group, number>();

  /** Refuses a hint with a name that is no parameter of its function. */
  constructor(
    private readonly hints: readonly Hint[],
    groups: readonly Group[],
  ) {
    this.instances = hints.flatMap((hint) =>
      targetsOf(hint, groups).map((target): Instance => ({
        hint,
        fact: this.factOf(hint, target),
        fixed: fixedIn(target),
        outcome: "undecided",
      })),
    );
  }

  /** Checks the group's hints that are not proved yet, unless nothing has been learnt since the last time. */
  async attempt(context: Context, group: Group): Promise<void> {
    const pending = this.within(group).filter(({ outcome }) => outcome !== "proved");
    if (pending.length === 0 || this.triedAt.get(group) === context.knowledge.lemmas.length) return;
    for (const kind of ["output", "terminates"]) {
      const batch = pending.filter(({ fact }) => fact.claim.kind === kind);
      const failures = await proveMost(
        context,
        batch.map(({ fact }) => fact),
        { source: "hint" },
      );
      for (const instance of batch) instance.outcome = failures.find(({ fact }) => fact === instance.fact) ?? "proved";
    }
    this.triedAt.set(group, context.knowledge.lemmas.length);
  }

  /** The preconditions of the group's proved hints. */
  domainOf(group: Group): Domain {
    const proved = this.within(group).filter(({ outcome, fact }) => outcome === "proved" && fact.given.length > 0);
    return proved.length === 0 ? EVERYWHERE : new Map(proved.map(({ fact }) => [fact.recurrence, fact.given]));
  }

  verdicts(knowledge: Knowledge): HintVerdict[] {
    return this.hints.map((hint) => {
      const own = this.instances.filter((instance) => instance.hint === hint);
      const outcomes = own.map(({ outcome, fact }) =>
        outcome === "proved" && !holdsOfProgram(fact, knowledge) ? "undecided" : outcome,
      );
      const fixed = own.flatMap((instance) => instance.fixed);
      const failures = outcomes.filter((outcome) => typeof outcome !== "string");
      const failure = failures.find(({ values }) => values !== null) ?? failures[0];
      if (failure === undefined) {
        return {
          hint,
          fixed,
          status: outcomes.length === 0 ? "unused" : outcomes.includes("undecided") ? "open" : "proved",
          failure: null,
        };
      }
      const { fact, branch, goal, values, callee } = failure;
      // The ranking is not at fault when nothing says that a callee returns.
      if (goal === ABSURD && callee !== null) return { hint, fixed, status: "open", failure: null, waitsFor: callee };
      return {
        hint,
        fixed,
        status: values === null ? "open" : "failed",
        failure: { recurrence: fact.recurrence, branch, goal, values },
      };
    });
  }

  private within({ members }: Group): Instance[] {
    return this.instances.filter(({ fact }) => members.some(({ name }) => name === fact.recurrence));
  }

  private factOf({ claim, given }: Hint, { name, outputs, origin }: Recurrence): Fact {
    const eliminated = origin.eliminated ?? new Map();
    const tests = given.map((test) => substituteCondition(test, eliminated));
    const key = tests.map(printCondition).join(" and ");
    if (!this.preconditions.has(key)) this.preconditions.set(key, tests);
    const subject = { recurrence: name, given: present(this.preconditions.get(key)) };
    if (claim.kind === "ranking") {
      return {
        ...subject,
        claim: { kind: "terminates", ranking: claim.ranking.map((part) => substitute(part, eliminated)) },
      };
    }
    const output = claim.kind === "cost" ? COST : outputs.indexOf("result");
    return {
      ...subject,
      claim: { kind: "output", output, relation: claim.relation, formula: substitute(claim.formula, eliminated) },
    };
  }
}

/**
 * A fact speaks of the calls of a recurrence that return. Where a speculative call diverges, the program may return
 * although the recurrence does not, and then the fact says nothing of it.
 */
function holdsOfProgram({ recurrence, given }: Fact, knowledge: Knowledge): boolean {
  const returns = ({ fact }: Known): boolean => fact.claim.kind === "terminates" && fact.given === given;
  return (
    knowledge.about(recurrence).some(returns) || knowledge.returnsOrDiverges({ callee: recurrence, speculative: false })
  );
}

function fixedIn({ origin }: Recurrence): Condition[] {
  return [...(origin.eliminated ?? [])].map(([name, value]) => condition(variable(name), "=", value));
}

/** The recursive recurrences of the hint's function if it has any, else its others. */
function targetsOf(hint: Hint, groups: readonly Group[]): Recurrence[] {
  const { claim, given, functionName } = hint;
  const named = (recursive: boolean): Recurrence[] =>
    groups
      .flatMap((group) => (group.recursive === recursive ? group.members : []))
      .filter(({ origin }) => origin.name === functionName);
  const all = named(true).length > 0 ? named(true) : named(false);
  const namesOf = ({ parameters, origin }: Recurrence): string[] => [
    ...parameters,
    ...(origin.eliminated?.keys() ?? []),
  ];
  const used = variablesOf(
    ...(claim.kind === "ranking" ? claim.ranking : [claim.formula]),
    ...given.flatMap(({ left, right }) => [left, right]),
  );
  const fitting = all.filter((recurrence) => [...used].every((name) => namesOf(recurrence).includes(name)));
  if (fitting.length === 0 && all[0] !== undefined) checkHintNames(hint, namesOf(all[0]));
  return fitting.filter(({ outputs }) => claim.kind !== "result" || outputs.includes("result"));
}

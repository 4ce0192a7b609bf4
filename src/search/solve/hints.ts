/** Puts the user's hints before the checker. A hint is proved when it is proved of every call of its function. */
import { present } from "../../base/errors.js";
import {
  apply,
  type Condition,
  condition,
  substitute,
  substituteCondition,
  variable,
  variablesOf,
} from "../../logic/formula.js";
import { checkHintNames, type Hint, namesUsedBy } from "../../logic/hint.js";
import { isNonNegative } from "../../logic/integral.js";
import { printCondition } from "../../logic/print.js";
import type { Fact } from "../../proof/claims.js";
import type { Group } from "../../relations/groups.js";
import { nameable, obstacleIn, recursionFrom, type Target, targetsOf } from "../../relations/hints.js";
import { outputVariable, RAISED, type Recurrence } from "../../relations/system.js";
import { ABSURD } from "../arithmetic/arithmetic.js";
import type { Failure } from "../check/check.js";
import type { HintVerdict } from "../findings.js";
import { type Domain, EVERYWHERE } from "../guess/view.js";
import type { Knowledge, Known } from "../knowledge.js";
import { type Context, proveMost } from "./context.js";

/** A hint as a fact on one of the recurrences of its function. */
interface Instance {
  readonly target: Target;
  readonly fact: Fact;
  outcome: Failure | "proved" | "undecided" | { readonly reason: string };
}

/** Where mutually recursive functions have several rankings each, this many combinations are tried. */
const MAX_COMBINATIONS = 8;

export class Hints {
  private readonly targets = new Map<Hint, readonly Target[]>();
  private readonly instances = new Map<Target, Instance>();
  /** Equal preconditions are one object, by which facts are seen to share a domain. */
  private readonly preconditions = new Map<string, Fact["given"]>();
  private readonly triedAt = new Map<Group, number>();
  /** The facts that are lemmas now. A ranking can be one without falling at all the calls that its hint speaks of. */
  private readonly lemmas = new Set<Fact>();

  /** Refuses a hint on a recursion that uses a name which is no variable of it. */
  constructor(
    hints: readonly Hint[],
    private readonly groups: readonly Group[],
  ) {
    const recurrences = groups.flatMap(({ members }) => members);
    const recursions = groups.flatMap(({ members, recursive }) => (recursive ? members : []));
    for (const hint of hints) {
      const targets = targetsOf(hint, recurrences);
      const named = (hint.span === null ? recurrences : recursions).find(
        ({ origin }) => origin.name === hint.functionName,
      );
      if (targets.length === 0 && named !== undefined) checkHintNames(hint, nameable(named));
      this.targets.set(hint, targets);
      for (const target of targets.filter(({ meaning }) => meaning !== null)) {
        this.instances.set(target, { target, fact: this.factOf(hint, target), outcome: "undecided" });
      }
    }
  }

  /** Checks the group's hints that are not proved yet, unless nothing has been learnt since the last time. */
  async attempt(context: Context, group: Group): Promise<void> {
    const pending = this.within(group.members).filter(({ outcome }) => outcome !== "proved");
    if (pending.length === 0 || this.triedAt.get(group) === context.knowledge.lemmas.length) return;
    const claims = pending.filter((instance) => !isRanking(instance));
    const failures = await this.proveMost(context, claims);
    for (const instance of claims) instance.outcome = failures.find(({ fact }) => fact === instance.fact) ?? "proved";
    const rankings = pending.filter(isRanking);
    for (const instance of rankings) if (instance.outcome !== "proved") await this.rank(context, instance);
    // Rankings that fail alone may still show termination together, each under its own condition.
    const unused = rankings.filter(
      ({ fact }) => !this.lemmas.has(fact) && !context.knowledge.terminates(fact.recurrence),
    );
    await this.proveMost(context, unused);
    this.triedAt.set(group, context.knowledge.lemmas.length);
  }

  /** The preconditions of the group's proved hints. */
  domainOf(group: Group): Domain {
    const proved = this.within(group.members).filter(({ fact }) => this.lemmas.has(fact) && fact.given.length > 0);
    return proved.length === 0 ? EVERYWHERE : new Map(proved.map(({ fact }) => [fact.recurrence, fact.given]));
  }

  verdicts(knowledge: Knowledge): HintVerdict[] {
    return [...this.targets].map(([hint, targets]) => ({
      hint,
      fixed: targets.flatMap(({ recurrence }) => fixedIn(recurrence)),
      failure: null,
      ...this.verdictOn(hint, targets, knowledge),
    }));
  }

  private verdictOn(
    hint: Hint,
    targets: readonly Target[],
    knowledge: Knowledge,
  ): Pick<HintVerdict, "status"> & Partial<HintVerdict> {
    const tied = targets.filter(({ obstacle }) => obstacle === null).map((one) => present(this.instances.get(one)));
    const outcomes = tied.flatMap(({ outcome }) => (typeof outcome === "string" ? [] : [outcome]));
    const failures = outcomes.filter((outcome) => "fact" in outcome);
    const failure = failures.find(({ values }) => values !== null) ?? failures[0];
    if (failure !== undefined) {
      const { fact, branch, goal, values, callee } = failure;
      // The ranking is not at fault when nothing says that a callee returns, or only that it does on some arguments.
      const isOutside =
        fact.claim.kind === "terminates" &&
        ![...recursionFrom(knowledge.recurrence(fact.recurrence), knowledge.system)].some(
          ({ name }) => name === callee,
        );
      if (callee !== null && (goal === ABSURD || isOutside)) return { status: "open", waitsFor: callee };
      return {
        status: values === null ? "open" : "failed",
        failure: { recurrence: fact.recurrence, branch, goal, values },
      };
    }
    const reason =
      obstacleIn(hint, targets, knowledge.system) ??
      targets.find(({ obstacle }) => obstacle !== null)?.obstacle ??
      outcomes.find((outcome) => "reason" in outcome)?.reason;
    if (reason !== undefined) return { status: "open", reason };
    if (tied.length === 0) return this.unusedVerdict(hint);
    const isProved = tied.every(({ outcome, fact }) => outcome === "proved" && holdsOfProgram(fact, knowledge));
    return { status: isProved ? "proved" : "open" };
  }

  private unusedVerdict(hint: Hint): Pick<HintVerdict, "status" | "reason"> {
    const named = this.groups.flatMap(({ members }) => members).find(({ origin }) => origin.name === hint.functionName);
    const unknown = named && namesUsedBy(hint).find((name) => !nameable(named).includes(name));
    if (unknown === undefined) return { status: "unused" };
    return { status: "open", reason: `\`${unknown}\` is no variable of ${hint.functionName}` };
  }

  /**
   * Checks a ranking in one lemma with a ranking for each recurrence through which its function calls itself. So it has
   * to fall at each of those calls, whatever else is known to terminate.
   */
  private async rank({ checker, knowledge }: Context, instance: Instance): Promise<void> {
    const { recurrence } = instance.target;
    const sameHint = present([...this.targets.values()].find((targets) => targets.includes(instance.target)));
    let combinations = [[instance]];
    for (const other of recursionFrom(recurrence, knowledge.system)) {
      if (other === recurrence) continue;
      const rankings = this.within([other]).filter(isRanking);
      const choices =
        other.origin.name === recurrence.origin.name
          ? rankings.filter(({ target }) => sameHint.includes(target))
          : rankings;
      if (choices.length === 0) {
        instance.outcome = {
          reason: `${recurrence.origin.name} calls itself through ${other.name}, which has no ranking`,
        };
        return;
      }
      combinations = combinations
        .flatMap((chosen) => choices.map((choice) => [...chosen, choice]))
        .slice(0, MAX_COMBINATIONS);
    }
    for (const chosen of combinations) {
      const facts = chosen.map(({ fact }) => fact);
      const failure = await checker.check(facts, { source: "hint" });
      if (failure === null) {
        for (const fact of facts) this.lemmas.add(fact);
        instance.outcome = "proved";
        return;
      }
      const culprit = present(chosen.find(({ fact }) => fact === failure.fact)).target;
      const reason = `it rests on the ranking of ${culprit.recurrence.origin.name}, which is not proved`;
      instance.outcome = sameHint.includes(culprit) ? failure : { reason };
    }
  }

  private async proveMost(context: Context, instances: readonly Instance[]): Promise<Failure[]> {
    const facts = instances.map(({ fact }) => fact);
    const failures = await proveMost(context, facts, { source: "hint" });
    for (const fact of facts) if (failures.every((failure) => failure.fact !== fact)) this.lemmas.add(fact);
    return failures;
  }

  private within(recurrences: readonly Recurrence[]): Instance[] {
    return [...this.instances.values()].filter(({ target }) => recurrences.includes(target.recurrence));
  }

  private factOf({ claim, given }: Hint, { recurrence, meaning }: Target): Fact {
    const { inputs, outputs } = present(meaning);
    const tests = given.map((test) => substituteCondition(test, inputs));
    const names = variablesOf(...tests.flatMap(({ left, right }) => [left, right]));
    const key = JSON.stringify([...tests.map(printCondition), ...names]);
    if (!this.preconditions.has(key)) this.preconditions.set(key, tests);
    const subject = { recurrence: recurrence.name, given: present(this.preconditions.get(key)) };
    if (claim.kind === "ranking") {
      return {
        ...subject,
        claim: { kind: "terminates", ranking: claim.ranking.map((part) => substitute(part, inputs)) },
      };
    }
    const { relation } = claim;
    const [spoken, formula] = [substitute(claim.left, outputs), substitute(claim.formula, inputs)];
    // A claim on the result is about the calls that return. The others give 0, which no bound on a size is below.
    const holdsOfZero = relation === "<=" && spoken.kind === "variable" && isNonNegative(formula);
    const raised = claim.kind === "result" && !holdsOfZero ? outputs.get(RAISED) : undefined;
    const left = raised === undefined ? spoken : apply("ifz", raised, spoken, formula);
    if (left.kind === "variable") {
      const output = recurrence.outputs.findIndex((_, at) => outputVariable(recurrence, at) === left.name);
      return { ...subject, claim: { kind: "output", output, relation, formula } };
    }
    const compared = relation === ">=" ? condition(formula, "<=", left) : condition(left, relation, formula);
    return { ...subject, claim: { kind: "relation", condition: compared } };
  }
}

function isRanking({ fact }: Instance): boolean {
  return fact.claim.kind === "terminates";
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

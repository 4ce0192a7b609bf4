import type { TimeShares } from "../arithmetic/time-shares.js";
import { TooComplex } from "../../logic/polynomial.js";
import { TooLarge } from "../../logic/evaluate.js";
import type { Condition, Formula } from "../../logic/formula.js";
import type { Checker, CheckOptions, Failure } from "../check/check.js";
import type { Group } from "../../relations/groups.js";
import { type Domain, type Member, type View, viewOf } from "../guess/view.js";
import { callsOf } from "../../relations/system.js";
import { normalise } from "../arithmetic/normalise.js";
import { polynomialGrowth } from "../arithmetic/readback.js";
import type { LemmaCache } from "../cache.js";
import type { Knowledge } from "../knowledge.js";
import { CHECKS } from "../limits.js";
import type { Fact, OutputClaim } from "../../proof/claims.js";

/** What every step of the search for a proof works with. */
export interface Context {
  readonly knowledge: Knowledge;
  readonly checker: Pick<Checker, "check">;
  readonly cache: LemmaCache;
  readonly deadline: TimeShares;
  /** What the entry's inputs satisfy: the assumptions, and that a `Bool` is at most 1. */
  readonly inputs: readonly Condition[];
  /** Closed forms that fit all samples and were not proved, by recurrence, to explain a gap. */
  readonly unproved: Set<string>;
}

const views = new WeakMap<Group, { knowledge: Knowledge; domain: Domain; facts: number; view: View }>();

/** The group under the preconditions, with all that is known by now. */
export function look({ knowledge, deadline }: Context, group: Group, domain: Domain): View {
  const names = group.members.flatMap(({ body }) => callsOf(body).map(({ callee }) => callee));
  const facts = names.reduce((count, name) => count + knowledge.about(name).length, 0);
  const last = views.get(group);
  if (last?.knowledge === knowledge && last.domain === domain && last.facts === facts) return last.view;
  const view = viewOf(group, domain, knowledge, deadline);
  views.set(group, { knowledge, domain, facts, view });
  return view;
}

/** A formula or a number that outgrows its limit ends one attempt, and not the search. */
export async function unlessTooLarge<T>(attempt: Promise<T>): Promise<T | null> {
  try {
    return await attempt;
  } catch (error) {
    if (error instanceof TooComplex || error instanceof TooLarge) return null;
    throw error;
  }
}

export type Subject = Pick<Member, "name" | "given">;

function claimsOn({ knowledge }: Pick<Context, "knowledge">, { name, given }: Subject): Fact["claim"][] {
  return knowledge
    .about(name)
    .flatMap(({ fact }) => (fact.given.every((test) => given.includes(test)) ? [fact.claim] : []));
}

/** The formulas proved to stand in the relation to an output, under these very conditions or some of them. */
export function provedFormulas(
  context: Pick<Context, "knowledge">,
  subject: Subject,
  output: number,
  relation: OutputClaim["relation"],
): Formula[] {
  return claimsOn(context, subject).flatMap((claim) =>
    claim.kind === "output" && claim.output === output && claim.relation === relation ? [claim.formula] : [],
  );
}

export function hasExact(context: Context, subject: Subject, output: number): boolean {
  return provedFormulas(context, subject, output, "=").length > 0;
}

/** The closed form of an output, or else its upper bounds. */
export function upperBounds(context: Context, subject: Subject, output: number): Formula[] {
  return [...provedFormulas(context, subject, output, "="), ...provedFormulas(context, subject, output, "<=")];
}

/** How fast the best bound on an output grows. */
export function knownGrowth(context: Context, subject: Subject, output: number): number {
  return Math.min(...upperBounds(context, subject, output).map((bound) => polynomialGrowth(normalise(bound))));
}

export function isTerminating(context: Context, subject: Subject): boolean {
  return claimsOn(context, subject).some(({ kind }) => kind === "terminates");
}

export function factOn({ name, given }: Subject, claim: Fact["claim"]): Fact {
  return { recurrence: name, given, claim };
}

/** Proves as many of the facts as hold together, dropping one at each break. Gives the breaks. */
export async function proveMost(
  { checker }: Context,
  facts: readonly Fact[],
  options: CheckOptions = {},
): Promise<Failure[]> {
  const failures: Failure[] = [];
  for (let left = facts; left.length > 0;) {
    const failure = await checker.check(left, options);
    if (failure === null) break;
    failures.push(failure);
    left = left.filter((fact) => fact !== failure.fact);
  }
  return failures;
}

/** Whether some guess passed the check. */
export async function tryGuesses<Guess>(
  guesser: { guesses(): Iterable<Guess>; learn(failure: Failure): void },
  check: (guess: Guess) => Promise<Failure | null | "hopeless">,
): Promise<boolean> {
  let [checks, undecided] = [0, 0];
  for (const guess of guesser.guesses()) {
    const failure = await check(guess);
    if (failure === null) return true;
    if (failure === "hopeless" || ++checks >= CHECKS.guesses) break;
    if (failure.values === null && ++undecided >= CHECKS.undecided) break;
    guesser.learn(failure);
  }
  return false;
}

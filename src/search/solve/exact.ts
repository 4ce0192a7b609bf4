/** Finds and proves closed forms. */
import { normalise } from "../arithmetic/normalise.js";
import { simplify } from "../arithmetic/simplify.js";
import { present } from "../../base/errors.js";
import { Random } from "../../base/random.js";
import type { Formula } from "../../logic/formula.js";
import { COST } from "../../relations/system.js";
import type { Group } from "../../relations/groups.js";
import { composeRoutes } from "../guess/compose.js";
import { type Effort, ExactGuesser } from "../guess/exact.js";
import { movesOfFailure } from "../guess/moves.js";
import { type Domain, isOver, type Member, type Route, type View } from "../guess/view.js";
import type { Fact } from "../../proof/claims.js";
import { smallPoints } from "../guess/points.js";
import { CHECKS, FIT } from "../limits.js";
import { type Context, factOn, hasExact, look, proveMost } from "./context.js";

interface Sought {
  readonly member: Member;
  readonly output: number;
}

export type EffortFor = (recurrence: string, output: number) => Effort | "none";

/** Costs depend on results and not the reverse, so the two are sought in turn. */
export async function findExact(
  context: Context,
  group: Group,
  domain: Domain,
  wanted: "results" | "cost",
  effort: EffortFor,
): Promise<void> {
  const view = look(context, group, domain);
  const sought = view
    .flatMap((member) => member.recurrence.outputs.map((_, output) => ({ member, output })))
    .filter(({ member, output }) => (output === COST) === (wanted === "cost") && !hasExact(context, member, output));
  if (group.recursive) await fitAll(context, view, sought, effort);
  else
    await proveMost(
      context,
      sought.flatMap((one) => composed(context, one)),
    );
}

/** An output of an approximate relation can have a closed form only if no choice changes it. */
function seemsDetermined({ knowledge }: Context, { member, output }: Sought): boolean {
  if (member.recurrence.approximate !== true) return true;
  const random = new Random();
  const runners = [0, 1, 2].map(() => knowledge.sampler(undefined, random));
  return [...smallPoints({ ...member, active: member.parameters, landmarks: [] }, FIT.agreements)].every((point) => {
    const [first, ...others] = runners.map(
      (runner) => runner.call(member.name, [...point.values()], FIT.fuelPerSample)?.[output],
    );
    return others.every((other) => other === first || other === undefined || first === undefined);
  });
}

function equation({ member, output }: Sought, formula: Formula): Fact {
  return factOn(member, { kind: "output", output, relation: "=", formula });
}

/** Without recursion, the closed forms of the callees give the caller's. */
function composed({ deadline }: Context, sought: Sought): Fact[] {
  const { member, output } = sought;
  const { parameters: order, given: assumptions } = member;
  const valueOf = ({ values }: Route): Formula | null =>
    isOver(normalise(present(values[output])), order) ? present(values[output]) : null;
  const formula = composeRoutes(member, valueOf, deadline);
  return formula === null ? [] : [equation(sought, simplify(formula, { assumptions, order, deadline }))];
}

interface Attempt extends Sought {
  readonly guesser: ExactGuesser;
  guess: Formula | null;
  undecided: number;
}

/** Checks the guesses together. Where the induction breaks it samples, and replaces the guesses that are wrong there. */
async function fitAll(context: Context, view: View, sought: readonly Sought[], effort: EffortFor): Promise<void> {
  const { knowledge, checker, deadline } = context;
  const attempts: Attempt[] = [];
  for (const { member, output } of sought) {
    const work = effort(member.name, output);
    if (work === "none" || !seemsDetermined(context, { member, output })) continue;
    const runner = member.recurrence.approximate === true ? knowledge.sampler() : knowledge.interpreter;
    const guesser = new ExactGuesser(view, member, output, work, runner, deadline);
    const guess = guesser.next();
    // Each member's cost is a part of every other's.
    if (guess === null && output === COST) return;
    attempts.push({ member, output, guesser, guess, undecided: 0 });
  }
  for (let checks = 0; checks < CHECKS.fits + attempts.length; checks++) {
    const live = attempts.filter(({ guess }) => guess !== null);
    const facts = live.map((attempt) => equation(attempt, present(attempt.guess)));
    const failure = live.length === 0 ? null : await checker.check(facts);
    if (failure === null) return;
    const visits = movesOfFailure(view, failure).flatMap(({ member, point, calls }) => [
      { callee: member, point },
      ...calls,
    ]);
    const wrong = live.filter(({ member, guesser, guess }) =>
      visits.map(({ callee, point }) => callee === member && guesser.refutes(present(guess), point)).includes(true),
    );
    for (const attempt of wrong) attempt.guess = attempt.guesser.next();
    if (wrong.length > 0) continue;
    const stuck = present(live[facts.indexOf(failure.fact)]);
    if (stuck.output === COST && failure.values === null) context.unproved.add(stuck.member.name);
    stuck.guess = ++stuck.undecided < CHECKS.undecidedFits && checks < CHECKS.fits ? stuck.guesser.next() : null;
  }
}

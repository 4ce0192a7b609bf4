/** Finds and proves bounds on the outputs that have no closed form. */
import { normalise } from "../arithmetic/normalise.js";
import { positivePart } from "../arithmetic/operators.js";
import { distinct, Polynomial } from "../../logic/polynomial.js";
import { polynomialGrowth, toFormula } from "../arithmetic/readback.js";
import { simplify } from "../arithmetic/simplify.js";
import { present } from "../../base/errors.js";
import type { Formula } from "../../logic/formula.js";
import { COST } from "../../relations/system.js";
import type { Group } from "../../relations/groups.js";
import { composeRoutes } from "../guess/compose.js";
import { envelope, flatten, overestimate, smooth } from "../guess/estimate.js";
import { simpleBounds } from "../guess/relations.js";
import { SUBLINEAR_SCALES } from "../guess/scales.js";
import type { Solution } from "../guess/template.js";
import { UpperGuesser } from "../guess/upper.js";
import { type Domain, type Member, type Route, valuesOf, type View } from "../guess/view.js";
import type { Fact } from "../findings.js";
import { type Context, factOn, hasExact, look, proveMost, tryGuesses, upperBounds } from "./context.js";

export function atMost(member: Member, output: number, formula: Formula): Fact {
  return factOn(member, { kind: "output", output, relation: "<=", formula });
}

/** Simple bounds, from above and below, on the results that `wanted` picks. */
export async function relateResults(
  context: Context,
  group: Group,
  domain: Domain,
  wanted: (recurrence: string, output: number) => boolean,
): Promise<void> {
  const view = await look(context, group, domain);
  const facts = view.flatMap((member) =>
    member.recurrence.outputs
      .flatMap((_, output) =>
        output !== COST && wanted(member.name, output) && upperBounds(context, member, output).length === 0
          ? simpleBounds(view, member, output, context.knowledge.interpreter)
          : [],
      )
      .map((claim) => factOn(member, claim)),
  );
  await proveMost(context, facts, { z3: false });
}

/** A bound of the least order that can be proved, on one output of each member, unless it has one as good. */
export async function findUpper(context: Context, group: Group, domain: Domain, output: number): Promise<void> {
  const view = await look(context, group, domain);
  const inexact = view.filter((member) => !hasExact(context, member, output));
  const growthOf = (member: Member): number =>
    Math.min(...upperBounds(context, member, output).map((bound) => polynomialGrowth(normalise(bound))));
  const known = Math.max(0, ...inexact.map(growthOf));
  if (known < 1 || view.some(({ recurrence }) => output >= recurrence.outputs.length)) return;
  if (!group.recursive) return estimate(context, present(view[0]), output);
  const attempt = (seen: View, z3: boolean): Promise<boolean> => {
    const guesser = new UpperGuesser(seen, output, context.deadline, null, hintedRankings(context, seen));
    const guesses = (): Iterable<Solution> => guesser.guesses(known === Infinity ? Infinity : SUBLINEAR_SCALES);
    return tryGuesses({ guesses, learn: (failure) => guesser.learn(failure) }, (bounds) => {
      const open = [...bounds].filter(([member]) => !hasExact(context, member, output));
      return context.checker.check(
        open.map(([member, bound]) => atMost(member, output, toFormula(bound, member.parameters))),
        { z3 },
      );
    });
  };
  const coarse = smoothed(view, output);
  if (coarse !== null && ((await attempt(view, false)) || (await attempt(coarse, false)))) return;
  await attempt(view, true);
}

/** A tight bound on a periodic output can be too hard to prove. Null where the output has no period. */
function smoothed(view: View, output: number): View | null {
  const valuesIn = (members: View): string =>
    members.flatMap((member) => valuesOf(member, output).map(({ key }) => key)).join(";");
  const coarse = view.map((member) => ({
    ...member,
    routes: member.routes.map((route) => ({
      ...route,
      values: route.values.with(output, toFormula(smooth(normalise(present(route.values[output]))))),
    })),
  }));
  return valuesIn(coarse) === valuesIn(view) ? null : coarse;
}

/** The user's ranking measures the recursion where no size that the recurrence shows does. */
function hintedRankings({ knowledge }: Context, view: View): Solution {
  const facts = knowledge.lemmas.flatMap(({ source, facts }) => (source === "hint" ? facts : []));
  const partsOf = ({ name }: Member): Formula[] =>
    facts.flatMap(({ recurrence, claim }) => (recurrence === name && claim.kind === "terminates" ? claim.ranking : []));
  return new Map(
    view.map((member) => [member, Polynomial.sum(partsOf(member).map((part) => positivePart(normalise(part))))]),
  );
}

/** Without recursion, the bounds of the callees give the caller's. */
async function estimate(context: Context, member: Member, output: number): Promise<void> {
  const { parameters: order } = member;
  const { deadline, checker } = context;
  const boundOf = ({ values, end }: Route): Formula | null => {
    const bound = overestimate(normalise(present(values[output])), order, end.unknowns);
    return bound && toFormula(bound);
  };
  const whole = composeRoutes(member, boundOf, deadline, (_, yes, no) =>
    toFormula(envelope(normalise(yes), normalise(no))),
  );
  if (whole === null) return;
  const options = distinct([flatten(normalise(whole)), normalise(whole)]);
  for (const option of options) {
    const formula = simplify(toFormula(option), { order, deadline });
    if ((await checker.check([atMost(member, output, formula)])) === null) return;
  }
}

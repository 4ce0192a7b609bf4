/** Finds and proves bounds on the outputs that have no closed form. */
import { normalise } from "../arithmetic/normalise.js";
import { positivePart } from "../arithmetic/operators.js";
import { type Atom, atomsOf, distinct, Polynomial } from "../../logic/polynomial.js";
import { GROWTH, polynomialGrowth, toFormula } from "../arithmetic/readback.js";
import { simplify, sizeOf } from "../arithmetic/simplify.js";
import { present } from "../../base/errors.js";
import type { Formula } from "../../logic/formula.js";
import { COST } from "../../relations/system.js";
import type { Group } from "../../relations/groups.js";
import { composeRoutes } from "../guess/compose.js";
import { envelope, flatten, overestimate, smooth } from "../guess/estimate.js";
import { simpleBounds } from "../guess/relations.js";
import type { Solution } from "../guess/template.js";
import { UpperGuesser } from "../guess/upper.js";
import { type Domain, type Member, type Route, valuesOf, type View } from "../guess/view.js";
import { compareGrowth } from "../../logic/growth.js";
import type { Failure } from "../check/check.js";
import { TEMPLATE, UPPER } from "../limits.js";
import type { Fact } from "../../proof/claims.js";
import { type Context, factOn, hasExact, knownGrowth, look, proveMost, tryGuesses, upperBounds } from "./context.js";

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
  const view = look(context, group, domain);
  const facts = view.flatMap((member) =>
    member.recurrence.outputs
      .flatMap((_, output) =>
        output !== COST && wanted(member.name, output) && upperBounds(context, member, output).length === 0
          ? simpleBounds(view, member, output, context.knowledge.sampler())
          : [],
      )
      .map((claim) => factOn(member, claim)),
  );
  await proveMost(context, facts, { z3: false });
}

/** A bound of the least order that can be proved, on one output of each member, unless it has one as good. */
export async function findUpper(context: Context, group: Group, domain: Domain, output: number): Promise<void> {
  const view = look(context, group, domain);
  const inexact = view.filter((member) => !hasExact(context, member, output));
  const known = Math.max(0, ...inexact.map((member) => knownGrowth(context, member, output)));
  if (known < GROWTH.iterated || view.some(({ recurrence }) => output >= recurrence.outputs.length)) return;
  if (!group.recursive) return estimate(context, view, output, known);
  const attempt = (seen: View, z3: boolean): Promise<boolean> => {
    const guesser = new UpperGuesser(
      seen,
      output,
      context.knowledge.sampler(),
      context.deadline,
      null,
      hintedRankings(context, seen),
    );
    const guesses = (): Iterable<Solution> => guesser.guesses(known);
    const check = (bounds: Solution, scale: number, z3: boolean): Promise<Failure | null> => {
      const open = [...bounds].filter(([member]) => !hasExact(context, member, output));
      const facts = open.map(([member, bound]) =>
        atMost(member, output, toFormula(bound.scaled(scale), member.parameters)),
      );
      return context.checker.check(facts, { z3 });
    };
    return tryGuesses({ guesses, learn: (failure) => guesser.learn(failure) }, async (bounds) => {
      const isLogged = atomsOf(...bounds.values()).some(({ operator }) => operator === "log2" || operator === "log");
      const failure = await check(bounds, 1, z3 && !isLogged);
      // The laws of logarithms lose a little, which a larger factor makes up for.
      const mayLack =
        failure?.values === null &&
        isLogged &&
        output === COST &&
        polynomialGrowth(Polynomial.sum([...bounds.values()])) < 1;
      return mayLack && (await check(bounds, UPPER.slack, false)) === null ? null : failure;
    });
  };
  const coarse = smoothed(view, output);
  const periodic = atomsOf(...view.flatMap((member) => valuesOf(member, output))).filter(
    ({ operator }) => operator === "mod",
  );
  for (const seen of coarse === null ? [] : periodic.length > 1 ? [coarse] : [view, coarse])
    if (await attempt(seen, false)) return;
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
async function estimate(context: Context, view: View, output: number, known: number): Promise<void> {
  const member = present(view[0]);
  const { parameters: order } = member;
  const { deadline, checker } = context;
  const boundOf = ({ values, end }: Route): Formula | null => {
    const bound = overestimate(normalise(present(values[output])), order, end);
    return bound && toFormula(bound);
  };
  const whole = composeRoutes(member, boundOf, deadline, (_, yes, no) =>
    toFormula(envelope(normalise(yes), normalise(no))),
  );
  if (whole === null) return;
  const flat = flatten(normalise(whole));
  const proves = (bound: Polynomial, z3: boolean): Promise<Failure | null> =>
    checker.check([atMost(member, output, simplify(toFormula(bound), { order, deadline }))], { z3 });
  if (isInvolved(flat)) {
    const guesser = new UpperGuesser(view, output, context.knowledge.sampler(), deadline);
    const guesses = (): Iterable<Solution> =>
      guesser.guesses(Math.min(known, polynomialGrowth(flat) + GROWTH.iterated));
    const check = async (bounds: Solution): Promise<Failure | null | "hopeless"> => {
      const bound = present(bounds.get(member));
      const compared = compareGrowth(toFormula(bound), toFormula(flat));
      // A lower order is worth a factor of 2, which spares the proof its tightest cases.
      if (compared === -1) return proves(bound.scaled(2), false);
      return compared === 0 && sizeOf(bound) < sizeOf(flat) ? proves(bound, false) : "hopeless";
    };
    if (await tryGuesses({ guesses, learn: (failure) => guesser.learn(failure) }, check)) return;
  }
  if (known < Infinity && polynomialGrowth(flat) > known - GROWTH.iterated / 2) return;
  for (const option of distinct([flat, normalise(whole)])) if ((await proves(option, true)) === null) return;
}

/** A long bound, or one with a logarithm in a difference or an exponent, may have a plainer form of lower order. */
function isInvolved(bound: Polynomial): boolean {
  const hidesLogarithm = ({ operator, args }: Atom): boolean =>
    (operator === "monus" || (operator === "^" && Number.isInteger(polynomialGrowth(bound)))) &&
    atomsOf(...args).some((inner) => inner.operator === "log2");
  return (
    polynomialGrowth(bound) <= TEMPLATE.degree &&
    (sizeOf(bound) > UPPER.plainSize || atomsOf(bound).some(hidesLogarithm))
  );
}

/** Finds and proves rankings. */
import { seemsValid } from "../arithmetic/arithmetic.js";
import { positivePart } from "../arithmetic/operators.js";
import { distinct, Polynomial } from "../../logic/polynomial.js";
import { toFormula } from "../arithmetic/readback.js";
import { present } from "../../base/errors.js";
import { condition, type Formula, substitute } from "../../logic/formula.js";
import { COST } from "../../relations/system.js";
import type { CheckOptions, Failure } from "../check/check.js";
import { assumptionsFor, bindingOf } from "../guess/unfold.js";
import type { Group } from "../../relations/groups.js";
import { featuresOf } from "../guess/features.js";
import { RankingGuesser } from "../guess/ranking.js";
import type { Domain, Member, View } from "../guess/view.js";
import { type Context, factOn, isTerminating, look, tryGuesses, upperBounds } from "./context.js";

/** `plain` tries single sizes only. `full` goes on to lexicographic combinations. */
export async function findRanking(
  context: Context,
  group: Group,
  domain: Domain,
  effort: "plain" | "full",
  options: CheckOptions = {},
): Promise<boolean> {
  const view = look(context, group, domain);
  if (view.every((member) => isTerminating(context, member))) return true;
  const check = (rankingOf: (member: Member) => readonly Formula[]): Promise<Failure | null> =>
    context.checker.check(
      view.map((member) => factOn(member, { kind: "terminates", ranking: rankingOf(member) })),
      options,
    );
  if (!group.recursive) return (await check(() => [])) === null;
  const size = view.length === 1 ? fallingSize(context, view, present(view[0])) : null;
  if (size !== null) return (await check(() => [size])) === null;
  if (effort === "plain") return false;
  return tryGuesses(new RankingGuesser(view, context.deadline), async (ranking) => {
    const failure = await check((member) =>
      present(ranking.get(member)).map((part) => toFormula(part, member.parameters)),
    );
    return failure !== null && !view.some(({ name }) => name === failure.callee) ? "hopeless" : failure;
  });
}

/** A cost that counts every call is a ranking, and so is a bound on it that is inductive. */
export async function rankByCost(context: Context, group: Group, domain: Domain): Promise<boolean> {
  const view = look(context, group, domain);
  if (view.every((member) => isTerminating(context, member))) return true;
  if (!group.recursive) return findRanking(context, group, domain, "plain");
  const bounds = view.map((member) => upperBounds(context, member, COST).slice(-1));
  if (bounds.some(({ length }) => length === 0)) return false;
  const facts = view.map((member, index) => factOn(member, { kind: "terminates", ranking: present(bounds[index]) }));
  return (await context.checker.check(facts)) === null;
}

function fallingSize({ deadline }: Context, view: View, member: Member): Formula | null {
  const { parameters, routes } = member;
  const sites = routes.flatMap(({ recursions }) => recursions);
  const falls = (size: Formula): boolean =>
    sites.every(({ args, before }) => {
      const goal = condition(substitute(size, bindingOf(parameters, args)), "<", size);
      return seemsValid(assumptionsFor(before, goal), goal, deadline);
    });
  const find = (sizes: readonly Polynomial[]): Formula | undefined =>
    distinct(sizes)
      .map((size) => toFormula(size, parameters))
      .find(falls);
  const slack = (): Polynomial[] =>
    featuresOf(view, member, null).gauges.flatMap(({ difference, moves }) =>
      moves ? [0, 1].map((offset) => positivePart(difference.plus(offset))) : [],
    );
  return find(parameters.map((name) => Polynomial.variable(name))) ?? find(slack()) ?? null;
}

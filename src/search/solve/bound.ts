/** Proves the user's bound on the entry's cost: the paper's CheckBound. */
import { normalise, rewrite } from "../arithmetic/normalise.js";
import { positivePart } from "../arithmetic/operators.js";
import { namesIn, Polynomial } from "../../logic/polynomial.js";
import { toFormula } from "../arithmetic/readback.js";
import { present } from "../../base/errors.js";
import type { Formula } from "../../logic/formula.js";
import { COST } from "../../relations/system.js";
import type { Failure } from "../check/check.js";
import type { Group } from "../../relations/groups.js";
import { composeRoutes } from "../guess/compose.js";
import { UpperGuesser } from "../guess/upper.js";
import { type Domain, givenIn, isOver, type Member, memberOf, type Route, type View } from "../guess/view.js";
import { type Context, factOn, hasExact, isTerminating, look, tryGuesses } from "./context.js";
import { rankByCost } from "./termination.js";
import { atMost } from "./upper.js";

/** Proves the bound from what is known of the entry's callees. It says nothing of termination. */
export async function followsFromLemmas(context: Context, bound: Formula, z3: boolean): Promise<boolean> {
  const entry = { name: context.knowledge.system.entry.name, given: context.inputs };
  const fact = factOn(entry, { kind: "output", output: COST, relation: "<=", formula: bound });
  return (await context.checker.check([fact], { source: "bound", z3 })) === null;
}

/**
 * Takes the bound as the induction hypothesis for the recursions that have no closed form: first as it stands, then
 * with exact base cases, then
 * with other coefficients. A bound that is proved in this way also serves as a ranking.
 */
export async function proveByInduction(context: Context, groups: readonly Group[], bound: Formula): Promise<boolean> {
  const { entry } = context.knowledge.system;
  const domain = domainOf(context, groups);
  const subject = (name: string): Pick<Member, "name" | "given"> => ({ name, given: givenIn(domain, name) });
  const open = groups.filter(({ members }) =>
    members.some(({ name }) => name !== entry.name && !hasExact(context, subject(name), COST)),
  );
  if (open.length === 0) return false;
  const view = look(context, { members: [entry, ...open.flatMap(({ members }) => members)], recursive: true }, domain);
  const top = memberOf(view, entry.name);
  const images = passDown(view, top, normalise(bound));
  const check = async (bounds: ReadonlyMap<Member, Polynomial>): Promise<Failure | null> => {
    const facts = [...bounds].map(([member, own]) => atMost(member, COST, toFormula(own, member.parameters)));
    const failure = await context.checker.check([...facts, atMost(top, COST, bound)], { trial: true });
    for (const { members } of failure === null ? open : []) {
      const own = facts.filter(({ recurrence }) => members.some(({ name }) => name === recurrence));
      if (own.length > 0) await context.checker.check(own, { source: "bound" });
    }
    return failure;
  };
  const guesser = new UpperGuesser(view, COST, context.knowledge.sampler(), context.deadline, {
    member: top,
    formula: bound,
    images,
  });
  const sharpened = new Map([...images].map(([member, image]) => [member, withBaseCases(context, member, image)]));
  if ((await check(images)) !== null && (await check(sharpened)) !== null && !(await tryGuesses(guesser, check)))
    return false;
  for (const group of isTerminating(context, top) ? [] : groups) await rankByCost(context, group, domain);
  return isTerminating(context, top) && followsFromLemmas(context, bound, true);
}

/** The bound only where the recursion goes on, and the true cost where it ends. */
function withBaseCases({ deadline }: Context, member: Member, bound: Polynomial): Polynomial {
  const valueOf = ({ values }: Route): Formula =>
    isOver(normalise(present(values[COST])), member.parameters) ? present(values[COST]) : toFormula(bound);
  const composed = composeRoutes(member, valueOf, deadline);
  return composed === null ? bound : normalise(composed);
}

/** The preconditions under which termination was proved. */
function domainOf({ knowledge, inputs }: Context, groups: readonly Group[]): Domain {
  const entries = groups.flatMap(({ members }) =>
    members.map(({ name }) => {
      const given = knowledge.about(name).find(({ fact }) => fact.claim.kind === "terminates")?.fact.given ?? [];
      return [name, name === knowledge.system.entry.name ? inputs : given] as const;
    }),
  );
  return new Map(entries);
}

/** What the bound leaves for each callee, where the caller hands it its own parameters, shifted or not. */
function passDown(view: View, top: Member, bound: Polynomial): Map<Member, Polynomial> {
  const images = new Map([[top, bound]]);
  for (const [caller, own] of images) {
    for (const { recursions, values } of caller.routes) {
      const cost = normalise(present(values[COST]));
      const rest = cost.filter(({ monomial }) => isOver(Polynomial.monomial(monomial), caller.parameters));
      for (const { call, args } of recursions) {
        const callee = memberOf(view, call.callee);
        const renaming = new Map(
          args.map(normalise).flatMap((argument, index) => {
            const [name = ""] = namesIn(argument);
            const shift = argument.minus(Polynomial.variable(name));
            const parameter = Polynomial.variable(present(callee.parameters[index]));
            return shift.value === null ? [] : [[name, positivePart(parameter.minus(shift))] as const];
          }),
        );
        const left = own.minus(rest);
        if (!images.has(callee) && isOver(left, [...renaming.keys()])) images.set(callee, rewrite(left, renaming));
      }
    }
  }
  images.delete(top);
  return images;
}

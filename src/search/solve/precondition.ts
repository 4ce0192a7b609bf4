/** Finds the conditions under which a group terminates, among those that its callers seem to meet. */
import { seemsValid } from "../arithmetic/arithmetic.js";
import { type Condition, substituteCondition } from "../../logic/formula.js";
import { printCondition } from "../../logic/print.js";
import { assumptionsFor, bindingOf } from "../check/unfold.js";
import type { Group } from "../../relations/groups.js";
import { allHold } from "../guess/points.js";
import { reachedPoints } from "../guess/reached.js";
import { commonConditions } from "../guess/relations.js";
import { differenceOf, type Domain, EVERYWHERE, givenIn, isOver, type Member, memberOf } from "../guess/view.js";
import { type Context, look } from "./context.js";
import { findRanking } from "./termination.js";

const MAX_CONDITIONS = 24;

/** The preconditions under which termination has now been proved, `unreached`, or null. */
export async function findPrecondition(context: Context, group: Group): Promise<Domain | "unreached" | null> {
  const view = await look(context, group, EVERYWHERE);
  const reached = reachedPoints(view, context.knowledge, context.inputs, context.deadline);
  if ([...reached.values()].every(({ length }) => length === 0)) return "unreached";
  const candidates = [...reached].map(([member, points]) => {
    const needed = calleesNeed(context, member).filter((test) => points.every((point) => allHold([test], point)));
    const all = points.length === 0 ? [] : [...commonConditions(view, member, points), ...needed];
    return [
      member.name,
      [...new Map(all.map((test) => [printCondition(test), test])).values()].slice(-MAX_CONDITIONS),
    ] as const;
  });
  const works = async (domain: Domain): Promise<boolean> =>
    [...domain.values()].some(({ length }) => length > 0) &&
    findRanking(context, group, domain, "full", { trial: true });
  let domain = await invariantPart(context, group, new Map(candidates));
  if (!(await works(domain))) return null;
  // Callers must prove every condition that stays, and some hold only on the samples.
  for (const [name, tests] of domain) {
    for (const test of tests) {
      if (!givenIn(domain, name).includes(test)) continue;
      const fewer = await invariantPart(context, group, without(domain, name, test));
      if (await works(fewer)) domain = fewer;
    }
  }
  return (await findRanking(context, group, domain, "full")) ? domain : null;
}

function without(domain: Domain, name: string, dropped: Condition): Domain {
  return new Map([...domain, [name, givenIn(domain, name).filter((test) => test !== dropped)]]);
}

/** The preconditions of the calls out of the group, where they speak of the caller's parameters alone. */
function calleesNeed({ knowledge }: Context, { routes, parameters }: Member): Condition[] {
  return routes
    .flatMap(({ sites }) => sites)
    .flatMap(({ call: { callee }, args }) => {
      const binding = bindingOf(knowledge.recurrence(callee).parameters, args);
      const given = knowledge.about(callee).flatMap(({ fact }) => (fact.claim.kind === "terminates" ? fact.given : []));
      return given.map((test) => substituteCondition(test, binding));
    })
    .filter((test) => isOver(differenceOf(test), parameters));
}

/** The greatest part of the conditions that the calls within the group preserve. */
async function invariantPart(context: Context, group: Group, start: Domain): Promise<Domain> {
  const view = await look(context, group, start);
  let domain = start;
  for (const { call, args, before } of view.flatMap(({ routes }) => routes.flatMap(({ recursions }) => recursions))) {
    const binding = bindingOf(memberOf(view, call.callee).parameters, args);
    for (const test of givenIn(domain, call.callee)) {
      const goal = substituteCondition(test, binding);
      if (!seemsValid(assumptionsFor(before, goal), goal, context.deadline))
        domain = without(domain, call.callee, test);
    }
  }
  return domain === start ? domain : invariantPart(context, group, domain);
}

/** Finds the conditions under which a group terminates, among those that its callers seem to meet. */
import { seemsValid } from "../arithmetic/arithmetic.js";
import { type Condition, substituteCondition } from "../../logic/formula.js";
import { printCondition } from "../../logic/print.js";
import { assumptionsFor, bindingOf } from "../guess/unfold.js";
import type { Group } from "../../relations/groups.js";
import { allHold } from "../guess/points.js";
import { reachedPoints } from "../guess/reached.js";
import { commonConditions } from "../guess/relations.js";
import {
  differenceOf,
  type Domain,
  EVERYWHERE,
  givenIn,
  isOnParameters,
  type Member,
  type View,
} from "../guess/view.js";
import { atomsOf } from "../../logic/polynomial.js";
import { callsOf } from "../../relations/system.js";
import { INVARIANTS } from "../limits.js";
import { type Context, look } from "./context.js";
import { findRanking } from "./termination.js";

/** Conditions that hold at every call of a group, given those of its callers. A bound may be sharper under them. */
export class Invariants {
  private readonly found = new Map<Group, Domain>();

  constructor(
    private readonly context: Context,
    private readonly groups: readonly Group[],
  ) {}

  /** They are added to a precondition, which comes back as it is if they add nothing. */
  of(group: Group, precondition: Domain = EVERYWHERE): Domain {
    const found = this.found.get(group) ?? this.find(group);
    this.found.set(group, found);
    const joined = group.members.map(({ name }) => {
      const given = givenIn(precondition, name);
      const further = givenIn(found, name).filter((test) => !seemsValid(given, test, this.context.deadline));
      return [name, further.length === 0 ? given : [...given, ...further]] as const;
    });
    return joined.every(([name, given]) => given.length === givenIn(precondition, name).length)
      ? precondition
      : new Map(joined);
  }

  private find(group: Group): Domain {
    const { context } = this;
    const { knowledge, inputs, deadline } = context;
    if (group.members.includes(knowledge.system.entry)) return new Map([[knowledge.system.entry.name, inputs]]);
    const view = look(context, group, EVERYWHERE);
    // Congruences rarely sharpen a bound, and they make its proof harder.
    const isPlain = (test: Condition): boolean =>
      atomsOf(differenceOf(test)).every(({ operator }) => operator === null);
    let domain: Domain = new Map(
      [...reachedPoints(view, knowledge, inputs, deadline)].map(([member, points]) => [
        member.name,
        points.length === 0 ? [] : commonConditions(view, member, points).filter(isPlain).slice(-INVARIANTS.conditions),
      ]),
    );
    for (const caller of this.groups) {
      const calls = caller.members.flatMap(({ body }) => callsOf(body));
      if (caller === group || !calls.some(({ callee }) => givenIn(domain, callee).length > 0)) continue;
      domain = preservedBy(look(context, caller, this.of(caller)), domain, context);
    }
    const kept = [...invariantPart(context, group, domain)];
    const withoutImplied = (tests: readonly Condition[]): readonly Condition[] =>
      tests.reduce((rest, test) => {
        const others = rest.filter((other) => other !== test);
        return seemsValid(others, test, deadline) ? others : rest;
      }, tests);
    return new Map(kept.map(([name, tests]) => [name, withoutImplied(tests)]));
  }
}

/** The preconditions under which termination has now been proved, `unreached`, or null. */
export async function findPrecondition(context: Context, group: Group): Promise<Domain | "unreached" | null> {
  const view = look(context, group, EVERYWHERE);
  const reached = reachedPoints(view, context.knowledge, context.inputs, context.deadline);
  if ([...reached.values()].every(({ length }) => length === 0)) return "unreached";
  const candidates = [...reached].map(([member, points]) => {
    const needed = calleesNeed(context, member).filter((test) => points.every((point) => allHold([test], point)));
    const all = points.length === 0 ? [] : [...commonConditions(view, member, points), ...needed];
    return [
      member.name,
      [...new Map(all.map((test) => [printCondition(test), test])).values()].slice(-INVARIANTS.conditions),
    ] as const;
  });
  const works = async (domain: Domain): Promise<boolean> =>
    [...domain.values()].some(({ length }) => length > 0) &&
    findRanking(context, group, domain, "full", { trial: true });
  let domain = invariantPart(context, group, new Map(candidates));
  if (!(await works(domain))) return null;
  // Callers must prove every condition that stays, and some hold only on the samples.
  for (const [name, tests] of domain) {
    for (const test of tests) {
      if (!givenIn(domain, name).includes(test)) continue;
      const fewer = invariantPart(context, group, without(domain, name, test));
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
    .filter((test) => isOnParameters(test, { parameters }));
}

/** The greatest part of the conditions that the calls within the group preserve. */
function invariantPart(context: Context, group: Group, start: Domain): Domain {
  const domain = preservedBy(look(context, group, start), start, context);
  return domain === start ? domain : invariantPart(context, group, domain);
}

/** The conditions that every call in the view meets. */
function preservedBy(view: View, start: Domain, { knowledge, deadline }: Context): Domain {
  let domain = start;
  const sites = new Map(
    view.flatMap(({ routes }) => routes.flatMap((route) => route.sites.map((site) => [site.step, site]))),
  );
  for (const { call, args, before } of sites.values()) {
    const binding = bindingOf(knowledge.recurrence(call.callee).parameters, args);
    for (const test of givenIn(domain, call.callee)) {
      const goal = substituteCondition(test, binding);
      if (!seemsValid(assumptionsFor(before, goal), goal, deadline)) domain = without(domain, call.callee, test);
    }
  }
  return domain;
}

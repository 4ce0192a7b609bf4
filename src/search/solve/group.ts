/** The order in which things are tried for one group, once its callees have been dealt with. */
import { isAtLeast } from "../arithmetic/evident.js";
import { Polynomial } from "../../logic/polynomial.js";
import { present } from "../../base/errors.js";
import { condition, number, variable, variablesOf } from "../../logic/formula.js";
import { COST, type Recurrence } from "../../relations/system.js";
import type { Group } from "../../relations/groups.js";
import { featuresOf } from "../guess/features.js";
import { type Domain, EVERYWHERE, givenIn, memberOf, type View } from "../guess/view.js";
import { type Context, hasExact, look, unlessTooLarge } from "./context.js";
import { demandedOutputs, fixedArguments } from "./demand.js";
import { type EffortFor, findExact } from "./exact.js";
import type { Hints } from "./hints.js";
import { findPrecondition } from "./precondition.js";
import { findRanking, rankByCost } from "./termination.js";
import { findUpper, relateResults } from "./upper.js";

const MAX_FIXED_ARGUMENT = 6n;

export class GroupSolver {
  private readonly demanded: (recurrence: string, output: number) => boolean;
  /** The groups whose results have been sought on all arguments. */
  private readonly searched = new Set<Group>();
  private readonly domains = new Map<Group, Domain>();

  constructor(
    private readonly context: Context,
    private readonly recurrences: readonly Recurrence[],
    private readonly hints: Hints,
    /** Whether a quick search finds that the program diverges. */
    private readonly diverges: () => Promise<boolean>,
  ) {
    this.demanded = demandedOutputs(recurrences);
  }

  async solve(group: Group): Promise<void> {
    const { context, hints } = this;
    await hints.attempt(context, group);
    const domain = await context.deadline.share(group.recursive ? 3 / 4 : 1, () => this.terminate(group));
    if (domain !== null) {
      await unlessTooLarge(this.results(group, domain));
      await hints.attempt(context, group);
      await this.cost(group, domain);
      await context.deadline.share(1 / 2, () => this.specialise(group, domain));
      this.domains.set(group, domain);
    }
    await hints.attempt(context, group);
  }

  /** Searches in earnest for the results that no cost depends on, which `solve` gives little work. */
  async findResults(): Promise<void> {
    for (const [group, domain] of this.domains) {
      await this.exact(group, domain, "results", (name, output) => (this.demanded(name, output) ? "little" : "some"));
    }
  }

  /** Where the group has been proved to terminate, or null. */
  private async terminate(group: Group): Promise<Domain | null> {
    const { context, hints } = this;
    const ranked = (effort: "plain" | "full", domain = EVERYWHERE): Promise<boolean> =>
      findRanking(context, group, domain, effort);
    if (await ranked("plain")) return EVERYWHERE;
    if (await this.diverges()) return null;
    if (isNested(await look(context, group, EVERYWHERE))) await this.results(group, EVERYWHERE);
    await hints.attempt(context, group);
    if (group.recursive && ((await ranked("full")) || (await rankByCost(context, group, EVERYWHERE))))
      return EVERYWHERE;
    const { entry } = context.knowledge.system;
    if (group.members.includes(entry)) {
      const booleans = new Map([[entry.name, context.inputs]]);
      return context.inputs.length > 0 && (await ranked("plain", booleans)) ? booleans : null;
    }
    const hinted = hints.domainOf(group);
    if (hinted !== EVERYWHERE && ((await rankByCost(context, group, hinted)) || (await ranked("full", hinted))))
      return hinted;
    const found = await findPrecondition(context, group);
    if (found !== null || !group.recursive) return found === "unreached" ? null : found;
    await this.exact(group, EVERYWHERE, "cost", () => "some");
    return (await rankByCost(context, group, EVERYWHERE)) ? EVERYWHERE : null;
  }

  private async results(group: Group, domain: Domain): Promise<void> {
    if (domain === EVERYWHERE && this.searched.has(group)) return;
    if (domain === EVERYWHERE) this.searched.add(group);
    await this.exact(group, domain, "results", (name, output) => (this.demanded(name, output) ? "much" : "little"));
    const open = group.members.flatMap(({ name, outputs }) => {
      const subject = { name, given: givenIn(domain, name) };
      return [...outputs.keys()].filter(
        (at) => at !== COST && this.demanded(name, at) && !hasExact(this.context, subject, at),
      );
    });
    if (open.length === 0) return;
    await relateResults(this.context, group, domain, this.demanded);
    for (const output of new Set(open)) await this.upper(group, domain, output);
  }

  private async cost(group: Group, domain: Domain): Promise<void> {
    await this.exact(group, domain, "cost", () => "much");
    if (!this.isExact(group, domain)) await this.upper(group, domain, COST);
  }

  /** A recursion with no closed form may have one for each small value of a parameter, as Ackermann's function has. */
  private async specialise(group: Group, domain: Domain): Promise<void> {
    const [only, ...others] = group.members;
    if (only === undefined || others.length > 0 || !group.recursive || this.isExact(group, domain)) return;
    const view = await look(this.context, group, domain);
    const { rounds } = featuresOf(view, memberOf(view, only.name), null);
    const neverRises = (name: string): boolean =>
      rounds.every((round) => isAtLeast(Polynomial.variable(name), present(round.get(name))));
    const small = fixedArguments(this.recurrences, only).filter(
      ([name, value]) => value <= MAX_FIXED_ARGUMENT && neverRises(name),
    );
    const [chosen] = small.sort(([, a], [, b]) => Number(b - a));
    if (chosen === undefined || only.parameters.length < 2) return;
    for (let value = 0n; value <= chosen[1]; value++) {
      const pinned = condition(variable(chosen[0]), "=", number(value));
      const slice = new Map([[only.name, [...givenIn(domain, only.name), pinned]]]);
      await this.exact(group, slice, "results", () => "some");
      await this.exact(group, slice, "cost", () => "some");
      if (!this.isExact(group, slice)) return;
    }
  }

  private async exact(group: Group, domain: Domain, wanted: "results" | "cost", effort: EffortFor): Promise<void> {
    const { context } = this;
    await context.deadline.share(group.recursive ? 2 / 5 : 1, () => findExact(context, group, domain, wanted, effort));
  }

  private async upper(group: Group, domain: Domain, output: number): Promise<void> {
    const { context } = this;
    await context.deadline.share(output === COST ? 3 / 4 : 1 / 3, () => findUpper(context, group, domain, output));
  }

  private isExact({ members }: Group, domain: Domain): boolean {
    return members.every(({ name }) => hasExact(this.context, { name, given: givenIn(domain, name) }, COST));
  }
}

/** Whether the result of one recursive call decides about a later one. */
function isNested(view: View): boolean {
  return view
    .flatMap(({ routes }) => routes)
    .some(({ recursions }) =>
      recursions.some(({ args, before }) => {
        const used = variablesOf(...args, ...before.tests.flatMap(({ left, right }) => [left, right]));
        return recursions.some(({ call }) => call.binds.some((name) => used.has(name)));
      }),
    );
}

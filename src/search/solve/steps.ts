/** The steps of the search on one group, each remembered in the cache and given a share of the time. */
import { present } from "../../base/errors.js";
import type { Group } from "../../relations/groups.js";
import { COST } from "../../relations/system.js";
import { withinLimits } from "../arithmetic/normalise.js";
import { fingerprint, type Remembered } from "../cache.js";
import type { Effort } from "../guess/exact.js";
import { type Domain, givenIn } from "../guess/view.js";
import { type Context, factOn, hasExact, isTerminating, look, type Subject, upperBounds } from "./context.js";
import { type EffortFor, findExact } from "./exact.js";
import { findRanking } from "./termination.js";
import { findUpper, relateResults } from "./upper.js";

export class Steps {
  constructor(
    private readonly context: Context,
    readonly group: Group,
    readonly domain: Domain,
    /** Whether some cost, test or argument depends on this output. */
    private readonly demanded: (recurrence: string, output: number) => boolean,
  ) {}

  get terminates(): boolean {
    return this.subjects.every((subject) => isTerminating(this.context, subject));
  }

  get isExact(): boolean {
    return this.subjects.every((subject) => hasExact(this.context, subject, COST));
  }

  get isBounded(): boolean {
    return this.subjects.every((subject) => upperBounds(this.context, subject, COST).length > 0);
  }

  /** The outputs that are demanded and have no closed form. */
  get openResults(): number[] {
    const open = this.group.members.flatMap(({ name, outputs }, at) =>
      [...outputs.keys()].filter(
        (output) =>
          output !== COST && this.demanded(name, output) && !hasExact(this.context, present(this.subjects[at]), output),
      ),
    );
    return [...new Set(open)];
  }

  async rank(effort: "plain" | "full"): Promise<boolean> {
    if (!this.terminates)
      await this.step(`ranking ${effort}`, 1, (context) => findRanking(context, this.group, this.domain, effort));
    return this.terminates;
  }

  /** With one effort for the results that are demanded, and another for the rest. */
  exactResults(forDemanded: Effort, forOthers: Effort | "none"): Promise<void> {
    return this.exact("results", (name, output) => (this.demanded(name, output) ? forDemanded : forOthers));
  }

  exactCost(effort: Effort): Promise<void> {
    return this.exact("cost", () => effort);
  }

  async boundResults(): Promise<void> {
    const { group, domain, demanded, openResults } = this;
    if (openResults.length === 0) return;
    await this.step(`relations ${openResults.join()}`, 1, (context) => relateResults(context, group, domain, demanded));
    for (const output of openResults) await this.upper(output);
  }

  async upper(output: number): Promise<void> {
    await this.step(`upper ${output}`, output === COST ? 3 / 4 : 1 / 3, (context) =>
      findUpper(context, this.group, this.domain, output),
    );
  }

  private get subjects(): Subject[] {
    return this.group.members.map(({ name }) => ({ name, given: givenIn(this.domain, name) }));
  }

  private exact(wanted: "results" | "cost", effort: EffortFor): Promise<void> {
    const { group, domain } = this;
    const efforts = group.members.map(({ name, outputs }) => outputs.map((_, output) => effort(name, output)));
    return this.step(`${wanted} ${efforts.join()}`, group.recursive ? 2 / 5 : 1, (context) =>
      findExact(context, group, domain, wanted, effort),
    );
  }

  /** Checks again what the step found on an equal group, or else takes it. */
  private async step(name: string, share: number, take: (context: Context) => Promise<unknown>): Promise<void> {
    const { context, subjects } = this;
    const { cache, checker, knowledge, deadline } = context;
    await deadline.share(share, async () => {
      const view = look(context, this.group, this.domain);
      const key = this.group.recursive ? withinLimits(() => `${name} ${fingerprint(view, knowledge)}`) : null;
      if (key === null) return void (await take(context));
      const before = cache.get(key);
      if (before !== undefined && (await this.replay(before))) return;
      const lemmas: Remembered[] = [];
      const check: typeof checker.check = async (facts, options) => {
        const failure = await checker.check(facts, options);
        if (failure === null)
          lemmas.push(
            facts.map(({ recurrence, claim }) => ({
              member: subjects.findIndex(({ name }) => name === recurrence),
              claim,
            })),
          );
        return failure;
      };
      await take({ ...context, checker: { check } });
      cache.set(key, lemmas);
    });
  }

  private async replay(lemmas: readonly Remembered[]): Promise<boolean> {
    for (const lemma of lemmas) {
      const facts = lemma.map(({ member, claim }) => factOn(present(this.subjects[member]), claim));
      if ((await this.context.checker.check(facts)) !== null) return false;
    }
    return true;
  }
}

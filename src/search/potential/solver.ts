/**
 * Termination and bounds for relations with choices, fresh values and several results, found symbolically: invariants
 * by polyhedra, and rankings and potentials by linear programming. All of it is guesswork until the checker agrees.
 */
import { present } from "../../base/errors.js";
import { postOrder } from "../../base/graph.js";
import type { Deadline } from "../../base/tools.js";
import type { Condition } from "../../logic/formula.js";
import { printCondition, printFormula } from "../../logic/print.js";
import { type Group, groupsOf } from "../../relations/groups.js";
import { bodiesIn, callsOf, COST, type Recurrence } from "../../relations/system.js";
import type { Checker } from "../check/check.js";
import type { Fact } from "../findings.js";
import type { Knowledge } from "../knowledge.js";
import { Bounder, type Means } from "./bounder.js";
import { scopeAt, type Site, type Version } from "./cases.js";
import type { Fineness } from "./classes.js";
import { entails } from "./evaluate.js";
import { guessInvariants } from "./invariants.js";
import { LIMITS } from "./limits.js";
import { guessRanking } from "./ranking.js";
import { Study } from "./study.js";
import { specialise } from "./versions.js";
import { Work } from "./work.js";

export interface PotentialContext {
  readonly knowledge: Knowledge;
  readonly checker: Pick<Checker, "check">;
  readonly deadline: Deadline;
}

/** The precondition of each recurrence that has one. */
type Domain = ReadonlyMap<string, readonly Condition[]>;

export class PotentialSolver {
  private readonly means: Means;
  private readonly bounder: Bounder;
  private readonly groups: ReadonlyMap<string, Group>;
  /** The way of looking at each group that last gave something. */
  private readonly studies = new Map<Group, Study>();
  private readonly related = new Map<Group, Fineness>();
  private readonly specialised = new Map<readonly Version[], readonly Version[]>();
  private readonly proved = new Set<string>();

  constructor(
    private readonly context: PotentialContext,
    demanded: (recurrence: string, output: number) => boolean,
  ) {
    const { knowledge, deadline } = context;
    this.groups = new Map(
      groupsOf(knowledge.system).flatMap((group) => group.members.map(({ name }) => [name, group])),
    );
    this.means = {
      knowledge,
      work: new Work(deadline),
      wanted: ({ name, outputs }) => [...outputs.keys()].filter((output) => output !== COST && demanded(name, output)),
      studyAt: ({ callee }) => this.studies.get(this.groupOf(callee)),
      prove: (facts) => this.prove(facts),
    };
    this.bounder = new Bounder(this.means);
  }

  /** Whether every member was proved to return on its domain. */
  async terminate(group: Group, domain: Domain): Promise<boolean> {
    return this.request(group, domain, async (first) => {
      for await (const study of this.refinements(first, true)) if (await this.rank(study)) return this.keep(study);
      return false;
    });
  }

  /** Whether the cost of every member got an upper bound on its domain. */
  async bound(group: Group, domain: Domain): Promise<boolean> {
    return this.request(group, domain, async (first) => {
      for await (const study of this.refinements(first, false))
        if (await this.bounder.boundCosts(study)) return this.keep(study);
      return false;
    });
  }

  /** Runs an attempt once the group and all below it have their invariants. */
  private async request(asked: Group, domain: Domain, attempt: (study: Study) => Promise<boolean>): Promise<boolean> {
    const group = this.groupOf(present(asked.members[0]));
    const succeeded = await this.means.work.within(LIMITS.requestWork, async () => {
      for (const callee of this.below(group)) await this.relate(this.studyOf(callee), "flags");
      const study = this.studyOf(group, domain);
      await this.relate(study, "flags");
      return attempt(study);
    });
    return succeeded === true;
  }

  /** The study at hand, and then ever finer ones. Without `each`, only the finest follows. */
  private async *refinements(first: Study, each: boolean): AsyncGenerator<Study> {
    const { group, roots, versions } = first;
    yield first;
    const rich = new Study(group, roots, versions, "rich", this.means);
    rich.depth = first.depth;
    if (each && first.richness === "plain" && group.recursive) yield rich;
    const lemmas = this.context.knowledge.lemmas.length;
    for (const callee of this.below(group)) await this.relate(this.studyOf(callee), "zeros");
    if (isNested(group)) await this.relate(first, "zeros");
    const news = this.context.knowledge.lemmas.length > lemmas;
    const finest = group.recursive && versions === roots ? await this.versionsOf(roots) : versions;
    if (each ? news : finest === versions && (news || first.richness === "plain")) yield rich;
    if (finest === versions) return;
    const study = new Study(group, roots, finest, "rich", this.means);
    study.depth = first.depth;
    yield study;
  }

  private async versionsOf(roots: readonly Version[]): Promise<readonly Version[]> {
    let versions = this.specialised.get(roots);
    if (versions === undefined) {
      const found = await this.means.work.within(LIMITS.rankingWork, () => specialise(roots, this.means));
      this.specialised.set(roots, (versions = found !== null && found.length > roots.length ? found : roots));
    }
    return versions;
  }

  /** Proves the linear invariants of a group, unless it has as fine ones. */
  private async relate({ group, roots }: Study, fineness: Fineness): Promise<void> {
    const { means, related } = this;
    if (related.get(group) === fineness || related.get(group) === "zeros") return;
    related.set(group, fineness);
    if (group.members.every((member) => means.wanted(member).length === 0)) return;
    const versions = fineness === "zeros" && group.members.length > 1 ? await this.versionsOf(roots) : roots;
    const guessed = await means.work.within(LIMITS.invariantWork, () =>
      guessInvariants(versions, means.wanted, fineness, means),
    );
    for (let facts = (guessed ?? []).filter((fact) => !this.proved.has(keyOf(fact))); facts.length > 0;) {
      const failure = await this.context.checker.check(facts, { z3: false });
      if (failure === null) return facts.forEach((fact) => this.proved.add(keyOf(fact)));
      facts = facts.filter((fact) => fact !== failure.fact);
    }
  }

  private async rank(study: Study): Promise<boolean> {
    const { work } = this.means;
    const ranking = await work.within(LIMITS.rankingWork, () => {
      const { flow } = study;
      const returns = (site: Site): boolean => flow.target(site) !== undefined || this.isKnownToReturn(site);
      return flow.versions.every((version) => flow.sites(version).every(returns))
        ? guessRanking(flow, study.norms, work)
        : null;
    });
    if (ranking === null) return false;
    study.depth = Math.max(...[...ranking.values()].map(({ length }) => length));
    return this.prove(
      [...ranking].map(([{ recurrence, given }, parts]) => ({
        recurrence: recurrence.name,
        given,
        claim: { kind: "terminates", ranking: parts },
      })),
    );
  }

  private isKnownToReturn(site: Site): boolean {
    return this.context.knowledge
      .about(site.callee.name)
      .some(({ fact: { claim, given } }) => claim.kind === "terminates" && entails(site.before, given, scopeAt(site)));
  }

  private async prove(facts: readonly Fact[]): Promise<boolean> {
    const keys = facts.map(keyOf);
    if (keys.every((key) => this.proved.has(key))) return true;
    if ((await this.context.checker.check(facts, { z3: false })) !== null) return false;
    for (const key of keys) this.proved.add(key);
    return true;
  }

  private keep(study: Study): true {
    this.studies.set(study.group, study);
    return true;
  }

  /** The study that a group has, unless it is for another domain than the one given. */
  private studyOf(group: Group, domain?: Domain): Study {
    const known = this.studies.get(group);
    const givenOf = ({ name }: Recurrence): readonly Condition[] => domain?.get(name) ?? [];
    const fits = ({ recurrence, given }: Version): boolean =>
      given === givenOf(recurrence) || given.length + givenOf(recurrence).length === 0;
    if (known !== undefined && (domain === undefined || known.roots.every(fits))) return known;
    const roots = group.members.map((recurrence) => ({ recurrence, given: givenOf(recurrence) }));
    const study = new Study(group, roots, roots, "plain", this.means);
    this.studies.set(group, study);
    this.related.delete(group);
    return study;
  }

  private groupOf({ name }: Pick<Recurrence, "name">): Group {
    return present(this.groups.get(name), name);
  }

  /** The other groups that a group reaches, callees first. */
  private below(group: Group): Group[] {
    const callees = ({ members }: Group): Group[] =>
      members.flatMap(({ body }) => callsOf(body).map(({ callee }) => this.groupOf({ name: callee })));
    return postOrder([group], callees).slice(0, -1);
  }
}

/** Whether a result of a call within the group can reach a later call. */
function isNested({ members }: Group): boolean {
  return members.some(({ body }) =>
    bodiesIn(body).some(
      (part) =>
        part.kind === "call" && members.some(({ name }) => name === part.call.callee) && callsOf(part.next).length > 0,
    ),
  );
}

function keyOf({ recurrence, given, claim }: Fact): string {
  const text =
    claim.kind === "relation"
      ? printCondition(claim.condition)
      : claim.kind === "output"
        ? `${claim.output} ${claim.relation} ${printFormula(claim.formula)}`
        : "terminates";
  return JSON.stringify([recurrence, given.map(printCondition), text]);
}

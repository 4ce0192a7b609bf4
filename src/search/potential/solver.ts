/**
 * Termination and bounds for relations with choices, fresh values and several results, found symbolically: invariants
 * by polyhedra, and rankings and potentials by linear programming. All of it is guesswork until the checker agrees.
 */
import { present } from "../../base/errors.js";
import { postOrder } from "../../base/graph.js";
import type { Deadline } from "../../base/tools.js";
import { printCondition, printFormula } from "../../logic/print.js";
import type { Fact } from "../../proof/claims.js";
import { type Group, groupsOf } from "../../relations/groups.js";
import { bodiesIn, callsOf, COST, type Recurrence } from "../../relations/system.js";
import type { Checker } from "../check/check.js";
import type { Knowledge, Known } from "../knowledge.js";
import type { Fineness } from "./classes.js";
import { guessInvariants } from "./invariants.js";
import { LIMITS } from "./limits.js";
import type { Richness } from "./norms.js";
import { type Domain, preconditionAt } from "./preconditions.js";
import { guessRanking } from "./ranking.js";
import { scopeAt, type Site, type Version } from "./regions/cases.js";
import { entails } from "./regions/evaluate.js";
import { Study } from "./study.js";
import { Bounder, type Means } from "./templates/bounder.js";
import { type Grain, specialise, versionAt } from "./versions.js";
import { Work } from "./work.js";

export interface PotentialContext {
  readonly knowledge: Knowledge;
  readonly checker: Pick<Checker, "check">;
  readonly deadline: Deadline;
}

/** A group under one domain, and how far the search has got with it. */
interface Subject {
  readonly group: Group;
  readonly roots: readonly Version[];
  /** The way of looking at it that last gave something. */
  study: Study;
  invariants?: Fineness;
  terminates?: boolean;
}

export class PotentialSolver {
  private readonly means: Means;
  private readonly bounder: Bounder;
  private readonly groups: ReadonlyMap<string, Group>;
  private readonly subjects = new Map<Group, Map<string, Subject>>();
  /** The groups that some request has reached. */
  private readonly met = new Set<Group>();
  private readonly proved = new Set<string>();

  constructor(
    private readonly context: PotentialContext,
    demanded: (recurrence: string, output: number) => boolean,
    /** `brief` is for a system that can only improve on a bound in hand. */
    effort: "full" | "brief" = "full",
  ) {
    const { knowledge, deadline } = context;
    this.groups = new Map(
      groupsOf(knowledge.system).flatMap((group) => group.members.map(({ name }) => [name, group])),
    );
    this.means = {
      knowledge,
      work: new Work(deadline, effort === "brief" ? LIMITS.briefWork : Infinity),
      wanted: ({ name, outputs }) => [...outputs.keys()].filter((output) => output !== COST && demanded(name, output)),
      studyAt: (site) => this.studyAt(site),
      prove: (facts) => this.prove(facts),
    };
    this.bounder = new Bounder(this.means);
  }

  /** Whether every member was proved to return on its domain. */
  terminate({ members }: Group, domain: Domain): Promise<boolean> {
    return this.request(this.subjectOf(members, domain), (subject) => this.findRanking(subject));
  }

  /** Whether the cost of every member got an upper bound on its domain. */
  bound({ members }: Group, domain: Domain): Promise<boolean> {
    return this.request(this.subjectOf(members, domain), (subject) => this.findBounds(subject));
  }

  /** Runs an attempt once the group and all below it have their invariants. */
  private async request(subject: Subject, attempt: (subject: Subject) => Promise<boolean>): Promise<boolean> {
    const succeeded = await this.means.work.within(LIMITS.requestWork, async () => {
      for (const other of [...this.below(subject, this.met), subject]) await this.relate(other, "flags");
      return attempt(subject);
    });
    return succeeded === true;
  }

  private async findRanking(subject: Subject): Promise<boolean> {
    const kinds: Richness[] = subject.group.recursive ? ["plain", "rich"] : ["plain"];
    for await (const versions of this.refinements(subject, subject.roots)) {
      for (const richness of kinds) {
        const study = this.studyOf(subject, versions, richness);
        if (!(await this.rank(study))) continue;
        subject.study = study;
        return (subject.terminates = true);
      }
    }
    return (subject.terminates = false);
  }

  private async findBounds(subject: Subject): Promise<boolean> {
    const first = subject.study;
    if (await this.bounder.boundCosts(first)) return true;
    if (!this.bounder.hasBoundedCallees(first)) return false;
    let isRepeat = first.richness === "rich";
    for await (const versions of this.refinements(subject, first.versions)) {
      const study = this.studyOf(subject, versions, "rich");
      study.depth = first.depth;
      const bounded = !isRepeat && (await this.bounder.boundCosts(study));
      isRepeat = false;
      if (!bounded) continue;
      subject.study = study;
      return true;
    }
    return false;
  }

  /** The versions at hand, the same again if the callees' invariants can be sharpened, and then finer ones. */
  private async *refinements(subject: Subject, first: readonly Version[]): AsyncGenerator<readonly Version[]> {
    yield first;
    if (await this.sharpen(subject)) yield first;
    let count = first.length;
    for (const grain of ["coarse", "fine"] as const) {
      const versions = await this.versionsOf(subject, grain);
      if (versions.length > count) yield versions;
      count = Math.max(count, versions.length);
    }
  }

  private studyOf({ group, roots, study }: Subject, versions: readonly Version[], richness: Richness): Study {
    const isSame = versions === study.versions && richness === study.richness;
    return isSame ? study : new Study(group, roots, versions, richness, this.means);
  }

  /** Whether finer invariants of the callees told anything new. */
  private async sharpen(subject: Subject): Promise<boolean> {
    const before = this.proved.size;
    for (const other of [...this.below(subject), ...(isNested(subject.group) ? [subject] : [])])
      await this.relate(other, "zeros");
    return this.proved.size > before;
  }

  private async versionsOf({ group, roots }: Subject, grain: Grain): Promise<readonly Version[]> {
    const { means } = this;
    const found = group.recursive
      ? await means.work.within(LIMITS.rankingWork, () => specialise(roots, grain, means))
      : null;
    return found !== null && found.length > roots.length ? found : roots;
  }

  /** Proves the linear invariants of a group, unless it has as fine ones. */
  private async relate(subject: Subject, fineness: Fineness): Promise<void> {
    const { means } = this;
    const { group, roots, invariants } = subject;
    if (invariants === fineness || invariants === "zeros") return;
    subject.invariants = fineness;
    if (group.members.every((member) => means.wanted(member).length === 0)) return;
    const finest = fineness === "zeros" ? await this.versionsOf(subject, "coarse") : roots;
    // Versions repay their proofs where a test is passed on: to another member, or as a flag.
    const pins = ({ given }: Version): boolean => given.some(({ relation }) => relation === "=");
    const versions = group.members.length > 1 || finest.some(pins) ? finest : roots;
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
    const flow = await work.within(LIMITS.rankingWork, () => study.flow);
    if (flow === null) return false;
    for (const site of flow.versions.flatMap((version) => flow.sites(version)))
      if (flow.target(site) === undefined && !(await this.returns(site, study.group))) return false;
    const ranking = await work.within(LIMITS.rankingWork, () => guessRanking(study.flow, study.norms, work));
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

  /** Whether a call of another group returns. If that is not known, the callee is solved for what holds at the call. */
  private async returns(site: Site, caller: Group): Promise<boolean> {
    const applies = ({ fact: { claim, given } }: Known): boolean =>
      claim.kind === "terminates" && entails(site.before, given, scopeAt(site));
    if (this.context.knowledge.about(site.callee.name).some(applies)) return true;
    const group = this.groupOf(site.callee.name);
    if (group === caller) return false;
    const domain = preconditionAt(site, group, this.means);
    const subject = this.subjectOf(
      group.members.filter(({ name }) => domain.has(name)),
      domain,
    );
    if (subject.terminates !== undefined) return subject.terminates;
    await this.relate(subject, "flags");
    if (!(await this.findRanking(subject))) return false;
    await this.findBounds(subject);
    return true;
  }

  private async prove(facts: readonly Fact[]): Promise<boolean> {
    const keys = facts.map(keyOf);
    if (keys.every((key) => this.proved.has(key))) return true;
    if ((await this.context.checker.check(facts, { z3: false })) !== null) return false;
    for (const key of keys) this.proved.add(key);
    return true;
  }

  /** The latest study of the callee that covers a call, unless the callee may not return there. */
  private studyAt(site: Site): Study | undefined {
    const group = this.groupOf(site.callee.name);
    return [...(this.subjects.get(group)?.values() ?? [])].findLast(
      ({ study, terminates }) => terminates !== false && versionAt(study.versions, site) !== undefined,
    )?.study;
  }

  private subjectOf(members: readonly Recurrence[], domain: Domain): Subject {
    const group = this.groupOf(present(members[0]).name);
    const roots = members.map((recurrence) => ({ recurrence, given: domain.get(recurrence.name) ?? [] }));
    const key = JSON.stringify(
      roots.map(({ recurrence, given }) => [recurrence.name, given.map(printCondition)]).sort(),
    );
    const known = this.subjects.get(group) ?? new Map<string, Subject>();
    const subject = known.get(key) ?? { group, roots, study: new Study(group, roots, roots, "plain", this.means) };
    this.subjects.set(group, known.set(key, subject));
    return subject;
  }

  private groupOf(name: string): Group {
    return present(this.groups.get(name), name);
  }

  /** The other groups that a group reaches and `seen` lacks, callees first, under each domain that they were given. */
  private below({ group }: Subject, seen = new Set<Group>()): Subject[] {
    const callees = ({ members }: Group): Group[] =>
      members.flatMap(({ body }) => callsOf(body).map(({ callee }) => this.groupOf(callee)));
    return postOrder([group], callees, seen)
      .filter((other) => other !== group)
      .flatMap((other) => [...(this.subjects.get(other)?.values() ?? [this.subjectOf(other.members, new Map())])]);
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

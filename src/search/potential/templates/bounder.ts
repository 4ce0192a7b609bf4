/** Climbs the ladder of templates for the cost of each component, and for the results on which that depends. */
import { present } from "../../../base/errors.js";
import { type Component, reachable } from "../../../base/graph.js";
import { sortOf } from "../../../logic/formula.js";
import type { Fact } from "../../../proof/claims.js";
import { COST, type Recurrence } from "../../../relations/system.js";
import { largestFlag } from "../classes.js";
import { LIMITS } from "../limits.js";
import { type Form, keyOf, plus, ZERO } from "../linear/form.js";
import { ceilingsOf } from "../regions/affine.js";
import { type Case, guaranteesAt, type Site, type Version, type Walk } from "../regions/cases.js";
import { evaluateAll } from "../regions/evaluate.js";
import type { Region } from "../regions/region.js";
import { slopeOf } from "../regions/slope.js";
import type { Study } from "../study.js";
import { guessBounds, type Plan } from "./induction.js";
import { polynomials, rungsOf } from "./ladder.js";
import type { Rung } from "./template.js";

export interface Means extends Walk {
  /** The outputs other than the cost that some caller needs. */
  readonly wanted: (recurrence: Recurrence) => readonly number[];
  /** The study of the group that a call goes to. */
  readonly studyAt: (site: Site) => Study | undefined;
  /** Whether the facts are proved, by now. */
  readonly prove: (facts: readonly Fact[]) => Promise<boolean>;
}

/** One output of one version. */
interface Target {
  readonly study: Study;
  readonly version: Version;
  readonly output: number;
}

export class Bounder {
  private readonly targets = new Map<Version, Target[]>();
  private readonly sizes = new Map<Recurrence, readonly number[]>();
  private readonly sought = new Set<Target>();

  constructor(private readonly means: Means) {}

  /** Whether the cost of every root of the study got a bound. */
  async boundCosts(study: Study): Promise<boolean> {
    const bounded = new Set<Version>();
    for (const { members } of study.flow.components) {
      const cases = members.flatMap((version) => study.flow.cases(version));
      if (!cases.every(({ sites }) => sites.every((site) => this.mayBeBounded(study, members, site)))) continue;
      const argumentsIn = ({ sites }: Case): Form[] => sites.flatMap(({ args }) => args);
      const results = cases.flatMap((one) => this.unbounded(study, one, one.region, argumentsIn(one)));
      const direct = members.flatMap((version) => this.needs(this.target(study, version, COST)));
      for (const result of [...results, ...direct]) await this.boundResult(result);
      if (await this.climb(members.map((version) => this.target(study, version, COST))))
        members.forEach((one) => bounded.add(one));
    }
    return study.roots.every((root) => bounded.has(root));
  }

  hasBoundedCallees(study: Study): boolean {
    const { flow, versions } = study;
    return versions.every((version) => flow.sites(version).every((site) => this.mayBeBounded(study, versions, site)));
  }

  private mayBeBounded({ flow }: Study, members: readonly Version[], site: Site): boolean {
    if (members.some((member) => member === flow.target(site))) return true;
    return guaranteesAt(this.means.knowledge, site, "cost").length > 0;
  }

  /** Bounds a result that has no linear bound, together with those of its component that it depends on. */
  private async boundResult(first: Target): Promise<void> {
    if (this.sought.has(first)) return;
    const { members } = componentOf(first);
    const isOwn = (other: Target): boolean => members.includes(other.version) && !this.sought.has(other);
    const own = [...reachable([first], (target) => this.needs(target).filter(isOwn))];
    for (const target of own) this.sought.add(target);
    for (const other of own.flatMap((target) => this.needs(target))) await this.boundResult(other);
    await this.climb(own);
  }

  /** The results of calls that make this output unbounded. */
  private needs({ study, version, output }: Target): Target[] {
    return study.flow
      .cases(version)
      .flatMap((one) =>
        evaluateAll(one.region, [present(one.values[output])], one.scope).flatMap(([region, forms]) =>
          this.unbounded(study, one, region, forms),
        ),
      );
  }

  /** The results in a case on which the forms depend, and which their own call does not bound linearly. */
  private unbounded(study: Study, { sites }: Case, region: Region, forms: readonly Form[]): Target[] {
    const sum = [...new Map(forms.map((form) => [keyOf(form), form])).values()].reduce(
      (total, form) => plus(total, new Map([...form].filter(([, entry]) => entry > 0))),
      ZERO,
    );
    return sites.flatMap((site) => {
      const owner = study.flow.target(site) ? study : this.means.studyAt(site);
      const version = owner?.flow.target(site);
      if (owner === undefined || version === undefined) return [];
      return this.means.wanted(site.callee).flatMap((output) => {
        const result = present(site.outputs[output]);
        const matters = sortOf(present(site.callee.outputs[output])) === "Nat" && slopeOf(region, sum, result).size > 0;
        return matters && ceilingsOf(region, result, site.args).length === 0
          ? [this.target(owner, version, output)]
          : [];
      });
    });
  }

  /** The wanted results that are neither flags nor signed. */
  private sizesOf(recurrence: Recurrence): readonly number[] {
    const { knowledge, wanted } = this.means;
    const isSize = (output: number): boolean =>
      sortOf(present(recurrence.outputs[output])) === "Nat" && largestFlag(knowledge, recurrence, output) === 0;
    const sizes = this.sizes.get(recurrence) ?? wanted(recurrence).filter(isSize);
    this.sizes.set(recurrence, sizes);
    return sizes;
  }

  private target(study: Study, version: Version, output: number): Target {
    const known = this.targets.get(version) ?? [];
    const found = known.find((target) => target.study === study && target.output === output) ?? {
      study,
      version,
      output,
    };
    if (!known.includes(found)) this.targets.set(version, [...known, found]);
    return found;
  }

  /** Whether some rung gave bounds on these outputs of one component. */
  private async climb(targets: readonly Target[]): Promise<boolean> {
    const { means } = this;
    const first = present(targets[0]);
    const { study } = first;
    const { members, cyclic } = componentOf(first);
    let exhausted = false;
    for (const rung of rungsOf(study, members, cyclic, means)) {
      if (exhausted && rung.kind !== "exponential") continue;
      for (const amortised of first.output === COST && this.mayAmortise(first, rung) ? [false, true] : [false]) {
        const plan = this.planOf(study, targets, rung, amortised);
        const instantiate = (site: Site): Plan | null => (amortised ? this.instanceAt(study, site, rung.degree) : null);
        const lemmas = await means.work.within(LIMITS.templateWork, () => guessBounds(plan, instantiate, means) ?? []);
        if (lemmas === null && !amortised) exhausted = true;
        if (lemmas === null || lemmas.length === 0 || !(await this.proveAll(lemmas))) continue;
        if (first.output === COST && rung.kind === "polynomial")
          for (const version of members) study.degrees.set(version, rung.degree);
        return true;
      }
    }
    return false;
  }

  private async proveAll(lemmas: readonly (readonly Fact[])[]): Promise<boolean> {
    for (const facts of lemmas) if (!(await this.means.prove(facts))) return false;
    return true;
  }

  /** Whether instances of the callees' claims, or potential in the results, could do more than the known bounds. */
  private mayAmortise(target: Target, { kind, degree }: Rung): boolean {
    const { study } = target;
    const { members, cyclic } = componentOf(target);
    if (kind !== "polynomial" || (cyclic && degree === 0)) return false;
    const cases = members.flatMap((version) => study.flow.cases(version));
    const isOwn = (site: Site): boolean => members.some((member) => member === study.flow.target(site));
    return cases.some(
      ({ sites }) =>
        sites.filter(isOwn).length > 1 ||
        sites.some((site) => !isOwn(site) && this.instanceAt(study, site, degree) !== null),
    );
  }

  private instanceAt(caller: Study, site: Site, degree: number): Plan | null {
    const study = caller.flow.target(site) ? caller : this.means.studyAt(site);
    const version = study?.flow.target(site);
    const least = version && study?.degrees.get(version);
    if (study === undefined || version === undefined || !least || least > degree + 1) return null;
    const targets = componentOf({ study, version }).members.map((member) => this.target(study, member, COST));
    return this.planOf(study, targets, polynomials(Math.max(degree, least)), true);
  }

  private planOf({ flow, norms }: Study, targets: readonly Target[], rung: Rung, amortised: boolean): Plan {
    const claims = targets.map(({ version, output }) => {
      const { recurrence } = version;
      const results = amortised ? this.sizesOf(recurrence) : [];
      return { version, output, shape: { rung, norms: norms(version), results } };
    });
    return { flow, claims };
  }
}

function componentOf({ study, version }: Pick<Target, "study" | "version">): Component<Version> {
  return present(study.flow.components.find(({ members }) => members.includes(version)));
}

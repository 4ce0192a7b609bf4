/**
 * Refines the control flow of a group without rewriting it: each recurrence gets a version for each set of properties
 * that its arguments have at some call. After Doménech, Gallagher and Genaim, "Control-flow refinement by partial
 * evaluation".
 */
import { type Component, components } from "../../base/graph.js";
import { TooComplex } from "../../logic/polynomial.js";
import type { Recurrence } from "../../relations/system.js";
import { LIMITS } from "./limits.js";
import { valueOf, vectorOf } from "./linear/form.js";
import { type Frame, inequalitiesOf, Polyhedron, satisfies, type Vector } from "./linear/polyhedron.js";
import { conditionOf } from "./regions/affine.js";
import { type Case, casesOf, entrance, type Site, type Version, type Walk } from "./regions/cases.js";
import { entails, scopeOf } from "./regions/evaluate.js";
import type { Work } from "./work.js";

/** The version that a call goes to: the first whose conditions it meets. */
export function versionAt(versions: readonly Version[], { callee, args, before }: Site): Version | undefined {
  const scope = scopeOf(callee.parameters, args);
  return versions.find(({ recurrence, given }) => recurrence === callee && entails(before, given, scope));
}

/** The versions of a group with their cases, as far as is known when it is made, and the calls between them. */
export class Flow {
  readonly components: readonly Component<Version>[];
  private readonly walked = new Map<Version, { cases: readonly Case[]; sites: readonly Site[] }>();
  private readonly targets = new Map<Site, Version | undefined>();

  /** The versions come with the most special first. */
  constructor(
    readonly versions: readonly Version[],
    walk: Walk,
  ) {
    for (const version of versions) {
      const sites: Site[] = [];
      this.walked.set(version, { cases: casesOf(version, { ...walk, reach: (site) => sites.push(site) }), sites });
    }
    this.components = components(versions, (version) => this.successors(version));
  }

  cases(version: Version): readonly Case[] {
    return this.walked.get(version)?.cases ?? [];
  }

  /** Each call that the version reaches, once for each way to it. */
  sites(version: Version): readonly Site[] {
    return this.walked.get(version)?.sites ?? [];
  }

  target(site: Site): Version | undefined {
    if (!this.targets.has(site)) this.targets.set(site, versionAt(this.versions, site));
    return this.targets.get(site);
  }

  successors(version: Version): Version[] {
    return this.sites(version).flatMap((site) => this.target(site) ?? []);
  }
}

/** `coarse` has a version for each value of the parameters that every call fixes, `fine` for each set of properties. */
export type Grain = "coarse" | "fine";

/** The roots, and before them the versions that they lead to. */
export function specialise(roots: readonly Version[], grain: Grain, walk: Walk): Version[] {
  const members = new Map(roots.map((root) => [root.recurrence, new Member(root, walk.work)]));
  explore(members, "learning", walk);
  return [...explore(members, grain, walk), ...roots];
}

/** What is known of the calls of one recurrence. */
class Member {
  readonly properties = new Map<string, Vector>();
  /** The positions of the parameters that had a single value at each call so far. */
  flags: readonly number[];
  private readonly starts: readonly Polyhedron[];

  constructor(
    readonly root: Version,
    private readonly work: Work,
  ) {
    this.starts = entrance(work, root).map(([{ shape }]) => shape);
    this.flags = [...root.recurrence.parameters.keys()];
  }

  learn(values: Frame): void {
    const { length } = this.root.recurrence.parameters;
    for (const property of inequalitiesOf(Polyhedron.constraints(this.work, length, values))) {
      const isSimple = property.every((entry, index) => index === 0 || Math.abs(entry) <= 2);
      if (isSimple && this.isNews(property)) this.properties.set(property.join(), property);
    }
  }

  /** The version for arguments with these properties. */
  versionOf(held: readonly Vector[]): Version {
    const { work, root } = this;
    const { parameters } = root.recurrence;
    const shape = Polyhedron.of(work, parameters.length, { lines: [], rays: held });
    const { lines, rays } = Polyhedron.constraints(work, parameters.length, shape);
    const given = [
      ...root.given,
      ...lines.map((line) => conditionOf(line, parameters, "=")),
      ...rays.filter((ray) => this.isNews(ray)).map((ray) => conditionOf(ray, parameters)),
    ];
    return { recurrence: root.recurrence, given };
  }

  private isNews(property: Vector): boolean {
    return !this.starts.every((start) => satisfies(start, property));
  }
}

/** While `learning`, the first call of a recurrence on each chain of calls adds what holds there to its properties. */
function explore(members: ReadonlyMap<Recurrence, Member>, mode: Grain | "learning", walk: Walk): Version[] {
  const found = new Map<string, { version: Version; held: readonly Vector[] }>();
  const pending = [...members.values()].map(({ root }) => ({ version: root, chain: [] as readonly Recurrence[] }));
  for (const { version, chain } of pending) {
    const reach = ({ callee, args, before }: Site): void => {
      const member = members.get(callee);
      if (member === undefined) return;
      const values = before.shape.image(args.map(vectorOf));
      const fixed = args.map((argument) => valueOf(before.pinned(argument)));
      if (mode === "learning") member.flags = member.flags.filter((position) => fixed[position] !== null);
      if (mode === "learning" && !chain.includes(callee)) member.learn(values);
      const holding = (properties: Iterable<Vector>): Vector[] =>
        [...properties].filter((one) => satisfies(values, one));
      const all = holding(member.properties.values());
      const marks = mode === "coarse" ? member.flags.map((position) => fixed[position]) : all;
      const key = `${marks.join(";")} ${callee.name}`;
      const earlier = found.get(key)?.held;
      const held = earlier === undefined ? all : holding(earlier);
      if (held.length === earlier?.length || (mode === "learning" && found.size >= LIMITS.versions)) return;
      const next = member.versionOf(held);
      if (found.set(key, { version: next, held }).size > LIMITS.versions) throw new TooComplex();
      pending.push({ version: next, chain: [...chain, callee] });
    };
    casesOf(version, { ...walk, reach });
  }
  return [...found.values()]
    .filter(({ held }) => held.length > 0)
    .sort((a, b) => b.held.length - a.held.length)
    .map(({ version }) => version);
}

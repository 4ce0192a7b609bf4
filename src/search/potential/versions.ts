/**
 * Refines the control flow of a group without rewriting it: each recurrence gets a version for each set of properties
 * that its arguments have at some call. After Doménech, Gallagher and Genaim, "Control-flow refinement by partial
 * evaluation".
 */
import { components, type Component } from "../../base/graph.js";
import { TooComplex } from "../../logic/polynomial.js";
import type { Recurrence } from "../../relations/system.js";
import { conditionOf } from "./affine.js";
import { type Case, casesOf, entrance, type Site, type Version, type Walk } from "./cases.js";
import { entails, scopeOf } from "./evaluate.js";
import { LIMITS } from "./limits.js";
import { vectorOf } from "./linear/form.js";
import { inequalitiesOf, Polyhedron, satisfies, type Vector } from "./linear/polyhedron.js";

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

/** The roots, and before them the versions that they lead to. */
export function specialise(roots: readonly Version[], walk: Walk): Version[] {
  const properties = new Map(roots.map(({ recurrence }) => [recurrence, new Map<string, Vector>()]));
  explore(roots, walk, properties, true);
  return [...explore(roots, walk, properties, false), ...roots];
}

/** While `learning`, the first call of a recurrence on each chain of calls adds what holds there to its properties. */
function explore(
  roots: readonly Version[],
  walk: Walk,
  properties: ReadonlyMap<Recurrence, Map<string, Vector>>,
  learning: boolean,
): Version[] {
  const { work } = walk;
  const found = new Map<string, { version: Version; strength: number }>();
  const pending = roots.map((version) => ({ version, chain: [] as readonly Recurrence[] }));
  for (const { version, chain } of pending) {
    const reach = ({ callee, args, before }: Site): void => {
      const [known, root] = [properties.get(callee), roots.find(({ recurrence }) => recurrence === callee)];
      if (known === undefined || root === undefined) return;
      const values = before.shape.image(args.map(vectorOf));
      const starts = entrance(work, root).map(([{ shape }]) => shape);
      const isNews = (property: Vector): boolean => !starts.every((start) => satisfies(start, property));
      if (learning && !chain.includes(callee)) {
        for (const property of inequalitiesOf(Polyhedron.constraints(work, args.length, values)))
          if (isSimple(property) && isNews(property)) known.set(property.join(), property);
      }
      const held = [...known.values()].filter((property) => satisfies(values, property));
      if (held.length === 0) return;
      const { lines, rays } = Polyhedron.constraints(
        work,
        args.length,
        Polyhedron.of(work, args.length, { lines: [], rays: held }),
      );
      const key = `${lines.join(";")} ${rays.map(String).sort().join(";")} ${callee.name}`;
      if (found.has(key)) return;
      if (found.size >= LIMITS.versions) return;
      const given = [
        ...root.given,
        ...lines.map((line) => conditionOf(line, callee.parameters, "=")),
        ...rays.filter(isNews).map((ray) => conditionOf(ray, callee.parameters)),
      ];
      const next = { recurrence: callee, given };
      found.set(key, { version: next, strength: held.length });
      pending.push({ version: next, chain: [...chain, callee] });
    };
    casesOf(version, { ...walk, reach });
  }
  if (!learning && found.size >= LIMITS.versions) throw new TooComplex();
  return [...found.values()].sort((a, b) => b.strength - a.strength).map(({ version }) => version);
}

function isSimple(property: Vector): boolean {
  return property.every((entry, index) => index === 0 || Math.abs(entry) <= 2);
}

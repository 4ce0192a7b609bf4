/** The sizes in which rankings and bounds are written: natural parameters, and the distances that tests suggest. */
import { apply, type Formula, number, sortOf } from "../../logic/formula.js";
import { positivePart } from "../arithmetic/operators.js";
import { toFormula } from "../arithmetic/readback.js";
import { LIMITS } from "./limits.js";
import { combination, type Form, unknownsOf, vectorOf } from "./linear/form.js";
import { axis, inequalitiesOf, opposite, type Polyhedron, type Vector } from "./linear/polyhedron.js";
import { ceilingsOf, firstUnknowns, formulaOf, polynomialOf } from "./regions/affine.js";
import { type Case, entrance, recall, type Version, type Walk } from "./regions/cases.js";
import type { Region } from "./regions/region.js";
import type { Flow } from "./versions.js";

/** A function of the parameters that is never negative: the affine one, or 0 where that is less. */
export interface Norm {
  readonly vector: Vector;
  readonly formula: Formula;
}

/** `plain` takes a distance only if it has a signed parameter or is never negative: `monus` multiplies the cases. */
export type Richness = "plain" | "rich";

export type Norms = (version: Version) => readonly Norm[];

/** The parts of a case where the proved bounds on the costs of its calls hold. */
export function withCosts({ region, sites }: Case, { knowledge }: Walk): Region[] {
  return sites.reduce((regions, site) => regions.flatMap((part) => recall(knowledge, part, site, "cost")), [region]);
}

/** Upper bounds, over the parameters of a version, on a form in one of its regions. */
export function boundsOn({ recurrence }: Version, region: Region, form: Form): Vector[] {
  const { length } = recurrence.parameters;
  const direct = [...unknownsOf([form])].every((index) => index <= length);
  const bounds = direct ? [vectorOf(form)] : ceilingsOf(region, form, firstUnknowns(length));
  return bounds.filter((bound) => bound.every(Number.isSafeInteger));
}

export function normsOf(flow: Flow, richness: Richness, walk: Walk): Norms {
  const distances = new Map(flow.versions.map((version) => [version, new Distances(version, richness, walk)]));
  for (const [version, found] of distances) {
    if (!found.wanted) continue;
    const parameters = firstUnknowns(version.recurrence.parameters.length).map(vectorOf);
    for (const { before } of flow.sites(version).filter((site) => flow.target(site) !== undefined))
      for (const guard of inequalitiesOf(before.shape.project(parameters)))
        found.add(guard.with(0, (guard[0] ?? 0) + 1), true);
    for (const region of flow.cases(version).flatMap((one) => withCosts(one, walk)))
      for (const { args } of region.applications.filter(({ operator }) => operator === "monus" || operator === "max"))
        for (const bound of args.flatMap((form) => boundsOn(version, region, form))) found.add(bound, false);
  }
  // A caller needs the distances of its callees, as its own parameters give them.
  for (let round = 0; round < Math.min(3, flow.versions.length + 1); round++) {
    for (const [version, found] of distances) {
      for (const site of found.wanted ? flow.sites(version) : []) {
        const target = flow.target(site);
        for (const distance of (target && distances.get(target)?.all) ?? [])
          for (const bound of boundsOn(version, site.before, combination(distance, site.args))) found.add(bound, false);
      }
    }
  }
  const norms = new Map(
    [...distances].map(([version, found]) => [version, found.norms(version.recurrence.parameters)]),
  );
  return (version) => norms.get(version) ?? [];
}

/** At most one for each direction. */
class Distances {
  /** Whether there can be any. */
  readonly wanted: boolean;
  private readonly signed: readonly boolean[];
  private readonly starts: readonly Polyhedron[];
  private readonly found = new Map<string, Vector>();

  constructor(
    version: Version,
    private readonly richness: Richness,
    { work }: Walk,
  ) {
    const { recurrence, given } = version;
    this.starts = entrance(work, version).map(([{ shape }]) => shape);
    this.signed = recurrence.parameters.map((name) => sortOf(name) === "Int");
    this.wanted = richness === "rich" || given.length > 0 || this.signed.includes(true);
  }

  get all(): Vector[] {
    const size = (vector: Vector): number => vector.slice(1).reduce((sum, entry) => sum + Math.abs(entry), 0);
    return [...this.found.values()].sort((a, b) => size(a) - size(b)).slice(0, LIMITS.guardNorms);
  }

  add(vector: Vector, mayRaise: boolean): void {
    const slopes = this.signed.map((_, index) => vector[index + 1] ?? 0);
    const offset = vector[0] ?? 0;
    const isSigned = slopes.some((slope, index) => slope !== 0 && this.signed[index]);
    const isDistance = slopes.some((slope) => slope < 0) && (offset > 1 || slopes.some((slope) => slope > 0));
    if (!isSigned && !(isDistance && (this.richness === "rich" || this.least(vector) >= 0))) return;
    const earlier = this.found.get(slopes.join());
    if (earlier === undefined || (mayRaise && offset > (earlier[0] ?? 0)))
      this.found.set(slopes.join(), [Math.max(offset, 0), ...slopes]);
  }

  /** With the natural parameters. One that the version bounds from below is counted from there, without `monus`. */
  norms(parameters: readonly string[]): Norm[] {
    const naturals = parameters.flatMap((name, index) => (sortOf(name) === "Nat" ? [axis(index + 1)] : []));
    return [...this.all, ...naturals].flatMap((vector): Norm[] => {
      const [low, high] = [this.least(vector), -this.least(opposite(vector))];
      if (high <= Math.max(low, 0)) return [];
      if (low >= 0) {
        const counted = vector.with(0, (vector[0] ?? 0) - low);
        return [{ vector: counted, formula: formulaOf(counted, parameters) }];
      }
      const polynomial = polynomialOf(vector, parameters);
      const formula = parameters.some((name, index) => sortOf(name) === "Int" && vector[index + 1])
        ? apply("max", toFormula(polynomial, parameters), number(0))
        : toFormula(positivePart(polynomial), parameters);
      return [{ vector, formula }];
    });
  }

  private least(vector: Vector): number {
    return Math.ceil(Math.min(...this.starts.map((shape) => shape.minimum(vector))));
  }
}

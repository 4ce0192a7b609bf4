/** The templates for some outputs of a component, from the slowest growth to the fastest. */
import type { Formula } from "../../../logic/formula.js";
import { LIMITS } from "../limits.js";
import { degreeOf } from "../linear/form.js";
import { withCosts } from "../norms.js";
import type { Version, Walk } from "../regions/cases.js";
import type { Study } from "../study.js";
import { Scales } from "./scales.js";
import type { Rung } from "./template.js";

export function polynomials(degree: number): Rung {
  return { kind: "polynomial", degree, scales: () => [], beside: 0 };
}

export function* rungsOf(study: Study, members: readonly Version[], cyclic: boolean, walk: Walk): Generator<Rung> {
  const { flow, norms } = study;
  const suggested = (pick: (scales: Scales) => Formula[]): Map<Version, Formula[]> =>
    new Map(members.map((version) => [version, pick(new Scales(flow, version, norms(version), walk))]));
  const any = (formulas: Map<Version, Formula[]>): boolean => [...formulas.values()].some(({ length }) => length > 0);
  const rung = (kind: Rung["kind"], degree: number, formulas: Map<Version, Formula[]>, beside: number): Rung => ({
    kind,
    degree,
    scales: (version) => formulas.get(version) ?? [],
    beside,
  });
  const cases = members.flatMap((version) => flow.cases(version));
  const facts = cases.flatMap((one) => withCosts(one, walk)).flatMap((region) => region.facts);
  const inner = facts.reduce((most, fact) => Math.max(most, degreeOf(fact)), 1);
  const [logarithms, inherited] = [
    suggested((scales) => scales.logarithms()),
    suggested((scales) => scales.inheritedPowers()),
  ];
  // A cost of degree `inner` may be taken at a size of that degree, once for each step of the ranking.
  const top = any(inherited) ? inner + 1 : inner * Math.max(inner, 2) + (cyclic ? study.depth : 0);
  for (let degree = 0; degree <= Math.min(top, LIMITS.degree); degree++) {
    if (degree > 0 && any(logarithms)) yield rung("logarithmic", degree - 1, logarithms, degree - 1);
    yield polynomials(degree);
  }
  if (any(inherited)) for (const beside of [0, 1]) yield rung("exponential", inner, inherited, beside);
  if (cyclic) {
    const width = Math.max(...cases.map(({ sites }) => sites.filter((site) => flow.target(site) !== undefined).length));
    const slopes = facts.flatMap((fact) => [...fact].flatMap(([monomial, entry]) => (monomial === 1 ? [] : [entry])));
    const steepest = slopes.reduce((most, slope) => Math.max(most, slope), Math.max(2, width));
    for (let base = 2; base <= Math.min(steepest, LIMITS.base); base++) {
      const powers = suggested((scales) => scales.powers(base));
      if (any(powers)) for (const beside of [0, 1]) yield rung("exponential", inner, powers, beside);
    }
    const factorials = suggested((scales) => scales.factorials());
    if (any(factorials) && (inner > 1 || (width > 1 && study.depth > 1)))
      yield rung("exponential", inner, factorials, 1);
  }
  if (any(inherited)) yield rung("exponential", Math.max(inner, 2), inherited, 2);
}

import {
  accumulate,
  degreeOf,
  factorsOf,
  type Form,
  ONE,
  scaled,
  times,
  unknown,
  unknownsOf,
  ZERO,
} from "../linear/form.js";
import type { Region } from "./region.js";

/**
 * How fast a form can grow with the variable `source`: later variables are read as the upper bounds in the facts, in
 * the way that makes it least. One with only lower bounds, such as an accumulator that is passed on, grows as they do.
 * This is how often a proof needs the bound on `source`.
 */
export function slopeOf(region: Region, form: Form, source: Form): Form {
  const [index = 0] = unknownsOf([source]);
  const slopes = new Map<number, Form>([[index, ONE]]);
  const along = (polynomial: Form, scale: number): Form => {
    const sum = new Map<number, number>();
    polynomial.forEach((coefficient, monomial) => {
      const factors = factorsOf(monomial);
      for (const [at, factor] of coefficient > 0 ? factors.entries() : []) {
        const rest = factors.toSpliced(at, 1).map(unknown);
        accumulate(sum, rest.reduce(times, ofVariable(factor)), coefficient * scale);
      }
    });
    return sum;
  };
  const ofVariable = (variable: number): Form => {
    if (variable < index) return ZERO;
    let slope = slopes.get(variable);
    if (slope !== undefined) return slope;
    const [key = 0] = unknown(variable).keys();
    region.shape.work.spend(20 * region.facts.length);
    const through = (facts: readonly Form[]): Form[] =>
      facts
        .filter((fact) => (fact.get(key) ?? 0) < 0 && isOnEarlier(fact, variable))
        .map((fact) => along(fact, -1 / (fact.get(key) ?? -1)))
        .sort((a, b) => degreeOf(a) - degreeOf(b) || total(a) - total(b));
    slope = through(region.facts)[0] ?? through(region.facts.map((fact) => scaled(fact, -1))).at(-1) ?? ZERO;
    slopes.set(variable, slope);
    return slope;
  };
  return along(form, 1);
}

/** Whether all that the fact adds is made of variables before this one. */
function isOnEarlier(fact: Form, variable: number): boolean {
  return [...fact].every(([monomial, entry]) => entry < 0 || factorsOf(monomial).every((other) => other < variable));
}

function total(form: Form): number {
  return [...form.values()].reduce((sum, coefficient) => sum + coefficient, 0);
}

/** Between vectors over named variables and formulas. */
import { type Condition, condition, type Formula } from "../../../logic/formula.js";
import { Polynomial } from "../../../logic/polynomial.js";
import { toFormula } from "../../arithmetic/readback.js";
import { degreeOf, type Form, unknown, vectorOf } from "../linear/form.js";
import { commonDivisor, inequalitiesOf, type Vector } from "../linear/polyhedron.js";
import type { Region } from "./region.js";

export function polynomialOf(vector: Vector, names: readonly string[]): Polynomial {
  const terms = names.map((name, index) => Polynomial.variable(name).scaled(vector[index + 1] ?? 0));
  return Polynomial.sum(terms).plus(vector[0] ?? 0);
}

export function formulaOf(vector: Vector, names: readonly string[]): Formula {
  return toFormula(polynomialOf(vector, names), names);
}

/** A constraint as a comparison without minus signs. */
export function conditionOf(constraint: Vector, names: readonly string[], relation: "=" | "<=" = "<="): Condition {
  const [positive, negative] = polynomialOf(constraint, names).sides();
  return condition(toFormula(negative, names), relation, toFormula(positive, names));
}

/** The first variables of a region, which are the parameters. */
export function firstUnknowns(count: number): Form[] {
  return Array.from({ length: count }, (_, index) => unknown(index + 1));
}

/** The linear upper bounds on a form in terms of others. A fraction in one is rounded up. */
export function ceilingsOf(region: Region, form: Form, others: readonly Form[]): Vector[] {
  const vector = vectorOf(form);
  if (degreeOf(form) > 1 || !vector.every(Number.isSafeInteger)) return [];
  return inequalitiesOf(region.shape.project([...others.map(vectorOf), vector])).flatMap((constraint) => {
    const scale = -(constraint[others.length + 1] ?? 0);
    if (scale <= 0) return [];
    const bound = constraint.slice(0, others.length + 1);
    const divisor = Math.min(scale, commonDivisor(bound.slice(1)) || scale);
    return [bound.map((entry) => Math.ceil(entry / divisor) + 0)];
  });
}

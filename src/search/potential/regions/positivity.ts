/**
 * Turns "this polynomial with unknown coefficients is at least 0 on this region" into linear constraints, after
 * Handelman: the polynomial must be a non-negative combination of products of the region's inequalities.
 */
import { present } from "../../../base/errors.js";
import { LIMITS } from "../limits.js";
import {
  accumulate,
  combination,
  degreeOf,
  factorsOf,
  type Form,
  keyOf,
  minus,
  ONE,
  plus,
  scaled,
  substitution,
  times,
  unknown,
  unknownsOf,
  ZERO,
} from "../linear/form.js";
import { axis } from "../linear/polyhedron.js";
import type { LinearProgram, Row } from "../linear/program.js";
import type { Region } from "./region.js";

/** The key of the part of a `Goal` that no unknown multiplies. */
export const FIXED = -1;
const MULTIPLIER_WEIGHT = 1e-5;
/** The work of one entry of a map, in multiplications. */
const ENTRY = 25;

/** A sum of forms, each multiplied by the unknown of a linear program that is its key. */
export class Goal {
  readonly parts = new Map<number, Map<number, number>>();

  add(column: number, form: Form, factor = 1): this {
    const part = this.parts.get(column) ?? new Map<number, number>();
    accumulate(part, form, factor);
    this.parts.set(column, part);
    return this;
  }

  /** The polynomial that it is at a solution. */
  at(solution: Float64Array): Form {
    const sum = new Map<number, number>();
    this.parts.forEach((form, column) => accumulate(sum, form, column === FIXED ? 1 : (solution[column] ?? 0)));
    return new Map([...sum].filter(([, coefficient]) => Math.abs(coefficient) > 1e-6));
  }
}

/** Coordinates in which as many of a region's inequalities as can be say just that one coordinate is at least 0. */
interface Chart {
  readonly rewrite: (form: Form) => Form;
  readonly nonNegative: ReadonlySet<number>;
  /** The other inequalities. */
  readonly facts: readonly Form[];
}

/** A monomial times some facts, which are given by their positions. */
export interface Product {
  readonly monomial: number;
  readonly facts: readonly number[];
  readonly form: Form;
}

export function requireNonNegative(program: LinearProgram, region: Region, goal: Goal): void {
  requireCombination(program, chartOf(region, unknownsOf(goal.parts.values())), goal);
}

/** Gives the product that each new unknown multiplies. */
export function requireCombination(
  program: LinearProgram,
  { rewrite, nonNegative, facts }: Chart,
  goal: Goal,
): Map<number, Product> {
  const rows = new Map<number, Row>();
  const enter = (column: number, form: Form, sign: number): void => {
    program.work.spend(ENTRY * form.size);
    form.forEach((coefficient, monomial) => {
      let row = rows.get(monomial);
      if (row === undefined) rows.set(monomial, (row = { columns: [], coefficients: [], constant: 0 }));
      if (column === FIXED) return void (row.constant += sign * coefficient);
      row.columns.push(column);
      row.coefficients.push(sign * coefficient);
    });
  };
  goal.parts.forEach((form, column) => {
    program.work.spend(ENTRY * form.size);
    enter(column, rewrite(form), 1);
  });
  const monomials = [...rows.keys(), ...facts.flatMap((fact) => [...fact.keys()])];
  const products = new Map<number, Product>();
  for (const product of productsOf(facts, monomials, nonNegative)) {
    const column = program.column(MULTIPLIER_WEIGHT);
    products.set(column, product);
    enter(column, product.form, -1);
  }
  rows.forEach((row, monomial) => {
    program.require(row);
    const factors = factorsOf(monomial);
    const signed = factors.some(
      (index) => !nonNegative.has(index) && factors.filter((other) => other === index).length % 2 === 1,
    );
    if (signed)
      program.require({ ...row, coefficients: row.coefficients.map((entry) => -entry), constant: -row.constant });
  });
  return products;
}

function chartOf({ shape, aside }: Region, mentioned: ReadonlySet<number>): Chart {
  const modest = aside.filter((fact) => [...fact.values()].every((entry) => Math.abs(entry) <= LIMITS.numeral));
  const loose = [...new Map(modest.map((fact) => [keyOf(fact), fact])).values()];
  const indices = [...new Set([...mentioned, ...unknownsOf(loose)])].sort((a, b) => a - b);
  const { lines, rays } = shape.project(indices.map(axis));
  const size = (vector: readonly number[]): number => vector.filter((entry) => entry !== 0).length;
  let images = indices.map(unknown);
  const nonNegative = new Set<number>();
  const others: (readonly number[])[] = [];
  for (const constraint of [...lines, ...rays.toSorted((a, b) => size(a) - size(b))]) {
    const form = combination(constraint, images);
    const open = [...form].filter(([monomial]) => monomial !== 1 && !nonNegative.has(factorsOf(monomial)[0] ?? 0));
    const [monomial, slope] = open.sort(([a], [b]) => a - b).at(-1) ?? [];
    if (monomial === undefined || slope === undefined) {
      others.push(constraint);
      continue;
    }
    // The variable is solved for, and its index goes to the slack of the constraint.
    const index = factorsOf(monomial)[0] ?? 0;
    const slack = lines.includes(constraint) ? ZERO : unknown(index);
    const change = scaled(minus(slack, form), 1 / slope);
    images = images.map((image) => (image.has(monomial) ? plus(image, change, image.get(monomial)) : image));
    nonNegative.add(index);
  }
  const rewrite = substitution((index) => images[indices.indexOf(index)] ?? ZERO);
  return {
    rewrite,
    nonNegative,
    facts: [...others.map((other) => combination(other, images)), ...loose.map(rewrite)],
  };
}

/**
 * The products of facts and coordinates, with a fact among the factors, up to the degree of the monomials that they
 * are to account for. A variable that occurs only linearly there is never multiplied.
 */
function* productsOf(
  facts: readonly Form[],
  monomials: readonly number[],
  nonNegative: ReadonlySet<number>,
): Generator<Product> {
  const curved = monomials.map(factorsOf).filter(({ length }) => length > 1);
  const degree = curved.reduce((most, { length }) => Math.max(most, length), 1);
  const active = new Set(curved.flat());
  const multiplies = (fact: Form): boolean => [...unknownsOf([fact])].every((index) => active.has(index));
  const singles = facts.map((form, index): Product => ({ monomial: 1, facts: [index], form }));
  const leading = singles.filter(({ form }) => multiplies(form));
  const coordinates = [...active].filter((index) => nonNegative.has(index)).map(unknown);
  const factors = [
    ...leading,
    ...coordinates.map((form): Product => ({ monomial: Math.max(...form.keys()), facts: [], form })),
  ];
  const degrees = factors.map(({ form }) => Math.max(1, degreeOf(form)));
  function* extend(start: Product, from: number, to: number, room: number): Generator<Product> {
    for (let index = from; index < to; index++) {
      const [{ monomial, facts, form }, left] = [present(factors[index]), room - (degrees[index] ?? 1)];
      if (left < 0) continue;
      const next = {
        monomial: start.monomial * monomial,
        facts: [...start.facts, ...facts],
        form: times(start.form, form),
      };
      yield next;
      if (left > 0) yield* extend(next, index, factors.length, left);
    }
  }
  yield* singles.filter((single) => !leading.includes(single));
  yield* extend({ monomial: 1, facts: [], form: ONE }, 0, leading.length, degree);
}

/** What is known of the values at one point of a body: a polyhedron, and polynomial inequalities beside it. */
import type { Operator, Sort } from "../../../logic/formula.js";
import { LIMITS } from "../limits.js";
import {
  constant,
  degreeOf,
  type Form,
  fractionOf,
  minus,
  scaled,
  unknown,
  valueOf,
  vectorOf,
} from "../linear/form.js";
import { axis, commonDivisor, Polyhedron, type Vector } from "../linear/polyhedron.js";
import type { Work } from "../work.js";

/** A use of an operator that is not polynomial, and what stands for its value. */
export interface Application {
  readonly operator: Operator;
  readonly args: readonly Form[];
  readonly value: Form;
}

/** One of the regions into which a step splits another, with what the step gives there. */
export type Split<T> = readonly [Region, T];

interface Contents {
  readonly shape: Polyhedron;
  /** All that was assumed to be at least 0, in order. */
  readonly facts: readonly Form[];
  /** Those facts that the polyhedron leaves out. */
  readonly aside: readonly Form[];
  readonly applications: readonly Application[];
  /** The monomials of the costs of calls. A bound on one is kept aside, where it would double the generators. */
  readonly costs: readonly number[];
}

/** Its variables are whole numbers. A step that may leave nothing gives a list of regions, none of them empty. */
export class Region {
  readonly shape: Polyhedron;
  readonly facts: readonly Form[];
  readonly aside: readonly Form[];
  readonly applications: readonly Application[];

  private constructor(private readonly contents: Contents) {
    ({ shape: this.shape, facts: this.facts, aside: this.aside, applications: this.applications } = contents);
  }

  static whole(work: Work): Region {
    const shape = Polyhedron.of(work, 0, { lines: [], rays: [] });
    return new Region({ shape, facts: [], aside: [], applications: [], costs: [] });
  }

  declare(sort: Sort | "cost"): Split<Form> {
    const { contents } = this;
    const wider = this.shape.extended();
    const shape = sort === "Int" ? wider : wider.meet(axis(wider.dimension));
    const name = unknown(shape.dimension);
    const costs = sort === "cost" ? [...contents.costs, ...name.keys()] : contents.costs;
    return [new Region({ ...contents, shape, costs }), name];
  }

  /** Where `form >= 0`. */
  nonNegative(form: Form): Region[] {
    const isPlain = degreeOf(form) <= 1 && !this.contents.costs.some((cost) => form.has(cost));
    const vector = isPlain ? integral(form) : null;
    return this.with(vector && this.shape.meet(rounded(vector)), [form]);
  }

  /** Where `form = 0`. */
  zero(form: Form): Region[] {
    const vector = degreeOf(form) > 1 ? null : integral(form);
    if (vector !== null && (vector[0] ?? 0) % (commonDivisor(vector.slice(1)) || Infinity) !== 0) return [];
    return this.with(vector && this.shape.meet(vector, true), [form, scaled(form, -1)]);
  }

  /** Where all of the forms are at least 0. */
  all(forms: readonly Form[]): Region[] {
    return forms.reduce<Region[]>((regions, form) => regions.flatMap((region) => region.nonNegative(form)), [this]);
  }

  /** A lower bound on a form with whole values, from the linear constraints alone. */
  minimum(form: Form): number {
    return degreeOf(form) > 1 ? -Infinity : Math.ceil(this.shape.minimum(vectorOf(form)) - 1e-9);
  }

  /** Whether the linear constraints show that `low <= high`. */
  shows(low: Form, high: Form): boolean {
    return this.minimum(minus(high, low)) >= 0;
  }

  /** The form, or its value where it has only one. */
  pinned(form: Form): Form {
    const least = this.minimum(form);
    return valueOf(form) === null && least === -this.minimum(scaled(form, -1)) ? constant(least) : form;
  }

  /** A linear form that equals this one: itself, or a new variable. */
  linear(form: Form, sort: Sort): Split<Form> {
    if (degreeOf(form) <= 1 && vectorOf(form).every(Number.isSafeInteger)) return [this, form];
    const [region, name] = this.declare(sort);
    return [region.zero(minus(name, form))[0] ?? region, name];
  }

  noting(application: Application): Region {
    return new Region({ ...this.contents, applications: [...this.applications, application] });
  }

  /** With more facts, which are in the polyhedron if one is given. */
  private with(shape: Polyhedron | null, added: readonly Form[]): Region[] {
    if (shape === this.shape && added.every((fact) => valueOf(fact) !== null)) return [this];
    const facts = [...this.facts, ...added];
    if (shape !== null) return shape.isEmpty ? [] : [new Region({ ...this.contents, shape, facts })];
    return [new Region({ ...this.contents, facts, aside: [...this.aside, ...added] })];
  }
}

/** A multiple of a linear form with whole coefficients, unless they are too large to compute with. */
function integral(form: Form): Vector | null {
  let vector = vectorOf(form);
  for (let index = 0; index < vector.length; index++) {
    const entry = vector[index] ?? 0;
    if (!(Math.abs(entry) <= LIMITS.numeral)) return null;
    const scale = Number.isInteger(entry) ? 1 : Number(fractionOf(entry).denominator);
    if (scale > 1) vector = vector.map((other) => other * scale);
  }
  return vector.map(Math.round);
}

/** The same inequality on whole numbers, and a stronger one on the others. */
function rounded(vector: Vector): Vector {
  const divisor = commonDivisor(vector.slice(1));
  return divisor > 1 ? vector.map((entry) => Math.floor(entry / divisor)) : vector;
}

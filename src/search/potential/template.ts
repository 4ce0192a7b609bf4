/** A claim `output + P(results, parameters) <= Q(parameters)` whose coefficients are unknowns of a linear program. */
import { present } from "../../base/errors.js";
import { apply, condition, type Formula, variable } from "../../logic/formula.js";
import { Polynomial, TooComplex } from "../../logic/polynomial.js";
import { outputVariable } from "../../relations/system.js";
import { normalise } from "../arithmetic/normalise.js";
import { toFormula } from "../arithmetic/readback.js";
import type { Fact } from "../findings.js";
import type { Version } from "./cases.js";
import { LIMITS } from "./limits.js";
import { type Form, fractionOf, ONE, scaled, shifted, times } from "./linear/form.js";
import type { LinearProgram } from "./linear/program.js";
import type { Norm } from "./norms.js";
import { FIXED, type Goal } from "./positivity.js";

/** How much more a coefficient counts for each degree of its term. */
const STEEPNESS = 40;
/** The weight of what is subtracted. It is there to let the rest be smaller, and should be 0 otherwise. */
const INCIDENTAL = 0.001;

/** The constant starts this far below 0, so that a bound such as `2^n - 1` is preferred to `2^n`. */
const DEBT = 16;

export interface Shape {
  readonly norms: readonly Norm[];
  readonly degree: number;
  /** Logarithms, powers and the like. Each multiplies the polynomials up to its own degree. */
  readonly scales: readonly Scale[];
  /** The results that may hold potential. */
  readonly results: readonly number[];
}

export interface Scale {
  readonly formula: Formula;
  readonly degree: number;
  /** About the degree of a polynomial that grows as it does. */
  readonly growth: number;
}

/** A factor `(base - shift) / (shift + 1)`. Those of one base with shifts 0 to k - 1 make a binomial coefficient. */
type Factor = readonly [base: number, shift: number];

interface Term {
  readonly column: number;
  readonly sign: 1 | -1;
  readonly factors: readonly Factor[];
  /** Whether it is part of `P`. */
  readonly isPotential: boolean;
}

export class Template {
  /** The output that is bounded, and then all that the terms are made of. */
  readonly bases: readonly Formula[];
  /** Whether it outgrows all polynomials. */
  readonly isExplosive: boolean;
  private readonly terms: Term[] = [];

  /** `importance` scales the weights of the coefficients. */
  constructor(
    program: LinearProgram,
    readonly version: Version,
    readonly output: number,
    { norms, degree, scales, results }: Shape,
    importance: number,
  ) {
    const named = (at: number): Formula => variable(outputVariable(version.recurrence, at));
    this.bases = [named(output), ...[...norms, ...scales].map(({ formula }) => formula), ...results.map(named)];
    const sizes = norms.map((_, index) => 1 + index);
    const held = results.map((_, index) => this.bases.length - results.length + index);
    // A distance is below the parameters that it is made of, so it is preferred to them.
    const worth = ([base, shift]: Factor): number =>
      (STEEPNESS * (this.bases[base]?.kind === "apply" ? 0.9 : 1)) / (shift + 1);
    const weightOf = (factors: readonly Factor[]): number =>
      factors.reduce((weight, factor) => weight * worth(factor), importance);
    const add = (factors: readonly Factor[], weight: number, sign: 1 | -1, isPotential = false): void => {
      if (this.terms.push({ column: program.column(weight), sign, factors, isPotential }) > LIMITS.terms)
        throw new TooComplex();
    };
    this.isExplosive = scales.some(({ growth }) => growth > LIMITS.degree);
    for (const factors of productsOf(sizes, degree, 1)) {
      add(factors, weightOf(factors), 1);
      if (this.isExplosive) add(factors, INCIDENTAL * importance, -1);
    }
    scales.forEach((scale, index) => {
      for (const factors of productsOf(sizes, scale.degree, 0))
        add(
          [...factors, [1 + norms.length + index, 0]],
          weightOf(factors) * STEEPNESS ** Math.min(scale.growth, degree + 1),
          1,
        );
    });
    for (const factors of results.length > 0 ? productsOf([...held, ...sizes], degree, 0) : [])
      if (factors.some(([base]) => held.includes(base))) add(factors, INCIDENTAL * importance, -1, true);
  }

  /** Adds a multiple of `Q - P - output` to a goal, given the values of the bases. */
  addSlack(goal: Goal, values: readonly Form[], multiplier: Form): void {
    const products = new Map<string, Form>([["", multiplier]]);
    const product = (factors: readonly Factor[]): Form => {
      const key = factors.join(";");
      let known = products.get(key);
      if (known === undefined) {
        const [base, shift] = present(factors.at(-1));
        const last = scaled(shifted(present(values[base]), -shift), 1 / (shift + 1));
        products.set(key, (known = times(product(factors.slice(0, -1)), last)));
      }
      return known;
    };
    goal.add(FIXED, product([[0, 0]]), -1).add(FIXED, multiplier, -DEBT);
    for (const { column, sign, factors } of this.terms) goal.add(column, product(factors), sign);
  }

  /** The bound at a solution, and the stronger claim that proves it when results hold potential. */
  read(solution: Float64Array, relation: "=" | "<="): { bound: Fact; amortised: Fact | null } {
    const { version, output, bases, terms } = this;
    const { recurrence, given } = version;
    const sum = (isPotential: boolean): Polynomial =>
      Polynomial.sum(
        terms
          .filter((term) => term.isPotential === isPotential && (solution[term.column] ?? 0) > 1e-7)
          .map(({ column, sign, factors }) =>
            Polynomial.product(
              factors.map(([base, shift]) =>
                normalise(present(bases[base]))
                  .minus(shift)
                  .scaled(fractionOf(1 / (shift + 1))),
              ),
            ).scaled(fractionOf(sign * (solution[column] ?? 0))),
          ),
      );
    const [formula, potential] = [toFormula(sum(false).minus(DEBT), recurrence.parameters), sum(true).negated()];
    const spent = apply("+", present(bases[0]), toFormula(potential, recurrence.parameters));
    const fact = (claim: Fact["claim"]): Fact => ({ recurrence: recurrence.name, given, claim });
    return {
      bound: fact({ kind: "output", output, relation, formula }),
      amortised: potential.isZero ? null : fact({ kind: "relation", condition: condition(spent, "<=", formula) }),
    };
  }
}

/** The products of up to `degree` bases: binomial coefficients if `step` is 1, and plain powers if it is 0. */
function* productsOf(
  bases: readonly number[],
  degree: number,
  step: 0 | 1,
  start: readonly Factor[] = [],
): Generator<readonly Factor[]> {
  yield start;
  if (start.length >= degree) return;
  const last = start.at(-1);
  for (const [index, base] of bases.entries())
    yield* productsOf(bases.slice(index), degree, step, [...start, [base, last?.[0] === base ? last[1] + step : 0]]);
}

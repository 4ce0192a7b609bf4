/** A claim `output + P(results, parameters) <= Q(parameters)` whose coefficients are unknowns of a linear program. */
import { present } from "../../../base/errors.js";
import { apply, condition, type Formula, variable } from "../../../logic/formula.js";
import { Polynomial, TooComplex } from "../../../logic/polynomial.js";
import type { Fact } from "../../../proof/claims.js";
import { outputVariable } from "../../../relations/system.js";
import { normalise } from "../../arithmetic/normalise.js";
import { toFormula } from "../../arithmetic/readback.js";
import { LIMITS } from "../limits.js";
import { EPSILON, type Form, fractionOf, scaled, shifted, times } from "../linear/form.js";
import type { LinearProgram } from "../linear/program.js";
import type { Norm } from "../norms.js";
import type { Version } from "../regions/cases.js";
import { FIXED, type Goal } from "../regions/positivity.js";

/** How much more a coefficient counts for each degree of its term. */
const STEEPNESS = 40;
/** A distance is below the parameters that it is made of, so it is preferred to them. */
const DISTANCE = 0.9;
/** The weight of a logarithm. A power counts as one degree more than all polynomial terms. */
const LOGARITHM = 12;
/** The weight of what is subtracted. It is there to let the rest be smaller, and should be 0 otherwise. */
const INCIDENTAL = 0.001;
/** The constant starts this far below 0, so that a bound such as `2^n - 1` is preferred to `2^n`. */
const DEBT = 16;

/** The terms of one kind of template. */
export interface Rung {
  readonly kind: "polynomial" | "logarithmic" | "exponential";
  readonly degree: number;
  /** The logarithms or powers. */
  readonly scales: (version: Version) => readonly Formula[];
  /** The degree of the polynomial that multiplies each of those. */
  readonly beside: number;
}

export interface Shape {
  readonly rung: Rung;
  readonly norms: readonly Norm[];
  /** The results that may hold potential. */
  readonly results: readonly number[];
}

/** An earlier product times `(base - shift) / (shift + 1)`. Shifts from 0 to k - 1 make a binomial coefficient. */
interface Product {
  readonly earlier: Product | null;
  readonly base: number;
  readonly shift: number;
}

interface Term {
  readonly column: number;
  /** Null stands for 1. */
  readonly product: Product | null;
  readonly role: "added" | "subtracted" | "potential";
}

export class Template {
  /** The output that is bounded, and then all that the terms are made of. */
  readonly bases: readonly Formula[];
  private readonly terms: Term[] = [];

  /** `importance` scales the weights of the coefficients. */
  constructor(
    program: LinearProgram,
    readonly version: Version,
    readonly output: number,
    readonly shape: Shape,
    importance: number,
  ) {
    const { rung, norms, results } = shape;
    const bases: Formula[] = [];
    const enter = (formula: Formula): number => bases.push(formula) - 1;
    const enterOutput = (at: number): number => enter(variable(outputVariable(version.recurrence, at)));
    enterOutput(output);
    const sizes = norms.map(({ formula }) => enter(formula));
    const scales = rung.scales(version).map(enter);
    const held = results.map(enterOutput);
    this.bases = bases;
    const scaleWeight = rung.kind === "exponential" ? STEEPNESS ** (rung.degree + 1) : LOGARITHM;
    const weightOf = (product: Product | null): number => {
      if (product === null) return 1;
      const size = STEEPNESS * (bases[product.base]?.kind === "apply" ? DISTANCE : 1);
      return (weightOf(product.earlier) * (scales.includes(product.base) ? scaleWeight : size)) / (product.shift + 1);
    };
    const add = (products: Iterable<Product | null>, role: Term["role"]): void => {
      for (const product of products) {
        const column = program.column(importance * (role === "added" ? weightOf(product) : INCIDENTAL));
        if (this.terms.push({ column, product, role }) > LIMITS.terms) throw new TooComplex();
      }
    };
    const first = (base: number): Product => ({ earlier: null, base, shift: 0 });
    add(productsOf(null, sizes, rung.degree, 1), "added");
    if (rung.kind === "exponential") add(productsOf(null, sizes, rung.degree, 1), "subtracted");
    for (const scale of scales) add(productsOf(first(scale), sizes, rung.beside, 0), "added");
    for (const [index, result] of rung.degree > 0 ? held.entries() : [])
      add(productsOf(first(result), [...held.slice(index), ...sizes], rung.degree - 1, 0), "potential");
  }

  get columns(): number[] {
    return this.terms.map(({ column }) => column);
  }

  /** Adds a multiple of `Q - P - output` to a goal, given the values of the bases. */
  addSlack(goal: Goal, values: readonly Form[], multiplier: Form): void {
    const forms = new Map<Product | null, Form>([[null, multiplier]]);
    const formOf = (product: Product | null): Form => {
      let form = forms.get(product);
      if (form === undefined) {
        const { earlier, base, shift } = present(product);
        const value = present(values[base]);
        form = times(formOf(earlier), shift === 0 ? value : scaled(shifted(value, -shift), 1 / (shift + 1)));
        forms.set(product, form);
      }
      return form;
    };
    goal.add(FIXED, times(multiplier, shifted(present(values[0]), DEBT)), -1);
    for (const { column, product, role } of this.terms) goal.add(column, formOf(product), role === "added" ? 1 : -1);
  }

  /** The bound at a solution, and the stronger claim that proves it when results hold potential. */
  read(solution: Float64Array, relation: "=" | "<="): { bound: Fact; amortised: Fact | null } {
    const { version, output, bases, terms } = this;
    const { recurrence, given } = version;
    const polynomialOf = (product: Product | null): Polynomial => {
      if (product === null) return Polynomial.ONE;
      const factor = normalise(present(bases[product.base])).minus(product.shift);
      return polynomialOf(product.earlier).times(factor.scaled(fractionOf(1 / (product.shift + 1))));
    };
    const sum = (wanted: Term["role"]): Polynomial =>
      Polynomial.sum(
        terms
          .filter(({ role, column }) => role === wanted && (solution[column] ?? 0) > EPSILON)
          .map(({ column, product }) => polynomialOf(product).scaled(fractionOf(solution[column] ?? 0))),
      );
    const formula = toFormula(sum("added").minus(sum("subtracted")).minus(DEBT), recurrence.parameters);
    const potential = sum("potential");
    const spent = apply("+", present(bases[0]), toFormula(potential, recurrence.parameters));
    const fact = (claim: Fact["claim"]): Fact => ({ recurrence: recurrence.name, given, claim });
    return {
      bound: fact({ kind: "output", output, relation, formula }),
      amortised: potential.isZero ? null : fact({ kind: "relation", condition: condition(spent, "<=", formula) }),
    };
  }
}

/** A start times up to `degree` bases: as binomial coefficients if `step` is 1, and as plain powers if it is 0. */
function* productsOf(
  start: Product | null,
  bases: readonly number[],
  degree: number,
  step: 0 | 1,
): Generator<Product | null> {
  yield start;
  for (const [index, base] of degree > 0 ? bases.entries() : []) {
    const shift = start?.base === base ? start.shift + step : 0;
    yield* productsOf({ earlier: start, base, shift }, bases.slice(index), degree - 1, step);
  }
}

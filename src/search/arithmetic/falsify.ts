import { checkDeadline, type Deadline } from "../../base/tools.js";
import { holds } from "../../logic/evaluate.js";
import { type Condition, variablesOf } from "../../logic/formula.js";
import { Rational } from "../../logic/rational.js";
import { evaluator, type Valuation, withinLimits } from "./normalise.js";
import { namesIn, Polynomial, soleAtom } from "../../logic/polynomial.js";
import { follow, type Problem } from "./problem.js";

const MAX_BITS = 20_000;
const PROBES = [1n, 2n, 3n, 7n, 20n, 64n, 300n, 1_000_003n, 2n ** 40n - 1n, 2n ** 40n - 2n];

/** Turns values for the variables of a case into values that satisfy the original conditions, if they do. */
export class ModelFinder {
  private readonly names: readonly string[];

  constructor(private readonly conditions: readonly Condition[]) {
    this.names = [...variablesOf(...conditions.flatMap(({ left, right }) => [left, right]))];
  }

  /** Tries a few points of the case: its corner, its diagonal and its edges, also with each bounded variable at its bound. */
  probe(problem: Problem, deadline: Deadline): Valuation | null {
    const images = this.images(problem);
    const free = namesIn(...images);
    const caps = capsOf(problem);
    const points = PROBES.flatMap((value) => [
      new Map(free.map((name) => [name, value])),
      ...free.flatMap((chosen) =>
        [0n, 1n].map((rest) => new Map(free.map((name) => [name, name === chosen ? value : rest]))),
      ),
    ]);
    for (const point of [new Map<string, bigint>(), ...points]) {
      checkDeadline(deadline);
      const model = this.check(images, point) ?? (caps.length > 0 ? this.check(images, saturated(point, caps)) : null);
      if (model !== null) return model;
    }
    return null;
  }

  /** Variables that the point leaves out are 0. */
  confirm(problem: Problem, point: Valuation): Valuation | null {
    return this.check(this.images(problem), point);
  }

  private images(problem: Problem): Polynomial[] {
    return this.names.map((name) => follow(problem, Polynomial.variable(name)));
  }

  private check(images: readonly Polynomial[], point: Valuation): Valuation | null {
    return withinLimits(() => {
      const valueOf = evaluator(new Map(namesIn(...images).map((name) => [name, point.get(name) ?? 0n])), MAX_BITS);
      const values = images.map(valueOf);
      if (values.some((value) => !value.isInteger || value.sign < 0)) return null;
      const model = new Map(this.names.map((name, index) => [name, values[index]?.numerator ?? 0n]));
      return this.conditions.every((test) => holds(test, model, MAX_BITS)) ? model : null;
    });
  }
}

/** `name ≤ limit`, as an induction hypothesis says of the cost of a recursive call. */
type Cap = readonly [name: string, limit: Polynomial];

function capsOf({ constraints }: Problem): Cap[] {
  return constraints.flatMap(({ polynomial, is }) =>
    polynomial.summands.flatMap(({ monomial, coefficient }): Cap[] => {
      const atom = soleAtom(monomial);
      if (is !== "nonnegative" || atom?.operator !== null || coefficient.sign > 0) return [];
      const limit = Polynomial.atom(atom).plus(polynomial.scaled(Rational.ONE.over(coefficient.abs())));
      return namesIn(limit).includes(atom.key) ? [] : [[atom.key, limit]];
    }),
  );
}

function saturated(point: Valuation, caps: readonly Cap[]): Valuation {
  const values = new Map([...namesIn(...caps.map(([, limit]) => limit)).map((name) => [name, 0n] as const), ...point]);
  for (const [name, limit] of caps) {
    const most = withinLimits(() => evaluator(values, MAX_BITS)(limit).floor()) ?? 0n;
    values.set(name, most < 0n ? 0n : most);
  }
  return values;
}

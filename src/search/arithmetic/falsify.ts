/** Looks for values that meet all the facts of a problem. */
import { checkDeadline, type Deadline } from "../../base/tools.js";
import { sortOf } from "../../logic/formula.js";
import { namesIn, Polynomial, soleAtom } from "../../logic/polynomial.js";
import { Rational } from "../../logic/rational.js";
import { applyToIntegers } from "../../logic/terms.js";
import { allows, atomsIn, type Constraint } from "../../proof/normal.js";
import { evaluator, type Valuation, withinLimits } from "./normalise.js";
import { polynomialsOf, type Problem } from "./problem.js";
import { ARITHMETIC } from "../limits.js";

const PROBES = [1n, 2n, 3n, 7n, 20n, 64n, 300n, 1_000_003n, 2n ** 40n - 1n, 2n ** 40n - 2n];

/** The values of polynomials, with 0 for each variable that the point leaves out. */
function valuesAt(point: Valuation): (polynomial: Polynomial) => Rational {
  return evaluator({ get: (name) => point.get(name) ?? 0n }, ARITHMETIC.probeBits, applyToIntegers);
}

/** Null when a number is too large to tell. */
export function holdsAt(constraints: readonly Constraint[], point: Valuation): boolean | null {
  const valueOf = valuesAt(point);
  return withinLimits(() => constraints.every((constraint) => allows(constraint, valueOf(constraint.polynomial).sign)));
}

/** Turns values for the variables of a case into values that satisfy the original constraints, if they do. */
export class ModelFinder {
  private readonly names: readonly string[];

  constructor(private readonly constraints: readonly Constraint[]) {
    this.names = namesIn(...constraints.map(({ polynomial }) => polynomial));
  }

  /** Tries a few points of the case: its corner, its diagonal and its edges, also with each bounded variable at its bound. */
  probe(problem: Problem, deadline: Deadline): Valuation | null {
    const free = namesIn(...polynomialsOf(problem));
    const caps = capsOf(problem);
    const values = free.some((name) => sortOf(name) === "Int") ? PROBES.flatMap((value) => [value, -value]) : PROBES;
    const at = (valueOf: (name: string) => bigint): Valuation | null => {
      checkDeadline(deadline);
      const point = new Map(free.map((name) => [name, valueOf(name)]));
      return this.confirm(problem, point) ?? (caps.length > 0 ? this.confirm(problem, saturated(point, caps)) : null);
    };
    let model = at(() => 0n);
    for (const value of free.length > 0 ? values : []) {
      model ??= at(() => value);
      for (const chosen of free.length > 1 ? free : [])
        model ??= at((name) => (name === chosen ? value : 0n)) ?? at((name) => (name === chosen ? value : 1n));
    }
    return model;
  }

  /** Variables that the point leaves out are 0. */
  confirm(problem: Problem, point: Valuation): Valuation | null {
    if (problem.denial !== null && !holdsAt([problem.denial], point)) return null;
    return withinLimits(() => {
      const all = new Map(point);
      for (const [name, value] of problem.trail.toReversed()) all.set(name, valuesAt(all)(value).floor());
      const model = new Map(this.names.map((name) => [name, all.get(name) ?? 0n]));
      const isSorted = [...model].every(([name, value]) => value >= 0n || sortOf(name) === "Int");
      return isSorted && holdsAt(this.constraints, model) ? model : null;
    });
  }
}

/** `name ≤ limit`, as an induction hypothesis says of the cost of a recursive call, or an equation with such a side. */
type Cap = readonly [name: string, limit: Polynomial];

function capsOf({ facts, outputs }: Problem): Cap[] {
  const caps = facts.flatMap(({ polynomial, is }) =>
    polynomial.summands.flatMap(({ monomial, coefficient }): Cap[] => {
      const atom = soleAtom(monomial);
      if (is === "nonzero" || atom?.operator !== null || (is === "nonnegative" && coefficient.sign > 0)) return [];
      const limit = Polynomial.atom(atom).minus(polynomial.scaled(Rational.ONE.over(coefficient)));
      return atomsIn(limit).has(atom.key) ? [] : [[atom.key, limit]];
    }),
  );
  const ofOutputs = caps.filter(([name]) => outputs.includes(name));
  return ofOutputs.length > 0 ? ofOutputs : caps;
}

function saturated(point: Valuation, caps: readonly Cap[]): Valuation {
  const values = new Map(point);
  for (const [name, limit] of caps) {
    const most = withinLimits(() => valuesAt(values)(limit).floor()) ?? 0n;
    values.set(name, most < 0n && sortOf(name) === "Nat" ? 0n : most);
  }
  return values;
}

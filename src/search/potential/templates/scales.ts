/** The logarithms and powers that a bound on a component may need: those of its callees, and those of its own steps. */
import { apply, type Formula, number, type Operator } from "../../../logic/formula.js";
import { normalise } from "../../arithmetic/normalise.js";
import { LIMITS } from "../limits.js";
import { combination, type Form, fractionOf, scaled, shifted, valueOf, ZERO } from "../linear/form.js";
import { commonDivisor, type Vector } from "../linear/polyhedron.js";
import { boundsOn, type Norm, withCosts } from "../norms.js";
import { firstUnknowns, formulaOf } from "../regions/affine.js";
import type { Site, Version, Walk } from "../regions/cases.js";
import type { Flow } from "../versions.js";

const SLOW: readonly Operator[] = ["log2", "log"];
const FAST: readonly Operator[] = ["^", "fib", "fact"];

/** The scales that one version suggests. */
export class Scales {
  constructor(
    private readonly flow: Flow,
    private readonly version: Version,
    private readonly norms: readonly Norm[],
    private readonly walk: Walk,
  ) {}

  /** `log2(2*n)` is the length of `n` in bits. Where halves are rounded up, it is `n - 1` that loses a bit. */
  logarithms(): Formula[] {
    const halved = this.norms.flatMap(({ vector }) => {
      const sitesWhere = (slack: number): number =>
        this.count(
          vector,
          ({ before }, now, next) =>
            before.shows(scaled(next, 2), shifted(now, slack)) && !before.shows(now, ZERO) && !before.shows(next, ZERO),
        );
      const [down, up] = [sitesWhere(0), sitesWhere(1)];
      const twice = vector.map((entry) => 2 * entry);
      return up === 0 ? [] : [apply("log2", this.formula(up > down ? twice.with(0, (twice[0] ?? 0) - 2) : twice))];
    });
    return distinct([...halved, ...this.inherited(SLOW)]);
  }

  /** The powers that the bounds on its calls have. */
  inheritedPowers(): Formula[] {
    return distinct(this.inherited(FAST));
  }

  /** Powers of each norm that falls, and of their sum. */
  powers(base: number): Formula[] {
    const exponents = this.moving();
    const sum = exponents.length > 1 ? [exponents.reduce((left, right) => apply("+", left, right))] : [];
    return [...exponents, ...sum].map((exponent) => apply("^", number(base), exponent));
  }

  /** With `n` that sum, `fact(n - 1)`, and corrections for the first values of `n`, where it does not grow yet. */
  factorials(): Formula[] {
    const [first, ...rest] = this.moving();
    if (first === undefined) return [];
    const sum = rest.reduce((left, right) => apply("+", left, right), first);
    return [apply("fact", apply("-", sum, number(1))), ...[1, 2, 3].map((start) => apply("monus", number(start), sum))];
  }

  private moving(): Formula[] {
    const others = this.flow
      .sites(this.version)
      .some((site) => this.flow.target(site) && site.callee !== this.version.recurrence);
    const falling = this.norms.filter(
      ({ vector }) => others || this.count(vector, ({ before }, now, next) => !before.shows(now, next)) > 0,
    );
    return falling.map(({ formula }) => formula);
  }

  /** The calls of the recurrence to itself at which a function of the parameters moves in some way. */
  private count(vector: Vector, moves: (site: Site, now: Form, next: Form) => boolean): number {
    const { recurrence } = this.version;
    const now = combination(vector, firstUnknowns(recurrence.parameters.length));
    return this.flow
      .sites(this.version)
      .filter((site) => site.callee === recurrence && moves(site, now, combination(vector, site.args))).length;
  }

  private inherited(operators: readonly Operator[]): Formula[] {
    const { flow, version, walk } = this;
    const regions = flow.cases(version).flatMap((one) => withCosts(one, walk));
    return regions.flatMap((region) =>
      region.applications.flatMap(({ operator, args }) => {
        const bases = args.slice(0, -1).map(valueOf);
        if (!operators.includes(operator) || !bases.every((base) => base !== null)) return [];
        return boundsOn(version, region, args.at(-1) ?? ZERO)
          .filter((bound) => bound.slice(1).some((slope) => slope !== 0))
          .map((bound) =>
            apply(operator, ...bases.map((base) => number(fractionOf(base))), this.argument(operator, bound)),
          );
      }),
    );
  }

  /** The plainest argument on which the operator differs from that on the bound by no more than a constant. */
  private argument(operator: Operator, bound: Vector): Formula {
    if (operator === "fact") return this.formula(bound);
    const plain = bound.with(0, Math.max(0, bound[0] ?? 0));
    if (operator === "log2" && commonDivisor(plain.slice(1)) === 2)
      return this.formula(plain.map((entry) => entry >> 1));
    const norm = this.norms.find(({ vector }) =>
      plain.every((entry, index) => index === 0 || entry === (vector[index] ?? 0)),
    );
    return norm && operator === "^" ? norm.formula : this.formula(plain);
  }

  private formula(vector: Vector): Formula {
    return formulaOf(vector, this.version.recurrence.parameters);
  }
}

function distinct(formulas: readonly Formula[]): Formula[] {
  return [...new Map(formulas.map((formula) => [normalise(formula).key, formula])).values()].slice(0, LIMITS.scales);
}

/** Guesses upper bounds on one output for a whole group, the slowest-growing first. */
import { normalise, withinLimits } from "../arithmetic/normalise.js";
import { atomsOf, distinct, Polynomial, UNIT } from "../../logic/polynomial.js";
import { present } from "../../base/errors.js";
import type { Deadline } from "../../base/tools.js";
import { evaluate } from "../../logic/evaluate.js";
import { type Formula, sortOf, subformulas } from "../../logic/formula.js";
import type { Interpreter } from "../../relations/interpret.js";
import { Rational } from "../../logic/rational.js";
import type { Failure } from "../check/check.js";
import { GROWTH, polynomialGrowth } from "../arithmetic/readback.js";
import type { Budget } from "../arithmetic/simplex.js";
import { SAMPLING, TEMPLATE, UPPER } from "../limits.js";
import { explosionOf, keepsUpWith } from "./explosion.js";
import { overestimate } from "./estimate.js";
import { featuresOf } from "./features.js";
import { rolesIn } from "./flow.js";
import { affineForms, type Move, movesOfFailure, sampleMoves } from "./moves.js";
import { Ladder, type Rung } from "./ladder.js";
import type { Space } from "./points.js";
import { allowanceIn, Terms } from "./terms.js";
import { type Demand, exceeds, type Solution, Template } from "./template.js";
import type { Member, View } from "./view.js";

/** A bound that one member has already, and that the others must support. */
export interface Ceiling {
  readonly member: Member;
  readonly formula: Formula;
  /** The same bound in the parameters of the other members, where they are passed on. */
  readonly images: Solution;
}

export class UpperGuesser {
  private readonly terms = new Map<Member, Terms>();
  private readonly spaces = new Map<Member, Space>();
  private readonly sampled = new Map<number, Demand[]>();
  private readonly learned: Demand[] = [];
  private readonly limit: bigint;
  private readonly budgets: Record<"gentle" | "steep", Budget> = {
    gentle: { work: UPPER.work },
    steep: { work: UPPER.work },
  };

  constructor(
    private readonly view: View,
    private readonly output: number,
    private readonly runner: Interpreter,
    private readonly deadline: Deadline,
    private readonly ceiling: Ceiling | null = null,
    /** Quantities that the bound may be made of, beside those that the recurrences show. */
    suggested: Solution = ceiling?.images ?? new Map(),
  ) {
    for (const member of view) {
      const roles = rolesIn(view, { member, output })(member);
      const found = featuresOf(view, member, output);
      const extra = atomsOf(suggested.get(member) ?? Polynomial.ZERO).filter(({ operator }) => operator);
      const features = { ...found, atoms: [...found.atoms, ...extra] };
      if (member !== ceiling?.member) this.terms.set(member, new Terms(features, roles, allowanceIn(view)));
      this.spaces.set(member, { ...member, active: roles.active, landmarks: found.landmarks });
    }
    this.limit = UPPER.coefficientRange * largestConstant(view) ** 2n;
  }

  /** Those that grow more slowly than `below`. Each is to be checked, and `learn` called on its failure, before the next. */
  *guesses(below = Infinity): Generator<Solution> {
    const growths = this.view.map((member) => this.ownGrowth(member));
    if (!growths.every((growth) => growth !== null)) return;
    const ladder = new Ladder(this.terms, (bits) => this.demands(bits));
    const members = [...this.terms.keys()];
    const explosion = ladder.branches ? explosionOf(present(members[0]), this.output, this.runner) : null;
    const offered = new Set<string>();
    for (const rung of ladder.rungs(Math.min(TEMPLATE.degree, Math.max(...growths)))) {
      const isSteep = rung.growth >= GROWTH.exponential;
      if (below < Infinity && rung.growth >= below - GROWTH.iterated / 2) return;
      const budget = isSteep ? this.budgets.steep : this.budgets.gentle;
      if (budget.work <= 0) continue;
      if (isSteep && !this.view.every(hasBoundedArguments)) return;
      const terms = withinLimits(() =>
        members.every((member) => rung.top(member).length === 0)
          ? null
          : new Map(members.map((member) => [member, this.withCeiling(member, ladder.termsOf(rung, member))])),
      );
      if (terms === null || (explosion && !keepsUpWith(explosion, present(terms.get(explosion.member))))) continue;
      const template = new Template(terms, budget, this.deadline, isSteep ? UPPER.steepBits : Infinity);
      for (let repairs = 0; repairs < UPPER.repairs; repairs++) {
        const bounds = this.solve(template, rung);
        const key = [...(bounds?.values() ?? [])].map((bound) => bound.key).join(";");
        if (bounds === null || offered.has(key)) break;
        // Where only small samples count, large coefficients can stand in for the exponential.
        if (isSteep && [...bounds.values()].every((bound) => polynomialGrowth(bound) <= TEMPLATE.degree)) break;
        offered.add(key);
        const learned = this.learned.length;
        yield bounds;
        // Without a counterexample, another term of the same order may be the one that can be proved.
        if (this.learned.length === learned && !template.withdraw()) break;
      }
    }
  }

  learn(failure: Failure): void {
    this.learned.push(...movesOfFailure(this.view, failure).flatMap((move) => this.demandsOf(move)));
  }

  /** A large coefficient can pass for a logarithm. It is found out by having to grow with the samples. */
  private solve(template: Template, { growth, isRounded }: Rung): Solution | null {
    // High powers of the longest arguments would make the numbers slow.
    const vast = growth >= 3 ? UPPER.vastBits / 4 : UPPER.vastBits;
    const demands = [...this.learned, ...this.demands(UPPER.narrowBits), ...this.demands(UPPER.wideBits)];
    // A root that is rounded up has a little to spare, but a proof that the work fits into it would be long.
    if (isRounded)
      demands.push(
        ...this.demands(UPPER.wideBits)
          .filter(({ terms }) => terms.length > 1)
          .map((demand) => ({ ...demand, gentle: true })),
      );
    const reaching = (bits: number): Solution | null => {
      demands.push(...this.demands(bits));
      return template.solve(demands, this.limit, false);
    };
    const near = template.solve(demands, this.limit, false) && reaching(vast);
    const far = near && reaching(3 * vast);
    if (near === null || far === null || largestCoefficient(far) > 2n * largestCoefficient(near)) return null;
    const constants = [...far.values()].map((bound) => bound.coefficient(UNIT).abs().ceiling());
    return template.solvePlainly(
      demands,
      TEMPLATE.priceOfPlainness * constants.reduce((sum, next) => sum + next, 2n * largestCoefficient(far)),
    );
  }

  /** Under a ceiling its own summands are terms too, and so are those of lower order with a minus. */
  private withCeiling(member: Member, terms: Polynomial[]): Polynomial[] {
    if (this.ceiling === null) return terms;
    const own = (this.ceiling.images.get(member) ?? Polynomial.ZERO).summands.map(({ monomial }) =>
      Polynomial.monomial(monomial),
    );
    return distinct([...terms, ...own, ...terms.filter(({ degree }) => degree <= 1).map((term) => term.negated())]);
  }

  private demands(bits: number): Demand[] {
    if (!this.sampled.has(bits)) {
      const moves = this.view.flatMap((member) =>
        sampleMoves(this.view, member, present(this.spaces.get(member)), bits),
      );
      // Small samples come first, so that the numbers in the linear programs stay small.
      const lengths = new Map(moves.map((move) => [move, [...move.point.values()].join().length]));
      moves.sort((a, b) => present(lengths.get(a)) - present(lengths.get(b)));
      this.sampled.set(
        bits,
        moves.flatMap((move) => this.demandsOf(move)),
      );
    }
    return present(this.sampled.get(bits));
  }

  private demandsOf(move: Move): Demand[] {
    const { member, point } = move;
    const demands = (affineForms(move, this.output) ?? []).map((form) => exceeds(member, point, form));
    const { ceiling } = this;
    // Where the recursion branches, terms with a minus could meet it far below 0.
    const isNatural = sortOf(present(member.recurrence.outputs[this.output])) === "Nat";
    if (move.calls.length > 1 && isNatural && ceiling?.member !== member)
      demands.push(exceeds(member, point, { constant: Rational.ZERO, terms: [] }));
    if (ceiling?.member !== member) return demands;
    const most = withinLimits(() => evaluate(ceiling.formula, point, SAMPLING.bits));
    return most === null ? [] : demands.map(({ constant, terms }) => ({ constant: constant.minus(most), terms }));
  }

  /** The degree of what one unfolding adds to the output, or null if the recursive calls do not bound it. */
  private ownGrowth({ parameters, routes }: Member): number | null {
    const bounds = routes.map(({ values, recursions, end }) => {
      const own = recursions.flatMap(({ call }) => call.binds.slice(this.output, this.output + 1));
      return overestimate(normalise(present(values[this.output])), [...parameters, ...own], end);
    });
    return bounds.every((bound) => bound !== null) ? Math.max(...bounds.map(polynomialGrowth)) : null;
  }
}

/** Without this a bound can hold only if it ignores some argument, which a fast-growing one will hardly do. */
export function hasBoundedArguments({ parameters, routes }: Member): boolean {
  return routes
    .flatMap(({ recursions }) => recursions)
    .every(({ args, before }) => args.every((argument) => overestimate(normalise(argument), parameters, before)));
}

function largestCoefficient(bounds: Solution): bigint {
  const varying = [...bounds.values()]
    .flatMap(({ summands }) => summands.filter(({ monomial }) => monomial.factors.length > 0))
    .map(({ coefficient }) => coefficient.abs().ceiling());
  return varying.reduce((most, next) => (next > most ? next : most), 4n);
}

function largestConstant(view: View): bigint {
  const formulas = view.flatMap(({ routes }) =>
    routes.flatMap(({ values, end }) => [
      ...values,
      ...end.tests.flatMap(({ left, right }) => [left, right]),
      ...end.unknowns.flatMap(({ above }) => above),
    ]),
  );
  return subformulas(...formulas).reduce(
    (most, part) => (part.kind === "number" && part.value.ceiling() > most ? part.value.ceiling() : most),
    1n,
  );
}

/** Guesses upper bounds on one output for a whole group, the slowest-growing first. */
import { normalise, withinLimits } from "../arithmetic/normalise.js";
import { atomsOf, distinct, Polynomial } from "../../logic/polynomial.js";
import { present } from "../../base/errors.js";
import type { Deadline } from "../../base/tools.js";
import { evaluate } from "../../logic/evaluate.js";
import { type Formula, subformulas } from "../../logic/formula.js";
import type { Failure } from "../check/check.js";
import { overestimate } from "./estimate.js";
import { featuresOf } from "./features.js";
import { rolesIn } from "./flow.js";
import { affineForms, type Move, moveOfFailure, sampleMoves } from "./moves.js";
import { SAMPLE_BITS, type Space } from "./points.js";
import { Scales } from "./scales.js";
import { type Demand, exceeds, meets, type Solution, Template } from "./template.js";
import type { Member, View } from "./view.js";

/** A bound that one member has already, and that the others must support. */
export interface Ceiling {
  readonly member: Member;
  readonly formula: Formula;
  /** The same bound in the parameters of the other members, where they are passed on. */
  readonly images: Solution;
}

const WORK = 5_000_000;
const WIDE_BITS = 28;
const VAST_BITS = 160;
const MAX_MISSED = 12;
const NARROW_BITS = 7;
const MAX_REPAIRS = 5;
/** A coefficient this many times the largest constant in sight only hides a term that is missing. */
const COEFFICIENT_RANGE = 2000n;

export class UpperGuesser {
  private readonly scales = new Map<Member, Scales>();
  private readonly spaces = new Map<Member, Space>();
  private readonly sampled = new Map<number, Demand[]>();
  private readonly learned: Demand[] = [];
  private readonly limit: bigint;
  private readonly budget = { work: WORK };

  constructor(
    private readonly view: View,
    private readonly output: number,
    private readonly deadline: Deadline,
    private readonly ceiling: Ceiling | null = null,
    /** Quantities that the bound may be made of, beside those that the recurrences show. */
    suggested: Solution = ceiling?.images ?? new Map(),
  ) {
    for (const member of view) {
      const roles = rolesIn(view, { member, output })(member);
      const found = featuresOf(view, member, output);
      const extra = atomsOf(suggested.get(member) ?? Polynomial.ZERO).filter(({ operator }) => operator);
      this.scales.set(member, new Scales({ ...found, atoms: [...found.atoms, ...extra] }, roles));
      this.spaces.set(member, { ...member, active: roles.active, landmarks: found.landmarks });
    }
    this.limit = COEFFICIENT_RANGE * largestConstant(view) ** 2n;
  }

  /** Each guess is to be checked, and `learn` called on its failure, before the next is taken. */
  *guesses(scales = Infinity): Generator<Solution> {
    if (!this.view.every((member) => this.isBounded(member))) return;
    const sought = this.view.filter((member) => member !== this.ceiling?.member);
    const ladders = sought.map((member) => present(this.scales.get(member)).all());
    const tame = this.view.every(hasBoundedArguments);
    const offered = new Set<string>();
    const current = new Map<Member, readonly Polynomial[]>();
    for (const [level, { steep }] of present(ladders[0]).slice(0, scales).entries()) {
      if (this.budget.work <= 0 || (steep && !tame)) return;
      const fresh = ladders.map((ladder) => withinLimits(present(ladder[level]).terms) ?? []);
      if (fresh.every((terms) => terms.length === 0)) continue;
      for (const [index, terms] of fresh.entries()) {
        if (terms.length > 0) current.set(present(sought[index]), this.withCeiling(present(sought[index]), terms));
      }
      const template = new Template(new Map(current), this.budget, this.deadline);
      for (let repairs = 0; repairs < MAX_REPAIRS; repairs++) {
        const bounds = this.solve(template, steep);
        const key = [...(bounds?.values() ?? [])].map((bound) => bound.key).join(";");
        if (bounds === null || offered.has(key)) break;
        offered.add(key);
        yield bounds;
      }
    }
  }

  learn(failure: Failure): void {
    const move = moveOfFailure(this.view, failure);
    if (move !== null) this.learned.push(...this.demandsOf(move));
  }

  /** A large coefficient can pass for a logarithm. It is found out by having to grow with the samples. */
  private solve(template: Template, steep: boolean): Solution | null {
    const demands = [...(steep ? this.demands(NARROW_BITS) : []), ...this.demands(WIDE_BITS), ...this.learned];
    let bounds = template.solve(demands, this.limit);
    let before = bounds;
    for (const bits of [VAST_BITS, 3 * VAST_BITS]) {
      before = bounds;
      for (let repairs = 0; bounds !== null && repairs < MAX_REPAIRS; repairs++) {
        const current: Solution = bounds;
        const missed = this.demands(bits).filter((demand) => !meets(current, demand));
        if (missed.length === 0) break;
        demands.push(...missed.slice(0, MAX_MISSED));
        bounds = template.solve(demands, this.limit);
      }
    }
    if (bounds === null || before === null || largestCoefficient(bounds) > 2n * largestCoefficient(before)) return null;
    const plain = template.solvePlainly(demands, this.limit);
    return plain !== null && this.demands(3 * VAST_BITS).every((demand) => meets(plain, demand)) ? plain : bounds;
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
    if (ceiling?.member !== member) return demands;
    const most = withinLimits(() => evaluate(ceiling.formula, point, SAMPLE_BITS));
    return most === null ? [] : demands.map(({ constant, terms }) => ({ constant: constant.minus(most), terms }));
  }

  /** Whether the output is bounded once the recursive calls are. */
  private isBounded({ parameters, routes }: Member): boolean {
    return routes.every(({ values, recursions, end }) => {
      const own = recursions.flatMap(({ call }) => call.binds.slice(this.output, this.output + 1));
      return overestimate(normalise(present(values[this.output])), [...parameters, ...own], end.unknowns) !== null;
    });
  }
}

/** Without this a bound can hold only if it ignores some argument, which a fast-growing one will hardly do. */
function hasBoundedArguments({ parameters, routes }: Member): boolean {
  return routes
    .flatMap(({ recursions }) => recursions)
    .every(({ args, before }) =>
      args.every((argument) => overestimate(normalise(argument), parameters, before.unknowns)),
    );
}

function largestCoefficient(bounds: Solution): bigint {
  const varying = [...bounds.values()].flatMap(({ summands }) =>
    summands.filter(({ monomial }) => monomial.factors.length > 0),
  );
  return varying.reduce((most, { coefficient }) => (coefficient.ceiling() > most ? coefficient.ceiling() : most), 4n);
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

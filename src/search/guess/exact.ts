/** Guesses the closed form of one output of a recursive recurrence. */
import { normalise, type Valuation } from "../arithmetic/normalise.js";
import { polynomialGrowth, toFormula } from "../arithmetic/readback.js";
import type { Budget } from "../arithmetic/simplex.js";
import { simplify, sizeOf } from "../arithmetic/simplify.js";
import { present } from "../../base/errors.js";
import { Random } from "../../base/random.js";
import { bitLength } from "../../logic/naturals.js";
import { atomsOf, Polynomial } from "../../logic/polynomial.js";
import type { Deadline } from "../../base/tools.js";
import { type Formula, variablesOf } from "../../logic/formula.js";
import type { Interpreter } from "../../relations/interpret.js";
import { FIT, TEMPLATE, UPPER } from "../limits.js";
import { type Block, blocksOf } from "./blocks.js";
import { composeRoutes } from "./compose.js";
import { featuresOf } from "./features.js";
import { Fitter } from "./fit.js";
import { rolesIn } from "./flow.js";
import { allHold, magnitudes, widePoint } from "./points.js";
import { valueAt } from "./template.js";
import { fits, type Sample, Samples } from "./samples.js";
import { isOnParameters, isOver, type Member, type Route, type View } from "./view.js";

export type Effort = keyof typeof FIT.work;

export class ExactGuesser {
  private readonly samples: Samples;
  private readonly guesses: Iterator<Formula>;

  constructor(
    view: View,
    private readonly member: Member,
    private readonly output: number,
    effort: Effort,
    interpreter: Interpreter,
    private readonly deadline: Deadline,
  ) {
    const roles = rolesIn(view, { member, output })(member);
    const features = featuresOf(view, member, output, false);
    const space = { ...member, active: roles.active, landmarks: features.landmarks };
    this.samples = new Samples(view, member, output, space, interpreter, deadline);
    let blocks: readonly Block[] | undefined;
    const fitter = (samples: Iterable<Sample>, budget: Budget): Fitter =>
      new Fitter(roles, () => (blocks ??= blocksOf(features, roles.active)), samples, budget, deadline);
    this.guesses = this.all(fitter, FIT.work[isPromising(view, member, output) ? effort : "little"]);
  }

  /** The next guess, or null when there is none. */
  next(): Formula | null {
    const next = this.guesses.next();
    return next.done ? null : next.value;
  }

  /** Samples the arguments at which an induction broke, and tells whether the guess is wrong there. */
  refutes(guess: Formula, point: Valuation): boolean {
    const args = new Map(this.member.parameters.map((name) => [name, point.get(name) ?? 0n]));
    return (
      allHold(this.member.given, args) && this.samples.insist(args).some((sample) => !fits(normalise(guess), sample))
    );
  }

  private *all(fitter: (samples: Iterable<Sample>, budget: Budget) => Fitter, work: number): Generator<Formula> {
    const { member, output, deadline } = this;
    const tidy = (formula: Formula): Formula =>
      simplify(formula, { assumptions: member.given, order: member.parameters, deadline });
    const isHonest = (formula: Formula): boolean => !overstates(normalise(formula), member);
    for (const fit of fitter(this.samples, { work }).fits()) yield* [tidy(toFormula(fit))].filter(isHonest);

    // The base cases may not follow the pattern of the rest. They need no fit, and each other route gets its own.
    const budget = { work };
    const offered = new Set<string>();
    for (;;) {
      const parts = new Map<Route, Formula>();
      for (const route of member.routes) {
        const value = present(route.values[output]);
        const [fit] = isOver(normalise(value), member.parameters)
          ? [normalise(value)]
          : fitter(this.along(route), budget).fits();
        if (fit === undefined) return;
        parts.set(route, toFormula(fit));
      }
      const composed =
        member.routes.length > 1 ? composeRoutes(member, (route) => parts.get(route) ?? null, deadline) : null;
      if (composed === null || sizeOf(normalise(composed)) > FIT.size || offered.has(normalise(composed).key)) return;
      offered.add(normalise(composed).key);
      yield* [tidy(composed)].filter(isHonest);
    }
  }

  private along(route: Route): Iterable<Sample> {
    const { samples, member } = this;
    const tests = route.end.tests.filter((test) => isOnParameters(test, member));
    const inside = new Map<Sample, boolean>();
    return {
      *[Symbol.iterator]() {
        for (const sample of samples) {
          if (!inside.has(sample))
            inside.set(
              sample,
              sample.terms.every(({ probe }) => allHold(tests, probe.point)),
            );
          if (inside.get(sample)) yield sample;
        }
      },
    };
  }
}

/** Whether it looks steeper than it is, as `n*monus(i + 1, 0) - n*monus(i, 0)` does. Its order would mislead. */
function overstates(form: Polynomial, member: Member): boolean {
  const degree = Math.round(polynomialGrowth(form));
  const cancels = form.sides()[1].summands.some(({ monomial }) => {
    const term = Polynomial.monomial(monomial);
    return polynomialGrowth(term) > degree - 0.5 && atomsOf(term).some(({ operator }) => operator === "monus");
  });
  if (degree < 2 || degree > TEMPLATE.degree || !cancels) return false;
  const random = new Random();
  const space = { ...member, active: member.parameters, landmarks: [] };
  return Array.from({ length: FIT.samples }, () => widePoint(space, random, magnitudes(random, UPPER.wideBits))).every(
    (point) =>
      !allHold(member.given, point) || bitLength(valueAt(form, point)?.floor() ?? 0n) < (degree - 0.5) * UPPER.wideBits,
  );
}

/** Whether the output and the course of the recursion depend only on the group itself and on closed forms. */
function isPromising(view: View, member: Member, output: number): boolean {
  return member.routes.every(({ end, recursions, values }) => {
    const tests = end.tests.flatMap(({ left, right }) => [left, right]);
    const used = variablesOf(present(values[output]), ...tests, ...recursions.flatMap(({ args }) => args));
    return end.unknowns.every(({ name, callee }) => !used.has(name) || view.some((other) => other.name === callee));
  });
}

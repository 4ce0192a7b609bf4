/** Shows that a polynomial is at least 0 by subtracting multiples of hypotheses until no coefficient is negative. */
import { present } from "../../base/errors.js";
import {
  hasPositiveCoefficients,
  isNonNegativeMonomial,
  type Monomial,
  Polynomial,
  quotientOf,
  UNIT,
} from "../../logic/polynomial.js";
import { Rational } from "../../logic/rational.js";
import { type Deduction, divide, multiple, natural, product, type Prover, sum, weaken } from "../../proof/deduction.js";
import { guessProducts } from "../potential/products.js";
import { evidently } from "./definitions.js";
import { minimise, type Row, rowOf } from "./simplex.js";
import { ARITHMETIC } from "../limits.js";

/** A polynomial with positive coefficients, times hypotheses that are each at least 0. */
interface Multiple {
  readonly multiplier: Polynomial;
  readonly hypotheses: readonly Polynomial[];
}

/** Proves bounds by constant multiples of the facts. */
export function linearly(facts: readonly Deduction[]): Prover {
  return proverOf(facts, linearCertificate);
}

/** Proves bounds by multiples and products of the facts. */
export function byProducts(facts: readonly Deduction[]): Prover {
  return proverOf(facts, certificate);
}

/** Proves bounds by any products of the facts up to their degree, which a program in doubles picks. */
export function byAllProducts(facts: readonly Deduction[]): Prover {
  return proverOf(facts, (goal, hypotheses) => {
    const guessed = guessProducts(goal, hypotheses);
    if (guessed === null || hasPositiveCoefficients(goal.minus(Polynomial.sum(guessed.map(valueOf))))) return guessed;
    return combine(goal, guessed);
  });
}

function proverOf(facts: readonly Deduction[], certify: typeof certificate): Prover {
  const bounds = facts.flatMap((fact) =>
    fact.is === "zero" ? [weaken(fact), weaken(multiple(-1n, fact))] : fact.is === "nonnegative" ? [fact] : [],
  );
  const byPolynomial = new Map(bounds.map((bound) => [bound.polynomial, bound]));
  return (goal) => {
    const evident = evidently()(goal);
    if (evident !== null || goal.is !== "nonnegative") return evident;
    const multiples = certify(goal.polynomial, [...byPolynomial.keys()]);
    if (multiples === null) return null;
    const scale = multiples.reduce((common, { multiplier }) => common * multiplier.scaled(common).denominator, 1n);
    const parts = multiples.map(({ multiplier, hypotheses }) => {
      const [factor, bound] = [
        multiplier.scaled(scale),
        hypotheses.map((one) => present(byPolynomial.get(one))).reduce(product),
      ];
      return factor.value === null ? product(natural(factor), bound) : multiple(factor, bound);
    });
    const rest = goal.polynomial.scaled(scale).minus(Polynomial.sum(parts.map(({ polynomial }) => polynomial)));
    return divide(scale, [...parts, natural(rest)].reduce(sum));
  };
}

/** Multiples by constants only. */
function linearCertificate(goal: Polynomial, hypotheses: readonly Polynomial[]): Multiple[] | null {
  return combine(goal, hypotheses.map(alone));
}

/** Multiples by the monomials that could cancel something negative, then products of two hypotheses. */
function certificate(goal: Polynomial, hypotheses: readonly Polynomial[]): Multiple[] | null {
  const linear = linearCertificate(goal, hypotheses);
  if (linear !== null || hypotheses.length === 0) return linear;
  const multiples = helpfulMultiples(goal, hypotheses);
  const found = multiples.length > hypotheses.length ? combine(goal, multiples) : null;
  if (found !== null || hypotheses.length > 4 || goal.degree < 2) return found;
  const products = hypotheses.flatMap((left, index) =>
    hypotheses.slice(index).map((right) => ({ multiplier: Polynomial.ONE, hypotheses: [left, right] })),
  );
  return combine(goal, [...multiples, ...products]);
}

function alone(hypothesis: Polynomial): Multiple {
  return { multiplier: Polynomial.ONE, hypotheses: [hypothesis] };
}

function valueOf({ multiplier, hypotheses }: Multiple): Polynomial {
  return Polynomial.product([multiplier, ...hypotheses]);
}

/** Subtracting a multiple cancels a negative summand of the goal by one of its own, and its positive ones leave new deficits. */
function helpfulMultiples(goal: Polynomial, hypotheses: readonly Polynomial[]): Multiple[] {
  const multiples = new Map(hypotheses.map((hypothesis, index) => [`${index} ${UNIT.key}`, alone(hypothesis)]));
  let deficits = goal.sides()[1].summands.map(({ monomial }) => monomial);
  for (let round = 0; round < ARITHMETIC.multiplierRounds; round++) {
    const next = new Map<string, Monomial>();
    for (const [index, hypothesis] of hypotheses.entries()) {
      const [positive, negative] = hypothesis.sides();
      const factors = deficits.flatMap((deficit) =>
        negative.summands.map(({ monomial }) => quotientOf(deficit, monomial)),
      );
      const seen = new Set<string>();
      for (const factor of factors) {
        if (factor === null || !isNonNegativeMonomial(factor) || seen.has(factor.key)) continue;
        if (multiples.size >= ARITHMETIC.multiples) return [...multiples.values()];
        seen.add(factor.key);
        const multiplier = Polynomial.monomial(factor);
        multiples.set(`${index} ${factor.key}`, { multiplier, hypotheses: [hypothesis] });
        for (const { monomial } of positive.times(multiplier).summands) next.set(monomial.key, monomial);
      }
    }
    deficits = [...next.values()];
  }
  return [...multiples.values()];
}

function combine(goal: Polynomial, candidates: readonly Multiple[]): Multiple[] | null {
  if (hasPositiveCoefficients(goal)) return [];
  const usable = withoutHopeless(
    goal,
    candidates.map((multiple) => ({ multiple, value: valueOf(multiple) })),
  );
  if (usable.length === 0) return null;
  const all = [goal, ...usable.map(({ value }) => value)].flatMap(({ summands }) =>
    summands.map(({ monomial }) => monomial),
  );
  const rows = [...new Map(all.map((monomial) => [monomial.key, monomial])).values()].flatMap((monomial) => {
    const row = (sign: Rational): Row =>
      rowOf(
        usable.map(({ value }) => value.coefficient(monomial).times(sign)),
        goal.coefficient(monomial).times(sign),
      );
    const atMost = row(Rational.ONE.negated());
    return isNonNegativeMonomial(monomial) ? [atMost] : [atMost, row(Rational.ONE)];
  });
  const solution = minimise(
    usable.map((_, index) => BigInt(1000 + index)),
    rows,
    { work: ARITHMETIC.certificateWork },
  );
  if (solution === null) return null;
  const chosen = usable.flatMap(({ multiple: { multiplier, hypotheses } }, index) => {
    const factor = solution[index] ?? Rational.ZERO;
    return factor.sign > 0 ? [{ multiplier: multiplier.scaled(factor), hypotheses }] : [];
  });
  return hasPositiveCoefficients(goal.minus(Polynomial.sum(chosen.map(valueOf)))) ? chosen : null;
}

/** Drops the multiples that would leave a deficit which nothing can cancel. */
function withoutHopeless<T extends { readonly value: Polynomial }>(
  goal: Polynomial,
  candidates: readonly T[],
): readonly T[] {
  const cancelling = [goal.negated(), ...candidates.map(({ value }) => value)].flatMap(({ summands }) => summands);
  const cancellable = new Set(
    cancelling.filter(({ coefficient }) => coefficient.sign < 0).map(({ monomial }) => monomial.key),
  );
  const kept = candidates.filter(({ value }) => value.summands.every(({ monomial }) => cancellable.has(monomial.key)));
  return kept.length === candidates.length ? kept : withoutHopeless(goal, kept);
}

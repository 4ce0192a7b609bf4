/** Hypotheses in solved form: equations remove unknowns, and what is left is a list of bounds. */
import { certificate, linearCertificate, type Multiple } from "../../../search/arithmetic/certificate.js";
import { hasPositiveCoefficients } from "../../../search/arithmetic/evident.js";
import { type Atom, monomialOf, Polynomial, quotientOf, soleAtom, UNIT } from "../../../logic/polynomial.js";
import { present } from "../../../base/errors.js";
import { apply, type Condition, condition } from "../../../logic/formula.js";
import { gcd, Rational } from "../../../logic/rational.js";
import { atLeastZero } from "../relations.js";
import type { Term } from "../terms.js";
import { type Algebra, unknownsOf } from "./algebra.js";
import type { Hypothesis } from "./derivation.js";

/** A polynomial that is 0, not 0 or at least 0, by a combination of the support with rational factors. */
export interface Row {
  readonly polynomial: Polynomial;
  readonly support: Support;
}

export type Support = readonly Hypothesis[];

/** `atom - value`, which is 0. The value holds no atom that was solved before. */
interface Solution extends Row {
  readonly atom: Atom;
  readonly order: number;
  readonly stated: Hypothesis;
}

const MINUS_ONE = Polynomial.constant(-1);

export function union(...supports: readonly Support[]): Support {
  return [...new Set(supports.flat())];
}

export class Context {
  /** Set as soon as a contradiction is evident. */
  contradiction: Support | null = null;
  bounds: readonly Row[] = [];
  disequations: readonly Row[] = [];
  /** The atoms whose values have denominators, and which are whole numbers all the same. */
  private fractional: readonly Atom[] = [];
  private solutions = new Map<string, Solution>();

  constructor(readonly algebra: Algebra) {}

  copy(): Context {
    this.algebra.budget.spend(1 + this.solutions.size / 16);
    return Object.assign(new Context(this.algebra), this, { solutions: new Map(this.solutions) });
  }

  get solved(): Atom[] {
    return [...this.solutions.values()].map(({ atom }) => atom);
  }

  /** An equation is solved for `subject` if it can be. */
  assume(hypothesis: Hypothesis, subject?: Term): void {
    const row = { polynomial: this.algebra.differenceOf(hypothesis.condition), support: [hypothesis] };
    const { relation } = hypothesis.condition;
    if (relation === "=") this.addEquation(row, subject && this.algebra.polynomialOf(subject).asAtom);
    else if (relation === "<>") this.addDisequation(row);
    else this.addBound(row);
  }

  /** What is left of a polynomial when the solved atoms are replaced. */
  normalForm(polynomial: Polynomial): Polynomial {
    return this.reduce({ polynomial, support: [] }).polynomial;
  }

  /** Hypotheses from which the condition, which is no `<>`, follows linearly. */
  entails(goal: Condition): Support | null {
    const { polynomial, support } = this.reduce({ polynomial: this.algebra.differenceOf(goal), support: [] });
    const above = this.nonNegative(polynomial);
    const below = above && (goal.relation === "=" ? this.nonNegative(polynomial.negated()) : []);
    return above && below && union(support, above, below);
  }

  refuteLinearly(): Support | null {
    return this.contradiction ?? (this.bounds.length === 0 ? null : this.nonNegative(MINUS_ONE));
  }

  /** Contradicts one bound by products of the others. */
  refuteByProducts(target: Row): Support | null {
    const others = this.bounds.filter((row) => row !== target);
    const support = this.nonNegative(target.polynomial.negated().minus(1), others, certificate);
    return support && union(support, target.support);
  }

  /** Turns a disequation whose sign is known into a bound. */
  sharpen(): boolean {
    for (const row of this.disequations) {
      for (const polynomial of [row.polynomial, row.polynomial.negated()]) {
        const sign = this.nonNegative(polynomial);
        if (sign === null) continue;
        this.disequations = this.disequations.filter((other) => other !== row);
        this.assume(linear(this.algebra.conditionOf("<", polynomial), union(row.support, sign)));
        return true;
      }
    }
    return false;
  }

  private nonNegative(goal: Polynomial, bounds = this.bounds, certify = linearCertificate): Support | null {
    if (goal.isZero) return [];
    const hypotheses = bounds.map(({ polynomial }) => polynomial);
    const size = hypotheses.reduce((sum, { summands }) => sum + summands.length, goal.summands.length);
    this.algebra.budget.spend(certify === linearCertificate ? size * (1 + bounds.length / 8) : 40 * size);
    const multiples = certify(goal, hypotheses);
    if (multiples === null) return null;
    const used = multiples.map(({ multiplier, hypotheses: factors }) => Polynomial.product([multiplier, ...factors]));
    const supports = [
      ...multiples.map((multiple) => this.supportOfMultiple(multiple, bounds)),
      this.supportOfSum(goal.minus(Polynomial.sum(used))),
    ];
    return supports.every((support) => support !== null) ? union(...supports) : null;
  }

  private supportOfMultiple({ multiplier, hypotheses }: Multiple, bounds: readonly Row[]): Support | null {
    const factors = hypotheses.map((factor) => present(bounds.find(({ polynomial }) => polynomial === factor)));
    if (multiplier.value === null) {
      const support = this.supportOfSum(multiplier);
      if (support === null) return null;
      factors.push({ polynomial: primitive(multiplier), support });
    }
    return factors.reduce((left, right) => {
      const args = [left, right].map(({ polynomial }) => this.algebra.termOf(polynomial));
      const product: Hypothesis = {
        condition: atLeastZero(apply("*", ...args)),
        reason: { kind: "rule", name: "product_natural", args },
        premises: union(left.support, right.support),
      };
      return { polynomial: left.polynomial.times(right.polynomial), support: [product] };
    }).support;
  }

  /** For a sum with positive coefficients. */
  private supportOfSum(sum: Polynomial): Support | null {
    const isVariable = (atom: Atom | null): boolean => atom?.operator === null;
    const rest = sum.filter(({ monomial }) => monomial.key !== UNIT.key && !isVariable(soleAtom(monomial)));
    const parts = [
      ...sum.summands.flatMap(({ monomial }) =>
        isVariable(soleAtom(monomial)) ? [Polynomial.monomial(monomial)] : [],
      ),
      ...(rest.isZero ? [] : [primitive(rest)]),
    ];
    const support = parts.map((part) => this.algebra.natural(this.algebra.termOf(part)));
    return support.every((hypothesis) => hypothesis !== null) ? support : null;
  }

  private reduce(row: Row): Row {
    let { polynomial } = row;
    const supports = [row.support];
    for (;;) {
      this.algebra.budget.spend(1 + polynomial.summands.length / 4);
      const [solution] = unknownsOf(polynomial)
        .flatMap(({ key }) => this.solutions.get(key) ?? [])
        .sort((a, b) => a.order - b.order);
      if (solution === undefined) return supports.length === 1 ? row : { polynomial, support: union(...supports) };
      let cofactor = Polynomial.ZERO;
      for (let part = divided(polynomial, solution.atom); !part.isZero; part = divided(polynomial, solution.atom)) {
        this.algebra.budget.spend(part.summands.length * solution.polynomial.summands.length);
        polynomial = polynomial.minus(part.times(solution.polynomial));
        cofactor = cofactor.plus(part);
      }
      supports.push([cofactor.value === null ? this.multiple(solution.stated, cofactor) : solution.stated]);
    }
  }

  private multiple(equation: Hypothesis, cofactor: Polynomial): Hypothesis {
    const factor = this.algebra.termOf(primitive(cofactor.sides()[0].isZero ? cofactor.negated() : cofactor));
    const { left, right } = equation.condition;
    return {
      condition: condition(apply("*", factor, left), "=", apply("*", factor, right)),
      reason: { kind: "multiple", factor },
      premises: [equation],
    };
  }

  private addDisequation(given: Row): void {
    const row = this.reduce(given);
    if (row.polynomial.isZero) this.contradiction ??= row.support;
    else if (row.polynomial.value === null) this.disequations = [...this.disequations, row];
  }

  private addBound(given: Row, mayBeTight = true): void {
    let row = this.reduce(given);
    if (hasPositiveCoefficients(row.polynomial)) return;
    if (row.polynomial.value !== null) return void (this.contradiction ??= row.support);
    const exact = withoutContent(row.polynomial);
    const constant = exact.coefficient(UNIT);
    const polynomial = exact.plus(Polynomial.constant(Rational.of(constant.floor()).minus(constant)));
    if (!constant.isInteger) {
      const unrounded = linear(this.algebra.conditionOf("<=", exact), row.support);
      row = { polynomial, support: [linear(this.algebra.conditionOf("<=", polynomial), [unrounded])] };
    }
    if (this.bounds.some((other) => other.polynomial.key === polynomial.key)) return;
    const opposite = mayBeTight ? this.nonNegative(polynomial.negated()) : null;
    this.bounds = [...this.bounds, { polynomial, support: row.support }];
    if (opposite === null) return;
    const equation = linear(this.algebra.conditionOf("=", polynomial), union(row.support, opposite));
    this.addEquation({ polynomial, support: [equation] });
  }

  private addEquation(given: Row, subject?: Atom | null): void {
    const row = this.reduce(given);
    if (row.polynomial.isZero) return;
    if (row.polynomial.value !== null) return void (this.contradiction ??= row.support);
    const polynomial = withoutContent(row.polynomial);
    const stated =
      row === given ? present(row.support[0]) : linear(this.algebra.conditionOf("=", polynomial), row.support);
    const atom = polynomial.denominator === 1n ? subjectOf(polynomial, subject) : null;
    if (atom === null) {
      for (const side of [polynomial, polynomial.negated()])
        this.addBound({ polynomial: side, support: [stated] }, false);
      return;
    }
    const unit = polynomial.scaled(Rational.ONE.over(polynomial.coefficient(monomialOf([[atom, 1]]))));
    this.solutions.set(atom.key, { polynomial: unit, support: [stated], atom, order: this.solutions.size, stated });
    const stays = (other: Row): boolean => divided(other.polynomial, atom).isZero;
    const { bounds, disequations } = this;
    [this.bounds, this.disequations] = [bounds.filter(stays), disequations.filter(stays)];
    const natural = this.algebra.natural(this.algebra.termOfAtom(atom));
    if (natural !== null) this.assume(natural);
    for (const other of bounds) if (!stays(other)) this.addBound(other);
    for (const other of disequations) if (!stays(other)) this.addDisequation(other);
    for (const other of this.fractional) this.checkWhole(other);
    if (unit.denominator !== 1n) this.fractional = [...this.fractional, atom];
  }

  private checkWhole(atom: Atom): void {
    const { polynomial: value, support } = this.reduce({ polynomial: Polynomial.atom(atom), support: [] });
    const equation = withoutContent(Polynomial.atom(atom).minus(value));
    if (equation.denominator !== 1n) this.contradiction ??= [linear(this.algebra.conditionOf("=", equation), support)];
  }
}

export function linear(conclusion: Condition, premises: Support): Hypothesis {
  return { condition: conclusion, reason: { kind: "linear" }, premises };
}

/** The summands that hold the atom, divided by it once. */
function divided({ summands }: Polynomial, atom: Atom): Polynomial {
  const divisor = monomialOf([[atom, 1]]);
  return Polynomial.of(
    summands.flatMap(({ monomial, coefficient }) => {
      const quotient = quotientOf(monomial, divisor);
      return quotient === null ? [] : [{ monomial: quotient, coefficient }];
    }),
  );
}

/** The positive multiple whose coefficients, but for the constant, are whole and have no common factor. */
function withoutContent(polynomial: Polynomial): Polynomial {
  const varying = polynomial.filter(({ monomial }) => monomial.key !== UNIT.key);
  const content = varying.summands.reduce((common, { coefficient }) => gcd(common, coefficient.numerator), 0n);
  return polynomial.scaled(Rational.of(varying.denominator, content));
}

/** The least positive multiple with whole coefficients. */
function primitive(polynomial: Polynomial): Polynomial {
  const reduced = withoutContent(polynomial);
  return reduced.scaled(reduced.denominator);
}

/** The atom to solve for. One with the coefficient 1 stays a whole number, and a lone one stays at least 0. */
function subjectOf(equation: Polynomial, wanted?: Atom | null): Atom | null {
  const sides = equation.sides();
  const candidates = equation.summands.flatMap(({ monomial, coefficient }) => {
    const atom = soleAtom(monomial);
    if (atom === null || divided(equation, atom).value === null) return [];
    const merits = [
      atom.key === wanted?.key,
      coefficient.abs().equals(Rational.ONE),
      sides[coefficient.sign > 0 ? 0 : 1].summands.length === 1,
      atom.operator === null,
    ];
    return [{ atom, merit: merits.reduce((sum, merit) => 2 * sum + Number(merit), 0) }];
  });
  return candidates.sort((a, b) => b.merit - a.merit)[0]?.atom ?? null;
}

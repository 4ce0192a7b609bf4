/**
 * Terms as polynomials, the way that Coq's `lia` sees them: only `+`, `-` and `*` are opened, and two applications of
 * another function are one unknown only when they are written alike.
 */
import { type Atom, byKey, degreeOf, type Monomial, Polynomial, TooComplex } from "../../../logic/polynomial.js";
import { present } from "../../../base/errors.js";
import { apply, type Condition, condition, number, type Relation, variablesOf } from "../../../logic/formula.js";
import { isNonNegative } from "../../../logic/integral.js";
import { atLeastZero } from "../relations.js";
import { isHuge, ONE, product, type Term, TermPrinter, ZERO } from "../terms.js";
import type { Hypothesis } from "./derivation.js";

const print = new TermPrinter(":=");

/** The units of work that are left. Running out ends an attempt as a formula that is too complex does. */
export class Budget {
  constructor(
    private left: number,
    private readonly outer: Budget | null = null,
  ) {}

  spend(work: number): void {
    this.outer?.spend(work);
    if ((this.left -= work) < 0) throw new TooComplex();
  }
}

export class Algebra {
  private readonly terms = new Map<string, Term>();
  private readonly polynomials = new WeakMap<Term, Polynomial>();
  private readonly naturals = new Map<string, Hypothesis>();

  constructor(readonly budget: Budget) {}

  /** Every variable must be declared, with the proof that it is at least 0. */
  declare(name: string, natural: Hypothesis): void {
    this.naturals.set(name, natural);
  }

  polynomialOf(term: Term): Polynomial {
    if (term.kind === "number") return Polynomial.constant(term.value);
    let polynomial = this.polynomials.get(term);
    if (polynomial === undefined) this.polynomials.set(term, (polynomial = this.open(term)));
    return polynomial;
  }

  /** The polynomial that a condition says is 0, is not 0, or is at least 0. */
  differenceOf({ left, relation, right }: Condition): Polynomial {
    return this.polynomialOf(right)
      .minus(this.polynomialOf(left))
      .minus(relation === "<" ? 1 : 0);
  }

  keyOf(term: Term): string {
    if (isHuge(term)) throw new TooComplex();
    return print.argument(term);
  }

  termOfAtom({ key }: Atom): Term {
    return present(this.terms.get(key), key);
  }

  /** The coefficients must be whole. */
  termOf(polynomial: Polynomial): Term {
    const [positive, negative] = polynomial.sides();
    return negative.isZero ? this.sumOf(positive) : apply("-", this.sumOf(positive), this.sumOf(negative));
  }

  /** `0 relation polynomial`, with whole coefficients and no minus. */
  conditionOf(relation: Relation, polynomial: Polynomial): Condition {
    const [positive, negative] = polynomial.scaled(polynomial.denominator).sides();
    return condition(this.sumOf(negative), relation, this.sumOf(positive));
  }

  /** `0 <= term`, if its shape shows that. */
  natural(term: Term): Hypothesis | null {
    if (isHuge(term) || !isNonNegative(term)) return null;
    const premises = [...variablesOf(term)].map((name) => present(this.naturals.get(name), `the sign of ${name}`));
    if (term.kind === "variable") return present(premises[0]);
    return { condition: atLeastZero(term), reason: { kind: "natural" }, premises };
  }

  private open(term: Exclude<Term, { kind: "number" }>): Polynomial {
    if (isHuge(term)) throw new TooComplex();
    const args = term.kind === "apply" ? term.args.map((part) => this.polynomialOf(part)) : [];
    const operator = term.kind === "apply" ? term.operator : null;
    const [a = Polynomial.ZERO, b = a] = args;
    this.budget.spend(operator === "*" ? a.summands.length * b.summands.length : 1);
    if (operator === "+") return a.plus(b);
    if (operator === "-") return a.minus(b);
    if (operator === "*") return a.times(b);
    const key = this.keyOf(term);
    this.terms.set(key, term);
    return Polynomial.atom({ key, operator, args, integer: true, least: isNonNegative(term) ? 0 : null });
  }

  private sumOf({ summands }: Polynomial): Term {
    const [first = ZERO, ...rest] = summands
      .toSorted((a, b) => degreeOf(b.monomial) - degreeOf(a.monomial) || byKey(a.monomial, b.monomial))
      .map(({ monomial, coefficient }) => product(number(coefficient), this.productOf(monomial)));
    return rest.reduce((sum, next) => apply("+", sum, next), first);
  }

  private productOf({ factors }: Monomial): Term {
    return factors.flatMap(([atom, power]) => Array<Term>(power).fill(this.termOfAtom(atom))).reduce(product, ONE);
  }
}

/** The unknowns of a polynomial, without those inside them. */
export function unknownsOf({ summands }: Polynomial): Atom[] {
  const atoms = summands.flatMap(({ monomial }) => monomial.factors.map(([atom]) => atom));
  return [...new Map(atoms.map((atom) => [atom.key, atom])).values()];
}

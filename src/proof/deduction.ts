/**
 * The steps of a proof. Each function is one rule of the kernel (part 3 of `maude/kernel.maude`), and computes the fact
 * that the kernel will. It does not check that the rule applies: the kernel does.
 */
import { present } from "../base/errors.js";
import type { Condition } from "../logic/formula.js";
import { type LawName, lawOf } from "../logic/laws.js";
import { type Atom, Polynomial, UNIT } from "../logic/polynomial.js";
import { Rational } from "../logic/rational.js";
import type { Fact } from "./claims.js";
import { atomsIn, type Constraint, constraintOf, replaced } from "./normal.js";

export interface Deduction extends Constraint {
  readonly rule: Rule;
  readonly premises: readonly Deduction[];
}

export type Rule =
  /** The condition at this position of the case: a step of the path, a condition of the claim, or its denial. */
  | { readonly kind: "premise"; readonly position: number }
  /** One side of a case split. */
  | { readonly kind: "supposed" }
  /** A fact, of the call at this position of the path. The premises are its conditions. */
  | { readonly kind: "use"; readonly fact: Fact; readonly position: number }
  | { readonly kind: "law"; readonly name: LawName; readonly args: readonly Polynomial[] }
  | { readonly kind: "natural" | "sum" | "product" | "pinch" | "strict" }
  | { readonly kind: "multiple"; readonly factor: Polynomial }
  | { readonly kind: "divide"; readonly divisor: bigint }
  | { readonly kind: "rewrite" | "name"; readonly atom: Atom };

export function deduction({ polynomial, is }: Constraint, rule: Rule, ...premises: Deduction[]): Deduction {
  return { polynomial, is, rule, premises };
}

export function nonNegative(polynomial: Polynomial): Constraint {
  return { polynomial, is: "nonnegative" };
}

export function suppose(constraint: Constraint): Deduction {
  return deduction(constraint, { kind: "supposed" });
}

/** A polynomial with positive coefficients is at least 0. */
export function natural(polynomial: Polynomial): Deduction {
  return deduction(nonNegative(polynomial), { kind: "natural" });
}

/** At most one of the two is no equation, unless both are bounds. */
export function sum(left: Deduction, right: Deduction): Deduction {
  if (left.is === "zero" && right.is !== "zero") return sum(right, left);
  if (right.polynomial.isZero && right.is === left.is) return left;
  return deduction({ polynomial: left.polynomial.plus(right.polynomial), is: left.is }, { kind: "sum" }, left, right);
}

/** Of two bounds. */
export function product(left: Deduction, right: Deduction): Deduction {
  return deduction(nonNegative(left.polynomial.times(right.polynomial)), { kind: "product" }, left, right);
}

/** Any multiple of an equation, a positive constant one of a bound, or a constant one of a disequation. */
export function multiple(by: Polynomial | bigint, of: Deduction): Deduction {
  const factor = typeof by === "bigint" ? Polynomial.constant(by) : by;
  if (factor.value?.equals(Rational.ONE)) return of;
  if (of.rule.kind === "multiple") return multiple(factor.times(of.rule.factor), present(of.premises[0]));
  return deduction({ polynomial: factor.times(of.polynomial), is: of.is }, { kind: "multiple", factor }, of);
}

/** A bound over a divisor of all its coefficients but the constant, which is rounded down. */
export function divide(divisor: bigint, bound: Deduction): Deduction {
  if (divisor === 1n) return bound;
  const exact = bound.polynomial.scaled(Rational.of(1n, divisor));
  const constant = exact.coefficient(UNIT);
  const polynomial = exact.plus(Polynomial.constant(Rational.of(constant.floor()).minus(constant)));
  return deduction(nonNegative(polynomial), { kind: "divide", divisor }, bound);
}

/** From `p >= 0` and `-p >= 0`, that `p = 0`. */
export function pinch(above: Deduction, below: Deduction): Deduction {
  return deduction({ polynomial: above.polynomial, is: "zero" }, { kind: "pinch" }, above, below);
}

/** From `p >= 0` and `p <> 0`, that `p >= 1`. */
export function strict(bound: Deduction, disequation: Deduction): Deduction {
  return deduction(nonNegative(bound.polynomial.minus(1)), { kind: "strict" }, bound, disequation);
}

/** An equation as the bound that its polynomial is at least 0. */
export function weaken(equation: Deduction): Deduction {
  return sum(natural(Polynomial.ZERO), equation);
}

/** Puts a value for the atom, by an equation whose polynomial is that value less the atom. */
export function rewrite(fact: Deduction, atom: Atom, equation: Deduction): Deduction {
  if (!atomsIn(fact.polynomial).has(atom.key)) return fact;
  const polynomial = replaced(fact.polynomial, atom, equation.polynomial.plus(Polynomial.atom(atom)));
  return deduction({ polynomial, is: fact.is }, { kind: "rewrite", atom }, fact, equation);
}

const namings = new WeakMap<Atom, Deduction>();

/** The equation of a new natural variable with what a bound says is at least 0. */
export function name(variableName: string, bound: Deduction): Deduction {
  const variable = Polynomial.variable(variableName);
  const atom = present(variable.asAtom);
  const naming = deduction({ polynomial: variable.minus(bound.polynomial), is: "zero" }, { kind: "name", atom }, bound);
  namings.set(atom, naming);
  return naming;
}

/** The step that brought the variable in, unless it is the case's own. */
export function namingOf(atom: Atom): Deduction | undefined {
  return namings.get(atom);
}

/** Gives a deduction of exactly this constraint, if it can. */
export type Prover = (goal: Constraint) => Deduction | null;

/** The conclusion of the law, if its premises can be proved. */
export function byLaw(lawName: LawName, args: readonly Polynomial[], prove: Prover): Deduction | null {
  const { parameters, premises: conditions, conclusion } = lawOf(lawName);
  const values = new Map(parameters.map((parameter, index) => [parameter, present(args[index])]));
  const at = (test: Condition): Constraint => constraintOf(test, values);
  const premises: Deduction[] = [];
  for (const test of conditions) {
    const premise = prove(at(test));
    if (premise === null) return null;
    premises.push(premise);
  }
  return deduction(at(conclusion), { kind: "law", name: lawName, args }, ...premises);
}

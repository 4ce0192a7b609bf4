/** From formulas to polynomials, and substitution and evaluation there. */
import { present } from "../../base/errors.js";
import { applyOperator, TooLarge } from "../../logic/evaluate.js";
import type { Formula } from "../../logic/formula.js";
import { Rational } from "../../logic/rational.js";
import type { applyToIntegers } from "../../logic/terms.js";
import { operate } from "./operators.js";
import { type Atom, Polynomial, TooComplex } from "../../logic/polynomial.js";

/** Polynomials to put for atoms, by key. A variable's key is its name. */
export type Rewrite = ReadonlyMap<string, Polynomial>;

const normalForms = new WeakMap<Formula, Polynomial>();

export function normalise(formula: Formula): Polynomial {
  if (formula.kind === "number") return Polynomial.constant(formula.value);
  if (formula.kind === "variable") return Polynomial.variable(formula.name);
  let known = normalForms.get(formula);
  if (known === undefined)
    normalForms.set(formula, (known = operate(formula.operator, ...formula.args.map(normalise))));
  return known;
}

/** Replaces atoms all at once, at any depth, and normalises again what held them. */
export function rewrite(polynomial: Polynomial, replacements: Rewrite): Polynomial {
  const done = new Map<string, Polynomial | null>();
  const image = (atom: Atom): Polynomial | null => {
    const known = replacements.get(atom.key) ?? done.get(atom.key);
    if (known !== undefined || atom.operator === null) return known ?? null;
    const args = atom.args.map((argument) => argument.map(image));
    const result = args.every((argument, index) => argument === atom.args[index])
      ? null
      : operate(atom.operator, ...args);
    done.set(atom.key, result);
    return result;
  };
  return polynomial.map(image);
}

export type Valuation = ReadonlyMap<string, bigint>;

/** Evaluates polynomials at one point, each atom once. Throws `TooLarge` past `maxBits`. */
export function evaluator(
  point: Pick<Valuation, "get">,
  maxBits: number,
  operation: typeof applyToIntegers = applyOperator,
): (polynomial: Polynomial) => Rational {
  const atoms = new Map<string, Rational>();
  const atomValue = ({ key, operator, args }: Atom): Rational => {
    let known = atoms.get(key);
    if (known !== undefined) return known;
    known =
      operator === null ? Rational.of(present(point.get(key), key)) : operation(operator, args.map(value), maxBits);
    atoms.set(key, known);
    return known;
  };
  const value = (polynomial: Polynomial): Rational => {
    let sum = Rational.ZERO;
    for (const { monomial, coefficient } of polynomial.summands) {
      let product = coefficient;
      for (const [atom, power] of monomial.factors) {
        product = product.times(power === 1 ? atomValue(atom) : atomValue(atom).power(BigInt(power)));
      }
      sum = sum.plus(product);
    }
    return sum;
  };
  return value;
}

/** The work's result, or null when a number or a normal form in it grows too large. */
export function withinLimits<T>(work: () => T): T | null {
  try {
    return work();
  } catch (error) {
    if (error instanceof TooLarge || error instanceof TooComplex) return null;
    throw error;
  }
}

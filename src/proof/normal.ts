/** Terms as the kernel's polynomials. This mirrors part 1 of `maude/kernel.maude`; where it differs, proofs are rejected. */
import { present } from "../base/errors.js";
import { apply, type Condition, condition, number, type Operator, variable } from "../logic/formula.js";
import { OPERATORS } from "../logic/operators.js";
import {
  type Atom,
  atomsOf,
  byKey,
  degreeOf,
  type Factor,
  hasPositiveCoefficients,
  MAX_POWER,
  Polynomial,
  TooComplex,
} from "../logic/polynomial.js";
import { applyToIntegers, ONE, type Term, ZERO } from "../logic/terms.js";

/** A polynomial with whole coefficients, and what is said of its value. */
export interface Constraint {
  readonly polynomial: Polynomial;
  readonly is: "zero" | "nonnegative" | "nonzero";
}

const MAX_KEY_LENGTH = 20_000;
const MAX_CONSTANT_BITS = 200_000;

/** Beside the ring laws, it evaluates a function of numerals and multiplies out a small power. Nothing else. */
export function applied(operator: Operator, args: readonly Polynomial[]): Polynomial {
  const [a = Polynomial.ZERO, b = a] = args;
  if (operator === "+") return a.plus(b);
  if (operator === "-") return a.minus(b);
  if (operator === "*") return a.times(b);
  const values = args.map(({ value }) => value);
  if (values.every((value) => value !== null))
    return Polynomial.constant(applyToIntegers(operator, values, MAX_CONSTANT_BITS));
  const exponent = operator === "^" ? b.value?.numerator : undefined;
  if (exponent !== undefined && exponent >= 0n && exponent <= MAX_POWER) return a.power(Number(exponent));
  const key = `${operator}(${args.map((argument) => argument.key).join(",")})`;
  if (key.length > MAX_KEY_LENGTH) throw new TooComplex();
  const isNatural = OPERATORS[operator].nonNegative(args, hasPositiveCoefficients);
  return Polynomial.atom({ key, operator, args, integer: true, least: isNatural ? 0 : null });
}

const polynomials = new WeakMap<Term, Polynomial>();

/** With `values`, each variable stands for its value there. */
export function polynomialOf(term: Term, values?: ReadonlyMap<string, Polynomial>): Polynomial {
  if (term.kind === "number") return Polynomial.constant(term.value);
  if (term.kind === "variable") return values ? present(values.get(term.name)) : Polynomial.variable(term.name);
  let polynomial = values ? undefined : polynomials.get(term);
  if (polynomial === undefined) {
    polynomial = applied(
      term.operator,
      term.args.map((part) => polynomialOf(part, values)),
    );
    if (!values) polynomials.set(term, polynomial);
  }
  return polynomial;
}

export function constraintOf(test: Condition, values?: ReadonlyMap<string, Polynomial>): Constraint {
  const polynomial = polynomialOf(test.right, values).minus(polynomialOf(test.left, values));
  switch (test.relation) {
    case "=":
      return { polynomial, is: "zero" };
    case "<>":
      return { polynomial, is: "nonzero" };
    case "<=":
      return { polynomial, is: "nonnegative" };
    case "<":
      return { polynomial: polynomial.minus(1), is: "nonnegative" };
  }
}

export function negation({ polynomial, is }: Constraint): Constraint {
  if (is === "nonnegative") return { polynomial: polynomial.negated().minus(1), is };
  return { polynomial, is: is === "zero" ? "nonzero" : "zero" };
}

export function keyOf({ polynomial, is }: Constraint): string {
  return `${is} ${polynomial.key}`;
}

/** Whether the constraint holds where its polynomial has this sign. */
export function allows({ is }: Constraint, sign: number): boolean {
  return is === "zero" ? sign === 0 : is === "nonzero" ? sign !== 0 : sign >= 0;
}

const contents = new WeakMap<Polynomial, ReadonlyMap<string, Atom>>();

/** The atoms at any depth by their keys, each after those inside it. */
export function atomsIn(polynomial: Polynomial): ReadonlyMap<string, Atom> {
  let atoms = contents.get(polynomial);
  if (atoms === undefined)
    contents.set(polynomial, (atoms = new Map(atomsOf(polynomial).map((one) => [one.key, one]))));
  return atoms;
}

/** Puts the value for the atom, at any depth. */
export function replaced(polynomial: Polynomial, target: Atom, value: Polynomial): Polynomial {
  const images = new Map<string, Polynomial | null>([[target.key, value]]);
  const image = ({ key, operator, args }: Atom): Polynomial | null => {
    let known = images.get(key);
    if (known !== undefined || operator === null) return known ?? null;
    const changed = args.map((argument) => argument.map(image));
    known = changed.every((argument, index) => argument === args[index]) ? null : applied(operator, changed);
    images.set(key, known);
    return known;
  };
  return polynomial.map(image);
}

const terms = new WeakMap<Polynomial, Term>();

/** One term for each polynomial. It is a natural by its shape if the polynomial has positive coefficients. */
export function termOf(polynomial: Polynomial): Term {
  let term = terms.get(polynomial);
  if (term === undefined) {
    const [positive, negative] = polynomial.sides();
    if (polynomial.value !== null) term = number(polynomial.value);
    else term = negative.isZero ? sumOf(positive) : apply("-", sumOf(positive), sumOf(negative));
    terms.set(polynomial, term);
  }
  return term;
}

/** A condition without a minus, of which `constraintOf` gives the constraint back. */
export function conditionOf({ polynomial, is }: Constraint): Condition {
  const [positive, negative] = polynomial.sides();
  return condition(sumOf(negative), is === "zero" ? "=" : is === "nonzero" ? "<>" : "<=", sumOf(positive));
}

function sumOf({ summands }: Polynomial): Term {
  const [first = ZERO, ...rest] = summands
    .toSorted((a, b) => degreeOf(b.monomial) - degreeOf(a.monomial) || byKey(a.monomial, b.monomial))
    .map(({ monomial, coefficient }) => {
      const factors = [
        ...(coefficient.numerator === 1n ? [] : [number(coefficient)]),
        ...monomial.factors.flatMap(powerOf),
      ];
      return factors.length === 0 ? ONE : factors.reduce((left, right) => apply("*", left, right));
    });
  return rest.reduce((sum, next) => apply("+", sum, next), first);
}

/** What may be negative comes in pairs, so that a square shows its sign. */
function powerOf([atom, power]: Factor): Term[] {
  const base = atom.operator === null ? variable(atom.key) : apply(atom.operator, ...atom.args.map(termOf));
  if (atom.least !== null) return Array<Term>(power).fill(base);
  return [...Array<Term>(power >> 1).fill(apply("*", base, base)), ...Array<Term>(power % 2).fill(base)];
}

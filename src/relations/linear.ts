/**
 * Formulas as linear forms: polynomials of degree 1, in which a product of two unknowns is an atom like any other
 * operation. Folding keeps the value, and keeps a formula non-negative by shape.
 */
import { present } from "../base/errors.js";
import { applyOperator } from "../logic/evaluate.js";
import { apply, type Formula, number, type Operator, variable } from "../logic/formula.js";
import { bitLength } from "../logic/naturals.js";
import { type Atom, Polynomial, soleAtom, UNIT } from "../logic/polynomial.js";
import { Rational } from "../logic/rational.js";

/** Forms to put for variables. */
export type Bindings = ReadonlyMap<string, Polynomial>;

const BITS_PER_NODE = 64;

const forms = new WeakMap<Formula, Polynomial>();
const formulas = new WeakMap<Polynomial, Formula>();

export function linear(formula: Formula): Polynomial {
  let form = forms.get(formula);
  if (form !== undefined) return form;
  if (formula.kind === "number") form = Polynomial.constant(formula.value);
  else if (formula.kind === "variable") form = Polynomial.variable(formula.name);
  else form = operate(formula.operator, ...formula.args.map(linear));
  forms.set(formula, form);
  return form;
}

/** The sum of what is positive, less the sum of what is negative. A constant comes last. */
export function formulaOf(form: Polynomial): Formula {
  let formula = formulas.get(form);
  if (formula !== undefined) return formula;
  const isMixed = form.summands.some(({ coefficient }) => coefficient.sign < 0);
  formula = isMixed ? apply("-", ...form.sides().map(sumFormula)) : sumFormula(form);
  formulas.set(form, formula);
  forms.set(formula, form);
  return formula;
}

function sumFormula(form: Polynomial): Formula {
  const terms = form.summands.flatMap(({ monomial, coefficient }) => {
    const atom = soleAtom(monomial);
    if (atom === null) return [];
    const factor = atom.operator === null ? variable(atom.key) : apply(atom.operator, ...atom.args.map(formulaOf));
    return [coefficient.equals(Rational.ONE) ? factor : apply("*", number(coefficient), factor)];
  });
  if (constantOf(form) !== 0n || terms.length === 0) terms.push(number(constantOf(form)));
  return terms.reduce((left, right) => apply("+", left, right));
}

/** Replaces variables all at once, and folds again. */
export function substituted(form: Polynomial, values: Bindings): Polynomial {
  return form.map(({ key, operator, args }) => {
    if (operator === null) return values.get(key)?.asAtom?.key === key ? null : (values.get(key) ?? null);
    const images = args.map((argument) => substituted(argument, values));
    return images.every((image, at) => image === args[at]) ? null : operate(operator, ...images);
  });
}

export function resolved(formula: Formula, values: Bindings): Formula {
  return formulaOf(substituted(linear(formula), values));
}

/** An operator on linear forms, folded as far as holds for all values. */
export function operate(operator: Operator, ...args: Polynomial[]): Polynomial {
  const [a = Polynomial.ZERO, b = Polynomial.ZERO, c = Polynomial.ZERO] = args;
  if (operator === "+") return a.plus(b);
  if (operator === "-") return a.minus(b);
  if (operator === "*" && a.value !== null) return b.scaled(a.value);
  if (operator === "*" && b.value !== null) return a.scaled(b.value);
  const values = args.map(({ value }) => value);
  if (values.every((value) => value !== null)) return Polynomial.constant(applyOperator(operator, values));
  const isOne = b.value?.equals(Rational.ONE) === true;
  switch (operator) {
    case "monus":
      return truncated(a.minus(b));
    case "div":
      if (a.isZero || b.isZero) return Polynomial.ZERO;
      return isOne && isNatural(a) ? a : atomic(operator, args, true);
    case "mod":
      if (a.isZero || isOne) return Polynomial.ZERO;
      return b.isZero && isNatural(a) ? a : atomic(operator, args, true);
    case "ifz":
      if (a.isZero || b.key === c.key) return b;
      if (isNatural(a.minus(1)) || isNatural(a.negated().minus(1))) return c;
      return atomic(operator, args, isNatural(b) && isNatural(c));
    case "max":
      if (isNatural(a.minus(b))) return a;
      return isNatural(b.minus(a)) ? b : atomic(operator, args, args.some(isNatural));
    case "min":
      if (isNatural(a.minus(b))) return b;
      return isNatural(b.minus(a)) ? a : atomic(operator, args, args.every(isNatural));
    default:
      return atomic(operator, args, operator === "*" && args.every(isNatural));
  }
}

/** The greater of the form and 0. */
export function truncated(form: Polynomial): Polynomial {
  if (isNatural(form)) return form;
  if (isNatural(form.negated())) return Polynomial.ZERO;
  const [left, right] = form.sides();
  const inner = left.asAtom;
  if (inner?.operator === "monus" && isNatural(right)) return truncated(differenceIn(inner).minus(right));
  return atomic("monus", [left, right], true);
}

/** What a `monus` is where it does not stop at 0. */
export function differenceIn({ args }: Atom): Polynomial {
  return present(args[0]).minus(present(args[1]));
}

function atomic(operator: Operator, args: readonly Polynomial[], natural: boolean): Polynomial {
  const key = `${operator}(${args.map((argument) => argument.key).join()})`;
  return Polynomial.atom({ key, operator, args, integer: true, least: natural ? 0 : null });
}

/** Whether it is at least 0 by its shape. */
export function isNatural({ summands }: Polynomial): boolean {
  return summands.every(({ monomial, coefficient }) => coefficient.sign > 0 && soleAtom(monomial)?.least !== null);
}

export function constantOf(form: Polynomial): bigint {
  return form.coefficient(UNIT).numerator;
}

/** Equal for two forms just when they differ by a constant. */
export function slopeKey(form: Polynomial): string {
  return (constantOf(form) === 0n ? form : form.filter(({ monomial }) => monomial.key !== UNIT.key)).key;
}

/** About the number of nodes when written out, where a long numeral counts as several. */
export function sizeOf({ summands }: Polynomial): number {
  let size = 1;
  for (const { monomial, coefficient } of summands) {
    const atom = soleAtom(monomial);
    size += Math.floor(bitLength(coefficient.numerator) / BITS_PER_NODE);
    if (atom?.operator === null) size++;
    for (const argument of atom?.args ?? []) size += sizeOf(argument);
  }
  return size;
}

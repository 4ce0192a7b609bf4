/** Rewrites a formula into the shortest equal one that a few rules can find. */
import type { Deadline } from "../../base/tools.js";
import { type Condition, condition, type Formula, number, variablesOf } from "../../logic/formula.js";
import { Rational } from "../../logic/rational.js";
import { seemsValid } from "./arithmetic.js";
import { operands } from "./atom.js";
import { isNatural } from "./evident.js";
import { normalise, rewrite, withinLimits } from "./normalise.js";
import { operate, positivePart } from "./operators.js";
import { type Atom, atomsOf, distinct, monomialOf, Polynomial } from "../../logic/polynomial.js";
import { polynomialGrowth, toFormula } from "./readback.js";
import { NORMAL_FORMS } from "../limits.js";

export interface SimplifyOptions {
  /** The result need be equal only where these hold. */
  readonly assumptions?: readonly Condition[];
  /** The order in which products name the variables. */
  readonly order?: readonly string[];
  readonly deadline?: Deadline;
}

const NO_LIMIT: Deadline = { remaining: () => Infinity };

/** A formula too large to normalise comes back as it is. */
export function simplify(formula: Formula, options: SimplifyOptions = {}): Formula {
  const { assumptions = [], order = [...variablesOf(formula)], deadline = NO_LIMIT } = options;
  const simplified = withinLimits(() => {
    const polynomial = normalise(formula);
    if (sizeOf(polynomial) > NORMAL_FORMS.simplifiedSize) return toFormula(polynomial, order);
    return toFormula(respell(withoutIdlePowers(new Simplifier(deadline).within(assumptions, polynomial))), order);
  });
  return simplified ?? formula;
}

/** How much there is to read. A conditional counts for more than its symbols, and so does a minus sign. */
export function sizeOf({ summands }: Polynomial): number {
  let size = 0;
  for (const { monomial, coefficient } of summands) {
    size += coefficient.sign < 0 ? 1.25 : 1;
    for (const [{ operator, args }] of monomial.factors) {
      size += args.reduce((sum, argument) => sum + sizeOf(argument), operator === "ifz" ? 6 : 1);
    }
  }
  return size;
}

class Simplifier {
  private questions = NORMAL_FORMS.questions;

  constructor(private readonly deadline: Deadline) {}

  /** Removes the case distinctions that the context decides. */
  within(context: readonly Condition[], polynomial: Polynomial): Polynomial {
    const done = new Map<string, Polynomial>();
    return polynomial.map((atom) => {
      if (atom.operator === null) return null;
      if (!done.has(atom.key)) done.set(atom.key, this.atom(context, atom));
      return done.get(atom.key) ?? null;
    });
  }

  private atom(context: readonly Condition[], atom: Atom): Polynomial {
    const { operator, args } = atom;
    if (operator === null || this.questions <= 0) return Polynomial.atom(atom);
    if (operator === "ifz") return this.choice(context, ...operands(args));
    const inner = args.map((argument) => this.within(context, argument));
    const [a, b] = operands(inner);
    const outcomes = { monus: [a.minus(b), Polynomial.ZERO], min: [b, a], max: [a, b] } as const;
    if (operator === "monus" || operator === "min" || operator === "max") {
      if (this.holds(context, b, "<=", a)) return outcomes[operator][0];
      if (this.holds(context, a, "<=", b)) return outcomes[operator][1];
    }
    return operate(operator, ...inner);
  }

  private choice(context: readonly Condition[], rawTest: Polynomial, yes: Polynomial, no: Polynomial): Polynomial {
    const test = this.within(context, rawTest);
    if (this.holds(context, test, "=", Polynomial.ZERO)) return this.within(context, yes);
    if (this.holds(context, test, "<>", Polynomial.ZERO)) return this.within(context, no);
    const isZero = [...context, condition(toFormula(test), "=", number(0))];
    const nonZero = [...context, condition(toFormula(test), "<>", number(0))];
    const atZero = (value: Polynomial): Polynomial =>
      this.within(isZero, test.asAtom === null ? value : rewrite(value, new Map([[test.asAtom.key, Polynomial.ZERO]])));
    const [a, b] = [atZero(yes), this.within(nonZero, no)];
    const plain = operate("ifz", test, a, b);
    const candidates = [a, b, yes, no, operate("min", a, b), operate("max", a, b)];
    candidates.push(a.plus(b.minus(a).times(test)), a.plus(positivePart(b.minus(a))), b.plus(positivePart(a.minus(b))));
    if (isNatural(test)) {
      const taken = operate("min", test, Polynomial.ONE);
      for (const general of [b, no]) {
        candidates.push(general.plus(atZero(a.minus(general)).times(Polynomial.ONE.minus(taken))));
      }
      candidates.push(a.plus(b.minus(a).times(taken)));
    }
    const shorter = distinct(candidates)
      .filter((candidate) => sizeOf(candidate) < sizeOf(plain))
      .sort((left, right) => sizeOf(left) - sizeOf(right));
    const agrees = (candidate: Polynomial): boolean =>
      this.holds(isZero, candidate, "=", a) && this.holds(nonZero, candidate, "=", b);
    return shorter.find(agrees) ?? plain;
  }

  private holds(context: readonly Condition[], a: Polynomial, relation: Condition["relation"], b: Polynomial): boolean {
    if (relation === "=" && a.key === b.key) return true;
    if (this.questions-- <= 0) return false;
    return seemsValid(context, condition(toFormula(a), relation, toFormula(b)), this.deadline);
  }
}

/** What is 0 or 1 is its own square. */
function withoutIdlePowers({ summands }: Polynomial): Polynomial {
  const isBit = ({ operator, args, integer, least }: Atom): boolean => {
    const limit = operator === "mod" ? 2n : operator === "min" ? 1n : null;
    return integer && least !== null && limit !== null && args[1]?.value?.equals(Rational.of(limit)) === true;
  };
  return Polynomial.of(
    summands.map(({ monomial, coefficient }) => ({
      monomial: monomialOf(monomial.factors.map(([atom, power]) => [atom, isBit(atom) ? 1 : power])),
      coefficient,
    })),
  );
}

/** Trades `monus`, `min` and `max`, and `div` and `mod`, for one another while that lowers the degree or shortens the whole. */
function respell(polynomial: Polynomial): Polynomial {
  for (const atom of atomsOf(polynomial)) {
    const others = spellingsOf(atom).map((spelling) => rewrite(polynomial, new Map([[atom.key, spelling]])));
    const better = [...others, ...withRemainder(polynomial, atom)].find(
      (other) => (apparentDegree(other) - apparentDegree(polynomial) || sizeOf(other) - sizeOf(polynomial)) < 0,
    );
    if (better !== undefined) return respell(better);
  }
  return polynomial;
}

/** `n^2 - monus(n, 20)^2` looks quadratic, and written with `min(n, 20)` it does not. */
function apparentDegree(polynomial: Polynomial): number {
  return Math.max(1, Math.round(polynomialGrowth(polynomial)));
}

/** Adds a multiple of `a - b * div(a, b) - mod(a, b)`, which is 0, so that a summand with the quotient cancels. */
function withRemainder(polynomial: Polynomial, quotient: Atom): Polynomial[] {
  if (quotient.operator !== "div" || !quotient.args.every(isNatural)) return [];
  const [a, b] = operands(quotient.args);
  const whole = b.times(Polynomial.atom(quotient));
  const nothing = a.minus(whole).minus(operate("mod", a, b));
  return whole.summands.map(({ monomial, coefficient }) =>
    polynomial.plus(nothing.scaled(polynomial.coefficient(monomial).over(coefficient))),
  );
}

function spellingsOf({ operator, args }: Atom): Polynomial[] {
  if (operator === null) return [];
  const [a, b] = operands(args);
  const monus = (left: Polynomial, right: Polynomial): Polynomial => positivePart(left.minus(right));
  switch (operator) {
    case "monus":
      return [a.minus(operate("min", a, b)), operate("max", a, b).minus(b), a.minus(b).plus(monus(b, a))];
    case "min":
      return [a.minus(monus(a, b)), b.minus(monus(b, a)), a.plus(b).minus(operate("max", a, b))];
    case "max":
      return [a.plus(monus(b, a)), b.plus(monus(a, b)), a.plus(b).minus(operate("min", a, b))];
    case "mod":
      return isNatural(a) && isNatural(b) ? [a.minus(b.times(operate("div", a, b)))] : [];
    case "div": {
      if (isNatural(a) && a.key === b.key) return [operate("min", a, Polynomial.ONE)];
      if (!isNatural(a) || !isNatural(b) || b.value === null || b.isZero) return [];
      const whole = operate("/", a.minus(operate("mod", a, b)), b);
      if (b.value.numerator > NORMAL_FORMS.parts) return [whole];
      // Hermite's identity: a natural is the sum of div(a, b), div(a + 1, b), …, div(a + b - 1, b).
      const others = Array.from({ length: Number(b.value.numerator) - 1 }, (_, at) =>
        operate("div", a.plus(at + 1), b),
      );
      return [whole, a.minus(Polynomial.sum(others))];
    }
    default:
      return [];
  }
}

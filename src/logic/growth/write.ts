import { present } from "../../base/errors.js";
import { apply, type Formula, number, variablesOf } from "../formula.js";
import { Rational } from "../rational.js";
import { logarithmOf } from "./factors.js";
import { type Factor, isWithin, type Monomial, type Order, type Power, rateIn, SCALE } from "./order.js";

/** A formula `g` such that the order is within a constant of `max(1, g)`. Variables come in the order of `inputs`. */
export function formulaOfOrder(order: Order, inputs: readonly string[]): Formula {
  const terms = withRemainders(order).toSorted((a, b) => compareKeys(weightOf(b, inputs), weightOf(a, inputs)));
  const formulas = terms.map((monomial) => formulaOfMonomial(monomial, inputs));
  return formulas.length === 0 ? number(1) : formulas.reduce((left, right) => apply("+", left, right));
}

/** As `log2(1)` is 0, `x*log2(y)` does not cover `x`. Adds what remains of each term where a factor of it vanishes. */
function withRemainders(order: Order): Monomial[] {
  const terms = [...order];
  for (const term of terms) {
    for (const { factor } of term.filter((part) => part.factor.vanishes)) {
      const remainder = term.filter((part) => !isBoundedWhereVanishing(part.factor, factor));
      const vanishing = new Set(remainder.map((part) => part.factor.key));
      const alive = terms.filter((other) =>
        other.every((part) => !part.factor.vanishes || vanishing.has(part.factor.key)),
      );
      if (!isWithin([remainder], [[], ...alive])) terms.push(remainder);
    }
  }
  return terms;
}

/** An exact factor vanishes only at small values of its one variable. */
function isBoundedWhereVanishing(factor: Factor, vanishing: Factor): boolean {
  if (factor === vanishing) return true;
  return vanishing.exact && [...variablesOf(factor.formula)].every((name) => vanishing.rates.has(name));
}

/** Heavier terms come first, and then those in earlier inputs. */
function weightOf(monomial: Monomial, inputs: readonly string[]): number[] {
  const rates = inputs.map((name) => SCALE.map((scale) => rateIn(monomial, name, scale).approximately()));
  const total = SCALE.map((_, kind) => rates.reduce((sum, rate) => sum + present(rate[kind]), 0));
  return [...total, ...rates.flat()];
}

function compareKeys(left: readonly number[], right: readonly number[]): number {
  return left.map((value, index) => value - present(right[index])).find((difference) => difference !== 0) ?? 0;
}

function formulaOfMonomial(monomial: Monomial, inputs: readonly string[]): Formula {
  const place = ({ factor }: Power): number[] => [
    factor.formula.kind === "variable" ? 0 : factor.vanishes ? 2 : 1,
    Math.min(inputs.length, ...[...variablesOf(factor.formula)].map((name) => inputs.indexOf(name))),
  ];
  const powers = monomial.toSorted((a, b) => compareKeys(place(a), place(b)));
  const side = (sign: number): Formula[] =>
    powers.flatMap(({ factor, exponent }) => (exponent.sign === sign ? formulasOfPower(factor, exponent.abs()) : []));
  const [first = number(1), ...others] = side(1);
  const top = others.reduce((left, right) => apply("*", left, right), first);
  return side(-1).reduce((left, right) => apply("/", left, right), top);
}

/** Exponents in formulas are integers, so a fractional power is written with `div`, `isqrt` or `log`. */
function formulasOfPower({ formula, rates }: Factor, exponent: Rational): Formula[] {
  if (exponent.equals(Rational.ONE)) return [formula];
  if (formula.kind === "apply" && [...rates.values()].some((rate) => rate.exponential !== undefined)) {
    const [base] = formula.args;
    const index = present(formula.args.at(-1));
    if (base?.kind === "number" && exponent.isInteger && exponent.numerator <= 16n) {
      return [apply("^", number(base.value.power(exponent.numerator)), index)];
    }
    const scaled = exponent.numerator === 1n ? index : apply("*", number(exponent.numerator), index);
    const divided = exponent.isInteger ? scaled : apply("div", scaled, number(exponent.denominator));
    // No factor that stands for an exponential may be 0, as `fib(div(1, 2))` is.
    const raised = formula.operator === "fib" && !exponent.isInteger ? apply("+", divided, number(1)) : divided;
    return [apply(formula.operator, ...formula.args.slice(0, -1), raised)];
  }
  return formulasOfRoots(formula, exponent);
}

function formulasOfRoots(formula: Formula, exponent: Rational): Formula[] {
  const { numerator, denominator } = exponent;
  if ((denominator & (denominator - 1n)) !== 0n)
    return [apply("^", number(2n ** numerator), logarithmOf(Rational.of(2n ** denominator), formula))];
  const whole = exponent.floor();
  const powers = whole === 0n ? [] : [whole === 1n ? formula : apply("^", formula, number(whole))];
  if (exponent.isInteger) return powers;
  return [
    ...powers,
    ...formulasOfRoots(apply("isqrt", formula), exponent.minus(Rational.of(whole)).times(Rational.of(2))),
  ];
}

import { apply, type Formula, number, variable } from "../formula.js";
import { isNonNegative } from "../integral.js";
import { printFormula } from "../print.js";
import { Rational } from "../rational.js";
import { Exponent } from "./exponent.js";
import {
  CONSTANT,
  type Factor,
  type Order,
  orderOfFactor,
  type Power,
  power,
  product,
  type Rate,
  sum,
} from "./order.js";

const TWO = Rational.of(2);

function factor(formula: Formula, known: Partial<Factor>): Factor {
  const nothingKnown = { rates: new Map(), exact: false, ceilings: [], vanishes: true };
  return { key: printFormula(formula), formula, ...nothingKnown, ...known };
}

function exactFactor(formula: Formula, name: string, rate: Rate): Factor {
  const vanishes = rate.logarithmic !== undefined || rate.iterated !== undefined;
  return factor(formula, { rates: new Map([[name, rate]]), exact: true, vanishes });
}

export function variableFactor(name: string): Factor {
  return exactFactor(variable(name), name, { polynomial: Exponent.ONE });
}

export function factorialFactor(name: string): Factor {
  return exactFactor(apply("fact", variable(name)), name, { factorial: Exponent.ONE });
}

export function fibonacciFactor(name: string): Factor {
  return exactFactor(apply("fib", variable(name)), name, { exponential: Exponent.GOLDEN });
}

export function exponentialFactor(base: Rational, name: string): Factor {
  return exactFactor(apply("^", number(base), variable(name)), name, { exponential: Exponent.log(TWO, base) });
}

/** `radix^log(base, v)`, which is `v` to a power that a formula cannot write. */
function fractionalPowerFactor(radix: Rational, base: Rational, name: string): Factor {
  const formula = apply("^", number(radix), logarithmOf(base, variable(name)));
  return exactFactor(formula, name, { polynomial: Exponent.log(base, radix) });
}

export function logarithmOf(base: Rational, argument: Formula): Formula {
  return base.equals(TWO) ? apply("log2", argument) : apply("log", number(base), argument);
}

function logarithmFactor(of: Factor, ceilings: readonly Order[]): Factor {
  const formula = apply("log2", of.formula);
  const [name, rate] = of.exact ? ([...of.rates][0] ?? []) : [];
  if (name !== undefined && rate?.polynomial !== undefined) {
    return exactFactor(apply("log2", variable(name)), name, { logarithmic: Exponent.ONE });
  }
  if (name !== undefined && rate?.logarithmic !== undefined)
    return exactFactor(formula, name, { iterated: Exponent.ONE });
  return factor(formula, { ceilings });
}

export function minimumFactor(formula: Formula, ceilings: readonly Order[]): Factor {
  const vanishes = ceilings.flat(2).some((part) => part.factor.vanishes);
  return factor(formula, { ceilings, vanishes });
}

/** The absolute value of a formula that is taken as it stands. It outgrows every polynomial in the named variables. */
export function opaqueFactor(formula: Formula, outgrows: readonly string[], vanishes: boolean): Factor {
  const absolute = isNonNegative(formula) ? formula : apply("max", formula, apply("*", number(-1), formula));
  return factor(absolute, {
    rates: new Map(outgrows.map((name) => [name, { superpolynomial: Exponent.ONE }])),
    vanishes,
  });
}

/** `radix^(coefficient * log(base, a))` is `a^(coefficient * log(base, radix))`, up to a constant. */
export function powerOfLogarithm(radix: Rational, base: Rational, coefficient: Rational, order: Order): Order {
  const degree = Exponent.log(base, radix).times(coefficient);
  if (degree.rational !== null) return power(order, degree.rational);
  const raise = ({ factor, exponent }: Power): Order => {
    if (factor.formula.kind === "variable")
      return orderOfFactor(fractionalPowerFactor(radix, base, factor.formula.name), exponent.times(coefficient));
    // Other factors have no irrational powers, so theirs is rounded up, and a divisor goes.
    const whole = Rational.of(Math.floor(degree.approximately() * (1 + 1e-9)) + 1);
    return exponent.sign < 0 ? CONSTANT : orderOfFactor(factor, exponent.times(whole));
  };
  return sum(...order.map((monomial) => product(...monomial.map(raise))));
}

/** The logarithm of a sum of products is within a constant of the sum of the logarithms of the factors. */
export function logarithm(order: Order): Order {
  const factors = order.flat().flatMap(({ factor, exponent }) => (exponent.sign > 0 ? [factor] : []));
  return sum(CONSTANT, ...factors.map(logarithmOfFactor));
}

function logarithmOfFactor(factor: Factor): Order {
  for (const [name, rate] of factor.exact ? factor.rates : []) {
    const linear = orderOfFactor(variableFactor(name));
    if (rate.exponential !== undefined) return linear;
    if (rate.factorial !== undefined) return product(linear, logarithm(linear));
  }
  return orderOfFactor(logarithmFactor(factor, [orderOfFactor(factor), ...factor.ceilings.map(logarithm)]));
}

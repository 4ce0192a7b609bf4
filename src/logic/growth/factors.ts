import { apply, type Formula, number, variable } from "../formula.js";
import { isNonNegative } from "../integral.js";
import { printFormula } from "../print.js";
import type { Rational } from "../rational.js";
import { approximate, type Factor, type Order, type Rate } from "./order.js";

function factor(formula: Formula, known: Partial<Factor>): Factor {
  const nothingKnown = { rates: new Map(), exact: false, ceilings: [], vanishes: true };
  return { key: printFormula(formula), formula, ...nothingKnown, ...known };
}

function exactFactor(formula: Formula, name: string, rate: Rate): Factor {
  const vanishes = rate.logarithmic !== undefined || rate.iterated !== undefined;
  return factor(formula, { rates: new Map([[name, rate]]), exact: true, vanishes });
}

export function variableFactor(name: string): Factor {
  return exactFactor(variable(name), name, { polynomial: 1 });
}

export function factorialFactor(name: string): Factor {
  return exactFactor(apply("fact", variable(name)), name, { factorial: 1 });
}

export function fibonacciFactor(name: string): Factor {
  return exactFactor(apply("fib", variable(name)), name, { exponential: Math.log2((1 + Math.sqrt(5)) / 2) });
}

/** Whether the base is above 1, and its logarithm safe to compare in floating point. */
export function isOrdinaryBase(base: Rational): boolean {
  return approximate(base) > 1.000001 && approximate(base) < 1e100;
}

export function exponentialFactor(base: Rational, name: string): Factor {
  return exactFactor(apply("^", number(base), variable(name)), name, { exponential: Math.log2(approximate(base)) });
}

/** `base^log2(v)`, which is `v` to a power that a formula cannot write. */
export function fractionalPowerFactor(base: Rational, name: string): Factor {
  const formula = apply("^", number(base), apply("log2", variable(name)));
  return exactFactor(formula, name, { polynomial: Math.log2(approximate(base)) });
}

export function logarithmFactor(of: Factor, ceilings: readonly Order[]): Factor {
  const formula = apply("log2", of.formula);
  const [name, rate] = of.exact ? ([...of.rates][0] ?? []) : [];
  if (name !== undefined && rate?.polynomial !== undefined) {
    return exactFactor(apply("log2", variable(name)), name, { logarithmic: 1 });
  }
  if (name !== undefined && rate?.logarithmic !== undefined) return exactFactor(formula, name, { iterated: 1 });
  return factor(formula, { ceilings });
}

export function minimumFactor(formula: Formula, ceilings: readonly Order[]): Factor {
  const vanishes = ceilings.flat(2).some((part) => part.factor.vanishes);
  return factor(formula, { ceilings, vanishes });
}

/** The absolute value of a formula that is taken as it stands. It outgrows every polynomial in the named variables. */
export function opaqueFactor(formula: Formula, outgrows: readonly string[], vanishes: boolean): Factor {
  const absolute = isNonNegative(formula) ? formula : apply("max", formula, apply("*", number(-1), formula));
  return factor(absolute, { rates: new Map(outgrows.map((name) => [name, { superpolynomial: 1 }])), vanishes });
}

/** Terms that bound the sum of a cost along a recursion. */
import { type Atom, atomsOf, namesIn, Polynomial } from "../../logic/polynomial.js";
import { Rational } from "../../logic/rational.js";
import { operands } from "../arithmetic/atom.js";
import { rewrite } from "../arithmetic/normalise.js";
import { operate, positivePart } from "../arithmetic/operators.js";
import type { Gauge } from "./features.js";

const TWO = Rational.of(2);

export function logarithm(base: Rational, size: Polynomial): Polynomial {
  return operate("log", Polynomial.constant(base), size);
}

/** How often a counter can be multiplied by the base before it passes the limit. */
export function roomFor(base: Rational, limit: Polynomial, used: Polynomial): Polynomial {
  const most = logarithm(base, limit.plus(1).scaled(base.isInteger ? 1 : 2)).plus(2);
  return positivePart(most.minus(logarithm(base, used.scaled(base.ceiling()))));
}

/** The counters that run up to a limit. */
export function countersOf(gauges: readonly Gauge[]): { name: string; limit: Polynomial }[] {
  return gauges.flatMap(({ difference }) => {
    const [limit, used] = difference.sides();
    const [name, ...others] = namesIn(used);
    return name !== undefined && others.length === 0 && used.degree === 1 ? [{ name, limit }] : [];
  });
}

/** The term where a counter in it has reached its limit. The number of calls times this worst one bounds the sum. */
export function atLimits(term: Polynomial, gauges: readonly Gauge[]): Polynomial[] {
  return countersOf(gauges)
    .filter(({ name }) => namesIn(term).includes(name))
    .map(({ name, limit }) => rewrite(term, new Map([[name, limit]])));
}

/** The sum of an exponential term, from a counter up to its limit, is a multiple of the difference of its ends. */
export function telescoped(term: Polynomial, gauges: readonly Gauge[]): Polynomial[] {
  return countersOf(gauges)
    .filter(({ name }) => namesIn(term).includes(name))
    .flatMap(({ name, limit }) => [limit, limit.plus(1)].map((end) => rewrite(term, new Map([[name, end]]))))
    .map((last) => positivePart(last.minus(term)));
}

/** For work that is done once in a period: how much of the period has passed, counting up and counting down. */
export function phasesOf(atoms: readonly Atom[]): Polynomial[] {
  return atoms.flatMap((atom) => {
    if (atom.operator !== "mod") return [];
    const [counter, period] = operands(atom.args);
    const left = positivePart(period.minus(1).minus(Polynomial.atom(atom)));
    return [left, operate("mod", counter.plus(period).minus(1), period)];
  });
}

export type Condensed = Readonly<Record<"harmonic" | "logarithmic", readonly Polynomial[]>>;

/**
 * Cauchy's condensation: a cost that falls as a counter grows is summed in blocks between powers of two. It gives
 * `n*log2(n)` for the sum of `n/i`, and `n` for the sum of `log2(n/i)`.
 */
export function condensed(atoms: readonly Atom[], gauges: readonly Gauge[]): Condensed {
  const blockOf = (counter: Polynomial): Polynomial => operate("^", Polynomial.constant(2), logarithm(TWO, counter));
  const harmonic = (total: Polynomial, counter: Polynomial): Polynomial[] => {
    const block = blockOf(counter);
    const each = operate("div", total, block);
    const limits = countersOf(gauges).filter(({ name }) => name === counter.asAtom?.key);
    return [
      ...[block.scaled(2).minus(counter), counter.plus(1).minus(block)].map((left) => positivePart(left).times(each)),
      ...limits.map(({ limit }) => total.times(roomFor(TWO, limit, counter))),
      total.times(logarithm(TWO, counter)),
    ];
  };
  const logarithmic = (room: Polynomial, counter: Polynomial): Polynomial[] => [
    room,
    room.times(counter),
    blockOf(counter),
  ];
  const rooms = atoms.flatMap((atom) => {
    const [digits] = atom.operator === "monus" ? atomsOf(operands(atom.args)[1]).slice(-1) : [];
    return digits?.operator === "log2" ? logarithmic(Polynomial.atom(atom), operands(digits.args)[0]) : [];
  });
  const quotients = atoms.flatMap((atom) => {
    const [dividend, divisor] = atom.operator === "div" ? operands(atom.args) : [];
    const [name, ...others] = divisor === undefined ? [] : namesIn(divisor);
    if (dividend === undefined || name === undefined || others.length > 0) return [];
    const isLogged = atoms.some(
      ({ operator, args }) => operator === "log2" && atomsOf(...args).some(({ key }) => key === atom.key),
    );
    return [{ total: mainPartOf(dividend, name), counter: Polynomial.variable(name), isLogged }];
  });
  return {
    harmonic: quotients.flatMap(({ total, counter, isLogged }) => (isLogged ? [] : harmonic(total, counter))),
    logarithmic: quotients
      .flatMap(({ total, counter, isLogged }) => (isLogged ? logarithmic(roomFor(TWO, total, counter), counter) : []))
      .concat(rooms),
  };
}

/** What is added in a dividend, apart from constants and the divisor's variable. */
function mainPartOf(dividend: Polynomial, name: string): Polynomial {
  const added = dividend.asAtom?.operator === "monus" ? operands(dividend.asAtom.args)[0] : dividend.sides()[0];
  return added.filter(({ monomial }) => monomial.factors.some(([atom]) => atom.key !== name));
}

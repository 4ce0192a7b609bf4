/** Writes a closed case as a question for the module POLYNOMIAL, which multiplies it out on its own. */
import { present } from "../../base/errors.js";
import type { Formula } from "../../logic/formula.js";
import type { Rational } from "../../logic/rational.js";
import type { Multiple } from "./certificate.js";
import { normalise } from "./normalise.js";
import type { Polynomial } from "../../logic/polynomial.js";
import { follow } from "./problem.js";
import type { Leaf } from "./search.js";

/** Past this many operations a shared formula is sent as its normal form, since its tree may be exponential. */
const MAX_UNFOLDED = 2000;

/** `goal` is the formula that the original problem claims to be zero, or at least zero. */
export function leafQuestion({ problem, closure }: Leaf, goal: Formula): string {
  const primes = new Map<string, number>();
  let lastPrime = 1;
  const unknown = (key: string): string => {
    if (!primes.has(key)) primes.set(key, (lastPrime = primeAfter(lastPrime)));
    return `unknown(${present(primes.get(key))})`;
  };
  const expanded = ({ summands }: Polynomial): string =>
    fold(
      "plus",
      "constant(0)",
      summands.map(({ monomial, coefficient }) =>
        fold("times", "", [
          constant(coefficient),
          ...monomial.factors.map(([atom, power]) => raised(unknown(atom.key), power)),
        ]),
      ),
    );
  let unfolded = 0;
  const written = (formula: Formula): string => {
    const ring =
      formula.kind === "apply" && unfolded++ < MAX_UNFOLDED ? RING_OPERATIONS.get(formula.operator) : undefined;
    if (formula.kind === "apply" && ring !== undefined) return `${ring}(${formula.args.map(written).join(", ")})`;
    return expanded(follow(problem, normalise(formula)));
  };
  const less = (term: string, multiples: readonly Multiple[]): string =>
    multiples.reduce(
      (rest, { multiplier, hypotheses }) =>
        `minus(${rest}, ${fold("times", "", [multiplier, ...hypotheses].map(expanded))})`,
      term,
    );
  switch (closure.kind) {
    case "identity":
      return `vanishes(${written(goal)})`;
    case "bound":
      return `positive(${less(`times(constant(${closure.sign}), ${written(goal)})`, closure.multiples)})`;
    case "contradiction":
      return `positive(${less("constant(-1)", closure.multiples)})`;
  }
}

const RING_OPERATIONS = new Map([
  ["+", "plus"],
  ["-", "minus"],
  ["*", "times"],
]);

function constant(value: Rational): string {
  return `constant(${value.toString()})`;
}

function raised(base: string, power: number): string {
  return power === 1 ? base : `power(${base}, ${power})`;
}

function fold(operation: string, unit: string, terms: readonly string[]): string {
  if (terms.length <= 1) return terms[0] ?? unit;
  const middle = terms.length >> 1;
  return `${operation}(${fold(operation, unit, terms.slice(0, middle))}, ${fold(operation, unit, terms.slice(middle))})`;
}

function primeAfter(start: number): number {
  for (let candidate = start + 1; ; candidate++) {
    let divisor = 2;
    while (divisor * divisor <= candidate && candidate % divisor !== 0) divisor++;
    if (divisor * divisor > candidate) return candidate;
  }
}

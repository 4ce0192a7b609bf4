/** Over-estimates of polynomials. They are guesses like any other. */
import { operands } from "../../arithmetic/atom.js";
import { isAtLeast } from "../../arithmetic/evident.js";
import { normalise } from "../../arithmetic/normalise.js";
import { operate } from "../../arithmetic/operators.js";
import { type Atom, Polynomial } from "../../arithmetic/polynomial.js";
import { polynomialGrowth } from "../../arithmetic/readback.js";
import type { Unknown } from "../check/unfold.js";
import { isOver } from "./view.js";

/** A bound in the parameters alone, or null when the polynomial grows with an unknown that has no bound. */
export function overestimate(
  polynomial: Polynomial,
  parameters: readonly string[],
  unknowns: readonly Unknown[],
): Polynomial | null {
  const known = (part: Polynomial): boolean => isOver(part, parameters);
  const below = (part: Polynomial): Polynomial => part.filter(({ monomial }) => known(Polynomial.monomial(monomial)));
  const above = (part: Polynomial): Polynomial | null => {
    const kept = part.filter(
      ({ monomial, coefficient }) => coefficient.sign > 0 || known(Polynomial.monomial(monomial)),
    );
    const images = new Map(
      kept.summands.flatMap(({ monomial }) => monomial.factors.map(([atom]) => [atom.key, aboveAtom(atom)])),
    );
    return [...images.values()].includes(null) ? null : kept.map(({ key }) => images.get(key) ?? null);
  };
  const aboveAtom = (atom: Atom): Polynomial | null => {
    const { operator, args, key } = atom;
    if (known(Polynomial.atom(atom))) return Polynomial.atom(atom);
    if (operator === null) {
      const bounds = unknowns.find(({ name }) => name === key)?.above ?? [];
      return smallest(bounds.map((bound) => above(normalise(bound))));
    }
    const [a = null, b = null, c = null] = args.map(above);
    const second = operands(args)[1];
    switch (operator) {
      case "monus":
        return a && operate("monus", a, below(second));
      case "min":
        return smallest([a, b]);
      case "max":
        return a && b && envelope(a, b);
      case "ifz":
        return b && c && envelope(b, c);
      case "mod":
        return known(second) && isAtLeast(second, 1) ? second.minus(1) : a;
      case "div":
      case "/":
        return a && (known(second) ? operate(operator, a, second) : a);
      case "gcd":
        return a && b && a.plus(b);
      case "^":
        return a && b && operate("^", isAtLeast(a, 1) ? a : a.plus(1), b);
      default:
        return a && operate(operator, a);
    }
  };
  return above(polynomial);
}

/** The greater coefficient of each monomial. */
export function envelope(a: Polynomial, b: Polynomial): Polynomial {
  return a.plus(b.minus(a).sides()[0]);
}

/** Replaces the terms that stay below a constant, where they are added, by that constant. */
export function flatten(polynomial: Polynomial): Polynomial {
  const [added, subtracted] = polynomial.sides();
  const flat = added.map(({ operator, args }) => {
    const limit = operator === "mod" || operator === "min" ? operands(args)[1] : null;
    if (limit?.value === null || limit === null || limit.isZero) return null;
    return operator === "mod" ? limit.minus(1) : limit;
  });
  return flat.minus(subtracted);
}

function smallest(options: readonly (Polynomial | null)[]): Polynomial | null {
  const found = options.filter((option) => option !== null);
  return (
    found.sort(
      (a, b) => polynomialGrowth(a) - polynomialGrowth(b) || Number(isAtLeast(a, b)) - Number(isAtLeast(b, a)),
    )[0] ?? null
  );
}

/** Over-estimates of polynomials. They are guesses like any other. */
import { present } from "../../base/errors.js";
import { Rational } from "../../logic/rational.js";
import { operands } from "../arithmetic/atom.js";
import { isAtLeast } from "../arithmetic/evident.js";
import { normalise } from "../arithmetic/normalise.js";
import { operate } from "../arithmetic/operators.js";
import { type Atom, atomsOf, Polynomial } from "../../logic/polynomial.js";
import { polynomialGrowth } from "../arithmetic/readback.js";
import type { Situation } from "./unfold.js";
import { UPPER } from "../limits.js";
import { differenceOf, isOver, relax } from "./view.js";

/** A bound in the parameters alone, or null when the polynomial grows with an unknown that has no bound. */
export function overestimate(
  polynomial: Polynomial,
  parameters: readonly string[],
  situation: Situation,
): Polynomial | null {
  const known = (part: Polynomial): boolean => isOver(part, parameters);
  const visiting = new Set<string>();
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
      if (visiting.has(key)) return null;
      visiting.add(key);
      const least = smallest(boundsOn(key, situation).map(above));
      visiting.delete(key);
      return least;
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
      case "log":
        return a && b && operate("log", a, b);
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

/** The bounds that are proved of an unknown output, or else those that the tests put on a name. */
function boundsOn(name: string, { tests, unknowns }: Situation): Polynomial[] {
  const proved = unknowns.find((unknown) => unknown.name === name)?.above ?? [];
  if (proved.length > 0) return proved.map(normalise);
  const self = Polynomial.variable(name);
  return tests.flatMap((test) => {
    const gap = relax(differenceOf(test));
    const sides = { "=": [gap, gap.negated()], "<=": [gap], "<": [gap.minus(1)], "<>": [] }[test.relation];
    return sides.flatMap((side) => {
      const weight = side.coefficient(present(self.summands[0]).monomial).negated();
      return weight.sign > 0 ? [self.plus(side.scaled(Rational.ONE.over(weight)))] : [];
    });
  });
}

/** The greater coefficient of each monomial. */
export function envelope(a: Polynomial, b: Polynomial): Polynomial {
  return a.plus(b.minus(a).sides()[0]);
}

/** A plainer bound of the same order: constants for the terms that stay below one, and no small subtractions. */
export function flatten(polynomial: Polynomial): Polynomial {
  const [added, subtracted] = polynomial.sides();
  const flat = added.map(({ operator, args }) => {
    if (operator === null) return null;
    const [a, b] = operands(args);
    if (operator === "log2" || operator === "isqrt") return operate(operator, flatten(a));
    const constant = b.value?.floor() ?? 0n;
    if (operator === "mod" || operator === "min") return constant > 0n ? b.minus(operator === "mod" ? 1 : 0) : null;
    return operator === "monus" && constant > 0n && constant <= UPPER.smallOffset ? flatten(a) : null;
  });
  return flat.minus(subtracted);
}

/** A bound without the quotients and remainders by constants. It has slack where the polynomial is periodic. */
export function smooth(polynomial: Polynomial): Polynomial {
  const isPeriodic = (part: Polynomial): boolean =>
    atomsOf(part).some(({ operator, args }) => (operator === "div" || operator === "mod") && args[1]?.value);
  const kept = polynomial.filter(
    ({ monomial, coefficient }) => coefficient.sign > 0 || !isPeriodic(Polynomial.monomial(monomial)),
  );
  return kept.map((atom) => {
    if (!isPeriodic(Polynomial.atom(atom))) return null;
    const [a, b] = operands(atom.args);
    if (atom.operator === "monus") return smooth(a);
    if (b.value === null || !isAtLeast(b, 1)) return null;
    return atom.operator === "mod" ? b.minus(1) : atom.operator === "div" ? operate("/", smooth(a), b) : null;
  });
}

function smallest(options: readonly (Polynomial | null)[]): Polynomial | null {
  const found = options.filter((option) => option !== null);
  return (
    found.sort(
      (a, b) => polynomialGrowth(a) - polynomialGrowth(b) || Number(isAtLeast(a, b)) - Number(isAtLeast(b, a)),
    )[0] ?? null
  );
}

import { present } from "../base/errors.js";
import { evaluate, TooLarge } from "./evaluate.js";
import { apply, type Formula, sortOf, variable } from "./formula.js";
import { OPERATORS } from "./operators.js";
import { printFormula } from "./print.js";

const MAX_GRID_POINTS = 1024;

/** True only if the formula is an integer at all naturals. It sees that `n*(n + 1)/2` is one. */
export function isIntegral(formula: Formula): boolean {
  if (formula.kind !== "apply") return formula.kind === "variable" || formula.value.isInteger;
  const { operator, args } = formula;
  if (operator === "+" || operator === "-" || operator === "*" || operator === "/")
    return isIntegralPolynomial(formula);
  return OPERATORS[operator].integral(args, isIntegral) && (operator !== "^" || isNonNegative(present(args[1])));
}

/** True only if the formula is never below 0, as its shape shows. */
export function isNonNegative(formula: Formula): boolean {
  if (formula.kind !== "apply")
    return formula.kind === "variable" ? sortOf(formula.name) === "Nat" : formula.value.sign >= 0;
  return OPERATORS[formula.operator].nonNegative(formula.args, isNonNegative);
}

/** A formula over integral unknowns, with a bound on its degree in each. */
interface Polynomial {
  readonly formula: Formula;
  readonly degrees: ReadonlyMap<string, number>;
  readonly fractional: boolean;
}

/** A polynomial that is an integer wherever each unknown is between 0 and its degree is an integer at all integers. */
function isIntegralPolynomial(formula: Formula): boolean {
  const polynomial = polynomialOf(formula);
  if (polynomial === null) return false;
  if (!polynomial.fractional) return true;
  let grid = [new Map<string, bigint>()];
  for (const [name, degree] of polynomial.degrees) {
    if (grid.length * (degree + 1) > MAX_GRID_POINTS) return false;
    grid = grid.flatMap((point) => Array.from({ length: degree + 1 }, (_, at) => new Map(point).set(name, BigInt(at))));
  }
  try {
    return grid.every((point) => evaluate(polynomial.formula, point, 65_536).isInteger);
  } catch (error) {
    if (error instanceof TooLarge) return false;
    throw error;
  }
}

function polynomialOf(formula: Formula): Polynomial | null {
  if (formula.kind === "number") return { formula, degrees: new Map(), fractional: !formula.value.isInteger };
  if (formula.kind === "apply") {
    const { operator, args } = formula;
    const [first = formula, second = formula] = args;
    if (operator === "+" || operator === "-" || operator === "*" || operator === "/") {
      const left = polynomialOf(first);
      const right = left && polynomialOf(second);
      return left && right && combine(operator, left, right);
    }
    if (operator === "^" && second.kind === "number" && second.value.sign >= 0) {
      const base = polynomialOf(first);
      if (base === null) return null;
      const times = Number(second.value.floor());
      const degrees = new Map([...base.degrees].map(([name, degree]) => [name, degree * times]));
      return { ...base, formula: apply("^", base.formula, second), degrees };
    }
  }
  if (!isIntegral(formula)) return null;
  const name = printFormula(formula);
  return { formula: variable(name), degrees: new Map([[name, 1]]), fractional: false };
}

function combine(operator: "+" | "-" | "*" | "/", left: Polynomial, right: Polynomial): Polynomial | null {
  if (operator === "/" && right.degrees.size > 0) return null;
  const degrees = new Map(left.degrees);
  for (const [name, degree] of right.degrees) {
    const other = degrees.get(name) ?? 0;
    degrees.set(name, operator === "*" ? degree + other : Math.max(degree, other));
  }
  const fractional = left.fractional || right.fractional || operator === "/";
  return { formula: apply(operator, left.formula, right.formula), degrees, fractional };
}

/** Case analyses. The problems that each one returns cover every solution of the problem that it was given. */
import { Rational } from "../../logic/rational.js";
import { atomKey, operands } from "./atom.js";
import { hasNaturalSummands, isAtLeast, isInteger, isNatural } from "./evident.js";
import { operate } from "./operators.js";
import { type Atom, atomsOf, leadingSummand, namesIn, Polynomial, quotientOf } from "../../logic/polynomial.js";
import {
  assume,
  type Constraint,
  freshVariable,
  nonNegative,
  nonZero,
  polynomialsOf,
  positive,
  type Problem,
  rewritten,
  zero,
} from "./problem.js";

const MAX_RESIDUES = 4n;

/** Cases that remove a piecewise atom or a disequation, or null when there is none. */
export function splitPiecewise(problem: Problem): Problem[] | null {
  const relevant = new Set(namesIn(problem.goal.polynomial));
  const related = problem.constraints.filter(({ polynomial }) =>
    namesIn(polynomial).some((name) => relevant.has(name)),
  );
  const atoms = atomsOf(...[...related, problem.goal, ...problem.constraints].map(({ polynomial }) => polynomial));
  // A quotient is named last, when the other cases have made equal quotients the same atom.
  const undivided = atoms.filter(({ args }) => !atomsOf(...args).some(isDivision));
  for (const atom of undivided) {
    const cases = splitAtom(problem, atom);
    if (cases !== null) return cases;
  }
  // Naming `div(a, 2b)` first turns `div(a, b)` into a quotient of the remainder.
  const isFiner = (atom: Atom): boolean =>
    isDivision(atom) &&
    atoms.some((other) => isDivision(other) && isAtLeast(operands(other.args)[1], operands(atom.args)[1].plus(1)));
  for (const atom of [...atoms.filter((one) => !isFiner(one)), ...atoms]) {
    const [a, b] = isDivision(atom) ? operands(atom.args) : [];
    const cases = splitAtom(problem, atom) ?? (a && b && isInteger(b) ? splitDivision(problem, a, b) : null);
    if (cases !== null) return cases;
  }
  return splitDisequation(problem) ?? splitLogarithms(problem);
}

function isDivision({ operator }: Atom): boolean {
  return operator === "div" || operator === "mod";
}

/** The variable is 0, or one more than some natural. */
export function splitVariable(problem: Problem, name: string): Problem[] {
  return [Polynomial.ZERO, Polynomial.variable(name).plus(1)].map((value) =>
    rewritten(problem, new Map([[name, value]])),
  );
}

function splitDisequation(problem: Problem): Problem[] | null {
  const found = problem.constraints.find(
    ({ polynomial, is }) => is === "nonzero" && isInteger(polynomial.scaled(polynomial.denominator)),
  );
  if (found === undefined) return null;
  const rest = { ...problem, constraints: problem.constraints.filter((constraint) => constraint !== found) };
  return [assume(rest, positive(found.polynomial)), assume(rest, positive(found.polynomial.negated()))];
}

/** In an equation: `log2(a + 1)` is `log2(a)`, unless `a + 1` is the next power of two. */
function splitLogarithms(problem: Problem): Problem[] | null {
  const logarithms = atomsOf(problem.goal.polynomial).filter(({ operator }) => operator === "log2");
  for (const low of problem.goal.is === "zero" ? logarithms : []) {
    const [a] = operands(low.args);
    const high = logarithms.find(({ args }) => operands(args)[0].key === a.plus(1).key);
    if (high === undefined || !isNatural(a)) continue;
    const as = (value: Polynomial): Problem => rewritten(problem, new Map([[high.key, value]]));
    const next = Polynomial.atom(low).plus(1);
    return [
      as(Polynomial.atom(low)),
      assume(as(next), zero(operate("^", Polynomial.constant(2), next).minus(a.plus(1)))),
    ];
  }
  return null;
}

function splitAtom(problem: Problem, atom: Atom): Problem[] | null {
  if (atom.operator === null) return null;
  const [a, b, c] = operands(atom.args);
  const when = (value: Polynomial, ...constraints: Constraint[]): Problem =>
    assume(rewritten(problem, new Map([[atom.key, value]])), ...constraints);
  const compared = (ifLeft: Polynomial, ifRight: Polynomial): Problem[] => [
    when(ifLeft, positive(a.minus(b))),
    when(ifRight, nonNegative(b.minus(a))),
  ];
  switch (atom.operator) {
    case "monus":
      return compared(a.minus(b), Polynomial.ZERO);
    case "min":
      return compared(b, a);
    case "max":
      return compared(a, b);
    case "ifz":
      return [when(b, zero(a)), when(c, nonZero(a))];
    case "isqrt": {
      const root = freshVariable(problem, "root");
      const between = [nonNegative(a.minus(root.power(2))), positive(root.plus(1).power(2).minus(a))];
      const ordered = atomsOf(...polynomialsOf(problem)).flatMap((other) => {
        if (other.operator !== "isqrt" || other.key === atom.key) return [];
        const [radicand] = operands(other.args);
        const gap = Polynomial.atom(other).minus(root);
        return isAtLeast(radicand, a) ? [nonNegative(gap)] : isAtLeast(a, radicand) ? [nonNegative(gap.negated())] : [];
      });
      return [when(Polynomial.ZERO, positive(a.negated())), when(root, ...between, ...ordered)];
    }
    case "div":
    case "mod":
      return isInteger(b) ? (splitResidues(problem, a, b) ?? splitSign(problem, a, b)) : null;
    default:
      return null;
  }
}

/** For a small constant divisor, the residues of one variable of the dividend. Once all are split, it divides out. */
function splitResidues(problem: Problem, dividend: Polynomial, divisor: Polynomial): Problem[] | null {
  const modulus = divisor.value?.numerator ?? 0n;
  const atoms = atomsOf(dividend);
  const [first] = atoms;
  if (modulus < 2n || modulus > MAX_RESIDUES || first === undefined) return null;
  if (!hasNaturalSummands(dividend) || atoms.some(({ operator }) => operator !== null)) return null;
  const multiple = Polynomial.atom(first).scaled(modulus);
  return Array.from({ length: Number(modulus) }, (_, residue) =>
    rewritten(problem, new Map([[first.key, multiple.plus(residue)]])),
  );
}

/** Where `m * k + rest` is not negative, its quotient by `m ≥ 1` is `k + div(rest, m)`, whatever the sign of `k`. */
function splitSign(problem: Problem, a: Polynomial, m: Polynomial): Problem[] | null {
  if (!hasNaturalSummands(m) || !isAtLeast(m, 1) || !hasNaturalSummands(Polynomial.sum(a.sides()))) return null;
  const leading = leadingSummand(m);
  const k = Polynomial.of(
    a.summands.flatMap(({ monomial, coefficient }) => {
      const factor = quotientOf(monomial, leading.monomial);
      return factor === null
        ? []
        : [{ monomial: factor, coefficient: Rational.of(coefficient.over(leading.coefficient).floor()) }];
    }),
  );
  const rest = a.minus(k.times(m));
  if (k.isZero || !hasNaturalSummands(rest)) return null;
  return [
    assume(dividing(problem, a, m, Polynomial.ZERO, Polynomial.ZERO), positive(a.negated())),
    assume(dividing(problem, a, m, Polynomial.ZERO, a), nonNegative(a), positive(m.minus(a))),
    assume(dividing(problem, a, m, k.plus(operate("div", rest, m)), operate("mod", rest, m)), nonNegative(a.minus(m))),
  ];
}

function dividing(problem: Problem, a: Polynomial, b: Polynomial, div: Polynomial, mod: Polynomial): Problem {
  const replacements = new Map([
    [atomKey("div", [a, b]), div],
    [atomKey("mod", [a, b]), mod],
  ]);
  return rewritten(problem, replacements);
}

/** Names the quotient and the remainder of `a` by the integer `b`. */
function splitDivision(problem: Problem, a: Polynomial, b: Polynomial): Problem[] {
  const [quotient, remainder] = [freshVariable(problem, "quotient"), freshVariable(problem, "remainder")];
  const when = (div: Polynomial, mod: Polynomial, ...constraints: Constraint[]): Problem =>
    assume(dividing(problem, a, b, div, mod), ...constraints);
  const isFloor = (whole: Polynomial): Constraint[] =>
    isInteger(a) ? [zero(a.minus(whole))] : [nonNegative(a.minus(whole)), positive(whole.plus(1).minus(a))];
  return [
    when(Polynomial.ZERO, Polynomial.ZERO, positive(a.negated())),
    when(Polynomial.ZERO, remainder, nonNegative(b.negated()), ...isFloor(remainder)),
    when(quotient, remainder, ...isFloor(b.times(quotient).plus(remainder)), positive(b.minus(remainder))),
  ];
}

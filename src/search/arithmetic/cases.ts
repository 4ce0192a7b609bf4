/** The case splits that remove an operator or a disequation. */
import { present } from "../../base/errors.js";
import {
  type Atom,
  atomsOf,
  hasPositiveCoefficients,
  leadingSummand,
  namesIn,
  Polynomial,
  quotientOf,
} from "../../logic/polynomial.js";
import { Rational } from "../../logic/rational.js";
import { byLaw, type Deduction, name, natural, nonNegative, pinch, strict } from "../../proof/deduction.js";
import { applied, atomsIn, type Constraint } from "../../proof/normal.js";
import { operands } from "./atom.js";
import { linearly } from "./certificate.js";
import { defined, evidently, firstLaw, type Instance, lawsFor } from "./definitions.js";
import { hasNaturalSummands } from "./evident.js";
import { takeMultiples } from "./operators.js";
import { assume, factsOf, mapFacts, polynomialsOf, type Problem, rewritten } from "./problem.js";
import { ARITHMETIC } from "../limits.js";

/** Problems that together cover one. Each side of a split is given what it supposes. */
export type Cases = Problem | { readonly test: Constraint; readonly sides: readonly [Side, Side] };
type Side = (supposed: Deduction) => Cases;

const DISTANCES = [-2, -1, 0, 1, 2].map((k) => Polynomial.constant(k));

/** Splits on whether the polynomial is at least 0, unless that is evident. */
export function bySign(polynomial: Polynomial, yes: Side, no: Side): Cases {
  if (hasPositiveCoefficients(polynomial)) return yes(natural(polynomial));
  return { test: nonNegative(polynomial), sides: [yes, no] };
}

/** The variable is 0 or at least 1. One that may be negative is first split by its sign. */
export function splitVariable(problem: Problem, atom: Atom): Cases {
  const side: Side = (supposed) => assume(problem, supposed);
  return { test: nonNegative(Polynomial.atom(atom).negated()), sides: [side, side] };
}

/** Cases that remove a piecewise atom or a disequation, or null when there is none. */
export function splitPiecewise(problem: Problem): Cases | null {
  const goal = problem.denial === null ? [] : [problem.denial.polynomial];
  const relevant = new Set(namesIn(...goal));
  const others = problem.facts.map(({ polynomial }) => polynomial);
  const related = others.filter((polynomial) => [...atomsIn(polynomial).keys()].some((key) => relevant.has(key)));
  const atoms = atomsOf(...related, ...goal, ...others);
  // A quotient is named last, when the other cases have made equal quotients the same atom.
  for (const atom of atoms.filter(({ args }) => !atomsOf(...args).some(isDivision))) {
    const cases = splitAtom(problem, atom);
    if (cases !== null) return cases;
  }
  const early = nestDivisions(problem) ?? splitLogarithms(problem, exponentsIn(atoms));
  if (early !== null) return early;
  // Naming `div(a, 2b)` first turns `div(a, b)` into a quotient of the remainder.
  const divisorOf = ({ args }: Atom): Polynomial => operands(args)[1];
  const isFiner = (atom: Atom): boolean =>
    isDivision(atom) &&
    atoms.some(
      (other) => isDivision(other) && hasPositiveCoefficients(divisorOf(other).minus(divisorOf(atom)).minus(1)),
    );
  for (const atom of [...atoms.filter((one) => !isFiner(one)), ...atoms]) {
    const [a, b] = isDivision(atom) ? atom.args : [];
    const cases = splitAtom(problem, atom) ?? (a && b ? splitDivision(problem, a, b) : null);
    if (cases !== null) return cases;
  }
  const equated = problem.denial?.is === "nonzero" ? [...atomsIn(problem.denial.polynomial).values()] : [];
  return (
    splitDisequation(problem, problem.facts) ??
    splitLogarithms(problem, equated) ??
    splitDisequation(problem, factsOf(problem))
  );
}

function isDivision({ operator }: Atom): boolean {
  return operator === "div" || operator === "mod";
}

/** Replaces each of the atoms by the first law that the given facts allow. */
function define(problem: Problem, atoms: readonly Atom[], given: readonly Deduction[], laws = lawsFor): Problem {
  return atoms.reduce(
    (rest, atom) => rewritten(rest, atom, present(firstLaw(laws(atom), evidently(...given)), "a defining law")),
    assume(problem, ...given),
  );
}

/** Puts a new variable for an atom that is a natural. */
function named(problem: Problem, value: Polynomial): Problem {
  const atom = value.asAtom;
  return atom === null ? problem : rewritten(problem, atom, name(problem.freshName(), natural(value)));
}

function lawsOf(instances: readonly Instance[], ...given: readonly Deduction[]): Deduction[] {
  return instances.flatMap(([law, ...args]) => byLaw(law, args, evidently(...given)) ?? []);
}

function splitAtom(problem: Problem, atom: Atom): Cases | null {
  if (atom.operator === null) return null;
  const [a, b] = operands(atom.args);
  const decided: Side = (supposed) => define(problem, [atom], [supposed]);
  switch (atom.operator) {
    case "monus":
    case "min":
    case "max":
      return bySign(a.minus(b).minus(1), decided, decided);
    case "ifz":
      return { test: { polynomial: a, is: "zero" }, sides: [decided, decided] };
    case "isqrt":
      return bySign(a, (sign) => nameRoot(problem, atom, sign), decided);
    case "^":
      if (hasPositiveCoefficients(b)) return null;
      return splitSmall(problem, b) ?? bySign(b, (sign) => nameExponent(problem, atom, sign), decided);
    case "div":
    case "mod":
      return splitResidues(problem, a, b) ?? splitSign(problem, a, b);
    default:
      return null;
  }
}

function nameRoot(problem: Problem, root: Atom, sign: Deduction): Problem {
  const others = atomsOf(...polynomialsOf(problem)).filter(
    ({ operator, key }) => operator === "isqrt" && key !== root.key,
  );
  const ordered = others.flatMap(({ args }): Instance[] => [
    ["isqrt_monotone", ...args, ...root.args],
    ["isqrt_monotone", ...root.args, ...args],
  ]);
  const facts = lawsOf([["isqrt_below", ...root.args], ["isqrt_above", ...root.args], ...ordered], sign);
  return named(assume(problem, ...facts), Polynomial.atom(root));
}

/** In `k - x` for a small `k`, the few values of `x` that matter are taken one at a time. */
function splitSmall(problem: Problem, exponent: Polynomial): Cases | null {
  const [{ value }, { asAtom }] = exponent.sides();
  const isSmall =
    value !== null && value.numerator <= ARITHMETIC.residues && asAtom?.operator === null && asAtom.least !== null;
  return isSmall ? splitVariable(problem, asAtom) : null;
}

/** The laws of powers want an exponent that is a natural by its shape. */
function nameExponent(problem: Problem, power: Atom, sign: Deduction): Problem {
  const naming = name(problem.freshName(), sign);
  return define(problem, [power], [naming], () => [
    ["pow_same", ...power.args, naming.polynomial.plus(sign.polynomial)],
  ]);
}

function divisionsOf(a: Polynomial, b: Polynomial): Atom[] {
  return (["div", "mod"] as const).flatMap((operator) => applied(operator, [a, b]).asAtom ?? []);
}

/** Puts variables for the quotient and the remainder. The given facts say that `a ≥ 0` and `b ≥ 1`. */
function nameDivision(problem: Problem, a: Polynomial, b: Polynomial, ...given: readonly Deduction[]): Problem {
  const facts = lawsOf(
    [
      ["div_modulo", a, b],
      ["modulo_below", a, b],
    ],
    ...given,
  );
  return divisionsOf(a, b)
    .map(Polynomial.atom)
    .reduce(named, assume(problem, ...given, ...facts));
}

/** With `div(a, b)` about, `div(a, k * b)` is a quotient of that. */
export function nestDivisions(problem: Problem): Problem | null {
  const quotients = atomsOf(...polynomialsOf(problem)).filter(
    ({ operator, args }) => operator === "div" && args[1]?.value === null,
  );
  for (const coarse of quotients) {
    const [a, c] = operands(coarse.args);
    for (const [dividend, b] of quotients.map(({ args }) => operands(args))) {
      const { multiple: k, rest } = takeMultiples(c, b);
      if (dividend.key === a.key && rest.isZero && k.value !== null && k.value.numerator > 1n)
        return define(problem, [coarse], [], () => [["div_div", a, b, k, c]]);
    }
  }
  return null;
}

/** Once they are variables, only products could compare two quotients by a variable. So a law compares them first. */
function compareDivisions(start: Problem, a: Polynomial, b: Polynomial, next: (problem: Problem) => Cases): Cases {
  const atoms = atomsOf(...polynomialsOf(start));
  const others = atoms
    .filter((atom) => isDivision(atom) && b.value === null)
    .map(({ args }) => operands(args))
    .filter(([c, d]) => d.value === null && (c.key !== a.key || d.key !== b.key));
  const pairs = [...new Map(others.map(([c, d]) => [`${c.key} ${d.key}`, [c, d] as const])).values()];
  const brackets = lawsOf(
    atoms.flatMap(({ operator, args }): Instance[] =>
      operator === "log" ? [["log_below", ...args]] : operator === "^" ? [["pow_positive", ...args]] : [],
    ),
  ).map(defined);
  const from = (problem: Problem, [pair, ...rest]: typeof pairs): Cases => {
    if (pair === undefined) return next(problem);
    const [c, d] = pair;
    const compare: Side = (positive) => {
      const prove = linearly([...factsOf(problem), ...brackets, positive]);
      const facts = [
        [a, b, c, d],
        [c, d, a, b],
      ].flatMap(
        (args) =>
          firstLaw(
            DISTANCES.map((k): Instance => ["div_apart", ...args, k]),
            prove,
          ) ?? [],
      );
      return from(assume(problem, positive, ...facts), rest);
    };
    return bySign(d.minus(1), compare, (no) => from(assume(problem, no), rest));
  };
  return from(start, pairs.slice(0, ARITHMETIC.comparedQuotients));
}

function splitDivision(problem: Problem, a: Polynomial, b: Polynomial): Cases {
  const decided = (...given: Deduction[]): Cases => define(problem, divisionsOf(a, b), given);
  return bySign(
    a,
    (sign) =>
      bySign(
        b.minus(1),
        (positive) =>
          compareDivisions(assume(problem, sign, positive), a, b, (next) => nameDivision(next, a, b, sign, positive)),
        (no) => decided(sign, no),
      ),
    decided,
  );
}

/** For a small constant divisor, the residues of one variable of the dividend. Once all are split, it divides out. */
function splitResidues(problem: Problem, dividend: Polynomial, divisor: Polynomial): Cases | null {
  const modulus = divisor.value?.numerator ?? 0n;
  const atoms = atomsOf(dividend);
  const [first] = atoms;
  if (modulus < 2n || modulus > ARITHMETIC.residues || first === undefined) return null;
  if (!hasNaturalSummands(dividend) || atoms.some(({ operator, least }) => operator !== null || least === null))
    return null;
  const whole = Polynomial.atom(first);
  const remainder = applied("mod", [whole, divisor]);
  const from = (residue: number, given: readonly Deduction[]): Cases => {
    const last: Side = (supposed) => nameDivision(assume(problem, ...given, supposed), whole, divisor);
    const later: Side = (supposed) => (residue + 2 < modulus ? from(residue + 1, [supposed]) : last(supposed));
    return bySign(remainder.negated().plus(residue), last, later);
  };
  return from(0, []);
}

/** Where `m * k + rest` is not negative, its quotient by `m ≥ 1` is `k + div(rest, m)`, whatever the sign of `k`. */
function splitSign(problem: Problem, a: Polynomial, m: Polynomial): Cases | null {
  if (!hasNaturalSummands(m.minus(1)) || !hasNaturalSummands(Polynomial.sum(a.sides()))) return null;
  const leading = leadingSummand(m);
  const k = Polynomial.of(
    a.summands.flatMap(({ monomial, coefficient }) => {
      const factor = quotientOf(monomial, leading.monomial);
      const times = Rational.of(coefficient.over(leading.coefficient).floor());
      return factor === null ? [] : [{ monomial: factor, coefficient: times }];
    }),
  );
  const rest = a.minus(k.times(m));
  if (k.isZero || !hasNaturalSummands(rest)) return null;
  const atoms = divisionsOf(a, m);
  const shift = ({ operator }: Atom): Instance[] => [
    [operator === "div" ? "div_shift" : "modulo_shift", a, m, k, rest],
  ];
  return bySign(
    a.minus(m),
    (large) => define(problem, atoms, [large], shift),
    (small) =>
      bySign(
        a,
        (sign) => define(problem, atoms, [small, sign]),
        (no) => define(problem, atoms, [no]),
      ),
  );
}

function splitDisequation(problem: Problem, among: readonly Deduction[]): Cases | null {
  const found = among.find(({ is }) => is === "nonzero");
  if (found === undefined) return null;
  const instead: Side = (bound) =>
    found === problem.denial
      ? { ...problem, denial: bound }
      : { ...problem, facts: problem.facts.map((fact) => (fact === found ? bound : fact)) };
  return bySign(found.polynomial, (sign) => instead(strict(sign, found)), instead);
}

function exponentsIn(atoms: readonly Atom[]): Atom[] {
  return atomsOf(...atoms.flatMap(({ operator, args }) => (operator === "^" ? args.slice(1) : [])));
}

/** `log(a + 1)` is `log(a)`, unless `a + 1` is the next power of the base. It matters in equations and exponents. */
function splitLogarithms(problem: Problem, among: readonly Atom[]): Cases | null {
  const atoms = new Map(among.map((atom) => [atom.key, atom]));
  for (const low of atoms.values()) {
    if (low.operator !== "log") continue;
    const [p, q, a] = operands(low.args);
    // Once `x` is known not to be 0, `log(p * x)` is `log(x) + 1`.
    const digits = among.some((other) => other !== low && other.operator === "log") ? takeMultiples(a, p) : null;
    if (digits?.rest.isZero && digits.multiple.asAtom?.operator === null && q.key === Polynomial.ONE.key)
      if (digits.multiple.asAtom.least !== null) return splitVariable(problem, digits.multiple.asAtom);
    const high = atoms.get(applied("log", [p, q, a.plus(1)]).asAtom?.key ?? "");
    const [rises, barely, ...brackets] = lawsOf([
      ["log_monotone", p, q, a, a.plus(1)],
      ["log_near_whole", p, a, a.plus(1)],
      ["log_above", p, q, a],
      ["log_below", p, q, a.plus(1)],
    ]);
    if (high === undefined || !q.value?.equals(Rational.ONE) || !rises || !barely || brackets.length < 2) continue;
    // A power of the logarithm lies below its argument only from 1 on.
    if (problem.denial?.is !== "nonzero" && a.asAtom?.operator === null) return splitVariable(problem, a.asAtom);
    return bySign(
      rises.polynomial.negated(),
      (level) => withPowerNamed(rewritten(problem, high, pinch(level, rises)), low),
      (step) => withPowerNamed(rewritten(assume(problem, ...brackets), high, pinch(barely, step)), low),
    );
  }
  return null;
}

/** In an inequality, a variable stands for `p^log(p, a)`, with all that is known of it, so that equations can be solved. */
function withPowerNamed(start: Problem, logarithm: Atom): Problem {
  if (start.denial?.is === "nonzero") return start;
  const [p, q, a] = operands(logarithm.args);
  const power = applied("^", [p, Polynomial.atom(logarithm)]);
  const facts = lawsOf([
    ["log_below", p, q, a],
    ["log_above", p, q, a],
    ["pow_positive", p, Polynomial.atom(logarithm)],
  ]);
  return named(mapFacts(assume(start, ...facts), defined), power);
}

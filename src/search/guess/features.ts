/** What a recurrence suggests about its solution: the quantities that its tests watch, and how they move. */
import { operands } from "../arithmetic/atom.js";
import { isNatural } from "../arithmetic/evident.js";
import { normalise, rewrite, type Rewrite } from "../arithmetic/normalise.js";
import { operate, positivePart } from "../arithmetic/operators.js";
import { type Atom, atomsOf, distinct, namesIn, Polynomial, soleAtom, UNIT } from "../../logic/polynomial.js";
import { present } from "../../base/errors.js";
import { Rational } from "../../logic/rational.js";
import { FEATURES } from "../limits.js";
import { overestimate } from "./estimate.js";
import { differenceOf, isOver, type Member, memberOf, relax, type View } from "./view.js";

/** A difference whose sign some test or closed form depends on, turned so that it falls if it moves at all. */
export interface Gauge {
  readonly difference: Polynomial;
  /** By how much a round of the recursion may lower it. */
  readonly steps: readonly Polynomial[];
  readonly moves: boolean;
  /** By how much its only step grows in a round, when that is a constant other than 0. */
  readonly acceleration: Polynomial | null;
}

export interface Features {
  readonly gauges: readonly Gauge[];
  /** The operators, over the parameters, in the tests, arguments and values. */
  readonly atoms: readonly Atom[];
  /** What a round of the recursion puts for the parameters, relaxed. */
  readonly rounds: readonly Rewrite[];
  /** The constants, from 2 on, that a round divides by. */
  readonly divisors: readonly bigint[];
  /** The factors, from 2 on, by which a round may multiply an argument, a value or the number of calls. */
  readonly factors: readonly Polynomial[];
  /** The ratios, above 1 and the least first, by which a round may divide or multiply a size. */
  readonly ratios: readonly Rational[];
  /** Something is multiplied, or added to itself, from round to round. */
  readonly compounds: boolean;
  /** The large constants near which behaviour may change. */
  readonly landmarks: readonly bigint[];
}

/** Without `rough`, a test counts only where it is exactly a comparison of sizes. */
export function featuresOf(view: View, member: Member, output: number | null, rough = true): Features {
  const { tests, others } = expressionsOf(view, member, output);
  const everything = atomsOf(...tests, ...others).filter(({ operator }) => operator !== null);
  const atoms = everything.filter((atom) => isOver(Polynomial.atom(atom), member.parameters));
  const rounds = roundsOf(view, member);
  const watched = tests
    .map(relax)
    .flatMap(withoutQuotient)
    .map((test) => (rough ? legible(test) : test));
  const differences = [...watched.filter(isLegible), ...atoms.flatMap(boundariesOf).map(relax).filter(isPlain)].filter(
    (difference) => difference.value === null && isOver(difference, member.parameters),
  );
  const gauges = distinct(differences.flatMap((difference) => orientations(difference, rounds)))
    .slice(0, FEATURES.gauges)
    .map((difference) => gaugeOf(difference, rounds, member));
  const divisors = everything.flatMap(({ operator, args }) =>
    operator === "div" || operator === "mod" ? [operands(args)[1].value?.floor() ?? 0n] : [],
  );
  const landmarks = [...tests, ...everything.flatMap(boundariesOf)].flatMap(landmarksOf);
  const bases = atoms.flatMap(({ operator, args }) => (operator === "^" ? args.slice(0, 1) : []));
  const factors = distinct([...factorsOf(view, member, rounds, output), ...bases]);
  const mixed = rounds.some((round) => [...round.values()].some((value) => namesIn(value).length > 1));
  const steep = everything.some(({ operator }) => operator === "^" || operator === "fib" || operator === "fact");
  const nonlinear = others.some(({ degree }) => degree > 1);
  return {
    compounds: factors.length > 0 || mixed || steep || nonlinear,
    gauges,
    atoms,
    rounds,
    divisors: [...new Set(divisors)].filter((divisor) => divisor >= 2n),
    factors,
    ratios: ratiosOf([...gauges.flatMap(({ difference }) => [difference, ...difference.sides()])], rounds),
    landmarks: [...new Set(landmarks)],
  };
}

/** Values that count the rounds until the gauge runs out. */
export function depthsOf({ difference, steps }: Gauge): Polynomial[] {
  const slack = [0, 1, -1].map((offset) => positivePart(difference.plus(offset)));
  const strides = steps.filter((step) => step.key !== Polynomial.ONE.key);
  const counted = strides.flatMap((step) =>
    [step.minus(1), step, Polynomial.ZERO, Polynomial.ONE].map((offset) =>
      operate("div", positivePart(difference.plus(offset)), step),
    ),
  );
  return distinct([...counted, ...slack]).filter(({ value }) => value === null);
}

/** The tests, and the other expressions, of the member, and of the other members in its names where it calls them. */
function expressionsOf(view: View, member: Member, output: number | null): Record<"tests" | "others", Polynomial[]> {
  const own = (source: Member): Record<"tests" | "others", Polynomial[]> => ({
    tests: [...source.routes.flatMap(({ branch }) => branch), ...source.given].map(differenceOf),
    others: source.routes.flatMap(({ recursions, values, end }) => {
      const bounds = end.unknowns.flatMap(({ above, callee }) =>
        view.some(({ name }) => name === callee) ? [] : above,
      );
      const value = output === null ? [] : values.slice(output, output + 1);
      return [...recursions.flatMap(({ args }) => args), ...value, ...(output === null ? [] : bounds)].map(normalise);
    }),
  });
  const { tests, others } = own(member);
  for (const { callee, binding } of callsFrom(view, member)) {
    if (callee === member) continue;
    const theirs = own(callee);
    const mine = (parts: Polynomial[]): Polynomial[] =>
      parts.filter((part) => isOver(part, callee.parameters)).map((part) => rewrite(part, binding));
    tests.push(...mine(theirs.tests));
    others.push(...mine(theirs.others));
  }
  return { tests: distinct(tests), others: distinct(others) };
}

function callsFrom(view: View, member: Member): { callee: Member; binding: Rewrite }[] {
  const sites = new Map(member.routes.flatMap(({ recursions }) => recursions.map((site) => [site.step, site])));
  return [...sites.values()].map(({ call, args, before }) => {
    const callee = memberOf(view, call.callee);
    const most = args.map(normalise).map((argument) => overestimate(argument, member.parameters, before) ?? argument);
    return { callee, binding: new Map(callee.parameters.map((name, at) => [name, present(most[at])])) };
  });
}

/** Follows calls until they come back to the member, through each other member at most once. */
function roundsOf(view: View, member: Member): Rewrite[] {
  const rounds: Rewrite[] = [];
  let budget = 10 * FEATURES.rounds;
  const follow = (from: Member, outer: Rewrite, visited: readonly Member[]): void => {
    for (const { callee, binding } of callsFrom(view, from)) {
      if (budget-- <= 0 || visited.includes(callee)) continue;
      const composed = new Map([...binding].map(([name, value]) => [name, rewrite(relax(value), outer)]));
      if (callee === member) rounds.push(composed);
      else follow(callee, composed, [...visited, callee]);
    }
  };
  follow(member, new Map(), []);
  return rounds.slice(0, FEATURES.rounds);
}

/** The differences at whose change of sign the atom bends. */
export function boundariesOf({ operator, args }: Atom): Polynomial[] {
  if (operator === null) return [];
  const [a, b] = operands(args);
  if (operator === "monus" || operator === "min" || operator === "max") return [a.minus(b)];
  if ((operator === "mod" || operator === "div") && b.value === null) return [a.minus(b)];
  return operator === "ifz" ? [a] : [];
}

function isPlain(difference: Polynomial): boolean {
  return atomsOf(difference).every(({ operator }) => operator === null);
}

function isLegible(difference: Polynomial): boolean {
  const shallow = atomsOf(difference).every(({ args }) => args.every(isPlain));
  return isPlain(difference) || (shallow && difference.degree === 1 && difference.summands.length <= 3);
}

/** The polynomial with its quotients by constants not rounded. */
function unrounded(polynomial: Polynomial): Polynomial {
  return polynomial.map(({ operator, args }) => {
    const [a, b] = operator === null ? [] : operands(args);
    if (!a || !b?.value) return null;
    return operator === "div" ? operate("/", unrounded(a), b) : operator === "mod" ? Polynomial.ZERO : null;
  });
}

/** A test such as `(x + q)/2 < x` watches `x - q`. */
function legible(difference: Polynomial): Polynomial {
  const plain = isLegible(difference) ? difference : unrounded(difference);
  return plain.scaled(plain.denominator);
}

function ratiosOf(sizes: readonly Polynomial[], rounds: readonly Rewrite[]): Rational[] {
  const varying = (size: Polynomial): Polynomial => size.filter(({ monomial }) => monomial.key !== UNIT.key);
  const found = distinct(sizes.map(unrounded).map(varying)).flatMap((size) =>
    rounds.flatMap((round) => {
      const image = varying(unrounded(relax(rewrite(size, round))));
      const [first] = size.summands;
      const ratio = first && image.coefficient(first.monomial).over(first.coefficient);
      if (!ratio || ratio.sign <= 0 || image.key !== size.scaled(ratio).key) return [];
      return ratio.compare(Rational.ONE) < 0 ? [Rational.ONE.over(ratio)] : ratio.equals(Rational.ONE) ? [] : [ratio];
    }),
  );
  return [...new Map(found.map((ratio) => [ratio.toString(), ratio])).values()].sort((a, b) => a.compare(b));
}

/** A test on `div(a, b)` against a constant is one on `a`, and one against `b` is one on `b^2`. */
function withoutQuotient(difference: Polynomial): Polynomial[] {
  for (const { monomial, coefficient } of difference.summands) {
    const quotient = soleAtom(monomial);
    const [a, b] = quotient?.operator === "div" ? operands(quotient.args) : [];
    const rest = difference.minus(Polynomial.monomial(monomial, coefficient));
    if (a && b?.value === null && isPlain(rest) && namesIn(rest).some((name) => namesIn(b).includes(name)))
      return [a.scaled(coefficient).plus(rest.times(b))];
  }
  const [varying, ...others] = difference.summands.filter(({ monomial }) => monomial.key !== UNIT.key);
  const atom = varying && others.length === 0 ? soleAtom(varying.monomial) : null;
  if (varying === undefined || atom?.operator !== "div") return [difference];
  const [a, b] = operands(atom.args);
  const at = Polynomial.constant(difference.coefficient(UNIT).over(varying.coefficient).negated().floor());
  return [a.minus(b.times(at.plus(1))).plus(1), a.minus(b.times(at))];
}

function dropsOf(difference: Polynomial, rounds: readonly Rewrite[]): Polynomial[] {
  return rounds.map((round) => difference.minus(relax(rewrite(difference, round))));
}

function orientations(difference: Polynomial, rounds: readonly Rewrite[]): Polynomial[] {
  const both = [difference, difference.negated()].filter((side) => !side.sides()[0].isZero);
  const falling = both.filter((side) => dropsOf(side, rounds).some((drop) => !drop.isZero && isNatural(drop)));
  return falling.length > 0 ? falling : both;
}

function gaugeOf(difference: Polynomial, rounds: readonly Rewrite[], { parameters }: Member): Gauge {
  const drops = dropsOf(difference, rounds).filter((drop) => !drop.isZero);
  const steps = distinct(drops.filter((drop) => isNatural(drop) && isPlain(drop) && isOver(drop, parameters)));
  const [gain, ...others] = distinct(steps.flatMap((step) => dropsOf(step.negated(), rounds)));
  const steady = steps.length === 1 && others.length === 0 && gain?.value?.sign === 1;
  return { difference, steps, moves: drops.length > 0, acceleration: steady ? gain : null };
}

function landmarksOf(difference: Polynomial): bigint[] {
  const relaxed = relax(difference);
  const constant = relaxed.coefficient(UNIT).abs();
  return relaxed.summands
    .flatMap(({ monomial, coefficient }) =>
      monomial.key === UNIT.key ? [] : [constant.over(coefficient.abs()).floor()],
    )
    .filter((value) => value > FEATURES.smallConstant);
}

function factorsOf(view: View, member: Member, rounds: readonly Rewrite[], output: number | null): Polynomial[] {
  const found: Polynomial[] = [];
  const slope = (value: Polynomial, names: readonly string[]): Polynomial => {
    const at = (constant: Polynomial): Polynomial => rewrite(value, new Map(names.map((name) => [name, constant])));
    return at(Polynomial.ONE).minus(at(Polynomial.ZERO));
  };
  for (const round of rounds) for (const [name, value] of round) found.push(slope(value, [name]));
  for (const { recursions, values } of view.flatMap(({ routes }) => routes)) {
    found.push(Polynomial.constant(recursions.length));
    for (const [index, value] of values.entries()) {
      if (output === null) continue;
      const binds = recursions.flatMap(({ call }) => call.binds.slice(index, index + 1));
      found.push(slope(relax(normalise(value)), binds));
    }
  }
  const grows = (factor: Polynomial): boolean =>
    isNatural(factor) &&
    isOver(factor, member.parameters) &&
    (namesIn(factor).length > 0 || (factor.value?.floor() ?? 0n) > 1n);
  return distinct(found.filter(grows)).slice(0, FEATURES.factors);
}

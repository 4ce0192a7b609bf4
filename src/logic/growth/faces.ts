/** Estimates hold where no variable is 0. So the other inputs are split into faces, by which variables are 0. */
import {
  apply,
  type Condition,
  type Formula,
  number,
  sortOf,
  subformulas,
  substituteCondition,
  variablesOf,
} from "../formula.js";
import { isIntegral, isNonNegative } from "../integral.js";
import { constantOf, isAtLeast } from "./shape.js";

/** The variables that are 0 there. */
export type Face = readonly string[];

/** Tuples that are tried in the search for a point where no variable is 0. */
const MOST_POINTS = 512;

/** The subsets of the names, the empty one first, but for those on which a condition is seen to fail. */
export function facesOf(names: readonly string[], where: readonly Condition[]): Face[] {
  const all = names.reduce<Face[]>((faces, name) => [...faces, ...faces.map((face) => [...face, name])], [[]]);
  return all.filter((face) => !where.some((test) => failsOn(test, face, names)));
}

function failsOn({ left, relation, right }: Condition, face: Face, names: readonly string[]): boolean {
  const [small, large] = [onFace(left, face), onFace(right, face)];
  const truth = truthOf({ left: small, relation, right: large });
  if (truth !== null) return !truth;
  const exceeds = (side: Formula, other: Formula, most: bigint): boolean =>
    other.kind === "number" &&
    other.value.ceiling() <= most &&
    isAtLeast(side, 1) &&
    [...variablesOf(side)].every((name) => names.includes(name));
  if (relation === "=") return exceeds(small, large, 0n) || exceeds(large, small, 0n);
  return relation !== "<>" && exceeds(small, large, relation === "<" ? 1n : 0n);
}

function truthOf({ left, relation, right }: Condition): boolean | null {
  const sign = constantOf(apply("-", left, right))?.sign;
  return sign === undefined ? null : { "=": sign === 0, "<>": sign !== 0, "<": sign < 0, "<=": sign <= 0 }[relation];
}

/** The formula where these variables are 0, without the parts that then play no role. */
export function onFace(formula: Formula, face: Face): Formula {
  if (face.length === 0) return formula;
  const done = new Map<Formula, Formula>();
  const visit = (part: Formula): Formula => {
    if (part.kind !== "apply") return part.kind === "variable" && face.includes(part.name) ? number(0) : part;
    let result = done.get(part);
    if (result === undefined) done.set(part, (result = folded({ ...part, args: part.args.map(visit) })));
    return result;
  };
  return visit(formula);
}

function folded(formula: Formula & { kind: "apply" }): Formula {
  const { operator, args } = formula;
  const [a = formula, b = a, c = a] = args;
  const isZero = (part: Formula): boolean => part.kind === "number" && part.value.sign === 0;
  if (operator === "ifz" && a.kind === "number") return isZero(a) ? b : c;
  if (operator === "+" && args.some(isZero)) return isZero(a) ? b : a;
  if ((operator === "*" || operator === "/" || operator === "div") && args.some(isZero)) return number(0);
  const other = isZero(b) ? a : operator === "gcd" && isZero(a) ? b : null;
  if ((operator === "mod" || operator === "gcd") && other && isNonNegative(other) && isIntegral(other)) return other;
  const value = args.every(({ kind }) => kind === "number") ? constantOf(formula) : null;
  return value === null ? formula : number(value);
}

/** The variables that an estimate may rely on not to be 0: those in a divisor, a modulus or a fast function. */
export function fragileIn(formula: Formula): Set<string> {
  const parts = subformulas(formula).flatMap((part): readonly Formula[] => {
    if (part.kind !== "apply") return [];
    const { operator, args } = part;
    const [, second] = args;
    if (operator === "/" || operator === "div" || operator === "mod") return args.slice(1);
    if (operator === "^") return second?.kind === "number" && second.value.sign >= 0 ? [] : args;
    return operator === "gcd" || operator === "fib" || operator === "fact" ? args : [];
  });
  return variablesOf(...parts);
}

export function namesIn(where: readonly Condition[]): string[] {
  return [...variablesOf(...where.flatMap(({ left, right }) => [left, right]))];
}

/** False only if some point meets the conditions with no variable at 0. It looks near their numerals. */
export function mayForceZero(where: readonly Condition[]): boolean {
  const numerals = subformulas(...where.flatMap(({ left, right }) => [left, right])).flatMap((part) =>
    part.kind === "number" ? [part.value.abs().floor(), part.value.abs().floor() + 1n] : [],
  );
  const sizes = [...new Set([1n, 2n, 3n, ...numerals])].filter((size) => size > 0n);
  let tried = 0;
  const isMet = (tests: readonly Condition[]): boolean => {
    if (tried++ >= MOST_POINTS) return false;
    const [name] = namesIn(tests);
    if (name === undefined) return tests.every((test) => truthOf(test) === true);
    if (tests.some((test) => truthOf(test) === false)) return false;
    return (sortOf(name) === "Int" ? sizes.flatMap((size) => [size, -size]) : sizes).some((value) => {
      const values = new Map([[name, number(value)]]);
      return isMet(tests.map((test) => substituteCondition(test, values)));
    });
  };
  return !isMet(where);
}

/** A bound with unknown constants, such as `O(n^2)`. */
import {
  apply,
  bareName,
  type Condition,
  type Formula,
  number,
  sortOf,
  substitute,
  variable,
  variablesOf,
} from "../logic/formula.js";
import { eventualSign, isInClass, type Limits, outgrows, SIZE } from "../logic/growth.js";
import { onFace } from "../logic/growth/faces.js";
import { isNonNegative } from "../logic/integral.js";
import type { Quantity, Verdict } from "./analysis.js";
import { areIndependent, constantSizes, isBySize, isConditional, type Question, sizeNames } from "./question.js";

/** The parameter of a ray. No size has this name. */
const FAR = "@far";
/** With more sizes, only the rays on which one or all of them grow are tried. */
const MOST_SIZES = 4;

/** A proved upper bound within the class proves it. Only a proved exact cost that outgrows it refutes it. */
export function decideClass(question: Question, limit: Formula, { exact, upper }: Quantity): Verdict {
  if (upper !== null && isInClass(upper, limit, limitsOf(question, limit), question.assumptions))
    return { status: "proved" };
  if (exact === null) return { status: "open" };
  for (const ray of raysOf(question, exact, limit)) {
    const isAssumed = question.assumptions.every((test) => holdsFarOut(test, ray));
    const sizes = new Map([...ray].map(([name, value]) => [name, value.kind === "number" ? number(1) : variable(FAR)]));
    const allowed = substitute(limit, isEverySize(question) ? sizes.set(SIZE, variable(FAR)) : sizes);
    const zeros = [...ray].flatMap(([name, value]) => (value.kind === "number" && value.value.sign === 0 ? name : []));
    if (!isAssumed || !outgrows(substitute(onFace(exact, zeros), ray), allowed, FAR)) continue;
    const growing = [...ray].flatMap(([name, { kind }]) => (kind === "number" ? [] : [bareName(name)]));
    const reason = `the exact cost outgrows it in ${growing.join(" and ")}`;
    return { status: "refuted", witness: null, reason };
  }
  return { status: "open" };
}

function isEverySize(question: Question): boolean {
  return !sizeNames(question).map(bareName).includes(SIZE);
}

/** A size that the class does not name is at most `n`, or what an assumption such as `k <= m` or `k < 9` says. */
function limitsOf(question: Question, limit: Formula): Limits {
  const [named, constants] = [variablesOf(limit), constantSizes(question)];
  return (name) => {
    if (named.has(name)) return name;
    if (constants.includes(name)) return null;
    for (const { left, relation, right } of question.assumptions) {
      if (relation === "<>" || left.kind !== "variable" || left.name !== name || !isNonNegative(left)) continue;
      if (right.kind === "number") return null;
      if (right.kind === "variable" && named.has(right.name)) return right.name;
    }
    return isEverySize(question) && named.has(SIZE) ? SIZE : name;
  };
}

/** Lines of inputs on which some sizes grow together and the others are 1, or 0. Real inputs must follow each. */
function raysOf(question: Question, cost: Formula, limit: Formula): Map<string, Formula>[] {
  const { sizes, assumptions } = question;
  const used = variablesOf(cost, limit, ...assumptions.flatMap(({ left, right }) => [left, right]));
  const constants = constantSizes(question);
  const present = sizes.filter(({ name }) => used.has(name));
  const varying = present.filter(({ name }) => !constants.includes(name));
  if (!areIndependent(varying) || present.some(isConditional)) return [];
  const free = varying.map(({ name }) => name);
  const subsets =
    free.length <= MOST_SIZES
      ? free.reduce<string[][]>((all, name) => [...all, ...all.map((some) => [...some, name])], [[]]).slice(1)
      : [...free.map((name) => [name]), free];
  const signs = free.some((name) => sortOf(name) === "Int") ? [1, -1] : [1];
  // A size of data may never be 0. And a class that names the inputs says nothing of how they grow beside a 0.
  const rests = !isBySize(question) && [...variablesOf(limit)].every((name) => name === SIZE) ? [1, 0] : [1];
  const directions = rests.flatMap((rest) => signs.map((sign) => ({ rest, sign })));
  return subsets.flatMap((growing) =>
    directions.map(({ rest, sign }) => {
      const along = (name: string): Formula =>
        growing.includes(name) ? apply("*", number(sortOf(name) === "Int" ? sign : 1), variable(FAR)) : number(rest);
      return new Map(present.map(({ name }) => [name, along(name)]));
    }),
  );
}

function holdsFarOut({ left, relation, right }: Condition, ray: ReadonlyMap<string, Formula>): boolean {
  const sign = eventualSign(substitute(apply("-", left, right), ray), FAR);
  return sign !== null && { "=": sign === 0, "<>": sign !== 0, "<": sign < 0, "<=": sign <= 0 }[relation];
}

/** Guesses at what the arguments of an endless run have in common. Nothing here is trusted. */
import { present } from "../../base/errors.js";
import {
  apply,
  type Condition,
  condition,
  type Formula,
  negate,
  number,
  substituteCondition,
  variable,
  variablesOf,
} from "../../logic/formula.js";
import { gcd } from "../../logic/rational.js";
import type { Recurrence } from "../../relations/system.js";
import type { Knowledge } from "../knowledge.js";
import type { Point } from "./context.js";
import { nodesOf } from "./inputs.js";
import type { Slice } from "./slice.js";
import { type Scope, scopeAfter } from "./symbolic.js";
import { REFUTATION } from "../limits.js";

/** Conditions of one shape, the strongest first. A guess uses the first that no sample has broken. */
export type Ladder = readonly Condition[];

/** `left - right`, and its value at a point. */
interface Quantity {
  readonly left: Formula;
  readonly right: Formula | null;
  readonly at: (point: Point) => bigint;
}

/** What a guess may mention: the function's tests, or also the program's constants, or also the values in the run. */
export type Detail = "tests" | "constants" | "values";

/** The ladders that a reader would find the most natural come first. */
export function laddersFor(
  knowledge: Knowledge,
  slice: Slice,
  recurrence: Recurrence,
  samples: readonly Point[],
  constants: readonly bigint[],
  detail: Detail,
): Ladder[] {
  const tests = testsOf(knowledge, recurrence).map(ladderOfTest);
  if (detail === "tests") return tests;
  const singles = recurrence.parameters.flatMap((name, index): Quantity[] => {
    if (!slice.keeps(recurrence.name, name)) return [];
    return [{ left: variable(name), right: null, at: (point) => present(point[index]) }];
  });
  const paired = singles.slice(0, REFUTATION.pairedParameters);
  const pairs = paired.flatMap((a, index) =>
    paired.slice(index + 1).flatMap((b): Quantity[] => [
      { left: a.left, right: b.left, at: (point) => a.at(point) - b.at(point) },
      { left: apply("+", a.left, b.left), right: null, at: (point) => a.at(point) + b.at(point) },
    ]),
  );
  return [
    ...singles.flatMap((quantity) => laddersOfQuantity(quantity, samples, constants, detail)),
    ...tests,
    ...pairs.flatMap((quantity) => laddersOfQuantity(quantity, samples, [], detail)),
  ];
}

function laddersOfQuantity(
  quantity: Quantity,
  samples: readonly Point[],
  constants: readonly bigint[],
  detail: Detail,
): Ladder[] {
  const values = samples.map(quantity.at);
  const first = present(values[0]);
  const marks = [
    detail === "values" ? first : 0n,
    -1n,
    0n,
    1n,
    2n,
    ...constants.flatMap((value) => [value - 1n, value, value + 1n]),
  ];
  const rising = [...new Set(marks)].sort((a, b) => (a < b ? -1 : 1));
  const signed = quantity.right !== null;
  const lower = rising.filter((mark) => signed || mark > 0n).reverse();
  const upper = rising.filter((mark) => signed || mark >= 0n);
  const period = values.reduce((common, value) => gcd(common, value - first), 0n);
  const observed = detail === "values" || period <= REFUTATION.period ? [period] : [];
  const moduli = [...new Set([...observed, ...constants, 2n])].filter(
    (modulus) => modulus > 1n && period % modulus === 0n,
  );
  return [
    lower.map((mark) => atLeast(quantity, mark)),
    upper.map((mark) => negate(atLeast(quantity, mark + 1n))).map(inclusive),
    moduli.map((modulus) => congruent(quantity, first, modulus)),
  ];
}

function atLeast({ left, right }: Quantity, mark: bigint): Condition {
  if (right === null) return condition(number(mark), "<=", left);
  return mark > 0n ? condition(plus(right, mark - 1n), "<", left) : condition(right, "<=", plus(left, -mark));
}

/** `n <= 5` for `n < 6`, and `n = 0` for `n < 1`. */
function inclusive(test: Condition): Condition {
  if (test.relation !== "<" || test.right.kind !== "number") return test;
  const most = test.right.value.floor() - 1n;
  return condition(test.left, most === 0n ? "=" : "<=", number(most));
}

function congruent({ left, right }: Quantity, value: bigint, modulus: bigint): Condition {
  const residue = ((value % modulus) + modulus) % modulus;
  const reduced = (formula: Formula): Formula => apply("mod", formula, number(modulus));
  return condition(reduced(left), "=", right === null ? number(residue) : reduced(plus(right, residue)));
}

function plus(formula: Formula, constant: bigint): Formula {
  return constant === 0n ? formula : apply("+", formula, number(constant));
}

function ladderOfTest(test: Condition): Ladder {
  const { left, right } = test;
  if (test.relation === "<" || test.relation === "<=") return [test, negate(test)];
  const sides = [condition(left, "=", right), condition(left, "<", right), condition(right, "<", left)];
  return right.kind === "number" && right.value.sign === 0 ? sides : [...sides, condition(left, "<>", right)];
}

/** The tests of the body that closed forms turn into conditions on its parameters. */
function testsOf(knowledge: Knowledge, { body, parameters }: Recurrence): Condition[] {
  let scope: Scope = new Map();
  const tests: Condition[] = [];
  for (const node of nodesOf(body)) {
    if (node.kind === "call") scope = scopeAfter(knowledge, node.call, scope);
    if (node.kind === "branch") tests.push(substituteCondition(node.test, scope));
  }
  const isOnParameters = ({ left, right }: Condition): boolean =>
    [...variablesOf(left, right)].every((name) => parameters.includes(name));
  return tests.filter(isOnParameters).slice(0, REFUTATION.tests);
}

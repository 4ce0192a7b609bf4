/** Conditions on whole numbers, and what the tests along a path plainly imply. */
import { present } from "../base/errors.js";
import { type Condition, condition, negate, type Relation } from "../logic/formula.js";
import { namesIn, Polynomial, UNIT } from "../logic/polynomial.js";
import {
  type Bindings,
  constantOf,
  differenceIn,
  formulaOf,
  isNatural,
  linear,
  slopeKey,
  substituted,
} from "./linear.js";

/** The condition `form <relation> 0`. A test of a `monus` or of a truth value against 0 becomes the test inside. */
export function compared(form: Polynomial, relation: Relation): Condition {
  const atom = relation === "=" || relation === "<>" ? form.asAtom : null;
  const signed = (whenZero: Condition): Condition => (relation === "=" ? whenZero : negate(whenZero));
  if (atom?.operator === "monus") return signed(compared(differenceIn(atom), "<="));
  if (atom?.operator === "ifz") {
    const tested = present(atom.args[0]);
    const [ifZero, otherwise] = atom.args.slice(1).map(({ value }) => value?.sign);
    if (ifZero === 0 && otherwise === 1) return signed(compared(tested, "="));
    if (ifZero === 1 && otherwise === 0) return signed(compared(tested, "<>"));
  }
  const [left, right] = form.sides();
  return condition(formulaOf(left), relation, formulaOf(right));
}

export function resolvedCondition(test: Condition, values: Bindings): Condition {
  return compared(substituted(differenceOf(test), values), test.relation);
}

export function differenceOf({ left, right }: Condition): Polynomial {
  return linear(left).minus(linear(right));
}

/** `form <relation> limit`, for the form without a constant that has this `slopeKey`. */
interface Assumption {
  readonly slope: string;
  readonly relation: "<=" | "<>";
  readonly limit: bigint;
}

export type Assumptions = readonly Assumption[];

export function assume(known: Assumptions, test: Condition): Assumptions {
  const againstZero = (form: Polynomial, relation: Assumption["relation"]): Assumption => ({
    slope: slopeKey(form),
    relation,
    limit: -constantOf(form),
  });
  const difference = differenceOf(test);
  switch (test.relation) {
    case "<=":
      return [...known, againstZero(difference, "<=")];
    case "<":
      return [...known, againstZero(difference.plus(1), "<=")];
    case "=":
      return [...known, againstZero(difference, "<="), againstZero(difference.negated(), "<=")];
    case "<>":
      return [...known, againstZero(difference, "<>"), againstZero(difference.negated(), "<>")];
  }
}

/** Whether the test holds, or null when the assumptions do not plainly say. */
export function decide(test: Condition, known: Assumptions): boolean | null {
  if (follows(test, known)) return true;
  return follows(negate(test), known) ? false : null;
}

function follows(test: Condition, known: Assumptions): boolean {
  const difference = differenceOf(test);
  switch (test.relation) {
    case "<=":
      return isAtMost(difference, 0n, known);
    case "<":
      return isAtMost(difference, -1n, known);
    case "=":
      return isAtMost(difference, 0n, known) && isAtMost(difference.negated(), 0n, known);
    case "<>":
      return (
        isAtMost(difference, -1n, known) ||
        isAtMost(difference.negated(), -1n, known) ||
        limitsOn(difference, "<>", known).includes(0n)
      );
  }
}

function isAtMost(form: Polynomial, bound: bigint, known: Assumptions): boolean {
  const limits = limitsOn(form, "<=", known);
  const withoutConstant = form.filter(({ monomial }) => monomial.key !== UNIT.key);
  if (isNatural(withoutConstant.negated())) limits.push(constantOf(form));
  const excluded = limitsOn(form, "<>", known);
  return limits.some((limit) => {
    while (excluded.includes(limit)) limit--;
    return limit <= bound;
  });
}

/** The numbers to which the form is assumed to stand in the relation. */
function limitsOn(form: Polynomial, relation: Assumption["relation"], known: Assumptions): bigint[] {
  if (known.length === 0) return [];
  const slope = slopeKey(form);
  return known.flatMap((one) =>
    one.slope === slope && one.relation === relation ? [one.limit + constantOf(form)] : [],
  );
}

/** The form, with a true difference for each `monus` that the assumptions keep from stopping at 0. */
export function withoutMonus(form: Polynomial, known: Assumptions): Polynomial {
  return form.map((atom) =>
    atom.operator === "monus" && isAtMost(differenceIn(atom).negated(), 0n, known) ? differenceIn(atom) : null,
  );
}

/** `divisor * name = multiple`, where the multiple holds none of the names that are still unknown. */
export interface Solution {
  readonly name: string;
  readonly multiple: Polynomial;
  readonly divisor: bigint;
}

/** Solves the equations among the constraints for the names, one at a time, as far as they determine them. */
export function solveFor(names: readonly string[], constraints: readonly Condition[]): Solution[] {
  for (const equation of constraints.filter(({ relation }) => relation === "=").map(differenceOf)) {
    for (const name of names) {
      const unknown = Polynomial.variable(name);
      const slope = equation.coefficient(present(unknown.summands[0]).monomial);
      const multiple = unknown.scaled(slope).minus(equation).scaled(slope.sign);
      if (slope.sign === 0 || namesIn(multiple).some((other) => names.includes(other))) continue;
      const others = names.filter((other) => other !== name);
      return [{ name, multiple, divisor: slope.abs().numerator }, ...solveFor(others, constraints)];
    }
  }
  return [];
}

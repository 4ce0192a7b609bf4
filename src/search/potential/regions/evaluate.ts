/** Formulas as polynomials on regions. A piecewise operator splits the region, and any other becomes a variable. */
import { present } from "../../../base/errors.js";
import { type Condition, type Formula, negate, type Operator } from "../../../logic/formula.js";
import { TooComplex } from "../../../logic/polynomial.js";
import { LIMITS } from "../limits.js";
import { constant, type Form, minus, ONE, plus, scaled, shifted, times, valueOf, ZERO } from "../linear/form.js";
import { opaque } from "./opaque.js";
import type { Region, Split } from "./region.js";

export type Scope = ReadonlyMap<string, Form>;

export function scopeOf(names: readonly string[], forms: readonly Form[], outer: Scope = new Map()): Scope {
  return new Map([...outer, ...names.map((name, index) => [name, present(forms[index])] as const)]);
}

/** Takes each step in each region that the steps before it leave. */
export function inTurn<Item, T>(
  region: Region,
  items: readonly Item[],
  step: (region: Region, item: Item, index: number) => readonly Split<T>[],
): Split<readonly T[]>[] {
  let splits: Split<readonly T[]>[] = [[region, []]];
  items.forEach((item, index) => {
    splits = splits.flatMap(([before, done]) =>
      step(before, item, index).map(([after, value]): Split<readonly T[]> => [after, [...done, value]]),
    );
    if (splits.length > LIMITS.cases) throw new TooComplex();
  });
  return splits;
}

export function evaluateAll(region: Region, formulas: readonly Formula[], scope: Scope): Split<readonly Form[]>[] {
  return inTurn(region, formulas, (before, formula) => evaluate(before, formula, scope));
}

export function evaluate(region: Region, formula: Formula, scope: Scope): Split<Form>[] {
  if (formula.kind === "variable") return [[region, present(scope.get(formula.name), formula.name)]];
  if (formula.kind === "number")
    return [[region, constant(Number(formula.value.numerator) / Number(formula.value.denominator))]];
  region.shape.work.spend(200);
  if (formula.operator !== "ifz")
    return evaluateAll(region, formula.args, scope).flatMap(([inner, args]) => operate(inner, formula.operator, args));
  const [test, yes, no] = formula.args;
  return evaluate(region, present(test), scope).flatMap(([inner, form]) => [
    ...inner.zero(form).flatMap((part) => evaluate(part, present(yes), scope)),
    ...nonZero(inner, form).flatMap((part) => evaluate(part, present(no), scope)),
  ]);
}

/** The parts of the region where all of the conditions hold. */
export function assume(region: Region, tests: readonly Condition[], scope: Scope): Region[] {
  const restrict = (before: Region, { left, relation, right }: Condition): Region[] =>
    evaluateAll(before, [left, right], scope).flatMap(([inner, [low = ZERO, high = ZERO]]) => {
      const gap = minus(high, low);
      if (relation === "=") return inner.zero(gap);
      return relation === "<>" ? nonZero(inner, gap) : inner.nonNegative(relation === "<" ? shifted(gap, -1) : gap);
    });
  return tests.reduce<Region[]>((regions, test) => regions.flatMap((before) => restrict(before, test)), [region]);
}

export function entails(region: Region, tests: readonly Condition[], scope: Scope): boolean {
  return tests.every((test) => assume(region, [negate(test)], scope).length === 0);
}

function nonZero(region: Region, form: Form): Region[] {
  if (region.shows(ONE, form)) return [region];
  return [form, scaled(form, -1)].flatMap((side) => region.nonNegative(shifted(side, -1)));
}

/** The first value where `form >= 0`, and the second elsewhere. They agree where it is 0. */
function bySign(region: Region, form: Form, above: Form, below: Form): Split<Form>[] {
  if (region.shows(ZERO, form)) return [[region, above]];
  if (region.shows(form, ZERO)) return [[region, below]];
  return [
    ...region.nonNegative(shifted(form, -1)).map((part): Split<Form> => [part, above]),
    ...region.nonNegative(scaled(form, -1)).map((part): Split<Form> => [part, below]),
  ];
}

function operate(region: Region, operator: Operator, args: readonly Form[]): Split<Form>[] {
  const [a = ZERO, b = ZERO] = args;
  const known = valueOf(b);
  switch (operator) {
    case "+":
      return [[region, plus(a, b)]];
    case "-":
      return [[region, minus(a, b)]];
    case "*":
      region.shape.work.spend(20 * a.size * b.size);
      return [[region, times(a, b)]];
    case "monus":
      return bySign(region.noting({ operator, args: [minus(a, b)], value: ZERO }), minus(a, b), minus(a, b), ZERO);
    case "max":
      return bySign(region.noting({ operator, args, value: ZERO }), minus(a, b), a, b);
    case "min":
      return bySign(region, minus(a, b), b, a);
    case "/":
      if (known !== null) return [[region, known === 0 ? ZERO : scaled(a, 1 / known)]];
      throw new TooComplex();
    case "^":
      if (known !== null && Number.isInteger(known) && known >= 0 && known <= LIMITS.degree)
        return [[region, Array.from({ length: known }, () => a).reduce(times, ONE)]];
      return opaque(region, operator, args);
    default:
      return inTurn(region, args, (before, form) => bySign(before, form, form, ZERO)).flatMap(([inner, naturals]) =>
        opaque(inner, operator, naturals),
      );
  }
}

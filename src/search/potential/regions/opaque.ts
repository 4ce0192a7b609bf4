/** A variable for each quotient, logarithm or power, with the inequalities that tie it to the others of its kind. */
import { applyOperator } from "../../../logic/evaluate.js";
import type { Operator } from "../../../logic/formula.js";
import { LIMITS } from "../limits.js";
import {
  constant,
  degreeOf,
  type Form,
  fractionOf,
  keyOf,
  minus,
  ONE,
  plus,
  scaled,
  shifted,
  times,
  valueOf,
  ZERO,
} from "../linear/form.js";
import type { Application, Region, Split } from "./region.js";

/** A value is worked out only on arguments up to this, so that it fits a double. */
const SMALL = 16;
const MAX_BITS = 128;

/** But for those of a power, the arguments are at least 0. */
export function opaque(region: Region, operator: Operator, given: readonly Form[]): Split<Form>[] {
  const args = given.map((form) => region.pinned(form));
  const [a = ZERO, b = ZERO] = args;
  const kin = region.applications.filter((other) => other.operator === operator);
  const key = args.map(keyOf).join("|");
  const same = kin.find((other) => other.args.map((form) => keyOf(region.pinned(form))).join("|") === key);
  const values = args.flatMap((form) => valueOf(form) ?? []);
  const grows = operator === "^" || operator === "fact" || operator === "fib";
  if (values.length === args.length && values.every((value) => Math.abs(value) <= (grows ? SMALL : LIMITS.numeral))) {
    const { numerator, denominator } = applyOperator(operator, values.map(fractionOf), MAX_BITS);
    const known = constant(Number(numerator) / Number(denominator));
    return (same ? region.zero(minus(same.value, known)) : [region]).map((part) => [part, known]);
  }
  const divisor = valueOf(b);
  if (operator === "mod" && divisor !== null && divisor > 0)
    return opaque(region, "div", args).map(([inner, quotient]) => [inner, plus(a, quotient, -divisor)]);
  if (same !== undefined) return [[region, same.value]];
  const [inner, value] = region.declare("Nat");
  const application = { operator, args, value };
  const facts = [
    ...factsOn(inner, application),
    ...kin.flatMap((other) => [...comparison(inner, application, other), ...comparison(inner, other, application)]),
  ];
  return inner
    .noting(application)
    .all(facts)
    .map((part) => [part, value]);
}

/** Forms that are at least 0. */
function factsOn(region: Region, { operator, args: [a = ZERO, b = ZERO], value }: Application): Form[] {
  switch (operator) {
    case "div": {
      const least = region.minimum(b);
      const rest = minus(a, times(b, value));
      const exact = least >= 1 ? [rest, minus(shifted(b, -1), rest)] : [];
      return degreeOf(b) === 0 && least >= 1 ? exact : [plus(a, value, -Math.max(1, least)), ...exact];
    }
    case "mod":
      return [minus(a, value), ...(region.shows(ONE, b) ? [minus(shifted(b, -1), value)] : [])];
    case "log2":
      return [plus(a, value, -2), ...(region.minimum(a) >= 2 ? [shifted(value, -1)] : [])];
    case "isqrt":
      return [minus(a, value)];
    case "^":
      return region.shows(ONE, a) && region.shows(ZERO, b) ? [shifted(value, -1)] : [];
    case "fact":
      return [shifted(value, -1)];
    default:
      return [];
  }
}

/** Lower bounds on one application in terms of another of the same operator, as forms that are at least 0. */
function comparison(region: Region, high: Application, low: Application): Form[] {
  const [above = ZERO, below = ZERO] = [high.args.at(-1), low.args.at(-1)];
  const lead = region.minimum(minus(above, below));
  const gap = minus(high.value, low.value);
  switch (high.operator) {
    case "log2":
      if (region.shows(scaled(below, 2), above) && region.minimum(above) >= 2) return [shifted(gap, -1)];
      return lead >= 0 ? [gap] : region.shows(below, shifted(scaled(above, 2), 1)) ? [shifted(gap, 1)] : [];
    case "^": {
      const [base, other] = [high, low].map(({ args: [first = ZERO] }) => valueOf(first) ?? 0);
      if (base === undefined || other === undefined || other < 1 || lead < -SMALL) return [];
      if (base === other) return [plus(high.value, low.value, -(base ** Math.min(lead, 4)))];
      return base > other && lead >= 0 ? [gap] : [];
    }
    case "fact":
      return lead >= 1 ? [gap, minus(high.value, times(above, low.value))] : lead >= 0 ? [gap] : [];
    case "log":
      return lead >= 0 && keyOf(high.args[0] ?? ZERO) === keyOf(low.args[0] ?? ZERO) ? [gap] : [];
    case "fib":
    case "isqrt":
      return lead >= 0 ? [gap] : [];
    default:
      return [];
  }
}

/** The arithmetic of indices as terms, as part 1 of `maude/index-kernel.maude` has it. */
import { apply, type Condition, condition, negate } from "../../logic/formula.js";
import { numeralOf, ONE, type Term, ZERO } from "../../logic/terms.js";

export const OPERATIONS = new Map<string, (left: Term, right: Term) => Term>([
  ["_+_", (left, right) => apply("+", left, right)],
  ["_*_", (left, right) => apply("*", left, right)],
  ["monus", (left, right) => apply("monus", left, right)],
  ["div", (left, right) => apply("div", left, right)],
  ["mod", (left, right) => apply("mod", left, right)],
  ["less", (left, right) => apply("ifz", apply("monus", right, left), ZERO, ONE)],
  ["atmost", (left, right) => apply("ifz", apply("monus", left, right), ONE, ZERO)],
  ["equal", (left, right) => apply("ifz", apply("-", left, right), ONE, ZERO)],
  ["unequal", (left, right) => apply("ifz", apply("-", left, right), ZERO, ONE)],
]);

/** The condition under which an `ifz` on the value takes its first branch. */
export function zeroTest(value: Term): Condition {
  const [first = value, second = value, third = value] = value.kind === "apply" ? value.args : [];
  const operator = value.kind === "apply" ? value.operator : null;
  if (operator === "monus") return condition(first, "<=", second);
  if (operator === "ifz" && numeralOf(second) === 0n && numeralOf(third) === 1n) return zeroTest(first);
  if (operator === "ifz" && numeralOf(second) === 1n && numeralOf(third) === 0n) return negate(zeroTest(first));
  return condition(value, "=", ZERO);
}

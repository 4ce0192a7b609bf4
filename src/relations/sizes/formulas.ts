/** Whole formulas, with numerals folded as they are built. */
import { applyOperator } from "../../logic/evaluate.js";
import { apply, type Condition, condition, type Formula, number, type Operator } from "../../logic/formula.js";

export const ZERO = number(0);
export const ONE = number(1);
export const FALSEHOOD: Condition = condition(ZERO, "=", ONE);

export function numeralOf(formula: Formula): bigint | null {
  return formula.kind === "number" ? formula.value.floor() : null;
}

export function operate(operator: Operator, ...args: Formula[]): Formula {
  const numerals = args.flatMap((argument) => (argument.kind === "number" ? [argument.value] : []));
  return numerals.length < args.length ? apply(operator, ...args) : number(applyOperator(operator, numerals, Infinity));
}

export function sum(parts: readonly Formula[]): Formula {
  const constant = parts.reduce((total, part) => total + (numeralOf(part) ?? 0n), 0n);
  const rest = parts.filter(({ kind }) => kind !== "number");
  if (constant !== 0n || rest.length === 0) rest.push(number(constant));
  return rest.reduce((left, right) => apply("+", left, right));
}

/** Of naturals. */
export function greatest(parts: readonly Formula[]): Formula {
  const [first = ZERO, ...rest] = parts.filter((part) => numeralOf(part) !== 0n);
  return rest.reduce((left, right) => operate("max", left, right), first);
}

export function opposite(formula: Formula): Formula {
  return operate("-", ZERO, formula);
}

/** It is non-negative by its shape. */
export function absolute(formula: Formula): Formula {
  return sum([operate("monus", formula, ZERO), operate("monus", ZERO, formula)]);
}

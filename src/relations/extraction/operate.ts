import type { BinaryOperator } from "../../core/term.js";
import { type Nonlinear, Sum, type Summand } from "./sum.js";

export const ONE = Sum.of(1);

/** An operator of the language on symbolic naturals, folded as far as holds for all values. */
export function operate(operator: BinaryOperator, left: Sum, right: Sum): Sum {
  switch (operator) {
    case "+":
      return left.plus(right);
    case "-":
      return monus(left, right);
    case "*":
      if (left.isConstant) return right.scaled(left.constant);
      return right.isConstant ? left.scaled(right.constant) : operation("*", left, right);
    case "/":
      if (left.isZero || right.isZero) return Sum.ZERO;
      if (left.isConstant && right.isConstant) return Sum.of(left.constant / right.constant);
      return right.key === ONE.key ? left : operation("/", left, right);
    case "%":
      if (left.isZero || right.isZero) return left;
      if (left.isConstant && right.isConstant) return Sum.of(left.constant % right.constant);
      return right.key === ONE.key ? Sum.ZERO : operation("%", left, right);
    case ">":
      return compare("<", right, left);
    case ">=":
      return compare("<=", right, left);
    case "=":
    case "<>":
    case "<":
    case "<=":
      return compare(operator, left, right);
  }
}

/** Replaces variables all at once, and folds again. */
export function substituteSum(sum: Sum, values: ReadonlyMap<string, Sum>): Sum {
  if (sum.isConstant) return sum;
  let { constant } = sum;
  const summands: Summand[] = [];
  for (const { atom, coefficient } of sum.summands) {
    const value =
      atom.kind === "variable"
        ? (values.get(atom.key) ?? Sum.atom(atom))
        : operate(atom.operator, substituteSum(atom.left, values), substituteSum(atom.right, values));
    constant += coefficient * value.constant;
    for (const part of value.summands) summands.push({ atom: part.atom, coefficient: coefficient * part.coefficient });
  }
  return Sum.from(constant, summands);
}

function monus(minuend: Sum, subtrahend: Sum): Sum {
  const [left, right] = minuend.minus(subtrahend).sides();
  if (left.isZero || right.isZero) return left;
  const inner = left.soleAtom;
  if (inner?.kind === "operation" && inner.operator === "-") return monus(inner.left, inner.right.plus(right));
  return operation("-", left, right);
}

function compare(relation: "=" | "<>" | "<" | "<=", first: Sum, second: Sum): Sum {
  const [left, right] = first.minus(second).sides();
  const less = left.isZero && right.constant > 0n;
  const greater = right.isZero && left.constant > 0n;
  const equal = left.isZero && right.isZero;
  const [holds, fails] = {
    "=": [equal, less || greater],
    "<>": [less || greater, equal],
    "<": [less, right.isZero],
    "<=": [left.isZero, greater],
  }[relation];
  return holds ? ONE : fails ? Sum.ZERO : operation(relation, left, right);
}

function operation(operator: Nonlinear, left: Sum, right: Sum): Sum {
  const key = `(${left.key} ${operator} ${right.key})`;
  return Sum.atom({ kind: "operation", operator, left, right, key, size: left.size + right.size });
}

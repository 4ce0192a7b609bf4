import type { BinaryOperator } from "../../core/term.js";
import { Polynomial } from "../../logic/polynomial.js";
import { operate } from "../linear.js";

const { ZERO, ONE } = Polynomial;

/** An operator of PCF on symbolic naturals. A comparison is 0 or 1. */
export function binary(operator: BinaryOperator, left: Polynomial, right: Polynomial): Polynomial {
  switch (operator) {
    case "+":
    case "*":
      return operate(operator, left, right);
    case "-":
      return operate("monus", left, right);
    case "/":
      return operate("div", left, right);
    case "%":
      return operate("mod", left, right);
    case "=":
      return operate("ifz", left.minus(right), ONE, ZERO);
    case "<>":
      return operate("ifz", left.minus(right), ZERO, ONE);
    case "<=":
      return operate("ifz", operate("monus", left, right), ONE, ZERO);
    case ">":
      return operate("ifz", operate("monus", left, right), ZERO, ONE);
    case ">=":
      return binary("<=", right, left);
    case "<":
      return binary(">", right, left);
  }
}

export function predecessor(natural: Polynomial): Polynomial {
  return operate("monus", natural, ONE);
}

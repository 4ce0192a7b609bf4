import { present } from "../base/errors.js";
import { bareName, type Condition, type Formula, type Operator } from "./formula.js";

/** How tightly a text holds together. A text that opens with a minus sign is at most a product. */
const SUM = 0;
const PRODUCT = 1;
const POWER = 2;
const ATOM = 3;

/** The opening minus sign is kept apart, so that a sum can turn `a + -b` into `a - b`. */
interface Printed {
  readonly level: number;
  readonly minus: boolean;
  readonly rest: string;
}

/** The formula in the syntax of `parseFormula`, which reads it back to the same value. */
export function printFormula(formula: Formula): string {
  return text(print(formula));
}

/** A numeral goes on the right, as one says it: `n > 0`, not `0 < n`. */
export function printCondition({ left, relation, right }: Condition): string {
  if (left.kind !== "number" || right.kind === "number") {
    return `${printFormula(left)} ${relation} ${printFormula(right)}`;
  }
  return `${printFormula(right)} ${MIRRORED[relation]} ${printFormula(left)}`;
}

const MIRRORED = { "=": "=", "<>": "<>", "<": ">", "<=": ">=" } as const;

function print(formula: Formula): Printed {
  switch (formula.kind) {
    case "variable":
      return { level: ATOM, minus: false, rest: bareName(formula.name) };
    case "number": {
      const minus = formula.value.sign < 0;
      return { level: minus || !formula.value.isInteger ? PRODUCT : ATOM, minus, rest: formula.value.abs().toString() };
    }
    case "apply":
      return printApplication(formula.operator, formula.args.map(print));
  }
}

function printApplication(operator: Operator, args: readonly Printed[]): Printed {
  const left = present(args[0]);
  const right = args[1] ?? left;
  switch (operator) {
    case "+":
    case "-": {
      const operand = operator === "-" ? atLeast(PRODUCT, right) : right;
      const sign = operand.minus === (operator === "-") ? "+" : "-";
      return { level: SUM, minus: left.minus, rest: `${left.rest} ${sign} ${operand.rest}` };
    }
    case "*":
    case "/": {
      const first = atLeast(PRODUCT, left);
      const second = atLeast(operator === "*" && !right.minus ? PRODUCT : POWER, right);
      const onlySign = operator === "*" && first.minus && first.rest === "1";
      return { level: PRODUCT, minus: first.minus, rest: onlySign ? second.rest : first.rest + operator + second.rest };
    }
    case "^":
      return { level: POWER, minus: false, rest: `${atLeast(ATOM, left).rest}^${atLeast(ATOM, right).rest}` };
    default:
      return { level: ATOM, minus: false, rest: `${operator}(${args.map(text).join(", ")})` };
  }
}

function atLeast(level: number, printed: Printed): Printed {
  return printed.level >= level ? printed : { level: ATOM, minus: false, rest: `(${text(printed)})` };
}

function text({ minus, rest }: Printed): string {
  return minus ? `-${rest}` : rest;
}

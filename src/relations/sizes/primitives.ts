/** The operators, on measures. What they cannot follow exactly is any value, or either answer. */
import { present } from "../../base/errors.js";
import type { Binary, Primitive } from "../../core/term.js";
import { NAT } from "../../core/type.js";
import { type Condition, condition, type Formula, number } from "../../logic/formula.js";
import type { Abstraction } from "./abstraction.js";
import { absolute, numeralOf, ONE, operate, opposite, sum, ZERO } from "./formulas.js";
import { LIMITS } from "./limits.js";
import type { Path } from "./path.js";
import { scalar, scalarOf, type Symbolic, truth } from "./values.js";

type Comparison = "=" | "<>" | "<" | "<=" | ">" | ">=";
type Next = (path: Path) => void;

/** The most bits by which a shift is followed. */
const MAX_SHIFT = 62n;

function comparison(operator: Comparison, left: Formula, right: Formula): Condition {
  if (operator === ">" || operator === ">=") return condition(right, operator === ">" ? "<" : "<=", left);
  return condition(left, operator, right);
}

export class Operators {
  constructor(private readonly abstraction: Abstraction) {}

  /** PCF's, on naturals. */
  binary({ operator }: Binary, left: Formula, right: Formula, path: Path): void {
    const give = (formula: Formula) => (on: Path) => on.give(this.bounded(scalar(NAT, formula), on));
    switch (operator) {
      case "+":
      case "*":
        return give(operate(operator, left, right))(path);
      case "-":
        return give(operate("monus", left, right))(path);
      case "/":
        return give(operate("div", left, right))(path);
      case "%":
        return give(operate("mod", left, right))(path);
      default:
        return path.branch(comparison(operator, left, right), give(ONE), give(ZERO));
    }
  }

  primitive({ operator, type }: Primitive, operands: readonly Symbolic[], path: Path): void {
    const [a = ZERO, b = ZERO, c = ZERO] = operands.map((operand) => scalarOf(operand) ?? ZERO);
    const give = (formula: Formula) => (on: Path) => on.give(this.bounded(scalar(type, formula), on));
    const any =
      (constrain: (value: Formula) => Condition[] = () => []) =>
      (on: Path) =>
        on.give(this.abstraction.arbitrary(type, "value", on, (value) => constrain(scalarOf(value) ?? ZERO)));
    const between = (low: Formula, high: Formula): Next =>
      any((value) => [condition(low, "<=", value), condition(value, "<=", high)]);
    const onSign = (tested: Formula, natural: Next, negative: Next) => (on: Path) =>
      on.branch(condition(ZERO, "<=", tested), natural, negative);
    /** `operator` on the absolute values, with the sign of `a`, or the opposite one if the divisor is negative. */
    const divide = (operator: "div" | "mod", divisor: Formula, flipped: boolean): Next => {
      const signed = (formula: Formula, negative: boolean): Next => give(negative ? opposite(formula) : formula);
      return onSign(
        a,
        signed(operate(operator, a, divisor), flipped),
        signed(operate(operator, opposite(a), divisor), !flipped),
      );
    };
    const constant = numeralOf(b);
    const power = constant !== null && constant >= 0n && constant <= MAX_SHIFT ? number(1n << constant) : null;
    switch (operator) {
      case "+":
      case "-":
      case "*":
        return give(operate(operator, a, b))(path);
      case "/":
        return onSign(b, divide("div", b, false), divide("div", opposite(b), true))(path);
      case "mod":
        return onSign(b, divide("mod", b, false), divide("mod", opposite(b), false))(path);
      case "land": {
        if (constant === null || constant < 0n) return onSign(a, between(ZERO, a), any())(path);
        const lowBits = (constant & (constant + 1n)) === 0n;
        const remainder = give(operate("mod", a, number(constant + 1n)));
        return (lowBits ? onSign(a, remainder, between(ZERO, b)) : between(ZERO, b))(path);
      }
      case "lsl":
        return (power === null ? any() : give(operate("*", power, a)))(path);
      case "asr": {
        if (power === null) return any()(path);
        const below = sum([opposite(operate("div", opposite(sum([a, ONE])), power)), number(-1)]);
        return onSign(a, give(operate("div", a, power)), give(below))(path);
      }
      case "lsr":
        if (power === null || constant === 0n) return any()(path);
        return onSign(a, give(operate("div", a, power)), between(ZERO, number((1n << MAX_SHIFT) - 1n)))(path);
      case "=":
      case "<>":
      case "<":
      case "<=":
      case ">":
      case ">=":
        return this.compare(operator, present(operands[0]), present(operands[1]), path);
      case "compare": {
        if (!isNumber(present(operands[0]))) return between(number(-1), ONE)(path);
        const notBelow = (on: Path): void => on.branch(condition(a, "=", b), give(ZERO), give(ONE));
        return path.branch(condition(a, "<", b), give(number(-1)), notBelow);
      }
      case "^":
        return give(sum([a, b]))(path);
      case "string_length":
        return give(a)(path);
      case "string_sub":
        return onSign(b, give(operate("min", operate("monus", c, ZERO), operate("monus", a, b))), give(ZERO))(path);
      case "string_of_char":
        return give(ONE)(path);
      case "string_of_int":
        return between(ONE, sum([absolute(a), ONE]))(path);
      default:
        return any()(path);
    }
  }

  private compare(operator: Comparison, left: Symbolic, right: Symbolic, path: Path): void {
    const answer = (holds: boolean) => (on: Path) => on.give(truth(holds));
    if (isNumber(left)) {
      const test = comparison(operator, present(scalarOf(left)), present(scalarOf(right)));
      return path.branch(test, answer(true), answer(false));
    }
    if (operator !== "=" && operator !== "<>") return path.choose([answer(true), answer(false)]);
    this.equal(path.view(left), path.view(right), answer(operator === "="), answer(operator !== "="), path);
  }

  private equal(left: Symbolic, right: Symbolic, yes: Next, no: Next, path: Path): void {
    if (left.kind === "built" && right.kind === "built" && left.head !== right.head) return no(path);
    for (const [one, other] of [
      [left, right],
      [right, left],
    ] as const) {
      if (one.kind === "built" && one.fields.length === 0)
        return this.abstraction.match(other, [{ head: one.head, names: [], run: (_, on) => yes(on) }], no, path);
      const length = one.type.kind === "string" ? scalarOf(one) : null;
      if (length !== null && numeralOf(length) === 0n)
        return path.branch(condition(present(scalarOf(other)), "=", ZERO), yes, no);
    }
    const [first, second] = [this.abstraction.measure(left), this.abstraction.measure(right)];
    const equations = [...first].map(([measure, formula]) => condition(formula, "=", present(second.get(measure))));
    const { type } = left;
    // The first measure of an enumeration is its tag, which tells all.
    if (type.kind === "data" && type.constructors.every(({ fields }) => fields.length === 0))
      return equations[0] === undefined ? yes(path) : path.branch(equations[0], yes, no);
    const alike = (on: Path): void => {
      on.fresh([], equations);
      yes(on);
    };
    path.choose([alike, no]);
  }

  /** The value, or any value if its formula has grown too large. */
  private bounded(value: Symbolic, path: Path): Symbolic {
    return weightOf(present(scalarOf(value))) > LIMITS.formula
      ? this.abstraction.arbitrary(value.type, "value", path)
      : value;
  }
}

function isNumber({ type }: Symbolic): boolean {
  return type.kind === "int" || type.kind === "nat";
}

/** The nodes of the formula as a tree. A long numeral counts as several. */
function weightOf(formula: Formula): number {
  if (formula.kind === "apply") return formula.args.reduce((total, argument) => total + weightOf(argument), 1);
  return formula.kind === "number" ? 1 + (formula.value.floor().toString(16).length >> 4) : 1;
}

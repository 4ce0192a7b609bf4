import { present } from "../../base/errors.js";
import { apply, type Formula, number, type Operator, sortOf, variablesOf } from "../formula.js";
import { isIntegral, isNonNegative } from "../integral.js";
import { Rational } from "../rational.js";
import { Eventual, isPlain } from "./eventual.js";
import {
  exponentialFactor,
  factorialFactor,
  fibonacciFactor,
  logarithm,
  minimumFactor,
  opaqueFactor,
  powerOfLogarithm,
  variableFactor,
} from "./factors.js";
import { CONSTANT, type Factor, isWithin, type Order, orderOfFactor, power, product, sum, ZERO } from "./order.js";
import { constantOf, floorOf, floorWhereNonzero, isAtLeast, restricted, summandsOf } from "./shape.js";
import { formulaOfOrder } from "./write.js";

/** Up to a constant, a formula lies between `-below` and `above` at all inputs of at least 1 in absolute value. */
interface Estimate {
  readonly above: Order;
  readonly below: Order;
}

/** Bounds formulas by orders of growth, one rule for each operator. */
export class Estimator {
  private readonly done = new Map<Formula, Estimate>();
  private readonly eventuals = new Map<string, Eventual>();

  constructor(private readonly inputs: readonly string[]) {}

  above(formula: Formula): Order {
    return this.estimate(formula).above;
  }

  /** As `above`, but in one variable it also sees terms cancel. */
  tightlyAbove(formula: Formula): Order {
    const name = soleVariable(formula);
    const plain = this.above(formula);
    const cancelled = name === null ? null : this.eventual(name).above(formula);
    return cancelled !== null && isPlain(cancelled) && isWithin(cancelled, plain) && !isWithin(plain, cancelled)
      ? cancelled
      : plain;
  }

  eventual(name: string): Eventual {
    const eventual = this.eventuals.get(name) ?? new Eventual(name, (part) => this.size(part));
    this.eventuals.set(name, eventual);
    return eventual;
  }

  private size(formula: Formula): Order {
    const { above, below } = this.estimate(formula);
    return sum(above, below);
  }

  private estimate(formula: Formula): Estimate {
    if (formula.kind === "variable") return signed(orderOfFactor(variableFactor(formula.name)), formula);
    if (formula.kind === "number") {
      return { above: formula.value.sign > 0 ? CONSTANT : ZERO, below: formula.value.sign < 0 ? CONSTANT : ZERO };
    }
    let estimate = this.done.get(formula);
    if (estimate === undefined) this.done.set(formula, (estimate = this.application(formula.operator, formula.args)));
    return estimate;
  }

  private application(operator: Operator, args: readonly Formula[]): Estimate {
    const a = present(args[0]);
    const [, b = a, c = a] = args;
    switch (operator) {
      case "+":
      case "max":
        return either(this.estimate(a), this.estimate(b));
      case "-":
        return either(this.estimate(a), opposite(this.estimate(b)));
      case "monus":
        return positive(sum(this.above(a), this.estimate(b).below));
      case "*":
        return times(this.estimate(restricted(a, b, "nonzero")), this.estimate(restricted(b, a, "nonzero")));
      case "/":
        return times(this.estimate(a), this.reciprocal(b));
      case "^":
        return this.power(a, b);
      case "min":
        return { ...either(this.estimate(a), this.estimate(b)), above: this.least(a, b) };
      case "ifz":
        return this.cases(a, this.estimate(restricted(b, a, "zero")), this.estimate(restricted(c, a, "nonzero")));
      case "div":
        return positive(product(this.above(a), inverseOf(b) ?? CONSTANT));
      case "mod":
        return positive(isAtLeast(b, 1) ? this.least(a, b) : this.above(a));
      case "gcd":
        return positive(isAtLeast(a, 1) && isAtLeast(b, 1) ? this.least(a, b) : sum(this.above(a), this.above(b)));
      case "log2":
      case "log":
        return positive(logarithm(this.above(b)));
      case "isqrt":
        return positive(power(this.above(a), Rational.of(1n, 2n)));
      case "fact":
        return positive(this.factorial(a));
      case "fib":
        return positive(this.exponential(a, fibonacciFactor) ?? fastGrowing(apply("fib", a), a));
    }
  }

  /** A test in one variable that large values settle goes the other way at finitely many of them. */
  private cases(test: Formula, zero: Estimate, nonzero: Estimate): Estimate {
    const name = soleVariable(test);
    const sign = name === null ? undefined : this.eventual(name).behaviour(test)?.sign;
    if (name === null || sign === undefined) return either(zero, nonzero);
    return sign === 0 ? either(zero, whereBounded(nonzero, name)) : either(whereBounded(zero, name), nonzero);
  }

  private reciprocal(divisor: Formula): Estimate {
    const inverse = inverseOf(divisor);
    if (inverse !== null) return positive(inverse);
    const bounded = isIntegral(divisor) || variablesOf(divisor).size === 0;
    return signed(bounded ? CONSTANT : opaque(apply("/", number(1), divisor)), divisor);
  }

  private least(a: Formula, b: Formula): Order {
    if (isWithin(this.above(a), this.above(b))) return this.above(a);
    if (isWithin(this.above(b), this.above(a))) return this.above(b);
    // A factor is at least 1, so the divisors go.
    const sides = [a, b].map((side) => sum(this.above(side).map((term) => term.filter((at) => at.exponent.sign > 0))));
    if (sides.some((side) => isWithin(side, CONSTANT))) return CONSTANT;
    return orderOfFactor(minimumFactor(apply("min", ...sides.map((side) => formulaOfOrder(side, this.inputs))), sides));
  }

  private power(base: Formula, exponent: Formula): Estimate {
    const degree = constantOf(exponent)?.floor();
    if (degree !== undefined) {
      const raised = degree < 0n ? this.reciprocal(base) : this.estimate(base);
      return signed(power(sum(raised.above, raised.below), Rational.of(degree).abs()), base);
    }
    const whole = apply("^", base, exponent);
    const radix = constantOf(base)?.abs();
    if (radix !== undefined && radix.compare(Rational.ONE) <= 0 && isNonNegative(exponent))
      return signed(CONSTANT, base);
    if (radix !== undefined && radix.compare(Rational.ONE) > 0) {
      const order = this.exponential(exponent, (name) => exponentialFactor(radix, name), radix);
      return signed(order ?? fastGrowing(apply("^", number(radix), naturalExponent(exponent)), exponent), base);
    }
    const grows = isAtLeast(base, 2) || (variablesOf(whole).size === 1 && !isWithin(floorOf(base), CONSTANT));
    return signed(orderOfFactor(opaqueFactor(whole, grows ? linearIn(exponent) : [], !isAtLeast(whole, 1))), base);
  }

  /** The order of `radix^index`, or of `fib(index)`, when the index is linear in variables and logarithms. */
  private exponential(index: Formula, factorOf: (name: string) => Factor, radix?: Rational): Order | null {
    if (isWithin(this.above(index), CONSTANT)) return CONSTANT;
    const orders: Order[] = [];
    for (const { coefficient, part } of summandsOf(index)) {
      const base = baseOfLogarithm(part);
      if (part.kind === "variable")
        orders.push(orderOfFactor(factorOf(part.name), isNonNegative(part) ? coefficient : coefficient.abs()));
      else if (isWithin(this.size(part), CONSTANT) || (coefficient.sign <= 0 && isNonNegative(part))) continue;
      else if (part.kind === "apply" && base !== null && radix !== undefined) {
        orders.push(powerOfLogarithm(radix, base, coefficient, sum(CONSTANT, this.above(present(part.args.at(-1))))));
      } else {
        const clamped = clampedInteger(part);
        if (clamped === null) return null;
        orders.push(orderOfFactor(factorOf(clamped.name), coefficient.times(clamped.slope)));
      }
    }
    return product(...orders);
  }

  /** `fact(n + k)` is `n^k * fact(n)`, up to a constant. */
  private factorial(index: Formula): Order {
    if (isWithin(this.above(index), CONSTANT)) return CONSTANT;
    const [a, b] = index.kind === "apply" ? index.args : [index, number(0)];
    const operator = index.kind === "apply" ? index.operator : "+";
    const [part, offset] = operator === "+" && a?.kind === "number" ? [b, a] : [a, b];
    const shifted = operator === "+" || operator === "-" || operator === "monus";
    if (!shifted || part?.kind !== "variable" || offset?.kind !== "number" || offset.value.sign < 0) {
      return fastGrowing(apply("fact", index), index);
    }
    const degree = Rational.of(operator === "+" ? offset.value.floor() : -offset.value.floor());
    return product(orderOfFactor(variableFactor(part.name), degree), orderOfFactor(factorialFactor(part.name)));
  }
}

function positive(above: Order): Estimate {
  return { above, below: ZERO };
}

/** A value of this size that is negative only if `like` is. */
function signed(size: Order, like: Formula): Estimate {
  return { above: size, below: isNonNegative(like) ? ZERO : size };
}

function opposite({ above, below }: Estimate): Estimate {
  return { above: below, below: above };
}

function either(a: Estimate, b: Estimate): Estimate {
  return { above: sum(a.above, b.above), below: sum(a.below, b.below) };
}

function times(a: Estimate, b: Estimate): Estimate {
  return {
    above: sum(product(a.above, b.above), product(a.below, b.below)),
    below: sum(product(a.above, b.below), product(a.below, b.above)),
  };
}

function inverseOf(divisor: Formula): Order | null {
  const [least] = floorWhereNonzero(divisor);
  return least === undefined ? null : power([least], Rational.of(-1));
}

function baseOfLogarithm(formula: Formula): Rational | null {
  if (formula.kind !== "apply") return null;
  if (formula.operator === "log2") return Rational.of(2);
  const base = formula.operator === "log" ? constantOf(present(formula.args[0])) : null;
  return base !== null && base.compare(Rational.ONE) > 0 ? base : null;
}

/** For `monus(k*n + c, d)` or `max(k*n + c, d)` with a signed `n`: that is at most `|k|*|n|` and a constant. */
function clampedInteger(formula: Formula): { name: string; slope: Rational } | null {
  if (formula.kind !== "apply" || (formula.operator !== "monus" && formula.operator !== "max")) return null;
  const [only, other] = formula.args.flatMap((argument) => summandsOf(argument));
  if (other !== undefined || only?.part.kind !== "variable" || !isNonNegative(formula)) return null;
  return sortOf(only.part.name) === "Int" ? { name: only.part.name, slope: only.coefficient.abs() } : null;
}

function opaque(formula: Formula): Order {
  return orderOfFactor(opaqueFactor(formula, [], true));
}

/** For a formula that is at least exponential in `index`. */
function fastGrowing(formula: Formula, index: Formula): Order {
  const vanishes = !isAtLeast(formula, 1) && !isAtLeast(index, 1);
  return orderOfFactor(opaqueFactor(formula, linearIn(index), vanishes));
}

/** The variables in which a formula is at least linear. */
function linearIn(formula: Formula): string[] {
  return floorOf(formula).flatMap((term) => term.map(({ factor }) => factor.key));
}

/** The exponent without an added constant, in a form that reads back. */
function naturalExponent(exponent: Formula): Formula {
  if (exponent.kind === "apply" && (exponent.operator === "+" || exponent.operator === "-")) {
    if (exponent.args[1]?.kind === "number") return naturalExponent(present(exponent.args[0]));
  }
  return isIntegral(exponent) ? exponent : apply("div", exponent, number(1));
}

/** The estimate where a variable takes finitely many values, and so do the factors in it alone. */
function whereBounded({ above, below }: Estimate, name: string): Estimate {
  const without = (order: Order): Order =>
    sum(order.map((monomial) => monomial.filter(({ factor }) => soleVariable(factor.formula) !== name)));
  return { above: without(above), below: without(below) };
}

/** The one variable of a formula, if that is a natural. */
function soleVariable(formula: Formula): string | null {
  const [name, other] = variablesOf(formula);
  return name !== undefined && other === undefined && sortOf(name) === "Nat" ? name : null;
}

/** What a formula in one natural variable does once that is large enough: its sign, and its order from both sides. */
import { present } from "../../base/errors.js";
import type { Formula, Operator } from "../formula.js";
import { isIntegral, isNonNegative } from "../integral.js";
import { type Atom, Polynomial, soleAtom, type Summand, TooComplex, UNIT } from "../polynomial.js";
import { Rational } from "../rational.js";
import {
  exponentialFactor,
  factorialFactor,
  fibonacciFactor,
  logarithm,
  powerOfLogarithm,
  variableFactor,
} from "./factors.js";
import { CONSTANT, isNegligible, isWithin, type Order, orderOfFactor, power, product, sum } from "./order.js";
import { constantOf } from "./shape.js";

/** From some point on the value has this sign, and its size lies between two positive multiples of the order. */
export interface Behaviour {
  readonly sign: -1 | 0 | 1;
  readonly order: Order;
}

/** What is known of an atom for large values. */
interface Known {
  readonly size: Order;
  /** It is positive and at least a multiple of `size`, which is one monomial. */
  readonly tight: boolean;
  readonly nonNegative: boolean;
  /** It differs by a bounded amount from the logarithm of this power of the variable. */
  readonly logarithm?: { readonly base: Rational; readonly of: Order };
}

const MAX_DEGREE = 32n;

export class Eventual {
  private readonly done = new Map<Formula, Polynomial>();
  private readonly known = new Map<string, Known>();
  private readonly variable: Polynomial;

  /** `sizeOf` bounds the absolute value of a part that is not understood here. */
  constructor(
    private readonly name: string,
    private readonly sizeOf: (formula: Formula) => Order,
  ) {
    this.variable = Polynomial.variable(name);
    this.known.set(name, tight(orderOfFactor(variableFactor(name))));
  }

  behaviour(formula: Formula): Behaviour | null {
    return unlessTooComplex(() => this.lead(this.expand(formula)));
  }

  /** An order that the formula does not exceed, once equal terms have cancelled. */
  above(formula: Formula): Order | null {
    return unlessTooComplex(() => {
      const rising = this.expand(formula).summands.filter((summand) => this.signOf(summand) !== -1);
      return sum(...rising.map((summand) => this.sizeOfSummand(summand)));
    });
  }

  /** A polynomial over atoms that equals the formula at all large values. */
  private expand(formula: Formula): Polynomial {
    if (formula.kind === "variable") return this.variable;
    if (formula.kind === "number") return Polynomial.constant(formula.value);
    let expanded = this.done.get(formula);
    if (expanded === undefined) {
      const constant = constantOf(formula);
      expanded = constant === null ? this.application(formula) : Polynomial.constant(constant);
      this.done.set(formula, expanded);
    }
    return expanded;
  }

  private application(formula: Formula & { kind: "apply" }): Polynomial {
    const { operator } = formula;
    const args = formula.args.map((argument) => this.expand(argument));
    const [a = Polynomial.ZERO, b = a, c = a] = args;
    const decided = this.decided(operator, a, b, c);
    if (decided !== null) return decided;
    const key = `${operator}(${args.map((argument) => argument.key).join(", ")})`;
    const atom = (name: string, known: Known): Polynomial => {
      this.known.set(name, known);
      return Polynomial.atom({ key: name, operator, args, integer: false, least: null });
    };
    if (operator === "div" && b.value !== null && b.value.floor() > 0n && this.lead(a)?.sign === 1) {
      const fraction = atom(`fraction ${key}`, { size: CONSTANT, tight: false, nonNegative: true });
      return a.scaled(Rational.of(1, b.value.floor())).minus(fraction);
    }
    const known = this.exactly(formula, a, b);
    return atom(key, known ?? { size: this.sizeOf(formula), tight: false, nonNegative: isNonNegative(formula) });
  }

  /** The ring's operations, and the choices that large values settle. */
  private decided(operator: Operator, a: Polynomial, b: Polynomial, c: Polynomial): Polynomial | null {
    const choose = (test: Polynomial, below: Polynomial, zero: Polynomial, above: Polynomial): Polynomial | null => {
      const sign = this.lead(test)?.sign;
      return sign === undefined ? null : present([below, zero, above][sign + 1]);
    };
    const degree = b.value?.floor() ?? -1n;
    switch (operator) {
      case "+":
        return a.plus(b);
      case "-":
        return a.minus(b);
      case "*":
        return a.times(b);
      case "/":
        return b.value && (b.isZero ? b : a.scaled(Rational.ONE.over(b.value)));
      case "^":
        return degree >= 0n && degree <= MAX_DEGREE ? a.power(Number(degree)) : null;
      case "monus":
        return choose(a.minus(b), Polynomial.ZERO, Polynomial.ZERO, a.minus(b));
      case "min":
        return choose(a.minus(b), a, a, b);
      case "max":
        return choose(a.minus(b), b, a, a);
      case "ifz":
        return choose(a, c, b, c);
      default:
        return null;
    }
  }

  /** The order of an application from both sides, where its arguments show it. */
  private exactly({ operator, args }: Formula & { kind: "apply" }, a: Polynomial, b: Polynomial): Known | null {
    const [first, second] = [this.positive(a), this.positive(b)];
    switch (operator) {
      case "/":
      case "div": {
        const quotient = first && second && product(first, power(second, Rational.of(-1)));
        const isWhole = operator === "/" || args.every(isIntegral);
        return quotient && isWhole && grows(quotient) && isPlain(quotient) ? tight(quotient) : null;
      }
      case "isqrt":
        return first && grows(first) ? tight(power(first, Rational.of(1n, 2n))) : null;
      case "log2":
      case "log": {
        const base = operator === "log" ? a.value : Rational.of(2);
        if (base === null || base.compare(Rational.ONE) <= 0 || second === null || !grows(second)) return null;
        const size = logarithm(second);
        if (size.length > 1 || size.flat().some(({ factor }) => !factor.exact)) return null;
        const isPower = second.flat().every(({ factor }) => factor.formula.kind === "variable");
        return { ...tight(size), ...(isPower && { logarithm: { base, of: second } }) };
      }
      case "^":
        if (first !== null && b.value !== null && b.value.sign > 0)
          return tight(power(first, Rational.of(b.value.floor())));
        return a.value !== null && a.value.compare(Rational.ONE) > 0 ? this.exponential(b, a.value) : null;
      case "fib":
        return first && grows(first) ? this.exponential(a, null) : null;
      case "fact": {
        const offset = a.minus(this.variable).value;
        if (offset === null) return null;
        const shift = orderOfFactor(variableFactor(this.name), Rational.of(offset.floor()));
        return tight(product(shift, orderOfFactor(factorialFactor(this.name))));
      }
      default:
        return null;
    }
  }

  /** `radix^index`, or with null `fib(index)`. */
  private exponential(index: Polynomial, radix: Rational | null): Known | null {
    const orders: Order[] = [];
    for (const summand of index.summands) {
      const { monomial, coefficient } = summand;
      if (monomial === UNIT || isWithin(this.sizeOfSummand(summand), CONSTANT)) continue;
      const atom = soleAtom(monomial);
      const log = atom && this.about(atom).logarithm;
      if (atom?.key === this.name)
        orders.push(
          orderOfFactor(radix ? exponentialFactor(radix, this.name) : fibonacciFactor(this.name), coefficient),
        );
      else if (log && radix && coefficient.sign > 0)
        orders.push(powerOfLogarithm(radix, log.base, coefficient, log.of));
      else return null;
    }
    return tight(product(...orders));
  }

  /** One summand decides, when each other one is negligible beside it, or no larger and of its sign. */
  private lead({ summands }: Polynomial): Behaviour | null {
    if (summands.length === 0) return { sign: 0, order: [] };
    for (const leader of summands) {
      if (!leader.monomial.factors.every(([atom]) => this.about(atom).tight)) continue;
      const { sign } = leader.coefficient;
      const order = this.sizeOfSummand(leader);
      const yields = (other: Summand): boolean => {
        const size = this.sizeOfSummand(other);
        if (this.signOf(other) === sign) return isWithin(size, order);
        return size.every((monomial) => isNegligible(monomial, present(order[0])));
      };
      if (summands.every((other) => other === leader || yields(other))) return { sign, order };
    }
    return null;
  }

  private positive(polynomial: Polynomial): Order | null {
    const behaviour = this.lead(polynomial);
    return behaviour?.sign === 1 ? behaviour.order : null;
  }

  private signOf({ monomial, coefficient }: Summand): -1 | 0 | 1 | null {
    return monomial.factors.every(([atom]) => this.about(atom).nonNegative) ? coefficient.sign : null;
  }

  private sizeOfSummand({ monomial }: Summand): Order {
    return product(...monomial.factors.map(([atom, degree]) => power(this.about(atom).size, Rational.of(degree))));
  }

  private about({ key }: Atom): Known {
    return present(this.known.get(key));
  }
}

function tight(size: Order): Known {
  return { size, tight: true, nonNegative: true };
}

function grows(order: Order): boolean {
  return order.some((monomial) => isNegligible([], monomial));
}

/** Whether it divides by nothing that may be 0, as an order must. */
export function isPlain(order: Order): boolean {
  return order.flat().every(({ factor, exponent }) => exponent.sign > 0 || (factor.exact && !factor.vanishes));
}

function unlessTooComplex<T>(compute: () => T): T | null {
  try {
    return compute();
  } catch (error) {
    if (error instanceof TooComplex) return null;
    throw error;
  }
}

import { bitLength } from "../naturals.js";
import { gcd, Rational } from "../rational.js";

/** `coefficient · log_base(argument)`. A null argument is the golden ratio. */
interface Term {
  readonly coefficient: Rational;
  readonly base: Rational;
  readonly argument: Rational | null;
}

const TWO = Rational.of(2);
/** A term is estimated to about 1e-15 of its size, so a sum that is this far from 0 has the sign of its estimate. */
const MARGIN = 1e-9;
/** Of the powers that an exact comparison multiplies out. */
const MAX_BITS = 1_000_000;
/** The largest denominator with which a logarithm is recognised as a fraction. */
const MAX_DENOMINATOR = 1_000;

/** A real number such as `log2(3) - 1`: a rational combination of logarithms, whose sign is never guessed. */
export class Exponent {
  static readonly ONE = Exponent.of(Rational.ONE);
  /** `log2` of the golden ratio. */
  static readonly GOLDEN = new Exponent(Rational.ZERO, [{ coefficient: Rational.ONE, base: TWO, argument: null }]);

  private constructor(
    private readonly constant: Rational,
    private readonly terms: readonly Term[],
  ) {}

  static of(value: Rational): Exponent {
    return new Exponent(value, []);
  }

  /** The base is above 1, and the argument above 0. */
  static log(base: Rational, argument: Rational): Exponent {
    const value = rationalLogarithm(base, argument);
    return value ? Exponent.of(value) : new Exponent(Rational.ZERO, [{ coefficient: Rational.ONE, base, argument }]);
  }

  static sum(parts: readonly Exponent[]): Exponent {
    const terms = new Map<string, Term>();
    for (const term of parts.flatMap((part) => part.terms)) {
      const key = `${term.base} ${term.argument}`;
      terms.set(key, { ...term, coefficient: term.coefficient.plus(terms.get(key)?.coefficient ?? Rational.ZERO) });
    }
    return new Exponent(
      parts.reduce((total, { constant }) => total.plus(constant), Rational.ZERO),
      [...terms.values()].filter(({ coefficient }) => coefficient.sign !== 0),
    );
  }

  /** Its value, where that is known to be rational. */
  get rational(): Rational | null {
    return this.terms.length === 0 ? this.constant : null;
  }

  times(factor: Rational): Exponent {
    const terms = this.terms.map((term) => ({ ...term, coefficient: term.coefficient.times(factor) }));
    return new Exponent(this.constant.times(factor), terms);
  }

  compare(other: Exponent): -1 | 0 | 1 | null {
    return Exponent.sum([this, other.times(Rational.of(-1))]).sign();
  }

  approximately(): number {
    return this.estimates().reduce((total, part) => total + part);
  }

  /** Null where it is too near 0 to estimate, and cannot be written as one logarithm. */
  sign(): -1 | 0 | 1 | null {
    if (this.terms.length === 0) return this.constant.sign;
    const estimate = this.approximately();
    const size = this.estimates().reduce((total, part) => total + Math.abs(part), Number.MIN_VALUE / MARGIN ** 3);
    if (Math.abs(estimate) > MARGIN * size) return estimate > 0 ? 1 : -1;
    return this.asLogarithm(this.terms[0]?.base ?? TWO)?.argument.compare(Rational.ONE) ?? null;
  }

  /** It is `log_base(argument) / divisor`. */
  asLogarithm(base: Rational): { readonly argument: Rational; readonly divisor: bigint } | null {
    const powers = [{ value: base, exponent: this.constant }];
    for (const { coefficient, base: own, argument } of this.terms) {
      const ratio = rationalLogarithm(own, base);
      if (argument === null || ratio === null) return null;
      powers.push({ value: argument, exponent: coefficient.times(ratio) });
    }
    const divisor = powers.reduce(
      (lcm, { exponent: { denominator } }) => (lcm * denominator) / gcd(lcm, denominator),
      1n,
    );
    let argument = Rational.ONE;
    for (const { value, exponent } of powers) {
      const times = exponent.times(Rational.of(divisor)).numerator;
      if (Math.abs(Number(times)) * bitsOf(value) > MAX_BITS) return null;
      argument = argument.times(value.power(times));
    }
    return { argument, divisor };
  }

  private estimates(): number[] {
    const logarithms = this.terms.map(({ coefficient, base, argument }) => {
      const top = argument === null ? Math.log((1 + Math.sqrt(5)) / 2) : naturalLogarithm(argument);
      return (approximate(coefficient) * top) / naturalLogarithm(base);
    });
    return [approximate(this.constant), ...logarithms];
  }
}

/** An estimate proposes the fraction, and exact powers confirm it. */
function rationalLogarithm(base: Rational, argument: Rational): Rational | null {
  if (base.equals(argument)) return Rational.ONE;
  const estimate = naturalLogarithm(argument) / naturalLogarithm(base);
  // A base that is a q-th power has at least q binary digits.
  for (let q = 1; q <= Math.min(bitsOf(base), MAX_DENOMINATOR); q++) {
    const p = Math.round(estimate * q);
    if (!(Math.abs(estimate * q - p) < 1e-6) || Math.abs(p) > bitsOf(argument)) continue;
    if (q * bitsOf(argument) > 4 * MAX_BITS) return null;
    return base.power(BigInt(p)).equals(argument.power(BigInt(q))) ? Rational.of(p, BigInt(q)) : null;
  }
  return null;
}

function bitsOf(value: Rational): number {
  return Math.max(bitLength(value.abs().numerator), bitLength(value.denominator));
}

/** A mantissa and a power of two, so that no number is too long for floating point. */
function split(value: bigint): readonly [mantissa: number, shift: number] {
  const shift = Math.max(0, bitLength(value < 0n ? -value : value) - 64);
  return [Number(value >> BigInt(shift)), shift];
}

function approximate({ numerator, denominator }: Rational): number {
  const [[top, up], [bottom, down]] = [split(numerator), split(denominator)];
  return (top / bottom) * 2 ** (up - down);
}

/** Its error is small beside its value, also near 1. */
function naturalLogarithm(value: Rational): number {
  const excess = approximate(value.minus(Rational.ONE));
  if (Math.abs(excess) < 0.5) return Math.log1p(excess);
  const [[top, up], [bottom, down]] = [split(value.numerator), split(value.denominator)];
  return Math.log(top / bottom) + (up - down) * Math.LN2;
}

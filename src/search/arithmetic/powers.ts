/** Normal forms of powers: `4^(n + 1)` is `4 * (2^n)^2`. */
import { applyOperator } from "../../logic/evaluate.js";
import { Rational } from "../../logic/rational.js";
import { opaque, operands } from "./atom.js";
import { hasNaturalSummands, isInteger, isNatural } from "./evident.js";
import { type Atom, MAX_POWER, Polynomial, UNIT } from "../../logic/polynomial.js";

export const MAX_EXPANDED_POWER = 64n;
export const SMALL_PRIMES = [2n, 3n, 5n, 7n];

export function power(base: Polynomial, exponent: Polynomial): Polynomial {
  if (base.value?.equals(Rational.ONE)) return base;
  const whole = exponent.value?.floor();
  const most = base.asAtom === null ? MAX_EXPANDED_POWER : MAX_POWER;
  if (whole !== undefined && whole >= 0n && whole <= most) return base.power(Number(whole));
  if (!isInteger(exponent)) return opaque("^", base, exponent);

  // b^(i + j) = b^i * b^j holds for integers when b is not 0, and for naturals always.
  const constant = base.value?.sign === 0 ? null : base.value;
  const parts: Polynomial[] = [];
  let rest = exponent;
  for (const { monomial, coefficient } of exponent.summands) {
    const copies = coefficient.floor();
    const unit = Polynomial.monomial(monomial);
    if (constant !== null && monomial.key === UNIT.key) {
      parts.push(Polynomial.constant(applyOperator("^", [constant, Rational.of(copies)])));
    } else if (copies > 0n && copies <= MAX_EXPANDED_POWER && hasNaturalSummands(unit)) {
      parts.push((monomial.key === UNIT.key ? base : naturalPower(base, unit)).power(Number(copies)));
    } else continue;
    rest = rest.minus(unit.scaled(copies));
  }
  if (constant === null && !isNatural(rest)) return opaque("^", base, exponent);
  return Polynomial.product(rest.isZero ? parts : [...parts, opaque("^", base, rest)]);
}

/** Distributes a natural exponent over a base that is a product. */
function naturalPower(base: Polynomial, exponent: Polynomial): Polynomial {
  const [only] = base.summands;
  if (only === undefined || base.summands.length > 1) return opaque("^", base, exponent);
  const factors = only.monomial.factors.map(([atom, copies]) => atomPower(atom, exponent).power(copies));
  return Polynomial.product([constantPower(only.coefficient, exponent), ...factors]);
}

function atomPower(atom: Atom, exponent: Polynomial): Polynomial {
  if (atom.operator === "^") {
    const [base, inner] = operands(atom.args);
    if (isNatural(inner)) return power(base, inner.times(exponent));
  }
  return opaque("^", Polynomial.atom(atom), exponent);
}

function constantPower(base: Rational, exponent: Polynomial): Polynomial {
  if (!base.isInteger) return opaque("^", Polynomial.constant(base), exponent);
  const parts: Polynomial[] = [];
  let rest = base.numerator;
  for (const prime of SMALL_PRIMES) {
    for (; rest % prime === 0n && parts.length < MAX_EXPANDED_POWER; rest /= prime) {
      parts.push(opaque("^", Polynomial.constant(prime), exponent));
    }
  }
  return Polynomial.product(rest === 1n ? parts : [...parts, opaque("^", Polynomial.constant(rest), exponent)]);
}

import { type Operator, sortOf } from "./formula.js";
import { gcd, Rational } from "./rational.js";

/** A variable, or an operator that the ring laws cannot open. Equal keys mean equal atoms. */
export interface Atom {
  readonly key: string;
  /** Null for a variable, whose key is its name. */
  readonly operator: Operator | null;
  readonly args: readonly Polynomial[];
  readonly integer: boolean;
  /** A value that the atom is known never to go below. */
  readonly least: 0 | 1 | null;
}

export type Factor = readonly [atom: Atom, power: number];

export interface Monomial {
  readonly key: string;
  /** Sorted by key, with positive powers. */
  readonly factors: readonly Factor[];
}

export interface Summand {
  readonly monomial: Monomial;
  readonly coefficient: Rational;
}

/** A normal form outgrew what is worth reasoning about. The claim that needed it stays open. */
export class TooComplex extends Error {}

const MAX_PRODUCT_TERMS = 40_000;
/** Of one atom. A few definitions that square their argument reach powers that no case analysis can multiply out. */
export const MAX_POWER = 256;

export const UNIT: Monomial = { key: "", factors: [] };

export function byKey(a: { readonly key: string }, b: { readonly key: string }): number {
  return a.key < b.key ? -1 : a.key > b.key ? 1 : 0;
}

export function monomialOf(factors: readonly Factor[]): Monomial {
  const powers = new Map<string, Factor>();
  for (const [atom, power] of factors) powers.set(atom.key, [atom, power + (powers.get(atom.key)?.[1] ?? 0)]);
  const sorted = [...powers.values()].filter(([, power]) => power !== 0).sort(([a], [b]) => byKey(a, b));
  if (sorted.some(([, power]) => power > MAX_POWER)) throw new TooComplex();
  return { key: sorted.map(([atom, power]) => `${atom.key}^${power}`).join("*"), factors: sorted };
}

export function degreeOf(monomial: Monomial): number {
  return monomial.factors.reduce((sum, [, power]) => sum + power, 0);
}

/** `monomial / divisor`, when that is a monomial. */
export function quotientOf(monomial: Monomial, divisor: Monomial): Monomial | null {
  const divides = divisor.factors.every(([atom, power]) =>
    monomial.factors.some(([other, available]) => other.key === atom.key && available >= power),
  );
  if (!divides) return null;
  return monomialOf([...monomial.factors, ...divisor.factors.map(([atom, power]): Factor => [atom, -power])]);
}

/** The atom that a monomial is, when it has one factor to the first power. */
export function soleAtom({ factors }: Monomial): Atom | null {
  const [first] = factors;
  return factors.length === 1 && first?.[1] === 1 ? first[0] : null;
}

/** An element of the free commutative ring over atoms, with rational coefficients. */
export class Polynomial {
  static readonly ZERO = new Polynomial(new Map());
  static readonly ONE = Polynomial.constant(1);

  readonly summands: readonly Summand[];
  private cachedKey: string | undefined;

  private constructor(private readonly table: ReadonlyMap<string, Summand>) {
    this.summands = [...table.values()];
  }

  static of(summands: Iterable<Summand>): Polynomial {
    const table = new Map<string, Summand>();
    for (const summand of summands) {
      const { monomial } = summand;
      const earlier = table.get(monomial.key);
      const sum = earlier ? { monomial, coefficient: earlier.coefficient.plus(summand.coefficient) } : summand;
      if (sum.coefficient.sign === 0) table.delete(monomial.key);
      else table.set(monomial.key, sum);
    }
    return new Polynomial(table);
  }

  static constant(value: Rational | bigint | number): Polynomial {
    return Polynomial.monomial(UNIT, value instanceof Rational ? value : Rational.of(value));
  }

  static monomial(monomial: Monomial, coefficient: Rational = Rational.ONE): Polynomial {
    return Polynomial.of([{ monomial, coefficient }]);
  }

  static atom(atom: Atom): Polynomial {
    return Polynomial.monomial({ key: `${atom.key}^1`, factors: [[atom, 1]] });
  }

  static variable(name: string): Polynomial {
    return Polynomial.atom({
      key: name,
      operator: null,
      args: [],
      integer: true,
      least: sortOf(name) === "Nat" ? 0 : null,
    });
  }

  static sum(parts: readonly Polynomial[]): Polynomial {
    return Polynomial.of(parts.flatMap((part) => part.summands));
  }

  static product(parts: readonly Polynomial[]): Polynomial {
    return parts.reduce((product, part) => product.times(part), Polynomial.ONE);
  }

  get key(): string {
    return (this.cachedKey ??= this.summands
      .map(({ monomial, coefficient }) => `${coefficient.toString()} ${monomial.key}`)
      .sort()
      .join("+"));
  }

  get isZero(): boolean {
    return this.summands.length === 0;
  }

  /** The polynomial's value when it is a constant. */
  get value(): Rational | null {
    return this.summands.length === (this.table.has(UNIT.key) ? 1 : 0) ? this.coefficient(UNIT) : null;
  }

  /** The atom that the polynomial is, if it is one. */
  get asAtom(): Atom | null {
    const [first] = this.summands;
    return this.summands.length === 1 && first?.coefficient.equals(Rational.ONE) ? soleAtom(first.monomial) : null;
  }

  get degree(): number {
    return this.summands.reduce((degree, { monomial }) => Math.max(degree, degreeOf(monomial)), 0);
  }

  /** The least positive integer whose multiple of the polynomial has integer coefficients. */
  get denominator(): bigint {
    return this.summands.reduce(
      (lcm, { coefficient: { denominator } }) => (lcm * denominator) / gcd(lcm, denominator),
      1n,
    );
  }

  coefficient(monomial: Monomial): Rational {
    return this.table.get(monomial.key)?.coefficient ?? Rational.ZERO;
  }

  filter(keep: (summand: Summand) => boolean): Polynomial {
    return Polynomial.of(this.summands.filter(keep));
  }

  /** The two polynomials with positive coefficients whose difference this is. */
  sides(): readonly [positive: Polynomial, negative: Polynomial] {
    return [
      this.filter(({ coefficient }) => coefficient.sign > 0),
      this.filter(({ coefficient }) => coefficient.sign < 0).negated(),
    ];
  }

  plus(other: Polynomial | number): Polynomial {
    return Polynomial.sum([this, typeof other === "number" ? Polynomial.constant(other) : other]);
  }

  minus(other: Polynomial | number): Polynomial {
    return this.plus(typeof other === "number" ? -other : other.negated());
  }

  negated(): Polynomial {
    return this.scaled(-1);
  }

  scaled(factor: Rational | bigint | number): Polynomial {
    const by = factor instanceof Rational ? factor : Rational.of(factor);
    return Polynomial.of(
      this.summands.map(({ monomial, coefficient }) => ({ monomial, coefficient: coefficient.times(by) })),
    );
  }

  times(other: Polynomial): Polynomial {
    if (this === Polynomial.ONE) return other;
    if (this.summands.length * other.summands.length > MAX_PRODUCT_TERMS) throw new TooComplex();
    return Polynomial.of(
      this.summands.flatMap((left) =>
        other.summands.map((right) => ({
          monomial: multiply(left.monomial, right.monomial),
          coefficient: left.coefficient.times(right.coefficient),
        })),
      ),
    );
  }

  power(exponent: number): Polynomial {
    if (exponent > MAX_POWER) throw new TooComplex();
    return exponent === 1 ? this : Polynomial.product(Array.from({ length: exponent }, () => this));
  }

  /** The image under the ring homomorphism that sends each atom to `image(atom)`, or to itself on null. */
  map(image: (atom: Atom) => Polynomial | null): Polynomial {
    const images = this.summands.map(({ monomial }) => monomial.factors.map(([atom]) => image(atom)));
    if (images.every((row) => row.every((found) => found === null))) return this;
    return Polynomial.sum(
      this.summands.map(({ monomial, coefficient }, row) =>
        monomial.factors.reduce(
          (product, [atom, power], column) =>
            product.times((images[row]?.[column] ?? Polynomial.atom(atom)).power(power)),
          Polynomial.constant(coefficient),
        ),
      ),
    );
  }
}

function multiply(left: Monomial, right: Monomial): Monomial {
  if (left.factors.length === 0) return right;
  return right.factors.length === 0 ? left : monomialOf([...left.factors, ...right.factors]);
}

/** A summand of the highest degree in a polynomial that is not zero. */
export function leadingSummand({ summands }: Polynomial): Summand {
  return summands.reduce((best, next) => (degreeOf(next.monomial) > degreeOf(best.monomial) ? next : best));
}

/** Every atom of the polynomials once, each after the atoms inside it. */
export function atomsOf(...polynomials: readonly Polynomial[]): Atom[] {
  const found = new Map<string, Atom>();
  const visit = (polynomial: Polynomial): void => {
    for (const { monomial } of polynomial.summands) {
      for (const [atom] of monomial.factors) {
        if (found.has(atom.key)) continue;
        atom.args.forEach(visit);
        found.set(atom.key, atom);
      }
    }
  };
  polynomials.forEach(visit);
  return [...found.values()];
}

export function namesIn(...polynomials: readonly Polynomial[]): string[] {
  return atomsOf(...polynomials).flatMap((atom) => (atom.operator === null ? [atom.key] : []));
}

/** The polynomials without repeats, in order. */
export function distinct(polynomials: readonly Polynomial[]): Polynomial[] {
  return [...new Map(polynomials.map((polynomial) => [polynomial.key, polynomial])).values()];
}

export function isNonNegativeMonomial({ factors }: Monomial): boolean {
  return factors.every(([atom, power]) => atom.least !== null || power % 2 === 0);
}

/** Every summand is at least 0 on its own. */
export function hasPositiveCoefficients(polynomial: Polynomial): boolean {
  return polynomial.summands.every(
    ({ monomial, coefficient }) => coefficient.sign > 0 && isNonNegativeMonomial(monomial),
  );
}

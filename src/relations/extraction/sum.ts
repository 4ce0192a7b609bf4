import type { BinaryOperator } from "../../core/term.js";
import { bitLength } from "../../logic/naturals.js";

/** The operators that do not dissolve into a linear form. `-` stops at 0, and a comparison is 0 or 1. */
export type Nonlinear = Exclude<BinaryOperator, "+" | ">" | ">=">;

/** A natural that is not taken apart. Equal keys mean equal values. */
export type Atom = { readonly key: string; readonly size: number } & (
  | { readonly kind: "variable" }
  | { readonly kind: "operation"; readonly operator: Nonlinear; readonly left: Sum; readonly right: Sum }
);

export interface Summand {
  readonly atom: Atom;
  readonly coefficient: bigint;
}

/** Past this size a sum is named by a call and not copied, so that no formula grows exponentially. */
export const MAX_SIZE = 100;

const BITS_PER_NODE = 64;

/**
 * A symbolic natural: a constant plus multiples of atoms. Only a cost, from which a stage that was paid earlier is
 * taken off, has a negative constant; only a difference made by `minus` has negative coefficients.
 */
export class Sum {
  static readonly ZERO = Sum.of(0);

  private knownKey: string | null = null;

  private constructor(
    readonly constant: bigint,
    private readonly byKey: ReadonlyMap<string, Summand>,
  ) {}

  static of(constant: bigint | number): Sum {
    return new Sum(BigInt(constant), new Map());
  }

  static variable(name: string): Sum {
    return Sum.atom({ kind: "variable", key: name, size: 1 });
  }

  static atom(atom: Atom): Sum {
    return Sum.from(0n, [{ atom, coefficient: 1n }]);
  }

  static from(constant: bigint, summands: Iterable<Summand>): Sum {
    const byKey = new Map<string, Summand>();
    for (const { atom, coefficient } of summands) {
      const total = coefficient + (byKey.get(atom.key)?.coefficient ?? 0n);
      if (total === 0n) byKey.delete(atom.key);
      else byKey.set(atom.key, { atom, coefficient: total });
    }
    return new Sum(constant, byKey);
  }

  get summands(): Summand[] {
    return [...this.byKey.values()];
  }

  get isConstant(): boolean {
    return this.byKey.size === 0;
  }

  get isZero(): boolean {
    return this.isConstant && this.constant === 0n;
  }

  /** The atom that the whole sum is, if it is one. */
  get soleAtom(): Atom | null {
    if (this.byKey.size !== 1 || this.constant !== 0n) return null;
    const [only] = this.byKey.values();
    return only?.coefficient === 1n ? only.atom : null;
  }

  /** Identifies the sum without its constant. */
  get linearKey(): string {
    return (this.knownKey ??= this.summands
      .map(({ atom, coefficient }) => `${atom.key}*${coefficient.toString(16)}`)
      .sort()
      .join("+"));
  }

  get key(): string {
    return `${this.linearKey}#${this.constant.toString(16)}`;
  }

  /** About the number of nodes when written out, where a long numeral counts as several. */
  get size(): number {
    const digits = (value: bigint): number => Math.floor(bitLength(value) / BITS_PER_NODE);
    let size = 1 + digits(this.constant);
    for (const { atom, coefficient } of this.byKey.values()) size += atom.size + digits(coefficient);
    return size;
  }

  shifted(amount: bigint | number): Sum {
    return new Sum(this.constant + BigInt(amount), this.byKey);
  }

  plus(other: Sum): Sum {
    if (other.isConstant) return this.shifted(other.constant);
    return Sum.from(this.constant + other.constant, [...this.summands, ...other.summands]);
  }

  minus(other: Sum): Sum {
    return this.plus(other.scaled(-1n));
  }

  scaled(factor: bigint): Sum {
    const summands = this.summands.map(({ atom, coefficient }) => ({ atom, coefficient: coefficient * factor }));
    return Sum.from(this.constant * factor, summands);
  }

  /** The two sums without negative parts whose difference this is. */
  sides(): [Sum, Sum] {
    const positive = ({ constant, summands }: Sum): Sum =>
      Sum.from(
        constant > 0n ? constant : 0n,
        summands.filter(({ coefficient }) => coefficient > 0n),
      );
    return [positive(this), positive(this.scaled(-1n))];
  }

  addVariablesTo(names: Set<string>): void {
    for (const { atom } of this.byKey.values()) {
      if (atom.kind === "variable") names.add(atom.key);
      else for (const side of [atom.left, atom.right]) side.addVariablesTo(names);
    }
  }
}

export function mentions(sums: readonly Sum[], names: readonly string[]): boolean {
  const used = new Set<string>();
  for (const sum of sums) sum.addVariablesTo(used);
  return names.some((name) => used.has(name));
}

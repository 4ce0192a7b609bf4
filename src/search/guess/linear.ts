/** Linear systems for fitting: searched modulo a prime, which is fast, and then solved exactly. */
import { present } from "../../base/errors.js";
import { Rational } from "../../logic/rational.js";

/** Below 2^26, so that a product of residues is exact in a double. */
export const PRIME = 67_108_859;
const BIG_PRIME = BigInt(PRIME);

export function residueOf({ numerator, denominator }: Rational): number {
  return denominator === 1n ? reduce(numerator) : multiply(reduce(numerator), inverse(reduce(denominator)));
}

function reduce(value: bigint): number {
  const remainder = Number(value % BIG_PRIME);
  return remainder < 0 ? remainder + PRIME : remainder;
}

export function multiply(a: number, b: number): number {
  const product = a * b;
  return product - Math.floor(product / PRIME) * PRIME;
}

function inverse(value: number): number {
  let [r, nextR, t, nextT] = [PRIME, value, 0, 1];
  while (nextR !== 0) {
    const quotient = Math.floor(r / nextR);
    [r, nextR, t, nextT] = [nextR, r - quotient * nextR, nextT, t - quotient * nextT];
  }
  return t < 0 ? t + PRIME : t;
}

/** Equations in reduced echelon form. A row holds the coefficients and then the right-hand side. */
export class Echelon {
  private readonly pivots: { readonly column: number; readonly row: number[] }[] = [];

  get rank(): number {
    return this.pivots.length;
  }

  add(row: number[]): "new" | "implied" | "contradicted" {
    for (const pivot of this.pivots) subtract(row, pivot.row, pivot.column);
    const column = row.findIndex((entry) => entry !== 0);
    if (column < 0) return "implied";
    if (column === row.length - 1) return "contradicted";
    const scale = inverse(row[column] ?? 1);
    for (let index = column; index < row.length; index++) row[index] = multiply(row[index] ?? 0, scale);
    for (const pivot of this.pivots) subtract(pivot.row, row, column);
    this.pivots.push({ column, row });
    return "new";
  }

  /** The unknowns that are not zero, with their residues, in the solution that prefers earlier ones. */
  support(): { readonly column: number; readonly residue: number }[] {
    const all = this.pivots.map(({ column, row }) => ({ column, residue: row.at(-1) ?? 0 }));
    return all.filter(({ residue }) => residue !== 0).sort((a, b) => a.column - b.column);
  }
}

const PLAIN_NUMERATOR = 20_000;
const PLAIN_DENOMINATORS = [1, 2, 4, 6, 12, 16, 18, 24, 27, 30, 60, 64, 120, 360, 720, 2520];

/** Whether the residue is that of a fraction which a person might write. Few residues are. */
export function isPlain(residue: number): boolean {
  return PLAIN_DENOMINATORS.some((denominator) => {
    const numerator = multiply(residue, denominator);
    return Math.min(numerator, PRIME - numerator) <= PLAIN_NUMERATOR;
  });
}

function subtract(row: number[], pivot: number[], column: number): void {
  const factor = PRIME - (row[column] ?? 0);
  if (factor === PRIME) return;
  for (let index = column; index < row.length; index++) {
    const sum = (row[index] ?? 0) + factor * (pivot[index] ?? 0);
    row[index] = sum - Math.floor(sum / PRIME) * PRIME;
  }
}

/** Solves for `size` unknowns from as many of the rows as it takes, or gives null when they do not determine them. */
export function solveExactly(size: number, rows: Iterable<readonly Rational[]>): Rational[] | null {
  const pivots = new Map<number, readonly Rational[]>();
  const eliminate = (row: readonly Rational[], pivot: readonly Rational[], column: number): readonly Rational[] => {
    const factor = present(row[column]);
    return factor.sign === 0 ? row : row.map((entry, index) => entry.minus(factor.times(present(pivot[index]))));
  };
  for (const fresh of rows) {
    if (pivots.size === size) break;
    const row = [...pivots].reduce((rest, [column, pivot]) => eliminate(rest, pivot, column), fresh);
    const column = row.findIndex(({ sign }) => sign !== 0);
    if (column < 0 || column === size) continue;
    const unit = row.map((entry) => entry.over(present(row[column])));
    for (const [other, pivot] of pivots) pivots.set(other, eliminate(pivot, unit, column));
    pivots.set(column, unit);
  }
  if (pivots.size < size) return null;
  return Array.from({ length: size }, (_, column) => present(pivots.get(column)?.[size]));
}

/** Convex polyhedra by the double description method of Motzkin and Chernikova, in whole numbers held as doubles. */
import { TooComplex } from "../../../logic/polynomial.js";
import { LIMITS } from "../limits.js";
import type { Work } from "../work.js";

/**
 * As a constraint, `v[0] + v[1]*x1 + ...` compared with 0. As a generator, the point `(v[1], ...) / v[0]`, or a
 * direction when `v[0]` is 0. Entries past the end are 0.
 */
export type Vector = readonly number[];

/** A cone's generators. Read as constraints, the lines are equations and the rays are inequalities `>= 0`. */
export interface Frame {
  readonly lines: readonly Vector[];
  readonly rays: readonly Vector[];
}

interface Ray {
  readonly vector: Vector;
  /** A bit for each constraint so far that it meets with equality. */
  readonly tight: Bits;
}

/** A set of small numbers, 32 to a word. */
type Bits = readonly number[];

function withBit(bits: Bits, index: number): Bits {
  const words = [...bits];
  while (words.length <= index >> 5) words.push(0);
  words[index >> 5] = (words[index >> 5] ?? 0) | (1 << (index & 31));
  return words;
}

function allBelow(count: number): Bits {
  return Array.from({ length: (count + 31) >> 5 }, (_, word) => (count >> 5 > word ? -1 : ~(-1 << (count & 31))));
}

function countShared(a: Bits, b: Bits): number {
  let count = 0;
  for (let at = 0; at < a.length; at++)
    for (let word = (a[at] ?? 0) & (b[at] ?? 0); word !== 0; word &= word - 1) count++;
  return count;
}

function includes(all: Bits, some: Bits): boolean {
  for (let at = 0; at < some.length; at++) if (((some[at] ?? 0) & ~(all[at] ?? 0)) !== 0) return false;
  return true;
}

export function dot(a: Vector, b: Vector): number {
  let sum = 0;
  for (let index = Math.min(a.length, b.length) - 1; index >= 0; index--) sum += (a[index] ?? 0) * (b[index] ?? 0);
  return sum;
}

export function axis(index: number): Vector {
  const vector = new Array<number>(index + 1).fill(0);
  vector[index] = 1;
  return vector;
}

export function opposite(vector: Vector): Vector {
  return vector.map((entry) => 0 - entry);
}

export function commonDivisor(entries: Vector): number {
  let divisor = 0;
  for (const entry of entries) {
    for (let rest = Math.abs(entry); rest !== 0;) [divisor, rest] = [rest, divisor % rest];
    if (divisor === 1) break;
  }
  return divisor;
}

/** `p*a + q*b` in lowest terms. */
function mix(p: number, a: Vector, q: number, b: Vector): Vector {
  const sum: number[] = [];
  for (let index = 0; index < a.length || index < b.length; index++) {
    const entry = p * (a[index] ?? 0) + q * (b[index] ?? 0) + 0;
    if (Math.abs(entry) > Number.MAX_SAFE_INTEGER) throw new TooComplex();
    sum.push(entry);
  }
  const divisor = commonDivisor(sum);
  return divisor > 1 ? sum.map((entry) => entry / divisor) : sum;
}

/** All of a frame's constraints as inequalities. */
export function inequalitiesOf({ lines, rays }: Frame): Vector[] {
  return [...lines, ...lines.map(opposite), ...rays];
}

/** Whether the constraint holds of all that the frame generates. */
export function satisfies({ lines, rays }: Frame, constraint: Vector): boolean {
  return lines.every((line) => dot(line, constraint) === 0) && rays.every((ray) => dot(ray, constraint) >= 0);
}

export class Polyhedron implements Frame {
  readonly rays: readonly Vector[];

  private constructor(
    readonly work: Work,
    readonly dimension: number,
    readonly lines: readonly Vector[],
    private readonly marked: readonly Ray[],
    /** The number of constraints so far. */
    private readonly count: number,
  ) {
    this.rays = marked.map(({ vector }) => vector);
  }

  /** The points that meet the constraints. */
  static of(work: Work, dimension: number, { lines, rays }: Frame): Polyhedron {
    return Polyhedron.cone(work, dimension, { lines, rays: [axis(0), ...rays] });
  }

  /**
   * The fewest constraints that describe what the frame generates. Each equation gives the last variable in it, which
   * no other constraint names.
   */
  static constraints(work: Work, dimension: number, generators: Frame): Frame {
    const dual = Polyhedron.cone(work, dimension, generators);
    let [pending, rays] = [dual.lines, dual.rays];
    let lines: Vector[] = [];
    for (let index = dimension; index > 0; index--) {
      const pivot = pending.find((line) => (line[index] ?? 0) !== 0);
      if (pivot === undefined) continue;
      const lead = pivot[index] ?? 0;
      const clear = (vector: Vector): Vector =>
        mix(Math.abs(lead), vector, -Math.sign(lead) * (vector[index] ?? 0), pivot);
      pending = pending.filter((line) => line !== pivot).map(clear);
      lines = [...lines.map(clear), lead > 0 ? opposite(pivot) : pivot];
      rays = rays.map(clear);
    }
    return { lines, rays: rays.filter((ray) => ray.some((entry, index) => index > 0 && entry !== 0)) };
  }

  private static cone(work: Work, dimension: number, { lines, rays }: Frame): Polyhedron {
    const axes = Array.from({ length: dimension + 1 }, (_, index) => axis(index));
    let cone = new Polyhedron(work, dimension, axes, [], 0);
    for (const line of lines) cone = cone.meet(line, true);
    for (const ray of rays) cone = cone.meet(ray);
    return cone;
  }

  get isEmpty(): boolean {
    return !this.rays.some((ray) => (ray[0] ?? 0) > 0);
  }

  /** With one more variable, which is unconstrained. */
  extended(): Polyhedron {
    const { work, dimension, lines, marked, count } = this;
    return new Polyhedron(work, dimension + 1, [...lines, axis(dimension + 1)], marked, count);
  }

  /** The greatest lower bound of an affine function. */
  minimum(objective: Vector): number {
    if (this.lines.some((line) => dot(line, objective) !== 0)) return -Infinity;
    let least = Infinity;
    for (const ray of this.rays) {
      const value = dot(ray, objective);
      if (ray[0] !== 0) least = Math.min(least, value / (ray[0] ?? 1));
      else if (value < 0) return -Infinity;
    }
    return least;
  }

  /** Generates the values that these affine functions take together. */
  image(functions: readonly Vector[]): Frame {
    this.work.spend((this.lines.length + this.rays.length) * functions.length * (this.dimension + 10));
    const map = (vectors: readonly Vector[]): Vector[] => {
      const images = vectors.map((vector) => [vector[0] ?? 0, ...functions.map((row) => dot(row, vector))]);
      return [...new Map(images.map((image) => [image.join(), image])).values()];
    };
    return { lines: map(this.lines), rays: map(this.rays) };
  }

  /** The constraints on the values that these affine functions take together. */
  project(functions: readonly Vector[]): Frame {
    return Polyhedron.constraints(this.work, functions.length, this.image(functions));
  }

  meet(constraint: Vector, equation = false): Polyhedron {
    const { work, dimension, lines, marked, count } = this;
    work.spend((lines.length + marked.length) * (dimension + 20) + 100);
    const crossing = lines.find((line) => dot(line, constraint) !== 0);
    if (crossing === undefined) return this.cut(constraint, equation);
    const inward = dot(crossing, constraint) > 0 ? crossing : opposite(crossing);
    const slope = dot(inward, constraint);
    const slide = (vector: Vector): Vector => {
      const height = dot(vector, constraint);
      return height === 0 ? vector : mix(slope, vector, -height, inward);
    };
    const rays = marked.map(({ vector, tight }) => ({ vector: slide(vector), tight: withBit(tight, count) }));
    if (!equation) rays.push({ vector: inward, tight: allBelow(count) });
    return new Polyhedron(work, dimension, lines.filter((line) => line !== crossing).map(slide), rays, count + 1);
  }

  /** Keeps the rays on the good side, and adds one where each edge crosses the boundary. */
  private cut(constraint: Vector, equation: boolean): Polyhedron {
    const { work, dimension, lines, marked, count } = this;
    const sides = marked.map((ray) => ({ ray, height: dot(ray.vector, constraint) }));
    const [above, below] = [sides.filter(({ height }) => height > 0), sides.filter(({ height }) => height < 0)];
    if (below.length === 0 && (!equation || above.length === 0)) return this;
    work.spend(above.length * below.length);
    const rays = sides.flatMap(({ ray, height }) =>
      height === 0 ? [{ vector: ray.vector, tight: withBit(ray.tight, count) }] : height > 0 && !equation ? [ray] : [],
    );
    for (const high of above) {
      for (const low of below) {
        if (countShared(high.ray.tight, low.ray.tight) < dimension - lines.length - 1) continue;
        work.spend(marked.length / 2 + dimension);
        const shared = high.ray.tight.map((word, at) => word & (low.ray.tight[at] ?? 0));
        if (marked.some((ray) => includes(ray.tight, shared) && ray !== high.ray && ray !== low.ray)) continue;
        rays.push({
          vector: mix(-low.height, high.ray.vector, high.height, low.ray.vector),
          tight: withBit(shared, count),
        });
      }
    }
    if (rays.length > LIMITS.generators) throw new TooComplex();
    return new Polyhedron(work, dimension, lines, rays, count + 1);
  }
}

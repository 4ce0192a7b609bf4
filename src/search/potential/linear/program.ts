/** Sparse linear programs in doubles, by the dual simplex method. What they find is rounded, and then checked. */
import type { Work } from "../work.js";

const TOLERANCE = 1e-7;
const NOISE = 1e-11;

/** The constraint `constant + coefficients · x >= 0`. */
export interface Row {
  readonly columns: number[];
  readonly coefficients: number[];
  constant: number;
}

/** Minimises a positively weighted sum of non-negative unknowns. */
export class LinearProgram {
  private readonly weights: number[] = [];
  private readonly rows: Row[] = [];

  constructor(readonly work: Work) {}

  /** A new unknown. Weights are perturbed a little, so that ties do not make the method cycle. */
  column(weight: number): number {
    const { weights } = this;
    return weights.push(weight * (1 + ((weights.length * 0.618034) % 1) / 1000)) - 1;
  }

  weight(column: number): number {
    return this.weights[column] ?? 0;
  }

  require(row: Row): void {
    if (row.constant < 0 || row.coefficients.some((coefficient) => coefficient < 0)) this.rows.push(row);
  }

  /** The value of each unknown at the optimum, or null when the rows contradict each other. */
  solve(): Float64Array | null {
    const { work, weights, rows } = this;
    const dictionary = new Dictionary(weights, work);
    const slacks = new Slacks(rows, weights.length, work);
    for (;;) {
      const negative = dictionary.mostNegative();
      const row = negative === null ? slacks.mostViolated(dictionary.basic) : null;
      const form = negative?.form ?? (row && dictionary.express(row));
      if (form === null) return dictionary.point();
      if (!dictionary.pivot(form, negative?.column ?? null)) return null;
    }
  }
}

/** An affine function of the variables that are zero at the current vertex, by slot. The constant comes last. */
type Affine = Float64Array;

/** Holds a row only for each unknown that is not zero. Those of the slacks are worked out when needed. */
class Dictionary {
  readonly basic = new Map<number, Affine>();
  private readonly size: number;
  private readonly objective: Affine;
  /** The unknown in each slot, or -1 for the slack of some row. */
  private readonly columnAt: Int32Array;
  private readonly slotOf: Int32Array;

  constructor(
    weights: readonly number[],
    private readonly work: Work,
  ) {
    this.size = weights.length;
    this.objective = Float64Array.from([...weights, 0]);
    this.columnAt = Int32Array.from(weights.keys());
    this.slotOf = Int32Array.from(weights.keys());
  }

  point(): Float64Array {
    const point = new Float64Array(this.size);
    for (const [column, form] of this.basic) point[column] = form[this.size] ?? 0;
    return point;
  }

  mostNegative(): { column: number; form: Affine } | null {
    let [worst, least] = [null as { column: number; form: Affine } | null, -TOLERANCE];
    this.basic.forEach((form, column) => {
      const value = form[this.size] ?? 0;
      if (value < least) [worst, least] = [{ column, form }, value];
    });
    return worst;
  }

  express({ columns, coefficients, constant }: Row): Affine {
    const { size } = this;
    const sum = new Float64Array(size + 1);
    sum[size] = constant;
    columns.forEach((column, index) => {
      const [factor, form, slot] = [coefficients[index] ?? 0, this.basic.get(column), this.slotOf[column] ?? 0];
      if (form === undefined) return void (sum[slot] = (sum[slot] ?? 0) + factor);
      this.work.spend(size / 4);
      for (let at = 0; at <= size; at++) sum[at] = (sum[at] ?? 0) + factor * (form[at] ?? 0);
    });
    return sum;
  }

  /** Raises a negative function to zero at the least cost. It is the unknown `leaving`, or a slack. */
  pivot(form: Affine, leaving: number | null): boolean {
    const { size, basic, objective } = this;
    const slot = this.entering(form);
    if (slot < 0) return false;
    const pivot = form[slot] ?? 1;
    const solved = new Float64Array(size + 1);
    const support: number[] = [];
    for (let at = 0; at <= size; at++) {
      const entry = at === slot ? 1 / pivot : -(form[at] ?? 0) / pivot;
      if (Math.abs(entry) < NOISE) continue;
      solved[at] = entry;
      support.push(at);
    }
    const eliminate = (target: Affine): void => {
      const factor = target[slot] ?? 0;
      target[slot] = 0;
      if (Math.abs(factor) < NOISE) return;
      this.work.spend(support.length / 2);
      for (const at of support) target[at] = (target[at] ?? 0) + factor * (solved[at] ?? 0);
    };
    if (leaving !== null) {
      basic.delete(leaving);
      this.slotOf[leaving] = slot;
    }
    basic.forEach(eliminate);
    eliminate(objective);
    const entered = this.columnAt[slot] ?? -1;
    if (entered >= 0) basic.set(entered, solved);
    this.columnAt[slot] = leaving ?? -1;
    this.work.spend(2 * size + 4 * basic.size + 100);
    return true;
  }

  private entering(form: Affine): number {
    let [best, least] = [-1, Infinity];
    for (let slot = 0; slot < this.size; slot++) {
      const slope = form[slot] ?? 0;
      if (slope <= TOLERANCE) continue;
      // The allowance makes a steeper slope win a near tie, which keeps the entries small.
      const ratio = (Math.max(0, this.objective[slot] ?? 0) + 1e-9) / slope;
      if (ratio < least) [best, least] = [slot, ratio];
    }
    return best;
  }
}

/** The rows by column, since few unknowns are positive at a time. */
class Slacks {
  private readonly entries: { rows: number[]; coefficients: number[] }[];
  private readonly constants: Float64Array;
  private readonly values: Float64Array;

  constructor(
    private readonly rows: readonly Row[],
    private readonly size: number,
    private readonly work: Work,
  ) {
    this.entries = Array.from({ length: size }, () => ({ rows: [], coefficients: [] }));
    this.constants = new Float64Array(rows.length);
    this.values = new Float64Array(rows.length);
    rows.forEach(({ columns, coefficients, constant }, row) => {
      const norm = Math.sqrt(coefficients.reduce((sum, coefficient) => sum + coefficient ** 2, 0)) || 1;
      this.constants[row] = constant / norm;
      columns.forEach((column, index) => {
        this.entries[column]?.rows.push(row);
        this.entries[column]?.coefficients.push((coefficients[index] ?? 0) / norm);
      });
    });
  }

  mostViolated(basic: ReadonlyMap<number, Affine>): Row | null {
    const { values } = this;
    values.set(this.constants);
    let steps = values.length;
    basic.forEach((form, column) => {
      const [value, entries] = [form[this.size] ?? 0, this.entries[column]];
      if (value === 0 || entries === undefined) return;
      steps += entries.rows.length;
      for (let index = 0; index < entries.rows.length; index++) {
        const row = entries.rows[index] ?? 0;
        values[row] = (values[row] ?? 0) + value * (entries.coefficients[index] ?? 0);
      }
    });
    this.work.spend(steps / 2);
    let [worst, least] = [-1, -TOLERANCE];
    for (let row = 0; row < values.length; row++)
      if ((values[row] ?? 0) < least) [worst, least] = [row, values[row] ?? 0];
    return this.rows[worst] ?? null;
  }
}

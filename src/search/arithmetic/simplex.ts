/** Exact linear programming for the guessers and for certificates. Its answers are always checked elsewhere. */
import { present } from "../../base/errors.js";
import { bitLength } from "../../logic/naturals.js";
import { gcd, Rational } from "../../logic/rational.js";
import { ARITHMETIC } from "../limits.js";

/** The constraint `coefficients · x ≥ bound`. */
export interface Row {
  readonly coefficients: readonly bigint[];
  readonly bound: bigint;
  /** About the length of its largest entry. */
  readonly bits: number;
}

/** Counts the arithmetic that a search may still spend. */
export interface Budget {
  work: number;
}

export function rowOf(coefficients: readonly Rational[], bound: Rational): Row {
  let scale = bound.denominator;
  for (const { denominator } of coefficients) if (denominator !== 1n) scale *= denominator / gcd(scale, denominator);
  const whole = ({ numerator, denominator }: Rational): bigint =>
    scale === 1n ? numerator : (numerator * scale) / denominator;
  const entries = coefficients.map(whole);
  const largest = entries.reduce((bits, entry) => bits | (entry < 0n ? -entry : entry), 0n);
  return { coefficients: entries, bound: whole(bound), bits: bitLength(largest) };
}

/** An affine form in the non-basic variables, over the dictionary's denominator; the constant comes last. */
type Form = bigint[];

/**
 * Minimises `weights · x` over `x ≥ 0` and the rows, for positive weights, by the dual simplex method with integer
 * pivoting. Once the rows are met, `cuts` may give further ones that the point violates. Null when there is no
 * solution, or none within the budget or a fixed number of pivots.
 */
export function minimise(
  weights: readonly bigint[],
  rows: readonly Row[],
  budget: Budget = { work: Infinity },
  cuts: (point: readonly Rational[]) => readonly Row[] = () => [],
): Rational[] | null {
  const size = weights.length;
  const all = [...rows];
  /** The unknowns that are basic. Each of the others is the non-basic variable of one column. */
  const basic = new Map<number, Form>();
  const owners: (number | null)[] = [...weights.keys()];
  let objective: Form = [...weights, 0n];
  let denominator = 1n;
  for (let pivots = 0; pivots < 200 + 6 * size && budget.work > 0; pivots++) {
    const negative = [...basic].find(([, form]) => at(form, size) < 0n);
    const row = negative ? null : violatedRow(all, basic, denominator);
    if (negative === undefined && row === null) {
      const point = weights.map((_, index) => Rational.of(basic.get(index)?.[size] ?? 0n, denominator));
      const further = cuts(point);
      if (further.length === 0) return point;
      all.push(...further);
      continue;
    }
    const violated = negative?.[1] ?? slackOf(present(row), basic, owners, denominator);
    const column = entering(violated, objective);
    if (column === null) return null;
    const pivot = at(violated, column);
    const eliminate = (form: Form): Form => {
      const factor = at(form, column);
      const keepsScale = pivot === denominator;
      if (factor === 0n && keepsScale) return form;
      return form.map((entry, index) => {
        if (index === column) return entry;
        const other = factor === 0n ? 0n : at(violated, index);
        if (other !== 0n) return (entry * pivot - factor * other) / denominator;
        return entry === 0n || keepsScale ? entry : (entry * pivot) / denominator;
      });
    };
    if (negative) basic.delete(negative[0]);
    for (const [index, form] of basic) basic.set(index, eliminate(form));
    const owner = owners[column] ?? null;
    if (owner !== null)
      basic.set(
        owner,
        violated.map((entry, index) => (index === column ? denominator : -entry)),
      );
    owners[column] = negative?.[0] ?? null;
    objective = eliminate(objective);
    denominator = pivot;
    budget.work -= 2 * size * (basic.size + 1) * (1 + (bitLength(pivot) / 400) ** 2) + all.length;
  }
  return null;
}

function at(form: readonly bigint[], index: number): bigint {
  return form[index] ?? 0n;
}

/** The row that the current point misses by most for its size, or null if it meets them all. */
function violatedRow(rows: readonly Row[], basic: ReadonlyMap<number, Form>, denominator: bigint): Row | null {
  const support = [...basic].flatMap(([index, form]) => (form.at(-1) ? [{ index, value: present(form.at(-1)) }] : []));
  let worst: { row: Row; gap: bigint; scale: bigint } | null = null;
  for (const [position, row] of rows.entries()) {
    if (worst !== null && position % ARITHMETIC.batch === 0) break;
    let gap = row.bound * denominator;
    let scale = gap < 0n ? -gap : gap;
    for (const { index, value } of support) {
      const part = at(row.coefficients, index) * value;
      gap -= part;
      scale += part < 0n ? -part : part;
    }
    if (gap > 0n && (worst === null || gap * worst.scale > worst.gap * scale)) worst = { row, gap, scale };
  }
  return worst?.row ?? null;
}

function slackOf(
  { coefficients, bound }: Row,
  basic: ReadonlyMap<number, Form>,
  owners: readonly (number | null)[],
  denominator: bigint,
): Form {
  const slack = [...owners.map((owner) => (owner === null ? 0n : at(coefficients, owner))), -bound].map(
    (entry) => entry * denominator,
  );
  for (const [index, form] of basic) {
    const coefficient = at(coefficients, index);
    if (coefficient !== 0n) form.forEach((entry, column) => (slack[column] = at(slack, column) + coefficient * entry));
  }
  return slack;
}

/** The variable that mends the violated form at the least cost to the objective. */
function entering(violated: Form, objective: Form): number | null {
  let best: number | null = null;
  for (let column = 0; column < violated.length - 1; column++) {
    if (at(violated, column) <= 0n) continue;
    if (best === null || at(objective, column) * at(violated, best) < at(objective, best) * at(violated, column))
      best = column;
  }
  return best;
}

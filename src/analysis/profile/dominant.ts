/** Which lines of a profile bear most of the cost. */
import { present } from "../../base/errors.js";
import { evaluate, TooLarge } from "../../logic/evaluate.js";
import type { Formula } from "../../logic/formula.js";
import { compareGrowth } from "../../logic/growth.js";
import { Rational } from "../../logic/rational.js";
import type { ProfileRow } from "./profile.js";

type Line = Pick<ProfileRow, "cost" | "points">;

/** Shares of one order of growth are compared with every input at the first of these where they can be computed. */
const SIZES = [1000n, 10n, 2n];
/** When more share the lead, none stands out. */
const MOST_LEADERS = 3;

/**
 * The lines whose formulas grow fastest: the largest of each order that no other order exceeds. Where a formula is
 * missing, the dearest at the last point that has all its numbers. A share of 0 never dominates.
 */
export function dominantAmong<Row extends Line>(rows: readonly Row[], inputs: readonly string[]): Set<Row> {
  const leaders = rows.every(({ cost }) => cost.upper !== null) ? fastestGrowing(rows, inputs) : dearestMeasured(rows);
  return new Set(leaders.length > MOST_LEADERS ? [] : leaders);
}

function dearestMeasured<Row extends Line>(rows: readonly Row[]): Row[] {
  const columns = (rows[0]?.points ?? []).map((_, column) => rows.map(({ points }) => points[column]?.cost ?? null));
  const costs = columns.findLast((column) => column.every((cost) => cost !== null)) ?? [];
  return largest(rows, costs);
}

function fastestGrowing<Row extends Line>(rows: readonly Row[], inputs: readonly string[]): Row[] {
  const bounded = rows.map((row) => ({ row, formula: present(row.cost.upper) }));
  let classes: { formula: Formula; members: typeof bounded }[] = [];
  for (const line of bounded) {
    const verdicts = classes.map(({ formula }) => compareGrowth(line.formula, formula));
    if (verdicts.includes(-1)) continue;
    const same = classes[verdicts.indexOf(0)];
    if (same !== undefined) same.members.push(line);
    else classes = [...classes.filter((_, at) => verdicts[at] === null), { formula: line.formula, members: [line] }];
  }
  const leaders = classes.flatMap(({ members }) => {
    const formulas = members.map(({ formula }) => formula);
    const values = valuesFarOut(formulas, inputs);
    return values === null ? members : largest(members, values);
  });
  return leaders.map(({ row }) => row);
}

function largest<Item>(items: readonly Item[], values: readonly Rational[]): Item[] {
  const most = values.reduce((best, value) => (value.compare(best) > 0 ? value : best), Rational.of(0));
  return most.sign === 0 ? [] : items.filter((_, position) => values[position]?.compare(most) === 0);
}

function valuesFarOut(formulas: readonly Formula[], inputs: readonly string[]): Rational[] | null {
  for (const size of SIZES) {
    try {
      return formulas.map((formula) => evaluate(formula, new Map(inputs.map((name) => [name, size]))));
    } catch (error) {
      if (!(error instanceof TooLarge)) throw error;
    }
  }
  return null;
}

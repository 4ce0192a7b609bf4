import type { Test } from "tap";
import type { Quantity } from "../../src/analysis/analysis.js";
import { analyze } from "../../src/analysis/analyze.js";
import { pointsFrom, valueAt } from "../../src/analysis/measure.js";
import type { AnalysisRequest } from "../../src/analysis/options.js";
import { simplify } from "../../src/search/arithmetic/simplify.js";
import type { Tools } from "../../src/base/tools.js";
import { apply, type Formula } from "../../src/logic/formula.js";
import { printFormula } from "../../src/logic/print.js";
import { Rational } from "../../src/logic/rational.js";
import { profileOf } from "../../src/analysis/profile/profile.js";
import { finishedRun } from "../support/programs.js";

const PATTERNS = [[0], [1], [2], [3], [5], [0, 4], [4, 0], [1, 3], [3, 2, 1], [7, 3], [2, 9], [12], [31, 8], [6000, 2]];

export async function profiled(source: string, request: AnalysisRequest, tools: Tools) {
  const analysis = await analyze(source, request, tools);
  return { analysis, profile: await profileOf(analysis, tools) };
}

/** Holds every formula of a profile against the machine, and the sum of the shares against the total. */
export function checkProfile(t: Test, { analysis, profile: { rows } }: Awaited<ReturnType<typeof profiled>>) {
  const { program, strategy, metric, cost: total } = analysis;
  const faults: string[] = [];
  const sum = rows.every(({ cost }) => cost.exact !== null)
    ? rows.map(({ cost }) => cost.exact!).reduce((left, right) => apply("+", left, right))
    : null;
  for (const point of pointsFrom(program, PATTERNS)) {
    const run = finishedRun(program, point, strategy, 300_000);
    if (run === null) continue;
    const against = (formula: Formula, count: number) => valueAt(formula, analysis, point)!.compare(Rational.of(count));
    const check = (what: string, { exact, upper }: Quantity, count: number) => {
      if ((exact && against(exact, count) !== 0) || (upper && against(upper, count) < 0))
        faults.push(`${what} at ${point.join()} is ${count}, not ${printFormula(exact ?? upper!)}`);
    };
    for (const { owner, calls, cost } of rows) {
      check(`the share of ${owner?.name}`, cost, run.shares.get(owner)![metric]);
      if (calls !== null) check(`the number of calls of ${owner!.name}`, calls, run.shares.get(owner)!.entries);
    }
    check("the sum", { exact: sum, upper: sum }, run[metric]);
  }
  t.strictSame(faults, [], "the formulas agree with the machine");
  const isPolynomial = sum !== null && !/\w\(|\^\D/.test(printFormula(sum));
  if (isPolynomial && total.exact !== null)
    t.equal(printFormula(simplify(apply("-", sum, total.exact))), "0", "the shares add up to the total");
}

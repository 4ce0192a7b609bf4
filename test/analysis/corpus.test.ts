import t from "tap";
import { analyze } from "../../src/analysis/analyze.js";
import { evaluate } from "../../src/logic/evaluate.js";
import { parseFormula } from "../../src/logic/parse.js";
import { reportOf } from "../../src/output/report/report.js";
import { styleOf } from "../../src/output/report/style.js";
import { renderReport } from "../../src/output/report/text.js";
import { corpus } from "../support/programs.js";
import { withTools } from "../support/tools.js";

/** Through the whole pipeline and back from the printed formulas. The prover's own tests hold it to the goals. */
for (const strategy of ["cbv", "cbn"] as const) {
  t.test(`reports on the corpus agree with its recorded runs, ${strategy}`, async (t) => {
    const tools = withTools(t, 3000);
    // The benchmark goes through all of it under both strategies.
    const sample = corpus.filter((_, position) => position % (strategy === "cbv" ? 2 : 5) === 0);
    for (const { name, source, expected } of sample) {
      const runs = expected.runs[strategy];
      const analysis = await analyze(source, { strategy, at: runs.map(({ inputs }) => inputs) }, tools);
      const report = reportOf(analysis, { file: name }, true);
      const truth = runs.map(({ result, weight }) => ({ result, cost: `${weight}` }));
      t.strictSame(
        report.points.map(({ result, cost }) => ({ result, cost })),
        truth,
        name,
      );
      t.notMatch(renderReport(report, styleOf(false)), /undefined|NaN|\[object/);
      t.equal(
        report.obligations.every(({ status }) => status === "proved"),
        report.termination.status === "proved",
      );
      if (report.status !== "proved")
        t.ok(report.recursions.length > 0 && report.next.length > 0, `${name} says what is left`);
      if (report.cost.upper === null) continue;
      const upper = parseFormula(report.cost.upper, report.inputs);
      const at = (inputs: number[]) =>
        new Map(report.inputs.map((input, position) => [input, BigInt(inputs[position]!)]));
      t.ok(
        runs.every(({ inputs, weight }) => evaluate(upper, at(inputs)).floor() >= weight),
        `${name} is within its bound`,
      );
    }
  });
}

import t from "tap";
import { corpus, finishedRun, programOf } from "../support/programs.js";

for (const { name, source, expected } of corpus) {
  t.test(name, async (t) => {
    const program = programOf(source);
    t.same(
      program.inputs?.map((input) => input.name),
      expected.inputs,
    );
    for (const strategy of ["cbv", "cbn"] as const) {
      const actual = expected.runs[strategy].map(({ inputs, steps }) => {
        const run = finishedRun(program, inputs, strategy, 1e8)!;
        return { inputs, result: String(run.result), weight: run.weight, ...(steps && { steps: run.steps }) };
      });
      t.same(actual, expected.runs[strategy], strategy);
    }
  });
}

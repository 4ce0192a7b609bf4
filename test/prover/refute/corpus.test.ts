import t from "tap";
import { Arithmetic } from "../../../src/search/arithmetic/arithmetic.js";
import { costModel } from "../../../src/core/cost.js";
import { number } from "../../../src/logic/formula.js";
import { Knowledge } from "../../../src/search/knowledge.js";
import { refuteBound } from "../../../src/search/refute/bound.js";
import { refuteTermination } from "../../../src/search/refute/termination.js";
import { extractRecurrences } from "../../../src/relations/extraction/extract.js";
import { run } from "../../../src/core/machine/run.js";
import { corpus, programOf } from "../../support/programs.js";
import { withTools } from "../../support/tools.js";

const tools = withTools(t);

for (const strategy of ["cbv", "cbn"] as const) {
  t.test(`the machine confirms each refutation on the corpus, ${strategy}`, async (t) => {
    for (const { name, source, expected } of corpus) {
      const program = programOf(source);
      const extraction = extractRecurrences(program, costModel(strategy, "weight"), tools.deadline);
      if (extraction.kind === "stuck") continue;
      const knowledge = new Knowledge(extraction.system);
      const context = {
        knowledge,
        arithmetic: new Arithmetic(tools),
        deadline: tools.deadline,
        booleans: [],
        inputs: [],
      };

      const diverges = expected.goal === "diverges" && !(strategy === "cbn" && name === "trap/dropped-loop");
      const divergence = await refuteTermination(context, "cheap");
      t.equal(divergence !== null, diverges, `whether ${name} diverges`);
      if (divergence !== null) {
        t.equal(run(program, divergence.witness, { strategy, fuel: 100_000 }).kind, "stopped", name);
        continue;
      }

      if (expected.runs[strategy].length === 0) continue;
      const highest = Math.max(...expected.runs[strategy].map(({ weight }) => weight));
      const bound = Math.min(highest - 1, 40);
      const found = await refuteBound(context, number(bound), "thorough");
      const weight = found && run(program, found.witness, { strategy }).weight;
      t.ok(weight !== null && weight > bound && found?.cost === BigInt(weight), `${name} costs more than ${bound}`);
    }
  });
}

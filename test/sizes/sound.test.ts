import fc from "fast-check";
import t from "tap";
import { printTerm } from "../../src/core/print.js";
import { CORE_INPUTS, randomCore } from "../support/random-core.js";
import { requireRun, systemsOf } from "./support.js";

const SCALE = Number(process.env["SCALE"] ?? 1);

t.test("each run of a generated program is a run of its relations, at the same cost", async (t) => {
  let [followed, all] = [0, 0];
  const property = fc.property(randomCore, fc.constantFrom("weight", "steps", "ticks"), (program, metric) => {
    try {
      for (const sized of systemsOf(program, metric)) {
        all += CORE_INPUTS.length;
        followed += CORE_INPUTS.filter((inputs) => requireRun(program, metric, sized, inputs)).length;
      }
    } catch (cause) {
      throw new Error(printTerm(program.term), { cause });
    }
  });
  fc.assert(property, { seed: 13 * SCALE, numRuns: 300 * SCALE, endOnFailure: true });
  t.ok(followed > 0.9 * all, `${followed} of ${all} runs were followed`);
});

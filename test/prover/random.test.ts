import fc from "fast-check";
import t from "tap";
import { samplePrograms } from "../support/random-terms.js";
import { deadlineIn, withTools } from "../support/tools.js";
import { loopPrograms } from "./loops.js";
import { disagreements, proofOf } from "./support.js";

const METRICS = ["weight", "steps", "ticks"];
const BOUNDS = ["9x + 9y + 20", null, "9x² + 9y² + 40", "100", null];

async function sweep(t, sources, boundAt) {
  const tools = withTools(t);
  const seen = { formulas: 0, refuted: 0 };
  for (const [index, source] of sources.entries()) {
    const options = { strategy: index % 4 === 3 ? "cbn" : "cbv", metric: METRICS[index % 3], bound: boundAt(index) };
    // A time-out only proves less, so the limit decides nothing here.
    const proof = await proofOf({ ...tools, deadline: deadlineIn(4000) }, source, options);
    if (proof === null) continue;
    const wrong = disagreements(proof, 20_000);
    if (wrong.length > 0) t.fail(`${wrong[0]} with ${JSON.stringify(options)} in\n${source}`);
    if (proof.cost.upper !== null) seen.formulas++;
    if (proof.termination.status === "refuted") seen.refuted++;
  }
  return seen;
}

t.test("no claim on a random higher-order program disagrees with the machines", async (t) => {
  const { formulas } = await sweep(t, samplePrograms(70, 2013), () => null);
  t.ok(formulas > 40, `${formulas} formulas were compared`);
});

t.test("no claim on a random loop disagrees with the machines", async (t) => {
  const sources = fc.sample(loopPrograms, { seed: 2013, numRuns: 70 });
  const { formulas, refuted } = await sweep(t, sources, (index) => BOUNDS[index % BOUNDS.length]);
  t.ok(formulas > 8 && refuted > 8, `${formulas} formulas and ${refuted} witnesses were compared`);
});

import t from "tap";
import { costModel } from "../../src/core/cost.js";
import { evaluatorAt } from "../../src/dlpcf/inference/evaluate.js";
import { infer } from "../../src/dlpcf/inference/infer.js";
import { activityOf } from "../../src/analysis/profile/subterms.js";
import { corpus, finishedRun, programOf } from "../support/programs.js";
import { samplePrograms } from "../support/random-terms.js";
import { deadlineIn, withTools } from "../support/tools.js";
import { checkProfile, profiled } from "./support.js";

const tools = withTools(t);
const fresh = () => ({ ...tools, deadline: deadlineIn(200_000) });
const inFolders = (pattern: RegExp) => corpus.filter(({ name }) => pattern.test(name));

t.test("by value, across the corpus", async (t) => {
  for (const { name, source, expected } of corpus.filter((_, position) => position % 2 === 1)) {
    await t.test(name, async (t) => {
      const result = await profiled(source, {}, fresh());
      checkProfile(t, result);
      const quantities = result.profile.rows.flatMap(({ calls, cost }) => (calls === null ? [cost] : [calls, cost]));
      if (expected.goal === "exact")
        t.ok(
          quantities.every(({ exact }) => exact !== null),
          "all are exact",
        );
      if (expected.goal === "upper")
        t.ok(
          quantities.every(({ upper }) => upper !== null),
          "all are bounded",
        );
      if (expected.goal === "diverges" || expected.goal === "open")
        t.ok(
          quantities.every(({ upper }) => upper === null),
          "none has a formula",
        );
    });
  }
});

for (const [strategy, metric, programs] of [
  ["cbn", "weight", inFolders(/^(paper|plain)\/|\/(mult|triangle|dropped-loop|staged|half)$/)],
  ["cbv", "steps", inFolders(/^(paper|plain)\/|\/(mult|iterate-add|continuation|fibonacci)$/)],
  ["cbn", "steps", inFolders(/^(paper|plain)\//)],
] as const) {
  t.test(`${metric} under ${strategy}`, async (t) => {
    for (const { name, source } of programs) {
      await t.test(name, async (t) => {
        const result = await profiled(source, { strategy, metric }, fresh());
        checkProfile(t, result);
        t.ok(
          result.profile.rows.every(({ cost }) => cost.upper !== null),
          "every share has a formula",
        );
      });
    }
  });
}

t.test("the derivation says what each subterm costs, as the machines do", async (t) => {
  for (const source of [...corpus.map(({ source }) => source), ...samplePrograms(40, 6)]) {
    const program = programOf(source);
    const point = program.inputs!.map(({ boolean }) => (boolean ? 1n : 2n));
    for (const strategy of ["cbv", "cbn"] as const) {
      const run = finishedRun(program, point, strategy, 3000);
      if (run === null) continue;
      const model = costModel(strategy, "steps");
      const inference = infer(program, model);
      const activity = activityOf(inference.derivation().root, model, evaluatorAt(inference.program, point));
      const spent = new Map([...run.shares.keys()].map((owner) => [owner, owner ? 0 : model.input * point.length]));
      for (const [{ owner }, { own }] of activity) spent.set(owner, spent.get(owner)! + own);
      const counted = [...run.shares.values()].map(({ steps }) => steps);
      t.strictSame([...spent.values()], counted, strategy, { source });
    }
  }
});

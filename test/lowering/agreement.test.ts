import fc from "fast-check";
import t from "tap";
import { costModel, type Metric } from "../../src/core/cost.js";
import { type Ending, exactCount, run, sameEnding } from "../../src/core/machine/run.js";
import { printTerm } from "../../src/core/print.js";
import { allSubterms, type Program } from "../../src/core/term.js";
import type { Value } from "../../src/core/value.js";
import { derive } from "../../src/dlpcf/derivation/derive.js";
import { evaluatorAt } from "../../src/dlpcf/inference/evaluate.js";
import { callOf } from "../../src/dlpcf/inference/index-term.js";
import { infer } from "../../src/dlpcf/inference/infer.js";
import { emitMaude } from "../../src/dlpcf/maude/emit.js";
import { maudeGuide } from "../../src/dlpcf/maude/guide.js";
import { IndexSession } from "../../src/dlpcf/maude/session.js";
import { Rational } from "../../src/logic/rational.js";
import { maudeLibrary } from "../../src/system/maude.js";
import { METRICS } from "../inference/support.js";
import { commandsIn } from "../maude/support.js";
import { CORE_INPUTS, randomCore } from "../support/random-core.js";
import { withTools } from "../support/tools.js";

const { maude, deadline } = withTools(t);
const SCALE = Number(process.env["SCALE"] ?? 1);

function requireRun(program: Program, inputs: readonly Value[], metric: Metric, ending: Ending, cost: Rational) {
  const machine = run(program, inputs, { strategy: "cbv" });
  if (machine.kind !== "stopped" && sameEnding(machine, ending) && exactCount(machine, metric).equals(cost)) return;
  throw new Error(`${ending.kind} at ${cost}, and the machine ${machine.kind} at ${machine[metric]}`);
}

function forPrograms(seed: number, count: number, check: (program: Program, metric: Metric) => Promise<void> | void) {
  const printable = randomCore.map((program) => ({ program, [fc.toStringMethod]: () => printTerm(program.term) }));
  const holds = fc.asyncProperty(printable, fc.constantFrom(...METRICS), async ({ program }, metric) =>
    check(program, metric),
  );
  return fc.assert(holds, { seed, numRuns: count * SCALE });
}

t.test("the index program ends as the machine does, at its cost", async (t) => {
  const seen = new Set<string>();
  await forPrograms(1, 150, (source, metric) => {
    const { program, lowered } = infer(source, costModel("cbv", metric));
    for (const { kind } of allSubterms(source.term)) seen.add(kind);
    for (const inputs of CORE_INPUTS) {
      const evaluator = evaluatorAt(program, inputs, 50_000_000);
      const ending = lowered.endingOf(evaluator.value(callOf(program.result!)));
      seen.add(ending.kind);
      requireRun(source, inputs, metric, ending, Rational.of(evaluator.number(callOf(program.weight)), lowered.scale));
    }
  });
  t.ok(["raise", "try", "mutual", "match", "raised", "finished"].every((kind) => seen.has(kind)));
});

t.test("so does its module in Maude", async (t) => {
  let compared = 0;
  await forPrograms(2, 40, async (source, metric) => {
    const session = new IndexSession(infer(source, costModel("cbv", metric)), maude);
    const points = CORE_INPUTS.filter((inputs) => session.isWorthReducing(inputs));
    for (const [at, reduced] of (await session.runsAt(points, deadline)).entries()) {
      requireRun(source, points[at]!, metric, reduced!.ending, reduced!.cost);
      compared++;
    }
  });
  t.ok(compared > 90, `${compared} runs`);
});

t.test("the derivation passes its check", async (t) => {
  let passed = 0;
  await forPrograms(3, 40, (program, metric) => {
    const inference = infer(program, costModel("cbv", metric));
    const { outcome, text } = derive({ program, inference, metric }, { at: CORE_INPUTS[2], check: true });
    if (outcome === "failed") throw new Error(text.slice(-400));
    passed += Number(outcome === "done");
  });
  t.ok(passed > 35, `${passed} checks`);
});

t.test("the emitted file loads without a warning, and its obligations reduce to true", async (t) => {
  const lemmas = { terminates: true, totalFixes: new Set<number>(), result: null, cost: null, upper: null };
  let reduced = 0;
  await forPrograms(4, 8, (program, metric) => {
    const inference = infer(program, costModel("cbv", metric));
    const { commands } = maudeGuide(inference, lemmas);
    const sample = /\(.*\)/.exec(commands[0]!.command)![0];
    const all = inference.obligations.map(({ id }) => `red ${id}${sample} .`);
    const answers = commandsIn(emitMaude(inference, maudeLibrary, lemmas), [
      ...all,
      ...commands.map(({ command }) => command),
    ]);
    if (answers.slice(0, all.length).some((answer) => answer !== "true")) throw new Error(answers.join("\n"));
    reduced += all.length;
  });
  t.ok(reduced > 50);
});

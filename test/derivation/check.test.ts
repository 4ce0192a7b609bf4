import t from "tap";
import type { Metric, Strategy } from "../../src/core/cost.js";
import { corpus, finishedRun } from "../support/programs.js";
import { samplePrograms } from "../support/random-terms.js";
import { checked, derived, inputsFor, METRICS, STRATEGIES } from "./support.js";

const FUEL = 3_000;

/** Checks at each of the inputs where the run is short. Gives the rules that were met, and what went wrong. */
function replay(source: string, strategy: Strategy, metric: Metric) {
  const subject = derived(source, strategy, metric);
  return [0, 1, 3].flatMap((first) => {
    const at = inputsFor(subject, first);
    const machine = finishedRun(subject.program, at, strategy, FUEL);
    if (machine === null) return [];
    const verdict = checked(subject, at);
    const where = `${source} (${strategy}, ${metric}) at ${at}`;
    if (verdict.kind === "failed") return [{ rules: [], faults: [`${where}: ${verdict.reason}`] }];
    const agrees = verdict.result === machine.result && verdict.weight === BigInt(machine[metric]);
    return [
      {
        rules: [...verdict.instances.keys()].map(({ rule }) => rule),
        faults: agrees ? [] : [`${where}: not the machine's`],
      },
    ];
  });
}

const RARE_FORMS = [
  "let main n = let id x = x in id succ (id n)",
  "let main n = let id x = x in let same = id in same pred (same n)",
  "let rec even n = ifz n then true else odd (pred n) and odd n = ifz n then false else even (pred n)\nlet main n = odd n",
  "let rec f n = match n with | 0 -> 0 | succ m -> tick (m * m + f m)",
  "let main n = match n with | 0 -> 1 | succ m -> 2",
  "let seven = 7\nlet main b n = if b then seven / n else seven % n",
  "let main n = (tick (ifz n then fun f -> f (f 1) else fun f -> 0)) (fun x -> tick (x + n))",
  "let main n = let rec unused x = unused x in n",
];

for (const strategy of STRATEGIES) {
  t.test(`the corpus passes, ${strategy}`, async (t) => {
    const runs = corpus.flatMap(({ source }) => replay(source, strategy, "weight"));
    t.same(
      runs.flatMap(({ faults }) => faults),
      [],
    );
    t.ok(runs.length > 2 * corpus.length, "most programs end at most inputs");
  });

  t.test(`random programs pass, ${strategy}`, async (t) => {
    const runs = samplePrograms(90, 41).flatMap((source, position) => replay(source, strategy, METRICS[position % 3]!));
    t.same(
      runs.flatMap(({ faults }) => faults),
      [],
    );
    t.ok(runs.length > 200);
  });

  t.test(`what the paper lacks passes under every metric, ${strategy}`, async (t) => {
    const runs = RARE_FORMS.flatMap((source) => METRICS.flatMap((metric) => replay(source, strategy, metric)));
    t.same(
      runs.flatMap(({ faults }) => faults),
      [],
    );
    t.equal(new Set(runs.flatMap(({ rules }) => rules)).size, 11, "every rule is met");
  });
}

t.test("a derivation for one metric fails under another", async (t) => {
  const subject = derived(RARE_FORMS[3]!, "cbv", "steps");
  t.match(checked({ ...subject, metric: "weight" }, [2n]), { kind: "failed", reason: /the weight is/ });
});

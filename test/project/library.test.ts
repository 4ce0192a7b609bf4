import t from "tap";
import {
  analyze,
  analyzeAll,
  derive,
  emit,
  formatReport,
  InputError,
  run,
  Session,
  ToolError,
} from "../../src/index.js";

const ADD = "let rec add x y = ifz x then y else succ (add (pred x) y)\r\n";
const timeout = 300;

t.test("the functions give plain data", async (t) => {
  const report = await analyze(ADD, { at: [[10n ** 20n, "1"]], file: "add.pcf", timeout });
  t.strictSame(JSON.parse(JSON.stringify(report)), report);
  t.match(formatReport(report), /^add\.pcf: add x y[^]*cost +3\*x \+ 3/);
  t.strictSame(
    (await analyzeAll(`${ADD};; add 1 2`, { timeout })).map(({ entry }) => entry),
    ["add", "expression"],
  );
  t.match(await emit(Buffer.from(ADD), { format: "maude" }), /fmod/);
  const states: string[] = [];
  t.hasStrict(await run(ADD, { inputs: [0, 5], onStep: (line) => states.push(line) }), { result: "5", steps: 12 });
  t.equal(states.length, 13);
});

t.test("options from an untyped caller are checked", async (t) => {
  for (const options of [
    { strategy: "lazy" },
    { metric: "time" },
    { timeout: NaN },
    { at: [[-1, 0]] },
    { at: [3, 4] },
    { bound: null },
    { hints: "add: ranking x" },
    { at: [[2 ** 60, 0]] },
  ]) {
    await t.rejects(analyze(ADD, options as object), { name: "InputError", kind: "usage" });
  }
  await t.rejects(analyze(ADD, { maude: "/nowhere/maude" }), ToolError);
});

t.test("a derivation that was to be checked is given only when it passed", async (t) => {
  t.match(await derive(ADD, { at: [2, 1], check: true, timeout }), "Check passed");
  await t.rejects(derive(ADD, { at: [10 ** 9, 1], check: true, timeout }), { kind: "limit", message: /no check/ });
});

t.test("a session serves calls in order, and outlives an error and a deep program", async (t) => {
  const session = new Session();
  t.teardown(() => session.close());
  const deep = (name: string) => `fun n -> ${"succ (".repeat(5000)}${name}${")".repeat(5000)}`;
  const sources = ["let f x = x + 1", "let f x = y", deep("n"), deep("m"), "let f x = x + 2"];
  const answers = await Promise.allSettled(sources.map((source) => session.analyze(source, { timeout })));
  t.strictSame(
    answers.map((answer) =>
      answer.status === "fulfilled" ? answer.value.result.exact : answer.reason instanceof InputError,
    ),
    ["x + 1", true, "n + 5000", true, "x + 2"],
  );
});

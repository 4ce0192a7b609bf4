import t from "tap";
import { statusOf } from "../../src/analysis/analysis.js";
import { analyze } from "../../src/analysis/analyze.js";
import { crossCheck } from "../../src/analysis/cross-check.js";
import type { AnalysisRequest } from "../../src/analysis/options.js";
import { observe } from "../../src/analysis/samples.js";
import { InternalError } from "../../src/base/errors.js";
import type { Tools } from "../../src/base/tools.js";
import { parseFormula } from "../../src/logic/parse.js";
import { reportOf } from "../../src/output/report/report.js";
import { finishedRun } from "../support/programs.js";
import { samplePrograms } from "../support/random-terms.js";
import { deadlineIn, withTools } from "../support/tools.js";

const ADD = "let rec add x y = ifz x then y else succ (add (pred x) y)\n";
const MULT = `${ADD}let rec mult x y = ifz x then 0 else add y (mult (pred x) y)\n`;
const COLLATZ = "let rec c n = if n <= 1 then 0 else succ (c (if n % 2 = 0 then n / 2 else 3 * n + 1))\n";

const tools = withTools(t, 3000);
const report = async (source: string, request: AnalysisRequest = {}, using: Tools = tools) =>
  reportOf(await analyze(source, request, using), { file: "-" });

t.test("the paper's example is proved on its index program", async (t) => {
  const twice = await report("(\\x. \\y. x (x y)) (\\z. s z)");
  t.hasStrict(twice, {
    status: "proved",
    type: "Nat[n1] ⊸ Nat[n1 + 2]",
    result: { exact: "n1 + 2" },
    cost: { exact: "4" },
  });
  t.ok(twice.obligations.every(({ reason }) => /kernel checked on the index program/.test(reason)));
});

t.test("a polynomial program needs Maude alone", async (t) => {
  const smt = { run: () => Promise.reject(new Error("Z3 was asked")) };
  const mult = await report(MULT, {}, { ...tools, smt });
  t.hasStrict(mult, { status: "proved", result: { exact: "x*y" }, cost: { exact: "3*x*y + 6*x + 3" } });
  t.ok(mult.obligations.every(({ by }) => by === "maude"));
});

t.test("points come from formulas where there are some, else from evaluation", async (t) => {
  t.hasStrict((await report(ADD, { at: [["10^30", 1]] })).points, [{ cost: `${3n * 10n ** 30n + 3n}`, by: "formula" }]);
  t.hasStrict(await report(COLLATZ, { at: [[27]] }), {
    status: "open",
    points: [{ result: "111", cost: "224", by: "evaluation" }],
  });
  const slow = await report(`${ADD}${COLLATZ}let main n = add (c n * 10000000000) 0`, { at: [[27]] });
  t.hasStrict(slow.points, [{ result: "1110000000000", by: "evaluation" }], "with the closed forms of its helpers");
  const partial = await report("let rec f n = ifz n then 0 else f n", { at: [[0], [5]] });
  t.hasStrict(partial.points, [{ cost: "2" }, { result: null, cost: null, reason: "it diverges" }]);
});

t.test("a point that diverges refutes termination", async (t) => {
  const source = `${COLLATZ}let rec f n = if c n = 524 then f n else 0`;
  t.hasStrict(await report(source), { status: "open" });
  t.hasStrict(await report(source, { at: [[837799]] }), {
    termination: { status: "refuted", witness: ["837799"] },
    recursions: [{ name: "f" }],
  });
});

t.test("a Bool input is 0 or 1", async (t) => {
  const source = `${ADD}let main (b : Bool) n = if b then add n 0 else 0`;
  const answer = await report(source, {
    at: [
      [true, 2],
      ["false", 2],
    ],
    bound: "3*b*n + 5",
  });
  t.hasStrict(answer, {
    status: "proved",
    points: [
      { inputs: ["1", "2"], result: "2" },
      { inputs: ["0", "2"], result: "0" },
    ],
  });
  await t.rejects(report(source, { at: [[2, 2]] }), { kind: "usage", message: /Bool/ });
});

t.test("a closed program with a short run is decided by it", async (t) => {
  const closed = await report(`${COLLATZ};; c 27`, { bound: "223" });
  t.hasStrict(closed, {
    termination: { status: "proved" },
    result: { exact: "111" },
    bound: { status: "refuted", cost: "224" },
    recursions: [],
  });
  t.ok(closed.obligations.every(({ status }) => status === "proved"));
  t.hasStrict(await report(`${COLLATZ};; c 27`, { bound: "224" }), { status: "proved" });
  t.hasStrict(await report(`${ADD};; add 1000000000000 1`), { status: "proved", cost: { exact: "3000000000003" } });
});

t.test("a higher-order entry has a type, and a cost only in terms of its functions", async (t) => {
  const twice = await report("let twice f x = f (f x)");
  t.hasStrict(twice, {
    higherOrder: true,
    status: "proved",
    inputs: [],
    cost: { exact: null },
    result: { exact: null },
  });
  t.match(twice.type, /^\[a < .*⊸/);
  const iterate = await report("let rec iterate f n x = ifz n then x else f (iterate f (pred n) x)");
  t.hasStrict(iterate, { status: "proved", cost: { upper: null }, parametric: { cost: { order: "O(n)" } } });
  t.match(iterate.parametric?.cost.upper, "cost(f)");
});

t.test("a divergence refutes the obligation of its forest, whatever the metric counts", async (t) => {
  for (const strategy of ["cbv", "cbn"] as const) {
    const loop = await report("let rec loop n = loop n\nlet main n = ifz loop n then 0 else 0", {
      strategy,
      metric: "ticks",
    });
    t.hasStrict(loop, {
      status: "refuted",
      cost: { upper: null },
      result: { exact: null },
      recursions: [{ name: "loop", status: "refuted" }],
    });
    t.equal(loop.obligations.filter(({ status }) => status === "refuted").length, 1);
  }
});

t.test("however soon the time is up, the report holds only what is true", async (t) => {
  const programs = [
    { source: MULT, point: [3, 4], exact: "3*x*y + 6*x + 3", cost: "57" },
    { source: "let twice f x = f (f x) let main n = twice (fun k -> k * n + 1) n", point: [3], exact: "5", cost: "5" },
    { source: `${ADD};; add 3 4`, point: [], exact: "12", cost: "12" },
  ];
  for (const { source, point, exact, cost } of programs) {
    const statuses: string[] = [];
    for (let polls = 1; statuses.at(-1) !== "proved"; polls = Math.ceil(polls * 1.3)) {
      let left = polls;
      const deadline = { remaining: () => (left-- > 0 ? 1e6 : 0) };
      const cut = await report(source, { at: [point], bound: `${exact} + 1` }, { ...tools, deadline });
      t.ok([null, exact].includes(cut.cost.exact));
      t.equal(cut.points[0]?.cost, cost);
      t.ok(cut.status === "proved" || (cut.status === "open" && cut.timedOut), `after ${polls} looks at the clock`);
      statuses.push(cut.status);
    }
    t.equal(statuses[0], "open");
  }
});

t.test("a formula that disagrees with the machine is an internal error", async (t) => {
  const analysis = await analyze(ADD, { bound: "2x + 9" }, tools);
  const wrong = parseFormula("3*x + 2", ["x", "y"]);
  for (const change of [
    { result: wrong },
    { cost: { exact: wrong, upper: wrong } },
    { cost: { exact: null, upper: wrong } },
  ]) {
    t.throws(
      () => crossCheck(analysis, { ...analysis, ...change }, observe(analysis, tools.deadline).runs),
      InternalError,
    );
  }
});

t.test("where no recurrence is found, runs still give points and refute a bound", async (t) => {
  const growing = `let id x = x
    let rec go n f = ifz n then f 0 else go (pred n) (let m = n * n in fun x -> f (f (x + m)))
    let main n = go n id`;
  const analysis = await analyze(growing, { bound: "100n + 100", at: [[3]] }, tools);
  const costAt = (n: number) => `${finishedRun(analysis.program, [n])!.weight}`;
  const stuck = reportOf(analysis, { file: "-" });
  t.hasStrict(stuck, {
    status: "refuted",
    bound: { witness: ["10"], cost: costAt(10), replayed: true },
    points: [{ cost: costAt(3) }],
  });
  t.match(stuck.recursions, [{ name: "go", line: 2, reason: /no recurrence was found: .*closure that grows/ }]);
  t.hasStrict(await report(growing, { bound: "100*2^n" }), { status: "open", bound: { status: "open" } });
});

t.test("a result too large for a formula does not take the cost with it", async (t) => {
  const twice = "let twice f x = f (f x) let main n = twice twice twice step n";
  const power = "let rec power b e = ifz e then 1 else b * power b (pred e)";
  const cases = [
    [`let step x = x * x ${twice}`, "43"],
    [`let step x = x * x + 1 ${twice}`, "43"],
    ["let rec f n = ifz n then 1 else n * f (pred n) ;; f 1000000", "2000002"],
    [`${power} let main n = power 2 (n + 10000000000)`, "3*n + 30000000004"],
  ] as const;
  for (const [source, exact] of cases) t.hasStrict(await report(source), { status: "proved", cost: { exact } });
  t.equal((await report("let f x = x * x let g x = f (f (f (f x))) let main n = g (g n)")).result.exact, "n^256");
});

t.test("rankings on mutual functions are proved together, and bound the cost", async (t) => {
  const source = "let rec p n = if n % 12 = 0 then 0 else q (n + 3) and q n = 1 + p (n + 4) let main n = p n";
  const hints = ["p: ranking mod(5*n, 12), 0", "q: ranking mod(5*(n + 4), 12), 1"];
  const proved = { status: "proved" };
  t.hasStrict(await report(source, { hints }), { ...proved, hints: [proved, proved], cost: { class: "O(1)" } });
});

t.test("a ranking that falls is not blamed for a callee that is open", async (t) => {
  const source = `${COLLATZ}let rec f n = ifz n then 0 else c n + f (n - 1)`;
  const { hints } = await report(source, { hints: ["f: ranking n"] });
  t.hasStrict(hints, [{ status: "open", waitsFor: "c", failure: null }]);
});

t.test("a report names the inputs that are Bools", async (t) => {
  t.same((await report("let main b n = if b then n else 2")).booleans, ["b"]);
});

t.test("on random programs, what is proved to terminate does, at the cost that is given", async (t) => {
  for (const [position, source] of samplePrograms(30, 7, { recursion: true, inputs: 1 }).entries()) {
    const [strategy, metric] = [
      (["cbv", "cbn"] as const)[position % 2]!,
      (["weight", "steps", "ticks"] as const)[position % 3]!,
    ];
    // What holds when the time is up holds too, so one hard program need not be waited for.
    const analysis = await analyze(source, { strategy, metric, at: [[4]] }, { ...tools, deadline: deadlineIn(3000) });
    const { termination } = analysis;
    if (termination.status === "refuted")
      t.equal(finishedRun(analysis.program, termination.witness as bigint[], strategy), null, source);
    if (statusOf(analysis) !== "proved") continue;
    const run = finishedRun(analysis.program, [4], strategy, 1e7);
    t.hasStrict(analysis.points, [{ result: run?.result, cost: { numerator: BigInt(run?.[metric] ?? -1) } }], source);
  }
});

/** Assumptions, classes as bounds, and domains, on naturals. */
import t from "tap";
import { analyze } from "../../src/analysis/analyze.js";
import type { AnalysisRequest } from "../../src/analysis/options.js";
import { OutOfTime, type Tools } from "../../src/base/tools.js";
import { reportOf } from "../../src/output/report/report.js";
import { styleOf } from "../../src/output/report/style.js";
import { renderReport } from "../../src/output/report/text.js";
import { withTools } from "../support/tools.js";

const DOWN = "let rec down n = ifz n then 0 else down (n - 1)\n";
const UP = "let rec up k m = if k = m then 0 else succ (up (k + 1) m)";

const tools = withTools(t);
const report = async (source: string, request: AnalysisRequest = {}, using: Tools = tools) =>
  reportOf(await analyze(source, request, using), { file: "-" });

t.test("under an assumption every claim says so, and holds only there", async (t) => {
  const assumed = await report(UP, {
    assume: ["k <= m"],
    at: [
      [2, 5],
      [5, 2],
    ],
  });
  t.hasStrict(assumed, {
    status: "proved",
    assume: ["k <= m"],
    points: [
      { result: "3", cost: "12", upper: "12" },
      { result: null, cost: null, upper: null },
    ],
  });
  t.match(renderReport(assumed, styleOf(false)), /assuming +k <= m[^]*terminates on all inputs with k <= m/);
  const { bound } = await report(`${DOWN}let main x = down x`, { assume: ["x > 9", "x < 50"], bound: "20" });
  t.hasStrict(bound, { status: "refuted", witness: ["10"] });
});

t.test("a malformed or contradictory assumption is an error", async (t) => {
  const refusals = {
    "k <=": /in --assume `k <=`, column 5: expected/,
    k: /expected a comparison/,
    "j < 3": /unknown name `j`/,
    "k < m and m < k": /no input meets/,
    "k < 0": /no input meets/,
    "2*k = 2*m + 1": /no input/,
  };
  for (const [text, message] of Object.entries(refusals))
    await t.rejects(report(UP, { assume: [text] }), { kind: "formula", message }, text);
  await t.rejects(report("let main b = if b then 1 else 0", { assume: ["b = 2"] }), { message: /no input meets/ });
  t.hasStrict(await report(UP, { assume: ["k = 10^12, m = k + 1"] }), { status: "proved" }, "a far input is one");
});

t.test("a function that diverges somewhere gets a domain, and no formula for all inputs", async (t) => {
  const partial = await report(UP);
  t.hasStrict(partial, { status: "refuted", cost: { upper: null, order: null }, domain: { cost: { order: "O(n)" } } });
  t.hasStrict(await report(UP, { assume: [partial.domain!.when] }), { status: "proved" }, "it pastes back");
});

t.test("a class is proved by an upper bound, and refuted only by an exact cost", async (t) => {
  const product = `${DOWN}let main x y = down (x * y)`;
  const verdicts: [string, string, string, string?][] = [
    [product, "O(n^2)", "proved"],
    [product, "O(x*y)", "proved"],
    [product, "O(n log n)", "refuted"],
    [product, "O(x^3)", "refuted"],
    [product, "O(x)", "proved", "y <= 7"],
    [product, "O(x^2)", "proved", "y < x"],
    [`${DOWN}let main n m = down (n + m)`, "O(n)", "refuted"],
    [`${DOWN}let main x y = down (x - y)`, "O(1)", "refuted"],
    [`${DOWN}let main x y = down (x - y)`, "O(1)", "open", "x <= y + 3*mod(y, 2)"],
    ["let rec gcd a b = ifz b then a else gcd b (a % b)", "O(1)", "open"],
    [UP, "O(2^n)", "refuted"],
  ];
  for (const [source, bound, status, assumed] of verdicts) {
    const answer = await report(source, { bound, assume: assumed === undefined ? [] : [assumed] });
    t.equal(answer.bound?.status, status, `${bound} ${assumed ?? ""}`);
  }
  await t.rejects(report(product, { bound: "O(z)" }), { kind: "formula", message: /unknown name `z`/ });
});

t.test("a class is neither too low nor needlessly high", async (t) => {
  const power = "let rec pow b n = ifz n then 1 else b * pow b (n - 1)\n";
  const classes = {
    [`${power}let main n = down (pow 10000000000000 n + pow 10000000000001 n)`]: "O(10000000000001^n)",
    "let main x = if x = 10 then down (x * x) else 0": "O(1)",
    "let main n = down (n * n / (n - 1))": "O(n)",
  };
  for (const [source, order] of Object.entries(classes))
    t.hasStrict((await report(DOWN + source)).cost, { class: order, order }, source);
});

t.test("nothing is proved beside a Maude that does not answer", async (t) => {
  const silence = () => Promise.reject(new OutOfTime());
  const maude = { library: tools.maude.library, include: async () => {}, load: silence, reduce: silence };
  for (const source of [`${DOWN};; down 3`, "let main n = n + 1", "let twice f x = f (f x)", DOWN, "3"])
    t.hasStrict(
      await report(source, {}, { ...tools, maude }),
      { status: "open", proof: null, cost: { upper: null } },
      source,
    );
});

t.test("orders and class bounds hold where an input is 0", async (t) => {
  const remainder = `${DOWN}let main x y = down ((y * y * y) % x)`;
  const status = async (source: string, bound: string, ...assume: string[]) =>
    (await report(source, { bound, assume })).bound?.status;
  t.hasStrict(await report(remainder, { bound: "O(n)" }), { cost: { order: "O(n^3)" }, bound: { status: "refuted" } });
  t.equal(await status(remainder, "O(n)", "x = 0"), "refuted");
  t.equal(await status(remainder, "O(n)", "x >= 1"), "proved");
  t.equal(await status(`${DOWN}let main x y = down y`, "O(x*y)", "x = 0"), "open");
  const partial = `${DOWN}let rec loop n = loop n\nlet main x y = ifz x then down ((y * y * y) % x) else loop 0`;
  t.hasStrict((await report(partial)).domain, { cost: { class: "O(y^3)", order: "O(n^3)" } });
});

t.test("a domain includes what is assumed", async (t) => {
  const source = "let rec f k n = if k = n then 0 else if k = 77777 then f k n else 1 + f (k + 1) n";
  const { domain } = await report(source, { assume: ["k <= n"] });
  t.match(domain?.when, /^k <= n and /);
  t.hasStrict(await report(source, { assume: [domain!.when] }), { status: "proved" });
});

import t from "tap";
import type { AnalysisRequest } from "../../src/analysis/options.js";
import { parseFormula } from "../../src/logic/parse.js";
import { dominantAmong } from "../../src/analysis/profile/dominant.js";
import { profileOf } from "../../src/analysis/profile/profile.js";
import { profileReportOf } from "../../src/output/report/profile.js";
import { readPackageFile } from "../../src/system/paths.js";
import { analyzeJson, pcfMaude } from "../support/cli.js";
import { corpus } from "../support/programs.js";
import { deadlineIn, withTools } from "../support/tools.js";
import { checkProfile, profiled } from "./support.js";

const tools = withTools(t);
const MULT = readPackageFile("examples/mult.pcf");
const DRAIN = "let rec drain n = ifz n then 0 else drain (pred n)\n";

/** Name, calls and share of each line, with a star on one that dominates. */
async function linesOf(source: string, request: AnalysisRequest = {}) {
  const { analysis, profile } = await profiled(source, request, tools);
  return profileReportOf(analysis, profile).shares.map(
    ({ name, calls, cost, dominant }) => `${name}: ${calls?.exact ?? "-"}, ${cost.exact}${dominant ? " *" : ""}`,
  );
}

t.test("multiplication", async (t) => {
  t.strictSame(await linesOf(MULT), [
    "add: x*y + x, 3*x*y + 3*x *",
    "mult: x + 1, 3*x + 3",
    "main: 1, 2",
    "null: -, 0",
  ]);
});

t.test("a local function has a line of its own, and a partial application is no call", async (t) => {
  const source = `${DRAIN}let main n = let add a b = a + drain b in let plus = add 1 in plus n + plus 2`;
  t.strictSame(await linesOf(source), ["drain: n + 4, 2*n + 8 *", "main: 1, 3", "add: 2, 3", "null: -, 0"]);
});

t.test("the instances of a polymorphic function share a line", async (t) => {
  t.match(await linesOf(`${DRAIN}let id x = x\nlet main n = id drain (id n)`), [/^drain/, "id: 2, 2"]);
});

t.test("ticks are charged to the function that holds them", async (t) => {
  const source = `let rec each f n = ifz n then 0 else f (each f (pred n))\nlet mark x = tick x\nlet main n = each mark n`;
  t.strictSame(await linesOf(source, { metric: "ticks" }), [
    "each: n + 1, 0",
    "mark: n, n *",
    "main: 1, 0",
    "null: -, 0",
  ]);
});

t.test("counts too large to run are still exact", async (t) => {
  const chain = Array.from({ length: 40 }, (_, at) => `let f${at + 1} x = f${at} (f${at} x)`);
  t.equal((await linesOf(["let f0 x = succ x", ...chain].join("\n")))[0], `f0: ${2 ** 40}, ${2 ** 40} *`);
});

t.test("a program without tests is profiled by one run, even when the time is up", async (t) => {
  const chain = Array.from({ length: 200 }, (_, at) => `let f${at + 1} x = f${at} (succ x)`);
  const { analysis } = await profiled(["let f0 x = x", ...chain].join("\n"), {}, tools);
  const profile = await profileOf(analysis, { ...tools, deadline: deadlineIn(0) });
  t.ok(profile.rows.every(({ cost, dominant }) => cost.exact !== null && !dominant));
  checkProfile(t, { analysis, profile });
});

t.test("at the time limit, what is proved stays", async (t) => {
  const { analysis } = await profiled(MULT, {}, tools);
  const late = await profileOf(analysis, { ...tools, deadline: deadlineIn(0) });
  t.ok(late.timedOut);
  t.strictSame(
    late.rows.map(({ cost }) => cost.exact !== null),
    [false, false, false, true],
  );
});

t.test("what dominates", async (t) => {
  const leaders = (...texts: string[]) => {
    const rows = texts.map((text) => ({
      text,
      cost: { exact: null, upper: parseFormula(text, ["x", "y"]) },
      points: [],
    }));
    return [...dominantAmong(rows, ["x", "y"])].map(({ text }) => text);
  };
  t.strictSame(leaders("1000000*x", "x^2", "7"), ["x^2"], "the order of growth comes first");
  t.strictSame(leaders("2*x + 50", "3*x"), ["3*x"], "then the size far out");
  t.strictSame(leaders("x", "5*y", "1"), ["x", "5*y"], "neither of two inputs exceeds the other");
  t.strictSame(leaders("x", "y", "x*y"), ["x*y"]);
  t.strictSame(leaders("0", "0"), []);
});

t.test("the command", async (t) => {
  const report = analyzeJson(MULT, "--profile", "--at", "10^20,1");
  t.hasStrict(report.profile.shares[0], {
    name: "add",
    line: 5,
    calls: { exact: "x*y + x", upper: "x*y + x", class: "O(x*y)" },
    dominant: true,
    points: [{ calls: `${2n * 10n ** 20n}`, cost: `${6n * 10n ** 20n}` }],
  });
  t.equal(analyzeJson(MULT).profile, undefined, "only when asked");

  const open = analyzeJson(readPackageFile("examples/collatz.pcf"), "--profile", "--at", "27");
  t.hasStrict(open.profile.shares[0], {
    cost: { upper: null },
    dominant: true,
    points: [{ calls: "112", cost: "224" }],
  });
  const diverging = analyzeJson(readPackageFile("examples/countdown.pcf"), "--profile", "--at", "1", "--at", "2");
  t.strictSame(diverging.profile.shares[0].points, [
    { calls: null, cost: null },
    { calls: "2", cost: "6" },
  ]);

  const text = (input: string) => pcfMaude(["analyze", "-", "--profile", "--timeout", "300"], { input }).stdout;
  t.match(text(MULT), /5 \| let rec add x y = .* add +x\*y \+ x +3\*x\*y \+ 3\*x +◀ dominates\n/);
  t.match(
    text(`${DRAIN.trim()} (* ${"long ".repeat(30)}\x1b[31m *)`),
    /…\n +\| +↳ drain +calls +n \+ 1\n/,
    "under a long line",
  );
  t.notMatch(text(`${DRAIN.trim()} (* \x1b[31m *)`), "\x1b", "the source cannot steer the terminal");
  t.match(text("let twice f x = f (f x)"), "depends on the function that twice takes");
  t.match(text(corpus.find(({ name }) => name.endsWith("/gcd-subtract"))!.source), /Profile\n[^]* <= /, "a bound");
});

import t from "tap";
import { analyzeJson, pcfMaude, scratch, shell } from "../support/cli.js";

const NESTED = `let main n = ${"succ (".repeat(5000)}n${")".repeat(5000)}`;
const definitions = (count: number, step: (previous: string) => string, separator = "\n") =>
  ["let f0 x = succ x", ...Array.from({ length: count - 1 }, (_, at) => `let f${at + 1} x = ${step(`f${at}`)}`)].join(
    separator,
  );

t.test("5,000 nested succ are analysed, run, traced and emitted", async (t) => {
  t.hasStrict(analyzeJson(NESTED), { exit: 0, result: { exact: "n + 5000" }, cost: { exact: "1" } });
  t.match(pcfMaude(["run", "-", "1"], { input: NESTED }).stdout, /result +5001/);
  const trace = pcfMaude(["run", "-", "1", "--trace", "--fuel", "20"], { input: NESTED }).stdout;
  t.equal(trace.split("\n\n")[0]!.split("\n").length, 21);
  t.match(pcfMaude(["emit", "-", "--format", "maude"], { input: NESTED }), { status: 0, stdout: /5000/ });
});

t.test("an error deep in a program keeps its kind and its place", async (t) => {
  t.hasStrict(analyzeJson(NESTED.replace("(n)", "(m)")), {
    exit: 2,
    error: { kind: "unbound", line: 1, column: 30_013 },
  });
  t.hasStrict(analyzeJson(NESTED, "--maude", "/nowhere/maude"), { exit: 4, error: { kind: "maude" } });
});

t.test("chains of 1,000 definitions and of 1,000 lets get exact costs", async (t) => {
  t.hasStrict(analyzeJson(definitions(1000, (f) => `succ (${f} x)`)), {
    exit: 0,
    result: { exact: "x + 1000" },
    cost: { exact: "1000" },
  });
  const lets = Array.from({ length: 1000 }, (_, at) => `let x${at + 1} = succ x${at} in`).join("\n");
  t.hasStrict(analyzeJson(`let main x0 = ${lets} x1000`), {
    exit: 0,
    result: { exact: "x0 + 1000" },
    cost: { exact: "1001" },
  });
});

t.test("forty definitions that each call the previous one twice", async (t) => {
  t.hasStrict(analyzeJson(definitions(41, (f) => `${f} (${f} x)`)), { exit: 0, cost: { exact: `${2 ** 41 - 1}` } });
});

t.test("what is past a limit is refused", async (t) => {
  t.hasStrict(analyzeJson(`${"succ (".repeat(30_000)}0${")".repeat(30_000)}`), { exit: 2, error: { kind: "limit" } });
  const tower = `let rec double x = ifz x then 0 else succ (succ (double (pred x)))
    let rec power n = ifz n then 1 else double (power (pred n))
    let rec tower n = ifz n then 1 else power (tower (pred n))`;
  t.hasStrict(analyzeJson(tower, "--at", "4"), { exit: 0, points: [{ result: "65536" }] });
  t.hasStrict(analyzeJson(tower, "--at", "7"), { exit: 2, error: { kind: "limit" } });
  t.hasStrict(analyzeJson(tower, "--entry", "power", "--at", "10^30"), { exit: 2, error: { kind: "limit" } });
});

t.test("deep programs and refusals fit in 1 GiB of address space", async (t) => {
  const cwd = scratch(t, {
    "nested.pcf": NESTED,
    "types.pcf": definitions(12, (f) => `${f} (${f} x)`).replace("succ x", "fun k -> k x x"),
  });
  const capped = (line: string) => shell(`ulimit -v 1048576; pcf-maude analyze ${line} --timeout 300`, cwd);
  t.match(capped("nested.pcf"), { status: 0, stdout: "n + 5000" });
  t.match(capped("types.pcf"), { status: 2, stderr: "over the limit" });
  t.match(capped("examples/sort.ml --entry split"), { status: 0, stdout: "O(n)" });
  const endless = "echo 'let rec f n = succ (f n)' | pcf-maude run - 1";
  t.match(shell(`ulimit -v 1048576; ${endless}`, cwd), { status: 2, stdout: "limit on memory" });
  t.match(capped("examples/iterate.pcf --at 10^30"), { status: 2, stderr: "too large" });
});

t.test("a point whose numbers explode does not hide that the program diverges", async (t) => {
  const report = analyzeJson("let rec l n = if n > 5 then l (n * n) else 7", "--at", "3", "--at", "10");
  t.hasStrict(report, { exit: 1, points: [{ result: "7" }, { result: null }] });
});

/** What the command line adds for OCaml, and the options that came with it. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import t from "tap";
import { maudeBinary } from "../../src/system/maude.js";
import { analyzeJson, execute, pcfMaude, scratch } from "../support/cli.js";

const TAKE = `let rec take xs n = match xs with
  | x :: rest when n > 0 -> x :: take rest (n - 1)
  | _ -> if n > 0 then failwith "short" else []
`;
const PATIENT = ["--timeout", "300"];

t.test("inputs are literals, and a negative number is no option", async (t) => {
  const cwd = scratch(t, { "take.ml": TAKE, "take.txt": TAKE });
  const run = (...args: string[]) => JSON.parse(pcfMaude(["run", "--json", ...args], { cwd }).stdout);
  t.hasStrict(run("take.ml", "[3; -1; 2]", "2"), { result: "[3; -1]", exception: null });
  t.hasStrict(run("take.ml", "[]", "-4", "--fuel", "1000"), { result: "[]" });
  t.hasStrict(run("take.txt", "--language", "ocaml", "[]", "1"), { result: null, exception: 'Failure "short"' });
  t.match(run("take.ml", "7", "1"), { error: { message: /list/ } });
  t.match(run("take.txt", "[]", "1"), { error: { kind: "syntax" } }, "any other name is PCF");

  const report = analyzeJson(TAKE, "--language", "ocaml", "--at", "[3; 1], -4", "--at", "[3; 1], 1");
  t.hasStrict(report, { exit: 0, points: [{ result: "[]" }, { result: "[3]" }] });
  t.equal(pcfMaude(["derive", "take.ml", "--at", "[3; 1], 1", "--check", ...PATIENT], { cwd }).status, 0);
});

t.test("a file with no main gets the table, and a skipped function is status 3", async (t) => {
  const cwd = scratch(t, { "two.ml": `let bump r = incr r\n${TAKE}` });
  const analyze = (...args: string[]) => pcfMaude(["analyze", "two.ml", ...args, ...PATIENT], { cwd });
  t.match(analyze(), { status: 3, stdout: /1 +bump +- +skipped: .*\n +2 +take +O\(n\)/ });
  t.hasStrict(JSON.parse(analyze("--json").stdout), { entry: "take" }, "JSON stays one report");
  const rows = analyze("--json", "--all").stdout.trimEnd().split("\n");
  t.match(
    rows.map((line) => JSON.parse(line)),
    [{ entry: "bump", skipped: { line: 1 } }, { entry: "take" }],
  );
});

t.test("--assume may be repeated, and never makes a proof vacuous", async (t) => {
  const source = "let rec up k n = if k = n then 0 else up (k + 1) n";
  const assumed = analyzeJson(source, "--assume", "k <= n", "--assume", "k >= 1", "--bound", "O(n)");
  t.hasStrict(assumed, { exit: 0, assume: ["k <= n", "k >= 1"], bound: { status: "proved" } });
  t.hasStrict(analyzeJson(source, "--assume", "k < n", "--assume", "n < k"), { exit: 2 });
});

t.test("emit --format proof writes a file that plain Maude checks", async (t) => {
  const cwd = scratch(t);
  const { status, stdout } = pcfMaude(["emit", "examples/mult.pcf", "--format", "proof", ...PATIENT]);
  t.equal(status, 0);
  writeFileSync(join(cwd, "proof.maude"), stdout);
  const checked = execute(maudeBinary(), ["-no-banner", join(cwd, "proof.maude")], { input: "red check .\n" });
  t.match(checked, { stdout: /result \w+: proved/, stderr: /^$/ });
});

import { readdirSync } from "node:fs";
import { join } from "node:path";
import t from "tap";
import { analyzeJson, execute, pcfMaude, scratch, shell } from "../support/cli.js";

const ADD = "let rec add x y = ifz x then y else succ (add (pred x) y)\n";
const COLLATZ = "let rec c n = if n <= 1 then 0 else succ (c (if n % 2 = 0 then n / 2 else 3 * n + 1))\n";
const LOOP = "let rec loop n = loop n\n";
const PATIENT = ["--timeout", "300"];

const jsonLines = (text: string) =>
  text
    .trimEnd()
    .split("\n")
    .map((line) => JSON.parse(line));

t.test("the JSON report has every field of the contract", async (t) => {
  const report = analyzeJson(ADD, "--bound", "2*x + 9", "--at", "3,4");
  t.hasStrict(report, {
    exit: 1,
    schemaVersion: 1,
    entry: "add",
    strategy: "cbv",
    metric: "weight",
    inputs: ["x", "y"],
    type: "Nat[x] ⊸ Nat[y] ⊸ Nat[x + y]",
    result: { exact: "x + y" },
    cost: { exact: "3*x + 3", upper: "3*x + 3", class: "O(x)" },
    termination: { status: "proved", witness: null },
    bound: { claim: "2*x + 9", status: "refuted", witness: ["7", "0"], cost: "24", allowed: "23", replayed: true },
    points: [{ inputs: ["3", "4"], result: "7", cost: "12" }],
  });
  t.hasStrict(report.obligations[0], { id: "o1", status: "proved", by: "maude", line: 1 });
  t.match(report.obligations[0], { statement: /↓/, column: Number });
  t.equal(analyzeJson(ADD).bound, null);
});

t.test("the exit status follows the verdict", async (t) => {
  t.hasStrict(analyzeJson(ADD, "--bound", "3x + 3"), { exit: 0, status: "proved", bound: { status: "proved" } });
  t.hasStrict(analyzeJson(LOOP), {
    exit: 1,
    termination: { status: "refuted", witness: ["0"] },
    cost: { upper: null },
  });
  t.hasStrict(analyzeJson(COLLATZ), {
    exit: 3,
    termination: { status: "open", witness: null },
    result: { exact: null },
  });
});

t.test("several files give one report a line, and an error stops no other file", async (t) => {
  const cwd = scratch(t, { "a b.pcf": ADD, "bad.pcf": "let f x = y", "loop.pcf": LOOP });
  const { status, stdout } = pcfMaude(["analyze", "a b.pcf", "bad.pcf", "loop.pcf", "--json", ...PATIENT], { cwd });
  t.hasStrict(jsonLines(stdout), [
    { file: "a b.pcf", status: "proved" },
    { error: { file: "bad.pcf", kind: "unbound", line: 1, column: 11 } },
    { file: "loop.pcf", status: "refuted" },
  ]);
  t.equal(status, 2);
  t.equal(pcfMaude(["analyze", "a b.pcf", "loop.pcf", ...PATIENT], { cwd }).status, 1);
});

t.test("--all gives a row for each definition over Nat, and holds the bound against the entry alone", async (t) => {
  const input = `${ADD}let twice f x = f (f x)\n${LOOP}let main n = twice (add n) 0`;
  const { status, stdout } = pcfMaude(["analyze", "-", "--all", "--json", "--bound", "99n + 99", ...PATIENT], {
    input,
  });
  t.strictSame(
    jsonLines(stdout).map(({ entry, status, bound }) => [entry, status, bound?.status]),
    [
      ["add", "proved", undefined],
      ["loop", "refuted", undefined],
      ["main", "proved", "proved"],
    ],
  );
  t.equal(status, 1);
  t.match(
    pcfMaude(["analyze", "-", "--all", ...PATIENT], { input }).stdout,
    /add x y +x \+ y +3\*x \+ 3 +O\(x\) +O\(n\) +proved\n +loop n .* diverges at n = 0/,
  );
});

t.test("a call on constants gets its functions unasked, in one report and with its own status", async (t) => {
  const report = analyzeJson(`${ADD}${LOOP};; add 400 13`);
  t.hasStrict(report, { exit: 0, inputs: [], result: { exact: "413" }, cost: { exact: "1203" } });
  t.hasStrict(report.functions, [
    { entry: "add", cost: { exact: "3*x + 3" } },
    { entry: "loop", status: "refuted" },
  ]);
  const many = Array.from({ length: 30 }, (_, at) => `let f${at} x = x + ${at}\n`).join("");
  t.match(analyzeJson(`${many};; f3 1`), { functions: { length: 24 }, functionsLeftOut: 6 });
});

t.test("every suggested command runs as it stands, whatever the file's name", async (t) => {
  const name = "it's $HOME `x`.pcf";
  const cwd = scratch(t, { [name]: `${COLLATZ}let other n = n`, "loop.pcf": LOOP });
  const suggested = (...args: string[]) =>
    JSON.parse(pcfMaude(["analyze", "--json", ...PATIENT, ...args], { cwd }).stdout).next;
  const next = [...suggested(name, "--entry", "c", "--metric", "steps"), ...suggested("loop.pcf")];
  t.ok(next.length >= 5);
  for (const { command } of next) {
    const { status, stderr } = shell(command, cwd);
    t.ok(status === 0 || status === 3, command, { stderr });
  }
});

t.test("--out keeps modules that plain Maude loads, under names that do not collide", async (t) => {
  const cwd = scratch(t, { "add.pcf": "let main x y = x + y + 1" });
  t.equal(pcfMaude(["analyze", "examples/add.pcf", "add.pcf", "--out", "kept/here", ...PATIENT], { cwd }).status, 0);
  t.strictSame(readdirSync(join(cwd, "kept/here")).sort(), ["add-2.maude", "add.maude"]);
  const reduce = (file: string) =>
    execute("maude", ["-no-banner", join(cwd, "kept/here", file)], { input: "red result(3, 4) .", cwd: "/" });
  t.match(reduce("add.maude"), { stdout: /result NzNat: 7/, stderr: /^$/ });
  t.match(reduce("add-2.maude").stdout, /result NzNat: 8/);
});

t.test("--explain shows recurrences, lemmas, inductions and what closed each obligation", async (t) => {
  const { stdout } = pcfMaude(["analyze", "-", "--explain", ...PATIENT], { input: ADD });
  t.match(stdout, /Recurrences\n +add\.cost\(x, y\) = 3 +if x = 0/);
  t.match(stdout, /L\d+ +.*add\.cost\(x, y\) = 3\*x \+ 3/);
  t.match(stdout, /by induction on the ranking[^]*⊢.*\[maude\]/);
  t.match(stdout, /Obligations\n +o1 .*\n +from \(Abs\) at .*\n +proved: by L1, which the kernel checked/);
});

t.test("hints come from comments and from flags", async (t) => {
  t.hasStrict(analyzeJson(`# @hint add: cost <= 4x + 3\n${ADD}`, "--hint", "add: ranking x").hints, [
    { line: 1, status: "proved" },
    { line: null, status: "proved" },
  ]);
  const wrong = pcfMaude(["analyze", "-", "--hint", "add: cost <= 2x + 3", ...PATIENT], { input: ADD });
  t.match(wrong.stdout, /Hint `add: cost <= 2x \+ 3` fails\n +branch .*\n +needs .*\n +fails at +x = /);
  t.hasStrict(analyzeJson(`# @hint other: ranking x\n${ADD}`), { exit: 0, hints: [{ status: "unused" }] });
  t.match(analyzeJson(ADD, "--hint", "ad: ranking x"), { exit: 2, error: { kind: "hint", advice: /add/ } });

  const emit = (hint: string) => pcfMaude(["emit", "-", "--format", "coq", "--hint", hint, ...PATIENT], { input: ADD });
  t.match(emit("add: result = x"), { status: 0, stdout: "Theorem", stderr: "Hint `add: result = x` fails" });
  t.match(emit("ad: ranking x"), { status: 2, stderr: "no function named `ad`" });
});

t.test("a clean file and the same in other encodings give the same report", async (t) => {
  const clean = analyzeJson(ADD);
  t.strictSame(analyzeJson(Buffer.from(`\ufeff${ADD.replace("\n", "\r\n")}`, "utf16le")), clean);
  t.strictSame(analyzeJson(Buffer.from(ADD.replace("\n", " (* é *)"), "latin1")), clean);
});

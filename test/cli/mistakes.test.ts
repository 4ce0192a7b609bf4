import { linkSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import t from "tap";
import { analyzeJson, pcfMaude, scratch, shell } from "../support/cli.js";

const ADD = "examples/add.pcf";

const MISTAKES: [string[], RegExp][] = [
  [[], /a command must come first/],
  [["analyse", ADD], /did you mean analyze/],
  [[ADD], /unknown command/],
  [["analyze"], /needs a file/],
  [["analyze", "missing.pcf"], /cannot read missing.pcf: no such file/],
  [["analyze", "examples"], /it is a folder/],
  [["analyze", "/dev/null"], /^\/dev\/null: error: the file is empty/],
  [["analyze", ADD, "--html", "-"], /name of a file/],
  [["analyze", "-", "-"], /only once/],
  [["analyze", ADD, "--frobnicate"], /unknown argument: frobnicate/],
  [["analyze", ADD, "--strategy", "lazy"], /"cbv", "cbn"/],
  [["analyze", ADD, "--bound"], /not enough arguments following: bound/],
  [["analyze", ADD, "--bound", "x", "--bound", "y"], /--bound is given more than once/],
  [["analyze", ADD, "--bound", "3*z"], /The inputs are x, y.\n1 \| 3\*z\n +\| {3}\^\n/],
  [["analyze", ADD, "--bound", "3*(x"], /The inputs are x, y/],
  [["analyze", ADD, "--bound", ""], /The inputs are x, y/],
  [["analyze", ADD, "--timeout", "soon"], /seconds above 0/],
  [["analyze", ADD, "--timeout", "0"], /seconds above 0/],
  [["analyze", ADD, "--at", "3"], /takes 2 inputs \(x, y\), not 1/],
  [["analyze", ADD, "--at", "3 4"], /natural number/],
  [["analyze", ADD, "--at", "1.5,2"], /natural number/],
  [["analyze", ADD, "--at", "9^9^9^9,2"], /9\^9\^9\^9/],
  [["analyze", ADD, "--entry", "ad"], /add/],
  [["analyze", ADD, "--hint", "add ranking x"], /in the hint/],
  [["analyze", ADD, ADD, "--html", "page.html"], /one file/],
  [["analyze", "examples/iterate.pcf", "--entry", "iterate", "--bound", "1"], /takes a function/],
  [["run", ADD, "1"], /takes 2 inputs/],
  [["run", ADD, "1", "-2"], /natural number/],
  [["run", ADD, "1", "2", "--fuel", "lots"], /the fuel must be a natural number/],
  [["emit", ADD], /missing required argument: format/],
  [["emit", ADD, ADD, "--format", "maude"], /unexpected argument/],
  [["emit", ADD, "--format", "maude", "-o", "missing/add.maude"], /cannot write missing\/add.maude/],
  [["derive", ADD, "--check"], /--at/],
  [["derive", ADD, "--at", "1,2", "--check=yes"], /--check takes one of "true", "false", not "yes"/],
  [["analyze", ADD, "--json=1"], /--json takes one of/],
  [["analyze", ADD, "--bound", "--all"], /not enough arguments following: bound/],
  [["analyze", ADD, "--exlpain"], /Did you mean `--explain`/],
];

t.test("a mistake in the command line has one clear message and status 2", async (t) => {
  for (const [args, message] of MISTAKES) {
    const { status, stdout, stderr } = pcfMaude(args);
    t.strictSame({ status, stdout }, { status: 2, stdout: "" }, args.join(" "));
    t.match(stderr, message);
    t.notMatch(stderr, /\n +at /);
  }
});

t.test("an error in a program shows its file, its line and a caret", async (t) => {
  const cwd = scratch(t, { "typo.pcf": "let double x = x + x\n\tlet main n = doubel n\n" });
  const { status, stderr } = pcfMaude(["analyze", "typo.pcf"], { cwd });
  t.equal(status, 2);
  t.match(
    stderr,
    /^typo\.pcf:2:15: error: .*doubel.*\n2 \| {2}let main n = doubel n\n {2}\| {15}\^{6}\nhelp: .*double/,
  );
});

t.test("with --json every error is JSON on standard output", async (t) => {
  t.hasStrict(analyzeJson("let f x = x x"), { exit: 2, error: { kind: "type", line: 1 } });
  t.hasStrict(analyzeJson("let f x = x", "--nonsense"), {
    exit: 2,
    error: { kind: "usage", line: null, column: null },
  });
  t.match(analyzeJson("let f x = x", "--bound", "n"), {
    exit: 2,
    error: { kind: "formula", message: /The input is x/ },
  });
  t.match(JSON.parse(pcfMaude(["run", "missing.pcf", "--json"]).stdout), { error: { kind: "file" } });
});

t.test("control characters in a source or a file's name never reach the terminal", async (t) => {
  const name = "a\x1b[31m\n.pcf";
  const cwd = scratch(t, {
    [name]: "let rec f n = f n (* \x1b]0;title\x07 \u009b \u202e *)",
    "bad.pcf": "(* \x1b[2J *) oops",
  });
  for (const args of [[name], [name, "--json"], ["bad.pcf"], ["bad.pcf", "--json"], ["bad.pcf", "--\x1b[2J"]]) {
    const { stdout, stderr } = pcfMaude(["analyze", ...args], { cwd });
    t.notMatch((stdout + stderr).replaceAll("\n", ""), /[\p{Cc}\u202e]/u);
  }
});

t.test("no output overwrites an input, under any name", async (t) => {
  const source = "let main n = n\n";
  const cwd = scratch(t, { "p.pcf": source, "q.maude": source });
  symlinkSync("p.pcf", join(cwd, "soft"));
  linkSync(join(cwd, "p.pcf"), join(cwd, "hard"));
  symlinkSync(".", join(cwd, "here"));
  for (const line of [
    "emit p.pcf --format maude -o ./p.pcf",
    "emit p.pcf --format maude -o soft",
    "emit soft --format maude -o hard",
    "emit - --format maude -o p.pcf < p.pcf",
    "analyze p.pcf --html here/p.pcf",
    "analyze q.maude --out here",
  ]) {
    t.match(shell(`pcf-maude ${line}`, cwd), { status: 2, stderr: /would overwrite the input/ }, line);
  }
  t.strictSame(
    [readFileSync(join(cwd, "p.pcf"), "utf8"), readFileSync(join(cwd, "q.maude"), "utf8")],
    [source, source],
  );
});

t.test("an endless input is refused, and a closed output ends the command silently", async (t) => {
  const cwd = scratch(t, { "loop.pcf": "let rec loop n = loop n" });
  t.match(shell("yes | pcf-maude analyze -", cwd), { status: 2, stderr: /limit/ });
  const piped = shell("pcf-maude run loop.pcf 0 --trace | head -n 1; exit ${PIPESTATUS[0]}", cwd);
  t.hasStrict(piped, { status: 141, stderr: "" });
});

import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import t, { type Test } from "tap";
import { pcfMaude, scratch } from "../support/cli.js";

const ADD = "let rec add x y = ifz x then y else succ (add (pred x) y)\n";
const LENGTH = "let rec length xs = match xs with [] -> 0 | _ :: rest -> 1 + length rest\n";

function project(t: Test, files: Record<string, string>) {
  const cwd = scratch(t);
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(cwd, path)), { recursive: true });
    writeFileSync(join(cwd, path), text);
  }
  return { cwd, check: (...args: string[]) => pcfMaude(["check", "--timeout", "300", ...args], { cwd }) };
}

t.test("each annotation below a folder gets one line, and the worst decides the status", async (t) => {
  const { cwd, check } = project(t, {
    "src/a.ml": `(* @bound O(n) *)\n${LENGTH}(* @bound 1 *)\nlet length _ = 0\n`,
    "src/deep/b.pcf": `\n(* @bound 3x + 3 *)\n${ADD}`,
    "src/down.ml": "(* @bound O(n) when n >= 0 *)\nlet rec down n = if n = 0 then 0 else down (n - 1)",
    "src/empty.ml": "",
    "src/other.ml": "class thing = object (( @name",
    "src/_build/a.ml": `(* @bound 0 *)\n${LENGTH}`,
    "slow.ml": `(* @bound 5 *)\n${LENGTH}`,
    "open.pcf":
      "(* @bound O(n^2) *)\nlet rec collatz n = if n <= 1 then 0 else collatz (ifz n % 2 then n / 2 else 3 * n + 1)",
  });
  symlinkSync(".", join(cwd, "src/loop"));
  t.hasStrict(check("src", "src/a.ml"), {
    status: 0,
    stdout: [
      "src/a.ml:1: length: cost in O(n) is proved",
      "src/a.ml:3: length: cost <= 1 is proved",
      "src/deep/b.pcf:2: add: cost <= 3x + 3 is proved",
      "src/down.ml:1: down when n >= 0: cost in O(n) is proved\n",
    ].join("\n"),
    stderr: "4 bounds: 4 proved\n",
  });
  t.match(check("open.pcf"), { status: 3, stdout: /^open\.pcf:1: collatz: .* is open.*termination is not proved/ });
  t.match(check("slow.ml"), { status: 1, stdout: /^slow\.ml:1: length: .* refuted at xs = \[.*replayed.*\n$/ });

  const { status, stdout } = check("slow.ml", "src/deep", "missing.ml", "--json");
  t.equal(status, 2);
  t.match(
    stdout
      .trimEnd()
      .split("\n")
      .map((line) => JSON.parse(line)),
    [
      { file: "slow.ml", line: 1, entry: "length", status: "refuted", bound: { claim: "5", witness: [/^\[/] } },
      { file: "src/deep/b.pcf", line: 2, entry: "add", status: "proved" },
      { error: { kind: "file" } },
    ],
  );
});

t.test("a check never passes by checking nothing", async (t) => {
  const mistakes = {
    "misspelt.ml": [`(* @bonud 1 *)\n${LENGTH}`, /misspelt\.ml:1:4: error: .*Did you mean `@bound`/],
    "last.pcf": [`${ADD}(* @bound 1 *)`, /last\.pcf:2:4: error: .*before no definition/],
    "formula.pcf": [`(* @bound 3*z *)\n${ADD}`, /formula\.pcf:1:4: error: in @bound: .*`z`/],
    "skipped.ml": ["(* @bound 1 *)\nlet bump r = r := !r + 1", /skipped\.ml:1:4: error: `bump` cannot be analysed/],
    "interface.mli": ["(* @bound 1 *)\nval f : int -> int", /interface\.mli:1:4: error: .*before no definition/],
    "unclosed.ml": ['let s = "open\n(* @bound 1 *)\nlet f x = x', /unclosed\.ml:\d+:\d+: error/],
    "vacuous.pcf": [`(* @bound 1 when x < x *)\n${ADD}`, /vacuous\.pcf:1:4: error/],
  } as const;
  const files = Object.fromEntries(Object.entries(mistakes).map(([name, [text]]) => [`bad/${name}`, text]));
  const { check } = project(t, { ...files, "plain/a.ml": LENGTH });
  const { status, stdout, stderr } = check("bad");
  t.strictSame({ status, stdout }, { status: 2, stdout: "" });
  for (const [name, [, message]] of Object.entries(mistakes)) t.match(stderr, message, name);
  t.match(check("plain"), { status: 2, stderr: /found no @bound annotation in 1 file/ });
  t.match(check(), { status: 2, stderr: /needs a file or a folder/ });
});

import { spawnSync } from "node:child_process";
import t from "tap";
import { MAX_NESTING, MAX_SOURCE_TOKENS } from "../../src/base/limits.js";
import { subterms } from "../../src/core/term.js";
import { compile } from "../../src/frontend/typing/compile.js";
import { finishedRun } from "../support/programs.js";
import { describe, refusal } from "../support/refusal.js";

const times = (count: number, text: (index: number) => string) => Array.from({ length: count }, (_, i) => text(i));
/** `f0`, then `count` definitions, each in terms of the one before. */
const chain = (first: string, count: number, body: (previous: string) => string) =>
  [`let f0 x = ${first}`, ...times(count, (i) => `let f${i + 1} x = ${body(`f${i}`)}`)].join("\n");

function sizeOf(source: string): number {
  const nodes = [compile(source).term];
  for (const node of nodes) nodes.push(...subterms(node));
  return nodes.length;
}

t.test("definitions are shared, so a program grows as its source does", async (t) => {
  const doubling = (first: string, count: number) => chain(first, count, (f) => `${f} (${f} x)`);
  t.ok(sizeOf(doubling("succ x", 40)) < 300);
  t.ok(sizeOf(`${doubling("x", 40)};; f40 succ (f40 1)`) < 600, "at two types");
  t.equal(finishedRun(compile(doubling("x", 10)), [0])?.weight, 2 ** 11 - 1);
  t.ok(sizeOf(doubling("x", 1000)) < 11 * sizeOf(doubling("x", 100)));
  t.equal(finishedRun(compile(chain("x", 5000, (f) => `succ (${f} x)`)), [1])?.result, 5001n);
});

t.test("past a limit the program is refused", async (t) => {
  const everyone = times(30, (i) => `f${i} x`).join(" + ");
  const cases: [string, string, RegExp][] = [
    ["parentheses", "(".repeat(MAX_NESTING + 1), /the nesting/],
    ["functions", `${"λx. ".repeat(MAX_NESTING + 1)}x`, /the nesting/],
    ["a long sum", `${"1+".repeat(MAX_NESTING + 1)}1`, /the nesting/],
    ["tokens", "1;".repeat(MAX_SOURCE_TOKENS), /150,000 tokens/],
    ["text", `1${" ".repeat(1 << 20)}`, /the file/],
    ["types that square", chain("fun k -> k x x", 30, (f) => `${f} (${f} x)`), /the size of this type/],
    ["types that double", `let id x = x;; ${"id ".repeat(100)} 1`, /the size of this type/],
    ["aliases", `type T0 = Nat ${times(40, (i) => `type T${i + 1} = T${i} -> T${i}`).join(" ")};; λx:T40. x`, /type/],
    ["instances", chain("0", 60, (f) => `${f} (λu:Nat. x) + ${f} (λu:Nat->Nat. x)`), /a copy of each function/],
    ["mutual recursion", `let rec ${times(30, (i) => `f${i} x = ${everyone}`).join(" and ")}`, /a copy of each/],
    [
      "large types used often",
      chain("fun k -> k x x", 3, (f) => `${f} (${f} x)`) + ";; print f0 (f3 0)".repeat(5000),
      /finding/,
    ],
  ];
  for (const [name, source, pattern] of cases) {
    const error = refusal(() => compile(source));
    t.equal(error.kind, "limit", name);
    t.match(describe(error), pattern, name);
  }
});

t.test("with a large stack, a numeral may be 5,000 nested succ", async (t) => {
  const script = `
    import { finishedRun, programOf } from ${JSON.stringify(new URL("../support/programs.ts", import.meta.url).href)};
    console.log(String(finishedRun(programOf("succ (".repeat(5000) + "0" + ")".repeat(5000)), []).result));`;
  const options = ["--stack-size=6000", "--import=tsx", "--input-type=module", "--eval", script];
  t.equal(spawnSync(process.execPath, options, { encoding: "utf8" }).stdout, "5000\n");
});

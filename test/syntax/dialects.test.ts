import { readdirSync, readFileSync } from "node:fs";
import t from "tap";
import { run } from "../../src/core/machine/run.js";
import { printValue } from "../../src/core/print-value.js";
import { resultType } from "../../src/core/type.js";
import { checkSource } from "../../src/frontend/typing/compile.js";
import { refusal } from "../support/refusal.js";

function outcome(source: string, ...inputs: string[]): string {
  const { program, readInputs } = checkSource(source).entry();
  const ended = run(program, readInputs(inputs), { strategy: "cbv" });
  return ended.kind === "finished" ? printValue(ended.result, resultType(program.term.type)) : ended.kind;
}

t.test("files in other dialects give what their comments say", async (t) => {
  const folder = new URL("spellings/", import.meta.url);
  for (const name of readdirSync(folder)) {
    const source = readFileSync(new URL(name, folder), "utf8");
    t.equal(outcome(source), /gives (\d+)/.exec(source)![1], name);
  }
  t.equal(outcome("let and a b = a && b let rec go n = n;; and true (go 1 = 1)"), "1");
  t.equal(outcome("let rec = 3 let rec f n = ifz n then rec else f (n - 1);; f 2"), "3");
});

t.test("the words of other dialects keep their old meanings", async (t) => {
  t.equal(outcome("let x = 3;; x = 3"), "1", "a comparison is no definition");
  t.equal(outcome("(fun fixfun go k -> fixfun + k) 1 2 3"), "4");
  t.equal(outcome("let fixfun a b = a;; (fixfun zero zero : Nat)"), "0");
  t.equal(outcome("let fst n = n + 1 let nil = 2 let cons a b = a * b;; cons (fst nil) 2"), "6");
  t.equal(outcome("let rec even n = ifz n then true else odd (n - 1) and odd n = not (even n);; even 0"), "1");
  t.equal(outcome("let rec loop n = loop n;; false && loop 0"), "0");
});

t.test("pairs and lists run", async (t) => {
  const zip = `let rec zip (xs, ys) = match xs with [] -> nil | x :: r -> cons (x, hd ys) (zip (r, tl ys))`;
  t.equal(checkSource(zip).entry().type, "a list * b list -> (a * b) list");
  t.equal(outcome(zip, "([1; 2], [3, 4])"), "[(1, 3); (2, 4)]");
  t.equal(outcome(zip, "[1], []"), "raised");
  t.equal(outcome("let swap p = (snd p, fst p) let e = [];; (swap (1 :: e, true :: e), isnil e)"), "(([1], [1]), 1)");
  t.equal(outcome("let f (a, b) a = a + b;; f (1, 2) 10"), "12", "a later parameter hides a component");
  t.match(refusal(() => outcome(zip, "([1], 2)")).message, /`p1` has type .*list/);
});

t.test("read as far as it can be, a file keeps its sound definitions", async (t) => {
  const source = "let a n = n + true\nlet b n = (n +\nlet c n = b n\nlet d n = n\nlet e n = d (d n)";
  const { definitions } = checkSource(source, { recover: true });
  t.match(
    definitions.map(({ name, span, skipped }) => `${name} ${span.start.line}:${span.start.column} ${skipped?.message}`),
    [
      /^a 1:1 `true` has type Bool/,
      /^b 2:1 expected an expression/,
      /^c 3:1 it uses `b`/,
      "d 4:1 undefined",
      "e 5:1 undefined",
    ],
  );
  t.equal(definitions[4]!.entry().type, "a -> a");
});

import t from "tap";
import { asciiWord } from "../../src/dlpcf/inference/names.js";
import { TEXT } from "../../src/dlpcf/inference/notation.js";
import { printIndex, printObligation } from "../../src/dlpcf/inference/print.js";
import { equationsOf, inferred, sourceOf } from "./support.js";

const resultOf = (body: string) => inferred(`let main x y z = ${body}`).program.result!.equations[0]!.body;

t.test("brackets stand only where they matter", async (t) => {
  for (const [source, printed] of [
    ["x - (y - z)", "x ∸ (y ∸ z)"],
    ["x - y - z", "x ∸ y ∸ z"],
    ["x + (y - z)", "x + (y ∸ z)"],
    ["(x + y) * z", "(x + y) · z"],
    ["x / (y * z)", "x / (y · z)"],
    ["if x + 1 <= y then z else x % 2", "ifz(x + 1 ≤ y, x % 2, z)"],
  ] as const) {
    t.equal(printIndex(resultOf(source)), printed);
  }
});

t.test("another notation changes only the spelling", async (t) => {
  const notation = {
    ...TEXT,
    name: (text: string, role: string) => `${role}:${text}`,
    group: (text: string) => `{${text}}`,
  };
  t.equal(printIndex(resultOf("(x + y) * z"), notation), "{input:x + input:y} · input:z");
});

t.test("copies are numbered by sums and forest cardinalities, and no binder hides a variable", async (t) => {
  const [root] = equationsOf(inferred(sourceOf("polynomial/mult")));
  t.equal(root, "addX(△_a''^{0, Σ_{a' < a} addUses(a') + b} addCalls(a'')) = y  where b < addUses(a)");
});

t.test("index variables avoid the names of the inputs", async (t) => {
  const equations = equationsOf(inferred("let rec f a b = ifz a then b else f (pred a) b"));
  t.ok(equations.includes("fCalls(c) = ifz(fA(c), 0, 1)"));
});

t.test("any name gives a word of ASCII letters and digits", async (t) => {
  const names = ["my_fun'", "_a", "carré", "α", "_1", "x".repeat(99)];
  t.same(
    names.map((name) => asciiWord(name, "fn")),
    ["myFunPrime", "a", "carre", "fn", "fn1", "x".repeat(24)],
  );
});

t.test("an obligation shows only the ends of a very long domain", async (t) => {
  const tests = Array.from({ length: 90 }, (_, i) => `if n = ${i} then ${i + 7} else`).join(" ");
  const statements = inferred(`let main n = ${tests} n`).obligations.map((each) => printObligation(each));
  t.match(statements[0], /^\(n = 0\) = 0, .*\(n = 7\) = 0, \.\.\., .* ⊨ \w+↓$/);
  t.ok(statements.every((statement) => statement.length < 400));
});

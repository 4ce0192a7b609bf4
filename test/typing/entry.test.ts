import t from "tap";
import { variablesOf } from "../../src/logic/formula.js";
import { parseFormula } from "../../src/logic/parse.js";
import { checkSource, compile } from "../../src/frontend/typing/compile.js";
import { finishedRun } from "../support/programs.js";
import { describe, refusal } from "../support/refusal.js";

const inputNames = (source: string) => compile(source).inputs?.map(({ name }) => name);

t.test("the entry is the one named, else the last expression, else main, else the last definition", async (t) => {
  const result = (source: string, entry?: string) => finishedRun(compile(source, { entry }), [])?.result;
  t.equal(result("let a = 1 let main = 2;; 3;; 4 let b = 5", "a"), 1n);
  t.equal(result("let a = 1 let main = 2;; 3;; 4 let b = 5"), 4n);
  t.equal(result("let main = 1 let main = 2 let b = 5"), 2n);
  t.equal(result("let a = 1 let b = 5"), 5n);
  t.equal(result("let a = 1;; let b = a + 1 in let c = b + 1 in 0", "c"), 3n);
  t.match(describe(refusal(() => result("let plus = 1", "pluss"))), /^entry .*Did you mean `plus`.*defines plus/);
  t.match(describe(refusal(() => result("type N = Nat"))), /^entry .*no definition/);
});

t.test("a file that ends in a call on constants still offers its functions", async (t) => {
  const source = checkSource(`let plus = rec p => fn x => fn y => if iszero x then y else p (pred x) (succ y)
    in let twice f x = f (f x) in let k = 13 in let double n = plus n n in plus 400 k end end end end`);
  t.match(source.entry(), { type: "Nat", program: { entry: "expression" } });
  t.same(
    source.listed?.map(({ name }) => name),
    ["plus", "double"],
  );
  t.match(source.entry("plus"), { type: "Nat -> Nat -> Nat" });
  t.equal(finishedRun(source.entry().program, [])?.weight, 4 + 3 * 401, "each `let` of the expression is a β-step");
  t.equal(
    finishedRun(source.entry("double").program, [400])?.weight,
    1 + 3 * 401,
    "to a binding they are abbreviations",
  );
});

t.test("inputs are named as in the source, else by position", async (t) => {
  t.same(inputNames("let add x y = x + y let main = add"), ["x", "y"]);
  t.same(inputNames("let add x y = x + y let main a = add a"), ["a", "n2"]);
  t.same(inputNames("let rec f x y = f x y in f"), ["x", "y"]);
  t.same(inputNames("let main a = let k = a in fun b -> k"), ["a", "b"]);
  t.same(inputNames("let main _ x x = x"), ["n1", "n2", "x"]);
  t.same(inputNames("let main n2 _ = n2"), ["n2", "n2'"]);
  t.same(inputNames("let main f = f 0"), undefined);
  t.match(compile("let main b n = if b then n else 0").inputs, [
    { name: "b", boolean: true },
    { name: "n", boolean: false },
  ]);
});

t.test("every input can be named in a formula", async (t) => {
  const names = inputNames("let main x' _a min é₁ _ = 0")!;
  t.same(variablesOf(parseFormula(`min(${names.join(", ")})`, names)), new Set(names));
});

t.test("named functions are those that the entry needs, in source order", async (t) => {
  const source = "let id x = x let unused x = x let k = 1 let f = fix g. fun x -> g x;; id id (fix go. fun n -> f k)";
  t.same(
    compile(source).functions.map(({ name }) => name),
    ["id", "f", "go"],
  );
});

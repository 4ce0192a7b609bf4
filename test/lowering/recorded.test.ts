import t from "tap";
import { costModel, type Metric } from "../../src/core/cost.js";
import type { Ending } from "../../src/core/machine/run.js";
import { printValue } from "../../src/core/print-value.js";
import { resultType, type SimpleType } from "../../src/core/type.js";
import { derive } from "../../src/dlpcf/derivation/derive.js";
import { emitLatex } from "../../src/dlpcf/derivation/latex/document.js";
import { infer } from "../../src/dlpcf/inference/infer.js";
import { emitMaude } from "../../src/dlpcf/maude/emit.js";
import { IndexSession } from "../../src/dlpcf/maude/session.js";
import { maudeLibrary } from "../../src/system/maude.js";
import { plainMaude } from "../maude/support.js";
import { read, recordedPrograms } from "../ocaml/support.js";
import { refusal } from "../support/refusal.js";
import { withTools } from "../support/tools.js";

const { maude, deadline } = withTools(t);
const SMALL = Number(process.env["SMALL"] ?? 4);

function derived(source: string, metric: Metric = "weight", inputs?: readonly string[]) {
  const entry = read(source).entry("main", inputs);
  return { entry, program: entry.program, inference: infer(entry.program, costModel("cbv", metric)), metric };
}

function printed(ending: Ending, type: SimpleType) {
  return ending.kind === "raised" ? `exception ${printValue(ending.exception, type)}` : printValue(ending.result, type);
}

function reduced(source: string, terms: readonly string[], metric: Metric = "weight") {
  return plainMaude(emitMaude(derived(source, metric).inference, maudeLibrary), terms);
}

t.test("on small inputs Maude gives what OCaml's toplevel gave, and the derivation passes its check", async (t) => {
  for (const { name, source, runs } of recordedPrograms()) {
    const small = runs
      .filter(({ ticks }) => ticks <= SMALL)
      .toSorted((a, b) => a.ticks - b.ticks)
      .slice(-SMALL);
    const subject = derived(source, "ticks", small.at(-1)?.inputs);
    const points = small.map(({ inputs }) => subject.entry.readInputs(inputs));
    const answers = await new IndexSession(subject.inference, maude).runsAt(points, deadline);
    const type = resultType(subject.program.term.type);
    t.same(
      answers.map((run) => [run && printed(run.ending, type), `${run?.cost}`]),
      small.map(({ result, ticks }) => [result, `${ticks}`]),
      name,
    );
    if (points.length > 0) t.equal(derive(subject, { at: points.at(-1), check: true }).outcome, "done", name);
  }
});

t.test("a person can reduce `result` at their own constructors", async (t) => {
  const source = `type 'a tree = Leaf | Node of 'a tree * 'a * 'a tree
    let rec main t = match t with Leaf -> raise Not_found | Node (Leaf, x, _) -> [x; -x] | Node (l, _, _) -> main l`;
  t.same(reduced(source, ["result(Node(Node(Leaf, 4, Leaf), 7, Leaf))", "result(Leaf)"]), [
    "Returned(cons(4, cons(-4, nil)))",
    "Raised(Not-found)",
  ]);
});

t.test("names and strings stay text", async (t) => {
  const source = String.raw`type path = A | B' of int | Infinity | Is___A | A_1 of string | E_ of int * bool
    let ( +-- ) a b = a ^ b
    let main a b = match a with A | Infinity | Is___A -> A_1 (b +-- "\" . endfm ***( \\ \n") | E_ (one, _) -> B' one | x -> x`;
  t.same(reduced(source, ['result(A, "q")', 'result(E-(3, true), "")']), [
    String.raw`A-1("q\" . endfm ***( \\ \n")`,
    "BPrime(3)",
  ]);
  t.match(emitLatex(derived(source), { file: "-", source }), /^[ -~\n]*$/);
});

t.test("fractional ticks are counted in whole units, and may be negative", async (t) => {
  const source = "let rec main n = if n <= 0 then Raml.tick (-2.0) else (Raml.tick 0.25; main (n - 1))";
  t.same(reduced(source, ["weight(3)", "weight(9)"], "ticks"), ["-5", "1"]);
  const [run] = await new IndexSession(derived(source, "ticks").inference, maude).runsAt([[3n]], deadline);
  t.equal(`${run?.cost}`, "-5/4");
});

t.test("Maude is not asked where its floats differ", async (t) => {
  const session = new IndexSession(derived("let main x = 1.0 /. (x *. 0.0)").inference, maude);
  t.same(
    [2, -2, NaN].map((input) => session.isWorthReducing([input])),
    [true, false, false],
  );
});

t.test("an entry that takes a function has an index program unless it stores one", async (t) => {
  t.equal(
    derived("let rec main f = function [] -> raise Exit | x :: xs -> if f x then x else main f xs").inference.forests
      .length,
    1,
  );
  t.match(
    refusal(() => derived("let main f x = [f; fun y -> y + x]")),
    { kind: "unsupported" },
  );
});

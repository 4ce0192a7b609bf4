import t from "tap";
import { InputError } from "../../src/base/errors.js";
import { subterms } from "../../src/core/term.js";
import type { Judgement } from "../../src/dlpcf/inference/derivation.js";
import { evaluatorAt } from "../../src/dlpcf/inference/evaluate.js";
import { callOf, constraintsOf } from "../../src/dlpcf/inference/index-term.js";
import { printEntryType, printIndex, printObligation, printType } from "../../src/dlpcf/inference/print.js";
import { mentionedBy } from "../../src/dlpcf/inference/reach.js";
import { corpus } from "../support/programs.js";
import { chain, DOUBLING, equationsOf, evaluated, inferred, sourceOf, STRATEGIES } from "./support.js";

const ADD = "let rec add x y = ifz x then y else succ (add (pred x) y)";

t.test("the term of the paper's section 4.1 adds two, at weight 4", async (t) => {
  const inference = inferred(sourceOf("paper/twice-succ"));
  t.same(equationsOf(inference), ["result = n1 + 2", "weight = 4"]);
  t.equal(printType(inference.type), "[a < 1]·(Nat[n1] ⊸ Nat[n1 + 2])");
  t.equal(printEntryType(inference, null), "Nat[n1] ⊸ Nat[result(n1)]");
  t.equal(printEntryType(inference, "n1 + 2"), "Nat[n1] ⊸ Nat[n1 + 2]");
});

t.test("addition leaves the equations that a person would write", async (t) => {
  const inference = inferred(ADD);
  t.same(equationsOf(inference), [
    "addX(0) = x",
    "addX(a + 1 + △_a'^{a + 1, b} addCalls(a')) = addX(a) ∸ 1  where b < addCalls(a)",
    "addCalls(a) = ifz(addX(a), 0, 1)",
    "addNodes = △_a^{0, 1} addCalls(a)",
    "addResult(a) = ifz(addX(a), y, addResult(a + 1) + 1)",
    "result = addResult(0)",
    "weight = 3 · addNodes",
  ]);
  const [first] = inference.obligations;
  t.equal(printObligation(first!), "a < addNodes ⊨ addX(a)↓");
  t.match(first!.symbol, { meaning: "x in add", origin: { rule: "Abs", span: { start: { line: 1, column: 13 } } } });
  const finite = inference.obligations.filter(({ kind }) => kind === "finite");
  t.same(
    finite.map((each) => [printObligation(each), each.rule]),
    [["⊨ addNodes↓", "Fix"]],
  );
});

t.test("an obligation names the recursions that it rests on, its own first", async (t) => {
  const source = `${ADD}\nlet rec loop n = loop n\nlet rec down n = ifz n then 0 else down (pred n)
    let main n = down (add n n) + loop n`;
  const restsOn = new Map(inferred(source).obligations.map((o) => [o.symbol.name, o.recursions.map((r) => r.name)]));
  t.same(restsOn.get("addNodes"), ["add"]);
  t.same(restsOn.get("downNodes"), ["down", "add"]);
  t.same(restsOn.get("weight"), ["add", "loop", "down"]);
});

t.test("a recursion that touches neither the result nor the cost keeps its obligation", async (t) => {
  const inference = inferred(sourceOf("trap/dropped-loop"), "cbv", "ticks");
  t.same(evaluated(inference, [1n]), { result: 0n, cost: 0n });
  t.notOk(inference.program.weightCountsUnfoldings);
  t.ok(inference.obligations.some(({ kind, symbol }) => kind === "finite" && symbol.name === "loopNodes"));
});

t.test("a higher-order entry gets its partly specified type", async (t) => {
  const byValue = inferred("let apply f = f 0");
  t.equal(byValue.program.result, null);
  t.equal(
    printEntryType(byValue, null),
    "[a < applyUses]·([b < 1]·(Nat[0] ⊸ Nat[applyFResult(a)]) ⊸ Nat[applyFResult(a)])",
  );
  const unspecified = byValue.program.symbols.filter(({ equations }) => equations.length === 0);
  t.same(unspecified.map(({ name }) => name).sort(), ["applyFResult", "applyUses"]);
  t.notOk(byValue.obligations.some(({ symbol }) => unspecified.includes(symbol)));
  t.equal(
    printType(inferred("let apply f = f 0", "cbn").type),
    "[a < 1]·([b < applyFArgUses]·Nat[0] ⊸ Nat[applyFResult]) ⊸ Nat[applyFResult]",
  );
});

t.test("a derivation follows the term, and mentions only symbols that it lists, under distinct names", async (t) => {
  for (const { name, source } of corpus) {
    for (const strategy of STRATEGIES) {
      const inference = inferred(source, strategy);
      const before = equationsOf(inference);
      const { root, auxiliary } = inference.derivation();
      const symbols = [...inference.program.symbols, ...auxiliary];
      const judgements: Judgement[] = [root];
      for (const judgement of judgements) judgements.push(...judgement.premises);
      const faults = [
        judgements.some(({ term, premises }) => subterms(term).some((part, i) => premises[i]?.term !== part)),
        mentionedBy(judgements.map(({ weight }) => weight)).some((symbol) => !symbols.includes(symbol)),
        new Set(symbols.map((symbol) => symbol.name)).size !== symbols.length,
        symbols.some((symbol) => !/^(result|weight|[a-z][a-z\d]*[A-Z][A-Za-z\d]*)$/.test(symbol.name)),
        symbols.some(
          (s) => constraintsOf(s.domain).filter(({ kind }) => kind === "copy").length !== s.parameters.length,
        ),
        equationsOf(inference).join() !== before.join(),
      ];
      t.same(faults.filter(Boolean), [], `${name} ${strategy}`);
    }
  }
});

t.test("by name a binder pays for the look-ups of its variable", async (t) => {
  const { root } = inferred("(fun x -> x + x) 1", "cbn").derivation();
  t.same(
    [root, root.premises[0]!].map(({ weight }) => printIndex(weight)),
    ["2", "0"],
  );
});

t.test("definitions are shared, so chains stay linear", async (t) => {
  for (const strategy of STRATEGIES) {
    t.ok(equationsOf(inferred(DOUBLING, strategy)).length < 41 * 12, `forty doublings ${strategy}`);
    const sizes = [30, 300].map((length) => {
      const recursions = chain(length, (f, own) => `ifz x then ${f} x else ${own} (pred x)`, "let rec");
      return equationsOf(inferred(recursions, strategy)).join().length;
    });
    t.ok(sizes[1]! < 13 * sizes[0]!, `ten times the recursions ${strategy}`);
  }
  t.same(equationsOf(inferred(chain(300, (f) => `succ (${f} x)`))), ["result = n + 301", "weight = 302"]);
});

t.test("numerals that square themselves are not computed", async (t) => {
  const squares = Array.from({ length: 60 }, (_, i) => `let x${i + 1} = x${i} * x${i} in`).join(" ");
  const { program } = inferred(`let main n = let x0 = 3 in ${squares} x60`);
  t.equal(evaluatorAt(program, [0n]).number(callOf(program.weight)), 62n);
});

t.test("types past the limit are refused", async (t) => {
  const nested = `let main n = (fun f -> ${"f (".repeat(1200)}n${")".repeat(1200)}) (fun x -> x)`;
  t.throws(() => inferred(nested, "cbn"), InputError);
});

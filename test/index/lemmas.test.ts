/** The lemmas in the symbols of the index program, and what they leave of an open recursion. */
import t from "tap";
import { emitMaude } from "../../src/dlpcf/maude/emit.js";
import { lemmasOnPaths, printPathLemma, provedEquations, readingsOf } from "../../src/proof/index/lemmas.js";
import { Remainder } from "../../src/search/index/remaining.js";
import { maudeLibrary } from "../../src/system/maude.js";
import { plainMaude } from "../maude/support.js";
import { withTools } from "../support/tools.js";
import { proofOf, sourceOf } from "./support.js";

const tools = withTools(t);
const { object } = (await proofOf(tools, sourceOf("polynomial/mult"))).checked!;

t.test("lemmas speak of the nodes of a forest", async (t) => {
  const lines = lemmasOnPaths(object).map(printPathLemma);
  for (const line of [
    "the tree of addCalls(a) is finite and its indices are defined, since addX(a) falls along its calls",
    "addResult(a) = addX(a) + addY(a)",
    "multResult(a) = multX(a)*y",
    "weightBelow(a) = 3*addX(a) + 3",
    "weight = 3*x*y + 6*x + 5",
  ])
    t.ok(lines.includes(line), line);
});

t.test("Maude uses them as equations, which agree with the index program", async (t) => {
  const facts = { terminates: true, totalFixes: new Set<number>(), result: null, cost: null, upper: null };
  const text = emitMaude(object.index!.module.inference, maudeLibrary, {
    ...facts,
    equations: provedEquations(object),
  });
  const terms = ["addResult(3, 4, root(in(root(one), one)))", "multResult(3, 4, call(root(one), one))", "weight(3, 4)"];
  const proved = (all: string[]) =>
    plainMaude(
      text,
      all.map((term) => `in MAIN-CBV-PROVED : ${term}`),
    );
  t.same(proved(terms), plainMaude(text, terms));
  t.same(proved(["result(1000000000, 1000000000)", "multResult(x1, 2, a-node)"]), [
    "1000000000000000000",
    "2 * multX(x1, 2, a-node)",
  ]);
});

t.test("an open recursion is left with the closed forms of its helpers put in", async (t) => {
  const { checked, lemmas, termination } = await proofOf(
    tools,
    `let rec half n = ifz pred n then 0 else succ (half (pred (pred n)))
     let rec add x y = ifz x then y else succ (add (pred x) y)
     let rec main n = if n <= 1 then 0 else ifz n % 2 then main (half n) else main (add n (add n (succ n)))`,
    { domain: false },
  );
  const { system } = checked!.object;
  const remainder = new Remainder(system, lemmas, readingsOf(checked!.object));
  const stepsOf = (name: string) => remainder.stepsOf(system.recurrences.get(name)!.origin.fixes[0]!);
  t.same([termination.status, checked!.about, stepsOf("half")], ["open", "index", []]);
  t.same(stepsOf("main"), [
    "main(mainN(a)) → main(div(mainN(a), 2))  if mainN(a) > 1 and mod(mainN(a), 2) = 0",
    "main(mainN(a)) → main(3*mainN(a) + 1)  if mainN(a) > 1 and mod(mainN(a), 2) <> 0",
  ]);
});

t.test("no equation gives a result to a run that diverges", async (t) => {
  const { checked } = await proofOf(
    tools,
    `let rec loop n = ifz n then 0 else loop (n + 1)
     let rec f x = ifz x then 7 else f (x - 1)
     let main n = f (loop n)`,
  );
  t.ok(lemmasOnPaths(checked!.object).map(printPathLemma).includes("fResult(a) = 7"));
  t.same(provedEquations(checked!.object), []);
});

t.test("lemmas on the same symbol say which nodes they are about", async (t) => {
  const { checked } = await proofOf(
    tools,
    `let rec it g n x = ifz n then x else it g (n - 1) (g x)
     let main n = it (fun y -> y + 1) n 0 + it (fun y -> y + 5) n 0`,
  );
  const lines = lemmasOnPaths(checked!.object).map(printPathLemma);
  t.same(
    lines.filter((line) => line.startsWith("itResult")),
    [
      "itResult(a) = itN(a) + itX(a) at the nodes that are calls of it",
      "itResult(a) = 5*itN(a) + itX(a) at the nodes that are calls of it2",
    ],
  );
});

import t from "tap";
import type { AnalysisRequest } from "../../src/analysis/options.js";
import { emitCoq } from "../../src/output/export/coq.js";
import { needs } from "../support/external.js";
import { samplePrograms } from "../support/random-terms.js";
import {
  ADD,
  analyzer,
  AWKWARD_FILE,
  AWKWARD_NAMES,
  COLLATZ,
  CONTINUED_FRACTION,
  COUNT_UP,
  DRAIN,
  SHARED,
} from "./programs.js";
import { coq } from "./support.js";

const analyze = analyzer(t);
const emit = async (source: string, request?: AnalysisRequest, file = "p.pcf") =>
  emitCoq(await analyze(source, request), file);

const TRIANGLE = `${ADD}let rec main n = ifz n then 0 else add n (main (pred n))`;
const LOOP = "let rec main n = ifz n then 0 else main n";

const COMPLETE: [title: string, source: string, request: AnalysisRequest, holds: string][] = [
  ["a bound", TRIANGLE, { bound: "2^(n + 3)" }, "program n cost result -> cost <= pow 2 (n + 3)"],
  ["steps by name", TRIANGLE, { strategy: "cbn", metric: "steps" }, "Theorem program_cost"],
  ["ticks", "let rec f n = ifz n then 0 else tick (f (pred n))", { metric: "ticks" }, "-> cost = n."],
  [
    "a precondition",
    "let rec go i n = if i = n then 0 else 1 + go (i + 1) n\nlet main n = go 0 n",
    {},
    "i <= n -> exists",
  ],
  [
    "a mutual recursion",
    "let rec even n = ifz n then 1 else odd (pred n) and odd n = ifz n then 0 else even (pred n)\nlet main n = even n",
    {},
    "Theorem program_cost",
  ],
  [
    "nested loops",
    "let rec a n m = ifz n then 0 else let rec b j = ifz j then a (pred n) m else succ (b (pred j)) in b m",
    {},
    "Combined Scheme",
  ],
  ["a Bool input", `${DRAIN}let main b n = if b then drain n else 0`, {}, "b <= 1 -> exists"],
  ["a call that was evaluated", `${COLLATZ}${DRAIN}let main n = drain (n + collatz 7)`, {}, "collatz_at_7"],
  ["a program without inputs", `${COLLATZ}let main = collatz 6`, {}, "-> result = 8."],
  ["a hint", DRAIN, { hints: ["drain: cost <= 5*n + 2"] }, "from a hint"],
  ["an assumption", COUNT_UP, { assume: ["i <= n"] }, "0 <= n -> i <= n -> Defined (Index.weight i n)."],
  ["equal calls", "let rec f n = ifz n then 1 else f (pred n) + f (pred n)", {}, "Theorem obligation_o1"],
  ["awkward names", AWKWARD_NAMES, {}, "Theorem program_cost"],
];

t.test("these files admit nothing", needs("coqc"), async (t) => {
  const texts: string[] = [];
  for (const [, source, request] of COMPLETE) texts.push(await emit(source, request, AWKWARD_FILE));
  coq(...texts).forEach((verdict, index) => {
    const [title, , , holds] = COMPLETE[index]!;
    t.same(verdict, { complaints: "", assumptions: [] }, title);
    t.notMatch(texts[index], /admit|axiom/i);
    t.match(texts[index], holds);
  });
});

t.test("Coq notices a wrong theorem", needs("coqc"), async (t) => {
  const text = await emit(TRIANGLE);
  t.match(text, "2 * cost = 3 * n * n + 13 * n + 4", "denominators are cleared");
  t.match(coq(text.replaceAll("13 * n + 4", "13 * n + 6"))[0]!.complaints, /Error/);
});

t.test("Coq notices a wrong equation of the index program", needs("coqc"), async (t) => {
  const text = await emit(ADD);
  t.match(text, "Throughout (Index.addNodes x y) (fun At1 => Defined (Index.addX x y At1)).");
  t.match(text, "Index.weight x y cost /\\ Index.result x y result /\\ cost = 3 * x + 3.");
  for (const [old, wrong] of [
    ["Op monus (addX X1 X2 AtA) (Val 1) V", "addX X1 X2 AtA V"],
    ["Op Z.mul (Val 3)", "Op Z.mul (Val 2)"],
  ] as const)
    t.match(coq(text.replace(old, wrong))[0]!.complaints, /Error/, wrong);
});

t.test("a program that ends on some inputs has its theorems on those", needs("coqc"), async (t) => {
  const text = await emit(COUNT_UP);
  t.same(coq(text), [{ complaints: "", assumptions: [] }]);
  t.match(text, /Theorem program_domain_terminates :\s+forall i n, 0 <= i -> 0 <= n -> i <= n -> exists/);
  t.match(text, "i <= n -> Defined (Index.weight i n).");
});

t.test("what is open is admitted and listed at the head", needs("coqc"), async (t) => {
  const text = await emit(COLLATZ, { bound: "2^n + 1000" });
  t.same(coq(text), [{ complaints: "", assumptions: ["program_bound", "program_terminates"] }]);
  t.match(text.split("Require")[0], /Admitted:\s+- program_terminates: open.*\s+- program_bound: open/);
  t.match(text, /Proved from these:\s+- obligation_o1/);
});

t.test("a step on Z3's word is admitted, and so is named what rests on it", needs("coqc"), async (t) => {
  const text = await emit(`${DRAIN}let main x y = drain (2 * x * y)`, { bound: "2*x^2 + 2*y^2 + 4" });
  t.match(coq(text), [{ complaints: /^$/, assumptions: [/^program_L/] }]);
  t.match(text, /- program_L\d+: a step of it is taken on Z3's word\s+Proved from these:\s+- program_bound/);
});

t.test("a huge formula is printed with its shared parts named", needs("coqc"), async (t) => {
  const text = await emit(COLLATZ, { bound: `2^n + 1000 + ${CONTINUED_FRACTION}` });
  t.equal(coq(text)[0]!.complaints, "");
  t.match(text, "let _t0 := ");
});

t.test("a refuted claim is defined and never assumed", needs("coqc"), async (t) => {
  const texts = [await emit(LOOP, { bound: "n + 2" }), await emit(DRAIN, { bound: "2*n" })];
  t.same(coq(...texts), Array(2).fill({ complaints: "", assumptions: [] }));
  for (const text of texts) t.notMatch(text, "Admitted");
  t.match(texts[0], /false at n = 1\. So no bound on the cost holds\. \*\)\nDefinition program_terminates : Prop/);
  t.notMatch(texts[0], "program_bound", "the runs that end do meet the bound");
  t.match(texts[1], "Definition program_bound : Prop");
});

t.test("open termination says when the recurrences may diverge and the program not", async (t) => {
  const source = `let rec loop x = loop x
    let rec f n y = ifz n then y else f (n - 1) (ifz n - 1 then 3 else loop y)
    let main n = f n n`;
  t.match(await emit(source, { strategy: "cbn" }), "calls that the program may skip");
  t.notMatch(await emit(COLLATZ), "may skip");
});

t.test("the relation of a diverging program can be shown to be empty", needs("coqc"), async (t) => {
  const refutation = `
    Lemma stays n c r : main n c r -> n = 0. Proof. induction 1; lia. Qed.
    Goal ~ program_terminates.
    Proof. intro T. destruct (T 1) as (c & r & H); [lia |]. inversion H as [? ? ? _ M]. now apply stays in M. Qed.`;
  t.equal(coq((await emit(LOOP)) + refutation)[0]!.complaints, "");
});

t.test("shared formulas, higher-order entries and random programs compile", needs("coqc"), async (t) => {
  const texts = [await emit(SHARED), await emit("let main f x = f (f x) + 1")];
  t.ok(texts[0]!.length < 200_000, "the text is not exponential");
  t.match(texts[1], "Theorem program_cost", "in terms of what the function costs");
  for (const [index, source] of samplePrograms(2, Number(process.env["SEED"] ?? 1), { size: 20 }).entries()) {
    texts.push(await emit(source, { strategy: index % 2 === 0 ? "cbv" : "cbn" }));
  }
  t.same(
    coq(...texts).flatMap(({ complaints }) => complaints || []),
    [],
  );
});

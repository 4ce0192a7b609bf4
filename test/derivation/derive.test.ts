import t from "tap";
import { callForestsAt } from "../../src/dlpcf/derivation/calls.js";
import { derive } from "../../src/dlpcf/derivation/derive.js";
import { WIDTH } from "../../src/dlpcf/derivation/layout.js";
import { stepsOf } from "../../src/dlpcf/derivation/steps.js";
import { emitMaude } from "../../src/dlpcf/maude/emit.js";
import { maudeLibrary } from "../../src/system/maude.js";
import { pcfMaude } from "../support/cli.js";
import { corpus } from "../support/programs.js";
import { ADD, derived, sourceOf, STRATEGIES } from "./support.js";

const FIB = "let rec fib n = if n < 2 then n else fib (n - 1) + fib (n - 2)";
const flat = (text: string) => text.replace(/[\s│]+/g, " ");

t.test("judgements, equations and obligations are in the paper's notation", async (t) => {
  const text = flat(derive(derived(ADD)).text);
  for (const part of [
    "1 (Fix) at 1:9, from 2 ⊢_{3 · addNodes} fix add. λx. λy.",
    "σ1 = [a < 1]·(Nat[x] ⊸ [b < 1]·(Nat[y] ⊸ Nat[addResult(0)]))",
    "a < addNodes; x : Nat[addX(a)] ⊢_0 x : Nat[addX(a)]",
    "addX(a): x in add (Abs at 1:13, step 2) addX(0) = x",
    "addNodes = △_a^{0, 1} addCalls(a)",
    "⊨ addNodes↓ (the recursion add at 1:9 ends)",
  ])
    t.match(text, part);
});

t.test("steps are in pre-order", async (t) => {
  const steps = stepsOf(derived("let main n = (fun x -> x) (succ n)").inference.derivation().root);
  t.same(
    steps.map(({ number, judgement, depth, premises }) => `${number} ${judgement.rule} ${depth} [${premises}]`),
    ["1 Abs 0 [2]", "2 App 1 [3,5]", "3 Abs 2 [4]", "4 Ax 3 []", "5 Succ 2 [6]", "6 Ax 3 []"],
  );
});

for (const strategy of STRATEGIES) {
  t.test(`in the corpus every name is explained and every line fits, ${strategy}`, async (t) => {
    const faults = corpus.flatMap(({ name, source }) => {
      const subject = derived(source, strategy);
      const { text } = derive(subject);
      const body = text.slice(text.indexOf("\n\n"));
      const maude = new Set(emitMaude(subject.inference, maudeLibrary).match(/\w+/g));
      const defined = new Set(body.match(/(?<=^ {2})\w+(?=(?:\([^)]*\))?: )|[ΦΓσK]\d+(?= = )/gm));
      const used = body.match(/\b[a-z]+[A-Z]\w*|[ΦΓσ]\d+|K\d+/g) ?? [];
      return [
        ...used.filter((word) => !defined.has(word) && !source.includes(word)),
        ...subject.inference.program.symbols
          .map(({ name }) => name)
          .filter((symbol) => !defined.has(symbol) || !maude.has(symbol)),
        ...text.split("\n").filter((line) => line.length > WIDTH || line.includes("undefined")),
      ].map((fault) => `${name}: ${fault}`);
    });
    t.same(faults, []);
  });

  t.test(`the forest of calls is numbered in pre-order, ${strategy}`, async (t) => {
    const [forest] = callForestsAt(derived(FIB, strategy), [3n]);
    t.same(
      forest!.nodes.map(({ number, parent, call, result }) => `${number} of ${parent}: ${call} = ${result}`),
      ["0 of null: fib 3 = 2", "1 of 0: fib 2 = 1", "2 of 1: fib 1 = 1", "3 of 1: fib 0 = 0", "4 of 0: fib 1 = 1"],
    );
  });

  t.test(`a higher-order entry has a derivation, and no numbers, ${strategy}`, async (t) => {
    const subject = derived("let rec iter n f x = ifz n then x else f (iter (pred n) f x)", strategy);
    t.match(derive(subject), { outcome: "done", text: /unspecified/ });
    t.throws(() => derive(subject, { at: [1n] }), /takes a function/);
    t.throws(() => derive(subject, { check: true }), /takes a function/);
  });
}

t.test("--at gives the potentials and the calls", async (t) => {
  const text = flat(derive(derived(ADD), { at: [2n, 3n] }).text);
  t.match(text, "At x = 2, y = 3 result = 5 weight = 9");
  t.match(text, "addCalls(a) = [1, 1, 0]");
  t.match(text, /0 add 2 3 = 5 .* └ 1 add 1 3 = 4 .* └ 2 add 0 3 = 3/);
  t.notMatch(text, "Check");
});

t.test("an argument that is never evaluated has no value to show", async (t) => {
  const source = "let rec loop n = loop n\nlet rec f n y = ifz n then 0 else f (pred n) y\nlet main n = f n (loop n)";
  const { text, outcome } = derive(derived(source, "cbn"), { at: [1n], check: true });
  t.equal(outcome, "done");
  t.match(text, "0  f 1 _ = 0");
  t.match(text, "loop at 1:9 is never called");
});

t.test("a partial application says how often it is applied", async (t) => {
  const { text } = derive(derived(`${ADD}\nlet main n = let f = add n in f (f 0)`), { at: [1n] });
  t.match(flat(text), /0 add 1 = ‹fn, applied 2 times› .* ├ 1 add 0 1 = 1 .* └ 2 add 0 0 = 0/);
});

t.test("large forests, lists and numbers are cut", async (t) => {
  t.match(derive(derived(FIB), { at: [10n] }).text, /… 165 more\][^]*fibNodes = 177[^]*… and 153 more nodes/);
  t.match(derive(derived(sourceOf("polynomial/mult"), "cbn"), { at: [5n, 1n] }).text, "… and 2 more forests");
  t.match(derive(derived(ADD), { at: [0n, 10n ** 100n] }).text, "result = 10000000…00000000(101 digits)");
});

t.test("without numbers, the text says why", async (t) => {
  const loop = derive(derived(sourceOf("trap/loop")), { at: [1n], check: true });
  t.match(loop, { outcome: "unfinished", text: /Obligations[^]*no numbers and no check[^]*diverges/ });
  t.match(derive(derived(ADD), { at: [100_000n, 1n] }), {
    outcome: "unfinished",
    text: /result 100001 and cost 300003/,
  });
  const deadline = { remaining: () => 0 };
  t.match(derive(derived(ADD), { at: [2_000n, 1n], check: true, deadline }), {
    outcome: "unfinished",
    text: /--timeout/,
  });
});

t.test("--check needs inputs only if the entry has any", async (t) => {
  t.throws(() => derive(derived(ADD), { check: true }), { kind: "usage", advice: "Add --at 2,2." });
  t.match(derive(derived(`${ADD};; add 2 3`), { check: true }), { outcome: "done", text: /Check passed/ });
});

t.test("the check says what it could not reach", async (t) => {
  t.match(derive(derived(ADD), { at: [0n, 3n], check: true }).text, "Nothing to check in steps 7–13");
});

t.test("the command line", async (t) => {
  const args = ["derive", "-", "--check", "--timeout", "300", "--strategy", "cbn", "--metric", "steps"];
  t.match(pcfMaude([...args, "--at", "2,3"], { input: ADD }), { status: 0, stdout: /Krivine[^]*Check passed/ });
  t.match(pcfMaude([...args, "--at", "1"], { input: sourceOf("trap/loop") }), { status: 3, stdout: /no numbers/ });
  t.match(pcfMaude([...args, "--at", "2"], { input: ADD }), { status: 2, stdout: /^$/, stderr: /takes 2 inputs/ });
  t.match(pcfMaude(["emit", "-", "--format", "latex"], { input: ADD }), { status: 0, stdout: /\\end\{document\}\n$/ });
});

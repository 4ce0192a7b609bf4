import { readdirSync, readFileSync } from "node:fs";
import t from "tap";
import { printCondition } from "../../src/logic/print.js";
import { withTools } from "../support/tools.js";
import { disagreements, text } from "../prover/support.js";
import { proofOf } from "./hinted.js";
import { STRATEGIES } from "./oracle.js";

const ADD = "let rec add x y = ifz x then y else succ (add (pred x) y)\nlet main a b = add a b";

const statuses = (proof) => proof.hints.map(({ status }) => status);

t.test("true hints are proved, and their lemmas say so", async (t) => {
  const proof = await proofOf(withTools(t), ADD, {
    hints: ["add: cost <= 4x + 3", "add: result = y + x", "add: ranking 2x"],
  });
  t.same(statuses(proof), ["proved", "proved", "proved"]);
  t.equal(proof.lemmas.filter(({ source }) => source === "hint").length, 2);
  t.equal(text(proof.cost.exact), "3*a + 5", "a loose hint does not hide the closed form");
});

t.test("a wrong hint is reported with its branch and values, and is never used", async (t) => {
  const proof = await proofOf(withTools(t), ADD, {
    hints: ["add: cost = 2x + 3", "add: result = x", "add: ranking y"],
  });
  t.same(statuses(proof), ["failed", "failed", "failed"]);
  t.same(
    proof.hints.map(({ failure }) => failure.branch.map(printCondition)),
    [["x <> 0"], ["x = 0"], ["x <> 0"]],
  );
  t.ok(proof.hints[1].failure.values.get("y") > 0n);
  t.same(disagreements(proof), []);
});

t.test("a hint that holds of no call proves no termination", async (t) => {
  const hints = ["main: cost <= 0", "main: result = 5", "main: ranking 0 when 1 < 0"];
  const proof = await proofOf(withTools(t), "let rec main n = succ (main n)", { hints });
  t.equal(proof.termination.status, "refuted");
  t.same(proof.cost, { exact: null, upper: null });
});

t.test("a result hint gives what a ranking needs", async (t) => {
  const tools = withTools(t);
  const source = `let rec digits n = ifz n then 0 else n % 10 + digits (n / 10)
    let rec main n = if n < 10 then n else main (digits n)`;
  const hints = ["digits: result <= n", "digits: result <= n - 1 when n >= 10"];
  const proof = await proofOf(tools, source, { hints });
  t.same(statuses(proof), ["proved", "proved"]);
  t.equal(proof.termination.status, "proved");
  t.same(disagreements(proof), []);
});

t.test("a hint may carry a precondition", async (t) => {
  const source = "let rec go i n = if i = n then 0 else go (succ i) n\nlet main k n = go (n - k) n";
  const proof = await proofOf(withTools(t), source, { hints: ["go: cost = 3(n - i) + 3 when i <= n"] });
  t.same(statuses(proof), ["proved"]);
  t.equal(text(proof.cost.exact), "3*min(k, n) + 5");
});

t.test("a hint that holds only at the arguments of this program says so", async (t) => {
  const proof = await proofOf(withTools(t), ADD.replace("add a b", "add a 3"), { hints: ["add: result = x + 2y - 3"] });
  t.same(statuses(proof), ["proved"]);
  t.same(proof.hints[0].fixed.map(printCondition), ["y = 3"]);
});

t.test("by name, a hint is not proved from the divergence of a call that the program skips", async (t) => {
  const source = `let rec loop x = loop x
    let rec f n y = ifz n then y else f (n - 1) (ifz n - 1 then 3 else loop y)
    let main n = f n n`;
  const hints = ["loop: result <= 0 - 1", "f: result = ifz(n, y, ifz(n - 1, 3, 99))"];
  const proof = await proofOf(withTools(t), source, { strategy: "cbn", hints });
  t.equal(statuses(proof)[1], "open");
  t.same(disagreements(proof), []);
});

t.test("names", async (t) => {
  const tools = withTools(t);
  t.same(statuses(await proofOf(tools, ADD, { hints: ["mult: ranking x"] })), ["unused"]);
  await t.rejects(proofOf(tools, ADD, { hints: ["add: ranking n"] }), { kind: "hint", advice: /x, y/ });
});

const CASES = new URL("cases/hints/", import.meta.url);
const caseOf = (name: string) => readFileSync(new URL(name, CASES), "utf8");

t.test("the hints that the cases call false are not proved", async (t) => {
  const tools = withTools(t);
  for (const name of readdirSync(CASES)) {
    const source = caseOf(name);
    const hints = [...source.matchAll(/--hint '([^']*)'/g)].map((match) => match[1]!);
    for (const strategy of STRATEGIES) {
      const proof = await proofOf(tools, source, { strategy, hints });
      const proved = proof.hints.filter(({ status }) => status === "proved").map(({ hint }) => hint.text);
      t.same(proved, name === "two-rankings.pcf" ? ["f: ranking n"] : [], `${name}, ${strategy}`);
    }
  }
});

const EVEN = "let rec ev n = ifz n then 1 else od (n - 1) and od n = ifz n then 0 else ev (n - 1)\nlet main n = ev n";
const ITER = `${ADD}\nlet rec iter n f x = ifz n then x else f (iter (pred n) f x)`;

/** A program, and hints on it with their status, or with the reason why they are open. */
const VERDICTS: Record<string, [string, Record<string, string | RegExp>]> = {
  "mutual recursion": [EVEN, { "ev: ranking n": "proved", "od: ranking n": "proved" }],
  "one of two mutual functions": [EVEN, { "ev: ranking n": "proved" }],
  "a ranking beside a false one": [EVEN, { "ev: ranking n": /rests on the ranking of od/, "od: ranking 0": "failed" }],
  "a continuation": [
    caseOf("continuation.pcf"),
    { "f: ranking n": "proved", "f: cost <= 4*n + 3": /is given a continuation/ },
  ],
  "calls after the continuation": [
    `let rec f n k = ifz n then k 0 + f 0 (fun r -> r) * 0 else f (n - 1) (fun r -> k (r + 1))
     let main n = ifz n then 0 else f n (fun r -> r)`,
    { "f: ranking n": /goes on after/ },
  ],
  "a function as result": [
    caseOf("captured-result.pcf"),
    { "f: ranking n": "proved", "f: result = 0": /returns a function/ },
  ],
  "recursion from the returned function": [
    "let rec f n = let m = n + 1 in fun x -> ifz x then 0 else let g = f m in g (x - 1)\nlet main n x = let g = f n in g x",
    { "f: ranking 0": /from the function that it returns/ },
  ],
  "a parameter that is tied to a closure": [caseOf("shifted-parameter.pcf"), { "go: result = i + n": "proved" }],
  "a parameter on which nothing depends": [
    "let rec f n a = ifz n then 0 else f (n - 1) (a + 1)\nlet main n a = f n a",
    { "f: result <= a": "proved", "f: ranking n + a": "failed" },
  ],
  "functions without recursion": [
    "let size = 3\nlet triple x = size * x\nlet main n = triple n + triple (n + 1)",
    { "triple: result = size*x": "proved", "triple: result = x": "failed", "main: result = 6*n + 3": "proved" },
  ],
  "a partial application": [
    "let plus x y = x + y\nlet main n = let g = plus n in plus 0 0 + g 1",
    { "plus: result = 0": /only some of its parameters/ },
  ],
  "a name for a computed function": [
    `${ADD}\nlet rec f n = ifz n then 0 else f (n - 1)\nlet g n = f n\nlet f = add 1\nlet main n = f n + g n`,
    { "f: result = 0": /defined without parameters/ },
  ],
  "two functions of one name": [
    `let f x = let rec go i = ifz i then 0 else go (i - 1) in go x
     let main x = let rec go j = ifz j then 1 else go (j - 1) in go x + f x`,
    { "go: ranking i": "proved", "go: result = 1 + 0*j": "proved", "go: result = 1": "failed" },
  ],
  "a natural inside a function argument": [
    `${ITER}\nlet main n m = iter n (add m) 0`,
    { "iter: result = n*m + x": "proved" },
  ],
  "a name that one caller gives it": [
    `${ITER}\nlet main n m k = iter n (add m) 0 + iter n (add k) 0`,
    { "iter: result = n*m + x": /`m` is not known at every call/ },
  ],
  "a call of another use": [
    `let rec f g n = ifz g n then 0 else f (fun x -> 0) (n + 1)\nlet main n = f (fun x -> x) n`,
    { "f: ranking n": "failed" },
  ],
  "a call through another recursion": [
    `${ITER}\nlet rec f n = ifz n then 1 else iter n (fun x -> x * f (n - 1)) 1\nlet main n = f n`,
    { "f: ranking 0": /calls itself through iter/ },
  ],
};

t.test("a hint is about every call of the source function", async (t) => {
  const tools = withTools(t);
  for (const [name, [source, expected]] of Object.entries(VERDICTS)) {
    const proof = await proofOf(tools, source, { hints: Object.keys(expected) });
    t.match(
      proof.hints.map(({ status, reason }) => reason ?? status),
      Object.values(expected),
      name,
    );
  }
});

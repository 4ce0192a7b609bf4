import t from "tap";
import { growthOrder } from "../../src/logic/growth.js";
import { printCondition } from "../../src/logic/print.js";
import { LemmaCache } from "../../src/search/cache.js";
import { prove } from "../../src/search/prove.js";
import { relationsOf } from "../potential/relations.js";
import { withTools } from "../support/tools.js";
import { disagreements, proofOf, text } from "./support.js";

const UP_TO = "let rec up k n = if k = n then 0 else 1 + up (k + 1) n";
const DIVIDE = "let rec divide n d = if n < d then 0 else 1 + divide (n - d) d";
const PASCAL = "let rec c n k = ifz k then 1 else if k = n then 1 else c (n - 1) (k - 1) + c (n - 1) k";

t.test("under an assumption, every verdict is about the inputs that meet it", async (t) => {
  const tools = withTools(t);
  const inside = await proofOf(tools, UP_TO, { assume: "k <= n", bound: "3*n + 3" });
  t.match(inside, { termination: { status: "proved" }, bound: { status: "proved" }, domain: null });
  t.equal(text(inside.result), "n - k");
  const tight = await proofOf(tools, UP_TO, { assume: "k <= n and 5 <= k", bound: "n" });
  t.equal(tight.bound.status, "refuted");
  const outside = await proofOf(tools, UP_TO, { assume: "7 <= n" });
  t.equal(outside.termination.status, "refuted");
  const pascal = await proofOf(tools, PASCAL, { assume: "k <= n" });
  t.equal(growthOrder(pascal.cost.upper), "O(2^n)");
  for (const proof of [inside, tight, outside, pascal]) t.same(disagreements(proof), []);
});

t.test("a partial function gets a domain, and its formulas there", async (t) => {
  const tools = withTools(t);
  for (const [source, when, result] of [
    [UP_TO, "k <= n", "n - k"],
    [DIVIDE, "d >= 1", "div(n, d)"],
    [`${DIVIDE}\nlet main a b = divide a (b - 3)`, "b >= 4", null],
    ["let rec halve n = ifz n then 0 else if n = 1 then halve 1 else 1 + halve (n - 2)", "mod(n, 2) = 0", null],
  ]) {
    const proof = await proofOf(tools, source);
    t.match(proof, { termination: { status: "refuted" }, result: null, cost: { upper: null } });
    t.equal(proof.domain.when.map(printCondition).join(" and "), when);
    t.not(proof.domain.cost.exact, null);
    if (result !== null) t.equal(text(proof.domain.result), result);
    t.same(disagreements(proof), []);
  }
  t.equal((await proofOf(tools, "let rec f n = f (n + 1)")).domain, null, "no input, no domain");
});

t.test("signed loops and relations with choice go through the same search", async (t) => {
  const tools = withTools(t);
  const solve = (relations) => prove(relationsOf(relations), { tools, result: false });
  const count = await solve("down(i)\n  i = 0 => 1\n  i <> 0; c := down(i - 1) => c + 1\nmain(i)\n  c := down(i) => c");
  t.equal(count.termination.status, "open", "a run of an approximate relation refutes nothing");
  t.same([count.domain.when.map(printCondition), text(count.domain.cost.upper)], [["i >= 0"], "i + 1"]);
  const mirror = await solve(
    "tree(n)\n  n = 0 => 1\n  n = l + r + 1; c := tree(l); d := tree(r) => c + d + 1\nmain(n)\n  c := tree(n) => c",
  );
  t.equal(text(mirror.cost.exact), "2*n + 1", "no choice changes the cost");
  const thirds = await solve(
    "cut(i)\n  i <= 0 => 0\n  0 < i; c := cut(div(2*i, 3)) => c + 1\n  0 < i => 1\nmain(i)\n  c := cut(i) => c",
  );
  t.equal(growthOrder(thirds.cost.upper), "O(log2(n))");
});

t.test("a helper is searched once for all its callers", async (t) => {
  const tools = withTools(t);
  const source = `let rec t n = if n <= 2 then 1 else t (n - 1) + t (n - 2) + t (n - 3)
    let one a = t a
    let other b = t (b + 1)`;
  let searches = 0;
  const cache = new (class extends LemmaCache {
    set(key, lemmas) {
      searches++;
      super.set(key, lemmas);
    }
  })();
  await proofOf(tools, source, { entry: "one", cache });
  const first = searches;
  const proof = await proofOf(tools, source, { entry: "other", cache });
  t.ok(first > 0);
  t.equal(searches, first);
  t.equal(growthOrder(proof.cost.upper), "O(1.84^n)");
  t.same(disagreements(proof), []);
});

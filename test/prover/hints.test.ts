import t from "tap";
import { printCondition } from "../../src/logic/print.js";
import { withTools } from "../support/tools.js";
import { disagreements, proofOf, text } from "./support.js";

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

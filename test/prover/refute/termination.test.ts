import fc from "fast-check";
import t, { type Test } from "tap";
import { condition, number, variable } from "../../../src/logic/formula.js";
import { Interpreter } from "../../../src/relations/interpret.js";
import { Solver } from "../../../src/search/refute/budget.js";
import { findLeak } from "../../../src/search/refute/closed.js";
import type { Effort } from "../../../src/search/refute/context.js";
import { refuteTermination } from "../../../src/search/refute/termination.js";
import { withTools } from "../../support/tools.js";
import { contextOf, type Given } from "./systems.js";

const tools = withTools(t);
const refute = (text: string, given?: Given, effort: Effort = "thorough") =>
  refuteTermination(contextOf(tools, text, given), effort);

const LOOP = "loop(n): call loop(n)";
const CLIMB = "climb(k): if k = 0 then 0 else call climb(k + 1)";
const DRAIN = "drain(n): if n = 0 then 0 else call drain(monus(n, 1))";

/** Each case is a system, the witness, and a part of the reason. */
async function check(t: Test, cases: [string, string, string, Given?][]) {
  for (const [text, witness, reason, given] of cases) {
    const found = await refute(text, given);
    t.same(found?.witness.join(), witness, text);
    t.match(found?.reason, reason);
  }
}

t.test("a repeated call", async (t) => {
  await check(t, [
    [LOOP, "0", "every call of loop calls loop again"],
    ["f(): call f()", "", "calls f again"],
    ["f(n, sum): if n = 0 then sum else call f(n, sum + n)", "1,0", "f(n = 1) calls itself with the same n"],
    ["f(x, y): if x = y then 0 else call f(y, x)", "1,0", "f(x = 1, y = 0) leads back to itself through f(x = 0"],
    ["f(n): if n = 0 then 0 else call r = f(monus(n, 1)) in call f(r + n)", "1", "calls itself"],
  ]);
});

t.test("a closed set of calls", async (t) => {
  await check(t, [
    [CLIMB, "1", "the run reaches climb(k = 1), and every call of climb with k > 0 leads to another such call"],
    ["f(n): if n = 0 then call f(3) else call f(n*n + 2)", "0", "every call of f leads"],
    ["f(x, y): if x = y then 0 else call f(x + 1, y)", "1,0", "with y < x leads"],
    ["f(n): if mod(n, 2) = 0 then 0 else call f(n + 2)", "1", "with n odd leads"],
    ["f(n): if mod(n, 3) = 0 then 0 else call f(2*n)", "1", "with mod(n, 3) > 0 leads"],
    ["f(n): if n = 1000000 then 0 else call f(n + 2)", "1", "with n odd leads"],
    ["f(x, y): if x < y then call f(x + 1, y + 2) else 0", "0,1", "with x < y leads"],
    ["f(x, y): if x = y then 0 else call f(y + 1, x + 1)", "1,0", "with x <> y leads"],
    [
      "f(n): if n = 0 then 0 else call g(n + 2); g(m): call f(monus(m, 1))",
      "1",
      "of f with n >= 1 or of g with m >= 2",
    ],
    ["f(n): if n = 0 then 0 else call r = f(monus(n, 1)) in call f(r + n + 1)", "1", "leads back"],
    ["f(n): if n = 0 then 0 else call r = f(0) in call f(r + n + 1)", "1", "with n > 0 leads"],
    [`f(n): call r = drain(n) in call f(n + r + 1); ${DRAIN}`, "0", "every call of f leads"],
    ["f(n): if n = 0 then call f(1000000) else call f(monus(n, 1))", "0", "every call of f leads"],
  ]);
});

t.test("divergence that starts far out", async (t) => {
  const double = "double(n): if n = 0 then 0 else call r = double(monus(n, 1)) in r + 2";
  await check(t, [
    ["f(n): if n = 1000000 then call f(n) else if n = 0 then 0 else call f(monus(n, 1))", "1000000", "calls itself"],
    ["f(n): if 1000 < n then call f(n + 1) else 0", "1001", "with n > 1000 leads"],
    [`f(n): if 1e30 < n then call climb(n) else 0; ${CLIMB}`, String(10n ** 30n + 1n), "k > 0"],
    [`f(x, y): if x = 3*y + 777 then if 5000 < y then call loop(x) else 0 else 0; ${LOOP}`, "15780,5001", "loop"],
    [
      `f(n): call r = bits(n) in if 50 < r then call loop(n) else 0; ${LOOP};` +
        "bits(n): if n = 0 then 0 else call r = bits(div(n, 2)) in r + 1",
      String(2n ** 50n),
      "loop",
    ],
    [`f(n): if n*n = 1522756 then call loop(n) else 0; ${LOOP}`, "1234", "loop"],
    [`f(n): if n = 1000000 then call climb(n) else if 1000000 < n then 0 else call f(n + 1); ${CLIMB}`, "0", "climb"],
    [
      `f(n): call r = double(n) in if r = 2000000 then call loop(n) else 0; ${double}; ${LOOP}`,
      "1000000",
      "loop",
      { solved: { double: ["n + 1", "2n"] } },
    ],
  ]);
});

t.test("what is not refuted", async (t) => {
  const open: Record<string, string> = {
    collatz: "f(n): if n <= 1 then 0 else if mod(n, 2) = 0 then call f(div(n, 2)) else call f(3*n + 1)",
    "a long run": "f(n): if 1e30 <= n then 0 else call f(n + 1)",
    "a long run with growing arguments": "f(x, y): if y < x then 0 else call f(x + 2, y + 1 + ifz(x, 1e9, 0))",
    ackermann:
      "f(m, n): if m = 0 then n + 1 else if n = 0 then call f(monus(m, 1), 1) else " +
      "call r = f(m, monus(n, 1)) in call f(monus(m, 1), r)",
    "an argument that reaches a test only through a result":
      "f(n): call r = id(n) in if r = 1e9 then 0 else if 1e9 < r then 0 else call f(n + 1); id(k): k",
    "an argument that reaches a test only after a swap": "f(x, y): if 1e9 < x then 0 else call f(y, x + 1)",
    "a speculative repeat": `f(n): try loop(n); ${LOOP}`,
    "a speculative closed set": `f(n): try climb(n); ${CLIMB}`,
    "a speculative step of the cycle": "f(n): call g(n + 1); g(n): try f(n)",
    "a dead branch": `f(n): if 2*n = 1001 then call loop(n) else 0; ${LOOP}`,
  };
  for (const [name, text] of Object.entries(open)) t.equal(await refute(text), null, name);
  const onTwo = `f(b): if b = 2 then call loop(b) else 0; ${LOOP}`;
  t.equal(await refute(onTwo, { booleans: ["b"] }), null, "a Bool is never 2");
});

t.test("the checker", async (t) => {
  const isClosed = async (text: string, least: number, questions = 50) => {
    const { knowledge, arithmetic } = contextOf(tools, text);
    const set = new Map([["f", [condition(number(least), "<=", variable("n"))]]]);
    return (await findLeak(knowledge, set, new Solver(arithmetic, questions, 0))) === null;
  };
  const climb = "f(n): if n = 0 then 0 else call f(n + 1)";
  t.ok(await isClosed(climb, 1));
  t.notOk(await isClosed(climb, 0), "a call in the set returns");
  t.notOk(await isClosed(climb, 1, 1), "a question past the budget is not a proof");
  t.notOk(await isClosed("f(n): if n = 0 then 0 else call f(monus(n, 1))", 1), "a call leaves the set");
  t.notOk(
    await isClosed(`f(n): call r = drain(n) in if r = 0 then call f(n) else 0; ${DRAIN}`, 0),
    "an unknown result",
  );
  t.ok(await isClosed(`f(n): call r = loop(n) in call f(n); ${LOOP}`, 0));
  t.notOk(await isClosed(`f(n): call r = g(n) in call f(n); g(n): try loop(n); ${LOOP}`, 0), "stuck on a speculation");
});

t.test("the cheap search finds what shows at small inputs", async (t) => {
  t.same((await refute(CLIMB, {}, "cheap"))?.witness, [1n]);
  t.equal(await refute(DRAIN, {}, "cheap"), null);
});

t.test("no witness for a random recurrence returns", async (t) => {
  const term = fc.constantFrom(
    ..."x|y|0|3|400|x + 1|y + 2|x + y|2*x|monus(x, 1)|monus(y, x)|div(y, 2)|mod(x, 3)".split("|"),
  );
  const test = fc.tuple(term, fc.constantFrom("=", "<", "<="), term).map((parts) => parts.join(" "));
  const call = fc.tuple(term, term).map(([a, b]) => `call f(${a}, ${b})`);
  const nested = fc.tuple(term, term, term).map(([a, b, c]) => `call r = f(${a}, ${b}) in call f(r, ${c})`);
  const systems = fc
    .tuple(test, term, test, call, fc.oneof(call, nested, term))
    .map(([stop, value, fork, yes, no]) => `f(x, y): if ${stop} then ${value} else if ${fork} then ${yes} else ${no}`);
  let closedSets = 0;
  for (const text of fc.sample(systems, { seed: 7, numRuns: 200 })) {
    const context = contextOf(tools, text);
    const found = await refuteTermination(context, "cheap");
    if (found === null) continue;
    if (found.reason.includes("every call")) closedSets++;
    t.equal(new Interpreter(context.knowledge.system).call("entry", found.witness, 3000), null, text);
  }
  t.ok(closedSets >= 10);
});

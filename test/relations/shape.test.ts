import t from "tap";
import { costModel, type Strategy } from "../../src/core/cost.js";
import { OutOfTime } from "../../src/base/tools.js";
import { printFormula } from "../../src/logic/print.js";
import { Interpreter } from "../../src/relations/interpret.js";
import { extractRecurrences } from "../../src/relations/extraction/extract.js";
import { printRecurrence } from "../../src/relations/print.js";
import { callsOf } from "../../src/relations/system.js";
import { corpus, corpusProgram, programOf } from "../support/programs.js";
import { METRICS, NO_DEADLINE, printSystem, STRATEGIES, systemOf } from "./oracle.js";
import { HIGHER_ORDER, withPrelude } from "./programs.js";

const systemFor = (text: string, strategy: Strategy = "cbv") =>
  systemOf(programOf(withPrelude(text)), costModel(strategy, "weight"));

const signatures = (text: string, strategy: Strategy = "cbv") =>
  [...systemFor(text, strategy).recurrences.values()].map(
    ({ name, parameters, outputs }) => `${name}(${parameters.join(", ")}): ${outputs.join(", ")}`,
  );

t.test("a recurrence is a full call, in the source's names", async (t) => {
  const system = systemFor("let main a b = add a b");
  t.equal(
    printRecurrence(system.recurrences.get("add")!, system),
    [
      "add.cost(x, y) = 3                             if x = 0",
      "               = add.cost(monus(x, 1), y) + 3  if x <> 0",
      "add.result(x, y) = y                               if x = 0",
      "                 = add.result(monus(x, 1), y) + 1  if x <> 0",
    ].join("\n"),
  );
  t.strictSame(system.entry.parameters, ["a", "b"]);
});

t.test("tests are comparisons, and those that cannot go both ways are gone", async (t) => {
  const printed = printSystem(systemFor("let main x y = if x < y then (if y <= x then loop x else 1) else 2"));
  t.equal(printed, "program.cost(x, y) = 2\nprogram.result(x, y) = 1  if x < y\n                     = 2  if y <= x");
});

t.test("recursions are specialised, and keep only the parameters that matter", async (t) => {
  const add = "add(x, y): cost, result";
  t.strictSame(signatures("let main n m = iter n (add m) n"), [add, "iter_add(n, m, x): cost, result"]);
  t.strictSame(signatures(HIGHER_ORDER["addition in continuation-passing style"]!), ["plus(x, y): cost, argument"]);
  t.strictSame(signatures(HIGHER_ORDER["Fibonacci by pairs"]!), ["iter_pair(n): cost, a, b"]);
  t.strictSame(signatures(HIGHER_ORDER["an accumulated twice"]!), [
    "twice_layers(x, depth): cost, result",
    "go(n, depth): cost, result",
  ]);
  t.strictSame(signatures(HIGHER_ORDER["a power of a function by squaring"]!), [
    "power_inc(n): cost",
    "power_inc_applied(n, x): cost, result",
  ]);
  t.strictSame(signatures("let main a b = add a b", "cbn"), ["add(x, y, x_cost): cost, result"]);
  t.strictSame(signatures("let rec f n unused = ifz n then 0 else f (pred n) (succ unused)"), ["f(n): cost, result"]);
});

t.test("a Church numeral applied to another is one recurrence", async (t) => {
  for (const name of ["Church exponentiation", "a Church power of two"]) {
    const { recurrences } = systemFor(HIGHER_ORDER[name]!);
    const selfContained = [...recurrences.values()].map(({ name, body }) =>
      callsOf(body).every((call) => call.callee === name),
    );
    t.strictSame(selfContained, [true, true], `${name}: one to build it and one to apply it`);
  }
});

t.test("mutual recursion stays mutual", async (t) => {
  const { recurrences } = systemFor(
    "let rec even n = ifz n then 1 else odd (pred n) and odd n = ifz n then 0 else even (pred n) let main n = even n",
  );
  const calls = [...recurrences.values()].map(({ name, body }) => `${name} -> ${callsOf(body)[0]!.callee}`);
  t.strictSame(calls.sort(), ["even -> odd", "odd -> even"]);
});

t.test("a parameter that never changes is recorded for hints", async (t) => {
  const { parameters, origin } = systemFor("let main n = add n 7").recurrences.get("add")!;
  t.strictSame(parameters, ["x"]);
  t.equal(printFormula(origin.eliminated!.get("y")!), "7");
});

t.test("building a function and applying it take different hints", async (t) => {
  const { recurrences } = systemFor(HIGHER_ORDER["a power of a function by squaring"]!);
  t.strictSame(
    [...recurrences.values()].map(({ origin }) => origin.name),
    ["power", "power_applied"],
  );
});

t.test("by name, only what is forced is evaluated", async (t) => {
  const outcome = (text: string, input: bigint) => {
    const system = systemFor(text, "cbn");
    return new Interpreter(system).run(system.entry.name, [input], 1000);
  };
  t.equal(systemOf(corpusProgram("trap/dropped-loop"), costModel("cbn", "weight")).recurrences.size, 0);
  const choice = "let choose c a b = ifz c then a else b let rec main n = choose n 5 (main (pred n))";
  t.match(outcome(choice, 3n), { kind: "returned", values: { 1: 5n } }, "an argument waits for its branch");
  t.match(outcome("let main n = ifz n then 1 else fix x. succ x", 0n), { kind: "returned" });
  t.match(outcome("let main n = ifz n then 1 else fix x. succ x", 1n), { kind: "repeat" });

  const speculative = (text: string) => callsOf(systemFor(text, "cbn").entry.body).map((call) => call.speculative);
  t.strictSame(speculative("let main n = add n (loop n)"), [false, false], "add always forces its arguments");
  t.strictSame(speculative("let main n = mult n (loop n)"), [true, false], "mult 0 does not");
});

t.test("a call that costs nothing may still not return", async (t) => {
  const program = programOf(withPrelude("let main n = (fun x -> 0 * x) (loop n)"));
  for (const strategy of STRATEGIES) {
    for (const metric of METRICS) {
      const system = systemOf(program, costModel(strategy, metric));
      t.equal(new Interpreter(system).run(system.entry.name, [0n], 1000).kind, "repeat", `${strategy} ${metric}`);
    }
  }
});

t.test("all names in a recurrence are distinct", async (t) => {
  const clashing = "let rec program c r = ifz c then r else program (pred c) (add r r) let main c2 r2 = program c2 r2";
  for (const source of [withPrelude(clashing), ...corpus.map((one) => one.source)]) {
    const { entry, recurrences } = systemOf(programOf(source), costModel("cbn", "weight"));
    const names = [entry, ...recurrences.values()].map(({ parameters, body }) => [
      ...parameters,
      ...callsOf(body).flatMap(({ binds }) => binds),
    ]);
    t.ok(!recurrences.has(entry.name) && names.every((list) => new Set(list).size === list.length));
  }
});

t.test("what has no recurrences is stuck, with a reason and a place", async (t) => {
  const extract = (source: string) => extractRecurrences(programOf(source), costModel("cbv", "weight"), NO_DEADLINE);
  t.match(extract("let main f = f 0 + 1"), { kind: "stuck", reason: /takes a function/ });
  const growing = `let id x = x
    let rec go n f = ifz n then f 0 else go (pred n) (let m = n * n in fun x -> f (f (x + m)))
    let main n = go n id`;
  t.match(extract(growing), { kind: "stuck", reason: /`f` is a closure that grows/, span: { start: { line: 2 } } });
});

t.test("the deadline is kept", async (t) => {
  const extract = () =>
    extractRecurrences(corpusProgram("paper/add"), costModel("cbv", "weight"), { remaining: () => 0 });
  t.throws(extract, OutOfTime);
});

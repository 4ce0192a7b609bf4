import fc from "fast-check";
import t from "tap";
import { evaluate, TooLarge } from "../../src/logic/evaluate.js";
import { apply, condition, type Formula, number, variable } from "../../src/logic/formula.js";
import { parseFormula } from "../../src/logic/parse.js";
import { Interpreter } from "../../src/relations/interpret.js";
import type { Body, RecurrenceSystem } from "../../src/relations/system.js";

const read = (text: string) => parseFormula(text, ["n", "a", "b"]);
const give = (value: Formula): Body => ({ kind: "return", values: [value] });
const call = (argument: string, bind: string, next: Body): Body => ({
  kind: "call",
  call: { callee: "f", args: [read(argument)], binds: [bind], speculative: false },
  next,
});
const below = (limit: number, no: Body): Body => ({
  kind: "branch",
  test: condition(variable("n"), "<", number(limit)),
  yes: give(variable("n")),
  no,
});

/** The recurrence `f(n)` with one output, which the entry calls. */
function systemOf(body: Body): RecurrenceSystem {
  const start = { offset: 0, line: 1, column: 1 };
  const origin = { name: "f", span: { start, end: start }, fixes: [] };
  const f = { name: "f", parameters: ["n"], outputs: ["cost"], body, origin };
  return { recurrences: new Map([["f", f]]), entry: { ...f, name: "main", body: call("n", "a", give(read("a"))) } };
}

const fibonacci = systemOf(below(2, call("monus(n, 1)", "a", call("monus(n, 2)", "b", give(read("a + b"))))));

t.test("each call is evaluated once, and off the host's stack", async (t) => {
  const interpreter = new Interpreter(fibonacci);
  t.same(interpreter.run("main", [90n], 1000), { kind: "returned", values: [2880067194370816120n], spent: 92 });
  t.equal(interpreter.reached("f").length, 91);
  const count = new Interpreter(systemOf(below(1, call("monus(n, 1)", "a", give(read("a + 2"))))));
  t.same(count.call("f", [100_000n], 200_000), [200_000n]);
});

t.test("an interrupted run is not mistaken for a repeat by the next", async (t) => {
  const interpreter = new Interpreter(fibonacci);
  t.match(interpreter.run("f", [20n], 5), { kind: "fuel", spent: 5, stack: { length: 5 } });
  t.same(interpreter.call("f", [20n], 100), [6765n]);
});

t.test("a listener is told of each distinct call, callees first", async (t) => {
  const interpreter = new Interpreter(fibonacci);
  const heard: string[] = [];
  interpreter.onReturn = (name, args, values) => heard.push(`${name}(${args.join()}) = ${values.join()}`);
  interpreter.call("main", [3n], 10);
  t.same(heard, ["f(1) = 1", "f(0) = 0", "f(2) = 1", "f(3) = 2", "main(3) = 2"]);
});

t.test("why a run stops", async (t) => {
  const stop = (argument: string) => new Interpreter(systemOf(call(argument, "a", give(read("a"))))).run("f", [2n], 99);
  const cycle = stop("mod(n + 1, 3)");
  t.same(cycle.kind === "repeat" && cycle.stack.flatMap(({ args }) => args), [2n, 0n, 1n, 2n]);
  t.equal(stop("n + 1").kind, "fuel");
  t.equal(stop("n*n").kind, "size");
});

t.test("a shortcut answers in place of the body", async (t) => {
  const known = new Interpreter(fibonacci, (name, [n]) => (name === "f" && n === 1000n ? [7n] : null));
  t.same(known.run("main", [1000n], 1), { kind: "returned", values: [7n], spent: 1 });
  const refusing = new Interpreter(fibonacci, () => {
    throw new TooLarge();
  });
  t.equal(refusing.run("main", [1n], 9).kind, "size");
});

t.test("compiled formulas agree with the evaluator", async (t) => {
  const { formula } = fc.letrec<{ formula: Formula }>((tie) => ({
    formula: fc.oneof(
      { maxDepth: 4 },
      fc.oneof(fc.nat(4).map(number), fc.constant(variable("n"))),
      fc
        .tuple(fc.constantFrom("+", "*", "monus", "min", "max", "div", "mod", "gcd"), tie("formula"), tie("formula"))
        .map(([operator, a, b]) => apply(operator, a, b)),
      fc.tuple(tie("formula"), tie("formula")).map(([a, b]) => apply("ifz", a, b, apply("+", a, b))),
    ),
  }));
  const property = fc.property(formula, (value) => {
    const interpreter = new Interpreter(systemOf(give(value)));
    const expected = (n: bigint) => evaluate(value, new Map([["n", n]])).numerator;
    return [0n, 1n, 2n, 9n].every((n) => interpreter.call("main", [n], 2)?.[0] === expected(n));
  });
  t.doesNotThrow(() => fc.assert(property, { seed: 6, numRuns: 500 }));
});

import t from "tap";
import { costModel } from "../../src/core/cost.js";
import { Interpreter } from "../../src/relations/interpret.js";
import { programOf } from "../support/programs.js";
import { compare, printSystem, STRATEGIES, systemOf } from "./oracle.js";

const lines = (count: number, line: (at: number) => string) =>
  Array.from({ length: count }, (_, at) => line(at + 1)).join("\n");

t.test("forty definitions that each call the previous one twice", async (t) => {
  const system = systemOf(programOf(`let f0 x = succ x\n${lines(40, (i) => `let f${i} x = f${i - 1} (f${i - 1} x)`)}`));
  t.equal(system.recurrences.size, 0);
  t.strictSame(new Interpreter(system).call(system.entry.name, [0n], 1), [2n ** 41n - 1n, 2n ** 40n]);
});

/** Each would take exponential or quadratic room if it were written out, and then pass the budget of work. */
const LARGE: Record<string, string> = {
  "a chain of definitions": `let f0 x = x\n${lines(1000, (i) => `let f${i} x = succ (f${i - 1} x)`)}`,
  "a chain of local functions over one variable": `let main k = let f0 x = x + k in
    ${lines(1000, (i) => `let f${i} x = succ (f${i - 1} x) in`)} f1000 k`,
  "a chain of recursions": `let f0 x = x
    ${lines(200, (i) => `let rec f${i} x = ifz x then f${i - 1} x else succ (f${i} (pred x))`)}`,
  "doubling over a test": `let f0 x = ifz x then 1 else pred x\n${lines(40, (i) => `let f${i} x = f${i - 1} (f${i - 1} x)`)}`,
  "a sequence of tests": `let main x0 y =
    ${lines(100, (i) => `let x${i} = if y < ${i} then x${i - 1} else ifz x${i - 1} % 2 then succ x${i - 1} else y in`)} x100`,
  "a cascade of tests": `let main x = ${lines(300, (i) => `if x = ${i} then ${2 * i} else`)} 0`,
  "repeated squaring": `let main x0 = ${lines(60, (i) => `let x${i} = x${i - 1} * x${i - 1} % 7 + 1 in`)} x60`,
};

for (const [name, source] of Object.entries(LARGE)) {
  t.test(name, async (t) => {
    const program = programOf(source);
    for (const strategy of STRATEGIES) {
      const system = systemOf(program, costModel(strategy, "weight"));
      t.ok(printSystem(system).length < 1000 * source.length, `${strategy}: the recurrences stay small`);
      t.strictSame(compare(program, system, strategy, "weight").faults, []);
    }
  });
}

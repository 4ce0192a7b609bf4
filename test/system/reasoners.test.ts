import t from "tap";
import { OutOfTime, RunawayReduction } from "../../src/base/tools.js";
import { deadlineIn, withTools } from "../support/tools.js";

const LOOPS = `fmod LOOPS is protecting NAT .
  ops double deep spin : Nat ~> Nat .
  var N : Nat .
  eq double(N) = N + N .
  eq deep(N) = deep(s N) + 1 .
  eq spin(N) = spin(N) .
endfm`;

t.test("Maude gives sorts and kinds, in the order of the calls", async (t) => {
  const { maude, deadline } = withTools(t);
  const [, reductions] = await Promise.all([
    maude.load(LOOPS, deadline),
    maude.reduce("LOOPS", ["double(21)", "0", "1 quo 0"], deadline),
  ]);
  t.strictSame(reductions, [
    { sort: "NzNat", term: "42" },
    { sort: "Zero", term: "0" },
    { sort: "[Nat]", term: "1 quo 0" },
  ]);
});

t.test("a reduction may bring its own modules", async (t) => {
  const { maude, deadline } = withTools(t);
  t.strictSame(await maude.reduce("LOOPS", ["double(2)"], deadline, LOOPS), [{ sort: "NzNat", term: "4" }]);
  await t.rejects(maude.reduce("BOOL", ["true"], deadline, "fmod BAD is eq a = b . endfm"), { message: /warning/ });
});

t.test("after an overflow, a time-out or a warning, a new Maude has the same modules", async (t) => {
  const { maude, deadline } = withTools(t);
  await maude.load(LOOPS, deadline);
  await t.rejects(maude.reduce("LOOPS", ["deep(0)"], deadline), RunawayReduction);
  await t.rejects(maude.reduce("LOOPS", ["spin(0)"], deadlineIn(200)), OutOfTime);
  await t.rejects(maude.reduce("LOOPS", ["nonsense"], deadline), { kind: "maude", message: /warning.*nonsense/ });
  await t.rejects(maude.load("fmod BAD is eq a = b . endfm", deadline), { kind: "maude", message: /warning/ });
  t.match(await maude.reduce("LOOPS", ["double(2)"], deadline), [{ term: "4" }]);
});

t.test("Z3 runs each script in a fresh context, and is replaced after a time-out", async (t) => {
  const { smt, deadline } = withTools(t);
  t.match(await smt.run("(declare-const x Int) (assert (< x x)) (check-sat)", deadline), /^unsat/);
  t.match(await smt.run("(declare-const x Int) (assert (= x 7)) (check-sat) (get-value (x))", deadline), /x 7/);
  await t.rejects(smt.run("(assert y) (check-sat)", deadline), { kind: "z3", message: /unknown constant y/ });
  t.match(await smt.run("(assert false) (check-sat) (get-model)", deadline), /^unsat/, "a missing model is no fault");
  const cubes = `(declare-const x Int) (declare-const y Int) (declare-const z Int)
    (assert (= (+ (* x x x) (* y y y) (* z z z)) 33)) (check-sat)`;
  await t.rejects(smt.run(cubes, deadlineIn(300)), OutOfTime);
  t.match(await smt.run("(check-sat)", deadline), /^sat/);
});

t.test("a Maude that waits for the rest of a statement has stalled, and is not merely slow", async (t) => {
  const { maude, deadline } = withTools(t);
  await maude.load(LOOPS, deadline);
  await t.rejects(maude.load("fmod OPEN is sort S . ***( unclosed", deadlineIn(1500)), { message: /stalled/ });
  t.match(await maude.reduce("LOOPS", ["double(2)"], deadline), [{ term: "4" }]);
});

t.test("each of many scripts reaches Z3 whole", async (t) => {
  const { smt, deadline } = withTools(t);
  const wrong: string[] = [];
  for (let value = 0; value < 150; value++) {
    const output = await smt.run(`(declare-const x Int) (echo "${"x".repeat(value * 20)}${value}")`, deadline);
    if (!output.includes(`${"x".repeat(value * 20)}${value}`)) wrong.push(output);
  }
  t.strictSame(wrong, []);
});

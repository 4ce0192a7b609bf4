import t from "tap";
import { exactCost, nearestNumber } from "../../src/core/cost.js";
import { run } from "../../src/core/machine/run.js";
import { printStep } from "../../src/core/machine/trace.js";
import { PRIMITIVES } from "../../src/core/primitives.js";
import { printType } from "../../src/core/print.js";
import { printValue } from "../../src/core/print-value.js";
import {
  addConstructor,
  arrowOf,
  CHAR,
  dataType,
  FLOAT,
  INT,
  listOf,
  NAT,
  STRING,
  tupleOf,
} from "../../src/core/type.js";
import { compareValues, elementsOf, listValue, sampleValue, truthValue, type Value } from "../../src/core/value.js";
import { programOf } from "../support/programs.js";
import { CORE_INPUTS, randomCore } from "../support/random-core.js";
import { refusal } from "../support/refusal.js";
import fc from "fast-check";

const SHAPE = dataType("shape");
const BOX = addConstructor(SHAPE, "Box", [SHAPE]);
const DOT = addConstructor(SHAPE, "Dot");
const AT = addConstructor(SHAPE, "At", [INT]);
const SIZED = addConstructor(SHAPE, "Sized", [INT, CHAR], ["width", "mark"]);
const dot: Value = { head: DOT, fields: [] };

t.test("values and types print as in OCaml's toplevel", async (t) => {
  const shapes = [dot, { head: BOX, fields: [{ head: AT, fields: [-1n] }] }, { head: SIZED, fields: [-2n, 39n] }];
  t.equal(
    printValue(listValue(listOf(SHAPE), shapes), listOf(SHAPE)),
    String.raw`[Dot; Box (At (-1)); Sized {width = -2; mark = '\''}]`,
  );
  t.same(
    [1, 0.1, 0.1 + 0.2, 1e22, 1e-5, -0, NaN, -Infinity].map((value) => printValue(value, FLOAT)),
    ["1.", "0.1", "0.300000000000000044", "1e+22", "1e-05", "-0.", "nan", "neg_infinity"],
  );
  t.equal(printValue('a"\n\x01\xc3\xa9 \xff', STRING), String.raw`"a\"\n\001é \255"`);
  t.equal(printType(arrowOf(arrowOf(INT, CHAR), listOf(tupleOf([INT, SHAPE])))), "(int -> char) -> (int * shape) list");
});

t.test("the order is OCaml's", async (t) => {
  t.equal(compareValues(dot, { head: BOX, fields: [dot] }), -1, "a constructor without fields comes first");
  t.equal(compareValues({ head: AT, fields: [0n] }, { head: BOX, fields: [dot] }), 1);
  const nan = listValue(listOf(FLOAT), [NaN]);
  t.same([compareValues(nan, nan), compareValues(NaN, -Infinity)], [0, -1]);
  t.same(
    (["=", "<=", "<>"] as const).map((name) => PRIMITIVES[name].apply(nan, nan)),
    [false, false, true].map(truthValue),
  );
});

t.test("a type without a value has no sample", async (t) => {
  const stream = dataType("stream");
  addConstructor(stream, "More", [INT, stream]);
  t.same([sampleValue(stream, 2), printValue(sampleValue(listOf(INT), 3)!, listOf(INT))], [null, "[3; 2; 1]"]);
});

t.test("amounts of ticks add up exactly", async (t) => {
  t.equal(nearestNumber(exactCost(0.1).plus(exactCost(0.2))), 0.3);
  t.same(
    [1e-7, -2.5, 1e21].map((amount) => `${exactCost(amount)}`),
    ["1/10000000", "-5/2", `${10n ** 21n}`],
  );
});

const COPY = programOf("let rec copy xs = match xs with [] -> [] | x :: rest -> succ x :: copy rest");

t.test("a list of 100,000 elements is built, compared and printed", async (t) => {
  const list = (first: bigint) => listValue(listOf(NAT), Array<Value>(100_000).fill(first));
  const outcome = run(COPY, [list(0n)], { strategy: "cbv" });
  if (outcome.kind !== "finished" || typeof outcome.result !== "object") return t.fail("the run gives no list");
  t.same(
    [elementsOf(outcome.result).length, compareValues(outcome.result, list(1n)), outcome.weight],
    [100_000, 0, 200_002],
  );
  t.equal(printValue(outcome.result, listOf(NAT)).length, 300_000);
});

t.test("call by name on data is refused", async (t) => {
  t.match(
    refusal(() => run(COPY, [listValue(listOf(NAT), [])], { strategy: "cbn" })),
    { kind: "unsupported" },
  );
});

t.test("a trace of a run on data has short lines, and ends at the run's counts", async (t) => {
  const rules = new Set<string>();
  for (const program of fc.sample(randomCore, { seed: 5, numRuns: 60 })) {
    let [steps, weight, longest] = [0, 0, 0];
    const outcome = run(program, CORE_INPUTS[2]!, {
      strategy: "cbv",
      trace(step) {
        [steps, weight, longest] = [step.step, step.weight, Math.max(longest, printStep(step).length)];
        rules.add(step.rule);
      },
    });
    t.same([steps, weight, longest < 500], [outcome.steps, outcome.weight, true]);
  }
  t.ok(["build", "raise", "try", "leave"].every((rule) => rules.has(rule)));
});

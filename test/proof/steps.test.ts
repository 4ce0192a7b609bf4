/** Whatever the arithmetic derives is true, the kernel accepts its steps, and so does Coq. */
import fc from "fast-check";
import t from "tap";
import { evaluate, holds } from "../../src/logic/evaluate.js";
import {
  apply,
  ARITY,
  type Condition,
  condition,
  type Formula,
  number,
  subformulas,
  substitute,
  variable,
} from "../../src/logic/formula.js";
import { parseConditions } from "../../src/logic/parse.js";
import { printCondition } from "../../src/logic/print.js";
import { Rational } from "../../src/logic/rational.js";
import { fractionOf } from "../../src/logic/terms.js";
import { polynomialOf } from "../../src/proof/normal.js";
import { printProof } from "../../src/proof/print.js";
import { withinLimits } from "../../src/search/arithmetic/normalise.js";
import { coq } from "../export/support.js";
import { needs } from "../support/external.js";
import { withTools } from "../support/tools.js";
import { argue, coqFileOf, placed, verdictsOf } from "./support.js";

const NAMES = ["x", "y", "i:Int"];
const SEED = Number(process.env["SEED"] ?? 1);
const POINTS = [0n, 1n, 2n, 3n, 7n].flatMap((x) =>
  [0n, 1n, 2n, 5n].flatMap((y) =>
    [-3n, -1n, 0n, 2n].map((i) => new Map([x, y, i].map((value, at) => [NAMES[at]!, value]))),
  ),
);

const tools = withTools(t);
const entry = { name: "program", parameters: NAMES, outputs: ["cost"], body: { kind: "return", values: [number(0)] } };
const system = placed({ entry, recurrences: new Map() });

/** An implication is a claim on a relation that does nothing. */
const derive = (given: Condition[], goal: Condition) =>
  argue(tools, system, [[{ recurrence: "program", given, claim: { kind: "relation", condition: goal } }]]);

function formulas(depth: number): fc.Arbitrary<Formula> {
  const leaf = fc.constantFrom(...[...NAMES, "x", "y"].map(variable), ...[0, 1, 2, 3].map(number));
  if (depth === 0) return leaf;
  const part = formulas(depth - 1);
  const base = fc.constantFrom(number(3), number(Rational.of(3, 2n)));
  const compound = fc
    .tuple(fc.constantFrom(...Object.keys(ARITY), "+", "+", "*", "monus"), part, part, part, base)
    .map(([operator, a, b, c, ratio]) =>
      apply(operator, ...(operator === "log" ? [ratio, a] : [a, b, c]).slice(0, ARITY[operator])),
    );
  return fc.oneof({ arbitrary: leaf, weight: 1 }, { arbitrary: compound, weight: 3 });
}

const TRUTHS = [
  "x + y = min(x, y) + max(x, y)",
  "monus(x, y) + y = max(x, y)",
  "div(x + 3*y, 3) = div(x, 3) + y",
  "mod(x, 2) + mod(x + 1, 2) = 1",
  "mod(x, 12) <> 0 -> mod(5*(x + 7), 12) < mod(5*x, 12)",
  "2*x + 2 <= x^2 + 4",
  "x^3 <= 2^(x + 3)",
  "x^2*y^2 + x*y <= 4*2^(x + y)",
  "2^(x + y + 1) = 2*2^x*2^y",
  "4^x = 2^x*2^x",
  "2*2^(x - 1) = 2^x",
  "(3/2)^x + (3/2)^(x + 1) >= (3/2)^(x + 2)",
  "0 < x -> log2(8*x + 5) = log2(x) + 3",
  "0 < x -> 3*x <= 2*y -> log(3/2, x) < log(3/2, y)",
  "0 < y -> gcd(x, y) = gcd(y, mod(x, y))",
  "fib(x + 3) = 2*fib(x + 1) + fib(x)",
  "fact(x + 2) = (x + 2)*(x + 1)*fact(x)",
  "2^x <= 2*fact(x)",
  "x*x <= y -> x <= isqrt(y)",
  "0 <= x/(y + 1)",
  "i <= i*i",
  "i < x -> max(x - (i + 1), 0) < max(x - i, 0)",
  "2*i <> 2*x + 1",
];

const truths = [];
for (const text of TRUTHS) {
  const conditions = text.split(" -> ").flatMap((part) => parseConditions(part, NAMES));
  truths.push({ text, proof: await derive(conditions.slice(0, -1), conditions.at(-1)!) });
}

const relations = fc.constantFrom("=", "<>", "<", "<=", "<=");
const conditions = (depth: number) =>
  fc.tuple(formulas(depth), relations, formulas(depth)).map((parts) => condition(...parts));
const derived = [];
for (const [given, goal] of fc.sample(fc.tuple(fc.array(conditions(1), { maxLength: 2 }), conditions(2)), {
  seed: SEED,
  numRuns: 400,
})) {
  const proof = await derive(given, goal);
  if (proof !== null) derived.push({ given, goal, proof });
}
const proofs = [...truths, ...derived].flatMap(({ proof }) => proof ?? []);

t.test("known truths are derived, and only true implications", async (t) => {
  for (const { text, proof } of truths) t.ok(proof, text);
  t.ok(derived.length > 80, `${derived.length} were derived`);
  const wrong = derived.filter(({ given, goal }) =>
    POINTS.some((at) => withinLimits(() => given.every((test) => holds(test, at, 4096)) && !holds(goal, at, 4096))),
  );
  t.same(
    wrong.map(({ given, goal }) => [...given, goal].map(printCondition).join(" -> ")),
    [],
  );
});

t.test("the kernel accepts each proof", async (t) => {
  const modules = proofs.map((proof) => printProof(proof).module);
  const verdicts = verdictsOf(modules);
  t.same(
    modules.filter((_, index) => verdicts[index] !== "proved"),
    [],
  );
});

t.test("Coq accepts each proof", needs("coqc"), async (t) => {
  const text = coqFileOf(proofs);
  t.equal(coq(text)[0]!.complaints, "");
  t.notMatch(text, "Admitted");
});

t.test("a formula without its denominators has the same value", async (t) => {
  const samples = fc.sample(fc.tuple(formulas(3), fc.constantFrom(...POINTS)), { seed: SEED, numRuns: 3000 });
  const verdicts = samples.flatMap(([formula, point]) => {
    const values = withinLimits(() => subformulas(formula).map((part) => evaluate(part, point, 64)));
    if (values === null || values.some((value) => value.abs().floor() > 20n)) return [];
    const numerals = new Map([...point].map(([name, value]) => [name, number(value)]));
    const { numerator, denominator } = fractionOf(formula);
    const [top, bottom] = [numerator, denominator].map((term) => polynomialOf(substitute(term, numerals)).value!);
    return [bottom!.sign > 0 && top!.over(bottom!).equals(values[0]!)];
  });
  t.ok(verdicts.length > 2000);
  t.same([...new Set(verdicts)], [true]);
});

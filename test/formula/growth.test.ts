import fc from "fast-check";
import t from "tap";
import { compareGrowth, dominantTerms, growthClass } from "../../src/logic/growth.js";
import { bitLength } from "../../src/logic/naturals.js";
import { parseFormula } from "../../src/logic/parse.js";
import { printFormula } from "../../src/logic/print.js";
import type { Rational } from "../../src/logic/rational.js";
import { formulas, NAMES, valueAt } from "./arbitraries.js";

const INPUTS = ["x", "y", "n"];
const read = (text: string) => parseFormula(text, INPUTS);

t.test("classes read as people write them", async (t) => {
  const classes = {
    "0": "O(1)",
    "7": "O(1)",
    "3*x*y + 6*x + 5": "O(x*y)",
    "y + 2x": "O(x + y)",
    "n(n + 1)/2": "O(n^2)",
    "3n log2(n + 1) + 2n": "O(n*log2(n))",
    "6*2^n - 3": "O(2^n)",
    "2^(2n + 1)": "O(4^n)",
    "n*2^n + 3^n": "O(3^n)",
    "6fib(n + 1) + fib(n) - 4": "O(fib(n))",
    "fib(n) + 2^n": "O(2^n)",
    "n*fact(monus(n, 1))": "O(fact(n))",
    "3fact(n) + 9^n": "O(fact(n))",
    "2^log2(n)": "O(n)",
    "3^log2(n) + n": "O(3^log2(n))",
    "2monus(n, 5000) + 4": "O(n)",
    "monus(100, n) + min(n, 7) + mod(n, 2)": "O(1)",
    "3min(x, y)": "O(min(x, y))",
    "max(x, y)": "O(x + y)",
    "isqrt(n) + log2(n)": "O(isqrt(n))",
    "div(x, y + 1)": "O(x/y + 1)",
    "x^y": "O(x^y)",
    "x isqrt(fib(y))": "O(x*fib(div(y, 2) + 1))",
  };
  for (const [text, expected] of Object.entries(classes)) t.equal(growthClass(read(text), INPUTS), expected, text);
});

t.test("classes are compared", async (t) => {
  t.equal(compareGrowth(read("n log2(n)"), read("n^2")), -1);
  t.equal(compareGrowth(read("5n + 1"), read("n")), 0);
  t.equal(compareGrowth(read("2^n"), read("n^100 fib(n)")), 1);
  t.equal(compareGrowth(read("x"), read("y")), null);
});

t.test("no formula outgrows its class, which reads back", async (t) => {
  const rays: ((k: bigint) => [bigint, bigint])[] = [
    (k) => [k, k],
    (k) => [k, 1n],
    (k) => [1n, k],
    (k) => [3n, k],
    (k) => [k, k * k],
  ];
  const digits = (value: Rational) => (value.sign <= 0 ? 0 : bitLength(value.ceiling()));
  const property = fc.property(formulas(3), (formula) => {
    const dominant = parseFormula(printFormula(dominantTerms(formula, NAMES)), NAMES);
    return rays.every((ray) => {
      const gaps = [12n, 96n, 768n, 6n << 12n, 6n << 24n, 6n << 48n].flatMap((k) => {
        const [value, limit] = [valueAt(formula, ...ray(k)), valueAt(dominant, ...ray(k))];
        return value && limit ? [digits(value) - digits(limit)] : [];
      });
      const [before = Infinity, last = 0] = gaps.slice(-2);
      return last <= 8 || last <= before + 2;
    });
  });
  t.doesNotThrow(() => fc.assert(property, { seed: 5, numRuns: 1500 }));
});

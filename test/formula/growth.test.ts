import fc from "fast-check";
import t from "tap";
import { number, substitute, variablesOf } from "../../src/logic/formula.js";
import { compareGrowth, dominantTerms, growthClass, growthOrder, isInClass, outgrows } from "../../src/logic/growth.js";
import { bitLength } from "../../src/logic/naturals.js";
import { parseClass, parseConditions, parseFormula } from "../../src/logic/parse.js";
import { printFormula } from "../../src/logic/print.js";
import type { Rational } from "../../src/logic/rational.js";
import { formulas, NAMES, valueAt } from "./arbitraries.js";

const INPUTS = ["x", "y", "n", "k:Int", "len(xs)"];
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
    "10000000000000^n + 10000000000001^n": "O(10000000000001^n)",
    "(1 + 1/10^20)^n + n^9": "O((100000000000000000001/100000000000000000000)^n)",
    "2^n*3^n + 6^n*n": "O(n*6^n)",
    "ifz(x + 2*monus(10, x) - 10, 2*x^2 + 3, 1)": "O(1)",
    "ifz(x - 10, x^2*y, 1)": "O(y)",
    "2*div(x^2, monus(x, 1)) + 3": "O(x)",
    "n^2 - monus(n, 5)^2": "O(n)",
    "log(3, n) + log2(log2(n))": "O(log2(n))",
    "9^log(3, n)": "O(n^2)",
    "9^log(4, n) + 3^log2(n)*log2(n)": "O(3^log2(n)*log2(n))",
    "3*monus(0, k) + 2^monus(k, 1)": "O(2^k)",
    "len(xs)*(len( xs ) + 1)/2": "O(len(xs)^2)",
    "x isqrt(fib(y))": "O(x*fib(div(y, 2) + 1))",
  };
  for (const [text, expected] of Object.entries(classes)) t.equal(growthClass(read(text), INPUTS), expected, text);
});

t.test("an order takes no size above n, and rounds decimals up", async (t) => {
  const orders = {
    "5": "O(1)",
    "3*x*y + 6*x": "O(n^2)",
    "x*log2(y) + x": "O(n*log2(n))",
    "monus(x, y)": "O(n)",
    "div(x, y + 1)": "O(n)",
    "2^monus(x, y)": "O(2^n)",
    "min(x, y)": "O(n)",
    "7^log2(n)": "O(n^2.81)",
    "3^log(3/2, n)": "O(n^2.71)",
    "2^log(8, n)": "O(n^0.34)",
    "n*isqrt(n)": "O(n^1.5)",
    "(46/25)^n": "O(1.84^n)",
    "(1001/1000)^n": "O(1.01^n)",
    "n*fib(n)": "O(1.62^n)",
    "2^div(n, 2)": "O(1.42^n)",
    "x*2^y*10^x": "O(n*20^n)",
    "log2(log2(x))": "O(log2(log2(n)))",
    "n*fact(n)": "O(n*fact(n))",
    "x^y": "O(n^n)",
    "monus(0, k)*len(xs)": "O(n^2)",
    "mod(y^3, x)": "O(n^3)",
    "mod(y^3, k)": "O(n^3)",
    "gcd(x, y^3)": "O(n^3)",
    "div(y^3, x*y^2 + 1)": "O(n^3)",
    "ifz(x, y^3, 1)": "O(n^3)",
    "monus(1, x)*y^3": "O(n^3)",
    "0^x*y^3": "O(n^3)",
    "ifz(x, 0, mod(y^3, x))": "O(n)",
    "div(y^3, x*y^2)": "O(n)",
    "mod(y^3, x + 1)": "O(n)",
  };
  for (const [text, expected] of Object.entries(orders)) t.equal(growthOrder(read(text)), expected, text);
});

t.test("a class that the user writes holds a formula only if it truly does", async (t) => {
  const holds = (formula: string, text: string) => {
    const limit = parseClass(text, [...INPUTS, "m"])!;
    return isInClass(read(formula), limit, (name) => (variablesOf(limit).has(name) ? name : "m"));
  };
  for (const limit of ["O(m^2)", "O(x y)", "O(x*m)", "O(m² log m)", "O(1.01^m)", "O(m!)", "O(m^2.001)"])
    t.ok(holds("3*x*y + 1", limit), limit);
  for (const limit of ["O(m^1.999)", "O(x^2)", "O(m log^3 m)", "O(m^2 - m^2)", "O(mod(m, 2)*m^3)", "O(2^(m - m))"])
    t.notOk(holds("3*x*y + 1", limit), limit);
  t.ok(holds("3^log(3/2, n)", "O(n^2.71)"));
  t.notOk(holds("3^log(3/2, n)", "O(n^2.709)"));
  t.ok(holds("isqrt(n)*log(3, n)", "O(sqrt(n) lg n)"));
  t.ok(holds("fib(n)", "O(1.62^n)"));
  t.notOk(holds("fib(n)", "O(1.618^n)"));
});

t.test("no condition makes a class vacuous", async (t) => {
  const where = (text: string) => parseConditions(text, INPUTS);
  const holds = (formula: string, limit: string, given: string) =>
    isInClass(read(formula), parseClass(limit, INPUTS)!, (name) => name, where(given));
  t.equal(growthClass(read("mod(y^3, x)"), INPUTS, where("x <= 0")), "O(y^3)");
  t.equal(growthClass(read("x*y + y"), INPUTS, where("x = 0")), "O(y)");
  t.equal(growthClass(read("x*y + y"), INPUTS, where("x < y")), "O(x*y)");
  t.equal(growthOrder(read("mod(y^3, x)"), [], where("x >= 1")), "O(n)");
  for (const given of ["x = 0", "x < 1", "x*y = 0", "x + n <= n"]) t.notOk(holds("y", "O(x*y)", given), given);
  for (const given of ["x <= y", "x = 70", "n = 0"]) t.ok(holds("y", "O(x*y)", given), given);
  t.ok(holds("y", "O(x + y)", "x = 0"));
  t.ok(holds("x^y", "O(x^y)", "x <= y"));
});

t.test("no formula outgrows its order where a variable is 0", async (t) => {
  const property = fc.property(formulas(3), fc.constantFrom(...NAMES), (formula, zero) => {
    const degree = /^O\((?:1|n(?:\^(\d))?)\)$/.exec(growthOrder(formula));
    const face = substitute(formula, new Map([[zero, number(0)]]));
    const allowed = degree && read(degree[0] === "O(1)" ? "1" : `n^${degree[1] ?? 1}`);
    return (
      allowed === null || !outgrows(substitute(face, new Map(NAMES.map((name) => [name, read("n")]))), allowed, "n")
    );
  });
  t.doesNotThrow(() => fc.assert(property, { seed: 5, numRuns: 1500 }));
});

t.test("a formula outgrows a class only by its lower bound", async (t) => {
  const grows = (formula: string, limit: string) => outgrows(read(formula), parseClass(limit, INPUTS)!, "n");
  t.ok(grows("n*(n - 1)/2", "O(n log n)"));
  t.ok(grows("div(n, 2)*monus(n, 7) - 100*n", "O(n^1.9)"));
  t.ok(grows("6*fib(n + 1) - 4", "O(1.6^n)"));
  t.ok(grows("log2(n + 1)", "O(1)"));
  t.notOk(grows("n^2 - monus(n, 5)^2", "O(n)"));
  t.notOk(grows("n*monus(100, n)", "O(1)"));
  t.notOk(grows("n - 2*div(n, 2)", "O(1)"));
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

import fc from "fast-check";
import t from "tap";
import { MAX_BITS } from "../../src/logic/evaluate.js";
import { apply, number, substitute, variable } from "../../src/logic/formula.js";
import { isIntegral, isNonNegative } from "../../src/logic/integral.js";
import { bitLength, factorial, fibonacci, squareRoot } from "../../src/logic/naturals.js";
import { parseFormula } from "../../src/logic/parse.js";
import { Rational } from "../../src/logic/rational.js";
import { formulas, NAMES, smallNaturals, valueAt } from "./arbitraries.js";

const at = (text: string, x = 0n, y = 0n) => valueAt(parseFormula(text, NAMES), x, y, MAX_BITS)?.toString() ?? null;

t.test("every operator is total", async (t) => {
  const values = {
    "1 - 3": "-2",
    "7/2": "7/2",
    "7/x": "0",
    "2^-2": "1/4",
    "x^0": "1",
    "x^-1": "0",
    "(-1)^3": "-1",
    "monus(1, 3)": "0",
    "monus(3, 1/2)": "5/2",
    "ifz(x, 1, 2) + 10ifz(1/2, 1, 2)": "21",
    "div(7, 2)": "3",
    "div(7, 0)": "0",
    "div(-7, 2)": "0",
    "mod(7, 0)": "7",
    "gcd(12, 18)": "6",
    "gcd(0, 5)": "5",
    "log2(0)": "0",
    "log2(1023)": "9",
    "log2(1024)": "10",
    "isqrt(99)": "9",
    "fact(0)": "1",
    "fib(0) + 10fib(1)": "10",
  };
  for (const [text, value] of Object.entries(values)) t.equal(at(text), value, text);
});

t.test("a huge value is refused before it is computed", async (t) => {
  const fractions = Array.from({ length: 100 }, (_, k) => `1/(x + ${k})^1000`).join(" + ");
  for (const text of ["2^2^2^2^x", "x^x^x", "fact(x^3)", "fib(2^x)", "(x^1000)^1000", "(1/3)^(x^2)", fractions]) {
    t.equal(at(text, 1000n), null, text.slice(0, 20));
  }
  t.equal(at("ifz(y, 5, x^x^x) + y*x^x^x + 1^x^x^x", 1000n), "6", "unless the value does not depend on it");
  t.equal(at("3x^2 + 1", 10n ** 30n), String(3n * 10n ** 60n + 1n));
});

t.test("a shared formula is walked once", async (t) => {
  let doubled = variable("x");
  for (let level = 0; level < 200; level++) doubled = apply("+", doubled, doubled);
  t.equal(valueAt(substitute(doubled, new Map([["x", number(3)]])), 0n, 0n)?.numerator, 3n << 200n);
});

t.test("the functions on naturals agree with their definitions", async (t) => {
  const property = fc.property(fc.bigInt({ min: 1n, max: 1n << 300n }), fc.nat(300), (seed, shift) => {
    const base = (seed >> BigInt(shift)) + 1n;
    const roots = [base * base - 1n, base * base, base * base + 2n * base].map(squareRoot);
    return roots.join() === [base - 1n, base, base].join() && bitLength(base) === base.toString(2).length;
  });
  t.doesNotThrow(() => fc.assert(property, { seed: 3, numRuns: 1000 }));
  const indices = Array.from({ length: 100 }, (_, n) => BigInt(n));
  t.ok(indices.every((n) => fibonacci(n + 2n) === fibonacci(n + 1n) + fibonacci(n)));
  t.ok(indices.every((n) => factorial(n + 1n) === (n + 1n) * factorial(n)));
  const half = Rational.of(7n, -2n);
  t.same([half.toString(), half.floor(), half.ceiling()], ["-7/2", -4n, -3n]);
});

t.test("what is called integral or non-negative is so", async (t) => {
  const property = fc.property(formulas(3), smallNaturals, smallNaturals, (formula, x, y) => {
    const value = valueAt(formula, x, y);
    fc.pre(value !== null);
    return (value.isInteger || !isIntegral(formula)) && (value.sign >= 0 || !isNonNegative(formula));
  });
  t.doesNotThrow(() => fc.assert(property, { seed: 4, numRuns: 2000 }));
  t.ok(isIntegral(parseFormula("x(x + 1)(x + 2)/6", NAMES)));
  t.notOk(isIntegral(parseFormula("x(x + 1)/4", NAMES)));
});

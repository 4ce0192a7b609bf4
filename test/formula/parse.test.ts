import fc from "fast-check";
import t from "tap";
import { InputError } from "../../src/base/errors.js";
import { condition, number, variable, variablesOf } from "../../src/logic/formula.js";
import { MAX_NESTING, parseFormula } from "../../src/logic/parse.js";
import { printCondition, printFormula } from "../../src/logic/print.js";
import { formulas, NAMES, smallNaturals, valueAt } from "./arbitraries.js";

function refusal(text: string, names = NAMES): InputError {
  try {
    parseFormula(text, names);
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
  throw new Error(`${text} was accepted`);
}

t.test("a printed formula reads back to the same value", async (t) => {
  const property = fc.property(formulas(3), smallNaturals, smallNaturals, (formula, x, y) => {
    const value = valueAt(formula, x, y);
    fc.pre(value !== null);
    return valueAt(parseFormula(printFormula(formula), NAMES), x, y)?.equals(value);
  });
  t.doesNotThrow(() => fc.assert(property, { seed: 1, numRuns: 2000 }));
});

t.test("the spellings that people use", async (t) => {
  const spellings = {
    "3x + 1": "3*x + 1",
    "x² + y¹⁰": "x^2 + y^10",
    "3xy": "3*x*y",
    "x y": "x*y",
    "x(x + 1)/2": "x*(x + 1)/2",
    "2 × x − y ** 2": "2*x - y^2",
    "x! + 0.5": "fact(x) + 1/2",
    "1e6x + 2.5E1": "1000000*x + 25",
    "x log₂(x)": "x*log2(x)",
    "max(x, y, 3)": "max(max(x, y), 3)",
    "2^2^x": "2^(2^x)",
    "10^6x": "10^6*x",
    "-x^2": "-x^2",
    "x - (y - 1)": "x - (y - 1)",
    "2^(x*(x + 1)/2)": "2^(x*(x + 1)/2)",
  };
  for (const [text, plain] of Object.entries(spellings)) t.equal(printFormula(parseFormula(text, NAMES)), plain, text);
  t.equal(printFormula(parseFormula("2ⁿ + n²", ["n"])), "2^n + n^2");
  t.equal(printFormula(parseFormula("min(min, x')", ["min", "x'"])), "min(min, x')", "an input named as a function");
  t.same(parseFormula("xy", ["x", "y", "xy"]), variable("xy"), "an input wins over a product of its letters");
});

t.test("measures, fields and signed variables read back as they are printed", async (t) => {
  const names = ["len(p.1)", "count(One, bits)", "p.x:Int", "size", "size(t)"];
  const text = "2*len(p.1)*count(One, bits) + monus(p.x, size) + size(t) + log(3/2, size)";
  t.equal(printFormula(parseFormula(text, names)), text);
  t.same(variablesOf(parseFormula(text, names)), new Set(names));
});

t.test("a malformed formula says where and what, and lists the inputs", async (t) => {
  const cases = [
    ["", 1, "but the text ends"],
    ["3x +", 5, "but the text ends"],
    ["(x", 3, "expected `)`"],
    ["x)", 2, "found `)`"],
    ["x + n", 5, "unknown name `n`"],
    ["constructor", 1, "unknown name `constructor`"],
    ["x ln(x)", 3, "unknown function `ln`"],
    ["len(x)", 1, "unknown measure `len(x)`"],
    ["fib x", 1, "needs its arguments"],
    ["monus(x)", 1, "takes 2 arguments, not 1"],
    ["2^(x/2)", 3, "is not always an integer"],
    ["x\u0000", 2, "U+0000"],
  ] as const;
  for (const [text, column, message] of cases) {
    const expected = { kind: "formula", message, advice: "The inputs are x, y.", span: { start: { column } } };
    t.match(refusal(text), expected, JSON.stringify(text));
  }
  t.match(refusal("x % 2").advice, "mod(a, b)");
  t.match(refusal("O(x)").advice, "A class is a whole bound");
  t.equal(refusal("n", []).advice, "The program has no inputs.");
});

t.test("any text is a formula or an InputError", async (t) => {
  const pieces = fc.constantFrom(
    ..."x y xy 0 2 9 .5 1e3 ² ⁿ + - * / ^ ! ( ) , min( fib( ifz( é 😀 % <".split(" "),
    " ",
  );
  const property = fc.property(fc.array(pieces, { maxLength: 10 }), (parts) => {
    try {
      return printFormula(parseFormula(parts.join(""), NAMES)) !== "";
    } catch (error) {
      return error instanceof InputError && error.span !== null;
    }
  });
  t.doesNotThrow(() => fc.assert(property, { seed: 2, numRuns: 3000 }));
});

t.test("limits", async (t) => {
  const nested = (depth: number) => `${"(".repeat(depth)}x${")".repeat(depth)}`;
  t.same(parseFormula(nested(MAX_NESTING), NAMES), variable("x"));
  t.equal(valueAt(parseFormula(`x${"+x".repeat(999)}`, NAMES), 1n, 0n)?.toString(), "1000");
  const past = [nested(MAX_NESTING + 1), `x${"+x".repeat(1000)}`, "1".repeat(20_001), "9^9^9", "x^1001", "(9!)!"];
  for (const text of past) t.equal(refusal(text).kind, "limit", text.slice(0, 12));
});

t.equal(printCondition(condition(number(0), "<", variable("n"))), "n > 0");

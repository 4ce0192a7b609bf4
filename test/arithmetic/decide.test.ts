import t from "tap";
import { Arithmetic } from "../../src/search/arithmetic/arithmetic.js";
import { simplify } from "../../src/search/arithmetic/simplify.js";
import { condition } from "../../src/logic/formula.js";
import { parseFormula } from "../../src/logic/parse.js";
import { printFormula } from "../../src/logic/print.js";
import { withTools } from "../support/tools.js";
import { NAMES } from "./formulas.js";

const read = (text) => parseFormula(text, NAMES);

/** Assumptions and then the goal, with semicolons between. */
function implication(text) {
  const conditions = text.split(";").map((part) => {
    const [left, relation, right] = part.split(/(<=|<>|<|=)/);
    return condition(read(left), relation, read(right));
  });
  return { assumptions: conditions.slice(0, -1), goal: conditions.at(-1) };
}

const VALID = [
  "x <> 0; 3x = 3*monus(x, 1) + 3",
  "min(x, y) + max(x, y) = x + y",
  "x < 100; div(monus(106, x), 7) = div(monus(106, x + 7), 7) + 1",
  "x = y*div(x, y) + mod(x, y)",
  "10 <= x; log2(div(x, 10)) + 3 <= log2(x)",
  "y <= x; 1 <= y; 2*mod(x, y) < x",
  "1 <= y; y <= x; log2(2*div(x, y)) = log2(2*div(x, 2y)) + 1",
  "isqrt(x) <= isqrt(x + 1)",
  "x^2 <= 2^x + 1",
  "fib(x + 2) = fib(x + 1) + fib(x)",
  "2^x <= 2*fact(x)",
  "x^2*y^2 + x*y <= 4*2^(x + y)",
  "y <> 0; gcd(y, mod(x, y)) = gcd(x, y)",
];

const FALSE = [
  "x + 1 <= x",
  "y <= 2^x + x; 2y <= 2^(x + 1) + x + 200",
  "monus(x, y) = x - y",
  "x^2 <= 2^x",
  "x^2*y^2 <= 2^(x + y)",
  "x <= 1000000",
  "log2(x + 1) = log2(x)",
  "0^x = 0",
];

t.test("rewriting decides these without Z3", async (t) => {
  const arithmetic = new Arithmetic(withTools(t));
  for (const text of VALID)
    t.same(await arithmetic.decide(implication(text), { z3: false }), { kind: "proved", by: "maude" }, text);
  for (const text of FALSE) t.match(await arithmetic.decide(implication(text), { z3: false }), { kind: "false" }, text);
});

t.test("Z3 takes what is left", async (t) => {
  const arithmetic = new Arithmetic(withTools(t));
  const square = implication("2x*y <= x^2 + y^2");
  t.same(await arithmetic.decide(square, { z3: false }), { kind: "unknown" });
  t.same(await arithmetic.decide(square), { kind: "proved", by: "z3" });
  const model = await arithmetic.findModel(implication("x*y = 391; 1 < x; x < y; 0 = 0").assumptions);
  t.same([model.get("x"), model.get("y")], [17n, 23n]);
});

t.test("formulas come out as a person would write them", async (t) => {
  const cases = {
    "(x + 1)(y + 2) - 2": "x*y + 2*x + y",
    "ifz(x, 3, 6)": "3*min(x, 1) + 3",
    "ifz(x, 0, x - 1)": "monus(x, 1)",
    "x - monus(x, y)": "min(x, y)",
    "y + monus(x, y)": "max(x, y)",
    "x - (y + 1)*div(x, y + 1)": "mod(x, y + 1)",
    "x^2 - monus(x, 20)^2": "2*x*min(x, 20) - min(x, 20)^2",
    "div(x, 3) + div(x + 1, 3) + div(x + 2, 3)": "x",
    "div(x, x)": "min(x, 1)",
    "2^(x + 1)*2^x": "2*4^x",
  };
  for (const [from, to] of Object.entries(cases)) t.equal(printFormula(simplify(read(from), { order: NAMES })), to);
});

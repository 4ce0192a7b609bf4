import fc from "fast-check";
import t from "tap";
import type { BinaryOperator } from "../../src/core/term.js";
import { evaluate } from "../../src/logic/evaluate.js";
import { negate } from "../../src/logic/formula.js";
import { parseConditions, parseFormula } from "../../src/logic/parse.js";
import { Polynomial } from "../../src/logic/polynomial.js";
import { printFormula } from "../../src/logic/print.js";
import { binary } from "../../src/relations/extraction/operators.js";
import { assume, type Assumptions, compared, decide, solveFor, withoutMonus } from "../../src/relations/guards.js";
import { formulaOf, isNatural, linear } from "../../src/relations/linear.js";

const MEANINGS: Record<BinaryOperator, (a: bigint, b: bigint) => bigint | boolean> = {
  "+": (a, b) => a + b,
  "-": (a, b) => (a > b ? a - b : 0n),
  "*": (a, b) => a * b,
  "/": (a, b) => (b === 0n ? 0n : a / b),
  "%": (a, b) => (b === 0n ? a : a % b),
  "=": (a, b) => a === b,
  "<>": (a, b) => a !== b,
  "<": (a, b) => a < b,
  "<=": (a, b) => a <= b,
  ">": (a, b) => a > b,
  ">=": (a, b) => a >= b,
};

type Point = Record<"x" | "y", bigint>;
type Expression = { form: Polynomial; at: (point: Point) => bigint };

const small = fc.bigInt(0n, 3n);
const point = fc.record({ x: small, y: small });
const { expression } = fc.letrec<{ expression: Expression }>((tie) => ({
  expression: fc.oneof(
    { maxDepth: 2 },
    fc
      .constantFrom("x", "y")
      .map((name): Expression => ({ form: Polynomial.variable(name), at: (point) => point[name] })),
    small.map((value): Expression => ({ form: Polynomial.constant(value), at: () => value })),
    {
      weight: 4,
      arbitrary: fc
        .tuple(fc.constantFrom(...(Object.keys(MEANINGS) as BinaryOperator[])), tie("expression"), tie("expression"))
        .map(([operator, left, right]) => ({
          form: binary(operator, left.form, right.form),
          at: (point: Point) => BigInt(MEANINGS[operator](left.at(point), right.at(point))),
        })),
    },
  ),
}));

const valueOf = (form: Polynomial, at: Point) => evaluate(formulaOf(form), new Map(Object.entries(at))).numerator;

t.test("folding keeps values, and no way that a run takes is ruled out", async (t) => {
  const property = fc.property(fc.array(expression, { minLength: 6 }), point, (expressions, point) => {
    let known: Assumptions = [];
    for (const { form, at } of expressions) {
      const taken = at(point) === 0n ? compared(form, "=") : negate(compared(form, "="));
      if (decide(taken, known) === false || valueOf(form, point) !== at(point) || !isNatural(form)) return false;
      known = assume(known, taken);
      if (valueOf(withoutMonus(form, known), point) !== at(point)) return false;
    }
    return true;
  });
  t.doesNotThrow(() => fc.assert(property, { seed: 1, numRuns: 1500 }));
});

const NAMES = ["x", "y", "z", "i:Int"];
const conditions = (text: string) => parseConditions(text, NAMES);

t.test("a test that repeats or follows from earlier ones is decided", async (t) => {
  const under = (known: string, test: string) => decide(conditions(test)[0]!, conditions(known).reduce(assume, []));
  t.equal(under("x < y", "y <= x"), false);
  t.equal(under("x < y", "x <> y"), true);
  t.equal(under("x < y", "x + 1 < y"), null);
  t.equal(under("x <> 0 and x <> 1", "1 < x"), true);
  t.equal(under("i <> 0", "0 < i"), null, "an integer may be negative");
});

t.test("what holds of naturals is not folded for integers", async (t) => {
  const folded = (text: string) => printFormula(formulaOf(linear(parseFormula(text, NAMES))));
  t.strictSame(["monus(x, 0)", "max(x, 0)", "div(x, 1)", "monus(monus(y, 1), x)"].map(folded), [
    "x",
    "x",
    "x",
    "monus(y, x + 1)",
  ]);
  for (const text of ["monus(i, 0)", "max(i, 0)", "div(i, 1)", "mod(i, 0)", "monus(monus(y, 1), i)"])
    t.equal(folded(text), text);
});

t.test("equations are solved one name at a time", async (t) => {
  const solved = (text: string) =>
    solveFor(["y", "z"], conditions(text)).map(
      ({ name, divisor, multiple }) => `${divisor} ${name} = ${printFormula(formulaOf(multiple))}`,
    );
  t.strictSame(solved("z = y + 1 and x = 2*y"), ["2 y = x", "1 z = y + 1"]);
  t.strictSame(solved("y + z = x"), []);
  t.strictSame(solved("y + div(y, 2) = x"), []);
});

import fc from "fast-check";
import t from "tap";
import type { BinaryOperator } from "../../src/core/term.js";
import { assume, type Assumptions, withoutMonus } from "../../src/relations/extraction/guard.js";
import { operate, substituteSum } from "../../src/relations/extraction/operate.js";
import { Sum } from "../../src/relations/extraction/sum.js";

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
type Expression = { sum: Sum; at: (point: Point) => bigint };

const small = fc.bigInt(0n, 3n);
const point = fc.record({ x: small, y: small });
const { expression } = fc.letrec<{ expression: Expression }>((tie) => ({
  expression: fc.oneof(
    { maxDepth: 2 },
    fc.constantFrom("x", "y").map((name): Expression => ({ sum: Sum.variable(name), at: (point) => point[name] })),
    small.map((value): Expression => ({ sum: Sum.of(value), at: () => value })),
    {
      weight: 4,
      arbitrary: fc
        .tuple(fc.constantFrom(...(Object.keys(MEANINGS) as BinaryOperator[])), tie("expression"), tie("expression"))
        .map(([operator, left, right]) => ({
          sum: operate(operator, left.sum, right.sum),
          at: (point: Point) => BigInt(MEANINGS[operator](left.at(point), right.at(point))),
        })),
    },
  ),
}));

const valueOf = (sum: Sum, { x, y }: Point) =>
  substituteSum(sum, new Map(Object.entries({ x: Sum.of(x), y: Sum.of(y) }))).constant;

t.test("folding keeps values, and no way that a run takes is ruled out", async (t) => {
  const property = fc.property(fc.array(expression, { minLength: 6 }), point, (expressions, point) => {
    let known: Assumptions | null = new Map();
    for (const { sum, at } of expressions) {
      known = assume(known, sum, at(point) === 0n);
      if (known === null || valueOf(sum, point) !== at(point)) return false;
      if (valueOf(withoutMonus(sum, known), point) !== at(point)) return false;
    }
    return true;
  });
  t.doesNotThrow(() => fc.assert(property, { seed: 1, numRuns: 3000 }));
});

t.test("a test that repeats or follows from an earlier one is decided", async (t) => {
  const [x, y] = [Sum.variable("x"), Sum.variable("y")];
  const less = assume(new Map(), operate("<", x, y), false)!;
  t.equal(assume(less, operate(">=", x, y), false), null);
  t.equal(assume(less, operate("-", y, x), true), null);
  t.not(assume(less, operate("<", x.shifted(1), y), true), null);
});

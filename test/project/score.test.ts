/** The benchmark's judgement of an order against what is known. */
import t from "tap";
import { degreeOf, judgeDegree, judgeOrder } from "../../scripts/bench/score.js";
import type { Report } from "../../src/index.js";

const report = (order: string | null, status = order === null ? "open" : "proved") =>
  ({ entry: "f", cost: { order }, termination: { status } }) as Report;

t.test("an order's degree is that of the least polynomial above it", async (t) => {
  const orders = ["1", "log2(n)", "isqrt(n)", "n", "n*log2(n)", "n^2.81", "n^3", "1.84^n", "n*fact(n)", "n^n"];
  t.strictSame(
    orders.map((order) => degreeOf(`O(${order})`)),
    [0, 1, 1, 1, 2, 3, 3, Infinity, Infinity, Infinity],
  );
});

t.test("a problem is bounded only when every function is, and never below its lower bound", async (t) => {
  const verdict = (lower: string, ...orders: (string | null)[]) =>
    judgeDegree(
      orders.map((order) => report(order)),
      lower,
    ).verdict;
  t.equal(verdict("2", "O(n)", "O(n^2)"), "tight");
  t.equal(verdict("-", "O(n)"), "bounded");
  t.equal(verdict("1", "O(n)", null), "none");
  t.equal(verdict("2", "O(n)"), "WRONG");
  t.equal(verdict("not polynomial", "O(n^5)"), "WRONG");
});

t.test("an order is held against the true one", async (t) => {
  const cases = [
    [report("O(n*log2(n))"), "n*log2(n)", "tight"],
    [report("O(n^2)"), "n*log2(n)", "bounded"],
    [report("O(n)"), "n*log2(n)", "WRONG"],
    [report("O(n*3^n)"), "exponential", "tight"],
    [report("O(n^9)"), "exponential", "WRONG"],
    [report(null, "refuted"), "diverges", "tight"],
    [report(null, "proved"), "diverges", "WRONG"],
    [report(null), "n", "none"],
  ] as const;
  for (const [found, truth, verdict] of cases) t.equal(judgeOrder(found, truth).verdict, verdict, truth);
});

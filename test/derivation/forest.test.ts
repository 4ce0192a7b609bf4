import fc from "fast-check";
import t from "tap";
import { NumberedForest } from "../../src/dlpcf/derivation/forest.js";

const forestOf = (children: readonly number[]) => new NumberedForest((node) => BigInt(children[Number(node)] ?? 0));

t.test("the paper's forest", async (t) => {
  const forest = forestOf([1, 3, 2, 0, 0, 0, 1, 0, 2, 1, 0, 1, 0]);
  t.equal(forest.cardinality(2n, 3n), 6n);
  t.equal(forest.cardinality(8n, 1n), 5n);
  t.equal(forest.cardinality(0n, 1n), 8n);
  t.equal(forest.cardinality(0n, 2n), 13n);
  t.same(forest.linkOf(6n), { parent: 1n, position: 2n });
  t.same(forest.linkOf(8n), { parent: null, position: 1n });
});

t.test("cardinalities obey the paper's two equations, in whatever order they are asked for", async (t) => {
  const queries = fc.array(fc.tuple(fc.nat(12), fc.nat(4)), { minLength: 1 });
  const property = fc.property(fc.array(fc.nat(3), { maxLength: 12 }), queries, (children, asked) => {
    const defined = (start: number, trees: number): number => {
      if (trees === 0) return 0;
      const before = defined(start, trees - 1);
      return before + 1 + defined(start + 1 + before, children[start + before] ?? 0);
    };
    const forest = forestOf(children);
    return asked.every(
      ([start, trees]) => forest.cardinality(BigInt(start), BigInt(trees)) === BigInt(defined(start, trees)),
    );
  });
  t.doesNotThrow(() => fc.assert(property, { seed: 4, numRuns: 300 }));
});

t.test("a long chain needs no stack", async (t) => {
  t.equal(new NumberedForest((node) => (node < 100_000n ? 1n : 0n)).cardinality(0n, 1n), 100_001n);
});

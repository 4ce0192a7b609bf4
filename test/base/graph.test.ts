import fc from "fast-check";
import t from "tap";
import { components, postOrder, predecessors, reachable } from "../../src/base/graph.js";

t.test("components are the vertices that reach each other, successors first", async (t) => {
  const graphs = fc.array(fc.array(fc.nat(7), { maxLength: 2 }), { minLength: 8, maxLength: 8 });
  const property = fc.property(graphs, (edges) => {
    const next = (vertex: number) => edges[vertex]!;
    const found = components([0], next);
    const place = (vertex: number) => found.findIndex(({ members }) => members.includes(vertex));
    const reaches = (from: number, to: number) => reachable(next(from), next).has(to);
    const vertices = [...reachable([0], next)];
    return vertices.every(
      (one) =>
        found[place(one)]!.cyclic === reaches(one, one) &&
        next(one).every((other) => (reaches(other, one) ? place(other) === place(one) : place(other) < place(one))),
    );
  });
  t.doesNotThrow(() => fc.assert(property, { seed: 1, numRuns: 500 }));
});

t.test("a path may be longer than the stack", async (t) => {
  const next = (vertex: number) => (vertex < 50_000 ? [vertex + 1] : []);
  t.equal(postOrder([0], next)[0], 50_000);
  t.equal(components([0], next).length, 50_001);
  t.strictSame(predecessors([3, 4], next)(5), [4]);
});

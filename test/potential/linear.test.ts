import fc from "fast-check";
import t from "tap";
import { dot, inequalitiesOf, Polyhedron, type Vector } from "../../src/search/potential/linear/polyhedron.js";
import { LinearProgram } from "../../src/search/potential/linear/program.js";
import { Work } from "../../src/search/potential/work.js";

const DIMENSION = 3;
const RUNS = { seed: 2013, numRuns: 300 };

const work = new Work({ remaining: () => Infinity });
const vector = fc.array(fc.integer({ min: -3, max: 3 }), { minLength: DIMENSION + 1, maxLength: DIMENSION + 1 });
const constraints = fc.array(vector, { maxLength: 7 });
const AXIS = [-3, -1, 0, 1, 2];
const POINTS = AXIS.flatMap((x) => AXIS.flatMap((y) => AXIS.map((z) => [1, x, y, z])));
const meets = (point: Vector, all: readonly Vector[]): boolean => all.every((one) => dot(one, point) >= 0);

t.test("constraints read back from a polyhedron's generators admit the same points", async (t) => {
  const property = fc.property(fc.array(vector, { maxLength: 1 }), constraints, (lines, rays) => {
    const shape = Polyhedron.of(work, DIMENSION, { lines, rays });
    const given = inequalitiesOf({ lines, rays });
    if (shape.isEmpty) return !POINTS.some((point) => meets(point, given));
    const found = inequalitiesOf(Polyhedron.constraints(work, DIMENSION, shape));
    return POINTS.every((point) => meets(point, given) === meets(point, found));
  });
  t.doesNotThrow(() => fc.assert(property, RUNS));
});

t.test("the simplex method finds the least vertex of the polyhedron", async (t) => {
  const weights = fc.array(fc.integer({ min: 1, max: 9 }), { minLength: DIMENSION, maxLength: DIMENSION });
  const property = fc.property(weights, constraints, (objective, rows) => {
    const program = new LinearProgram(work);
    const columns = objective.map((weight) => program.column(weight));
    for (const [constant, ...coefficients] of rows) program.require({ columns, coefficients, constant: constant! });
    const signs = columns.map((column) => [0, ...columns.map((other) => Number(other === column))]);
    const shape = Polyhedron.of(work, DIMENSION, { lines: [], rays: [...signs, ...rows] });
    const solution = program.solve();
    if (solution === null) return shape.isEmpty;
    const point = [1, ...solution];
    const feasible = [...signs, ...rows].every((row) => dot(row, point) > -1e-6);
    // The weights are perturbed by a thousandth.
    return feasible && dot([0, ...objective], point) <= shape.minimum([0, ...objective]) * 1.001 + 1e-6;
  });
  t.doesNotThrow(() => fc.assert(property, RUNS));
});

t.test("an attempt that overspends gives null, and leaves the outer allowance to go on", async (t) => {
  const spend = (steps: number) => (): string => {
    work.spend(steps);
    return "done";
  };
  const results = await work.within(100, async () => [
    await work.within(10, spend(20)),
    await work.within(50, spend(40)),
  ]);
  t.same(results, [null, "done"]);
  t.equal(await work.within(100, () => work.within(1000, spend(200))), null);
});

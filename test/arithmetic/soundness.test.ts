import fc from "fast-check";
import t from "tap";
import { Arithmetic } from "../../src/search/arithmetic/arithmetic.js";
import { evaluator, normalise } from "../../src/search/arithmetic/normalise.js";
import { toFormula } from "../../src/search/arithmetic/readback.js";
import { simplify } from "../../src/search/arithmetic/simplify.js";
import { evaluate, holds } from "../../src/logic/evaluate.js";
import { printCondition, printFormula } from "../../src/logic/print.js";
import { withTools } from "../support/tools.js";
import { conditions, formulas, GRID } from "./formulas.js";

const seed = Number(process.env.SEED ?? 7);
const scale = Number(process.env.SCALE ?? 1);

t.test("a normal form, read back or simplified, has the value of its formula", async (t) => {
  const property = fc.property(formulas(3), (formula) => {
    const polynomial = normalise(formula);
    const others = [toFormula(polynomial), simplify(formula)];
    for (const point of GRID.filter((_, index) => index % 5 === 0)) {
      const value = evaluate(formula, point);
      const found = [evaluator(point, 1e6)(polynomial), ...others.map((other) => evaluate(other, point))];
      if (!found.every((other) => other.equals(value))) throw new Error(`${printFormula(formula)} at ${[...point]}`);
    }
  });
  t.doesNotThrow(() => fc.assert(property, { seed, numRuns: 600 * scale }));
});

t.test("what is proved holds on a grid, and a counterexample is one", async (t) => {
  const tools = withTools(t);
  const seen = { proved: 0, false: 0, unknown: 0 };
  const implications = fc.tuple(fc.array(conditions(2), { maxLength: 2 }), conditions(2), fc.nat(9));
  const property = fc.asyncProperty(implications, async ([assumptions, goal, die]) => {
    const arithmetic = new Arithmetic(tools);
    const decision = await arithmetic.decide({ assumptions, goal }, { z3: die === 0 && assumptions.length === 0 });
    seen[decision.kind]++;
    const breaks = (point) => assumptions.every((test) => holds(test, point)) && !holds(goal, point);
    const wrong =
      decision.kind === "proved" ? GRID.some(breaks) : decision.kind === "false" && !breaks(decision.counterexample);
    if (wrong) throw new Error(`${decision.kind}: ${[...assumptions, goal].map(printCondition).join(" ; ")}`);
  });
  await fc.assert(property, { seed, numRuns: 600 * scale });
  t.ok(seen.proved > 150 && seen.false > 150, `both answers were given: ${JSON.stringify(seen)}`);
});

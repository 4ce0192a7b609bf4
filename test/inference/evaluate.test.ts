import fc from "fast-check";
import t from "tap";
import { costModel } from "../../src/core/cost.js";
import type { Term } from "../../src/core/term.js";
import {
  evaluatorAt,
  type ForestNode,
  IndexEvaluator,
  OutOfBudget,
  UndefinedIndex,
} from "../../src/dlpcf/inference/evaluate.js";
import { callOf } from "../../src/dlpcf/inference/index-term.js";
import { infer } from "../../src/dlpcf/inference/infer.js";
import { run } from "../../src/core/machine/run.js";
import { corpusProgram, programOf } from "../support/programs.js";
import { randomProgram } from "../support/random-terms.js";
import { DOUBLING, evaluated, inferred, METRICS, sourceOf, STRATEGIES } from "./support.js";

t.test("the index program agrees with both machines, under every metric", async (t) => {
  let compared = 0;
  const agrees = fc.property(randomProgram(), fc.nat(4), fc.nat(4), (source, ...sample) => {
    const program = programOf(source);
    const inputs = program.inputs!.map(({ boolean }, i) => BigInt(boolean ? sample[i]! % 2 : sample[i]!));
    return STRATEGIES.every((strategy) => {
      const outcome = run(program, inputs, { strategy, fuel: 5_000 });
      if (outcome.kind !== "finished") return true;
      compared++;
      return METRICS.every((metric) => {
        const { result, cost } = evaluated(infer(program, costModel(strategy, metric)), inputs);
        return result === outcome.result && cost === BigInt(outcome[metric]);
      });
    });
  });
  fc.assert(agrees, { seed: 2013, numRuns: 120 });
  t.ok(compared > 180);
});

t.test("where a program terminates, every symbol is defined throughout its domain", async (t) => {
  let checked = 0;
  const defined = fc.property(randomProgram({ inputs: 1 }), fc.constantFrom(...STRATEGIES), (source, strategy) => {
    if (run(programOf(source), [1n], { strategy, fuel: 2_000 }).kind !== "finished") return;
    const inference = inferred(source, strategy);
    const evaluator = evaluatorAt(inference.program, [1n], 20_000_000);
    for (const symbol of [...inference.program.symbols, ...inference.derivation().auxiliary]) {
      for (const valuation of evaluator.valuations(symbol.domain)) evaluator.number(callOf(symbol), valuation);
    }
    checked++;
  });
  fc.assert(defined, { seed: 5, numRuns: 80 });
  t.ok(checked > 60);
});

t.test("a table that charges one function gives that function's share", async (t) => {
  const program = corpusProgram("polynomial/mult");
  for (const strategy of STRATEGIES) {
    const all = costModel(strategy, "weight");
    const { shares } = run(program, [3n, 2n], { strategy });
    for (const owner of program.functions) {
      const only =
        <T extends Term>(cost: (term: T) => number) =>
        (term: T) =>
          term.owner === owner ? cost(term) : 0;
      const costs = { ...all, evaluate: only(all.evaluate), call: only(all.call), unfold: only(all.unfold) };
      t.equal(
        evaluated(infer(program, costs), [3n, 2n]).cost,
        BigInt(shares.get(owner)!.weight),
        `${owner.name} ${strategy}`,
      );
    }
  }
});

t.test("the paper's forest is numbered in pre-order, and has 13, 8, 5 and 6 nodes", async (t) => {
  const inference = inferred(`
    let rec node b =
      if b = 0 then node 1 else if b = 1 then node 2 + node 5 + node 6 else if b = 2 then node 3 + node 4
      else if b = 6 then node 7 else if b = 8 then node 9 + node 11 else if b = 9 then node 10
      else if b = 11 then node 12 else 0
    let main = node 0 + node 8`);
  const trees = evaluatorAt(inference.program, []).trees(inference.forests[0]!);
  const size = (nodes: readonly ForestNode[]): number => nodes.reduce((sum, node) => sum + 1 + size(node.children), 0);
  const shape = ({ number, children }: ForestNode): unknown[] => [number, ...children.map(shape)];
  t.same(trees.map(shape), [
    [0, [1, [2, [3], [4]], [5], [6, [7]]]],
    [8, [9, [10]], [11, [12]]],
  ]);
  t.same([trees, trees.slice(0, 1), trees.slice(1), trees[0]!.children[0]!.children].map(size), [13, 8, 5, 6]);
});

t.test("a deep recursion does not use the host's stack", async (t) => {
  t.same(evaluated(inferred(sourceOf("paper/add")), [50_000n, 1n]), { result: 50_001n, cost: 150_003n });
});

t.test("the budget ends an infinite forest, a cycle and a tower", async (t) => {
  const squares = "let rec main n = ifz n then 3 else let x = main (pred n) in x * x";
  for (const [source, symbol] of [
    [sourceOf("trap/loop"), "weight"],
    [sourceOf("trap/loop"), "result"],
    [DOUBLING, "weight"],
    [squares, "result"],
  ] as const) {
    const { program } = inferred(source);
    t.throws(() => evaluatorAt(program, [60n], 50_000).number(callOf(program[symbol]!)), OutOfBudget);
  }
});

t.test("an unspecified symbol has no value", async (t) => {
  const { program } = inferred("let apply f = f 0");
  t.throws(() => new IndexEvaluator(new Map()).number(callOf(program.weight)), UndefinedIndex);
});

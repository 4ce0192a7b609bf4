import fc from "fast-check";
import t from "tap";
import type { Tools } from "../../src/base/tools.js";
import { printCondition, printFormula } from "../../src/logic/print.js";
import { groupsOf } from "../../src/relations/groups.js";
import { COST, type RecurrenceSystem } from "../../src/relations/system.js";
import { Arithmetic } from "../../src/search/arithmetic/arithmetic.js";
import { Checker, type Failure } from "../../src/search/check/check.js";
import { Knowledge } from "../../src/search/knowledge.js";
import { PotentialSolver } from "../../src/search/potential/solver.js";
import { prove } from "../../src/search/prove.js";
import { demandedOutputs } from "../../src/search/solve/demand.js";
import { flagPrograms, loopPrograms } from "../prover/loops.js";
import { systemOf } from "../prover/support.js";
import { programOf } from "../support/programs.js";
import { withTools } from "../support/tools.js";
import { EXAMPLES } from "./examples.js";
import { relationsOf } from "./relations.js";

/** What the solver proves on its own, and the guesses that the checker turned down. */
async function solve(tools: Tools, system: RecurrenceSystem) {
  const knowledge = new Knowledge(system);
  const real = new Checker(knowledge, new Arithmetic(tools));
  const failures: Failure[] = [];
  const check: Checker["check"] = async (facts, options) => {
    const failure = await real.check(facts, options);
    if (failure !== null) failures.push(failure);
    return failure;
  };
  const groups = groupsOf(system);
  const demanded = demandedOutputs(groups.flatMap(({ members }) => members));
  const solver = new PotentialSolver({ knowledge, checker: { check }, deadline: tools.deadline }, demanded);
  for (const group of groups) if (await solver.terminate(group, new Map())) await solver.bound(group, new Map());
  const facts = (name: string) => knowledge.about(name).map(({ fact }) => fact);
  const [bound = null] = facts(system.entry.name).flatMap(({ claim }) =>
    claim.kind === "output" && claim.output === COST ? [`${claim.relation} ${printFormula(claim.formula)}`] : [],
  );
  const relations = (name: string): string[] =>
    facts(name).flatMap(({ given, claim }) =>
      claim.kind === "relation" ? [[...given, claim.condition].map(printCondition).join(" => ")] : [],
    );
  return { bound, failures, relations };
}

t.test("each example gets its bound, and no guess is wrong", async (t) => {
  const tools = withTools(t);
  for (const [name, [text, expected]] of Object.entries(EXAMPLES)) {
    const { bound, failures } = await solve(tools, relationsOf(text));
    t.same({ bound, failures }, { bound: expected, failures: [] }, name);
  }
});

t.test("claims relate the results to each other, to a flag and to the cost", async (t) => {
  const tools = withTools(t);
  const expected = [
    ["quicksort", "partition", ["@1 + @2 = n"]],
    ["merge sort", "deal", ["@1 + @2 = n", "n <= 2*@1", "2*@1 <= n + 1"]],
    ["division by subtraction", "le", ["@1 = 0 => y + 1 <= x", "@1 >= 1 => x <= y"]],
    ["division by subtraction", "minus", ["@1 >= 1 => y + @1 <= x"]],
    ["a binary counter", "bump", ["@0 + @2 <= o + 2"]],
  ] as const;
  for (const [example, name, claims] of expected) {
    const found = (await solve(tools, relationsOf(EXAMPLES[example]![0]))).relations(name);
    for (const claim of claims) t.ok(found.includes(claim), `${name}: ${claim}`, { found });
  }
});

t.test("the kernel accepts the lemmas", async (t) => {
  const tools = withTools(t);
  for (const name of ["merge sort", "a queue of two lists", "division by subtraction", "Euclid's swaps, as flags"]) {
    const { cost, checked } = await prove(relationsOf(EXAMPLES[name]![0]), { tools, result: false });
    t.ok(cost.upper !== null && checked !== null, name);
  }
});

t.test("no guess on a random loop has a counterexample", async (t) => {
  const tools = withTools(t);
  let bounded = 0;
  for (const source of fc.sample(fc.oneof(loopPrograms, flagPrograms), { seed: 2013, numRuns: 12 })) {
    const { bound, failures } = await solve(tools, systemOf(programOf(source)));
    if (failures.some(({ values }) => values !== null)) t.fail(source);
    if (bound !== null) bounded++;
  }
  t.ok(bounded >= 3, `${bounded} loops were bounded`);
});

t.test("numerals that no double holds are ignored in a test, and end the search in a cost", async (t) => {
  const tools = withTools(t);
  const huge = "9".repeat(400);
  const loop = (test: string, cost: string): string =>
    `walk(n)\n  n = 0 => 0\n  n = m + 1 and ${test}; c := walk(m) => c + ${cost}\nmain(n)\n  c := walk(n) => c`;
  t.equal((await solve(tools, relationsOf(loop(`n < ${huge}`, "1")))).bound, "= n");
  t.equal((await solve(tools, relationsOf(loop("n > 0", huge)))).bound, null);
});

import t from "tap";
import type { Tools } from "../../src/base/tools.js";
import { printCondition, printFormula } from "../../src/logic/print.js";
import { groupsOf } from "../../src/relations/groups.js";
import { COST } from "../../src/relations/system.js";
import { Arithmetic } from "../../src/search/arithmetic/arithmetic.js";
import { Checker } from "../../src/search/check/check.js";
import { Knowledge } from "../../src/search/knowledge.js";
import { PotentialSolver } from "../../src/search/potential/solver.js";
import { prove } from "../../src/search/prove.js";
import { demandedOutputs } from "../../src/search/solve/demand.js";
import { withTools } from "../support/tools.js";
import { EXAMPLES } from "./examples.js";
import { relationsOf } from "./relations.js";

/** What the solver proves on its own, and how many of its guesses the checker turned down. */
async function solve(tools: Tools, text: string) {
  const system = relationsOf(text);
  const knowledge = new Knowledge(system);
  const real = new Checker(knowledge, new Arithmetic(tools));
  let rejected = 0;
  const check: Checker["check"] = async (facts, options) => {
    const failure = await real.check(facts, options);
    if (failure !== null) rejected++;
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
  return { bound, rejected, relations };
}

t.test("each example gets its bound, and no guess is wrong", async (t) => {
  const tools = withTools(t);
  for (const [name, [text, expected]] of Object.entries(EXAMPLES)) {
    const { bound, rejected } = await solve(tools, text);
    t.same({ bound, rejected }, { bound: expected, rejected: 0 }, name);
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
    const found = (await solve(tools, EXAMPLES[example]![0])).relations(name);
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

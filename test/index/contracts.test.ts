/** The search ties recurrences to the index program, and the kernel agrees. */
import t from "tap";
import type { Metric } from "../../src/core/cost.js";
import { parseConditions, parseFormula } from "../../src/logic/parse.js";
import { checkProof } from "../../src/proof/kernel.js";
import { findContracts } from "../../src/search/index/contracts.js";
import { corpus } from "../support/programs.js";
import { samplePrograms } from "../support/random-terms.js";
import { withTools } from "../support/tools.js";
import { programs, proofOf, readingsOf, sourceOf } from "./support.js";

const SEED = Number(process.env["SEED"] ?? 1);
const tools = withTools(t);

/** They return functions, or build new ones as they recurse. */
const BEYOND = ["church-mult", "continuation", "continuation-sum", "iterate-add", "iterate-iterate", "kleene-pred"]
  .concat("staged", "staged-doubling", "stream-drop")
  .map((name) => `higher-order/${name}`);

/** What the kernel says of the contracts alone, or null where the search finds none. */
async function aboutOf(source: string, metric?: Metric) {
  const readings = readingsOf(tools, source, metric);
  const index = readings && findContracts(readings.system, readings.inference, tools.deadline);
  if (index === null || typeof index === "string") return null;
  const object = { system: readings!.system, lemmas: [], theorem: [], index };
  return (await checkProof(object, tools.maude, tools.deadline))!.about;
}

const WITHIN = [...corpus, ...programs].filter(({ name }) => !BEYOND.includes(name));

t.test("every program within reach is tied to its index program", async (t) => {
  for (const { name, source } of WITHIN) t.equal(await aboutOf(source), "index", name);
});

for (const metric of ["steps", "ticks"] as const) {
  t.test(`so are first-order programs by ${metric}`, async (t) => {
    for (const { name, source } of WITHIN.filter(({ name }) => /^(paper|termination)\/|pair|ticks|deep/.test(name)))
      t.equal(await aboutOf(source, metric), "index", name);
  });
}

t.test("the kernel accepts whatever the search finds for random programs", async (t) => {
  const abouts = [];
  for (const source of samplePrograms(40, SEED)) {
    abouts.push(await aboutOf(source));
    if (abouts.at(-1) === "recurrences") t.fail(source);
  }
  t.ok(abouts.filter((about) => about === "index").length > 20);
});

t.test("a program beyond it keeps its answer, on the recurrences", async (t) => {
  const { checked, cost, termination } = await proofOf(tools, sourceOf("higher-order/continuation"));
  t.match([checked!.about, termination.status], ["recurrences", "proved"]);
  t.not(cost.exact, null);
});

t.test("contracts that the kernel refuses lose no answer", async (t) => {
  const { object } = (await proofOf(tools, sourceOf("polynomial/mult"))).checked!;
  const broken = { ...object, index: { ...object.index!, contracts: [] } };
  const checked = (await checkProof(broken, tools.maude, tools.deadline))!;
  t.same([checked.about, checked.object.index, checked.object.theorem.length], ["recurrences", undefined, 3]);
});

t.test("the theorem has the bound and the assumptions", async (t) => {
  const names = ["x", "y"];
  const options = { bound: parseFormula("3*x*x + 6*x + 5", names), assume: parseConditions("y <= x", names) };
  const { bound, checked } = await proofOf(tools, sourceOf("polynomial/mult"), options);
  t.same([bound!.status, checked!.about], ["proved", "index"]);
  t.match(checked!.object.theorem.at(-1), { given: options.assume, claim: { relation: "<=", formula: options.bound } });
});

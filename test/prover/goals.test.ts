import { readdirSync, readFileSync } from "node:fs";
import t from "tap";
import { normalise } from "../../src/search/arithmetic/normalise.js";
import { compareGrowth } from "../../src/logic/growth.js";
import { parseFormula } from "../../src/logic/parse.js";
import { corpus } from "../support/programs.js";
import { withTools } from "../support/tools.js";
import { TRUE_ORDERS } from "../support/true-orders.js";
import { disagreements, proofOf, text } from "./support.js";

const MEETS = {
  exact: (proof) => proof.cost.exact !== null,
  upper: (proof) => proof.cost.upper !== null,
  terminates: (proof) => proof.termination.status === "proved",
  diverges: (proof) => proof.termination.status === "refuted",
  open: (proof) => proof.termination.status === "open" && proof.gaps.length > 0,
};

function checkGoal(t, name, proof, goal, order) {
  t.ok(MEETS[goal](proof), `${name}: ${goal}`);
  t.same(disagreements(proof), [], `${name} agrees with the machine`);
  if (!order) return;
  const compared = compareGrowth(proof.cost.upper, parseFormula(order, proof.names));
  t.ok(compared === 0 || compared === -1, `${name}: ${text(proof.cost.upper)} is O(${order})`);
}

t.test("by value, every corpus program meets its goal", async (t) => {
  const tools = withTools(t, 3000);
  for (const { name, source, expected } of corpus) {
    const proof = await proofOf(tools, source);
    checkGoal(t, name, proof, expected.goal, TRUE_ORDERS[name]);
    if (!name.startsWith("polynomial/")) continue;
    t.equal(normalise(proof.cost.exact).key, normalise(parseFormula(expected.weight, proof.names)).key);
    t.notOk(
      proof.lemmas.some(({ by }) => by === "z3"),
      `${name} needs Maude alone`,
    );
  }
});

t.test("by name, the plain programs are exact and most others are bounded", async (t) => {
  const tools = withTools(t, 3000);
  const terminating = corpus.filter(({ expected }) => !["diverges", "open"].includes(expected.goal));
  let bounded = 0;
  for (const { name, source } of terminating) {
    const proof = await proofOf(tools, source, { strategy: "cbn" });
    checkGoal(t, name, proof, /^(paper|plain)\//.test(name) ? "exact" : "terminates");
    if (proof.cost.upper !== null) bounded++;
  }
  t.ok(bounded >= 0.75 * terminating.length, `${bounded} of ${terminating.length}`);
});

t.test("programs outside the corpus meet the goals in their first lines", async (t) => {
  const tools = withTools(t, 3000);
  const folder = new URL("programs/", import.meta.url);
  for (const name of readdirSync(folder, { recursive: true })
    .filter((file) => file.endsWith(".pcf"))
    .sort()) {
    const source = readFileSync(new URL(name, folder), "utf8");
    const [, goal, order] = /^\(\* goal: (\w+) (?:(.+) )?\*\)/.exec(source);
    checkGoal(t, name, await proofOf(tools, source), goal, order);
  }
});

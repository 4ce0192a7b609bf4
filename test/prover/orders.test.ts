import { readdirSync, readFileSync } from "node:fs";
import fc from "fast-check";
import t from "tap";
import { growthOrder } from "../../src/logic/growth.js";
import { deadlineIn, withTools } from "../support/tools.js";
import { flagPrograms, textbookPrograms } from "./loops.js";
import { disagreements, proofOf, text } from "./support.js";

t.test("each program gets the true order in its first line", async (t) => {
  const tools = withTools(t, 3000);
  const folder = new URL("orders/", import.meta.url);
  for (const name of readdirSync(folder).sort()) {
    const source = readFileSync(new URL(name, folder), "utf8");
    const [, order] = /^\(\* true order: (.+?) \*\)/.exec(source);
    const proof = await proofOf(tools, source);
    t.equal(proof.cost.upper && growthOrder(proof.cost.upper), `O(${order})`, name);
    t.same(disagreements(proof), [], `${name} agrees with the machine`);
  }
});

t.test("a result may be a quotient of factorials, or a remainder that a counter wraps to", async (t) => {
  const tools = withTools(t);
  for (const source of [
    "let rec rise n y t = ifz n then t else rise (n - 1) (y + 1) (y * t)",
    `let rec rem m acc d = ifz m then acc else if acc + 1 < d then rem (m - 1) (acc + 1) d else rem (m - 1) 0 d
     let main m d = rem m 0 d`,
  ]) {
    const proof = await proofOf(tools, source);
    t.match(text(proof.result), /fact|mod/);
    t.same(disagreements(proof), []);
  }
});

for (const [kind, programs, least] of [
  ["textbook recurrence", textbookPrograms, 9],
  ["loop that passes flags", flagPrograms, 5],
]) {
  t.test(`no bound on a random ${kind} lies below the machine`, async (t) => {
    const tools = withTools(t);
    let bounded = 0;
    for (const source of fc.sample(programs, { seed: 2013, numRuns: 12 })) {
      const proof = await proofOf({ ...tools, deadline: deadlineIn(60_000) }, source);
      t.same(disagreements(proof, 50_000), [], source);
      if (proof.cost.upper !== null || proof.domain?.cost.upper) bounded++;
    }
    t.ok(bounded >= least, `${bounded} bounds were compared`);
  });
}

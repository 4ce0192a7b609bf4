import t from "tap";
import { corpus } from "../support/programs.js";
import { withTools } from "../support/tools.js";
import { disagreements, proofOf } from "./support.js";

/** Passes after so many looks at it, so that the test does not depend on speed. */
function deadlineAfter(looks) {
  return { remaining: () => (looks-- > 0 ? Infinity : 0) };
}

/** The same Maude, with all the time that the kernel needs. */
function patient({ maude, deadline }) {
  const relieve = (argument) => (argument?.remaining ? deadline : argument);
  return new Proxy(maude, {
    get:
      (_, name) =>
      (...args) =>
        maude[name](...args.map(relieve)),
  });
}

t.test("wherever the search's time runs out, the proof holds what was proved by then", async (t) => {
  const tools = withTools(t);
  const { source } = corpus.find(({ name }) => name === "polynomial/cube");
  const counts = [];
  for (let looks = 0; looks < 1e6; looks = 2 * looks + 7) {
    const proof = await proofOf({ ...tools, maude: patient(tools), deadline: deadlineAfter(looks) }, source);
    counts.push(proof.lemmas.length);
    t.same(disagreements(proof), []);
    if (proof.cost.exact !== null) break;
    t.ok(proof.timedOut);
  }
  t.same(
    counts,
    counts.toSorted((a, b) => a - b),
  );
  t.ok(new Set(counts).size > 2, `lemmas: ${counts}`);
});

import fc from "fast-check";
import t from "tap";
import { needs } from "../support/external.js";
import { randomTrials } from "./random-programs.js";
import { byMachine, byToplevel, lines, type Outcome, toplevelVersion } from "./toplevel.js";

await t.test("random programs give the toplevel's results, exceptions and ticks", needs("ocaml"), async (t) => {
  const trials = fc.sample(randomTrials, { seed: 1, numRuns: 150 });
  const expected = byToplevel(trials);
  const results = expected.flat().map(({ result }) => result);
  const share = (start: string): number => results.filter((result) => result.startsWith(start)).length / results.length;
  t.equal(share("refused"), 0, "OCaml accepts them all");
  t.ok(share("exception") > 0.1 && share("exception") < 0.7, "some runs raise and some return");
  // OCaml 5 leaves parentheses out of the column of some failures.
  const hasOurColumns = toplevelVersion().startsWith("4.");
  const shown = (outcomes: readonly Outcome[]): string =>
    hasOurColumns ? lines(outcomes) : lines(outcomes).replace(/(_failure \(".*?", \d+), \d+/g, "$1");
  trials.forEach((trial, at) => t.equal(shown(byMachine(trial)), shown(expected[at]!), `program ${at}`, { ...trial }));
});

import fc from "fast-check";
import t from "tap";
import { needs } from "../support/external.js";
import { randomTrials } from "./random-programs.js";
import { byMachine, byToplevel, lines } from "./toplevel.js";

const SEED = Number(process.env["PCF_SEED"] ?? 1);

await t.test("random programs give the toplevel's results, exceptions and ticks", needs("ocaml"), async (t) => {
  const trials = fc.sample(randomTrials, { seed: SEED, numRuns: 150 });
  const expected = byToplevel(trials);
  const results = expected.flat().map(({ result }) => result);
  const share = (start: string): number => results.filter((result) => result.startsWith(start)).length / results.length;
  t.equal(share("refused"), 0, "OCaml accepts them all");
  t.ok(share("exception") > 0.1 && share("exception") < 0.7, "some runs raise and some return");
  trials.forEach((trial, position) =>
    t.equal(lines(byMachine(trial)), lines(expected[position]!), `program ${position}`, { ...trial }),
  );
});

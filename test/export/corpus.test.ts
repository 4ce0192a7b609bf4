/** A sample of each corpus. `scripts/exports.ts` goes through the whole of the first. */
import { readFileSync } from "node:fs";
import t, { type Test } from "tap";
import type { Analysis } from "../../src/analysis/analysis.js";
import { emitCoq } from "../../src/output/export/coq.js";
import { emitWhy3 } from "../../src/output/export/why3.js";
import { needs } from "../support/external.js";
import { corpus } from "../support/programs.js";
import { analyzer } from "./programs.js";
import { coq, why3Complaints } from "./support.js";

const analyze = analyzer(t);

/** The texts for Coq. */
function accepted(t: Test, analyses: readonly Analysis[]): string[] {
  t.equal(why3Complaints(...analyses.map((analysis) => emitWhy3(analysis, "p"))), "", "Why3 accepts all");
  const texts = analyses.map((analysis) => emitCoq(analysis, "p"));
  t.same(coq(...texts), Array(texts.length).fill({ complaints: "", assumptions: [] }), "Coq assumes nothing");
  return texts;
}

const SAMPLE = [
  ["polynomial/nested-loops", true],
  ["termination/mccarthy", true],
  ["higher-order/continuation", false],
] as const;

t.test("programs over naturals", needs("coqc", "why3"), async (t) => {
  const analyses = [];
  for (const [wanted] of SAMPLE) analyses.push(await analyze(corpus.find(({ name }) => name === wanted)!.source));
  accepted(t, analyses).forEach((text, at) => {
    const [name, isOnIndex] = SAMPLE[at]!;
    t.match(text, "Theorem program_terminates", name);
    t.equal(text.match(/^Theorem obligation_/gm)?.length, isOnIndex ? analyses[at]!.obligations.length : undefined);
    t.equal(/does\s+not\s+state\s+the\s+obligations/.test(text), !isOnIndex);
  });
});

t.test("OCaml programs have their theorems by size", needs("coqc", "why3"), async (t) => {
  const analyses = [];
  for (const file of ["examples/sort.ml", "test/data/amortised/two-list-queue.ml"])
    analyses.push(await analyze(readFileSync(file, "utf8"), { language: "ocaml" }));
  for (const text of accepted(t, analyses)) t.match(text, /Theorem program_terminates[^]*Theorem program_cost/);
});

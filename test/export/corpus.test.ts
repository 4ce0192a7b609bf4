import t from "tap";
import { emitCoq } from "../../src/output/export/coq.js";
import { emitWhy3 } from "../../src/output/export/why3.js";
import { needs } from "../support/external.js";
import { corpus } from "../support/programs.js";
import { analyzer } from "./programs.js";
import { coq, why3Complaints } from "./support.js";

const analyze = analyzer(t);
const isBasic = (name: string) => /^(paper|plain|polynomial)\//.test(name);

for (const strategy of ["cbv", "cbn"] as const) {
  t.test(`the corpus, ${strategy}`, needs("coqc", "why3"), async (t) => {
    const programs = strategy === "cbv" ? corpus : corpus.filter(({ name }) => isBasic(name));
    const analyses = [];
    for (const { source } of programs) analyses.push(await analyze(source, { strategy }));
    t.equal(why3Complaints(...analyses.map((analysis) => emitWhy3(analysis, "p.pcf"))), "", "Why3 accepts all");

    const texts = analyses.map((analysis) => emitCoq(analysis, "p.pcf"));
    const verdicts = coq(...texts);
    for (const [index, { name, expected }] of programs.entries()) {
      const [text, { complaints, assumptions }] = [texts[index]!, verdicts[index]!];
      t.equal(complaints, "", `Coq accepts ${name}`);
      if (expected.goal === "diverges")
        t.notMatch(text, /Admitted|Theorem program_terminates/, `${name} claims no end`);
      if (!isBasic(name)) continue;
      t.same(assumptions, [], `${name} assumes nothing`);
      t.notMatch(text, /admit|axiom/i);
      t.match(text, "Theorem program_terminates");
      // By name, some programs of polynomial/ cost more than any polynomial.
      if (strategy === "cbv" || !name.startsWith("polynomial/"))
        t.match(text, /Theorem program_result[^]*Theorem program_cost/);
    }
  });
}

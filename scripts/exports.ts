/** `npx tsx scripts/exports.ts [cbv cbn coq why3]`: how much of each corpus program Coq checks, and Why3 proves with Z3. */
import { analyze } from "../src/analysis/analyze.js";
import type { Analysis } from "../src/analysis/analysis.js";
import type { Strategy } from "../src/core/cost.js";
import { emitCoq } from "../src/output/export/coq.js";
import { emitWhy3 } from "../src/output/export/why3.js";
import { table } from "../src/output/report/style.js";
import { Reasoners } from "../src/system/reasoners.js";
import { coq, why3Complaints, why3Goals, Z3_STEPS } from "../test/export/support.js";
import { corpus } from "../test/support/programs.js";

const MILLISECONDS = 60_000;

interface Exported {
  readonly name: string;
  readonly analysis: Analysis;
}

function coqTable(programs: readonly Exported[]): string[] {
  const texts = programs.map(({ name, analysis }) => emitCoq(analysis, `${name}.pcf`));
  const verdicts = coq(...texts);
  const rows = programs.map(({ name }, index) => {
    const count = (pattern: RegExp): string => `${texts[index]?.match(pattern)?.length ?? 0}`;
    const isClosed = verdicts[index]?.assumptions.length === 0 && count(/^Admitted\./gm) === "0";
    const state = verdicts[index]?.complaints !== "" ? "REJECTED" : isClosed ? "complete" : "admits";
    return [name, state, count(/^Theorem /gm), count(/: open, /g), count(/not replayed here/g)];
  });
  const all = (state: string): number => rows.filter((row) => row[1] === state).length;
  if (all("REJECTED") > 0) process.exitCode = 1;
  return [
    ...table([["Coq", "file", "headlines", "open", "not replayed"], ...rows]),
    `Coq accepts ${rows.length - all("REJECTED")} of ${rows.length} files, ${all("complete")} with nothing admitted; ` +
      `${rows.filter((row) => row[4] !== "0").length} admit a fact that was proved`,
  ];
}

function why3Table(programs: readonly Exported[]): string[] {
  const share = (results: readonly boolean[]): string => `${results.filter(Boolean).length} of ${results.length}`;
  const rows = programs.map(({ name, analysis }) => {
    const text = emitWhy3(analysis, `${name}.pcf`);
    const accepted = why3Complaints(text) === "";
    const resultsOf = (module: string): boolean[] =>
      accepted && text.includes(`module ${module}`) ? [...why3Goals(text, module).values()] : [];
    return { name, accepted, obligations: resultsOf("Program"), recurrences: resultsOf("Recurrences") };
  });
  if (rows.some(({ accepted }) => !accepted)) process.exitCode = 1;
  return [
    ...table([
      ["Why3", "file", "obligations", "goals on recurrences"],
      ...rows.map((row) => [
        row.name,
        row.accepted ? "accepted" : "REJECTED",
        share(row.obligations),
        share(row.recurrences),
      ]),
    ]),
    `Why3 accepts ${share(rows.map(({ accepted }) => accepted))} files. In ${Z3_STEPS} steps a goal, Z3 proves ` +
      `${share(rows.flatMap(({ obligations }) => obligations))} obligations and ` +
      `${share(rows.flatMap(({ recurrences }) => recurrences))} goals on recurrences`,
  ];
}

async function analyzeCorpus(strategy: Strategy): Promise<Exported[]> {
  const reasoners = new Reasoners();
  try {
    const programs: Exported[] = [];
    for (const { name, source } of corpus) {
      programs.push({ name, analysis: await analyze(source, { strategy }, reasoners.tools(MILLISECONDS)) });
    }
    return programs;
  } finally {
    await reasoners.close();
  }
}

const STRATEGIES = ["cbv", "cbn"] as const;
const TABLES = { coq: coqTable, why3: why3Table };
const PARTS = [...STRATEGIES, ...Object.keys(TABLES)];

const asked = process.argv.slice(2);
if (asked.some((name) => !PARTS.includes(name))) throw new Error(`the parts are ${PARTS.join(", ")}`);
const isWanted = (name: string, among: readonly string[]): boolean =>
  asked.includes(name) || !among.some((other) => asked.includes(other));
for (const strategy of STRATEGIES.filter((name) => isWanted(name, STRATEGIES))) {
  const programs = await analyzeCorpus(strategy);
  for (const [name, tableOf] of Object.entries(TABLES)) {
    if (isWanted(name, Object.keys(TABLES))) console.log(`\n${strategy}\n${tableOf(programs).join("\n")}`);
  }
}

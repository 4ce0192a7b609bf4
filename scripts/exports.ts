/**
 * `npx tsx scripts/exports.ts [cbv cbn] [coq why3 unsplit recurrences]`: how much of each corpus program Coq checks, and
 * Why3 proves with Z3: of `Program` with and without `split_vc`, and of `Recurrences`.
 */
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
    return [name, state, count(/^Theorem program_/gm), count(/^Theorem obligation_/gm), count(/^Admitted\./gm)];
  });
  const all = (state: string): number => rows.filter((row) => row[1] === state).length;
  const closed = rows.filter((row) => row[1] === "complete" && row[3] !== "0");
  if (all("REJECTED") > 0) process.exitCode = 1;
  return [
    ...table([["Coq", "file", "headlines", "obligations", "admitted"], ...rows]),
    `Coq accepts ${rows.length - all("REJECTED")} of ${rows.length} files, ${all("complete")} with nothing admitted; ` +
      `${closed.length} of these prove their obligations, ${closed.reduce((sum, row) => sum + Number(row[3]), 0)} in all`,
  ];
}

/** Only the programs that terminate and whose module has lemmas are tried: Z3 does no induction alone. */
function why3Table(programs: readonly Exported[], module: string, isSplit: boolean): string[] {
  const share = (results: readonly boolean[]): string => `${results.filter(Boolean).length} of ${results.length}`;
  const files = programs.map(({ name, analysis }) => ({ name, analysis, text: emitWhy3(analysis, `${name}.pcf`) }));
  const complaints = why3Complaints(...files.map(({ text }) => text));
  if (complaints !== "") throw new Error(complaints);
  const ending = files.filter(({ analysis }) => analysis.termination.status === "proved");
  const left = ending.filter(({ text }) => module === "Program" && !text.includes("let lemma"));
  const rows = ending
    .filter((file) => !left.includes(file))
    .map(({ name, text }) => {
      const results = [...why3Goals(text, module, [], isSplit)];
      const among = (isObligation: boolean): boolean[] =>
        results.flatMap(([goal, isProved]) => (/^o\d+$/.test(goal) === isObligation ? [isProved] : []));
      return { name, obligations: among(true), lemmas: among(false) };
    });
  return [
    ...table([
      [module, "obligations", "other goals"],
      ...rows.map(({ name, obligations, lemmas }) => [name, share(obligations), share(lemmas)]),
    ]),
    `In ${Z3_STEPS} steps a goal, Z3 proves ${share(rows.flatMap(({ obligations }) => obligations))} obligations and ` +
      `${share(rows.flatMap(({ lemmas }) => lemmas))} other goals: the whole module for ` +
      `${share(rows.map(({ obligations, lemmas }) => [...obligations, ...lemmas].every(Boolean)))} programs`,
    ...left.map(({ name, analysis }) => `${name} has no lemmas for its ${analysis.obligations.length} obligations`),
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
const TABLES = {
  coq: coqTable,
  why3: (programs: readonly Exported[]) => why3Table(programs, "Program", true),
  unsplit: (programs: readonly Exported[]) => why3Table(programs, "Program", false),
  recurrences: (programs: readonly Exported[]) => why3Table(programs, "Recurrences", true),
};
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

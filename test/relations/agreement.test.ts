import { readFileSync } from "node:fs";
import t from "tap";
import { type CostModel, costModel } from "../../src/core/cost.js";
import type { NamedFunction } from "../../src/core/term.js";
import { Interpreter } from "../../src/relations/interpret.js";
import { extractRecurrences } from "../../src/relations/extraction/extract.js";
import { corpus, finishedRun, programOf } from "../support/programs.js";
import { samplePrograms } from "../support/random-terms.js";
import { sampleGrowing, samplePassing } from "./growing.js";
import { compare, METRICS, NO_DEADLINE, STRATEGIES, systemOf } from "./oracle.js";
import { HIGHER_ORDER, withPrelude } from "./programs.js";

t.test("the corpus gives the recorded costs and results", async (t) => {
  for (const { name, source, expected } of corpus) {
    const program = programOf(source);
    for (const strategy of STRATEGIES) {
      const system = systemOf(program, costModel(strategy, "weight"));
      const interpreter = new Interpreter(system);
      const runs = expected.runs[strategy].slice(0, 5);
      const found = runs.map(({ inputs }) => interpreter.call(system.entry.name, inputs.map(BigInt), 1e6));
      const recorded = runs.map(({ weight, result }) => [BigInt(weight), BigInt(result)]);
      t.strictSame(found, recorded, `${name}, ${strategy}`);
    }
  }
});

const written = [
  ...corpus.map(({ name, source, expected }) => ({ name, source, ends: expected.goal !== "diverges" })),
  ...Object.entries(HIGHER_ORDER).map(([name, text]) => ({ name, source: withPrelude(text), ends: true })),
];

t.test("every metric agrees with the machines", async (t) => {
  for (const { name, source, ends } of written) {
    const program = programOf(source);
    const results = STRATEGIES.flatMap((strategy) =>
      METRICS.map((metric) => compare(program, systemOf(program, costModel(strategy, metric)), strategy, metric)),
    );
    const faults = results.flatMap((result) => result.faults);
    if (ends && results.every(({ agreed }) => agreed === 0)) faults.push("nothing was compared");
    t.strictSame(faults, [], name);
  }
});

t.test("a table that charges one function gives its share of the steps, and its entries", async (t) => {
  const sharesOf = (whole: CostModel, owner: NamedFunction): CostModel[] => [
    {
      strategy: whole.strategy,
      evaluate: (term) => (term.owner === owner ? whole.evaluate(term) : 0),
      call: (lambda) => (lambda.owner === owner ? whole.call(lambda) : 0),
      unfold: (fix) => (fix.owner === owner ? whole.unfold(fix) : 0),
      input: 0,
    },
    { ...whole, evaluate: () => 0, call: (λ) => Number(λ.owner === owner && λ.enters), unfold: () => 0, input: 0 },
  ];
  for (const { name, source } of written.filter(({ name }) => /higher-order|power|continuation/.test(name))) {
    const program = programOf(source);
    const inputs = program.inputs!.map(() => 2n);
    const pairs = STRATEGIES.flatMap((strategy) => {
      const { shares } = finishedRun(program, inputs, strategy)!;
      return program.functions.map((owner) => {
        const systems = sharesOf(costModel(strategy, "steps"), owner).map((model) => systemOf(program, model));
        const found = systems.map((system) => Number(new Interpreter(system).call(system.entry.name, inputs, 1e5)![0]));
        return { found, counted: [shares.get(owner)?.steps ?? 0, shares.get(owner)?.entries ?? 0] };
      });
    });
    t.strictSame(
      pairs.map(({ found }) => found),
      pairs.map(({ counted }) => counted),
      name,
    );
  }
});

const TOWER_OF_THUNKS = readFileSync(new URL("cases/tower-by-name.pcf", import.meta.url), "utf8");

for (const [kind, sources, share] of [
  ["random terms", samplePrograms(120, 7, { size: 24 }), 7],
  ["random recursions over growing closures", sampleGrowing(40, 7), 7],
  ["recursions that hand their functions on", [TOWER_OF_THUNKS, ...samplePassing(8, 7)], 1],
] as const) {
  t.test(`${kind} agree with the machines`, async (t) => {
    let agreed = 0;
    const faults = sources.flatMap((source, at) => {
      const program = programOf(source);
      const metric = METRICS[at % METRICS.length]!;
      return STRATEGIES.flatMap((strategy) => {
        const extraction = extractRecurrences(program, costModel(strategy, metric), NO_DEADLINE);
        if (extraction.kind === "stuck") return [];
        const result = compare(program, extraction.system, strategy, metric);
        agreed += result.agreed;
        return result.faults.map((fault) => `${fault} in\n${source}`);
      });
    });
    t.strictSame(faults, []);
    t.ok(agreed >= share * sources.length, `of the twelve runs of a program, ${share} were compared on average`);
  });
}

/** The whole way from a program to a proved formula, against runs that are longer than any that the search sees. */
import fc from "fast-check";
import t from "tap";
import type { Metric } from "../../src/core/cost.js";
import { exactCount, run } from "../../src/core/machine/run.js";
import { printTerm } from "../../src/core/print.js";
import type { Program } from "../../src/core/term.js";
import type { Value } from "../../src/core/value.js";
import { evaluate } from "../../src/logic/evaluate.js";
import { printFormula } from "../../src/logic/print.js";
import { Rational } from "../../src/logic/rational.js";
import { inputsOfSize } from "../../src/relations/sizes/inputs.js";
import { prove } from "../../src/search/prove.js";
import { read, recordedPrograms } from "../ocaml/support.js";
import { randomCore } from "../support/random-core.js";
import { withTools } from "../support/tools.js";
import { coarsestOf } from "./support.js";

const tools = withTools(t);

type Run = readonly [inputs: readonly Value[], cost: Rational];

/** Whether the coarsest relations get a bound. Throws if a run exceeds it, or differs from an exact cost. */
async function isBounded(program: Program, metric: Metric, runs: readonly Run[]): Promise<boolean> {
  const { system, sizes, invariants, scale, overcharges } = coarsestOf(program, metric);
  const { exact, upper } = (await prove(system, { tools, assume: invariants, result: false, domain: false })).cost;
  if (upper === null) return false;
  for (const [inputs, cost] of runs) {
    const point = new Map(sizes.map(({ name, input, of }) => [name, of!(inputs[input]!)]));
    const spent = cost.times(Rational.of(scale));
    const isExact = exact === null || overcharges || evaluate(exact, point).equals(spent);
    if (!isExact || evaluate(upper, point).compare(spent) < 0)
      throw new Error(`a run costs ${spent} at ${[...point].join(" ")}, against ${printFormula(exact ?? upper)}`);
  }
  return true;
}

t.test("no bound of a generated program lies below a run", async (t) => {
  const programs = fc.sample(randomCore, { seed: 13, numRuns: 16 });
  let bounded = 0;
  for (const program of programs) {
    const runs = [0, 2, 7].flatMap((size) =>
      [...inputsOfSize(program, size)].flatMap((inputs): Run[] => {
        const outcome = run(program, inputs, { strategy: "cbv", fuel: 50_000 });
        return outcome.kind === "stopped" ? [] : [[inputs, exactCount(outcome, "weight")]];
      }),
    );
    const failed = (cause: unknown): never => {
      throw new Error(printTerm(program.term), { cause });
    };
    if (await isBounded(program, "weight", runs).catch(failed)) bounded++;
  }
  t.ok(bounded >= 14, `${bounded} of ${programs.length} are bounded`);
});

/** These need a finer measure than any, or far more search. The benchmark has them. */
const HARD = /bubble|permutations|skew|slope|ternary|energy|trap\/(swap|chunks|find)/;

t.test("no bound lies below a run that OCaml recorded", async (t) => {
  for (const { name, source, runs } of recordedPrograms().filter(({ name }) => !HARD.test(name))) {
    const entry = read(source).entry("main", runs.at(-1)!.inputs);
    const recorded = runs.map(({ inputs, ticks }): Run => [entry.readInputs(inputs), Rational.of(ticks)]);
    t.ok(await isBounded(entry.program, "ticks", recorded), name);
  }
});

import { costModel } from "../../src/core/cost.js";
import { booleanNames } from "../../src/core/term.js";
import { evaluate, holds } from "../../src/logic/evaluate.js";
import { parseHint } from "../../src/logic/hint.js";
import { parseConditions, parseFormula } from "../../src/logic/parse.js";
import { printFormula } from "../../src/logic/print.js";
import { prove } from "../../src/search/prove.js";
import { extractRecurrences } from "../../src/relations/extraction/extract.js";
import { finishedRun, programOf } from "../support/programs.js";
import { deadlineIn } from "../support/tools.js";

export function systemOf(program, strategy = "cbv", metric = "weight", hints = []) {
  const extraction = extractRecurrences(program, costModel(strategy, metric), deadlineIn(300_000), hints);
  return extraction.kind === "system" ? extraction.system : null;
}

/** The proof of a program, with all that is needed to hold it against the machine. Null when extraction is stuck. */
export async function proofOf(tools, source, options = {}) {
  const { strategy = "cbv", metric = "weight", bound = null, hints = [], assume = "", entry, cache } = options;
  const program = programOf(source, entry);
  const parsed = hints.map(parseHint);
  const system = systemOf(program, strategy, metric, parsed);
  if (system === null) return null;
  const names = system.entry.parameters;
  const claim = bound === null ? null : parseFormula(bound, names);
  const booleans = booleanNames(program);
  const assumed = assume === "" ? [] : parseConditions(assume, names);
  const proof = await prove(system, { tools, bound: claim, hints: parsed, booleans, assume: assumed, cache });
  return { ...proof, program, system, names, strategy, metric, claim, assumed };
}

export const text = (formula) => (formula === null ? null : printFormula(formula));

const VALUES = [0, 1, 2, 3, 4, 6, 9, 13, 22];

/** Where a claim of the proof differs from the machine, in words. */
export function disagreements({ program, names, strategy, metric, claim, assumed = [], ...proof }, fuel = 100_000) {
  const found = [];
  const runAt = (inputs) => finishedRun(program, inputs, strategy, fuel);
  const pointOf = (inputs) => new Map(names.map((name, at) => [name, BigInt(inputs[at])]));
  const valueAt = (formula, inputs) => evaluate(formula, pointOf(inputs));
  const meets = (tests, inputs) => tests.every((test) => holds(test, pointOf(inputs)));
  for (let round = 0; round < (names.length === 0 ? 1 : 27); round++) {
    const inputs = program.inputs.map(({ boolean }, at) => {
      const value = VALUES[(round * (1 + 3 * at) + at * Math.floor(round / 9)) % VALUES.length];
      return boolean ? value % 2 : value;
    });
    const run = meets(assumed, inputs) ? runAt(inputs) : null;
    if (run === null) continue;
    const cost = BigInt(run[metric]);
    const formulas = proof.domain && meets(proof.domain.when, inputs) ? proof.domain : proof;
    const differs = (formula, value) => formula !== null && valueAt(formula, inputs).toString() !== `${value}`;
    const below = (formula) => formula !== null && valueAt(formula, inputs).floor() < cost;
    if (differs(formulas.result, run.result)) found.push(`result at ${inputs}`);
    if (differs(formulas.cost.exact, cost)) found.push(`exact cost at ${inputs}`);
    if (below(formulas.cost.upper)) found.push(`upper bound at ${inputs}`);
    if (proof.bound?.status === "proved" && below(claim)) found.push(`proved bound at ${inputs}`);
  }
  if (proof.termination.status === "refuted" && runAt(proof.termination.witness) !== null) found.push("divergence");
  for (const { witness } of [proof.termination, proof.bound ?? {}])
    if (witness && !meets(assumed, witness)) found.push("a witness outside the assumptions");
  if (proof.domain && proof.termination.witness && meets(proof.domain.when, proof.termination.witness))
    found.push("a diverging input inside the domain");
  const counter = proof.bound?.status === "refuted" ? runAt(proof.bound.witness) : null;
  if (
    counter !== null &&
    (BigInt(counter[metric]) !== proof.bound.cost || valueAt(claim, proof.bound.witness).floor() >= proof.bound.cost)
  ) {
    found.push("counterexample");
  }
  return found;
}

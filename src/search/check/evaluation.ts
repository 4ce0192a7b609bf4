/** Lemmas on one call on numerals, from its run. */
import { present } from "../../base/errors.js";
import { condition, number, variable } from "../../logic/formula.js";
import type { Fact } from "../../proof/claims.js";
import type { ArguedLemma, Run } from "../../proof/object.js";
import { statedBody } from "../../proof/sites.js";
import { Interpreter } from "../../relations/interpret.js";
import { bodiesIn, type Recurrence, recurrenceNamed, type RecurrenceSystem } from "../../relations/system.js";

/** The distinct calls of one run. The kernel reads a line for each. */
const MAX_RUNS = 20_000;

/** Null when the run is long, or meets a body that leaves something open. */
export function evaluationOf(system: RecurrenceSystem, callee: Recurrence, args: readonly bigint[]): ArguedLemma | null {
  const runs: Run[] = [];
  const interpreter = new Interpreter(system);
  interpreter.onReturn = (recurrence, point, outputs) => void runs.push({ recurrence, args: point, outputs });
  const outputs = interpreter.call(callee.name, args, MAX_RUNS);
  const isOpen = (name: string): boolean =>
    bodiesIn(statedBody(recurrenceNamed(system, name))).some(({ kind }) => kind === "choice" || kind === "fresh");
  if (outputs === null || [...new Set(runs.map(({ recurrence }) => recurrence))].some(isOpen)) return null;
  const given = callee.parameters.map((name, index) => condition(variable(name), "=", number(present(args[index]))));
  const claims: Fact["claim"][] = [
    { kind: "terminates", ranking: [] },
    ...outputs.map((value, output) => ({ kind: "output", output, relation: "=", formula: number(value) }) as const),
  ];
  return { facts: claims.map((claim) => ({ recurrence: callee.name, given, claim })), argument: { kind: "evaluation", runs } };
}

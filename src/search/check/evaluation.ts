/** Lemmas on one call on numerals, from its run. */
import { present } from "../../base/errors.js";
import { condition, type Formula, number, sortOf, variable } from "../../logic/formula.js";
import type { Fact } from "../../proof/claims.js";
import type { ArguedLemma, Run } from "../../proof/object.js";
import { statedBody } from "../../proof/sites.js";
import { Interpreter } from "../../relations/interpret.js";
import { bodiesIn, type Recurrence, recurrenceNamed, type RecurrenceSystem } from "../../relations/system.js";
import { normalise, withinLimits } from "../arithmetic/normalise.js";
import type { Knowledge } from "../knowledge.js";
import { CHECKS } from "../limits.js";

export class Evaluations {
  private readonly lemmas = new Map<string, ArguedLemma | null>();

  constructor(private readonly knowledge: Knowledge) {}

  /** Null unless the arguments are numerals, the lemmas so far do not settle the call, and its run is short. */
  at(name: string, args: readonly Formula[]): ArguedLemma | null {
    const { knowledge } = this;
    const callee = knowledge.recurrence(name);
    if (knowledge.terminates(name) && callee.outputs.every((_, output) => knowledge.exact(name, output) !== null))
      return null;
    const point: bigint[] = [];
    for (const argument of args) {
      const value = withinLimits(() => normalise(argument).value);
      if (value === null || !value.isInteger) return null;
      point.push(value.numerator);
    }
    if (callee.parameters.some((parameter, index) => sortOf(parameter) === "Nat" && present(point[index]) < 0n))
      return null;
    if (withinLimits(() => knowledge.shortcut(name, point) ?? "unsettled") !== "unsettled") return null;
    const key = `${point.join()} ${name}`;
    if (!this.lemmas.has(key)) this.lemmas.set(key, evaluationOf(knowledge.system, callee, point));
    return this.lemmas.get(key) ?? null;
  }
}

/** Null when the run is long, or meets a body that leaves something open. */
function evaluationOf(system: RecurrenceSystem, callee: Recurrence, args: readonly bigint[]): ArguedLemma | null {
  const runs: Run[] = [];
  const interpreter = new Interpreter(system);
  interpreter.onReturn = (recurrence, point, outputs) => void runs.push({ recurrence, args: point, outputs });
  const outputs = interpreter.call(callee.name, args, CHECKS.runs);
  const isOpen = (name: string): boolean =>
    bodiesIn(statedBody(recurrenceNamed(system, name))).some(({ kind }) => kind === "choice" || kind === "fresh");
  if (outputs === null || [...new Set(runs.map(({ recurrence }) => recurrence))].some(isOpen)) return null;
  const given = callee.parameters.map((name, index) => condition(variable(name), "=", number(present(args[index]))));
  const claims: Fact["claim"][] = [
    { kind: "terminates", ranking: [] },
    ...outputs.map((value, output) => ({ kind: "output", output, relation: "=", formula: number(value) }) as const),
  ];
  return {
    facts: claims.map((claim) => ({ recurrence: callee.name, given, claim })),
    argument: { kind: "evaluation", runs },
  };
}

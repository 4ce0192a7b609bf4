/** What the callers of a recurrence want to know of it. */
import { reachable } from "../../base/graph.js";
import { type Formula, variablesOf } from "../../logic/formula.js";
import { callsOf, COST, pathsOf, type Recurrence } from "../../relations/system.js";

/** Whether some cost, test or argument depends on this output. A result that is only returned needs no bound. */
export function demandedOutputs(recurrences: readonly Recurrence[]): (recurrence: string, output: number) => boolean {
  const key = (recurrence: string, output: number): string => `${output} ${recurrence}`;
  const demanded = new Set<string>();
  const feeds = new Map<string, string[]>();
  for (const { name, body, outputs } of recurrences) {
    const origins = new Map(
      callsOf(body).flatMap(({ callee, binds }) => binds.map((bind, at) => [bind, key(callee, at)])),
    );
    const sources = (formulas: readonly Formula[]): string[] =>
      [...variablesOf(...formulas)].flatMap((used) => origins.get(used) ?? []);
    const paths = pathsOf(body);
    const steering = paths.flatMap(({ steps }) =>
      steps.flatMap((step) => (step.kind === "call" ? step.call.args : [step.test.left, step.test.right])),
    );
    for (const source of [key(name, COST), ...sources(steering)]) demanded.add(source);
    outputs.forEach((_, output) =>
      feeds.set(key(name, output), sources(paths.flatMap(({ values }) => values.slice(output, output + 1)))),
    );
  }
  const all = reachable(demanded, (target) => feeds.get(target) ?? []);
  return (recurrence, output) => all.has(key(recurrence, output));
}

/** A parameter that other recurrences set to numerals. */
export interface FixedArgument {
  readonly name: string;
  readonly most: bigint;
  /** They give it nothing else. */
  readonly always: boolean;
}

export function fixedArguments(recurrences: readonly Recurrence[], callee: Recurrence): FixedArgument[] {
  const calls = recurrences
    .flatMap((caller) => (caller.name === callee.name ? [] : callsOf(caller.body)))
    .filter((call) => call.callee === callee.name);
  return callee.parameters.flatMap((name, index) => {
    const values = calls.flatMap(({ args: { [index]: argument } }) =>
      argument?.kind === "number" && argument.value.sign >= 0 ? [argument.value.floor()] : [],
    );
    const [most] = values.sort((a, b) => (a < b ? 1 : -1));
    return most === undefined ? [] : [{ name, most, always: values.length === calls.length }];
  });
}

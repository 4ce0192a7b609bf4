/** What the callers of a recurrence want to know of it. */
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
  for (const target of demanded) for (const source of feeds.get(target) ?? []) demanded.add(source);
  return (recurrence, output) => demanded.has(key(recurrence, output));
}

/** The parameters that some other recurrence sets to a numeral, with that numeral. */
export function fixedArguments(
  recurrences: readonly Recurrence[],
  { name, parameters }: Recurrence,
): [string, bigint][] {
  return recurrences
    .flatMap((caller) => (caller.name === name ? [] : callsOf(caller.body)))
    .flatMap(({ callee, args }) =>
      parameters.flatMap((parameter, index): [string, bigint][] => {
        const argument = args[index];
        return callee === name && argument?.kind === "number" ? [[parameter, argument.value.floor()]] : [];
      }),
    );
}

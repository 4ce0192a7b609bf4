import { present } from "../core/errors.js";
import { type Condition, type Formula, substitute, substituteCondition, variable } from "../formula/formula.js";
import { printCondition, printFormula } from "../formula/print.js";
import { type Path, pathsOf, type Recurrence, type RecurrenceSystem } from "./system.js";

/** A longer call is given a name, so that nested calls do not multiply the text. */
const MAX_CALL_LENGTH = 72;

/**
 * One equation for each output, with a line for each case:
 *
 *     add.cost(x, y) = 3                             if x = 0
 *                    = add.cost(monus(x, 1), y) + 3  if x <> 0
 */
export function printRecurrence(recurrence: Recurrence, system: RecurrenceSystem): string {
  const cases = pathsOf(recurrence.body).map((path) => caseOf(path, system));
  const equations = recurrence.outputs.flatMap((output, at) => {
    const left = `${recurrence.name}.${output}(${recurrence.parameters.join(", ")})`;
    const rights = cases.map(({ values }) => present(values[at]));
    const width = Math.max(...rights.map((right) => (right.length <= MAX_CALL_LENGTH ? right.length : 0)));
    return cases.map(({ guard }, row) => {
      const right = present(rights[row]);
      const start = row === 0 ? left : " ".repeat(left.length);
      return `${start} = ${guard === "" ? right : `${right.padEnd(width)}  if ${guard}`}`;
    });
  });
  const named = new Set(cases.flatMap(({ definitions }) => definitions));
  return [...equations, ...[...named].map((definition) => `  where ${definition}`)].join("\n");
}

function caseOf(path: Path, system: RecurrenceSystem): { guard: string; values: string[]; definitions: string[] } {
  const written = new Map<string, Formula>();
  const print = (formula: Formula): string => printFormula(substitute(formula, written));
  const tests: Condition[] = [];
  const definitions: string[] = [];
  for (const step of path.steps) {
    if (step.kind === "assume") {
      tests.push(substituteCondition(step.test, written));
      continue;
    }
    const { callee, args, binds } = step.call;
    const { outputs } = present(system.recurrences.get(callee), `the recurrence ${callee}`);
    const list = args.map(print).join(", ");
    binds.forEach((name, at) => {
      const call = `${callee}.${present(outputs[at])}(${list})`;
      if (call.length <= MAX_CALL_LENGTH) written.set(name, variable(call));
      else definitions.push(`${name} = ${call}`);
    });
  }
  return { guard: tests.map(printCondition).join(" and "), values: path.values.map(print), definitions };
}

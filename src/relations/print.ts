import { present } from "../base/errors.js";
import {
  bareName,
  type Condition,
  type Formula,
  negate,
  substitute,
  substituteCondition,
  variable,
  variablesOf,
} from "../logic/formula.js";
import { printCondition, printFormula } from "../logic/print.js";
import { bodiesIn, type Body, callsOf, type Recurrence, type RecurrenceSystem } from "./system.js";

/** A longer call keeps its name, so that nested calls do not multiply the text. */
const MAX_CALL_LENGTH = 90;
/** A longer case does not push the conditions of the others to the right. */
const MAX_ALIGNED_LENGTH = 64;

interface Case {
  readonly tests: readonly Condition[];
  readonly value: Formula;
}

/**
 * One equation for each output, with a line for each case:
 *
 *     add.cost(x, y) = 3                             if x = 0
 *                    = add.cost(monus(x, 1), y) + 3  if x <> 0
 */
export function printRecurrence(recurrence: Recurrence, system: RecurrenceSystem): string {
  const { written, named } = writeCalls(recurrence.body, system);
  const print = (formula: Formula): string => printFormula(substitute(formula, written));
  const shown: Formula[] = [];
  const equations = recurrence.outputs.flatMap((output, at) => {
    const left = `${recurrence.name}.${bareName(output)}(${recurrence.parameters.map(bareName).join(", ")})`;
    const cases = casesOf(recurrence.body, at, print);
    const lengths = cases.map(({ value }) => print(value).length);
    const width = Math.max(0, ...lengths.filter((length) => length <= MAX_ALIGNED_LENGTH));
    return cases.map(({ tests, value }, row) => {
      shown.push(value, ...tests.flatMap((test) => [test.left, test.right]));
      const guard = tests.map((test) => printCondition(substituteCondition(test, written))).join(" and ");
      const right = guard === "" ? print(value) : `${print(value).padEnd(width)}  if ${guard}`;
      return `${row === 0 ? left : " ".repeat(left.length)} = ${right}`;
    });
  });
  const used = variablesOf(...shown);
  const argumentsOf = new Map(callsOf(recurrence.body).flatMap(({ binds, args }) => binds.map((name) => [name, args])));
  for (const name of used) for (const inner of variablesOf(...(argumentsOf.get(name) ?? []))) used.add(inner);
  const definitions = [...named]
    .filter(([name]) => used.has(name))
    .map(([name, call]) => `  where ${bareName(name)} = ${call}`);
  return [...equations, ...definitions, ...remarksOn(recurrence.body)].join("\n");
}

function remarksOn(body: Body): string[] {
  const parts = bodiesIn(body);
  const fresh = new Set(parts.flatMap((part) => (part.kind === "fresh" ? part.names.map(bareName) : [])));
  return [
    ...(fresh.size > 0 ? [`  for any ${[...fresh].join(", ")} for which the conditions hold`] : []),
    ...(parts.some(({ kind }) => kind === "choice") ? ["  where any case that applies may be taken"] : []),
  ];
}

/** The text of each call's outputs: as a formula to put in place of its name, or else as the name's definition. */
function writeCalls(
  body: Body,
  system: RecurrenceSystem,
): { written: Map<string, Formula>; named: Map<string, string> } {
  const written = new Map<string, Formula>();
  const named = new Map<string, string>();
  for (const { callee, args, binds } of callsOf(body)) {
    const { outputs } = present(system.recurrences.get(callee), `the recurrence ${callee}`);
    const list = args.map((argument) => printFormula(substitute(argument, written))).join(", ");
    binds.forEach((name, at) => {
      const call = `${callee}.${bareName(present(outputs[at]))}(${list})`;
      if (call.length <= MAX_CALL_LENGTH) written.set(name, variable(call));
      else named.set(name, call);
    });
  }
  return { written, named };
}

/** The cases of one output. A test that makes no difference to it is left out. */
function casesOf(body: Body, output: number, print: (formula: Formula) => string): Case[] {
  while (body.kind === "call") body = body.next;
  const after = (next: Body): Case[] => casesOf(next, output, print);
  const under = (tests: readonly Condition[], cases: Case[]): Case[] =>
    cases.map((one) => ({ ...one, tests: [...tests, ...one.tests] }));
  switch (body.kind) {
    case "return":
      return [{ tests: [], value: present(body.values[output]) }];
    case "choice":
      return body.options.flatMap(after);
    case "fresh":
      return under(body.constraints, after(body.next));
    case "branch": {
      const [yes, no] = [after(body.yes), after(body.no)];
      const both = [...yes, ...no];
      const plain = both.length === 2 && both.every(({ tests }) => tests.length === 0);
      if (plain && new Set(both.map(({ value }) => print(value))).size === 1) return yes;
      return [...under([body.test], yes), ...under([negate(body.test)], no)];
    }
  }
}

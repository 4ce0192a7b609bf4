/**
 * Relations from text. A line that is not indented names one, with its parameters and its results. Each line below it
 * is one way through it: conditions and calls, then the cost and the results.
 *
 *     append(n, k) -> length
 *       n = 0 => 0, k
 *       n = m + 1; c, o := append(m, k) => c + 1, o + 1
 *
 * A new name in a condition is fresh. Names that start with i or j are signed. The last relation is the entry.
 */
import { type Formula, substitute, substituteCondition, variable, variablesOf } from "../../src/logic/formula.js";
import { parseConditions, parseFormula } from "../../src/logic/parse.js";
import type { Body, Recurrence, RecurrenceSystem } from "../../src/relations/system.js";

const sorted = (name: string): string => (/^[ij]/.test(name) ? `${name}:Int` : name);
const listOf = (text: string): string[] => text.split(/,(?![^(]*\))/).flatMap((part) => part.trim() || []);

function pathOf(line: string, index: number, parameters: readonly string[]): Body {
  const [steps, values] = line.split("=>") as [string, string];
  const words = (line.match(/\b[a-z]\w*\b(?!\()/g) ?? []).filter((word) => word !== "and");
  const scope = new Map(parameters.map((name) => [name, variable(sorted(name))]));
  const bind = (name: string): string => {
    scope.set(name, variable(sorted(`${name}_${index}`)));
    return sorted(`${name}_${index}`);
  };
  const formulas = (text: string): Formula[] =>
    listOf(text).map((part) => substitute(parseFormula(part, words), scope));
  const bodyOf = ([step, ...rest]: string[]): Body => {
    if (step === undefined) return { kind: "return", values: formulas(values) };
    const [, binds, callee, args] = /(.*):=\s*(\w+)\((.*)\)/.exec(step) ?? [];
    if (callee !== undefined) {
      const call = { callee, args: formulas(args!), binds: listOf(binds!).map(bind), speculative: false };
      return { kind: "call", call, next: bodyOf(rest) };
    }
    const tests = parseConditions(step, words);
    const mentioned = [...variablesOf(...tests.flatMap(({ left, right }) => [left, right]))];
    const names = mentioned.filter((name) => !scope.has(name)).map(bind);
    const constraints = tests.map((test) => substituteCondition(test, scope));
    return { kind: "fresh", names, constraints, next: bodyOf(rest) };
  };
  return bodyOf(steps.split(";").filter((step) => step.trim() !== ""));
}

export function relationsOf(text: string): RecurrenceSystem {
  const blocks = text.trim().split(/\n+(?=\S)/);
  const all = blocks.map((block): Recurrence => {
    const [head, ...lines] = block.split("\n") as [string, ...string[]];
    const [, name, names, results = ""] = /(\w+)\((.*)\)(?: -> (.*))?/.exec(head)!;
    const parameters = listOf(names!);
    return {
      name: name!,
      parameters: parameters.map(sorted),
      outputs: ["cost", ...listOf(results).map(sorted)],
      body: { kind: "choice", options: lines.map((line, index) => pathOf(line, index, parameters)) },
      origin: { name: name!, span: { start: 0, end: 0 }, fixes: [] },
      approximate: true,
    };
  });
  return { entry: all.at(-1)!, recurrences: new Map(all.slice(0, -1).map((one) => [one.name, one])) };
}

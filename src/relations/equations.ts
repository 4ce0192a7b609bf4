import { apply, type Condition, type Formula, number, substitute, variablesOf } from "../logic/formula.js";

/** `divisor * name = multiple`, where the multiple holds only names that were solved for earlier. */
export interface Solution {
  readonly name: string;
  readonly multiple: Formula;
  readonly divisor: bigint;
}

/** The names that the equations among the constraints determine, one at a time. */
export function solveFor(names: readonly string[], constraints: readonly Condition[]): Solution[] {
  const unknown = new Set(names);
  const solutions: Solution[] = [];
  const differences = constraints.flatMap(({ left, relation, right }) =>
    relation === "=" ? [apply("-", left, right)] : [],
  );
  for (let before = -1; before < solutions.length; ) {
    before = solutions.length;
    for (const difference of differences) {
      const [name, ...others] = [...variablesOf(difference)].filter((one) => unknown.has(one));
      if (name === undefined || others.length > 0) continue;
      const slope = slopeIn(difference, name);
      if (slope === null || slope === 0n) continue;
      solutions.push({ name, multiple: substitute(difference, new Map([[name, number(0)]])), divisor: -slope });
      unknown.delete(name);
    }
  }
  return solutions;
}

/** By how much the formula grows with each unit of the variable, if that is a constant. */
function slopeIn(formula: Formula, name: string): bigint | null {
  if (!variablesOf(formula).has(name)) return 0n;
  if (formula.kind !== "apply") return 1n;
  const [left, right] = formula.args;
  if (left === undefined || right === undefined) return null;
  if (formula.operator === "*") {
    const [factor, rest] = left.kind === "number" ? [left, right] : [right, left];
    const slope = slopeIn(rest, name);
    return factor.kind === "number" && slope !== null ? factor.value.numerator * slope : null;
  }
  const [first, second] = [slopeIn(left, name), slopeIn(right, name)];
  if (first === null || second === null) return null;
  if (formula.operator === "+") return first + second;
  return formula.operator === "-" ? first - second : null;
}

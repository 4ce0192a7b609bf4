/** Says why a run never ends, in the names of the source. */
import { present } from "../../core/errors.js";
import type { Condition } from "../../formula/formula.js";
import { printCondition, printFormula } from "../../formula/print.js";
import type { Activation } from "../interpret.js";
import type { Knowledge } from "../knowledge.js";
import type { CallSet } from "./closed.js";

/** The last call of the stack stands earlier in it too. */
export function describeRepeat(knowledge: Knowledge, stack: readonly Activation[]): string {
  const last = present(stack.at(-1));
  const isSame = ({ recurrence, args }: Activation): boolean =>
    recurrence === last.recurrence && args.every((value, index) => value === last.args[index]);
  const [next, ...more] = stack.slice(stack.findIndex(isSame) + 1, -1);
  const call = describeCall(knowledge, last);
  if (next === undefined) return `${call} calls itself${last.args.length > 0 ? " with the same arguments" : ""}`;
  const others = more.length === 0 ? "" : ` and ${more.length} more call${more.length === 1 ? "" : "s"}`;
  return `${call} leads back to the same call, through ${describeCall(knowledge, next)}${others}`;
}

export function describeClosedSet(knowledge: Knowledge, set: CallSet, reached: Activation): string {
  const parts = [...set].map(([name, conditions]) => {
    const restriction = conditions.length === 0 ? "" : ` with ${conditions.map(describeCondition).join(" and ")}`;
    return `of ${sourceName(knowledge, name)}${restriction}`;
  });
  const calls = [...new Set(parts)].join(" or ");
  return `the run reaches ${describeCall(knowledge, reached)}, and every call ${calls} leads to another such call`;
}

function describeCall(knowledge: Knowledge, { recurrence, args }: Activation): string {
  const { parameters } = knowledge.recurrence(recurrence);
  const values = parameters.map((name, index) => `${name} = ${present(args[index])}`);
  return sourceName(knowledge, recurrence) + (values.length === 0 ? "" : `(${values.join(", ")})`);
}

function sourceName(knowledge: Knowledge, recurrence: string): string {
  return knowledge.recurrence(recurrence).origin.name;
}

function describeCondition(test: Condition): string {
  const { left, relation, right } = test;
  if (relation === "=" && left.kind === "apply" && left.operator === "mod" && right.kind === "number") {
    const [dividend, modulus] = left.args.map(printFormula);
    if (modulus === "2") return `${present(dividend)} ${right.value.sign === 0 ? "even" : "odd"}`;
  }
  return printCondition(test);
}

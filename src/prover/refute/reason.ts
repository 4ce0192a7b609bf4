/** Says why a run never ends, in the names of the source. */
import { present } from "../../core/errors.js";
import { holds } from "../../formula/evaluate.js";
import { type Condition, condition, type Formula, number } from "../../formula/formula.js";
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

/** A condition on a remainder by 2 is said in a word. */
function describeCondition(test: Condition): string {
  const [side, other] = test.left.kind === "number" ? [test.right, test.left] : [test.left, test.right];
  if (side.kind !== "apply" || side.operator !== "mod" || other.kind !== "number") return printCondition(test);
  const [dividend, modulus] = side.args.map(printFormula);
  const isMetBy = (remainder: number): boolean => {
    const replaced = (part: Formula): Formula => (part === side ? number(remainder) : part);
    return holds(condition(replaced(test.left), test.relation, replaced(test.right)), new Map());
  };
  if (modulus !== "2" || isMetBy(0) === isMetBy(1)) return printCondition(test);
  return `${present(dividend)} ${isMetBy(0) ? "even" : "odd"}`;
}

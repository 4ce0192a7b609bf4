/** Says why a run never ends, in the names of the source. */
import { present } from "../../base/errors.js";
import { holds } from "../../logic/evaluate.js";
import { type Condition, condition, type Formula, number } from "../../logic/formula.js";
import { printCondition, printFormula } from "../../logic/print.js";
import type { Activation } from "../../relations/interpret.js";
import type { CallSet } from "./closed.js";
import type { Slice } from "./slice.js";

/** The last call of the stack stands earlier in it too. */
export function describeRepeat(slice: Slice, stack: readonly Activation[]): string {
  const last = present(stack.at(-1));
  const isSame = ({ recurrence, args }: Activation): boolean =>
    recurrence === last.recurrence && args.every((value, index) => value === last.args[index]);
  const [next, ...more] = stack.slice(stack.findIndex(isSame) + 1, -1);
  const call = describeCall(slice, last);
  const { parameters } = present(slice.system.recurrences.get(last.recurrence));
  const steering = parameters.filter((name) => slice.keeps(last.recurrence, name));
  if (next === undefined && steering.length === 0) return `every call of ${call} calls ${call} again`;
  if (next === undefined) return `${call} calls itself with the same ${steering.join(" and ")}`;
  const others = more.length === 0 ? "" : ` and ${more.length} more call${more.length === 1 ? "" : "s"}`;
  return `${call} leads back to itself through ${describeCall(slice, next)}${others}`;
}

export function describeClosedSet(slice: Slice, set: CallSet, reached: Activation): string {
  const parts = [...set].map(([name, conditions]) => {
    const restriction = conditions.length === 0 ? "" : ` with ${conditions.map(describeCondition).join(" and ")}`;
    return `of ${sourceName(slice, name)}${restriction}`;
  });
  const calls = [...new Set(parts)].join(" or ");
  return `the run reaches ${describeCall(slice, reached)}, and every call ${calls} leads to another such call`;
}

/** An argument that no test depends on is left out, since the slice does not compute it. */
function describeCall(slice: Slice, { recurrence, args }: Activation): string {
  const { parameters } = present(slice.system.recurrences.get(recurrence));
  const values = parameters.flatMap((name, index) =>
    slice.keeps(recurrence, name) ? [`${name} = ${present(args[index])}`] : [],
  );
  return sourceName(slice, recurrence) + (values.length === 0 ? "" : `(${values.join(", ")})`);
}

function sourceName(slice: Slice, recurrence: string): string {
  return present(slice.system.recurrences.get(recurrence)).origin.name;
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

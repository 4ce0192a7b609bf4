/** Rough readings of how a system recurses. They only guide the choice of measures. */
import { components } from "../../base/graph.js";
import { type Formula, sortOf, variablesOf } from "../../logic/formula.js";
import { namesIn, soleAtom } from "../../logic/polynomial.js";
import { groupsOf } from "../groups.js";
import { differenceOf } from "../guards.js";
import { constantOf, linear } from "../linear.js";
import { type Call, type Path, pathsOf, type Recurrence, type RecurrenceSystem } from "../system.js";

/** The members of the groups that can go round a cycle of calls without passing a smaller part of anything. */
export function withoutDescent(system: RecurrenceSystem): Recurrence[] {
  return groupsOf(system).flatMap(({ members, recursive }) => {
    const level = ({ body }: Recurrence): Recurrence[] => {
      const calls = pathsOf(body).flatMap((path) => {
        const smaller = new Set(splitsOn(path).flat());
        return callsOn(path).filter(({ args }) => !args.some((argument) => isSmaller(argument, smaller)));
      });
      return members.filter(({ name }) => calls.some(({ callee }) => callee === name));
    };
    return recursive && components(members, level).some(({ cyclic }) => cyclic) ? members : [];
  });
}

/** For each split of a tree on each path, how many of its subtrees are handed to calls. */
export function subtreesFollowed({ entry, recurrences }: RecurrenceSystem): number[] {
  return [entry, ...recurrences.values()].flatMap(({ body }) =>
    pathsOf(body).flatMap((path) => {
      const passed = variablesOf(...callsOn(path).flatMap(({ args }) => args));
      const trees = splitsOn(path).filter((parts) => parts.some((name) => name.startsWith("size(")));
      return trees.map((parts) => parts.filter((name) => passed.has(name)).length);
    }),
  );
}

function callsOn({ steps }: Path): Call[] {
  return steps.flatMap((step) => (step.kind === "call" ? [step.call] : []));
}

/** For each constraint such as `l + r + 1 = n`, its fresh parts. */
function splitsOn({ steps, fresh }: Path): string[][] {
  return steps.flatMap((step) => {
    if (step.kind !== "assume") return [];
    const difference = differenceOf(step.test);
    const constant = constantOf(difference);
    const parts = difference.filter(({ coefficient }) => constant !== 0n && coefficient.sign > 0 === constant > 0n);
    return [namesIn(parts).filter((name) => fresh.includes(name) && sortOf(name) === "Nat")];
  });
}

function isSmaller(argument: Formula, parts: ReadonlySet<string>): boolean {
  const form = linear(argument);
  const [first, ...others] = form.summands.flatMap(({ monomial }) => soleAtom(monomial) ?? []);
  if (first === undefined || others.length > 0) return false;
  if (first.operator === null) return parts.has(first.key) && constantOf(form) === 0n;
  const taken = first.operator === "monus" ? first.args[1]?.value : null;
  return namesIn(form).every((name) => sortOf(name) === "Nat") && (taken?.floor() ?? 0n) > constantOf(form);
}

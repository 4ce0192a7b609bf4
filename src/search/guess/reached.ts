/** The arguments at which the entry, on small inputs, calls the members of a group. */
import type { Valuation } from "../arithmetic/normalise.js";
import { present } from "../../base/errors.js";
import { predecessors, reachable } from "../../base/graph.js";
import { callsOf } from "../../relations/system.js";
import { checkDeadline, type Deadline } from "../../base/tools.js";
import type { Condition } from "../../logic/formula.js";
import type { Knowledge } from "../knowledge.js";
import { INVARIANTS } from "../limits.js";
import { smallPoints } from "./points.js";
import type { Member, View } from "./view.js";

export function reachedPoints(
  view: View,
  knowledge: Knowledge,
  inputs: readonly Condition[],
  deadline: Deadline,
): Map<Member, Valuation[]> {
  const { system, shortcut } = knowledge;
  // A closed form would hide the calls below it.
  const callers = predecessors(
    [system.entry, ...system.recurrences.values()].map(({ name }) => name),
    (name) => callsOf(knowledge.recurrence(name).body).map(({ callee }) => callee),
  );
  const above = reachable(
    view.map(({ name }) => name),
    callers,
  );
  const interpreter = knowledge.sampler((name, args) => (above.has(name) ? null : shortcut(name, args)));
  const { name, parameters } = system.entry;
  for (const point of smallPoints(
    { parameters, active: parameters, given: inputs, landmarks: [] },
    INVARIANTS.inputs,
  )) {
    checkDeadline(deadline);
    interpreter.run(name, [...point.values()], INVARIANTS.fuel);
  }
  return new Map(
    view.map((member) => {
      const all = interpreter.reached(member.name);
      const stride = Math.ceil(all.length / INVARIANTS.points) | 1;
      const kept = all.filter((_, index) => index % stride === 0 || index < INVARIANTS.inputs);
      return [member, kept.map((args) => new Map(member.parameters.map((key, at) => [key, present(args[at])])))];
    }),
  );
}

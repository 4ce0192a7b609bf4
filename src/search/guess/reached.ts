/** The arguments at which the entry, on small inputs, calls the members of a group. */
import type { Valuation } from "../arithmetic/normalise.js";
import { present } from "../../base/errors.js";
import { checkDeadline, type Deadline } from "../../base/tools.js";
import type { Condition } from "../../logic/formula.js";
import { Interpreter } from "../../relations/interpret.js";
import type { Knowledge } from "../knowledge.js";
import { smallPoints } from "./points.js";
import type { Member, View } from "./view.js";

const INPUTS = 50;
const FUEL = 300;
const MAX_POINTS = 400;

export function reachedPoints(
  view: View,
  knowledge: Knowledge,
  inputs: readonly Condition[],
  deadline: Deadline,
): Map<Member, Valuation[]> {
  const { system, shortcut } = knowledge;
  const inside = (name: string): boolean => view.some((member) => member.name === name);
  const interpreter = new Interpreter(system, (name, args) => (inside(name) ? null : shortcut(name, args)));
  const { name, parameters } = system.entry;
  let left = INPUTS;
  for (const point of smallPoints({ parameters, active: parameters, given: inputs, landmarks: [] })) {
    if (left-- === 0) break;
    checkDeadline(deadline);
    interpreter.run(name, [...point.values()], FUEL);
  }
  return new Map(
    view.map((member) => {
      const all = interpreter.reached(member.name);
      const stride = Math.ceil(all.length / MAX_POINTS) | 1;
      const kept = all.filter((_, index) => index % stride === 0 || index < INPUTS);
      return [member, kept.map((args) => new Map(member.parameters.map((key, at) => [key, present(args[at])])))];
    }),
  );
}

/** A run of the machine that makes a call again before that call has returned. It then does so for ever. */
import { present } from "../../base/errors.js";
import { type Code, compiled, type Instruction, isInstruction } from "../../core/machine/code.js";
import { Machine } from "../../core/machine/machine.js";
import { bind, type Binding, type Environment, type Stack } from "../../core/machine/state.js";
import type { Program, Term } from "../../core/term.js";
import { OPAQUE_FUNCTION, type Value } from "../../core/value.js";

/** A β-step: the argument, then the function, as two bindings. */
interface Entry {
  readonly call: Binding;
  readonly stack: Stack;
}

/** A function that is called so within `fuel` transitions, or null. This is Brent's search for a cycle. */
export function repeatedCall(program: Program, inputs: readonly Value[], fuel: number): Term | null {
  const machine = new Machine(compiled(program), inputs, true);
  /** For each function, an earlier call that is held against the later ones, and the number of calls so far. */
  const marks = new Map<Code, { entry: Entry; calls: number }>();
  while (machine.steps < fuel) {
    const focus = machine.process;
    if (machine.advance(machine.steps + 1) !== "paused") break;
    if (machine.rule !== "beta") continue;
    const frame = present(focus.stack);
    const [callee, argument] = frame.kind === "function" ? [frame, focus] : [focus, frame];
    const held = isInstruction(argument.code) ? argument.environment : null;
    const entry = { call: bind(argument.code, held, bind(callee.code, callee.environment, null)), stack: frame.next };
    const mark = marks.get(callee.code) ?? { entry, calls: 0 };
    marks.set(callee.code, mark);
    const isPending = mark.calls > 0 && restsOn(entry.stack, mark.entry.stack);
    if (isPending && sameBindings(entry.call, mark.entry.call)) return (callee.code as Instruction).term;
    mark.calls++;
    if (!isPending || (mark.calls & (mark.calls - 1)) === 0) mark.entry = entry;
  }
  return null;
}

/** A frame that has been popped never comes back, so the machine has not yet looked at `base`. */
function restsOn(stack: Stack, base: Stack): boolean {
  let rest = stack;
  while (rest !== null && rest.size > (base?.size ?? 0)) rest = rest.next;
  return rest === base;
}

/** Mutual recursion makes environments cyclic, so a pair that is met again is taken as equal. */
function sameBindings(first: Environment, second: Environment): boolean {
  const environments = [[first, second] as const];
  const codes: (readonly [Code, Code])[] = [];
  const met = new Map<object, Set<object>>();
  const isNew = (one: object, other: object): boolean => {
    const partners = met.get(one) ?? new Set();
    met.set(one, partners);
    return partners.size < partners.add(other).size;
  };
  for (;;) {
    for (let pair = codes.pop(); pair !== undefined; pair = codes.pop()) {
      const [one, other] = pair;
      if (Object.is(one, other)) continue;
      if (typeof one !== "object" || typeof other !== "object") return false;
      if (isInstruction(one) || isInstruction(other)) return false;
      if (one.head !== other.head || one.head === OPAQUE_FUNCTION.head) return false;
      if (isNew(one, other)) codes.push(...one.fields.map((field, at) => [field, present(other.fields[at])] as const));
    }
    const next = environments.pop();
    if (next === undefined) return true;
    const [one, other] = next;
    if (one === other) continue;
    if (one === null || other === null) return false;
    if (!isNew(one, other)) continue;
    codes.push([one.code, other.code]);
    environments.push([one.next, other.next], [one.environment, other.environment]);
  }
}

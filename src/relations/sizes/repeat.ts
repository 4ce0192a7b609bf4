/** A run of the machine that makes a call again before that call has returned. It then does so for ever. */
import { present } from "../../base/errors.js";
import { type Code, compiled, Instruction } from "../../core/machine/code.js";
import { Machine, type Process } from "../../core/machine/machine.js";
import type { Environment, Stack } from "../../core/machine/state.js";
import type { Program, Term } from "../../core/term.js";
import { OPAQUE_FUNCTION, type Value } from "../../core/value.js";

/** The body of a function that is entered so within `fuel` transitions, or null. This is Brent's search for a cycle. */
export function repeatedCall(program: Program, inputs: readonly Value[], fuel: number): Term | null {
  const machine = new Machine(compiled(program), inputs, true);
  /** For each body, an earlier entry to it that is held against the later ones, and the entries so far. */
  const marks = new Map<Code, { entry: Process; entries: number }>();
  while (machine.steps < fuel && machine.advance(machine.steps + 1) === "paused") {
    const { process, rule } = machine;
    const { code } = process;
    if (rule !== "beta" || !(code instanceof Instruction) || code.kind === "lambda") continue;
    const mark = marks.get(code) ?? { entry: process, entries: 0 };
    marks.set(code, mark);
    const isPending = mark.entries > 0 && restsOn(process.stack, mark.entry.stack);
    if (isPending && sameBindings(process.environment, mark.entry.environment)) return code.term;
    mark.entries++;
    if (!isPending || (mark.entries & (mark.entries - 1)) === 0) mark.entry = process;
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
      if (one instanceof Instruction || other instanceof Instruction) return false;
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

import { InternalError } from "../../base/errors.js";
import type { Span } from "../../base/span.js";
import { PRIMITIVES } from "../primitives.js";
import type { Binary, Construct, Match, Primitive, Tick } from "../term.js";
import { type Data, UNIT_VALUE, type Value } from "../value.js";
import { applied, type Code, type Compiled, type Instruction, isInstruction } from "./code.js";
import { isLong, LongValues, operate } from "./numbers.js";
import {
  bind,
  bindFields,
  type Binding,
  type Closure,
  extend,
  extendMutually,
  type Frame,
  lookUp,
  push,
  type Rule,
  type Stack,
  stored,
  valuesOf,
} from "./state.js";

/** What one owner has cost so far. */
export interface Tally {
  weight: number;
  steps: number;
  entries: number;
  /** How often a tick of each amount was evaluated. */
  readonly ticks: Map<number, number>;
}

/** A process of the paper: a closure against a stack. */
export interface Process extends Closure {
  readonly stack: Stack;
}

/** `long`: a number or a string grew too long. `paused`: the steps asked for are done, and the machine can go on. */
export type Status = "finished" | "raised" | "paused" | "long";

/**
 * The CEK machine (by value) and the Krivine machine (by name) of Dal Lago and Petit, section 3. As there, they share
 * all rules but those for a function or a fixpoint in focus. `tick`, `define`, `mutual` and the look-up of an
 * abbreviation are no transitions. Nothing here reads the tables of src/core/cost.ts, for which the machines are the
 * oracle.
 */
export class Machine {
  readonly tallies: readonly Tally[];
  readonly globals: Binding[] = [];
  process: Process;
  steps = 0;
  /** The last transition. */
  rule: Rule | null = null;
  /** The first subtraction of naturals that stopped at 0. */
  truncated: Span | null = null;
  readonly longValues = new LongValues();
  private readonly argumentFirst: boolean;

  constructor(
    compiled: Compiled,
    inputs: readonly Value[],
    private readonly byValue: boolean,
  ) {
    this.tallies = compiled.owners.map(() => ({ weight: 0, steps: 0, entries: 0, ticks: new Map() }));
    this.process = { code: applied(compiled, inputs), environment: null, stack: null };
    this.argumentFirst = compiled.argumentFirst;
  }

  /** Makes transitions until `limit` have been made in all. It pauses early after making a long value. */
  advance(limit: number): Status {
    const { byValue, argumentFirst, globals, tallies } = this;
    let { code, environment, stack } = this.process;
    let { steps, rule } = this;
    let status: Status = "paused";
    for (;;) {
      const focus: Instruction | null = isInstruction(code) ? code : null;
      if (focus !== null && focus.kind !== "lambda" && (focus.kind !== "fix" || !byValue)) {
        const { kind, parts } = focus;
        const tally = tallies[focus.owner] as Tally;

        // Moves that are no transitions.
        if (kind === "tick") {
          const amount = (focus.term as Tick).amount ?? 1;
          tally.ticks.set(amount, (tally.ticks.get(amount) ?? 0) + 1);
          code = parts[0] as Code;
          continue;
        }
        if (kind === "variable" && focus.marked) {
          ({ code, environment } = lookUp(focus, environment, globals));
          continue;
        }
        if (kind === "define") {
          code = parts[0] as Code;
          stack = push("define", focus, 0n, environment, stack);
          if (!byValue) {
            environment = extend(focus, code, environment, environment, globals);
            [code, stack] = [parts[1] as Code, stack.next];
          } else if (isInstruction(code) && code.kind === "variable") {
            ({ code, environment } = lookUp(code, environment, globals));
          }
          continue;
        }
        if (kind === "mutual") {
          environment = extendMutually(focus, environment, globals);
          code = parts.at(-1) as Code;
          continue;
        }

        if (steps >= limit) break;
        steps++;
        tally.steps++;
        code = parts[0] as Code;
        switch (kind) {
          case "variable":
            rule = "look up";
            if (!byValue) tally.weight++;
            ({ code, environment } = lookUp(focus, environment, globals));
            break;
          case "application":
            rule = "apply";
            stack = push(
              argumentFirst ? "callee" : "argument",
              focus,
              parts[argumentFirst ? 0 : 1] as Code,
              environment,
              stack,
            );
            if (argumentFirst) code = parts[1] as Code;
            break;
          case "fix":
            rule = "unfold";
            environment = bind(focus, environment, environment);
            break;
          case "ifz":
          case "match":
          case "try":
            rule = kind === "try" ? kind : "test";
            stack = push(kind, focus, 0n, environment, stack);
            break;
          case "succ":
          case "pred":
          case "raise":
            rule = "operand";
            stack = push(kind, focus, 0n, null, stack);
            break;
          case "binary":
            rule = "operand";
            stack = push("left", focus, 0n, environment, stack);
            break;
          default:
            rule = parts.length === 0 ? "build" : "operand";
            if (parts.length > 0) stack = push("operands", focus, UNIT_VALUE, environment, stack);
            code = parts.at(-1) ?? { head: (focus.term as Construct).head, fields: UNIT_VALUE.fields };
        }
        continue;
      }

      // A value meets the top of the stack.
      const held = focus === null ? null : environment;
      if (stack === null) {
        if (focus !== null) throw new InternalError("a run ended in a function");
        if (status === "paused") status = "finished";
        break;
      }
      const frame: Frame = stack;
      // The term that pays for the transition.
      let payer = frame.origin;
      if (frame.kind === "define") {
        environment = extend(payer, code, held, frame.environment, globals);
        code = payer.parts[1] as Code;
        stack = frame.next;
        continue;
      }
      if (steps >= limit) break;
      steps++;
      stack = frame.next;
      if (frame.kind === "callee" || (frame.kind === "argument" && byValue)) {
        rule = "swap";
        stack = push(frame.kind === "callee" ? "value" : "function", payer, code, held, stack);
        ({ code, environment } = frame);
      } else if (frame.kind === "argument" || frame.kind === "function" || frame.kind === "value") {
        const inFocus = frame.kind !== "function";
        payer = (inFocus ? code : frame.code) as Instruction;
        const closing = inFocus ? environment : frame.environment;
        const argument = inFocus ? frame.code : code;
        const argumentHeld = inFocus ? frame.environment : held;
        const tally = tallies[payer.owner] as Tally;
        if (byValue && !payer.weightless) tally.weight++;
        if (payer.kind === "fix") {
          rule = "unfold";
          stack = push("argument", payer, argument, argumentHeld, stack);
          environment = payer.marked ? closing : bind(payer, closing, closing);
        } else {
          rule = "beta";
          if (payer.marked) tally.entries++;
          environment = extend(payer, argument, argumentHeld, closing, globals);
        }
        code = payer.parts[0] as Code;
      } else if (frame.kind === "ifz") {
        rule = "branch";
        environment = frame.environment;
        if (code !== 0n && payer.marked) environment = bind((code as bigint) - 1n, null, environment);
        code = payer.parts[code === 0n ? 1 : 2] as Code;
      } else if (frame.kind === "match") {
        rule = "branch";
        const data = code as Data;
        const position = (payer.term as Match).cases.findIndex(({ head }) => head === data.head);
        environment = position < 0 ? frame.environment : bindFields(data, frame.environment);
        code = payer.parts.at(position < 0 ? -1 : position + 1) as Code;
      } else if (frame.kind === "left") {
        rule = "operand";
        stack = push("right", payer, code, null, stack);
        environment = frame.environment;
        code = payer.parts[1] as Code;
      } else if (frame.kind === "operands" && valuesOf(frame).length + 1 < payer.parts.length) {
        rule = "operand";
        const fields = [stored(code, held), ...valuesOf(frame)];
        stack = push("operands", payer, { head: UNIT_VALUE.head, fields }, frame.environment, stack);
        environment = frame.environment;
        code = payer.parts.at(-1 - fields.length) as Code;
      } else if (frame.kind === "try") {
        rule = "leave";
      } else if (frame.kind === "raise") {
        rule = "raise";
        let handler: Frame | null = null;
        for (; stack !== null && handler === null; stack = stack.next) {
          const owed = transitionsLeft(stack);
          steps += owed;
          (tallies[stack.origin.owner] as Tally).steps += owed;
          if (stack.kind === "try") handler = stack;
        }
        if (handler === null) status = "raised";
        else [code, environment] = [handler.origin.parts[1] as Code, bind(code, null, handler.environment)];
      } else {
        rule =
          frame.kind === "succ" || frame.kind === "pred"
            ? frame.kind
            : payer.kind === "construct"
              ? "build"
              : "operator";
        code = this.compute(frame, focus === null ? (code as Value) : stored(code, held));
        environment = null;
        if (isLong(code)) {
          limit = steps;
          if (!this.longValues.admits(code)) status = "long";
        }
      }
      (tallies[payer.owner] as Tally).steps++;
    }
    this.process = { code, environment, stack };
    this.steps = steps;
    this.rule = rule;
    return status;
  }

  /** The value of the operation that waits in the frame, given the operand that came last. */
  private compute(frame: Frame, last: Value): Value {
    const { kind, origin, code } = frame;
    if (kind === "operands") {
      const term = origin.term as Primitive | Construct;
      const fields = [last, ...valuesOf(frame)];
      return term.kind === "construct" ? { head: term.head, fields } : PRIMITIVES[term.operator].apply(...fields);
    }
    const operand = last as bigint;
    if (kind === "succ") return operand + 1n;
    if (kind === "pred") return operand === 0n ? 0n : operand - 1n;
    const { operator, span } = origin.term as Binary;
    if (operator === "-" && (code as bigint) < operand) this.truncated ??= span;
    return operate(operator, code as bigint, operand);
  }
}

/** An exception takes as many steps to pass a frame as the frame's term had still to make, its subterms aside. */
function transitionsLeft(frame: Frame): number {
  const { kind, origin } = frame;
  if (kind === "operands") return origin.parts.length - valuesOf(frame).length;
  if (kind === "left") return 2;
  return kind === "define" || kind === "function" || kind === "value" ? 0 : 1;
}

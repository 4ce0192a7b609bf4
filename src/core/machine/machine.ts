import { InternalError, present } from "../../base/errors.js";
import type { Binary } from "../term.js";
import { applied, type Code, type Compiled, type Instruction, LOCAL } from "./code.js";
import { LONG, LongNumbers, operate } from "./numbers.js";
import { bind, type Binding, type Environment, push, type Rule, type Stack } from "./state.js";

/** What one owner has cost so far. */
export interface Tally {
  weight: number;
  steps: number;
  ticks: number;
  entries: number;
}

/** A process of the paper: a closure against a stack. */
export interface Process {
  readonly code: Code;
  readonly environment: Environment;
  readonly stack: Stack;
}

/** `number`: a number grew too long. `paused`: the steps asked for are done, and the machine can go on. */
export type Status = "finished" | "paused" | "number";

/**
 * The CEK machine (by value) and the Krivine machine (by name) of Dal Lago and Petit, section 3. As there, they share
 * all rules but those for a function or a fixpoint in focus. `tick`, `define` and the look-up of an abbreviation are
 * no transitions. Nothing here reads the tables of src/core/cost.ts, for which the machines are the oracle.
 */
export class Machine {
  readonly tallies: readonly Tally[];
  readonly globals: Binding[] = [];
  process: Process;
  steps = 0;
  /** The last transition. */
  rule: Rule | null = null;
  readonly longNumbers = new LongNumbers();

  constructor(
    compiled: Compiled,
    inputs: readonly bigint[],
    private readonly byValue: boolean,
  ) {
    this.tallies = compiled.owners.map(() => ({ weight: 0, steps: 0, ticks: 0, entries: 0 }));
    this.process = { code: applied(compiled, inputs), environment: null, stack: null };
  }

  /** Makes transitions until `limit` have been made in all. It pauses early after making a long number. */
  advance(limit: number): Status {
    const { byValue, globals, tallies } = this;
    let { code, environment, stack } = this.process;
    let { steps, rule } = this;
    let status: Status = "paused";
    for (;;) {
      if (typeof code !== "bigint") {
        // Moves that are no transitions.
        if (code.kind === "tick") {
          (tallies[code.owner] as Tally).ticks++;
          code = code.first;
          continue;
        }
        if (code.kind === "variable" && code.marked) {
          ({ code, environment } = lookUp(code, environment, globals));
          continue;
        }
        if (code.kind === "define") {
          const value = code.first;
          const known = byValue && typeof value !== "bigint" && value.kind === "variable";
          const closure = known ? lookUp(value, environment, globals) : { code: value, environment };
          environment = extend(code, closure.code, closure.environment, environment, globals);
          code = code.second;
          continue;
        }
      } else if (stack === null) {
        if (status === "paused") status = "finished";
        break;
      }
      if (steps >= limit) break;
      steps++;

      // The term that pays for the transition.
      let payer: Instruction;
      if (typeof code !== "bigint" && code.kind !== "lambda" && (code.kind !== "fix" || !byValue)) {
        payer = code;
        switch (code.kind) {
          case "variable":
            rule = "look up";
            if (!byValue) (tallies[payer.owner] as Tally).weight++;
            ({ code, environment } = lookUp(payer, environment, globals));
            break;
          case "application":
            rule = "apply";
            stack = push("argument", payer, payer.second, environment, stack);
            code = payer.first;
            break;
          case "fix":
            rule = "unfold";
            environment = bind(payer, environment, environment);
            code = payer.first;
            break;
          case "ifz":
            rule = "test";
            stack = push("ifz", payer, 0n, environment, stack);
            code = payer.first;
            break;
          case "succ":
          case "pred":
            rule = "operand";
            stack = push(code.kind, payer, 0n, null, stack);
            code = payer.first;
            break;
          default:
            rule = "operand";
            stack = push("left", payer, 0n, environment, stack);
            code = payer.first;
        }
        (tallies[payer.owner] as Tally).steps++;
        continue;
      }

      // A value meets the top of the stack.
      if (stack === null) throw new InternalError("a run ended in a function");
      const frame = stack;
      const held = typeof code === "bigint" ? null : environment;
      stack = frame.next;
      payer = frame.origin;
      if (frame.kind === "argument" && byValue) {
        rule = "swap";
        stack = push("function", payer, code, held, stack);
        ({ code, environment } = frame);
      } else if (frame.kind === "argument" || frame.kind === "function") {
        payer = (byValue ? frame.code : code) as Instruction;
        const tally = tallies[payer.owner] as Tally;
        if (byValue) tally.weight++;
        if (payer.kind === "fix") {
          rule = "unfold";
          stack = push("argument", payer, code, held, stack);
          environment = bind(payer, frame.environment, frame.environment);
        } else {
          rule = "beta";
          if (payer.marked) tally.entries++;
          if (byValue) environment = extend(payer, code, held, frame.environment, globals);
          else environment = extend(payer, frame.code, frame.environment, environment, globals);
        }
        code = payer.first;
      } else if (frame.kind === "ifz") {
        rule = "branch";
        environment = frame.environment;
        if (code !== 0n && payer.marked) environment = bind((code as bigint) - 1n, null, environment);
        code = code === 0n ? payer.second : payer.third;
      } else if (frame.kind === "left") {
        rule = "operand";
        stack = push("right", payer, code, null, stack);
        environment = frame.environment;
        code = payer.second;
      } else {
        const operand = code as bigint;
        rule = frame.kind === "right" ? "operator" : frame.kind;
        if (frame.kind === "succ") code = operand + 1n;
        else if (frame.kind === "pred") code = operand === 0n ? 0n : operand - 1n;
        else code = operate((payer.term as Binary).operator, frame.code as bigint, operand);
        environment = null;
        if (code >= LONG) {
          limit = steps;
          if (!this.longNumbers.admits(code)) status = "number";
        }
      }
      (tallies[payer.owner] as Tally).steps++;
    }
    this.process = { code, environment, stack };
    this.steps = steps;
    this.rule = rule;
    return status;
  }
}

export function lookUp(variable: Instruction, environment: Environment, globals: readonly Binding[]): Binding {
  if (variable.slot !== LOCAL) return present(globals[variable.slot]);
  let binding = environment as Binding;
  for (let distance = variable.distance; distance > 0; distance--) binding = binding.next as Binding;
  return binding;
}

/** The environment `next` once the variable of `binder` is bound to a closure. */
function extend(
  binder: Instruction,
  code: Code,
  held: Environment,
  next: Environment,
  globals: Binding[],
): Environment {
  if (binder.slot === LOCAL) return bind(code, held, next);
  globals[binder.slot] = bind(code, held, null);
  return next;
}

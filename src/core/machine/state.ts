import type { Code, Instruction } from "./code.js";

/** The innermost binding of an environment: a closure, then the other bindings. */
export interface Binding {
  readonly code: Code;
  readonly environment: Environment;
  readonly next: Environment;
  /** The longest chain of bindings that this one keeps alive. */
  readonly depth: number;
}

export type Environment = Binding | null;

/**
 * The top of a stack. `argument` and `function` hold a closure, `ifz` and `left` the environment of what is still to
 * run, and `right` the value of the left operand.
 */
export interface Frame {
  readonly kind: "argument" | "function" | "ifz" | "succ" | "pred" | "left" | "right";
  /** The term that pushed it. */
  readonly origin: Instruction;
  readonly code: Code;
  readonly environment: Environment;
  readonly next: Stack;
  /** An estimate of the objects that the stack keeps alive. */
  readonly size: number;
}

export type Stack = Frame | null;

/** The name of a transition. */
export type Rule =
  "apply" | "swap" | "beta" | "unfold" | "look up" | "test" | "branch" | "operand" | "succ" | "pred" | "operator";

export function bind(code: Code, environment: Environment, next: Environment): Binding {
  const depth = 1 + Math.max(environment === null ? 0 : environment.depth, next === null ? 0 : next.depth);
  return { code, environment, next, depth };
}

export function push(
  kind: Frame["kind"],
  origin: Instruction,
  code: Code,
  environment: Environment,
  next: Stack,
): Frame {
  const size = (next === null ? 0 : next.size) + (environment === null ? 1 : 3);
  return { kind, origin, code, environment, next, size };
}

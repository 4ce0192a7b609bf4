import { present } from "../../base/errors.js";
import { type Data, OPAQUE_FUNCTION, type Value } from "../value.js";
import { type Code, type Instruction, isInstruction, LOCAL } from "./code.js";

export interface Closure {
  readonly code: Code;
  readonly environment: Environment;
}

/** The innermost binding of an environment: a closure, then the other bindings. */
export interface Binding extends Closure {
  /** Changed only to tie the knot of a mutual recursion. */
  environment: Environment;
  readonly next: Environment;
  /** The longest chain of bindings that this one keeps alive. */
  readonly depth: number;
}

export type Environment = Binding | null;

/**
 * The top of a stack. `argument` and `function` hold a closure, and so do `callee` and `value`, which take their place
 * where the argument goes first. `right` holds the value of the left operand, and `operands` the values of
 * the last operands, as the fields of its `code`. The others are named after the term that
 * waits, and hold the environment of what is still to run.
 */
export interface Frame extends Closure {
  readonly kind:
    | ("argument" | "function" | "callee" | "value")
    | ("ifz" | "succ" | "pred" | "left" | "right")
    | ("define" | "operands" | "match" | "raise" | "try");
  /** The term that pushed it. */
  readonly origin: Instruction;
  readonly next: Stack;
  /** An estimate of the objects that the stack keeps alive. */
  readonly size: number;
}

export type Stack = Frame | null;

/** The name of a transition. */
export type Rule =
  | ("apply" | "swap" | "beta" | "unfold" | "look up" | "test" | "branch" | "operand" | "succ" | "pred" | "operator")
  | ("build" | "raise" | "try" | "leave");

export function valuesOf({ code }: Frame): readonly Value[] {
  return (code as Data).fields;
}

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

export function lookUp(variable: Instruction, environment: Environment, globals: readonly Binding[]): Binding {
  if (variable.slot !== LOCAL) return present(globals[variable.slot]);
  let binding = environment as Binding;
  for (let distance = variable.distance; distance > 0; distance--) binding = binding.next as Binding;
  return binding;
}

/** The environment `next` once the variable of `binder` is bound to a closure. */
export function extend(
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

/** The environment `next` once the functions of a mutual recursion are bound, each closed by that environment. */
export function extendMutually({ parts, slot }: Instruction, next: Environment, globals: Binding[]): Environment {
  let inner = next;
  const bindings = parts.slice(0, -1).map((code, position) => {
    if (slot === LOCAL) return (inner = bind(code, null, inner));
    return (globals[slot + position] = bind(code, null, null));
  });
  for (const binding of bindings) binding.environment = inner;
  return inner;
}

/** A function in a field. To all but the machine it is `OPAQUE_FUNCTION`. */
type StoredFunction = Data & Closure;

export function stored(code: Code, environment: Environment): Value {
  if (!isInstruction(code)) return code;
  const value: StoredFunction = { ...OPAQUE_FUNCTION, code, environment };
  return value;
}

export function bindFields({ fields }: Data, next: Environment): Environment {
  let inner = next;
  for (const field of fields) {
    const closure = typeof field === "object" && field.head === OPAQUE_FUNCTION.head ? (field as StoredFunction) : null;
    inner = closure === null ? bind(field, null, inner) : bind(closure.code, closure.environment, inner);
  }
  return inner;
}

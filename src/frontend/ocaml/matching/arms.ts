/** What both ways of compiling a match share. */
import { present } from "../../../base/errors.js";
import type { Span } from "../../../base/span.js";
import type { TypedPattern } from "../typing/patterns.js";
import { BOOL, UNIT } from "../typing/predefined.js";
import {
  type Binder,
  conditional,
  literal,
  newBinder,
  primitive,
  truth,
  type Typed,
  type TypedCase,
  unit,
  variable,
  weightless,
} from "../typing/typed.js";
import { arrowsOf } from "../typing/types.js";

export interface Arm {
  readonly pattern: TypedPattern;
  readonly binders: readonly Binder[];
  readonly guard: Typed | null;
  readonly body: Typed;
}

/** The term for a value that no arm takes. Most matches never need it. */
export type Failure = () => Typed;

export type PatternOf<Kind extends TypedPattern["kind"]> = TypedPattern & { readonly kind: Kind };

/** Names `body` as a function of `binders`, so that several places can go on with it at no cost. */
export function joinPoint(binders: readonly Binder[], body: Typed): { binder: Binder; value: Typed; call: Typed } {
  const { span } = body;
  const value = weightless(binders.length > 0 ? binders : [newBinder("_", UNIT)], body, span);
  const binder = newBinder(null, value.type);
  const arrows = arrowsOf(value.type);
  const operands = binders.length > 0 ? binders.map((each) => variable(each, span)) : [unit(span)];
  const call = operands.reduce<Typed>(
    (callee, argument, position) => ({
      kind: "application",
      callee,
      argument,
      type: present(arrows[position]).to,
      span,
    }),
    variable(binder, span),
  );
  return { binder, value, call };
}

export function inRange(subject: Typed, { low, high, type }: PatternOf<"range">, span: Span): Typed {
  const [least, greatest] = [literal(low, type, span), literal(high, type, span)];
  if (low === high) return primitive("=", [subject, least], BOOL, span);
  const [above, below] = [
    primitive(">=", [subject, least], BOOL, span),
    primitive("<=", [subject, greatest], BOOL, span),
  ];
  return conditional(above, below, truth(false, span), span);
}

/** A flat match. `otherwise` is asked for only if some constructor has no case. */
export function switchOn(scrutinee: Typed, cases: readonly TypedCase[], otherwise: () => Typed, span: Span): Typed {
  const { head, body } = present(cases[0]);
  const isComplete = cases.length === head.declaration.constructors.length;
  return { kind: "match", scrutinee, cases, otherwise: isComplete ? null : otherwise(), type: body.type, span };
}

/** The binder for a field that these patterns stand at. It has the first name that one of them gives it. */
export function fieldBinder(patterns: readonly TypedPattern[]): Binder {
  const names = patterns.flatMap((pattern) => (pattern.kind === "alias" ? (pattern.binder.name ?? []) : []));
  const isUsed = patterns.some(({ kind }) => kind !== "any");
  return newBinder(names[0] ?? (isUsed ? null : "_"), present(patterns[0]).type);
}

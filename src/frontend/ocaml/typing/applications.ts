/** Types names and calls. Labelled arguments are put in the order of the function's type, as OCaml evaluates them. */
import { InputError, present } from "../../../base/errors.js";
import type { Span } from "../../../base/span.js";
import { type Argument, type Expression, type ExpressionOf, type Path, unsupported } from "../syntax/ast.js";
import type { Context } from "./context.js";
import { check, infer } from "./expressions.js";
import { formatter, isFormatter } from "./formats.js";
import { NONE, OPTION, SOME } from "./predefined.js";
import { type Expansion, expansionOf } from "./primitives.js";
import {
  application,
  type Binder,
  construct,
  isCopyable,
  newBinder,
  shared,
  type Typed,
  variable,
  weightless,
} from "./typed.js";
import { applied, arrow, type Arrow, arrowsOf, resolve, type Type } from "./types.js";

export function inferName(context: Context, path: Path, span: Span): Typed {
  return inferApplication(context, { kind: "apply", callee: { kind: "name", path, span }, operands: [], span });
}

export function inferApplication(context: Context, { callee, operands, span }: ExpressionOf<"apply">): Typed {
  if (callee.kind !== "name") return applyTo(context, infer(context, callee), operands, span);
  const meaning = context.scope.lookUp("value", callee.path);
  if (meaning.kind === "binder") {
    const type = meaning.definition === null ? meaning.type : context.types.instantiate(meaning.type);
    return applyTo(context, variable(meaning, callee.span, type), operands, span);
  }
  const { primitive } = meaning;
  if (isFormatter(primitive))
    return applyPrimitive(context, formatter(primitive, operands[0]?.value, span), operands.slice(1), span);
  // `x |> f` and `f @@ x` are `f x`, so that `f` may be a primitive or have optional parameters.
  const isPipe = (primitive === "%apply" || primitive === "%revapply") && operands.length === 2;
  const [head, argument] = primitive === "%apply" ? operands : operands.toReversed();
  if (isPipe && (head?.value.kind === "name" || head?.value.kind === "apply"))
    return inferApplication(context, { kind: "apply", callee: head.value, operands: [present(argument)], span });
  const type = context.types.instantiate(meaning.type);
  return applyPrimitive(
    context,
    { type, arity: arrowsOf(type).length, expand: expansionOf(primitive) },
    operands,
    span,
  );
}

function applyPrimitive(
  context: Context,
  { type, arity, expand }: { type: Type; arity: number; expand: Expansion },
  operands: readonly Argument[],
  span: Span,
): Typed {
  const arrows = arrowsOf(type).slice(0, arity);
  const result = arrows.at(-1)?.to ?? type;
  const isSaturated = operands.length === arity || (operands.length > arity && resolve(result).kind !== "applied");
  if (isSaturated && operands.slice(0, arity).every(({ label }) => label === "")) {
    const typed = arrows.map(({ from }, position) => checkArgument(context, present(operands[position]).value, from));
    return applyTo(context, expand(typed, result, span), operands.slice(arity), span);
  }
  const parameters = arrows.map(({ from }) => newBinder(null, from));
  const body = expand(
    parameters.map((parameter) => variable(parameter, span)),
    result,
    span,
  );
  return applyTo(context, weightless(parameters, body, span), operands, span);
}

/** A parameter, and what a call gives it: an argument, `None`, or nothing yet. */
interface Slot {
  readonly parameter: Arrow;
  readonly given: Argument | "default" | "omitted";
}

function applyTo(context: Context, callee: Typed, operands: readonly Argument[], span: Span): Typed {
  if (operands.length === 0) return callee;
  const slots = slotsOf(context, callee, operands);
  const values = slots.map(({ parameter: { label, from }, given }) => {
    if (given === "omitted") return null;
    if (given === "default") return construct(NONE, [], from, span);
    if (!label.startsWith("?") || given.label.startsWith("?")) return checkArgument(context, given.value, from);
    const content = context.types.fresh();
    context.expect(applied(OPTION, [content]), from, given.value.span);
    return construct(SOME, [checkArgument(context, given.value, content)], from, given.value.span);
  });
  const gap = values.includes(null) ? values.indexOf(null) : values.length;
  const called = slots
    .slice(0, gap)
    .reduce(
      (term, { parameter }, position) => application(term, present(values[position]), parameter.to, span),
      callee,
    );
  return gap === values.length ? called : awaiting(called, slots.slice(gap), values.slice(gap), span);
}

/** A call that leaves out a parameter and gives a later one is a function of what it leaves out. */
function awaiting(callee: Typed, slots: readonly Slot[], values: readonly (Typed | null)[], span: Span): Typed {
  // OCaml's versions differ in the order in which they evaluate these.
  if ([callee, ...values].filter((value) => value !== null && !isCopyable(value)).length > 1)
    throw unsupported("partial applications out of order with several computed arguments", span);
  const from = (position: number, called: Typed, missing: readonly (readonly [Binder, Arrow])[]): Typed => {
    const slot = slots[position];
    if (slot === undefined)
      return missing.reduceRight((body, [binder, { label }]) => {
        return { ...weightless([binder], body, span), type: arrow(binder.type, body.type, label) };
      }, called);
    const { parameter } = slot;
    const next = (argument: Typed, awaited = missing): Typed =>
      from(position + 1, application(called, argument, parameter.to, span), awaited);
    const value = values[position];
    if (value) return shared(value, next, span);
    const binder = newBinder(parameter.label.slice(1) || null, parameter.from);
    return next(variable(binder, span), [...missing, [binder, parameter]]);
  };
  return shared(callee, (called) => from(0, called, []), span);
}

function slotsOf(context: Context, callee: Typed, operands: readonly Argument[]): Slot[] {
  const waiting = [...operands];
  const isPositional = omitsLabels(callee.type, operands);
  const slots: Slot[] = [];
  for (let rest = callee.type; waiting[0] !== undefined; rest = present(slots.at(-1)).parameter.to) {
    const { label, value } = waiting[0];
    if (resolve(rest).kind === "variable")
      context.types.unify(rest, arrow(context.types.fresh(), context.types.fresh(), label));
    const parameter = resolve(rest);
    if (parameter.kind !== "arrow") {
      const fault =
        slots.length === 0
          ? "is not a function"
          : label === ""
            ? "is given too many arguments"
            : `has no parameter \`${label}\``;
      const place = slots.length === 0 ? callee.span : value.span;
      throw new InputError("type", `a value of type ${context.show(callee.type)} ${fault}`, place);
    }
    const isOptional = parameter.label.startsWith("?");
    const position =
      isPositional && !isOptional ? 0 : waiting.findIndex((each) => each.label.slice(1) === parameter.label.slice(1));
    const unmatched = isOptional && waiting.some((each) => each.label === "") ? "default" : "omitted";
    slots.push({ parameter, given: position < 0 ? unmatched : present(waiting.splice(position, 1)[0]) });
  }
  return slots;
}

/** A call may drop all labels if it gives every argument that is not optional. */
function omitsLabels(type: Type, operands: readonly Argument[]): boolean {
  const arrows = arrowsOf(type);
  const required = arrows.filter(({ label }) => !label.startsWith("?"));
  const isClosed = resolve(arrows.at(-1)?.to ?? type).kind !== "variable";
  return isClosed && required.length === operands.length && operands.every(({ label }) => label === "");
}

/** A function with optional parameters may be passed for one without them, which then take their defaults. */
function checkArgument(context: Context, argument: Expression, expected: Type): Typed {
  const wanted = resolve(expected);
  const isInferred = argument.kind === "name" || argument.kind === "apply" || argument.kind === "field";
  if (!isInferred || wanted.kind !== "arrow" || wanted.label !== "") return check(context, argument, expected);
  const { span } = argument;
  let typed = infer(context, argument);
  for (const { label, from, to } of arrowsOf(typed.type)) {
    if (!label.startsWith("?")) break;
    typed = application(typed, construct(NONE, [], from, span), to, span);
  }
  context.expect(typed.type, expected, span);
  return typed;
}

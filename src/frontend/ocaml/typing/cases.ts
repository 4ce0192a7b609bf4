/** Types the constructs that match patterns: `fun`, `function`, `match` and `try`. */
import { present } from "../../../base/errors.js";
import type { Span } from "../../../base/span.js";
import { type Arm, fieldBinder } from "../matching/arms.js";
import { compileMatch } from "../matching/match.js";
import type { Case, Expression, ExpressionOf, Parameter, Pattern } from "../syntax/ast.js";
import type { Context } from "./context.js";
import { check, infer } from "./expressions.js";
import { bindNames, type CheckedPattern, checkPattern } from "./patterns.js";
import { BOOL, ERROR, EXN, MATCH_FAILURE, NONE, OK, OPTION, RESULT, SOME } from "./predefined.js";
import { type Binder, construct, newBinder, type Typed, variable } from "./typed.js";
import { applied, arrow, type Type } from "./types.js";

function checkArms(context: Context, cases: readonly Case[], subject: Type, expected: Type, outcome = false): Arm[] {
  // All the patterns come first, so that each body knows what they say of the type.
  const patterns = cases.map(({ pattern }) => checkPattern(context, pattern, subject, outcome));
  return cases.map(({ guard, body }, position) =>
    context.scope.nested(() => {
      const checked = present(patterns[position]);
      bindNames(context, checked);
      const test = guard && checked.enclose(check(context, guard, BOOL));
      return { ...checked, guard: test, body: checked.enclose(check(context, body, expected)) };
    }),
  );
}

/** `body` where `value` fits a pattern, and `Match_failure` at `span` where it does not. */
export function destructure(context: Context, value: Typed, checked: CheckedPattern, body: Typed, span: Span): Typed {
  const arm = { ...checked, guard: null, body: checked.enclose(body) };
  return compileMatch(value, [arm], () => context.failure(MATCH_FAILURE, body.type, span), span);
}

export function checkMatch(
  context: Context,
  subject: Expression,
  cases: readonly Case[],
  expected: Type,
  span: Span,
): Typed {
  const scrutinee = infer(context, subject);
  const failure = (): Typed => context.failure(MATCH_FAILURE, expected, span);
  if (!cases.some(({ pattern }) => catches(pattern)))
    return compileMatch(scrutinee, checkArms(context, cases, scrutinee.type, expected), failure, span, true);
  // `match t with exception …` matches `try Ok t with e -> Error e`.
  const type = applied(RESULT, [scrutinee.type, EXN]);
  const [caught, unwanted] = [newBinder(null, EXN), newBinder(null, EXN)];
  const handler = construct(ERROR, [variable(caught, span)], type, span);
  const outcome: Typed = {
    kind: "try",
    body: construct(OK, [scrutinee], type, span),
    binder: caught,
    handler,
    type,
    span,
  };
  const named = { kind: "alias", binder: unwanted, pattern: { kind: "any", type: EXN }, type: EXN } as const;
  const last: Arm = {
    pattern: { kind: "construct", head: ERROR, fields: [named], type },
    binders: [unwanted],
    guard: null,
    body: reraise(unwanted, expected, span),
  };
  return compileMatch(outcome, [...checkArms(context, cases, type, expected, true), last], failure, span);
}

function catches(pattern: Pattern): boolean {
  return pattern.kind === "exception" || (pattern.kind === "or" && pattern.alternatives.some(catches));
}

function reraise(binder: Binder, type: Type, span: Span): Typed {
  return { kind: "raise", operand: variable(binder, span), type, span };
}

export function checkTry(context: Context, subject: Expression, cases: readonly Case[], type: Type, span: Span): Typed {
  const body = check(context, subject, type);
  const binder = newBinder(null, EXN);
  const arms = checkArms(context, cases, EXN, type);
  const handler = compileMatch(variable(binder, span), arms, () => reraise(binder, type, span), span);
  return { kind: "try", body, binder, handler, type, span };
}

/** As in OCaml 5, patterns are matched and defaults computed once a function has all the parameters written together. */
export function checkFunction(context: Context, expression: ExpressionOf<"fun" | "function">, expected: Type): Typed {
  const { span } = expression;
  const parameters = expression.kind === "fun" ? expression.parameters : [];
  const last = expression.kind === "fun" ? expression.body : expression;
  const labels = [...parameters.map(({ label }) => label), ...(last.kind === "function" ? [""] : [])];
  const result = context.types.fresh();
  const domains = labels.map((label) => {
    const content = context.types.fresh();
    return label.startsWith("?") ? applied(OPTION, [content]) : content;
  });
  context.expect(
    domains.reduceRight<Type>((to, from, at) => arrow(from, to, labels[at]), result),
    expected,
    span,
  );
  return context.scope.nested(() => {
    const bound = parameters.map((parameter, at) =>
      bindParameter(context, parameter, present(domains[at]), at === 0 ? span : parameter.span),
    );
    const binders = bound.map(({ binder }) => binder);
    let body: Typed;
    if (last.kind === "function") {
      const arms = checkArms(context, last.cases, present(domains.at(-1)), result);
      const binder = fieldBinder(arms.map(({ pattern }) => pattern));
      binders.push(binder);
      body = compileMatch(
        variable(binder, last.span),
        arms,
        () => context.failure(MATCH_FAILURE, result, last.span),
        last.span,
      );
    } else body = check(context, last, result);
    return binders.reduceRight<Typed>(
      (inner, parameter, at) => {
        return {
          kind: "lambda",
          parameter,
          body: inner,
          weightless: false,
          type: arrow(parameter.type, inner.type, labels[at]),
          span,
        };
      },
      bound.reduceRight((inner, { enclose }) => enclose(inner), body),
    );
  });
}

function bindParameter(
  context: Context,
  { label, pattern, fallback }: Parameter,
  type: Type,
  span: Span,
): { binder: Binder; enclose: (body: Typed) => Typed } {
  if (fallback === null) {
    const checked = checkPattern(context, pattern, type);
    bindNames(context, checked);
    const binder = fieldBinder([checked.pattern]);
    return { binder, enclose: (body) => destructure(context, variable(binder, span), checked, body, span) };
  }
  const content = context.types.fresh();
  context.types.unify(applied(OPTION, [content]), type);
  const checked = checkPattern(context, pattern, content);
  const [binder, given] = [newBinder(label.slice(1), type), newBinder(null, content)];
  const cases = [
    { head: NONE, binders: [], body: check(context, fallback, content) },
    { head: SOME, binders: [given], body: variable(given, span) },
  ];
  bindNames(context, checked);
  const value: Typed = {
    kind: "match",
    scrutinee: variable(binder, span),
    cases,
    otherwise: null,
    type: content,
    span,
  };
  return { binder, enclose: (body) => destructure(context, value, checked, body, span) };
}

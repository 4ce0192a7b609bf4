/** Types expressions. The expected type is passed down, for precise errors and to tell constructors of one name apart. */
import { InputError, present } from "../../../base/errors.js";
import { MAX_NESTING, overLimit } from "../../../base/limits.js";
import type { Span } from "../../../base/span.js";
import { type Expression, type ExpressionOf, simplePath, unsupported } from "../syntax/ast.js";
import { inferApplication, inferName } from "./applications.js";
import { checkLet } from "./bindings.js";
import { checkFunction, checkMatch, checkTry } from "./cases.js";
import { constructorFor, fieldsInOrder, operandsFor, recordFor } from "./constructors.js";
import type { Context } from "./context.js";
import { ASSERT_FAILURE, BOOL, CONS, FALSE, LIST, NIL, SCALARS, tupleConstructor, UNIT } from "./predefined.js";
import {
  conditional,
  constantOf,
  construct,
  literal,
  newBinder,
  sequence,
  type Typed,
  unit,
  variable,
} from "./typed.js";
import { applied, type ConstructorDeclaration, type Type } from "./types.js";

export function infer(context: Context, expression: Expression): Typed {
  return check(context, expression, context.types.fresh());
}

export function check(context: Context, expression: Expression, expected: Type): Typed {
  const { scope, types } = context;
  const { span } = expression;
  const fitting = (typed: Typed): Typed => (context.expect(typed.type, expected, span), typed);
  switch (expression.kind) {
    case "refused":
      throw expression.error;
    case "constant":
      return fitting(literal(expression.value, SCALARS[expression.type], span));
    case "name":
      return fitting(inferName(context, expression.path, span));
    case "apply":
      return fitting(inferApplication(context, expression));
    case "construct": {
      const head = constructorFor(context, expression.path, expected);
      return checkConstruct(context, head, operandsFor<Expression>(head, expression.argument, span), expected, span);
    }
    case "tuple":
      return checkConstruct(
        context,
        tupleConstructor(expression.components.length),
        expression.components,
        expected,
        span,
      );
    case "list":
      if (expression.elements.length > MAX_NESTING && !context.readsInput)
        throw overLimit("the list", MAX_NESTING, "elements", span);
      return checkList(context, expression, expected);
    case "record":
      return checkRecord(context, expression, expected);
    case "field":
      return fitting(inferField(context, expression));
    case "fun":
    case "function":
      return checkFunction(context, expression, expected);
    case "match":
      return checkMatch(context, expression.subject, expression.cases, expected, span);
    case "try":
      return checkTry(context, expression.subject, expression.cases, expected, span);
    case "let":
      return checkLet(context, expression, expected);
    case "if": {
      const test = check(context, expression.test, BOOL);
      const yes = check(context, expression.yes, expression.no === null ? UNIT : expected);
      return conditional(
        test,
        yes,
        expression.no === null ? fitting(unit(span)) : check(context, expression.no, expected),
        span,
      );
    }
    case "sequence":
      return sequence(infer(context, expression.first), check(context, expression.second, expected), span);
    case "assert": {
      const test = check(context, expression.test, BOOL);
      if (constantOf(test) === FALSE) return context.failure(ASSERT_FAILURE, expected, span);
      return fitting(conditional(test, unit(span), context.failure(ASSERT_FAILURE, UNIT, span), span));
    }
    case "annotated":
      return fitting(check(context, expression.expression, context.annotation(expression.type)));
    case "open":
      return scope.nested(() => {
        const module = scope.lookUp("module", expression.module);
        if (expression.alias === null) scope.open(module);
        else scope.define("module", expression.alias, module);
        return check(context, expression.body, expected);
      });
    case "abstract":
      return scope.nested(() => {
        for (const name of expression.names) {
          const type = types.fresh();
          scope.define("type", name, { kind: "type", parameters: [], body: () => type });
        }
        return check(context, expression.body, expected);
      });
  }
}

function checkConstruct(
  context: Context,
  head: ConstructorDeclaration,
  operands: readonly Expression[],
  expected: Type,
  span: Span,
): Typed {
  const { type, fields } = context.types.instance(head);
  context.expect(type, expected, span);
  return construct(
    head,
    operands.map((operand, at) => check(context, operand, present(fields[at]))),
    type,
    span,
  );
}

/** Without recursion, as a list may be long. */
function checkList(context: Context, { elements, span }: ExpressionOf<"list">, expected: Type): Typed {
  const empty = constructorFor(context, simplePath("[]", span), expected);
  if (empty !== NIL) throw unsupported("brackets for other types than `list`", span);
  const content = context.types.fresh();
  const type = applied(LIST, [content]);
  context.expect(type, expected, span);
  return elements
    .map((element) => check(context, element, content))
    .reduceRight((rest, first) => construct(CONS, [first, rest], type, span), construct(NIL, [], type, span));
}

/** `{ r with … }` evaluates `r` first, and may change the parameters of its type. */
function checkRecord(context: Context, { base, fields, span }: ExpressionOf<"record">, expected: Type): Typed {
  const original = base && infer(context, base);
  const head = recordFor(
    context,
    fields.map(({ path }) => path),
    [expected, ...(original ? [original.type] : [])],
    base === null,
  );
  const written = fieldsInOrder(head, fields);
  if (original === null) {
    const missing = head.labels?.[written.indexOf(null)];
    if (missing !== undefined) throw new InputError("type", `this record lacks the field \`${missing}\``, span);
    return checkConstruct(
      context,
      head,
      written.map((value) => present(value)),
      expected,
      span,
    );
  }
  const [before, after] = [context.types.instance(head), context.types.instance(head)];
  context.expect(original.type, before.type, original.span);
  context.expect(after.type, expected, span);
  const binders = before.fields.map((type, at) =>
    newBinder(written[at] === null ? present(head.labels?.[at]) : "_", type),
  );
  const operands = binders.map((binder, at) => {
    const [value, type] = [written[at], present(after.fields[at])];
    if (value) return check(context, value, type);
    context.expect(binder.type, type, original.span, `the field \`${binder.name}\``);
    return variable(binder, span);
  });
  const body = construct(head, operands, after.type, span);
  return {
    kind: "match",
    scrutinee: original,
    cases: [{ head, binders, body }],
    otherwise: null,
    type: body.type,
    span,
  };
}

function inferField(context: Context, { record, path, span }: ExpressionOf<"field">): Typed {
  const scrutinee = infer(context, record);
  const head = recordFor(context, [path], [scrutinee.type], false);
  const { type, fields } = context.types.instance(head);
  context.expect(scrutinee.type, type, record.span);
  const names = fieldsInOrder(head, [{ path, value: path.name }]);
  const binders = fields.map((field, at) => newBinder(names[at] ?? "_", field));
  const body = variable(present(binders[names.indexOf(path.name)]), span);
  return { kind: "match", scrutinee, cases: [{ head, binders, body }], otherwise: null, type: body.type, span };
}

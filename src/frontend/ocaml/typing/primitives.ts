/** What each `external` does once it has all its arguments. Where OCaml has a primitive, its name is OCaml's. */
import { InputError, present } from "../../../base/errors.js";
import type { Span } from "../../../base/span.js";
import { isPrimitiveName, type PrimitiveName } from "../../../core/primitives.js";
import { switchOn } from "../matching/arms.js";
import { BOOL, DIVISION_BY_ZERO, FAILURE, INT, INVALID_ARGUMENT, STRING, tupleConstructor } from "./predefined.js";
import {
  application,
  conditional,
  constantOf,
  literal,
  newBinder,
  type Operator,
  primitive,
  raise,
  sequence,
  shared,
  truth,
  type Typed,
  unfolded,
  unit,
  variable,
} from "./typed.js";
import { partsOf, resolve, type Type } from "./types.js";

/** `type` is that of the result. */
export type Expansion = (operands: readonly Typed[], type: Type, span: Span) => Typed;

const unary =
  (expand: (operand: Typed, type: Type, span: Span) => Typed): Expansion =>
  ([operand], type, span) =>
    expand(present(operand), type, span);

const binary =
  (expand: (left: Typed, right: Typed, type: Type, span: Span) => Typed): Expansion =>
  ([left, right], type, span) =>
    expand(present(left), present(right), type, span);

const direct =
  (operator: Operator): Expansion =>
  (operands, type, span) =>
    primitive(operator, operands, type, span);

const offset = (operator: "+" | "-", amount: bigint): Expansion =>
  unary((operand, type, span) => primitive(operator, [operand, literal(amount, INT, span)], type, span));

/** The core's division is total, so a divisor that may be 0 is tested. */
const division = (operator: "/" | "mod"): Expansion =>
  binary((left, right, type, span) => {
    const known = unfolded(right);
    if (known.kind === "literal" && known.value !== 0n)
      return primitive(operator, [left, { ...known, span: right.span }], type, span);
    return bothShared(left, right, span, (dividend, divisor) => {
      const isZero = primitive("=", [divisor, literal(0n, INT, span)], BOOL, span);
      return conditional(
        isZero,
        raise(DIVISION_BY_ZERO, [], type, span),
        primitive(operator, [dividend, divisor], type, span),
        span,
      );
    });
  });

/** Against a constructor without fields, as in `xs = []`, both equalities are a match, whatever the type holds. */
const equality = (operator: Operator, isEqual: boolean): Expansion =>
  binary((left, right, type, span) => {
    const head = constantOf(right) ?? constantOf(left);
    if (head === null) return primitive(operator, [left, right], type, span);
    const cases = [{ head, binders: [], body: truth(isEqual, span) }];
    return switchOn(constantOf(right) === null ? right : left, cases, () => truth(!isEqual, span), span);
  });

const component = (position: number): Expansion =>
  unary((pair, _, span) => {
    const binders = partsOf(resolve(pair.type)).map((type, at) => newBinder(at === position ? null : "_", type));
    const body = variable(present(binders[position]), span);
    const cases = [{ head: tupleConstructor(2), binders, body }];
    return { kind: "match", scrutinee: pair, cases, otherwise: null, type: body.type, span };
  });

const characterAt = binary((left, right, type, span) =>
  bothShared(left, right, span, (text, index) => {
    const fails = raise(INVALID_ARGUMENT, [literal("index out of bounds", STRING, span)], type, span);
    const isNegative = primitive("<", [index, literal(0n, INT, span)], BOOL, span);
    const isWithin = primitive("<", [index, primitive("string_length", [text], INT, span)], BOOL, span);
    return conditional(
      isNegative,
      fails,
      conditional(isWithin, primitive("string_get", [text, index], type, span), fails, span),
      span,
    );
  }),
);

const tick = unary((operand, type, span) => {
  const amount = unfolded(operand);
  if (amount.kind !== "literal" || !Number.isFinite(amount.value))
    throw new InputError("unsupported", "`Raml.tick` must be applied to a constant", span);
  return { kind: "tick", amount: Number(amount.value), operand: unit(span), type, span };
});

/** Evaluates the operands, from right to left, and gives `()`. */
export const discard: Expansion = (operands, _, span) =>
  operands.reduce((later, operand) => sequence(operand, later, span), unit(span));

function bothShared(left: Typed, right: Typed, span: Span, use: (left: Typed, right: Typed) => Typed): Typed {
  return shared(right, (second) => shared(left, (first) => use(first, second), span), span);
}

const RENAMED: Readonly<Record<string, PrimitiveName>> = {
  ...{ "%addint": "+", "%subint": "-", "%mulint": "*", "%andint": "land", "%orint": "lor", "%xorint": "lxor" },
  ...{ "%lslint": "lsl", "%lsrint": "lsr", "%asrint": "asr", "%compare": "compare" },
  ...{ "%lessthan": "<", "%lessequal": "<=", "%greaterthan": ">", "%greaterequal": ">=" },
  ...{ "%addfloat": "+.", "%subfloat": "-.", "%mulfloat": "*.", "%divfloat": "/.", "%negfloat": "~-." },
  ...{ "%absfloat": "abs_float", "%floatofint": "float_of_int", "%intoffloat": "int_of_float" },
  ...{ "%string_length": "string_length", "%string_unsafe_get": "string_get" },
};

const EXPANSIONS: Readonly<Record<string, Expansion>> = {
  "%identity": unary((operand) => operand),
  "%ignore": discard,
  "%raise": unary((operand, type, span) => ({ kind: "raise", operand, type, span })),
  "%apply": binary((callee, argument, type, span) => application(callee, argument, type, span)),
  "%revapply": binary((argument, callee, type, span) => application(callee, argument, type, span)),
  "%field0": component(0),
  "%field1": component(1),
  "%boolnot": unary((operand, _, span) => conditional(operand, truth(false, span), truth(true, span), span)),
  "%sequand": binary((left, right, _, span) => conditional(left, right, truth(false, span), span)),
  "%sequor": binary((left, right, _, span) => conditional(left, truth(true, span), right, span)),
  "%equal": equality("=", true),
  "%notequal": equality("<>", false),
  "%eq": equality("==", true),
  "%noteq": equality("!=", false),
  "%negint": unary((operand, type, span) => primitive("-", [literal(0n, INT, span), operand], type, span)),
  "%succint": offset("+", 1n),
  "%predint": offset("-", 1n),
  "%divint": division("/"),
  "%modint": division("mod"),
  "%string_safe_get": characterAt,
  /** Between a character and its code. */
  code: offset("+", 0n),
  failwith: (operands, type, span) => raise(FAILURE, operands, type, span),
  invalid_arg: (operands, type, span) => raise(INVALID_ARGUMENT, operands, type, span),
  /** Nothing that we take can read what was printed. */
  print: discard,
  tick,
};

export function expansionOf(name: string): Expansion {
  if (isPrimitiveName(name)) return direct(name);
  return EXPANSIONS[name] ?? direct(present(RENAMED[name], `the primitive ${name}`));
}

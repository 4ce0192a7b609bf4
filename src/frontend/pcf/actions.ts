// The actions of grammar/pcf.ne. Each takes the values of its rule's symbols.
import { InputError, present } from "../../base/errors.js";
import type { Span } from "../../base/span.js";
import type { BinaryOperator } from "../../core/term.js";
import type {
  Binder,
  Binding,
  Definitions,
  Expression,
  Item,
  Name,
  Parameter,
  TypeAlias,
  TypeExpression,
} from "./ast.js";
import type { Token, TokenType } from "./lexer.js";

export interface Rule {
  readonly name: string;
  readonly symbols: readonly (string | { readonly type: TokenType })[];
  readonly postprocess?: (values: never) => unknown;
}

/** A list with its last element first. The parser extends one list in several ways, so appending must not copy. */
type List<T> = { readonly earlier: List<T>; readonly last: T } | null;
/** The operands of a chain of arrows. */
type Arrows = List<TypeExpression>;
/** `(x y : T)` is one group of two parameters. */
type Parameters = List<readonly Parameter[]>;

/** `head` is a constant, the name of the successor, or the `::` between the two `parts`. */
type Pattern = { readonly head: Token; readonly argument: Name | null; readonly parts?: readonly [Binder, Binder] };
type Arm = Pattern & { readonly body: Expression };

const OPERATORS: Readonly<Record<string, BinaryOperator>> = {
  "==": "=",
  "!=": "<>",
  "≠": "<>",
  "≤": "<=",
  "≥": ">=",
  "−": "-",
  "–": "-",
  "∸": "-",
  "×": "*",
  "∗": "*",
};
const MATCH_ADVICE = "A match reads `match n with | 0 -> t | succ m -> u`, or `match xs with | [] -> t | x :: r -> u`.";

export const none = (): null => null;
export const first = <T>([value]: [T]): T => value;
export const second = <T>([, value]: [Token, T]): T => value;
export const single = <T>([last]: [T]): List<T> => ({ earlier: null, last });
export const append = <T>([earlier, last]: [List<T>, T]): List<T> => ({ earlier, last });
export const appendAfterSeparator = <T>([earlier, , last]: [List<T>, Token, T]): List<T> => ({ earlier, last });
export const pair = <T>([one, , last]: [T, Token, T]): List<T> => ({ earlier: single([one]), last });
export const items = ([list]: [List<Item>]): Item[] => elements(list);

function elements<T>(list: List<T>): T[] {
  const reversed: T[] = [];
  for (let rest = list; rest !== null; rest = rest.earlier) reversed.push(rest.last);
  return reversed.reverse();
}

function across(from: { readonly span: Span }, to: { readonly span: Span }): Span {
  return { start: from.span.start, end: to.span.end };
}

export function name([{ text, span }]: [Token]): Name {
  return { kind: "name", text, span };
}

export function numeral([{ text, span }]: [Token]): Expression {
  return { kind: "numeral", value: BigInt(text), span };
}

export function parenthesised([open, inner, close]: [Token, Expression, Token]): Expression {
  return { ...inner, span: across(open, close) };
}

export function annotated([open, expression, , type, close]: [Token, Expression, Token, Arrows, Token]): Expression {
  return { kind: "annotated", expression, type: typeOf(type), span: across(open, close) };
}

export function application([callee, argument]: [Expression, Expression]): Expression {
  return { kind: "application", callee, argument, span: across(callee, argument) };
}

export function binary([left, { text }, right]: [Expression, Token, Expression]): Expression {
  const operator = OPERATORS[text] ?? (text as BinaryOperator);
  return { kind: "binary", operator, left, right, span: across(left, right) };
}

export function logical([left, { type }, right]: [Expression, Token, Expression]): Expression {
  return { kind: type === "conjunction" ? "and" : "or", left, right, span: across(left, right) };
}

export function conditional(values: [Token, Expression, Token, Expression, Token, Expression]): Expression {
  const [keyword, test, , consequent, , alternative] = values;
  const kind = keyword.text === "ifz" ? "ifz" : "if";
  return { kind, test, consequent, alternative, span: across(keyword, alternative) };
}

// Pairs and lists

export function tuple([open, parts, close]: [Token, List<Expression>, Token]): Expression {
  return { kind: "tuple", parts: elements(parts), span: across(open, close) };
}

export function conses([list]: [List<Expression>]): Expression {
  const { earlier, last } = present(list);
  let whole = last;
  for (let rest = earlier; rest !== null; rest = rest.earlier)
    whole = { kind: "cons", parts: [rest.last, whole], span: across(rest.last, whole) };
  return whole;
}

export function emptyList([open, close]: [Token, Token]): Expression {
  return { kind: "nil", parts: [], span: across(open, close) };
}

export function list([open, earlier, close]: [Token, List<Expression>, Token]): Expression {
  return { ...conses([{ earlier, last: emptyList([close, close]) }]), span: across(open, close) };
}

export function components([open, parts, close]: [Token, List<Binder>, Token]): Binder {
  return { kind: "components", parts: elements(parts), span: across(open, close) };
}

export function unpack(values: [Token, Binder, Token, Expression, Token, Expression, Token | null]): Expression {
  const [keyword, binder, , test, , body, end] = values;
  return { kind: "unpack", test, binder, body, span: across(keyword, end ?? body) };
}

export function matchTuple(values: [Token, Expression, Token, unknown, Binder, unknown, Expression]): Expression {
  const [keyword, test, , , binder, , body] = values;
  return { kind: "unpack", test, binder, body, span: across(keyword, body) };
}

// Functions

export function bareParameter([name]: [Binder]): Parameter[] {
  return [{ name, type: null, span: name.span }];
}

export function parenthesisedParameter([open, name, close]: [Token, Name, Token]): Parameter[] {
  return [{ name, type: null, span: across(open, close) }];
}

export function typedParameters([open, names, , arrows, close]: [
  Token,
  List<Name>,
  Token,
  Arrows,
  Token,
]): Parameter[] {
  const type = typeOf(arrows);
  return elements(names).map((name) => ({ name, type, span: across(open, close) }));
}

export function typedComponents([open, name, , arrows, close]: [Token, Binder, Token, Arrows, Token]): Parameter[] {
  return [{ name, type: typeOf(arrows), span: across(open, close) }];
}

function withResult(expression: Expression, result: Arrows): Expression {
  return result === null ? expression : { kind: "annotated", expression, type: typeOf(result), span: expression.span };
}

function curried(parameters: readonly Parameter[], innermost: Expression): Expression {
  return parameters.reduceRight<Expression>(
    (body, parameter) => ({ kind: "lambda", parameter, body, span: across(parameter, body) }),
    innermost,
  );
}

/** After a parameter without a type, `: T` is the type of that parameter. Otherwise it is the type of the body. */
function binder(kind: "lambda" | "fix", keyword: Token, list: Parameters, type: Arrows, body: Expression): Expression {
  const parameters = elements(list).flat();
  const last = present(parameters.at(-1));
  const ofParameter = type !== null && last.type === null;
  if (ofParameter) parameters[parameters.length - 1] = { ...last, type: typeOf(type) };
  const inner = curried(parameters.slice(1), ofParameter ? body : withResult(body, type));
  return { kind, parameter: present(parameters[0]), body: inner, span: across(keyword, body) };
}

export function lambda([keyword, parameters, type, , body]: [
  Token,
  Parameters,
  Arrows,
  unknown,
  Expression,
]): Expression {
  return binder("lambda", keyword, parameters, type, body);
}

export function fix([keyword, parameters, type, , body]: [Token, Parameters, Arrows, unknown, Expression]): Expression {
  return binder("fix", keyword, parameters, type, body);
}

export function fixBeforeLambda([keyword, self, body]: [Token, Parameter[], Expression]): Expression {
  return binder("fix", keyword, single([self]), null, body);
}

export function recursiveFunction(values: [Token, Name, Parameters, Arrows, Token, Expression]): Expression {
  const [keyword, name, parameters, result, , innermost] = values;
  const body = curried(elements(parameters).flat(), withResult(innermost, result));
  return { kind: "fix", parameter: { name, type: null, span: name.span }, body, span: across(keyword, body) };
}

export function fixpointOf([keyword, functional]: [Token, Expression]): Expression {
  const span = across(keyword, functional);
  return functional.kind === "lambda" ? { ...functional, kind: "fix", span } : { kind: "fixpointOf", functional, span };
}

// Definitions

export function binding([name, parameters, result, , body]: [Name, Parameters, Arrows, Token, Expression]): Binding {
  return { name, value: curried(elements(parameters).flat(), withResult(body, result)), span: across(name, body) };
}

export function definitions([keyword, list]: [Token, List<Binding>]): Definitions {
  const span = across(keyword, present(list).last);
  return { kind: "definitions", recursive: keyword.type === "letrec", bindings: elements(list), span };
}

export function letRec([keyword, , list]: [Token, Token, List<Binding>]): Definitions {
  return definitions([{ ...keyword, type: "letrec" }, list]);
}

export function letIn([definitions, , body, end]: [Definitions, Token, Expression, Token | null]): Expression {
  return { kind: "let", definitions, body, span: across(definitions, end ?? body) };
}

// Matches

export const constantPattern = ([head]: [Token]): Pattern => ({ head, argument: null });
export const successorPattern = ([head, argument]: [Token, Name]): Pattern => ({ head, argument });
export const parenthesisedPattern = ([head, , argument]: [Token, Token, Name]): Pattern => ({ head, argument });
export const consPattern = ([first, head, rest]: [Binder, Token, Binder]): Pattern => {
  return { head, argument: null, parts: [first, rest] };
};
export const arm = ([pattern, , body]: [Pattern, unknown, Expression]): Arm => ({ ...pattern, body });

/** The name that an arm gives to the predecessor; null in the arm for zero. */
function predecessorIn({ head, argument }: Arm): Name | null {
  if (argument === null && ["0", "zero", "Zero", "z", "Z", "O"].includes(head.text)) return null;
  if (argument !== null && ["succ", "Succ", "suc", "s", "S"].includes(head.text)) return argument;
  throw new InputError("syntax", "a pattern is `0`, `succ m` or a final `_`", head.span, MATCH_ADVICE);
}

export function match(values: [Token, Expression, Token, unknown, Arm, Token, Arm]): Expression {
  const [keyword, test, , , upper, , lower] = values;
  const span = across(keyword, lower.body);
  const isOfList = [upper, lower].some((arm) => arm.parts !== undefined || isNil(arm));
  return (isOfList ? matchList : matchNumber)(test, upper, lower, span);
}

function isNil({ head, argument }: Arm): boolean {
  return argument === null && ["[", "nil", "Nil"].includes(head.text);
}

function matchList(test: Expression, upper: Arm, lower: Arm, span: Span): Expression {
  const [empty, nonempty] = isNil(upper) ? [upper, lower] : [lower, upper];
  const isWildcard = (arm: Arm): boolean => arm === lower && arm.head.text === "_" && arm.argument === null;
  const parts = nonempty.parts ?? (isWildcard(nonempty) ? [name([lower.head]), name([lower.head])] : null);
  if (parts === null || !(isNil(empty) || isWildcard(empty))) {
    const message = `this match has no case for \`${parts === null ? "x :: r" : "[]"}\``;
    throw new InputError("syntax", message, lower.head.span, MATCH_ADVICE);
  }
  return { kind: "matchList", test, empty: empty.body, head: parts[0], tail: parts[1], nonempty: nonempty.body, span };
}

function matchNumber(test: Expression, upper: Arm, lower: Arm, span: Span): Expression {
  const inUpper = predecessorIn(upper);
  const wildcard = lower.head.text === "_" && lower.argument === null;
  const inLower = !wildcard ? predecessorIn(lower) : inUpper === null ? name([lower.head]) : null;
  const predecessor = inUpper ?? inLower;
  if (predecessor === null || (inUpper !== null && inLower !== null)) {
    const message = `this match has no case for \`${predecessor === null ? "succ m" : "0"}\``;
    throw new InputError("syntax", message, lower.head.span, MATCH_ADVICE);
  }
  const [zero, nonzero] = inUpper === null ? [upper.body, lower.body] : [lower.body, upper.body];
  return { kind: "match", test, zero, predecessor, nonzero, span };
}

// Types

function typeOf(arrows: Arrows): TypeExpression {
  return elements(arrows).reduceRight((to, from) => ({ kind: "arrow", from, to, span: across(from, to) }));
}

export function product([list]: [List<TypeExpression>]): TypeExpression {
  const { earlier, last } = present(list);
  if (earlier === null) return last;
  const parts = elements(list);
  return { kind: "product", parts, span: across(present(parts[0]), last) };
}

export function juxtaposed([left, right]: [TypeExpression, TypeExpression]): TypeExpression {
  return { kind: "juxtaposed", parts: [left, right], span: across(left, right) };
}

export function parenthesisedType([open, arrows, close]: [Token, Arrows, Token]): TypeExpression {
  return { ...typeOf(arrows), span: across(open, close) };
}

export function alias([keyword, name, , arrows]: [Token, Name, Token, Arrows]): TypeAlias {
  const type = typeOf(arrows);
  return { kind: "alias", name, type, span: across(keyword, type) };
}

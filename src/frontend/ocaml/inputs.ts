/** The inputs of a run, which are OCaml literals. They are typed like any expression, and must be constant. */
import type { Parser } from "web-tree-sitter";
import { InputError, present } from "../../base/errors.js";
import { overLimit } from "../../base/limits.js";
import type { SimpleType } from "../../core/type.js";
import type { Value } from "../../core/value.js";
import type { Instances } from "./elaboration/instances.js";
import { parseExpression } from "./syntax/parse.js";
import { Context } from "./typing/context.js";
import { check } from "./typing/expressions.js";
import type { Scope } from "./typing/scope.js";
import { type Typed, unfolded } from "./typing/typed.js";
import type { Type } from "./typing/types.js";

const MAX_SHOWN_INPUT = 40;
/** Constants that name each other can stand for a value of exponential size. */
const MAX_INPUT_SIZE = 4_000_000;

/** Types a literal against `expected`, whose variables it may decide. It may name a constant that the file defines. */
export function checkInput(parser: Parser, scope: Scope, text: string, expected: Type): Typed {
  const context = new Context(scope, { name: "", text }, null, true);
  const wanted = context.show(expected);
  try {
    const expression = parseExpression(parser, text);
    if (expression === null) throw new InputError("syntax", "it is not one OCaml expression");
    const typed = check(context, expression, expected);
    const parts = [typed];
    for (const part of parts) {
      const term = unfolded(part);
      if (term.kind === "construct") parts.push(...term.operands);
      else if (term.kind !== "literal") throw new InputError("usage", "an input cannot compute, or be a function");
      if (parts.length > MAX_INPUT_SIZE) throw overLimit("it", MAX_INPUT_SIZE, "nodes");
    }
    return typed;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const culprit = quoted(text.slice(error.span?.start.offset, error.span?.end.offset));
    const cause = error.message.replace("this expression", () => culprit);
    throw new InputError(
      "usage",
      `the input ${quoted(text)} is not a literal of type ${wanted}: ${cause}`,
      null,
      error.advice,
    );
  }
}

function quoted(text: string): string {
  return `\`${text.length > MAX_SHOWN_INPUT ? `${text.slice(0, MAX_SHOWN_INPUT)}…` : text}\``;
}

/** The value of what `checkInput` gave. It may be deeper than the host's stack. */
export function valueOf(literal: Typed, type: SimpleType, types: Instances): Value {
  const result: Value[] = [];
  const pending: (readonly [Typed, SimpleType, Value[]])[] = [[literal, type, result]];
  for (const [written, simple, siblings] of pending) {
    const term = unfolded(written);
    if (term.kind === "literal") siblings.push(term.value);
    if (term.kind !== "construct") continue;
    const [head, fields] = [types.constructorOf(term.head, simple), [] as Value[]];
    siblings.push({ head, fields });
    term.operands.forEach((operand, position) => pending.push([operand, present(head.fields[position]), fields]));
  }
  return present(result[0]);
}

/** Taking bodies apart and putting them together. A run of calls may be long, so only forks take the host's stack. */
import { present } from "../base/errors.js";
import { condition, type Condition, type Formula, sortOf } from "../logic/formula.js";
import { Polynomial } from "../logic/polynomial.js";
import { linear, substituted } from "./linear.js";
import { bodiesIn, type Body, type Call, continuationsOf } from "./system.js";

/** A body that does not open with a call. */
export type End = Exclude<Body, { kind: "call" }>;

export function splitCalls(body: Body): { calls: Call[]; end: End } {
  const calls: Call[] = [];
  for (; body.kind === "call"; body = body.next) calls.push(body.call);
  return { calls, end: body };
}

export function withCalls(calls: readonly Call[], end: Body): Body {
  return calls.reduceRight((next: Body, call) => ({ kind: "call", call, next }), end);
}

/** The formulas that the first step of the body reads. */
export function formulasAt(body: Body): readonly Formula[] {
  switch (body.kind) {
    case "return":
      return body.values;
    case "call":
      return body.call.args;
    case "branch":
      return [body.test.left, body.test.right];
    case "choice":
      return [];
    case "fresh":
      return body.constraints.flatMap(({ left, right }) => [left, right]);
  }
}

function namesBoundAt(body: Body): readonly string[] {
  if (body.kind === "call") return body.call.binds;
  return body.kind === "fresh" ? body.names : [];
}

/** The same step, with the image of each body that may come next and of each formula that it reads. */
export function mapEnd(end: End, next: (body: Body) => Body, formula = (same: Formula) => same): End {
  const test = ({ left, relation, right }: Condition): Condition => condition(formula(left), relation, formula(right));
  switch (end.kind) {
    case "return":
      return { ...end, values: end.values.map((value) => formula(value)) };
    case "branch":
      return { ...end, test: test(end.test), yes: next(end.yes), no: next(end.no) };
    case "choice":
      return { ...end, options: end.options.map((option) => next(option)) };
    case "fresh":
      return { ...end, constraints: end.constraints.map(test), next: next(end.next) };
  }
}

/** The body with the image of each call and each formula, taken in the order of the text. `call` sees new arguments. */
export function mapBody(body: Body, call: (call: Call) => Call, formula: (formula: Formula) => Formula): Body {
  const { calls, end } = splitCalls(body);
  const made = calls.map((one) => call({ ...one, args: one.args.map((argument) => formula(argument)) }));
  const rest = mapEnd(end, (next) => mapBody(next, call, formula), formula);
  return withCalls(made, rest);
}

export function countPaths(body: Body): number {
  return bodiesIn(body).filter(({ kind }) => kind === "return").length;
}

/** Whether two bodies differ at most in the names that they bind. */
export function isSameBody(first: Body, second: Body): boolean {
  const renaming = new Map<string, Polynomial>();
  const pairs = [[first, second] as const];
  for (const [one, other] of pairs) {
    if (labelOf(one) !== labelOf(other)) return false;
    const [names, formulas, rest] = [namesBoundAt(other), formulasAt(other), continuationsOf(other)];
    namesBoundAt(one).forEach((name, at) => {
      if (name !== names[at]) renaming.set(name, Polynomial.variable(present(names[at])));
    });
    const agrees = (formula: Formula, at: number): boolean =>
      (renaming.size === 0 && formula === formulas[at]) ||
      substituted(linear(formula), renaming).key === linear(present(formulas[at])).key;
    if (!formulasAt(one).every(agrees)) return false;
    pairs.push(...continuationsOf(one).map((next, at) => [next, present(rest[at])] as const));
  }
  return true;
}

/** All of a first step but its formulas and names. */
function labelOf(body: Body): string {
  switch (body.kind) {
    case "return":
      return `return ${body.values.length}`;
    case "call":
      return `call ${body.call.speculative} ${body.call.args.length} ${body.call.binds.length} ${body.call.callee}`;
    case "branch":
      return `branch ${body.test.relation}`;
    case "choice":
      return `choice ${body.options.length}`;
    case "fresh":
      return `fresh ${body.names.map(sortOf).join()} ${body.constraints.map(({ relation }) => relation).join()}`;
  }
}

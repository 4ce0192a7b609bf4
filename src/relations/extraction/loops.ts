import { present } from "../../base/errors.js";
import { namesIn, Polynomial } from "../../logic/polynomial.js";
import { countPaths, splitCalls, withCalls } from "../body.js";
import { differenceOf } from "../guards.js";
import { LIMITS } from "../limits.js";
import { formulaOf, isNatural, linear, operate, substituted } from "../linear.js";
import type { Draft, Editable } from "../simplification/draft.js";
import { rewrite } from "../simplification/rewrite.js";
import { type Body, type Call, callsOf, RESULT } from "../system.js";
import { type Additive, findAdditive, hoistAddends } from "./additive.js";
import { predecessor } from "./operators.js";

const { ZERO } = Polynomial;

/**
 * Takes the recursion out of an inner loop whose every turn calls an outer recursion, as when one Church numeral is
 * applied to another. What is left is one recurrence, and not two that call each other.
 */
export function flattenInnerLoops(draft: Draft): void {
  for (const group of draft.cycles().filter((members) => members.length > 1)) {
    const loops = group.filter((one) => one.origin.subject === undefined && draft.calleesOf(one).includes(one));
    for (const inner of loops) {
      const others = group.filter((member) => member !== inner);
      const callers = others.filter((outer) => draft.calleesOf(outer).includes(inner));
      if (callers.filter((outer) => !unroll(draft, outer, inner)).length === 0) break;
      const closed = multiplyOut(draft, inner, others, findAdditive(draft, inner));
      if (closed === null) continue;
      inner.body = closed;
      draft.auxiliary.add(inner.name);
      break;
    }
  }
}

/** Writes out the turns of the loop, if constants decide their number and it is small. */
function unroll(draft: Draft, outer: Editable, inner: Editable): boolean {
  const isLoop = ({ callee }: Call): boolean => callee === inner.name;
  const trial = { ...outer };
  for (let turn = 0; callsOf(trial.body).some(isLoop); turn++) {
    rewrite(draft, trial, isLoop);
    if (turn === LIMITS.unrolling || countPaths(trial.body) > countPaths(outer.body)) return false;
  }
  Object.assign(outer, trial);
  return true;
}

/**
 * The body of a loop that counts `k` down to 0, when every turn makes the same calls and adds the same to each output:
 * the calls once, and `k` times what they add. Null for any other loop, or if the turn calls none of the `outer`.
 */
function multiplyOut(draft: Draft, loop: Editable, outer: readonly Editable[], additive: Additive): Body | null {
  const addends = additive(loop.name);
  const body = hoistAddends(draft, loop.body, additive, new Map(addends.map((name) => [name, ZERO])));
  if (body.kind !== "branch" || (body.test.relation !== "=" && body.test.relation !== "<>")) return null;
  const [base, turn] = body.test.relation === "=" ? [body.yes, splitCalls(body.no)] : [body.no, splitCalls(body.yes)];
  const count = differenceOf(body.test);
  const counter = loop.parameters.find((name) => name === count.asAtom?.key);
  const [next, ...again] = turn.calls.filter(({ callee }) => callee === loop.name);
  const calls = turn.calls.filter((call) => call !== next);
  if (counter === undefined || next === undefined || again.length > 0) return null;
  if (base.kind !== "return" || turn.end.kind !== "return") return null;

  const expected = loop.parameters.map((name) =>
    name === counter ? predecessor(count) : addends.includes(name) ? ZERO : Polynomial.variable(name),
  );
  const steps = turn.end.values.map((value, at) => linear(value).minus(Polynomial.variable(present(next.binds[at]))));
  const read = namesIn(...steps, ...calls.flatMap(({ args }) => args.map(linear)));
  const uniform =
    expected.every((argument, at) => argument.key === linear(present(next.args[at])).key) &&
    steps.every(isNatural) &&
    [counter, ...next.binds].every((name) => !read.includes(name));
  if (!uniform || !calls.some(({ callee }) => outer.includes(draft.named(callee)))) return null;

  const start = base.values.map((value, at) =>
    Polynomial.sum([
      substituted(linear(value), new Map([[counter, ZERO]])),
      ...(at === RESULT ? addends : []).map((name) => Polynomial.variable(name)),
    ]),
  );
  const totals = start.map((value, at) => value.plus(operate("*", count, present(steps[at]))));
  return {
    kind: "branch",
    test: { ...body.test, relation: "=" },
    yes: { kind: "return", values: start.map(formulaOf) },
    no: withCalls(calls, { kind: "return", values: totals.map(formulaOf) }),
  };
}

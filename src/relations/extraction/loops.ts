import { present } from "../../base/errors.js";
import { type Additive, findAdditive, hoistAddends } from "./additive.js";
import type { Budget } from "./budget.js";
import { ONE, operate, substituteSum } from "./operate.js";
import {
  type Block,
  calleesOf,
  countPaths,
  cyclesOf,
  emptyProcedure,
  type Invocation,
  invocationsOf,
  type Procedure,
} from "./procedure.js";
import { rewrite } from "./rewrite.js";
import { mentions, Sum } from "./sum.js";
import { RESULT } from "../system.js";

const MAX_UNROLLING = 6;

/**
 * Takes the recursion out of an inner loop whose every turn calls an outer recursion, as when one Church numeral is
 * applied to another. What is left is one recurrence, and not two that call each other.
 */
export function flattenInnerLoops(entry: Procedure, budget: Budget): void {
  for (const group of new Set(cyclesOf(entry).values())) {
    const loops = group.length > 1 ? group.filter((member) => calleesOf(member).includes(member)) : [];
    let additive: Additive | null = null;
    for (const inner of loops) {
      const others = group.filter((member) => member !== inner);
      const callers = others.filter((outer) => calleesOf(outer).includes(inner));
      if (callers.filter((outer) => !unroll(outer, inner, budget)).length === 0) break;
      const closed = multiplyOut(inner, others, (additive ??= findAdditive(inner, budget)));
      if (closed === null) continue;
      inner.body = closed;
      inner.recursion = false;
      break;
    }
  }
}

/** Writes out the turns of the loop, if constants decide their number and it is small. */
function unroll(outer: Procedure, inner: Procedure, budget: Budget): boolean {
  const isLoop = ({ callee }: Invocation): boolean => callee === inner;
  const trial = { ...emptyProcedure(outer, outer.parameters), body: outer.body };
  for (let turn = 0; invocationsOf(trial.body).some(isLoop); turn++) {
    trial.body = rewrite(trial, new Map(), isLoop, budget);
    if (turn === MAX_UNROLLING || countPaths(trial.body) > countPaths(outer.body)) return false;
  }
  outer.body = trial.body;
  for (const fix of trial.fixes) outer.fixes.add(fix);
  return true;
}

/**
 * The body of a loop that counts `k` down to 0, when every turn makes the same calls and adds the same to each output:
 * the calls once, and `k` times what they add. Null for any other loop, or if the turn calls none of the `outer`.
 */
function multiplyOut(loop: Procedure, outer: readonly Procedure[], additive: Additive): Block | null {
  const addends = additive(loop);
  const { calls: before, end } = hoistAddends(loop.body, additive, new Map(addends.map((id) => [id, Sum.ZERO])));
  if (before.length > 0 || end.kind !== "ifz") return null;
  const { tested: count, zero: base, nonzero: turn } = end;
  const counter = loop.parameters.find(({ id }) => id === count.soleAtom?.key)?.id;
  const [next, ...again] = turn.calls.filter(({ callee }) => callee === loop);
  const calls = turn.calls.filter((call) => call !== next);
  if (counter === undefined || next === undefined || again.length > 0 || base.calls.length > 0) return null;
  if (base.end.kind !== "return" || turn.end.kind !== "return") return null;

  const expected = loop.parameters.map(({ id }) =>
    id === counter ? operate("-", count, ONE) : addends.includes(id) ? Sum.ZERO : Sum.variable(id),
  );
  const steps = turn.end.values.map((value, at) => value.minus(Sum.variable(present(next.binds[at]))));
  const uniform =
    expected.every((argument, at) => argument.key === next.args[at]?.key) &&
    steps.every(({ constant }) => constant >= 0n) &&
    !mentions([...steps, ...calls.flatMap(({ args }) => args)], [counter, ...next.binds]);
  if (!uniform || !calls.some(({ callee }) => outer.includes(callee))) return null;

  const start = base.end.values.map((value, at) =>
    (at === RESULT ? addends : []).reduce(
      (sum, id) => sum.plus(Sum.variable(id)),
      substituteSum(value, new Map([[counter, Sum.ZERO]])),
    ),
  );
  const totals = start.map((value, at) => value.plus(operate("*", count, present(steps[at]))));
  const zero: Block = { calls: [], end: { kind: "return", values: start } };
  return { calls: [], end: { ...end, zero, nonzero: { calls, end: { kind: "return", values: totals } } } };
}

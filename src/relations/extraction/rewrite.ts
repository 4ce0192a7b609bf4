import { present } from "../../base/errors.js";
import type { Budget } from "./budget.js";
import { assume, type Assumptions } from "./guard.js";
import { substituteSum } from "./operate.js";
import { type Block, blocksOf, countPaths, type Invocation, invocationsOf, type Procedure } from "./procedure.js";
import { MAX_SIZE, Sum } from "./sum.js";

/** Inlining stops where a body would have more paths than this, or would take over more calls from one callee. */
const MAX_PATHS = 16;
const MAX_CALLS = 12;

/** A place in a body, with the values of its variables. A path sets each variable before it reads it. */
interface Place {
  readonly block: Block;
  readonly index: number;
  readonly values: Map<string, Sum>;
  /** The call that is being inlined, and the place after it. */
  readonly inside: { readonly call: Invocation; readonly after: Place } | null;
}

/**
 * The body with some parameters replaced and the calls that `wanted` picks inlined, as far as it stays small. On the
 * way it folds constants, drops the branches that earlier tests rule out, and makes equal calls on a path once.
 */
export function rewrite(
  procedure: Procedure,
  replaced: ReadonlyMap<string, Sum>,
  wanted: (call: Invocation) => boolean,
  budget: Budget,
): Block {
  let paths = countPaths(procedure.body);
  let variables = 0;

  const fits = (callee: Procedure, values: ReadonlyMap<string, Sum>, rest: Block): boolean => {
    const added = countPaths(callee.body) - 1;
    if (added > 0 && paths + added * countPaths(rest) > MAX_PATHS) return false;
    if (invocationsOf(callee.body).length > MAX_CALLS) return false;
    return sumsOf(callee.body).every((sum) => sum.size <= MAX_SIZE && substituteSum(sum, values).size <= MAX_SIZE);
  };

  const follow = (start: Place, known: Assumptions, before: ReadonlyMap<Procedure, Made>): Block => {
    const calls: Invocation[] = [];
    const made = new Map(before);
    for (let place = start; ;) {
      budget.spend();
      const { block, index, values, inside } = place;
      const resolve = (sum: Sum): Sum => substituteSum(sum, values);
      const call = block.calls[index];
      if (call !== undefined) {
        const { callee } = call;
        const args = call.args.map(resolve);
        place = { ...place, index: index + 1 };
        const passed = new Map(callee.parameters.map(({ id }, at) => [id, present(args[at])]));
        if (inside === null && wanted(call) && fits(callee, passed, block)) {
          for (const fix of callee.fixes) procedure.fixes.add(fix);
          place = { block: callee.body, index: 0, values: passed, inside: { call, after: place } };
          continue;
        }
        const speculative = call.speculative || inside?.call.speculative === true;
        const key = args.map((argument) => argument.key).join();
        let same = findMade(made.get(callee), key, speculative);
        if (same === undefined) {
          same = { callee, args, binds: call.binds.map(() => `v${variables++}`), speculative };
          calls.push(same);
          made.set(callee, { key, call: same, earlier: made.get(callee) });
        }
        for (const [at, name] of call.binds.entries()) values.set(name, Sum.variable(present(same.binds[at])));
      } else if (block.end.kind === "return") {
        const returned = block.end.values.map(resolve);
        if (inside === null) return { calls, end: { kind: "return", values: returned } };
        place = inside.after;
        for (const [at, name] of inside.call.binds.entries()) place.values.set(name, present(returned[at]));
      } else {
        const tested = resolve(block.end.tested);
        const zero = { ...place, block: block.end.zero, index: 0 };
        const nonzero = { ...place, block: block.end.nonzero, index: 0 };
        const [ifZero, ifNonzero] = [assume(known, tested, true), assume(known, tested, false)];
        if (ifZero === null || ifNonzero === null) {
          place = ifZero === null ? nonzero : zero;
          continue;
        }
        if (inside !== null) paths += countPaths(inside.after.block);
        const branches = { zero: follow(zero, ifZero, made), nonzero: follow(nonzero, ifNonzero, made) };
        return { calls, end: { kind: "ifz", tested, ...branches } };
      }
    }
  };

  return follow({ block: procedure.body, index: 0, values: new Map(replaced), inside: null }, new Map(), new Map());
}

/** The calls of one procedure on a path, latest first. */
interface Made {
  readonly key: string;
  readonly call: Invocation;
  readonly earlier: Made | undefined;
}

/** A speculative call may be dropped later, so it cannot stand for one that the program makes. */
function findMade(latest: Made | undefined, key: string, speculative: boolean): Invocation | undefined {
  for (let made = latest; made !== undefined; made = made.earlier) {
    if (made.key === key && (speculative || !made.call.speculative)) return made.call;
  }
  return undefined;
}

function sumsOf(body: Block): Sum[] {
  return blocksOf(body).flatMap(({ calls, end }) => [
    ...calls.flatMap((call) => call.args),
    ...(end.kind === "return" ? end.values : [end.tested]),
  ]);
}

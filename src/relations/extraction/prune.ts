import { present } from "../../base/errors.js";
import type { Budget } from "./budget.js";
import { type Block, calleesFirst, callersIn, type Invocation, type Procedure } from "./procedure.js";
import type { Sum } from "./sum.js";
import { COST, RESULT } from "../system.js";

/** The positions of a procedure that matter. */
interface Live {
  readonly parameters: Set<number>;
  readonly outputs: Set<number>;
}

type LiveIn = (procedure: Procedure) => Live;

/**
 * Removes the parameters, outputs and speculative calls on which nothing depends, and moves each other speculative
 * call down into the branches that use it. A call that the program makes always stays, since it may not return.
 */
export function prune(entry: Procedure, budget: Budget): void {
  const procedures = calleesFirst([entry]);
  const liveIn = findLive(entry, procedures, budget);
  for (const procedure of procedures) {
    const live = liveIn(procedure);
    procedure.body = sink(restrict(procedure.body, live, liveIn), []);
    procedure.parameters = procedure.parameters.filter((_, at) => live.parameters.has(at));
    procedure.outputs = procedure.outputs.filter((_, at) => live.outputs.has(at));
  }
}

/** The least solution, so a parameter that is only passed on to itself is not live. */
function findLive(entry: Procedure, procedures: readonly Procedure[], budget: Budget): LiveIn {
  const table = new Map<Procedure, Live>();
  for (const procedure of procedures) {
    // The result of a source function stays even if no caller reads it: a hint may speak of it.
    const plain = procedure.outputs[RESULT] === "result" && !procedure.hasExits;
    const parameters = new Set(procedure === entry ? entry.parameters.keys() : []);
    table.set(procedure, { parameters, outputs: new Set(plain ? [COST, RESULT] : [COST]) });
  }
  const liveIn: LiveIn = (procedure) => present(table.get(procedure));
  const callersOf = callersIn(procedures);
  const pending = new Set(procedures);

  const usedIn = ({ calls, end }: Block, own: Live): Set<string> => {
    const used = new Set(end.kind === "ifz" ? [...usedIn(end.zero, own), ...usedIn(end.nonzero, own)] : []);
    for (const sum of end.kind === "ifz" ? [end.tested] : only(own.outputs, end.values)) sum.addVariablesTo(used);
    for (const call of calls.toReversed()) {
      budget.spend();
      if (!isNeeded(call, used)) continue;
      const { parameters, outputs } = liveIn(call.callee);
      for (const [at, name] of call.binds.entries()) {
        if (!used.has(name) || outputs.has(at)) continue;
        outputs.add(at);
        pending.add(call.callee);
      }
      for (const argument of only(parameters, call.args)) argument.addVariablesTo(used);
    }
    return used;
  };

  for (const procedure of pending) {
    pending.delete(procedure);
    const live = liveIn(procedure);
    const used = usedIn(procedure.body, live);
    const before = live.parameters.size;
    for (const [at, { id }] of procedure.parameters.entries()) if (used.has(id)) live.parameters.add(at);
    if (live.parameters.size > before) for (const caller of callersOf(procedure)) pending.add(caller);
  }
  return liveIn;
}

/** The block without the positions that are not live, and without the tests that then decide nothing. */
function restrict(block: Block, own: Live, liveIn: LiveIn): Block {
  const calls = block.calls.map((call) => {
    const { parameters, outputs } = liveIn(call.callee);
    return { ...call, args: only(parameters, call.args), binds: only(outputs, call.binds) };
  });
  const { end } = block;
  if (end.kind === "return") return { calls, end: { kind: "return", values: only(own.outputs, end.values) } };
  const [zero, nonzero] = [restrict(end.zero, own, liveIn), restrict(end.nonzero, own, liveIn)];
  const same = plainReturn(zero) !== null && plainReturn(zero) === plainReturn(nonzero);
  return { calls, end: same ? zero.end : { ...end, zero, nonzero } };
}

function plainReturn({ calls, end }: Block): string | null {
  return calls.length === 0 && end.kind === "return" ? end.values.map((sum) => sum.key).join() : null;
}

/** `above` are the speculative calls that nothing has needed so far. */
function sink({ calls, end }: Block, above: readonly Invocation[]): Block {
  const used = new Set<string>();
  const read = (sums: readonly Sum[]): void => sums.forEach((sum) => sum.addVariablesTo(used));
  read(end.kind === "ifz" ? [end.tested] : end.values);
  const here: Invocation[] = [];
  const below: Invocation[] = [];
  for (const call of [...above, ...calls].reverse()) {
    const needed = isNeeded(call, used);
    (needed ? here : below).push(call);
    if (needed) read(call.args);
  }
  here.reverse();
  below.reverse();
  if (end.kind === "return") return { calls: here, end };
  return { calls: here, end: { ...end, zero: sink(end.zero, below), nonzero: sink(end.nonzero, below) } };
}

function isNeeded(call: Invocation, used: ReadonlySet<string>): boolean {
  return !call.speculative || call.binds.some((name) => used.has(name));
}

function only<T>(positions: ReadonlySet<number>, items: readonly T[]): T[] {
  return items.filter((_, at) => positions.has(at));
}

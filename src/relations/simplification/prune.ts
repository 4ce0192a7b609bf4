import { present } from "../../base/errors.js";
import { type Formula, variablesOf } from "../../logic/formula.js";
import { isOfResult } from "../../logic/hint.js";
import { type End, formulasAt, isSameBody, mapEnd, splitCalls, withCalls } from "../body.js";
import { type Body, type Call, callsOf, continuationsOf, COST, type Recurrence } from "../system.js";
import type { Draft } from "./draft.js";

/** The positions of a recurrence that matter. */
interface Live {
  readonly parameters: Set<number>;
  readonly outputs: Set<number>;
}

type LiveIn = (recurrence: string) => Live;

/** Whether an output stays although no caller reads it. */
export type Shown = (recurrence: Recurrence, output: string) => boolean;

/**
 * Removes the parameters, outputs and speculative calls on which nothing depends, and moves each other speculative
 * call down into the branches that use it. A call that the program makes always stays, since it may not return. So do
 * the entry's parameters and outputs, and what a hint may speak of.
 */
export function prune(draft: Draft, shown: Shown = () => false): void {
  const recurrences = draft.calleesFirst();
  const liveIn = findLive(draft, shown);
  for (const recurrence of recurrences) {
    const live = liveIn(recurrence.name);
    const restricted = restrict(recurrence.body, live, liveIn);
    const body = callsOf(restricted).some(({ speculative }) => speculative) ? sink(restricted, []) : restricted;
    if (!isSameBody(body, recurrence.body)) recurrence.body = body;
    recurrence.parameters = only(live.parameters, recurrence.parameters);
    recurrence.outputs = only(live.outputs, recurrence.outputs);
  }
}

/** The least solution, so a parameter that is only passed on to itself is not live. */
function findLive(draft: Draft, shown: Shown): LiveIn {
  const recurrences = draft.calleesFirst();
  const table = new Map<string, Live>();
  for (const recurrence of recurrences) {
    const { name, parameters, outputs, origin } = recurrence;
    const isEntry = recurrence === draft.entry;
    const hinted = variablesOf(...(origin.subject?.variables.values() ?? []));
    const stays = (output: string): boolean =>
      isEntry || shown(recurrence, output) || (origin.subject !== undefined && isOfResult(output));
    table.set(name, {
      parameters: new Set(positions(parameters, (parameter) => isEntry || hinted.has(parameter))),
      outputs: new Set([COST, ...positions(outputs, stays)]),
    });
  }
  const liveIn: LiveIn = (name) => present(table.get(name));

  draft.settle(recurrences, (recurrence, pending) => {
    const live = liveIn(recurrence.name);
    const usedIn = (body: Body): Set<string> => {
      const { calls, end } = splitCalls(body);
      const used = new Set(continuationsOf(end).flatMap((next) => [...usedIn(next)]));
      read(end.kind === "return" ? only(live.outputs, end.values) : formulasAt(end), used);
      for (const call of calls.reverse()) {
        draft.budget.spend();
        if (!isNeeded(call, used)) continue;
        const { parameters, outputs } = liveIn(call.callee);
        const wanted = positions(call.binds, (name) => used.has(name));
        if (addAll(outputs, wanted)) pending.add(draft.named(call.callee));
        read(only(parameters, call.args), used);
      }
      return used;
    };
    const used = usedIn(recurrence.body);
    const needed = positions(recurrence.parameters, (name) => used.has(name));
    return addAll(live.parameters, needed);
  });
  return liveIn;
}

/** The body without the positions that are not live, and without the forks that then decide nothing. */
function restrict(body: Body, own: Live, liveIn: LiveIn): Body {
  const { calls, end } = splitCalls(body);
  const kept = calls.map((call) => {
    const { parameters, outputs } = liveIn(call.callee);
    return { ...call, args: only(parameters, call.args), binds: only(outputs, call.binds) };
  });
  if (end.kind === "return") return withCalls(kept, { kind: "return", values: only(own.outputs, end.values) });
  return withCalls(kept, merged(mapEnd(end, (next) => restrict(next, own, liveIn))));
}

function merged(end: End): Body {
  if (end.kind === "branch") return isSameBody(end.yes, end.no) ? end.yes : end;
  if (end.kind !== "choice") return end;
  const all = end.options.flatMap((option) => (option.kind === "choice" ? option.options : [option]));
  const options = all.filter((option, at) => !all.slice(0, at).some((earlier) => isSameBody(earlier, option)));
  return options.length > 1 ? { kind: "choice", options } : present(options[0]);
}

/** `above` are the speculative calls that nothing has needed so far. */
function sink(body: Body, above: readonly Call[]): Body {
  const { calls, end } = splitCalls(body);
  const used = variablesOf(...formulasAt(end));
  const here: Call[] = [];
  const below: Call[] = [];
  for (const call of [...above, ...calls].reverse()) {
    const needed = isNeeded(call, used);
    (needed ? here : below).push(call);
    if (needed) read(call.args, used);
  }
  const rest = mapEnd(end, (next) => sink(next, below.toReversed()));
  return withCalls(here.reverse(), rest);
}

function isNeeded(call: Call, used: ReadonlySet<string>): boolean {
  return !call.speculative || call.binds.some((name) => used.has(name));
}

function read(formulas: readonly Formula[], used: Set<string>): void {
  addAll(used, variablesOf(...formulas));
}

/** Tells whether any was new. */
function addAll<T>(set: Set<T>, items: Iterable<T>): boolean {
  const before = set.size;
  for (const item of items) set.add(item);
  return set.size > before;
}

function positions(names: readonly string[], test: (name: string) => boolean): number[] {
  return names.flatMap((name, at) => (test(name) ? [at] : []));
}

function only<T>(kept: ReadonlySet<number>, items: readonly T[]): T[] {
  return items.filter((_, at) => kept.has(at));
}

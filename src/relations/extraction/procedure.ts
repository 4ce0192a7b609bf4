import type { Span } from "../../base/span.js";
import type { Parameter } from "./generalise.js";
import { Sum } from "./sum.js";

/**
 * A recurrence while it is being made and simplified.
 *
 * Every pass keeps this invariant: when the program makes a call, the variable for its cost reaches the cost of the
 * caller, unless the same call is made and counted elsewhere. So a speculative call of which nothing is used can go.
 */
export interface Procedure extends Identity {
  readonly fixes: Set<number>;
  /** The parameters that it began with. */
  readonly declared: readonly Parameter[];
  /** Those that have been replaced, by id, with their values over the others. */
  readonly eliminated: Map<string, Sum>;
  parameters: readonly Parameter[];
  outputs: readonly string[];
  body: Block;
}

export interface Identity {
  /** The name that it would like to have. */
  readonly name: string;
  readonly sourceName: string;
  readonly span: Span;
  /** Whether it stands for a `fix` or a tower, and so is not inlined while it can reach itself. */
  recursion: boolean;
  readonly hasExits: boolean;
}

export interface Invocation {
  readonly callee: Procedure;
  readonly args: readonly Sum[];
  readonly binds: readonly string[];
  readonly speculative: boolean;
}

export interface Block {
  readonly calls: readonly Invocation[];
  readonly end:
    | { readonly kind: "return"; readonly values: readonly Sum[] }
    | { readonly kind: "ifz"; readonly tested: Sum; readonly zero: Block; readonly nonzero: Block };
}

export function emptyProcedure(identity: Identity, parameters: readonly Parameter[]): Procedure {
  const body = { calls: [], end: { kind: "return", values: [Sum.ZERO] } } as const;
  return { ...identity, fixes: new Set(), declared: parameters, eliminated: new Map(), parameters, outputs: [], body };
}

/** The block and those below it. */
export function blocksOf(body: Block): Block[] {
  const blocks = [body];
  for (const { end } of blocks) if (end.kind === "ifz") blocks.push(end.zero, end.nonzero);
  return blocks;
}

export function invocationsOf(body: Block): Invocation[] {
  return blocksOf(body).flatMap((block) => block.calls);
}

export function countPaths(body: Block): number {
  return (blocksOf(body).length + 1) / 2;
}

export function calleesOf(procedure: Procedure): Procedure[] {
  return [...new Set(invocationsOf(procedure.body).map((call) => call.callee))];
}

/** What the roots reach, each after its callees unless a cycle forbids it. */
export function calleesFirst(roots: readonly Procedure[], next = calleesOf, seen = new Set<Procedure>()): Procedure[] {
  const order: Procedure[] = [];
  const stack: { procedure: Procedure | null; rest: Procedure[] }[] = [{ procedure: null, rest: roots.toReversed() }];
  for (let top = stack.at(-1); top !== undefined; top = stack.at(-1)) {
    const procedure = top.rest.pop();
    if (procedure === undefined) {
      stack.pop();
      if (top.procedure !== null) order.push(top.procedure);
    } else if (!seen.has(procedure)) {
      seen.add(procedure);
      stack.push({ procedure, rest: next(procedure).toReversed() });
    }
  }
  return order;
}

export function callersIn(procedures: readonly Procedure[]): (callee: Procedure) => Procedure[] {
  const callers = new Map<Procedure, Procedure[]>(procedures.map((procedure) => [procedure, []]));
  for (const caller of procedures) for (const callee of calleesOf(caller)) callers.get(callee)?.push(caller);
  return (callee) => callers.get(callee) ?? [];
}

/** For each procedure on a cycle of calls, those that it reaches and that reach it. This is Kosaraju's algorithm. */
export function cyclesOf(entry: Procedure): Map<Procedure, readonly Procedure[]> {
  const order = calleesFirst([entry]);
  const callersOf = callersIn(order);
  const seen = new Set<Procedure>();
  const cycles = new Map<Procedure, readonly Procedure[]>();
  for (const procedure of order.toReversed()) {
    const group = calleesFirst([procedure], callersOf, seen);
    if (group.length > 1 || callersOf(procedure).includes(procedure)) for (const one of group) cycles.set(one, group);
  }
  return cycles;
}

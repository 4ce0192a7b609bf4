/** Which symbols a part of the equational program needs. */
import type { IndexSymbol, IndexTerm, Path, Scope } from "./index-term.js";
import { calleesOf, partsOfPath, subjectOf, visitCalls } from "./traverse.js";

/** Scopes share their outer parts, so they are vertices of the graph too: that keeps it linear in size. */
export type Vertex = IndexSymbol | NonNullable<Scope>;

export function isSymbol(vertex: Vertex): vertex is IndexSymbol {
  return "equations" in vertex;
}

/** What the equations call and what the domain mentions. */
export function needsOf(vertex: Vertex): Vertex[] {
  const needs: Vertex[] = isSymbol(vertex) ? calleesOf(vertex) : [];
  if (!isSymbol(vertex)) visitCalls(subjectOf(vertex), (call) => needs.push(call.symbol));
  const scope = isSymbol(vertex) ? vertex.domain : vertex.outer;
  return scope === null ? needs : [scope, ...needs];
}

/** The same, and the symbols that spell the numbers of paths. */
export function mentionsOf(vertex: Vertex): Vertex[] {
  if (!isSymbol(vertex)) return [...needsOf(vertex), ...mentionedBy([subjectOf(vertex)])];
  const { equations } = vertex;
  return [
    ...needsOf(vertex),
    ...mentionedBy(
      equations.map(({ body }) => body),
      equations.flatMap(({ patterns }) => patterns),
    ),
  ];
}

export function mentionedBy(terms: readonly IndexTerm[], patterns: readonly Path[] = []): IndexSymbol[] {
  const symbols: IndexSymbol[] = [];
  const paths = new Set(patterns);
  const note = ({ symbol, args }: { symbol: IndexSymbol; args: readonly Path[] }): void => {
    symbols.push(symbol);
    for (const path of args) if (path.kind !== "variable") paths.add(path);
  };
  for (const term of terms) visitCalls(term, note);
  for (const path of paths) {
    for (const part of partsOfPath(path)) paths.add(part);
    if ("before" in path) visitCalls(path.before, note);
    else if (path.kind === "in") note(path.each);
    else if (path.kind === "root" || path.kind === "call") note(path.calls);
  }
  return symbols;
}

/** All that the roots reach and `seen` does not hold yet, each after its successors as far as cycles allow. */
export function postOrder<T>(roots: readonly T[], successors: (vertex: T) => readonly T[], seen = new Set<T>()): T[] {
  const order: T[] = [];
  const stack: { readonly vertex: T | null; readonly next: readonly T[]; position: number }[] = [
    { vertex: null, next: roots, position: 0 },
  ];
  for (let top = stack.at(-1); top !== undefined; top = stack.at(-1)) {
    const vertex = top.next[top.position++];
    if (vertex === undefined) {
      if (top.vertex !== null) order.push(top.vertex);
      stack.pop();
    } else if (!seen.has(vertex)) {
      seen.add(vertex);
      stack.push({ vertex, next: successors(vertex), position: 0 });
    }
  }
  return order;
}

/** For each vertex, those that have it as a successor. */
export function predecessors<T>(
  vertices: readonly T[],
  successors: (vertex: T) => readonly T[],
): (vertex: T) => readonly T[] {
  const users = new Map<T, T[]>();
  for (const vertex of vertices) {
    for (const successor of successors(vertex)) {
      const known = users.get(successor);
      if (known === undefined) users.set(successor, [vertex]);
      else known.push(vertex);
    }
  }
  return (vertex) => users.get(vertex) ?? [];
}

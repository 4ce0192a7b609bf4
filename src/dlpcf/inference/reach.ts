/** Which symbols a part of the equational program needs. */
import type { Family, IndexSymbol, IndexTerm, Path, Scope } from "./index-term.js";
import { isCompound, partsOfPath, subjectOf, visitCalls } from "./traverse.js";

/** Scopes share their outer parts, so they are vertices of the graph too: that keeps it linear in size. */
export type Vertex = IndexSymbol | NonNullable<Scope>;

export function isSymbol(vertex: Vertex): vertex is IndexSymbol {
  return "equations" in vertex;
}

/** What the equations call and what the domain mentions. */
export function needsOf(vertex: Vertex): Vertex[] {
  const needs = outerOf(vertex);
  for (const term of termsOf(vertex)) visitCalls(term, (call) => needs.push(call.symbol));
  return needs;
}

/** The same, and the symbols that spell the numbers of paths. */
export function mentionsOf(vertex: Vertex): Vertex[] {
  const patterns: Path[] = [];
  if (isSymbol(vertex)) for (const equation of vertex.equations) patterns.push(...equation.patterns.filter(isCompound));
  return outerOf(vertex).concat(mentionedBy(termsOf(vertex), patterns));
}

function outerOf(vertex: Vertex): Vertex[] {
  const scope = isSymbol(vertex) ? vertex.domain : vertex.outer;
  return scope === null ? [] : [scope];
}

function termsOf(vertex: Vertex): IndexTerm[] {
  return isSymbol(vertex) ? vertex.equations.map(({ body }) => body) : [subjectOf(vertex)];
}

export function mentionedBy(terms: readonly IndexTerm[], patterns: readonly Path[] = []): IndexSymbol[] {
  const symbols: IndexSymbol[] = [];
  const paths = [...patterns];
  const note = ({ symbol, args }: Family): void => {
    symbols.push(symbol);
    for (const path of args) if (isCompound(path)) paths.push(path);
  };
  for (const term of terms) visitCalls(term, note);
  if (paths.length === 0) return symbols;
  const seen = new Set<Path>();
  for (const path of paths) {
    if (seen.has(path)) continue;
    seen.add(path);
    paths.push(...partsOfPath(path));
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

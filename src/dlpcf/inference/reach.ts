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

export function termsOf(vertex: Vertex): IndexTerm[] {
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

/** Sorts the symbols of an index program into those that are plainly total and those that may be partial. */
import { components } from "../../../base/graph.js";
import type { IndexProgram } from "../../../dlpcf/inference/derivation.js";
import type { IndexSymbol, IndexTerm } from "../../../dlpcf/inference/index-term.js";
import { calleesOf, partsOfTerm } from "../../../dlpcf/inference/traverse.js";

/** Symbols that all reach each other. */
export interface Component {
  readonly symbols: readonly IndexSymbol[];
  /** One symbol that is unspecified, or has one equation for all copies, no forest, and only total callees. */
  readonly total: boolean;
}

/** Callees first. */
export function componentsOf({ symbols }: IndexProgram): Component[] {
  const total = new Set<IndexSymbol>();
  const isTotal = (symbol: IndexSymbol): boolean =>
    symbol.equations.every(
      ({ patterns, body }) => patterns.every(({ kind }) => kind === "variable") && !hasForest(body),
    ) && calleesOf(symbol).every((callee) => total.has(callee));
  return components(symbols, calleesOf).map(({ members }) => {
    const component = { symbols: members, total: members.every(isTotal) };
    if (component.total) for (const member of members) total.add(member);
    return component;
  });
}

function hasForest(term: IndexTerm): boolean {
  return term.kind === "forest" || partsOfTerm(term).some(hasForest);
}

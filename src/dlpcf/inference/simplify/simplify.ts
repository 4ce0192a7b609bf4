import { postOrder } from "../../../base/graph.js";
import type { Family, IndexSymbol } from "../index-term.js";
import { isSymbol, mentionsOf, needsOf, type Vertex } from "../reach.js";
import { scopeMapping, sizeOfTerm, visitCalls } from "../traverse.js";
import { Inliner, type Policy } from "./inline.js";

/** Each round follows the calls once, so only cycles need more than one. */
const MAX_ROUNDS = 8;
/** A round that leaves more than this share of the program is the last. */
const WORTHWHILE = 0.95;

/**
 * Simplifies, in place, what the roots need. No symbol changes its value where it had one, so the judgements stay
 * true; a symbol that the roots no longer reach is dead. Neither the roots nor what is `kept` is inlined.
 */
export function simplifyProgram(roots: readonly IndexSymbol[], kept: readonly IndexSymbol[], poll: () => void): void {
  const pinned = new Set([...roots, ...kept]);
  let previous = Infinity;
  for (let round = 0; round < MAX_ROUNDS; round++) {
    poll();
    const live = postOrder<Vertex>(roots, needsOf).filter(isSymbol);
    const uses = new Map<IndexSymbol, number>();
    let size = 0;
    const note = ({ symbol }: Family, isFamily: boolean): void =>
      void uses.set(symbol, (uses.get(symbol) ?? 0) + (isFamily ? 2 : 1));
    for (const { equations } of live) {
      for (const { body } of equations) {
        size += 1 + sizeOfTerm(body);
        visitCalls(body, note);
      }
    }
    if (size > previous * WORTHWHILE) return;
    previous = size;
    const policy: Policy = {
      isPinned: (symbol) => pinned.has(symbol),
      isUsedOnce: (symbol) => (uses.get(symbol) ?? 0) <= 1,
    };
    simplifySymbols(postOrder<Vertex>(roots, mentionsOf).filter(isSymbol), new Inliner(policy));
  }
}

export function simplifySymbols(symbols: readonly IndexSymbol[], inliner: Inliner): void {
  for (const symbol of symbols) inliner.simplify(symbol);
  const simplifyScope = scopeMapping((constraint) => inliner.constraint(constraint));
  for (const symbol of symbols) symbol.domain = simplifyScope(symbol.domain);
}

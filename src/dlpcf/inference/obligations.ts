import { components } from "../../base/graph.js";
import type { Forest, Obligation } from "./derivation.js";
import type { IndexSymbol, Recursion } from "./index-term.js";
import { isSymbol, needsOf, type Vertex } from "./reach.js";

/** One side condition for each specified symbol. Those of the inlined symbols follow from these. */
export function obligationsOf(symbols: readonly IndexSymbol[], forests: readonly Forest[]): Obligation[] {
  const dependencies = recursionMasks(symbols, forests);
  const nodes = new Set(forests.map((forest) => forest.nodes));
  const specified = symbols.filter((symbol) => symbol.equations.length > 0);
  // Listed on demand, and shared: all the lists together are quadratic in a chain of recursions.
  const lists = new Map<string, readonly Recursion[]>();
  const recursionsOf = (symbol: IndexSymbol): readonly Recursion[] => {
    const mask = dependencies.get(symbol) ?? 0n;
    const key = `${symbol.recursion?.id} ${mask.toString(32)}`;
    let list = lists.get(key);
    if (list === undefined) lists.set(key, (list = listed(mask, forests, symbol.recursion)));
    return list;
  };
  return specified.map((symbol, position) => ({
    id: `o${position + 1}`,
    kind: nodes.has(symbol) ? "finite" : "defined",
    symbol,
    rule: symbol.origin.rule,
    span: symbol.origin.span,
    get recursions(): readonly Recursion[] {
      return recursionsOf(symbol);
    },
  }));
}

function listed(mask: bigint, forests: readonly Forest[], own: Recursion | null): Recursion[] {
  const bits = mask.toString(2);
  const others = forests.filter(({ recursion }, position) => recursion !== own && bits.at(-1 - position) === "1");
  return [...(own === null ? [] : [own]), ...others.map(({ recursion }) => recursion)];
}

/** For each symbol, one bit for each forest that it reaches. Symbols on a cycle share them. */
function recursionMasks(symbols: readonly IndexSymbol[], forests: readonly Forest[]): Map<Vertex, bigint> {
  const masks = new Map<Vertex, bigint>();
  if (forests.length === 0) return masks;
  const bits = new Map(forests.map(({ recursion }, position) => [recursion, 1n << BigInt(position)]));
  for (const { members: component } of components<Vertex>(symbols, needsOf)) {
    let mask = 0n;
    for (const vertex of component) {
      if (isSymbol(vertex) && vertex.recursion !== null) mask |= bits.get(vertex.recursion) ?? 0n;
      for (const need of needsOf(vertex)) mask |= masks.get(need) ?? 0n;
    }
    for (const vertex of component) masks.set(vertex, mask);
  }
  return masks;
}

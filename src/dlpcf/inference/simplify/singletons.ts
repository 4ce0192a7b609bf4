/** Removes the sums, and the arguments, that range over exactly one copy. Most of a curried function's do. */
import { present } from "../../../base/errors.js";
import { predecessors } from "../../../base/graph.js";
import { callOf, type Family, type IndexSymbol, type IndexTerm, ONE, type Path, SINGLE } from "../index-term.js";
import {
  calleesOf,
  mapConstraint,
  mapPath,
  mapPaths,
  mapTerm,
  type Mapping,
  scopeMapping,
  sharing,
  variablesIn,
} from "../traverse.js";

/**
 * The potentials that hold one copy wherever they are defined: the largest set whose equations stay inside it. It has
 * to be the largest, since the potential of an inner `λ` of a recursive function is defined by itself.
 */
function singlePotentials(symbols: readonly IndexSymbol[]): (potential: IndexTerm) => boolean {
  const potentials = symbols.filter((symbol) => symbol.sort === "copies" && symbol.equations.length > 0);
  const singles = new Set(potentials);
  const isSingle = (term: IndexTerm): boolean => {
    if (term.kind === "symbol") return singles.has(term.symbol);
    if (term.kind === "ifz") return isSingle(term.zero) && isSingle(term.nonzero);
    return term.kind === "dig" ? isSingle(term.over) && singles.has(term.each.symbol) : term.kind === "single";
  };
  const usersOf = predecessors(potentials, calleesOf);
  const pending = [...potentials];
  for (let symbol = pending.pop(); symbol !== undefined; symbol = pending.pop()) {
    if (!singles.has(symbol) || symbol.equations.every(({ body }) => isSingle(body))) continue;
    singles.delete(symbol);
    for (const user of usersOf(symbol)) pending.push(user);
  }
  return isSingle;
}

/** The index variables whose range holds one copy. */
function singleVariables(symbols: readonly IndexSymbol[], isSingle: (potential: IndexTerm) => boolean): Set<Path> {
  const variables = new Set<Path>();
  const scopes = new Set(symbols.map((symbol) => symbol.domain));
  for (const scope of scopes) {
    if (scope === null) continue;
    scopes.add(scope.outer);
    if (scope.constraint.kind === "copy" && isSingle(scope.constraint.range)) variables.add(scope.constraint.variable);
  }
  return variables;
}

/** Rewrites the symbols in place, and gives the translation for the terms of judgements. */
export function dropSingletons(symbols: readonly IndexSymbol[]): (term: IndexTerm) => IndexTerm {
  const isSingle = singlePotentials(symbols);
  const dropped = singleVariables(symbols, isSingle);
  /** The old parameters of the symbols that lose some. */
  const before = new Map<IndexSymbol, readonly Path[]>();
  for (const symbol of symbols) {
    if (!symbol.parameters.some((variable) => dropped.has(variable))) continue;
    before.set(symbol, symbol.parameters);
    symbol.parameters = symbol.parameters.filter((variable) => !dropped.has(variable));
  }
  const kept = (symbol: IndexSymbol, args: readonly Path[]): readonly Path[] => {
    const parameters = before.get(symbol);
    return parameters === undefined ? args : args.filter((_, position) => !dropped.has(present(parameters[position])));
  };
  const narrowed = ({ symbol, args }: Family): Family => ({ symbol, args: kept(symbol, args) });
  const hasOneMember = ({ symbol }: Family): boolean => dropped.has(before.get(symbol)?.at(-1) ?? ONE);

  /** The variables that only dropped patterns bind can only have been `one`, like the dropped variables themselves. */
  const translation = (unbound: readonly Path[]): Mapping => {
    const mapping: Mapping = {
      term(term) {
        if (isSingle(term)) return SINGLE;
        if (term.kind === "symbol") return callOf(term.symbol, mapPaths(kept(term.symbol, term.args), mapping));
        if (!("each" in term)) return mapTerm(term, mapping);
        const each = narrowed(term.each);
        return mapTerm(hasOneMember(each) ? callOf(each.symbol, each.args) : { ...term, each }, mapping);
      },
      path: sharing((path) => {
        if (path.kind === "variable") return dropped.has(path) || unbound.includes(path) ? ONE : path;
        if (path.kind !== "in")
          return mapPath("calls" in path ? { ...path, calls: narrowed(path.calls) } : path, mapping);
        return hasOneMember(path.each)
          ? mapping.path(path.copy)
          : mapPath({ ...path, each: narrowed(path.each) }, mapping);
      }),
    };
    return mapping;
  };

  const usual = translation([]);
  const domainOf = scopeMapping((constraint) =>
    constraint.kind === "copy" && dropped.has(constraint.variable) ? null : mapConstraint(constraint, usual.term),
  );
  for (const symbol of symbols) {
    symbol.equations = symbol.equations.map(({ patterns, body }) => {
      const remaining = kept(symbol, patterns);
      const lost =
        remaining === patterns ? [] : variablesIn(patterns.filter((pattern) => !remaining.includes(pattern)));
      const mapping = lost.every((variable) => dropped.has(variable)) ? usual : translation(lost);
      return { patterns: mapPaths(remaining, mapping).map(generalise), body: mapping.term(body) };
    });
    symbol.domain = domainOf(symbol.domain);
  }
  return usual.term;
}

/** A potential that holds `one` holds nothing else, so a variable is as exact a pattern, and more calls match it. */
function generalise(pattern: Path): Path {
  return pattern.kind === "one" ? { kind: "variable", name: "_" } : pattern;
}

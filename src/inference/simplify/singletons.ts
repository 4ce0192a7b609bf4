/** Removes the sums, and the arguments, that range over exactly one copy. Most of a curried function's do. */
import { type IndexSymbol, type IndexTerm, ONE, type Path, type PathVariable, SINGLE } from "../index-term.js";
import { predecessors } from "../reach.js";
import {
  calleesOf,
  mapConstraint,
  mapPath,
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

/** Rewrites the symbols in place, and gives the translation for the terms of judgements. */
export function dropSingletons(symbols: readonly IndexSymbol[]): (term: IndexTerm) => IndexTerm {
  const isSingle = singlePotentials(symbols);
  const dropped = new Set<Path>();
  const before = new Map(symbols.map((symbol) => [symbol, symbol.parameters]));
  const kept = (symbol: IndexSymbol, args: readonly Path[]): Path[] => {
    const parameters = before.get(symbol) ?? [];
    return args.filter((_, position) => !dropped.has(parameters[position] ?? ONE));
  };
  const isTrivial = ({ symbol }: { symbol: IndexSymbol }): boolean => dropped.has(before.get(symbol)?.at(-1) ?? ONE);

  /** A variable that is no longer bound can only have been `one`. */
  const translation = (isBound: (variable: PathVariable) => boolean): Mapping => {
    const narrowed = <T extends { symbol: IndexSymbol; args: readonly Path[] }>(call: T): T => ({
      ...call,
      args: kept(call.symbol, call.args),
    });
    const mapping: Mapping = {
      term(term) {
        if (isSingle(term)) return SINGLE;
        if (term.kind === "symbol") return mapTerm(narrowed(term), mapping);
        if (!("each" in term)) return mapTerm(term, mapping);
        const each = narrowed(term.each);
        return mapTerm(isTrivial(each) ? { kind: "symbol", ...each } : { ...term, each }, mapping);
      },
      path: sharing((path) => {
        if (path.kind === "variable") return isBound(path) ? path : ONE;
        if (path.kind === "in")
          return isTrivial(path.each)
            ? mapping.path(path.copy)
            : mapPath({ ...path, each: narrowed(path.each) }, mapping);
        return mapPath("calls" in path ? { ...path, calls: narrowed(path.calls) } : path, mapping);
      }),
    };
    return mapping;
  };

  const inScope = translation((variable) => !dropped.has(variable));
  const parameters = new Map<readonly PathVariable[], readonly PathVariable[]>();
  const scopes = new Set(symbols.map((symbol) => symbol.domain));
  for (const scope of scopes) {
    if (scope === null) continue;
    scopes.add(scope.outer);
    if (scope.constraint.kind === "copy" && isSingle(scope.constraint.range)) dropped.add(scope.constraint.variable);
  }
  const domainOf = scopeMapping((constraint) =>
    constraint.kind === "copy" && dropped.has(constraint.variable) ? null : mapConstraint(constraint, inScope.term),
  );

  const patternsOnly = translation(() => true);
  for (const symbol of symbols) {
    symbol.equations = symbol.equations.map((equation) => {
      const patterns = kept(symbol, equation.patterns);
      const bound = new Set(variablesIn(patterns.map(patternsOnly.path)));
      const mapping = translation((variable) => bound.has(variable) && !dropped.has(variable));
      return { patterns: patterns.map(mapping.path).map(generalise), body: mapping.term(equation.body) };
    });
    symbol.domain = domainOf(symbol.domain);
    const remaining =
      parameters.get(symbol.parameters) ?? symbol.parameters.filter((variable) => !dropped.has(variable));
    parameters.set(symbol.parameters, remaining);
    symbol.parameters = remaining;
  }
  return inScope.term;
}

/** A potential that holds `one` holds nothing else, so a variable is as exact a pattern, and more calls match it. */
function generalise(pattern: Path): Path {
  return pattern.kind === "one" ? { kind: "variable", name: "_" } : pattern;
}

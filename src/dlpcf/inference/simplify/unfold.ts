/** Using a symbol's equations before its arguments are known. */
import { present } from "../../../base/errors.js";
import type { Call, Equation, IndexSymbol, IndexTerm, Path } from "../index-term.js";
import { headOf, partsOfPath, partsOfTerm, sameTerm, substitution, variablesIn } from "../traverse.js";

/** The body that a call stands for, when one equation applies whatever the call's variables are. */
export function unfold({ symbol, args }: Call): IndexTerm | null {
  for (const { patterns, body } of symbol.equations) {
    const values = new Map<Path, Path>();
    if (!matches(patterns, args, values)) continue;
    return values.size === 0 ? body : substitution((variable) => values.get(variable)).term(body);
  }
  return null;
}

/** Records in `values` the variables that do not stand for themselves. */
function matches(patterns: readonly Path[], args: readonly Path[], values: Map<Path, Path>): boolean {
  return patterns.every((pattern, position) => {
    const argument = present(args[position]);
    if (pattern.kind !== "variable")
      return pattern.kind === argument.kind && matches(partsOfPath(pattern), partsOfPath(argument), values);
    if (pattern !== argument) values.set(pattern, argument);
    return true;
  });
}

/** Splits `f(patterns) = g(x…)` into one equation for each of `g`'s. Null unless the `x…` are distinct variables. */
export function narrow(patterns: readonly Path[], { symbol, args }: Call): Equation[] | null {
  if (new Set(args.filter((argument) => argument.kind === "variable")).size !== args.length) return null;
  return symbol.equations.map((equation) => {
    const renamed = new Map<Path, Path>(variablesIn(equation.patterns).map((variable) => [variable, { ...variable }]));
    equation.patterns.forEach((pattern, position) => {
      if (pattern.kind === "variable") renamed.set(pattern, present(args[position]));
    });
    const inner = substitution((variable) => renamed.get(variable));
    const values = new Map(
      args.map((argument, position) => [argument, inner.path(present(equation.patterns[position]))]),
    );
    return {
      patterns: patterns.map(substitution((variable) => values.get(variable)).path),
      body: inner.term(equation.body),
    };
  });
}

/** The one value of a symbol whose equations give the same closed term, or pass the symbol's own value on. */
export function constantOf(symbol: IndexSymbol): IndexTerm | null {
  const [first, ...rest] = symbol.equations.map(({ body }) => body).filter((body) => !isCallOf(symbol, body));
  return first !== undefined && isClosed(first) && rest.every((body) => sameTerm(first, body)) ? first : null;
}

export function isCallOf(symbol: IndexSymbol, term: IndexTerm): boolean {
  return term.kind === "symbol" && term.symbol === symbol;
}

function isClosed(term: IndexTerm): boolean {
  return variablesIn(headOf(term)?.args ?? []).length === 0 && partsOfTerm(term).every(isClosed);
}

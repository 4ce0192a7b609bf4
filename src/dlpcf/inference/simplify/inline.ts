/** Inlines trivial equations and those that are used once, and removes empty and constant sums. */
import { choice, count, numeral, onData, operation, times } from "../algebra.js";
import {
  type Call,
  type Constraint,
  type Equation,
  type Family,
  type IndexSymbol,
  type IndexTerm,
  memberOf,
  NONE,
  ONE,
  type Potential,
} from "../index-term.js";
import {
  mapConstraint,
  mapPath,
  mapPaths,
  type Mapping,
  mapTerm,
  partsOfTerm,
  sharing,
  sizeOfPaths,
  sizeOfTerm,
  variablesIn,
} from "../traverse.js";
import { constantOf, isCallOf, narrow, unfold } from "./unfold.js";

/** Limits that keep equations short enough to read, and simplification linear in the program. */
const MAX_INLINED_SIZE = 14;
const MAX_TRIVIAL_SIZE = 7;
const MAX_PATTERN_SIZE = 5;
const MAX_ALIASES = 8;

export interface Policy {
  /** The symbol keeps its place, whatever its equations. */
  isPinned(symbol: IndexSymbol): boolean;
  /** Nothing is computed twice if its equations are put in its place. */
  isUsedOnce(symbol: IndexSymbol): boolean;
}

/** Works best when a symbol's callees have been simplified before it. */
export class Inliner {
  /** In the numbers of paths, which are only ever printed, just the trivial is inlined. */
  private readonly inNumbers: Mapping = {
    term: (term) => {
      const mapped = mapTerm(term, this.inNumbers);
      return mapped.kind === "symbol" ? this.call(mapped, false) : mapped;
    },
    path: sharing((path) => mapPath(path, this.inNumbers)),
  };

  private readonly parts: Mapping = { term: (term) => this.term(term), path: this.inNumbers.path };

  /** Symbols that gained a use since the policy counted them, when an alias of theirs was inlined. */
  private readonly copied = new Set<IndexSymbol>();

  constructor(private readonly policy: Policy) {}

  simplify(symbol: IndexSymbol): void {
    const equations: Equation[] = [];
    for (const equation of symbol.equations) equations.push(...this.equation(symbol, equation));
    symbol.equations = equations;
    const constant = symbol.equations.length > 1 ? constantOf(symbol) : null;
    if (constant !== null) symbol.equations = [{ patterns: symbol.parameters, body: constant }];
  }

  /** Null when the constraint always holds. */
  constraint(constraint: Constraint): Constraint | null {
    const simpler = mapConstraint(constraint, this.parts.term);
    if (simpler.kind === "copy" || simpler.test.kind !== "numeral") return simpler;
    return (simpler.test.value === 0n) === (simpler.kind === "zero") ? null : simpler;
  }

  term(original: IndexTerm): IndexTerm {
    const term = mapTerm(original, this.parts);
    switch (term.kind) {
      case "symbol":
        return this.call(term, true);
      case "operation":
        return operation(term.operator, term.left, term.right);
      case "data":
        return onData(term.operator, term.args);
      case "ifz":
        return choice(term.test, term.zero, term.nonzero);
      case "count":
        return this.count(term.of);
      case "sum":
        return this.sum(term.over, term.each);
      case "dig":
        return term.over.kind === "none" || constantOf(term.each.symbol)?.kind === "none" ? NONE : term;
      case "union":
        return term.left.kind === "none" && term.right.kind === "none" ? NONE : term;
      default:
        return term;
    }
  }

  private equation(symbol: IndexSymbol, equation: Equation): Equation[] {
    const patterns = mapPaths(equation.patterns, this.parts);
    const body = this.term(equation.body);
    if (body.kind !== "symbol" || !this.mayVanish(body.symbol) || body.symbol === symbol) return [{ patterns, body }];
    const cases = narrow(patterns, body) ?? [];
    return cases.length > 0 && cases.every((each) => sizeOfPaths(each.patterns) <= MAX_PATTERN_SIZE)
      ? cases
      : [{ patterns, body }];
  }

  private mayVanish(symbol: IndexSymbol): boolean {
    return !this.policy.isPinned(symbol) && this.policy.isUsedOnce(symbol) && !this.copied.has(symbol);
  }

  private call(call: Call, inEquation: boolean, fuel = MAX_ALIASES): IndexTerm {
    const { symbol, args } = call;
    const body = fuel === 0 || this.policy.isPinned(symbol) ? null : unfold(call);
    if (body === null) return call;
    const size = sizeOfTerm(body);
    const vanishes = inEquation && this.mayVanish(symbol);

    // At one particular copy, an alias with a constant added or taken off is as good as an alias.
    const isShifted = body.kind === "operation" && body.right.kind === "numeral" && variablesIn(args).length === 0;
    const core = isShifted ? body.left : body;
    if (isCallOf(symbol, core)) return call;
    const isTrivial = size <= MAX_TRIVIAL_SIZE && (core.kind === "symbol" || isLiteral(core));
    if (!isTrivial && !(vanishes && size <= MAX_INLINED_SIZE)) return call;
    if (core.kind !== "symbol") return body;

    if (inEquation && !vanishes) this.copied.add(core.symbol);
    const inner = this.call(core, inEquation, fuel - 1);
    return isShifted ? operation(body.operator, inner, body.right) : inner;
  }

  private count(potential: Potential): IndexTerm {
    if (potential.kind !== "dig") return count(this.shapeOf(potential) ?? potential);
    const each = count(constantOf(potential.each.symbol) ?? potential);
    return each.kind === "numeral" ? times(each.value, this.count(potential.over)) : count(potential);
  }

  private sum(over: Potential, each: Family): IndexTerm {
    const shape = this.shapeOf(over);
    const constant = constantOf(each.symbol);
    if (constant?.kind === "numeral") return times(constant.value, this.count(over));
    const only = (potential: Potential): IndexTerm | null => {
      if (potential.kind === "none") return numeral(0);
      if (potential.kind === "single") return memberOf(each, ONE);
      if (potential.kind !== "ifz") return null;
      const [zero, nonzero] = [only(potential.zero), only(potential.nonzero)];
      return zero && nonzero && choice(potential.test, zero, nonzero);
    };
    return only(shape ?? over) ?? { kind: "sum", over, each };
  }

  /** A small potential that calls no other, spelt out. */
  private shapeOf(potential: Potential): Potential | null {
    const body = potential.kind === "symbol" && potential.symbol.recursion === null ? unfold(potential) : null;
    return body !== null && isShape(body) && sizeOfTerm(body) <= MAX_INLINED_SIZE ? body : null;
  }
}

function isLiteral(term: IndexTerm): boolean {
  return term.kind === "union"
    ? partsOfTerm(term).every(isLiteral)
    : term.kind !== "symbol" && partsOfTerm(term).length === 0;
}

function isShape(potential: Potential): boolean {
  if (potential.kind === "ifz") return isShape(potential.zero) && isShape(potential.nonzero);
  return potential.kind === "union" ? isShape(potential.left) && isShape(potential.right) : isLiteral(potential);
}

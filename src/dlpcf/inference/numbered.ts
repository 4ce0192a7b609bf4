/** The second reading of paths and potentials: as the paper's numbers, bounded sums and forest cardinalities. */
import type { BinaryOperator } from "../../core/term.js";
import type { DataOperator } from "./data.js";
import type { Family, IndexSymbol, IndexTerm, Path } from "./index-term.js";

/** An index in the paper's grammar. A symbol's `args` are numbers of copies; the inputs stay implicit. */
export type NumberedIndex =
  | { readonly kind: "numeral"; readonly value: bigint }
  | { readonly kind: "input" | "variable"; readonly name: string }
  | { readonly kind: "symbol"; readonly symbol: IndexSymbol; readonly args: readonly NumberedIndex[] }
  | {
      readonly kind: "operation";
      readonly operator: BinaryOperator;
      readonly left: NumberedIndex;
      readonly right: NumberedIndex;
    }
  | {
      readonly kind: "ifz";
      readonly test: NumberedIndex;
      readonly zero: NumberedIndex;
      readonly nonzero: NumberedIndex;
    }
  | { readonly kind: "data"; readonly operator: DataOperator; readonly args: readonly NumberedIndex[] }
  /** `Σ_{variable<bound} body` */
  | { readonly kind: "sum"; readonly variable: string; readonly bound: NumberedIndex; readonly body: NumberedIndex }
  /** `△_variable^{start,trees} body` */
  | {
      readonly kind: "forest";
      readonly variable: string;
      readonly start: NumberedIndex;
      readonly trees: NumberedIndex;
      readonly body: NumberedIndex;
    };

const ZERO: NumberedIndex = { kind: "numeral", value: 0n };
const UNIT: NumberedIndex = { kind: "numeral", value: 1n };

/** Reads a potential as its length, and each path as its position. */
export function numbered(term: IndexTerm): NumberedIndex {
  switch (term.kind) {
    case "numeral":
    case "input":
      return term;
    case "symbol":
      return { kind: "symbol", symbol: term.symbol, args: term.args.map(numberOfPath) };
    case "ifz":
      return { kind: "ifz", test: numbered(term.test), zero: numbered(term.zero), nonzero: numbered(term.nonzero) };
    case "operation":
      return { ...term, left: numbered(term.left), right: numbered(term.right) };
    case "data":
      return { ...term, args: term.args.map(numbered) };
    case "count":
      return numbered(term.of);
    case "none":
      return ZERO;
    case "single":
      return UNIT;
    case "union":
      return plus(numbered(term.left), numbered(term.right));
    case "sum":
    case "dig":
      return boundedSum(numbered(term.over), term.each);
    case "forest":
      return forestCardinality(ZERO, numbered(term.over), term.each);
  }
}

export function numberOfPath(path: Path): NumberedIndex {
  switch (path.kind) {
    case "variable":
      return path;
    case "one":
      return ZERO;
    case "left":
      return numberOfPath(path.copy);
    case "right":
      return plus(numbered(path.before), numberOfPath(path.copy));
    case "in": {
      const copy = numberOfPath(path.copy);
      return plus(boundedSum(numberOfPath(path.outer), path.each, copy), copy);
    }
    case "root":
      return forestCardinality(ZERO, numberOfPath(path.copy), path.calls);
    case "call": {
      const next = plus(numberOfPath(path.outer), UNIT);
      return plus(next, forestCardinality(next, numberOfPath(path.copy), path.calls));
    }
  }
}

function isZero(index: NumberedIndex): boolean {
  return index.kind === "numeral" && index.value === 0n;
}

function plus(left: NumberedIndex, right: NumberedIndex): NumberedIndex {
  if (isZero(left)) return right;
  if (isZero(right)) return left;
  if (left.kind === "numeral" && right.kind === "numeral") return { kind: "numeral", value: left.value + right.value };
  return { kind: "operation", operator: "+", left, right };
}

/** The sum binds no name that the index after it uses, since a reader could take that for part of its body. */
function boundedSum(bound: NumberedIndex, family: Family, after = ZERO): NumberedIndex {
  if (isZero(bound)) return ZERO;
  const factor = fixedLength(family.symbol);
  if (factor === null) return { kind: "sum", bound, ...bind(family, bound, after) };
  if (bound.kind === "numeral") return { kind: "numeral", value: factor * bound.value };
  return factor === 1n
    ? bound
    : { kind: "operation", operator: "*", left: { kind: "numeral", value: factor }, right: bound };
}

/** The length of a potential whose one equation lists its copies. */
function fixedLength({ equations }: IndexSymbol): bigint | null {
  const size = (term: IndexTerm | undefined): bigint | null => {
    if (term?.kind !== "union") return term?.kind === "single" ? 1n : null;
    const [left, right] = [size(term.left), size(term.right)];
    return left === null || right === null ? null : left + right;
  };
  return equations.length === 1 ? size(equations[0]?.body) : null;
}

function forestCardinality(start: NumberedIndex, trees: NumberedIndex, family: Family): NumberedIndex {
  return isZero(trees) ? ZERO : { kind: "forest", start, trees, ...bind(family, start, trees) };
}

/** Binds the open argument, to the symbol's own name for it unless the other arguments or the limits use that name. */
function bind(
  { symbol, args }: Family,
  ...limits: readonly NumberedIndex[]
): { variable: string; body: NumberedIndex } {
  const fixed = args.map(numberOfPath);
  let variable = symbol.parameters.at(-1)?.name ?? "a";
  while ([...fixed, ...limits].some((argument) => mentions(argument, variable))) variable += "'";
  return { variable, body: { kind: "symbol", symbol, args: [...fixed, { kind: "variable", name: variable }] } };
}

function mentions(index: NumberedIndex, name: string): boolean {
  const anyOf = (...parts: readonly NumberedIndex[]): boolean => parts.some((part) => mentions(part, name));
  switch (index.kind) {
    case "numeral":
      return false;
    case "input":
    case "variable":
      return index.name === name;
    case "symbol":
    case "data":
      return anyOf(...index.args);
    case "operation":
      return anyOf(index.left, index.right);
    case "ifz":
      return anyOf(index.test, index.zero, index.nonzero);
    case "sum":
      return anyOf(index.bound, index.body);
    case "forest":
      return anyOf(index.start, index.trees, index.body);
  }
}

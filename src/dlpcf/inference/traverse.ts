/** Walks over index terms and paths. */
import { present } from "../../base/errors.js";
import { sameOperator } from "./data.js";
import type { Constraint, Family, IndexSymbol, IndexTerm, Path, PathVariable, Scope } from "./index-term.js";

/** What to do with the parts of a term or a path. */
export interface Mapping {
  term(term: IndexTerm): IndexTerm;
  path(path: Path): Path;
}

function mapFamily({ symbol, args }: Family, mapping: Mapping): Family {
  return { symbol, args: mapPaths(args, mapping) };
}

/** Gives the same array when nothing changes, as is usual. */
export function mapPaths(paths: readonly Path[], mapping: Mapping): readonly Path[] {
  let images: Path[] | undefined;
  for (let position = 0; position < paths.length; position++) {
    const path = present(paths[position]);
    const image = mapping.path(path);
    if (image !== path) (images ??= [...paths])[position] = image;
  }
  return images ?? paths;
}

/** Rebuilds a term from the images of its immediate parts. */
export function mapTerm(term: IndexTerm, mapping: Mapping): IndexTerm {
  switch (term.kind) {
    case "numeral":
    case "input":
    case "none":
    case "single":
      return term;
    case "symbol": {
      const args = mapPaths(term.args, mapping);
      return args === term.args ? term : { kind: "symbol", symbol: term.symbol, args };
    }
    case "ifz":
      return {
        kind: "ifz",
        test: mapping.term(term.test),
        zero: mapping.term(term.zero),
        nonzero: mapping.term(term.nonzero),
      };
    case "operation":
    case "union":
      return { ...term, left: mapping.term(term.left), right: mapping.term(term.right) };
    case "data":
      return { ...term, args: term.args.map((argument) => mapping.term(argument)) };
    case "count":
      return { kind: "count", of: mapping.term(term.of) };
    case "sum":
    case "dig":
    case "forest":
      return { kind: term.kind, over: mapping.term(term.over), each: mapFamily(term.each, mapping) };
  }
}

/** Rebuilds a path from the images of its immediate parts, those that only spell its number included. */
export function mapPath(path: Path, mapping: Mapping): Path {
  switch (path.kind) {
    case "variable":
    case "one":
      return path;
    case "left":
    case "right":
      return { kind: path.kind, copy: mapping.path(path.copy), before: mapping.term(path.before) };
    case "in":
      return {
        kind: "in",
        outer: mapping.path(path.outer),
        copy: mapping.path(path.copy),
        each: mapFamily(path.each, mapping),
      };
    case "root":
      return { kind: "root", copy: mapping.path(path.copy), calls: mapFamily(path.calls, mapping) };
    case "call":
      return {
        kind: "call",
        outer: mapping.path(path.outer),
        copy: mapping.path(path.copy),
        calls: mapFamily(path.calls, mapping),
      };
  }
}

/** Replaces variables all at once. Variables are told apart as objects, and shared paths stay shared. */
export function substitution(value: (variable: PathVariable) => Path | undefined): Mapping {
  const mapping: Mapping = {
    term: (term) => mapTerm(term, mapping),
    path: sharing((path) => (path.kind === "variable" ? (value(path) ?? path) : mapPath(path, mapping))),
  };
  return mapping;
}

/** Changes each compound path once. The number of a path repeats the paths around it, so trees would be exponential. */
export function sharing(change: (path: Path) => Path): (path: Path) => Path {
  let done: Map<Path, Path> | undefined;
  return (path) => {
    if (!isCompound(path)) return change(path);
    let image = (done ??= new Map<Path, Path>()).get(path);
    if (image === undefined) done.set(path, (image = change(path)));
    return image;
  };
}

export function isCompound(path: Path): boolean {
  return path.kind !== "variable" && path.kind !== "one";
}

/** The arguments of a path's constructor. */
export function partsOfPath(path: Path): readonly Path[] {
  switch (path.kind) {
    case "variable":
    case "one":
      return [];
    case "left":
    case "right":
    case "root":
      return [path.copy];
    case "in":
    case "call":
      return [path.outer, path.copy];
  }
}

export function partsOfTerm(term: IndexTerm): readonly IndexTerm[] {
  switch (term.kind) {
    case "numeral":
    case "input":
    case "none":
    case "single":
    case "symbol":
      return [];
    case "ifz":
      return [term.test, term.zero, term.nonzero];
    case "operation":
    case "union":
      return [term.left, term.right];
    case "data":
      return term.args;
    case "count":
      return [term.of];
    case "sum":
    case "dig":
    case "forest":
      return [term.over];
  }
}

/** The call that a term is, or the family that it folds. */
export function headOf(term: IndexTerm): Family | null {
  return term.kind === "symbol" ? term : "each" in term ? term.each : null;
}

/** Visits the calls and the families that evaluating the term may need. */
export function visitCalls(term: IndexTerm, visit: (call: Family, isFamily: boolean) => void): void {
  if (term.kind === "symbol") return visit(term, false);
  if ("each" in term) visit(term.each, true);
  for (const part of partsOfTerm(term)) visitCalls(part, visit);
}

export function calleesOf(symbol: IndexSymbol): IndexSymbol[] {
  const callees: IndexSymbol[] = [];
  for (const { body } of symbol.equations) visitCalls(body, (call) => callees.push(call.symbol));
  return callees;
}

/** The range or the test of a scope's innermost constraint. */
export function subjectOf({ constraint }: NonNullable<Scope>): IndexTerm {
  return constraint.kind === "copy" ? constraint.range : constraint.test;
}

export function variablesIn(paths: readonly Path[], found: PathVariable[] = []): PathVariable[] {
  for (const path of paths) {
    if (path.kind === "variable") found.push(path);
    else variablesIn(partsOfPath(path), found);
  }
  return found;
}

/** The number of constructors with arguments. */
export function sizeOfPaths(paths: readonly Path[]): number {
  let size = 0;
  for (const path of paths) if (isCompound(path)) size += 1 + sizeOfPaths(partsOfPath(path));
  return size;
}

export function sizeOfTerm(term: IndexTerm): number {
  if (term.kind === "symbol") return 1 + sizeOfPaths(term.args);
  return partsOfTerm(term).reduce((size, part) => size + sizeOfTerm(part), 1 + sizeOfPaths(headOf(term)?.args ?? []));
}

function samePaths(first: readonly Path[], second: readonly Path[]): boolean {
  return first.every((path, position) => {
    const other = second[position];
    if (path === other) return true;
    return path.kind !== "variable" && path.kind === other?.kind && samePaths(partsOfPath(path), partsOfPath(other));
  });
}

export function sameTerm(first: IndexTerm, second: IndexTerm | undefined): boolean {
  if (first === second) return true;
  if (first.kind !== second?.kind || tagOf(first) !== tagOf(second)) return false;
  if (first.kind === "data" && second.kind === "data" && !sameOperator(first.operator, second.operator)) return false;
  const parts = partsOfTerm(second);
  return (
    samePaths(headOf(first)?.args ?? [], headOf(second)?.args ?? []) &&
    partsOfTerm(first).every((part, position) => sameTerm(part, parts[position]))
  );
}

function tagOf(term: IndexTerm): unknown {
  if (term.kind === "numeral") return term.value;
  if (term.kind === "input") return term.name;
  return term.kind === "operation" ? term.operator : headOf(term)?.symbol;
}

export function mapConstraint(constraint: Constraint, change: (term: IndexTerm) => IndexTerm): Constraint {
  return constraint.kind === "copy"
    ? { ...constraint, range: change(constraint.range) }
    : { ...constraint, test: change(constraint.test) };
}

/** Changes scopes so that those that shared an outer part still do. A constraint changed to null is left out. */
export function scopeMapping(change: (constraint: Constraint) => Constraint | null): (scope: Scope) => Scope {
  const done = new Map<Scope, Scope>([[null, null]]);
  return (scope) => {
    const pending: NonNullable<Scope>[] = [];
    for (let rest = scope; rest !== null && !done.has(rest); rest = rest.outer) pending.push(rest);
    for (const each of pending.reverse()) {
      const [outer, constraint] = [done.get(each.outer) ?? null, change(each.constraint)];
      done.set(each, constraint === null ? outer : { outer, constraint });
    }
    return done.get(scope) ?? null;
  };
}

import type { Operator } from "./operators.js";
import { Rational } from "./rational.js";

export { ARITY, type Operator } from "./operators.js";

/** Closed forms, bounds and the arithmetic in recurrences. A variable ranges over its sort. */
export type Formula =
  | { readonly kind: "number"; readonly value: Rational }
  | { readonly kind: "variable"; readonly name: string }
  | { readonly kind: "apply"; readonly operator: Operator; readonly args: readonly Formula[] };

export type Relation = "=" | "<>" | "<" | "<=";

export interface Condition {
  readonly left: Formula;
  readonly relation: Relation;
  readonly right: Formula;
}

export function number(value: Rational | bigint | number): Formula {
  return { kind: "number", value: value instanceof Rational ? value : Rational.of(value) };
}

export function variable(name: string): Formula {
  return { kind: "variable", name };
}

export type Sort = "Nat" | "Int";

const INT_SUFFIX = ":Int";

/** As in Maude, a name carries its variable's sort, so that no stage can lose it. Without one it is a natural. */
export function sortOf(name: string): Sort {
  return name.endsWith(INT_SUFFIX) ? "Int" : "Nat";
}

export function withSort(name: string, sort: Sort): string {
  return sort === "Int" ? bareName(name) + INT_SUFFIX : bareName(name);
}

/** The name that a person reads and writes. */
export function bareName(name: string): string {
  return sortOf(name) === "Int" ? name.slice(0, -INT_SUFFIX.length) : name;
}

export function apply(operator: Operator, ...args: Formula[]): Formula {
  return { kind: "apply", operator, args };
}

export function condition(left: Formula, relation: Relation, right: Formula): Condition {
  return { left, relation, right };
}

export function negate({ left, relation, right }: Condition): Condition {
  switch (relation) {
    case "=":
      return condition(left, "<>", right);
    case "<>":
      return condition(left, "=", right);
    case "<":
      return condition(right, "<=", left);
    case "<=":
      return condition(right, "<", left);
  }
}

/** Replaces variables all at once. Shared subformulas stay shared. */
export function substitute(formula: Formula, values: ReadonlyMap<string, Formula>): Formula {
  const done = new Map<Formula, Formula>();
  const visit = (part: Formula): Formula => {
    if (part.kind === "number") return part;
    if (part.kind === "variable") return values.get(part.name) ?? part;
    let result = done.get(part);
    if (result === undefined) done.set(part, (result = apply(part.operator, ...part.args.map(visit))));
    return result;
  };
  return visit(formula);
}

export function substituteCondition(test: Condition, values: ReadonlyMap<string, Formula>): Condition {
  return condition(substitute(test.left, values), test.relation, substitute(test.right, values));
}

/** Every distinct subformula of the formulas, outermost first. */
export function subformulas(...formulas: readonly Formula[]): Formula[] {
  const seen = new Set(formulas);
  for (const part of seen) if (part.kind === "apply") for (const argument of part.args) seen.add(argument);
  return [...seen];
}

export function variablesOf(...formulas: readonly Formula[]): Set<string> {
  return new Set(subformulas(...formulas).flatMap((part) => (part.kind === "variable" ? [part.name] : [])));
}

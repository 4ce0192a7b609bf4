import { present } from "../../base/errors.js";
import type { Budget } from "./budget.js";
import { substituted } from "../linear.js";
import type { Role } from "../simplification/invariants.js";
import { leadingLambdas, type Scopes } from "./scope.js";
import { Polynomial } from "../../logic/polynomial.js";
import type { Tie } from "./tower.js";
import { codeOf, partOf, formOf, type Value, type Values } from "./value.js";

/** A name after the source, not yet unique. */
export interface Naming {
  readonly name: string;
  readonly role: Role;
}

const UNNAMED: Naming = { name: "x", role: "nested" };

/** A natural that a recurrence takes or gives. */
export interface Parameter extends Naming {
  /** Its variable in formulas. */
  readonly id: string;
}

/** Values with their naturals taken out. */
export interface Generalisation {
  /** Two lists of values with the same key have the same templates. */
  readonly key: string;
  /** The values, with parameters for their naturals and with exits of their own. */
  readonly templates: readonly Value[];
  readonly parameters: readonly Parameter[];
  /** What each parameter stands for. */
  readonly naturals: readonly Polynomial[];
  readonly exits: readonly { readonly template: Value; readonly original: Value }[];
}

/** What all of one extraction shares. */
export interface Session {
  readonly values: Values;
  readonly scopes: Scopes;
  readonly budget: Budget;
}

/**
 * What is one object in the values is one object in the templates, so a variable that several closures capture is one
 * parameter. The variables that `head` captures are its own.
 */
export function generalise(
  { values, scopes, budget }: Session,
  roots: readonly Value[],
  namings: readonly Naming[],
  head: Value | null = null,
  ties: ReadonlyMap<Value, Tie> = new Map(),
): Generalisation {
  const seen = new Map<Value, { readonly template: Value; readonly number: number }>();
  const sharing: (number | string)[] = [];
  const found: { parameter: Parameter; form: Polynomial }[] = [];
  const exits: Generalisation["exits"][number][] = [];

  const formFor = (value: Value, naming: Naming): Polynomial => {
    const tie = ties.get(value);
    if (tie !== undefined && tie.base !== value) {
      sharing.push(`${tie.base === null ? "is" : "plus"} ${tie.offset}`);
      return (tie.base === null ? Polynomial.ZERO : formOf(visit(tie.base, naming))).plus(
        Polynomial.constant(tie.offset),
      );
    }
    const id = `p${found.length}`;
    found.push({ parameter: { id, ...naming }, form: formOf(value) });
    return Polynomial.variable(id);
  };
  const create = (value: Value, naming: Naming): Value => {
    if (value.kind === "natural") return values.natural(formFor(value, naming));
    const parts = value.parts.map((part, at) => visit(part, namingOfPart(scopes, value, at, naming, value === head)));
    const template = values.make(value, parts);
    if (value.kind === "exit") exits.push({ template, original: value });
    return template;
  };
  const visit = (value: Value, naming: Naming): Value => {
    if (value.isStatic) return value;
    budget.spend();
    const earlier = seen.get(value);
    sharing.push(earlier?.number ?? "");
    if (earlier !== undefined) return earlier.template;
    const template = create(value, naming);
    seen.set(value, { template, number: seen.size });
    return template;
  };

  const templates = roots.map((root, at) => visit(root, namings[at] ?? UNNAMED));
  const costsLast = found.toSorted((a, b) => Number(a.parameter.role === "cost") - Number(b.parameter.role === "cost"));
  return {
    key: `${roots.map((root) => root.shape).join()}/${sharing.join()}`,
    templates,
    parameters: costsLast.map(({ parameter }) => parameter),
    naturals: costsLast.map(({ form }) => form),
    exits,
  };
}

/** The templates of values without exits, with these naturals for the parameters. */
export function instantiate(
  values: Values,
  { templates, parameters }: Generalisation,
  naturals: readonly Polynomial[],
): Value[] {
  const bound = new Map(parameters.map(({ id }, at) => [id, present(naturals[at])]));
  const done = new Map<Value, Value>();
  const visit = (value: Value): Value => {
    if (value.isStatic) return value;
    const label = value.kind === "natural" ? { ...value, form: substituted(value.form, bound) } : value;
    const result = done.get(value) ?? values.make(label, value.parts.map(visit));
    done.set(value, result);
    return result;
  };
  return templates.map(visit);
}

/** The source's names for the first arguments of a function. */
export function parameterNames(head: Value): string[] {
  const code = codeOf(head);
  return code === null ? [] : leadingLambdas(code).map(({ parameter }) => parameter.name);
}

function namingOfPart(scopes: Scopes, whole: Value, at: number, naming: Naming, isHead: boolean): Naming {
  switch (whole.kind) {
    case "closure":
      return { name: present(scopes.captured(whole.term)[at]).name, role: isHead ? "own" : "nested" };
    case "suspended":
      return { ...UNNAMED, name: parameterNames(partOf(whole, 0))[at - 1] ?? UNNAMED.name };
    case "thunk":
      return at === 0 ? { name: `${naming.name}_cost`, role: "cost" } : naming;
    default:
      return { name: "depth", role: isHead ? "own" : "nested" };
  }
}

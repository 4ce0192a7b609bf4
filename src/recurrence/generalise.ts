import type { Budget } from "./budget.js";
import { leadingLambdas, type Scopes } from "./scope.js";
import { Sum } from "./sum.js";
import { codeOf, partOf, type Value, type Values } from "./value.js";

/** A natural that a recurrence takes or gives. */
export interface Parameter {
  /** Its variable in sums. */
  readonly id: string;
  /** After the source; not yet unique. */
  readonly name: string;
}

/** Values with their naturals taken out. */
export interface Generalisation {
  /** Equal for two lists of values just when they have the same templates. */
  readonly key: string;
  /** The values, with parameters for their naturals and with exits of their own. */
  readonly templates: readonly Value[];
  readonly parameters: readonly Parameter[];
  /** What each parameter stands for. */
  readonly naturals: readonly Sum[];
  readonly exits: readonly { readonly template: Value; readonly original: Value }[];
}

export interface Workshop {
  readonly values: Values;
  readonly scopes: Scopes;
  readonly budget: Budget;
}

/**
 * What is one object in the values is one object in the templates, so a variable that several closures capture is one
 * parameter. A natural that equals one in a tower's layer is also the same parameter: that is how the next layer is
 * seen to be the same again.
 */
export function generalise(workshop: Workshop, roots: readonly Value[], names: readonly string[]): Generalisation {
  const { values, scopes, budget } = workshop;
  const inLayers = naturalsInLayers(roots);
  const seen = new Map<Value | string, { readonly template: Value; readonly number: number }>();
  const sharing: number[] = [];
  const parameters: Parameter[] = [];
  const naturals: Sum[] = [];
  const exits: Generalisation["exits"][number][] = [];

  const create = (value: Value, name: string): Value => {
    if (value.kind === "natural") {
      const id = `p${parameters.length}`;
      parameters.push({ id, name });
      naturals.push(value.sum);
      return values.natural(Sum.variable(id));
    }
    const partNames = namesOfParts(scopes, value, name);
    const parts = value.parts.map((part, at) => visit(part, partNames[at] ?? name, value.kind === "tower" && at === 0));
    const template = values.make(value, parts);
    if (value.kind === "exit") exits.push({ template, original: value });
    return template;
  };
  const visit = (value: Value, name: string, isDepth = false): Value => {
    if (value.depth === 0) return value;
    budget.spend();
    const byValue = inLayers.size > 0 && value.kind === "natural" && !isDepth && inLayers.has(value.sum.key);
    const identity = byValue ? value.sum.key : value;
    const earlier = seen.get(identity);
    sharing.push(earlier?.number ?? -1);
    if (earlier !== undefined) return earlier.template;
    const template = create(value, name);
    seen.set(identity, { template, number: seen.size });
    return template;
  };

  const templates = roots.map((root, at) => visit(root, names[at] ?? "x"));
  return { key: `${roots.map((root) => root.shape).join()}/${sharing.join()}`, templates, parameters, naturals, exits };
}

/** The source's names for the first arguments of a function. */
export function argumentNames(head: Value, count: number): string[] {
  const code = codeOf(head);
  const lambdas = code === null ? [] : leadingLambdas(code);
  return Array.from({ length: count }, (_, at) => lambdas[at]?.parameter.name ?? "x");
}

function namesOfParts(scopes: Scopes, value: Value, name: string): readonly string[] {
  if (value.kind === "closure") return scopes.captured(value.term).map((variable) => variable.name);
  if (value.kind === "suspended") return [name, ...argumentNames(partOf(value, 0), value.parts.length - 1)];
  return [value.kind === "thunk" ? `${name}_cost` : "depth"];
}

function naturalsInLayers(roots: readonly Value[]): Set<string> {
  const outside = new Set(roots.filter((root) => root.hasTower));
  const inside = new Set<Value>();
  for (const value of outside) {
    if (value.kind === "tower") inside.add(partOf(value, 1));
    for (const part of value.parts) if (part.hasTower) outside.add(part);
  }
  for (const value of inside) for (const part of value.parts) if (part.depth > 0) inside.add(part);
  return new Set([...inside].flatMap((value) => (value.kind === "natural" ? [value.sum.key] : [])));
}

import type { Budget } from "./budget.js";
import { leadingLambdas, type Scopes } from "./scope.js";
import { Sum } from "./sum.js";
import type { Tie } from "./tower.js";
import { codeOf, partOf, sumOf, type Value, type Values } from "./value.js";

/** A name after the source, not yet unique. */
export interface Naming {
  readonly name: string;
  /** Whether the function's own text has this name for it, and not just that of some closure that it is given. */
  readonly own: boolean;
}

/** A natural that a recurrence takes or gives. */
export interface Parameter extends Naming {
  /** Its variable in sums. */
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
  readonly naturals: readonly Sum[];
  readonly exits: readonly { readonly template: Value; readonly original: Value }[];
}

export interface Workshop {
  readonly values: Values;
  readonly scopes: Scopes;
  readonly budget: Budget;
}

/**
 * The templates of a function and its arguments, the function last. What is one object in the values is one object in
 * the templates, so a variable that several closures capture is one parameter.
 */
export function generalise(
  { values, scopes, budget }: Workshop,
  head: Value,
  args: readonly Value[],
  ties: ReadonlyMap<Value, Tie> = new Map(),
): Generalisation {
  const seen = new Map<Value, { readonly template: Value; readonly number: number }>();
  const sharing: (number | string)[] = [];
  const parameters: Parameter[] = [];
  const naturals: Sum[] = [];
  const exits: Generalisation["exits"][number][] = [];

  const sumFor = (value: Value, naming: Naming): Sum => {
    const tie = ties.get(value);
    if (tie !== undefined && tie.base !== value) {
      sharing.push(`${tie.base === null ? "is" : "plus"} ${tie.offset}`);
      return (tie.base === null ? Sum.ZERO : sumOf(visit(tie.base, naming))).shifted(tie.offset);
    }
    const id = `p${parameters.length}`;
    parameters.push({ id, ...naming });
    naturals.push(sumOf(value));
    return Sum.variable(id);
  };
  const create = (value: Value, naming: Naming): Value => {
    if (value.kind === "natural") return values.natural(sumFor(value, naming));
    const names = namesOfParts(scopes, value, naming.name);
    const own = value === head || (value.kind === "thunk" && naming.own);
    const parts = value.parts.map((part, at) => visit(part, { name: names[at] ?? naming.name, own }));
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

  const roots = [...args, head];
  const names = parameterNames(head).slice(0, args.length);
  const templates = roots.map((root, at) => visit(root, { name: names[at] ?? "x", own: at < names.length }));
  return { key: `${roots.map((root) => root.shape).join()}/${sharing.join()}`, templates, parameters, naturals, exits };
}

/** The source's names for the first arguments of a function. */
export function parameterNames(head: Value): string[] {
  const code = codeOf(head);
  return code === null ? [] : leadingLambdas(code).map(({ parameter }) => parameter.name);
}

function namesOfParts(scopes: Scopes, value: Value, name: string): readonly string[] {
  if (value.kind === "closure") return scopes.captured(value.term).map((variable) => variable.name);
  if (value.kind === "suspended") return [name, ...parameterNames(partOf(value, 0))];
  return [value.kind === "thunk" ? `${name}_cost` : "depth"];
}

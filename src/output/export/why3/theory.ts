/**
 * The index program as rules on predicates. A number is a relation with its value last. A potential is given by the
 * sums over it, which are taken apart as the kernel does (`IndexModule.step`). The rules are a premise of each goal, so
 * a goal holds of the least relations that obey them. Inductive predicates would say the same, but Z3 drowns in their
 * inversions.
 */
import { InternalError, present } from "../../../base/errors.js";
import type { IndexSymbol } from "../../../dlpcf/inference/index-term.js";
import { negate, number, variable } from "../../../logic/formula.js";
import type { Term } from "../../../logic/terms.js";
import { OPERATIONS, zeroTest } from "../../../proof/index/arithmetic.js";
import { type IndexModule, member } from "../../../proof/index/module.js";
import {
  any,
  argumentsOf,
  type Compound,
  fixed,
  type Index,
  operandsOf,
  pathVariables,
  replace,
  symbol,
} from "../../../proof/index/term.js";
import { applyTo, capitalised, comment, type Identifiers, indent, placeIn } from "../text.js";
import { ofType, print, quantified } from "./library.js";

const SUMMAND = any("k");
const TERM = "term";
const VALUE = "value";
/** The names that a theory uses whatever the program. */
export const THEORY_NAMES = [TERM, VALUE, "equations", "over", "k", "summand"];

const SUMMANDS =
  "What is summed over a potential. Each_f is the symbol f, and Under puts a copy into a longer path. " +
  "Within_g k is the sum of k over the copies in g, and Tree_g k the sum of k over a node and all below it.";

const OVER = `(* a sum over a list of copies *)
inductive over copies summand int =
  | Over_none : forall k. over No_copy k 0
  | Over_more : forall a rest k v w. term k a v -> over rest k w -> over (Copy a rest) k (v + w)`;

/** The premise that holds all the rules. */
export const EQUATIONS = "equations";

/** Where some indices have these values, and these meet the conditions. */
interface Case {
  readonly variables: readonly string[];
  readonly atoms: readonly string[];
  readonly conditions: readonly string[];
}

export class Theory {
  /** The constants for the inputs. */
  readonly inputs: readonly string[];
  private readonly names = new Map<string, string>();
  private readonly summands = new Map<string, readonly string[]>();
  /** A conditional within a larger index has a predicate of its own, since only the branch taken needs a value. */
  private readonly conditionals = new Map<string, { readonly name: string; readonly index: Index }>();
  /** Printing one may bring in summands and conditionals, which add theirs. */
  private readonly equations: (readonly [left: Index, right: Index])[] = [];
  private readonly predicates: string[] = [];
  private readonly rules: string[] = [];

  constructor(
    readonly module: IndexModule,
    private readonly identifiers: Identifiers,
    file: string,
  ) {
    const { program, obligations } = module.inference;
    // In a contract, Why3 keeps the word `result` for itself.
    for (const { name } of program.symbols)
      this.names.set(name, identifiers.fresh(name === "result" ? "answer" : name));
    this.inputs = program.inputs.map((name) => identifiers.fresh(`input_${name}`));
    for (const one of program.symbols) this.declare(one, file);
    for (const { id } of obligations) this.obligation(id);
    for (const [left, right] of this.equations) this.rules.push(...this.rulesOf(left, right));
  }

  get declarations(): string[] {
    const constructors = [...this.summands].map(([name, types]) => `| ${[name, ...types].join(" ")}`);
    const summands = [
      comment(SUMMANDS),
      "type summand =",
      ...indent(constructors),
      `predicate ${TERM} summand path int`,
    ];
    return [
      ...(this.inputs.length === 0 ? [] : [this.inputs.map((input) => `constant ${input} : int`).join("\n")]),
      ...(constructors.length === 0 ? [] : [summands.join("\n")]),
      this.predicates.join("\n"),
      [`predicate ${EQUATIONS} =`, ...indent([this.rules.map((rule) => `(${rule})`).join(" /\\\n")])].join("\n"),
    ];
  }

  isObligation(name: string): boolean {
    return !this.names.has(name);
  }

  /** That the sum of an obligation has a value. */
  obligation(id: string): string {
    const [sum] = operandsOf(present(this.module.step(symbol(id))), "defined");
    const cases = this.casesOf(present(sum), VALUE, this.identifiers.local()).map(
      ({ variables, atoms, conditions }) => {
        const rest = conditions.filter((test) => !test.startsWith(`${VALUE} = `));
        return {
          variables: rest.length < conditions.length ? variables : [...variables, VALUE],
          atoms,
          conditions: rest,
        };
      },
    );
    return anyOf(cases);
  }

  /** That the index has the value, in as many ways as there are predicates for it. Often there is none. */
  atoms(index: Index, value: string): string[] {
    const calls = [...this.conditionals.values()].flatMap((conditional) => {
      const images = new Map(imagesIn(conditional.index, index));
      const isIt = replace(conditional.index, images).text === index.text;
      const args = variablesOf(conditional.index).map(({ text }) => images.get(text));
      return isIt ? [applyTo(conditional.name, ...args.map((one) => this.argument(present(one))))] : [];
    });
    return [...calls, ...[this.call(index) ?? []].flat()].map((call) => applyTo(call, value));
  }

  /** That the index has the value. */
  formula(index: Index, value: string): string {
    return anyOf(this.casesOf(index, value, this.identifiers.local()));
  }

  /** The ways in which the index can have the value: one for each branch of the conditionals at its top. */
  private casesOf(index: Index, value: string, scope: Identifiers): Case[] {
    const call = this.call(index);
    if (call !== null) return [{ variables: [], atoms: [applyTo(call, value)], conditions: [] }];
    const [variables, atoms] = [[] as string[], [] as string[]];
    const valueOf = (part: Index): Term => {
      if (part.kind === "literal") return number(part.value);
      if (part.kind === "input") return variable(present(this.inputs[part.position]));
      const operation = part.kind === "fixed" ? OPERATIONS.get(part.name) : undefined;
      if (operation !== undefined)
        return argumentsOf(part)
          .map(valueOf)
          .reduce((left, right) => operation(left, right));
      const own = this.call(part) ?? (isConditional(part) ? this.conditional(part) : null);
      if (own === null) return valueOf(this.step(part));
      const name = scope.fresh("v");
      variables.push(name);
      atoms.push(applyTo(own, name));
      return variable(name);
    };
    const [test, ...branches] = operandsOf(index, "ifz");
    if (test === undefined) {
      if (index.kind === "fixed" && !OPERATIONS.has(index.name)) return this.casesOf(this.step(index), value, scope);
      return [{ variables, atoms, conditions: [`${value} = ${print.term(valueOf(index))}`] }];
    }
    const zero = zeroTest(valueOf(test));
    return branches.flatMap((branch, side) =>
      this.casesOf(branch, value, scope).map((inner) => ({
        variables: [...variables, ...inner.variables],
        atoms: [...atoms, ...inner.atoms],
        conditions: [print.condition(side === 0 ? zero : negate(zero)), ...inner.conditions],
      })),
    );
  }

  /** A path or a summand. */
  readonly argument = (index: Index): string => {
    if (index.kind === "any") return index.text === SUMMAND.text ? "k" : `_${index.name.toLowerCase()}`;
    if (!("args" in index)) throw new InternalError(`${index.text} is no path`);
    if (index.kind === "fixed" && !["unit", "under", "within", "tree"].includes(index.name))
      return applyTo(capitalised(index.name), ...index.args.map(this.argument));
    const [tag, rest] = index.kind === "symbol" ? [index, undefined] : index.args;
    const paths = tag === undefined ? [] : argumentsOf(tag);
    return applyTo(this.constructorOf(index), ...[...paths, ...(rest === undefined ? [] : [rest])].map(this.argument));
  };

  /** Declares the constructor of a summand at its first use. */
  private constructorOf(summand: Compound): string {
    const [tag] = summand.kind === "symbol" ? [summand] : summand.args;
    const named = tag !== undefined && "args" in tag ? tag : null;
    const paths = (named?.args ?? []).map((_, position) => any(`P${position + 1}`));
    const kind = summand.kind === "symbol" ? "Each" : capitalised(summand.name);
    const name = named === null ? kind : `${kind}_${named.name.replace("-at", `_${paths.length + 1}`)}`;
    if (this.summands.has(name)) return name;
    const generic = named && (named.kind === "symbol" ? symbol(named.name, paths) : fixed(named.name, ...paths));
    const isNested = generic !== null && summand.kind === "fixed";
    const left = member(isNested ? fixed(summand.name, generic, SUMMAND) : (generic ?? summand), any("A"));
    this.summands.set(name, [...paths.map(() => "path"), ...(isNested ? ["summand"] : [])]);
    this.equations.push([left, this.step(left)]);
    return name;
  }

  private step(index: Index): Index {
    return present(this.module.step(index), `a step for ${index.text}`);
  }

  /** The predicate for the index at all but its value, if it is a symbol, a sum over one, or a summand at a copy. */
  private call(index: Index): string | null {
    const [first, second] = argumentsOf(index);
    const at = (name: string, args: readonly Index[]): string | null => {
      const own = this.names.get(name);
      return own === undefined ? null : applyTo(own, ...args.map(this.argument));
    };
    if (index.kind === "symbol") return at(index.name, index.args);
    if (index.kind !== "fixed" || first === undefined || second === undefined) return null;
    if (index.name === "member") return applyTo(TERM, this.argument(first), this.argument(second));
    if (index.name !== "sum") return null;
    const [family = first, ...copy] = operandsOf(first, "member");
    return family.kind === "symbol" ? at(family.name, [...family.args, ...copy, second]) : null;
  }

  private conditional(index: Index): string {
    const variables = variablesOf(index);
    if (!this.conditionals.has(index.text)) {
      const name = this.identifiers.fresh("conditional");
      this.conditionals.set(index.text, { name, index });
      this.predicates.push(["predicate", name, ...variables.map(typeOf), "int"].join(" "));
      this.equations.push([index, index]);
    }
    return applyTo(present(this.conditionals.get(index.text)).name, ...variables.map(this.argument));
  }

  /** A symbol without equations is some total function. */
  private declare({ name, meaning, origin, parameters, sort }: IndexSymbol, file: string): void {
    const own = present(this.names.get(name));
    const isPotential = sort === "copies";
    const summed = (index: Index): Index => (isPotential ? fixed("sum", index, SUMMAND) : index);
    const equations = this.module.equationsOf(name).filter(({ left }) => left.kind === "symbol");
    const what = `${isPotential ? "a sum over " : ""}${meaning}${equations.length === 0 ? ", which is left unspecified" : ""}`;
    const types = parameters.map(() => "path");
    this.predicates.push(
      comment(`${what}, at ${placeIn(file, origin.span)}`),
      ["predicate", own, ...types, ...(isPotential ? ["summand"] : []), "int"].join(" "),
    );
    this.equations.push(...equations.map(({ left, right }) => [summed(left), summed(right)] as const));
    if (equations.length > 0) return;
    const [some, paths] = [this.identifiers.fresh(`some_${name}`), types.map((_, position) => `_p${position + 1}`)];
    const [call, given] = [applyTo(own, ...paths), applyTo(some, ...paths)];
    this.predicates.push(`${["function", some, ...types].join(" ")} : ${isPotential ? "copies" : "int"}`);
    if (isPotential && !this.predicates.includes(OVER)) this.predicates.push(OVER);
    const binders = [...ofType("path", paths), ...(isPotential ? ["k : summand", `${VALUE} : int`] : [])];
    const rule = isPotential ? `${applyTo("over", given, "k", VALUE)} -> ${call} k ${VALUE}` : applyTo(call, given);
    this.rules.push(quantified("forall", binders, rule));
  }

  /** A rule fires only where all its atoms are mentioned, so that it brings in no new ones. Z3 may miss one order of them. */
  private rulesOf(left: Index, right: Index): string[] {
    const head = applyTo(this.call(left) ?? this.conditional(left), VALUE);
    const named = (type: string): string[] =>
      variablesOf(left).flatMap((one) => (typeOf(one) === type ? [this.argument(one)] : []));
    return this.casesOf(right, VALUE, this.identifiers.local()).map(({ variables, atoms, conditions }) => {
      const binders = [
        ...["path", "summand"].flatMap((type) => ofType(type, named(type))),
        ...ofType("int", [...variables, VALUE]),
      ];
      const orders = new Set([[head, ...atoms].join(", "), [...atoms.toReversed(), head].join(", ")]);
      const trigger = `[${[...orders].join(" | ")}]`;
      return `forall ${binders.join(", ")} ${trigger}.\n  ${[...atoms, ...conditions, head].join(" -> ")}`;
    });
  }
}

function anyOf(cases: readonly Case[]): string {
  const formulas = cases.map(({ variables, atoms, conditions }) =>
    quantified("exists", ofType("int", variables), [...atoms, ...conditions].join(" /\\ ") || "true"),
  );
  return formulas.length === 1 ? formulas.join("") : formulas.map((one) => `(${one})`).join(" \\/ ");
}

function isConditional(index: Index): boolean {
  return index.kind === "fixed" && index.name === "ifz";
}

/** What stands in the term where the pattern has a variable. */
function imagesIn(pattern: Index, term: Index | undefined): [string, Index][] {
  if (term === undefined) return [];
  if (pattern.kind === "any") return [[pattern.text, term]];
  return argumentsOf(pattern).flatMap((part, position) => imagesIn(part, argumentsOf(term)[position]));
}

function variablesOf(index: Index): Index[] {
  return [...new Map(pathVariables(index).map((one) => [one.text, one])).values()];
}

function typeOf({ text }: Index): string {
  return text === SUMMAND.text ? "summand" : "path";
}

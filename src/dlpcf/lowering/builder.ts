/** New terms for the passes of lowering, and what each costs. */
import { InternalError, present } from "../../base/errors.js";
import { type CostModel, exactCost } from "../../core/cost.js";
import {
  allSubterms,
  bindersOf,
  type Case,
  type Fix,
  type Program,
  subterms,
  type Term,
  type Variable,
} from "../../core/term.js";
import { arrowOf, type Constructor, FLOAT, INT, NAT, type SimpleType, STRING } from "../../core/type.js";
import { gcd, Rational } from "../../logic/rational.js";

const SCALARS = { nat: NAT, int: INT, string: STRING, float: FLOAT };

type Node = Pick<Term, "id" | "span" | "owner" | "type">;

/**
 * Costs go by the ids of terms. A term that keeps its id keeps its costs, a new one is free, and `charged` makes a tick
 * for a cost that has lost its term.
 */
export class Builder {
  readonly costs: CostModel;
  /** Every cost is multiplied by this, the least number that makes them all whole. */
  readonly scale: bigint;
  private readonly evaluations = new Map<number, number>();
  private lastId = 0;

  constructor(root: Term, original: CostModel) {
    const terms = allSubterms(root);
    const fractions = terms.map((term) => original.evaluate(term)).filter((cost) => !Number.isInteger(cost));
    this.scale = fractions.reduce((scale, cost) => leastMultiple(scale, exactCost(cost).denominator), 1n);
    const scaled = (cost: number): number =>
      this.scale === 1n ? cost : Number(exactCost(cost).times(Rational.of(this.scale)).numerator);
    const [calls, unfoldings] = [new Map<number, number>(), new Map<number, number>()];
    for (const term of terms) {
      if (!this.evaluations.has(term.id)) this.evaluations.set(term.id, scaled(original.evaluate(term)));
      if (term.kind === "define" && term.value.kind === "variable") this.evaluations.set(term.value.id, 0);
      if (term.kind === "lambda") calls.set(term.id, scaled(original.call(term)));
      if (term.kind === "fix") unfoldings.set(term.id, scaled(original.unfold(term)));
      const binders = subterms(term).flatMap((_, position) => bindersOf(term, position));
      for (const { id } of [term, ...binders]) this.lastId = Math.max(this.lastId, id);
    }
    this.costs = {
      strategy: original.strategy,
      evaluate: ({ id }) => this.evaluations.get(id) ?? 0,
      call: ({ id }) => calls.get(id) ?? 0,
      unfold: ({ id }) => unfoldings.get(id) ?? 0,
      input: scaled(original.input),
    };
  }

  /** A free term that stands where `at` stood in the source. */
  node({ span, owner }: Term, type: SimpleType): Node {
    return { id: ++this.lastId, span, owner, type };
  }

  variable(name: string, type: SimpleType, abbreviation = false): Variable {
    return { id: ++this.lastId, name, type, abbreviation };
  }

  /** A variable for each parameter of the entry. */
  inputs({ term, parameters }: Program): Variable[] {
    const variables: Variable[] = [];
    for (let { type } = term; type.kind === "arrow"; type = type.to)
      variables.push(this.variable(present(parameters[variables.length]).name, type.from));
    return variables;
  }

  charged(at: Term, amount: number, operand: Term): Term {
    if (amount === 0) return operand;
    const node = this.node(at, operand.type);
    this.evaluations.set(node.id, amount);
    return { kind: "tick", amount, operand, ...node };
  }

  use(at: Term, variable: Variable): Term {
    return { kind: "variable", variable, ...this.node(at, variable.type) };
  }

  /** A definition does not pay for looking its value up, so a look-up that has a cost gets a tick. */
  define(at: Term, variable: Variable, bound: Term, body: Term): Term {
    const value =
      bound.kind === "variable" ? this.charged(at, this.costs.evaluate(bound), this.use(bound, bound.variable)) : bound;
    return { kind: "define", variable, value, body, ...this.node(at, body.type) };
  }

  lambda(at: Term, parameters: readonly Variable[], result: Term): Term {
    return parameters.reduceRight<Term>((body, parameter) => {
      return { kind: "lambda", parameter, body, enters: false, ...this.node(at, arrowOf(parameter.type, body.type)) };
    }, result);
  }

  apply(at: Term, first: Term, args: readonly Term[]): Term {
    return args.reduce((callee, argument) => {
      if (callee.type.kind !== "arrow") throw new InternalError("lowering applies what is no function");
      return { kind: "application", callee, argument, ...this.node(at, callee.type.to) };
    }, first);
  }

  construct(at: Term, head: Constructor, operands: readonly Term[]): Term {
    return { kind: "construct", head, operands, ...this.node(at, head.type) };
  }

  /** The scrutinee must have one of the constructors of the cases. */
  match(at: Term, scrutinee: Term, cases: readonly Case[]): Term {
    return { kind: "match", scrutinee, cases, otherwise: null, ...this.node(at, present(cases[0]).body.type) };
  }

  /** A case whose fields get new variables. */
  case(at: Term, head: Constructor, names: readonly string[], body: (...fields: Term[]) => Term): Case {
    const variables = head.fields.map((type, position) => this.variable(present(names[position]), type));
    return { head, variables, body: body(...variables.map((variable) => this.use(at, variable))) };
  }
}

function leastMultiple(first: bigint, second: bigint): bigint {
  return (first * second) / gcd(first, second);
}

/** Gives one object for all equal types. A character counts as an integer. */
export function canonicalTypes(): (type: SimpleType) => SimpleType {
  const done = new Map<SimpleType, SimpleType>();
  return function image(type): SimpleType {
    if (type.kind !== "arrow") return type.kind === "data" ? type : SCALARS[type.kind];
    if (!done.has(type)) done.set(type, arrowOf(image(type.from), image(type.to)));
    return present(done.get(type));
  };
}

export interface Renaming {
  variable(variable: Variable): Variable;
  head?(head: Constructor): Constructor;
}

/** The term with other subterms, given in source order. */
export function rebuilt(term: Term, parts: readonly Term[], { variable, head = (same) => same }: Renaming): Term {
  const part = (position: number): Term => present(parts.at(position));
  switch (term.kind) {
    case "numeral":
    case "literal":
      return term;
    case "variable":
      return { ...term, variable: variable(term.variable) };
    case "lambda":
      return { ...term, parameter: variable(term.parameter), body: part(0) };
    case "fix":
      return { ...term, self: variable(term.self), body: part(0) };
    case "application":
      return { ...term, callee: part(0), argument: part(1) };
    case "ifz": {
      const predecessor = term.predecessor && variable(term.predecessor);
      return { ...term, test: part(0), zero: part(1), nonzero: part(2), predecessor };
    }
    case "succ":
    case "pred":
    case "tick":
    case "raise":
      return { ...term, operand: part(0) };
    case "binary":
      return { ...term, left: part(0), right: part(1) };
    case "define":
      return { ...term, variable: variable(term.variable), value: part(0), body: part(1) };
    case "primitive":
      return { ...term, operands: parts };
    case "construct":
      return { ...term, head: head(term.head), operands: parts };
    case "match": {
      const cases = term.cases.map((arm, position) => ({
        head: head(arm.head),
        variables: arm.variables.map(variable),
        body: part(position + 1),
      }));
      return { ...term, scrutinee: part(0), cases, otherwise: term.otherwise && part(-1) };
    }
    case "try":
      return { ...term, body: part(0), variable: variable(term.variable), handler: part(1) };
    case "mutual":
      return { ...term, functions: parts.slice(0, -1) as Fix[], body: part(-1) };
  }
}

const FREE_VARIABLES = new WeakMap<Term, ReadonlySet<Variable>>();

export function freeVariables(term: Term): ReadonlySet<Variable> {
  const known = FREE_VARIABLES.get(term);
  if (known !== undefined) return known;
  const free = new Set(term.kind === "variable" ? [term.variable] : []);
  for (const [position, part] of subterms(term).entries()) {
    const bound = bindersOf(term, position);
    for (const variable of freeVariables(part)) if (!bound.includes(variable)) free.add(variable);
  }
  FREE_VARIABLES.set(term, free);
  return free;
}

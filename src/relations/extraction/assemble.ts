import { present } from "../../base/errors.js";
import { apply, condition, type Formula, number, variable } from "../../logic/formula.js";
import { guardOf } from "./guard.js";
import { type Block, calleesFirst, type Procedure } from "./procedure.js";
import type { Atom, Sum } from "./sum.js";
import { type Body, COST, type Recurrence, type RecurrenceSystem } from "../system.js";

/** Writes what the entry reaches as recurrences, with formulas for sums and a distinct name for everything. */
export function assemble(entry: Procedure): RecurrenceSystem {
  const procedures = calleesFirst([entry]).filter((procedure) => procedure !== entry);
  const supply = new Names();
  const byRank = [...procedures.filter((one) => one.recursion), ...procedures.filter((one) => !one.recursion), entry];
  const names = new Map(byRank.map((procedure) => [procedure, supply.fresh(procedure.name)]));
  const nameOf = (procedure: Procedure): string => present(names.get(procedure));
  const recurrences = new Map(procedures.map((procedure) => [nameOf(procedure), recurrenceOf(procedure, nameOf)]));
  return { recurrences, entry: recurrenceOf(entry, nameOf) };
}

/** Gives each name once: `n`, then `n2`, `n3`, … */
class Names {
  private readonly taken = new Set<string>();
  private readonly tried = new Map<string, number>();

  fresh(wish: string): string {
    let name = wish;
    let count = this.tried.get(wish) ?? 1;
    while (this.taken.has(name)) name = `${wish}${/\d$/.test(wish) ? "_" : ""}${++count}`;
    this.tried.set(wish, count);
    this.taken.add(name);
    return name;
  }
}

function recurrenceOf(procedure: Procedure, nameOf: (procedure: Procedure) => string): Recurrence {
  const supply = new Names();
  const { declared, parameters } = procedure;
  // A hint speaks of the source's own parameters, so these choose first, even those that are gone.
  const byRank = new Set([...declared.filter(({ role }) => role === "own"), ...parameters, ...declared]);
  const names = new Map([...byRank].map(({ id, name }) => [id, supply.fresh(name)]));
  const nameFor = (id: string): string => present(names.get(id), `the variable ${id}`);
  const formula = (sum: Sum): Formula => formulaOf(sum, nameFor);

  const bodyOf = ({ calls, end }: Block): Body => {
    const made = calls.map(({ callee, args, binds, speculative }) => {
      const call = { callee: nameOf(callee), args: args.map(formula), speculative };
      binds.forEach((id, at) => names.set(id, supply.fresh(at === COST ? "c" : "r")));
      return { ...call, binds: binds.map(nameFor) };
    });
    return made.reduceRight((next: Body, call) => ({ kind: "call", call, next }), endOf(end));
  };
  const endOf = (end: Block["end"]): Body => {
    if (end.kind === "return") return { kind: "return", values: end.values.map(formula) };
    const { left, relation, right, whenZero } = guardOf(end.tested);
    const test = condition(formula(left), relation, formula(right));
    const [yes, no] = whenZero ? [end.zero, end.nonzero] : [end.nonzero, end.zero];
    return { kind: "branch", test, yes: bodyOf(yes), no: bodyOf(no) };
  };

  const outputs = new Names();
  const eliminated = new Map([...procedure.eliminated].map(([id, sum]) => [nameFor(id), formula(sum)]));
  return {
    name: nameOf(procedure),
    parameters: parameters.map(({ id }) => nameFor(id)),
    outputs: procedure.outputs.map((name) => outputs.fresh(name)),
    body: bodyOf(procedure.body),
    origin: { name: procedure.sourceName, span: procedure.span, fixes: [...procedure.fixes], eliminated },
  };
}

function formulaOf({ constant, summands }: Sum, nameFor: (id: string) => string): Formula {
  const terms = summands.map(({ atom, coefficient }) => {
    const factor = atomFormula(atom, nameFor);
    return coefficient === 1n ? factor : apply("*", number(coefficient), factor);
  });
  if (constant > 0n || terms.length === 0) terms.push(number(constant > 0n ? constant : 0n));
  const total = terms.reduce((left, right) => apply("+", left, right));
  return constant < 0n ? apply("monus", total, number(-constant)) : total;
}

function atomFormula(atom: Atom, nameFor: (id: string) => string): Formula {
  if (atom.kind === "variable") return variable(nameFor(atom.key));
  const [left, right] = [formulaOf(atom.left, nameFor), formulaOf(atom.right, nameFor)];
  const distance = apply("+", apply("monus", left, right), apply("monus", right, left));
  switch (atom.operator) {
    case "*":
      return apply("*", left, right);
    case "-":
      return apply("monus", left, right);
    case "/":
      return apply("div", left, right);
    case "%":
      return apply("mod", left, right);
    case "=":
      return apply("ifz", distance, number(1), number(0));
    case "<>":
      return apply("ifz", distance, number(0), number(1));
    case "<":
      return apply("ifz", apply("monus", right, left), number(0), number(1));
    case "<=":
      return apply("ifz", apply("monus", left, right), number(1), number(0));
  }
}

/** The equational program and its obligations. A symbol that may be partial is a relation, so nothing is assumed. */
import type { Analysis, DecidedObligation } from "../../../analysis/analysis.js";
import { present } from "../../../base/errors.js";
import type { IndexProgram } from "../../../dlpcf/inference/derivation.js";
import { constraintsOf, type IndexSymbol, type IndexTerm, type Path } from "../../../dlpcf/inference/index-term.js";
import { partsOfTerm, subjectOf } from "../../../dlpcf/inference/traverse.js";
import { comment, Identifiers, indent, placeIn, ruleName, wordsIn } from "../text.js";
import { applyTo, Clause, type Fold, type Spelling, typeOf } from "./clause.js";
import { moduleOf, ofType, quantified, RESERVED } from "./library.js";
import { type Component, componentsOf } from "./totality.js";

/** A function, or a relation that may be defined together with others. */
interface Declaration {
  readonly remark: string;
  readonly total: boolean;
  /** Without the keyword. */
  readonly text: string;
}

export function programModule({ inference, obligations }: Analysis, file: string): string {
  const theory = new Theory(inference.program, obligations, file);
  return moduleOf("Program", [...theory.definitions(), ...obligations.map((obligation) => theory.goal(obligation))]);
}

class Theory implements Spelling {
  readonly identifiers: Identifiers;
  readonly inputs: ReadonlyMap<string, string>;
  private readonly components: readonly Component[];
  private readonly total: ReadonlySet<IndexSymbol>;
  private readonly folds = new Map<IndexSymbol, Map<Fold, string>>();

  constructor(
    program: IndexProgram,
    obligations: readonly DecidedObligation[],
    private readonly file: string,
  ) {
    this.identifiers = new Identifiers([...RESERVED, ...obligations.map(({ obligation }) => obligation.id)]);
    this.identifiers.reserve(program.symbols.map(({ name }) => name));
    this.inputs = new Map(program.inputs.map((name) => [name, this.identifiers.fresh(name)]));
    this.components = componentsOf(program);
    this.total = new Set(this.components.flatMap(({ symbols, total }) => (total ? symbols : [])));
    const scopes = new Set(program.symbols.flatMap(({ domain }) => constraintsOf(domain)));
    for (const { equations } of program.symbols) for (const { body } of equations) this.noteFolds(body);
    for (const constraint of scopes) this.noteFolds(subjectOf({ outer: null, constraint }));
  }

  isTotal(symbol: IndexSymbol): boolean {
    return this.total.has(symbol);
  }

  foldOf(kind: Fold, symbol: IndexSymbol): { name: string; total: boolean } {
    const name = present(this.folds.get(symbol)?.get(kind), `a fold of ${symbol.name}`);
    return { name, total: kind !== "forest" && this.isTotal(symbol) };
  }

  /** A fold is defined with its family, since the family may call it. */
  definitions(): string[] {
    return this.components.flatMap(({ symbols, total }) => {
      const declarations = symbols.flatMap((symbol) => [
        this.symbol(symbol),
        ...[...(this.folds.get(symbol)?.keys() ?? [])].map((kind) => this.fold(kind, symbol)),
      ]);
      const texts = declarations.map((declaration, index) => {
        const keyword = declaration.total ? "function" : total || index === 0 ? "inductive" : "with";
        return `${comment(declaration.remark)}\n${keyword} ${declaration.text}`;
      });
      return total ? texts : [texts.join("\n")];
    });
  }

  goal({ obligation: { id, symbol, span }, statement, status, reason }: DecidedObligation): string {
    const clause = new Clause(this);
    clause.premises.push(...[...this.inputs.values()].map((input) => `0 <= ${input}`));
    for (const constraint of constraintsOf(symbol.domain)) {
      const subject = clause.term(subjectOf({ outer: null, constraint }));
      clause.premises.push(
        constraint.kind === "copy"
          ? applyTo("mem", clause.path(constraint.variable), subject)
          : `${subject} ${constraint.kind === "zero" ? "=" : "<>"} 0`,
      );
    }
    const call = clause.at(symbol.name, symbol.parameters);
    const { binders } = clause;
    const value = clause.variable(symbol.sort);
    const defined = this.isTotal(symbol) ? `${call} = ${value}` : `${call} ${value}`;
    const conclusion = quantified("exists", ofType(typeOf(symbol.sort), [value]), defined);
    return [
      comment(`${id}, at ${placeIn(this.file, span)}: ${statement}`, `It is ${status}: ${reason}.`),
      `goal ${id} :`,
      ...indent([quantified("forall", binders, [...clause.premises, conclusion].join(" -> "))]),
    ].join("\n");
  }

  private noteFolds(term: IndexTerm): void {
    if ("each" in term) {
      const { symbol } = term.each;
      const folds = this.folds.get(symbol) ?? new Map<Fold, string>();
      if (!folds.has(term.kind)) folds.set(term.kind, this.identifiers.fresh(`${term.kind}_${symbol.name}`));
      this.folds.set(symbol, folds);
    }
    for (const part of partsOfTerm(term)) this.noteFolds(part);
  }

  private symbol(symbol: IndexSymbol): Declaration {
    const { name, parameters, equations, sort } = symbol;
    const unspecified = equations.length === 0 ? ", which is left unspecified" : "";
    const remark = `${symbol.meaning}${unspecified}, at ${placeIn(this.file, symbol.origin.span)}`;
    if (this.isTotal(symbol)) {
      const [equation] = equations;
      const clause = new Clause(this);
      const body = equation === undefined ? "" : ` =\n  ${clause.term(equation.body)}`;
      const head = this.head(name, clause, equation?.patterns ?? parameters, body);
      return { remark, total: true, text: `${head} : ${typeOf(sort)}${body}` };
    }
    const rules = equations.flatMap(({ patterns, body }) =>
      branchesOf(body).map(({ tests, value }) => {
        const clause = new Clause(this);
        const call = clause.at(name, patterns);
        for (const [test, relation] of tests) {
          const tested = clause.term(test);
          clause.premises.push(`${tested} ${relation} 0`);
        }
        return ruleOf(clause, applyTo(call, clause.term(value)));
      }),
    );
    return { remark, total: false, text: this.relation(name, parameters.length, [typeOf(sort)], rules) };
  }

  /** A forest is walked in pre-order: its fold takes the nodes that are still to be visited. */
  private fold(kind: Fold, symbol: IndexSymbol): Declaration {
    const { name, total } = this.foldOf(kind, symbol);
    const [fixed, last] = [symbol.parameters.slice(0, -1), present(symbol.parameters.at(-1))];
    const [sort, empty] = kind === "sum" ? (["number", "0"] as const) : (["copies", "Nil"] as const);
    const clause = new Clause(this);
    const [copy, rest] = [clause.path(last), clause.variable("copies", "rest")];
    const member = clause.valueOf(clause.at(symbol.name, symbol.parameters), this.isTotal(symbol), symbol.sort);
    const pending = kind === "forest" ? applyTo("concat", applyTo("calls", copy, member), rest) : rest;
    const others = clause.valueOf(clause.at(name, fixed, pending), total, sort);
    const summand = symbol.sort === "number" ? member : applyTo("count", member);
    const value = {
      sum: `${summand} + ${others}`,
      dig: applyTo("concat", applyTo("ins", copy, member), others),
      forest: applyTo("Cons", copy, others),
    }[kind];
    const remark = {
      sum: `the sum of ${symbol.name} over a list of copies`,
      dig: `the copies in ${symbol.name}, for each of a list of copies`,
      forest: `some nodes, each followed by those below it, where ${symbol.name} gives a node's children`,
    }[kind];
    if (total) {
      const body = `match ${rest} with Nil -> ${empty} | Cons ${copy} ${rest} -> ${value} end`;
      return {
        remark,
        total,
        text: `${this.head(name, clause, fixed, body)} (${rest} : copies) : ${typeOf(sort)} =\n  ${body}`,
      };
    }
    const base = new Clause(this);
    const rules = [
      ruleOf(base, base.at(name, fixed, "Nil", empty)),
      ruleOf(clause, clause.at(name, fixed, applyTo("Cons", copy, rest), value)),
    ];
    return { remark, total, text: this.relation(name, fixed.length, ["copies", typeOf(sort)], rules) };
  }

  /** Why3 warns of a parameter that the body does not use, unless its name begins with `_`. */
  private head(name: string, clause: Clause, paths: readonly Path[], body: string): string {
    const used = wordsIn(body);
    const mark = (parameter: string): string => (used.has(parameter) ? parameter : `_${parameter}`);
    const copies = paths.map((path) => mark(clause.path(path)));
    const binders = [...ofType("int", [...this.inputs.values()].map(mark)), ...ofType("path", copies)];
    return [name, ...binders.map((binder) => `(${binder})`)].join(" ");
  }

  private relation(name: string, paths: number, last: readonly string[], rules: readonly string[]): string {
    const types = [...Array<string>(this.inputs.size).fill("int"), ...Array<string>(paths).fill("path"), ...last];
    const cases = rules.map((rule, index) => `| ${ruleName(name, index)} : ${rule}`);
    return [`${name} ${types.join(" ")} =`, ...indent(cases)].join("\n");
  }
}

function ruleOf(clause: Clause, conclusion: string): string {
  return quantified("forall", clause.binders, [...clause.premises, conclusion].join(" -> "));
}

interface Branch {
  readonly tests: readonly (readonly [IndexTerm, "=" | "<>"])[];
  readonly value: IndexTerm;
}

/** An `ifz` at the top of an equation gives a rule for each side. */
function branchesOf(value: IndexTerm, tests: Branch["tests"] = []): Branch[] {
  if (value.kind !== "ifz") return [{ tests, value }];
  return [
    ...branchesOf(value.zero, [...tests, [value.test, "="]]),
    ...branchesOf(value.nonzero, [...tests, [value.test, "<>"]]),
  ];
}

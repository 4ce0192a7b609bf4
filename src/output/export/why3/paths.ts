/** What a ghost function says of the index program: the contract of its recurrence, and the steps of its guide. */
import { present } from "../../../base/errors.js";
import { postOrder } from "../../../base/graph.js";
import { variable } from "../../../logic/formula.js";
import type { Evaluation, Guide, Shown } from "../../../proof/index/object.js";
import { COST, outputVariable } from "../../../relations/system.js";
import { type Contracts, type Held, unknownsIn, withUnknowns } from "../contracts.js";
import type { Relation } from "../relations.js";
import type { TermPrinter } from "../term-printer.js";
import { indent } from "../text.js";
import { ofType } from "./library.js";
import { EQUATIONS, type Theory } from "./theory.js";

/** What a function has beside the parameters, the outputs and the lemmas of its recurrence. */
export interface Signature {
  readonly binders: readonly string[];
  readonly results: readonly string[];
  readonly requires: readonly string[];
  readonly ensures: readonly string[];
}

/** The same at a call or a return: the lines before it, what it passes on, and what a call binds. */
export interface Passage {
  readonly lines: readonly string[];
  readonly values: readonly string[];
  readonly binds: readonly string[];
}

export class OnPaths {
  constructor(
    private readonly contracts: Contracts,
    private readonly theory: Theory,
  ) {}

  guideOf({ recurrence }: Relation): Guide {
    return this.contracts.of(recurrence.name).guide;
  }

  printerOf({ print, spell }: Relation): TermPrinter {
    return print.spelling(withUnknowns(spell, "_w"));
  }

  signatureOf(relation: Relation): Signature {
    const { contracts, theory } = this;
    const contract = contracts.of(relation.recurrence.name);
    const { needs, amounts, gives, cost } = contracts.termsOf(contract);
    const print = this.printerOf(relation);
    const say = ({ index, value, unknown }: Held): string => {
      if (index.kind === "symbol" && theory.isObligation(index.name)) return `(${theory.obligation(index.name)})`;
      const sign = unknown === null ? "" : `0 <= ${print.term(value)} /\\ `;
      return sign + theory.formula(index, print.term(value));
    };
    const own = print.term(variable(outputVariable(relation.recurrence, COST)));
    return {
      binders: [...ofType("path", contract.variables.map(theory.argument)), ...ofType("int", namesOf(needs, print))],
      results: namesOf(gives, print),
      requires: [EQUATIONS, ...needs.map(say), ...amounts.map(print.condition)],
      ensures: [...gives.map(say), cost === null ? theory.formula(contract.cost, own) : `${own} = ${print.term(cost)}`],
    };
  }

  call(caller: Relation, callee: string, { paths, shown }: Extract<Guide, { kind: "call" | "again" }>): Passage {
    const { needs, gives } = this.contracts.termsOf(this.contracts.of(callee), paths);
    const print = this.printerOf(caller);
    return {
      lines: this.steps(shown, print),
      values: [...paths.map(this.theory.argument), ...witnessesOf(needs, shown, print)],
      binds: namesOf(gives, print),
    };
  }

  return(relation: Relation, shown: readonly Shown[]): Passage {
    const { gives } = this.contracts.termsOf(this.contracts.of(relation.recurrence.name));
    const print = this.printerOf(relation);
    return { lines: this.steps(shown, print), values: witnessesOf(gives, shown.slice(1), print), binds: [] };
  }

  /** Each step is one rule, applied to those before it. They are counted: Why3 would split a conjunction into many goals,
   * and Z3 would look at one part of it at a time. */
  private steps(shown: readonly Shown[], print: TermPrinter): string[] {
    const evaluations = postOrder<Evaluation>(
      shown.map(({ evaluation }) => evaluation),
      ({ parts }) => parts,
    );
    const atoms = evaluations.flatMap(({ index, value, parts }) =>
      parts.length === 0 ? [] : this.theory.atoms(index, print.term(value)),
    );
    const truths = [...new Set(atoms)].map((atom) => `truth (${atom})`);
    return truths.length === 0 ? [] : ["assert {", ...indent([`${truths.join(" +\n")} = ${truths.length}`]), "};"];
  }
}

function namesOf(clauses: readonly Held[], print: TermPrinter): string[] {
  return unknownsIn(clauses).map(variable).map(print.term);
}

function witnessesOf(clauses: readonly Held[], shown: readonly Shown[], print: TermPrinter): string[] {
  return clauses.flatMap(({ unknown }, at) =>
    unknown === null ? [] : [print.term(present(shown[at]).evaluation.value)],
  );
}

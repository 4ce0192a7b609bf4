/** The contracts of a proof on the index program, by induction on the relations. */
import { present } from "../../../base/errors.js";
import { apply, condition, negate, substitute, variable, variablesOf } from "../../../logic/formula.js";
import type { Term } from "../../../logic/terms.js";
import type { Guide, Shown } from "../../../proof/index/object.js";
import { bindingAt } from "../../../proof/sites.js";
import { bodiesIn, type Call, COST, outputVariable } from "../../../relations/system.js";
import { type Contracts, type Held, type Terms, unknownsIn, withUnknowns } from "../contracts.js";
import { atLeastZero, type Relation, type RelationGroup, type Relations } from "../relations.js";
import type { TermPrinter } from "../term-printer.js";
import { applyTo } from "../text.js";
import { applied, induction, introduce, signsOfOutputs } from "./definitions.js";
import { IndexPrinter } from "./index-program.js";
import { casesOn, unlessAssumed } from "./script.js";
import { block, intros, quantified } from "./syntax.js";
import type { Theorem } from "./theorem.js";
import { Values } from "./values.js";

const REMARK = "Where a call returns and its arguments are the values of some indices, others are defined.";

export function contractOf({ members }: RelationGroup): string {
  return `${present(members[0]).name}_contract`;
}

function printerOf({ print, spell }: Relation): TermPrinter {
  return print.spelling(withUnknowns(spell, "W"));
}

/** An unknown comes with its sign. */
function eachOf<T>(clauses: readonly Held[], sign: (held: Held) => T, part: (held: Held, at: number) => T): T[] {
  return clauses.flatMap((held, at) => [...(held.unknown === null ? [] : [sign(held)]), part(held, at)]);
}

/** The unknowns that the cost speaks of. Any other is bound at its own clause, which keeps proof terms small. */
function sharedIn({ gives, cost }: Terms): string[] {
  return cost === null ? [] : unknownsIn(gives).filter((name) => variablesOf(cost).has(name));
}

/** One case of an induction. */
interface Case {
  readonly relation: Relation;
  readonly rule: Relation["rules"][number];
}

export class ContractLemmas {
  private readonly indices: IndexPrinter;

  constructor(
    private readonly contracts: Contracts,
    private readonly relations: Relations,
  ) {
    this.indices = new IndexPrinter(contracts.proof.module);
  }

  lemmaFor(group: RelationGroup): Theorem {
    const { statement, tactic } = induction(group, (member) => this.property(member));
    const cases = (): string[] =>
      group.members.flatMap((member) => member.rules.flatMap((rule) => block(this.proveCase(member, rule))));
    const proof = unlessAssumed(() => [tactic, ...cases()]);
    return { name: contractOf(group), keyword: "Lemma", remark: REMARK, statement, proof };
  }

  /** The cost comes last. */
  private property(relation: Relation): string {
    const { contracts, indices } = this;
    const contract = contracts.of(relation.recurrence.name);
    const terms = contracts.termsOf(contract);
    const { needs, amounts, gives, cost } = terms;
    const print = printerOf(relation);
    const say = (clauses: readonly Held[]): string[] =>
      eachOf(
        clauses,
        ({ value }) => print.condition(atLeastZero(value)),
        ({ index, value }) => `${indices.index(index)} ${print.argument(value)}`,
      );
    const spelt = (names: readonly string[]): string[] => names.map(variable).map(print.term);
    const shared = sharedIn(terms);
    const given = gives.map((held) => {
      const own = unknownsIn([held]).filter((name) => !shared.includes(name));
      return `(${quantified("exists", spelt(own), say([held]).join(" /\\ "))})`;
    });
    const own = print.term(variable(outputVariable(relation.recurrence, COST)));
    const costs = cost === null ? `${indices.index(contract.cost)} ${own}` : `${own} = ${print.term(cost)}`;
    const inputs = indices.inputs.map((input) => `(${input} : Z)`);
    const paths = contract.variables.map((path) => `(${indices.index(path)} : Path)`);
    const conclusion = quantified("exists", spelt(shared), [...given, costs].join(" /\\\n  "));
    const premises = [...say(needs), ...amounts.map(print.condition)];
    return quantified(
      "forall",
      [...inputs, ...paths, ...spelt(unknownsIn(needs))],
      [...premises, conclusion].join(" -> "),
    );
  }

  private proveCase(relation: Relation, rule: Relation["rules"][number]): string[] {
    const { contracts, indices, relations } = this;
    const contract = contracts.of(relation.recurrence.name);
    const { needs, amounts } = contracts.termsOf(contract);
    const print = printerOf(relation);
    const values = new Values(indices, print);
    values.lines.push(
      ...introduce(relation, rule, relations, "Q"),
      ...signsOfOutputs(rule.steps, relations, 0, "Q"),
      ...intros([
        ...indices.inputs,
        ...contract.variables.map(indices.index),
        ...unknownsIn(needs).map(variable).map(print.term),
        ...this.granting(needs, values),
        ...amounts.map((test) => values.assume(test)),
      ]),
    );
    return this.follow({ relation, rule }, contract.guide, 0, new Map(), values);
  }

  /** Follows the guide along the rule, from the step at the position. `costs` are those of the calls so far. */
  private follow(
    own: Case,
    guide: Guide,
    position: number,
    costs: ReadonlyMap<string, Term>,
    values: Values,
  ): string[] {
    const { relation, rule } = own;
    const step = rule.steps[position];
    switch (guide.kind) {
      case "since":
        values.deduce(guide.test, guide.refutation, true);
        return this.follow(own, guide.next, position, costs, values);
      case "cases": {
        const [yes, no] = [values.fork(), values.fork()];
        const name = yes.assume(guide.test);
        no.assume(negate(guide.test));
        return [
          ...values.lines,
          casesOn(printerOf(relation), guide.test, negate(guide.test), name),
          ...block(this.follow(own, guide.yes, position, costs, yes)),
          ...block(this.follow(own, guide.no, position, costs, no)),
        ];
      }
      case "branch": {
        const test = present(step?.kind === "assume" ? step.test : null);
        const isYes = bodiesIn(relation.body).some((body) => body.kind === "branch" && body.test === test);
        values.lines.push(`pose proof Q${position} as ${values.assume(test)}.`);
        return this.follow(own, isYes ? guide.yes : guide.no, position + 1, costs, values);
      }
      case "call": {
        const call = present(step?.kind === "call" ? step.call : null);
        const cost = this.use(call, guide, position, relation, values, () => "->");
        return this.follow(own, guide.next, position + 1, new Map(costs).set(present(call.binds[COST]), cost), values);
      }
      case "again": {
        const earlier = rule.steps.findIndex((one) => one.kind === "call" && one.call === guide.call);
        const known = present(costs.get(present(guide.call.binds[COST])));
        this.use(guide.call, guide, earlier, relation, values, (cost) => values.assume(condition(cost, "=", known)));
        return this.follow(own, guide.next, position, costs, values);
      }
      case "return": {
        const returned = rule.values.map((value) => substitute(value, costs));
        const ending = this.conclude(relation, returned, guide.shown, values);
        return [...values.lines, ...ending];
      }
    }
  }

  private granting(clauses: readonly Held[], values: Values): string[] {
    return eachOf(
      clauses,
      () => "?",
      ({ index, value }) => values.grant(index, value),
    );
  }

  /** The values of the unknowns, and the proofs of the clauses. */
  private showing(
    clauses: readonly Held[],
    shown: readonly Shown[],
    binding: ReadonlyMap<string, Term>,
    values: Values,
  ): { witnesses: Term[]; proofs: string[] } {
    return {
      witnesses: clauses.flatMap(({ unknown }, at) => (unknown === null ? [] : [present(shown[at]).evaluation.value])),
      proofs: eachOf(
        clauses,
        () => "ltac:(natural)",
        ({ value, unknown }, at) =>
          values.show(present(shown[at]), unknown === null ? substitute(value, binding) : undefined),
      ),
    };
  }

  /** Applies the contract of a call, and gives the call's cost. `patternFor` says what becomes of its equation. */
  private use(
    { callee, args, binds }: Call,
    { paths, shown }: Extract<Guide, { kind: "call" | "again" }>,
    position: number,
    caller: Relation,
    values: Values,
    patternFor: (cost: Term) => string,
  ): Term {
    const { contracts, indices, relations } = this;
    const [relation, group] = [relations.of(callee), relations.groupOf(callee)];
    const terms = contracts.termsOf(contracts.of(callee), paths);
    const { needs, amounts, gives, cost } = terms;
    const print = printerOf(caller);
    const binding = bindingAt(relation.recurrence, args, binds.map(variable));
    const { witnesses, proofs } = this.showing(needs, shown, binding, values);
    const equations = amounts.map(({ right }, at) =>
      values.amount(present(shown[needs.length + at]), substitute(right, binding)),
    );
    const head = group.members.includes(caller)
      ? `IQ${position}`
      : applied(contractOf(group), group, relation, `Q${position}`);
    const shared = sharedIn(terms);
    const given = gives.map(({ index, value, unknown }) => {
      const name = values.grant(index, substitute(value, binding));
      return unknown === null ? name : `(${shared.includes(unknown) ? "" : `${print.term(value)} & `}? & ${name})`;
    });
    const spent = substitute(present(cost), binding);
    const pattern = [...shared.map(variable).map(print.term), ...given, patternFor(spent)];
    const instance = applyTo(head, ...indices.inputs, ...paths.map(indices.index), ...witnesses.map(print.term));
    const as = pattern.length === 1 ? pattern.join("") : `(${pattern.join(" & ")})`;
    values.lines.push(`pose proof (${[instance, ...proofs, ...equations].join(" ")}) as ${as}.`);
    return spent;
  }

  private conclude(relation: Relation, returned: readonly Term[], shown: readonly Shown[], values: Values): string[] {
    const { recurrence } = relation;
    const contract = this.contracts.of(recurrence.name);
    const terms = this.contracts.termsOf(contract);
    const [shared, print] = [sharedIn(terms), printerOf(relation)];
    const binding = bindingAt(recurrence, recurrence.parameters.map(variable), returned);
    const witnesses: string[] = [];
    const clauses = terms.gives.map(({ value, unknown }, at) => {
      const own = present(shown[at + 1]);
      if (unknown === null) return `exact ${values.show(own, substitute(value, binding))}`;
      const [witness, proof] = [print.argument(own.evaluation.value), `split; [natural | exact ${values.show(own)}]`];
      if (!shared.includes(unknown)) return `exists ${witness}; ${proof}`;
      witnesses.push(witness);
      return proof;
    });
    const [spent, total] = [present(shown[0]), present(returned[COST])];
    const claimed = apply("-", total, contract.offset);
    const last = terms.cost === null ? values.show(spent, claimed, total) : values.equality(spent, claimed);
    return [
      ...(witnesses.length === 0 ? [] : [`exists ${witnesses.join(", ")}.`]),
      ...clauses.map((tactic) => `split; [${tactic} |].`),
      `exact ${last}.`,
    ];
  }
}

/** The contracts of a proof on the index program, by induction on the relations. */
import { present } from "../../../base/errors.js";
import { apply, substitute, variable } from "../../../logic/formula.js";
import type { Term } from "../../../logic/terms.js";
import type { Guide, Shown } from "../../../proof/index/object.js";
import { bindingAt } from "../../../proof/sites.js";
import { type Call, COST, outputVariable } from "../../../relations/system.js";
import { type Contracts, type Held, unknownsIn, withUnknowns } from "../contracts.js";
import { atLeastZero, type Relation, type RelationGroup, type Relations } from "../relations.js";
import type { TermPrinter } from "../term-printer.js";
import { applyTo } from "../text.js";
import { applied, induction, introduce, signsOfOutputs } from "./definitions.js";
import { IndexPrinter } from "./index-program.js";
import { unlessAssumed } from "./script.js";
import { block, conjunction, intros, quantified } from "./syntax.js";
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
    const { needs, amounts, gives, cost } = contracts.termsOf(contract);
    const print = printerOf(relation);
    const say = (clauses: readonly Held[]): string[] =>
      eachOf(
        clauses,
        ({ value }) => print.condition(atLeastZero(value)),
        ({ index, value }) => `${indices.index(index)} ${print.argument(value)}`,
      );
    const bound = (clauses: readonly Held[]): string[] => unknownsIn(clauses).map(variable).map(print.term);
    const own = print.term(variable(outputVariable(relation.recurrence, COST)));
    const costs = cost === null ? `${indices.index(contract.cost)} ${own}` : `${own} = ${print.term(cost)}`;
    const inputs = indices.inputs.map((input) => `(${input} : Z)`);
    const paths = contract.variables.map((path) => `(${indices.index(path)} : Path)`);
    const conclusion = quantified("exists", bound(gives), conjunction([...say(gives), costs]));
    const premises = [...say(needs), ...amounts.map(print.condition)];
    return quantified("forall", [...inputs, ...paths, ...bound(needs)], [...premises, conclusion].join(" -> "));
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
    const costs = new Map<string, Term>();
    let [guide, body] = [contract.guide, relation.body];
    for (let position = 0; guide.kind !== "return";) {
      if (guide.kind === "since") {
        values.deduce(guide.test, guide.refutation, true);
        guide = guide.next;
        continue;
      }
      const step = present(rule.steps[position]);
      if (guide.kind === "branch" && body.kind === "branch" && step.kind === "assume") {
        values.lines.push(`pose proof Q${position} as ${values.assume(step.test)}.`);
        [guide, body] = step.test === body.test ? [guide.yes, body.yes] : [guide.no, body.no];
      } else if (guide.kind === "call" && body.kind === "call") {
        costs.set(present(body.call.binds[COST]), this.use(body.call, guide, position, relation, values));
        [guide, body] = [guide.next, body.next];
      }
      position++;
    }
    const returned = rule.values.map((value) => substitute(value, costs));
    const ending = this.conclude(relation, returned, guide.shown, values);
    return [...values.lines, ...ending];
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

  /** Applies the contract of a call, and gives the call's cost. */
  private use(
    { callee, args, binds }: Call,
    { paths, shown }: Extract<Guide, { kind: "call" }>,
    position: number,
    caller: Relation,
    values: Values,
  ): Term {
    const { contracts, indices, relations } = this;
    const [relation, group] = [relations.of(callee), relations.groupOf(callee)];
    const { needs, amounts, gives, cost } = contracts.termsOf(contracts.of(callee), paths);
    const print = printerOf(caller);
    const binding = bindingAt(relation.recurrence, args, binds.map(variable));
    const { witnesses, proofs } = this.showing(needs, shown, binding, values);
    const equations = amounts.map(({ right }, at) =>
      values.equality(present(shown[needs.length + at]), substitute(right, binding)),
    );
    const head = group.members.includes(caller)
      ? `IQ${position}`
      : applied(contractOf(group), group, relation, `Q${position}`);
    const given = gives.map((held) => ({ ...held, value: substitute(held.value, binding) }));
    const pattern = [...unknownsIn(gives).map(variable).map(print.term), ...this.granting(given, values), "->"];
    const instance = applyTo(head, ...indices.inputs, ...paths.map(indices.index), ...witnesses.map(print.term));
    const as = pattern.length === 1 ? "->" : `(${pattern.join(" & ")})`;
    values.lines.push(`pose proof (${[instance, ...proofs, ...equations].join(" ")}) as ${as}.`);
    return substitute(present(cost), binding);
  }

  private conclude(relation: Relation, returned: readonly Term[], shown: readonly Shown[], values: Values): string[] {
    const { recurrence } = relation;
    const contract = this.contracts.of(recurrence.name);
    const { gives, cost } = this.contracts.termsOf(contract);
    const binding = bindingAt(recurrence, recurrence.parameters.map(variable), returned);
    const { witnesses, proofs } = this.showing(gives, shown.slice(1), binding, values);
    const [spent, total] = [present(shown[0]), present(returned[COST])];
    const claimed = apply("-", total, contract.offset);
    const last = cost === null ? values.show(spent, claimed, total) : values.equality(spent, claimed);
    return [
      ...(witnesses.length === 0 ? [] : [`exists ${witnesses.map(printerOf(relation).argument).join(", ")}.`]),
      `${proofs.map((proof) => `split; [exact ${proof} |]. `).join("")}exact ${last}.`,
    ];
  }
}

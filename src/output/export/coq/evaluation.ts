/** Calls on numerals: Coq is shown the run, and that there is no other. */
import { present } from "../../../base/errors.js";
import { evaluate, holds } from "../../../logic/evaluate.js";
import type { Fact } from "../../../proof/claims.js";
import type { Run } from "../../../proof/object.js";
import { callsOf, type Path } from "../../../relations/system.js";
import { headOf, type Relation, type RelationGroup, signsOf, variablesOfRule } from "../relations.js";
import type { Identifiers } from "../text.js";
import { applied, induction, introduce } from "./definitions.js";
import { implicationOf } from "./outputs.js";
import { block, conjunction, intros, projection, quantified } from "./syntax.js";
import { terminationOf } from "./termination.js";
import type { Known, Theorem } from "./theorem.js";

const MAX_RUNS = 1500;
/** Determinism compares every two rules of a relation. */
const MAX_RULES = 16;

const numeral = (value: bigint): string => (value < 0n ? `(${value})` : `${value}`);

function lemma(name: string, statement: string, proof: Theorem["proof"]): Theorem {
  return { name, keyword: "Lemma", remark: null, statement, proof };
}

export class Evaluations {
  private readonly deterministic = new Set<RelationGroup>();

  constructor(
    private readonly known: Known,
    private readonly identifiers: Identifiers,
  ) {}

  /** The facts are that the last run ends, and then its outputs. */
  theoremsFor([ends, ...values]: readonly Fact[], runs: readonly Run[]): Theorem[] {
    const { known } = this;
    const { relations } = known;
    const { recurrence, args, outputs } = present(runs.at(-1));
    const [relation, group] = [relations.of(recurrence), relations.groupOf(recurrence)];
    const run = this.identifiers.fresh([relation.name, "at", ...args].join("_"), ["_returns", "_outputs"]);
    const variables = [...relation.parameters, ...relation.outputs];
    const rewrites = args.map(() => "->");
    const same = `${applied(determinismOf(group), group, relation, run)} ${outputs.map(() => "_").join(" ")} H`;
    const signs = signsOf(relation.recurrence.parameters).map(() => "_");
    known.add(present(ends), () => `${run}_returns`);
    values.forEach((fact, index) =>
      known.add(fact, (evidence) =>
        projection([`${run}_outputs`, ...variables.map(() => "_"), evidence].join(" "), index, values.length),
      ),
    );
    const returns = [
      ...intros([...relation.parameters, ...signs, ...rewrites]),
      `do ${outputs.length} eexists. exact ${run}.`,
    ];
    return [
      ...this.determinism(group),
      lemma(run, callText(relation, args, outputs), runs.length > MAX_RUNS ? "too large" : this.trace(runs)),
      lemma(`${run}_returns`, terminationOf(present(ends), relations), relations.deterministic ? returns : "too large"),
      lemma(
        `${run}_outputs`,
        quantified(
          "forall",
          variables,
          `${headOf(relation)} -> ${conjunction(values.map((fact) => implicationOf(fact, relation)))}`,
        ),
        [...intros([...variables, "H"]), `repeat apply conj; intros ${rewrites.join(" ")}; now apply (${same}).`],
      ),
    ];
  }

  /** A line for each run, which applies the rule that it took. */
  private trace(runs: readonly Run[]): string[] {
    const { relations } = this.known;
    const done = new Map<string, { name: string; outputs: readonly bigint[] }>();
    const lines = runs.map(({ recurrence, args, outputs }, index) => {
      const relation = relations.of(recurrence);
      const { parameters } = relation.recurrence;
      const follow = ({ name, steps }: Relation["rules"][number]): string[] | null => {
        const values = new Map(parameters.map((parameter, at) => [parameter, present(args[at])]));
        const premises = signsOf(parameters).map(() => "computed");
        for (const step of steps) {
          if (step.kind === "assume" && !holds(step.test, values)) return null;
          const inner =
            step.kind === "call"
              ? present(done.get([step.call.callee, ...step.call.args.map((term) => evaluate(term, values))].join(" ")))
              : null;
          if (step.kind === "call")
            step.call.binds.forEach((bound, at) => values.set(bound, present(inner?.outputs[at])));
          premises.push(inner?.name ?? "computed");
        }
        return [name, ...[...values.values()].map(numeral), ...premises];
      };
      const proof = relation.rules.reduce((found: string[] | null, rule) => found ?? follow(rule), null);
      done.set([recurrence, ...args].join(" "), { name: `R${index + 1}`, outputs });
      return `assert (R${index + 1} : ${callText(relation, args, outputs)}) by exact (${present(proof).join(" ")}).`;
    });
    return [...lines, `exact R${runs.length}.`];
  }

  /** Two runs of one call take the same rule, since any two rules differ in a test. */
  private determinism(group: RelationGroup): Theorem[] {
    const { relations } = this.known;
    if (this.deterministic.has(group)) return [];
    this.deterministic.add(group);
    const callees = group.members.flatMap(({ body }) => callsOf(body).map(({ callee }) => relations.groupOf(callee)));
    const others = (names: readonly string[]): string[] => names.map((_, index) => `O${index + 1}`);
    const { statement, tactic } = induction(group, ({ name, parameters, outputs }) => {
      const equations = others(outputs).map((other, index) => `${other} = ${present(outputs[index])}`);
      const premise = [name, ...parameters, ...others(outputs)].join(" ");
      return quantified("forall", others(outputs), `${premise} -> ${conjunction(equations)}`);
    });
    const cases = (): string[] =>
      group.members.flatMap((member) =>
        member.rules.flatMap((rule) => {
          const patterns = member.rules.map((other) => {
            const variables = variablesOfRule(member, other).map((_, index) => `V${index + 1}`);
            const signs = signsOf(member.recurrence.parameters).map(() => "_");
            return [...variables, ...signs, ...other.steps.map((_, at) => `G${at}`)].join(" ");
          });
          const comparisons = member.rules.flatMap((other) => block(this.compare(group, rule, other)));
          const opening = `intros ${others(member.outputs).join(" ")} G. destruct G as [${patterns.join(" | ")}].`;
          return block([...introduce(member, rule, relations), opening, ...comparisons]);
        }),
      );
    const isSmall = group.members.every(({ rules }) => rules.length <= MAX_RULES);
    return [
      ...callees.flatMap((other) => this.determinism(other)),
      lemma(determinismOf(group), statement, isSmall ? [tactic, ...cases()] : "too large"),
    ];
  }

  private compare(group: RelationGroup, { steps }: Path, other: Path): string[] {
    const { relations } = this.known;
    const lines: string[] = [];
    for (const [index, step] of steps.entries()) {
      const [first, second] = [`P${index}`, `G${index}`];
      if (step.kind === "assume") {
        const twin = other.steps[index];
        if (twin?.kind === "assume" && twin.test.relation === step.test.relation) continue;
        return [...lines, `exfalso. linear ${first} ${second}.`];
      }
      const { callee, binds } = step.call;
      const home = relations.groupOf(callee);
      const unique = home === group ? `I${first}` : applied(determinismOf(home), home, relations.of(callee), first);
      const pattern = binds.length === 1 ? "->" : `(${binds.map(() => "->").join(" & ")})`;
      lines.push(`pose proof (${unique} ${binds.map(() => "_").join(" ")} ${second}) as ${pattern}.`);
    }
    return [...lines, "repeat split."];
  }
}

function determinismOf({ members }: RelationGroup): string {
  return `${present(members[0]).name}_deterministic`;
}

function callText({ name }: Relation, args: readonly bigint[], outputs: readonly bigint[]): string {
  return [name, ...[...args, ...outputs].map(numeral)].join(" ");
}

/** Calls on numerals that no theorem settles: Coq is shown the run, and that there is no other. */
import { withinLimits } from "../../../search/arithmetic/normalise.js";
import { TooComplex } from "../../../logic/polynomial.js";
import { present } from "../../../base/errors.js";
import { evaluate, holds } from "../../../logic/evaluate.js";
import { condition, type Formula, number, variable } from "../../../logic/formula.js";
import { type Body, callsOf, pathsOf } from "../../../relations/system.js";
import { headOf, type Relation, type RelationGroup, type Relations, variablesOfRule } from "../relations.js";
import type { Identifiers } from "../text.js";
import { applied, induction, introduce } from "./definitions.js";
import { block, conjunction, intros, print, projection, quantified } from "./script.js";
import { TerminationClaims } from "./termination.js";
import type { Known, Theorem } from "./theorem.js";

const MAX_CALLS = 1500;
const MAX_BITS = 1024;
/** Determinism compares every two rules of a relation. */
const MAX_RULES = 16;

export class Evaluations {
  /** Each after those that it uses. A file holds only the ones that its proofs need. */
  readonly theorems: Theorem[] = [];
  private readonly calls = new Map<string, readonly Known[]>();
  private readonly deterministic = new Set<RelationGroup>();

  constructor(
    private readonly relations: Relations,
    private readonly identifiers: Identifiers,
  ) {}

  /** Nothing when the run is long. */
  at(callee: Relation, args: readonly bigint[]): readonly Known[] {
    const key = [callee.name, ...args].join(" ");
    let known = this.calls.get(key);
    if (known === undefined) this.calls.set(key, (known = withinLimits(() => this.settle(callee, args)) ?? []));
    return known;
  }

  private settle(relation: Relation, args: readonly bigint[]): Known[] {
    const trace = new Trace(this.relations);
    const { outputs, name: last } = trace.run(relation, args);
    const group = this.relations.groupOf(relation.recurrence.name);
    const unique = this.determinism(group);
    const run = this.identifiers.fresh([relation.name, "at", ...args].join("_"), ["_returns", "_outputs"]);
    const equate = (names: readonly string[], values: readonly bigint[]): Known["given"] =>
      names.map((name, index) => condition(variable(name), "=", number(present(values[index]))));
    const [given, conclusions] = [equate(relation.parameters, args), equate(relation.outputs, outputs)];
    const rewrites = args.map(() => "->");
    const variables = [...relation.parameters, ...relation.outputs];
    const returns = new TerminationClaims([{ relation, given, ranking: [] }]);
    const implications = conclusions.map((last) => [...given, last].map(print.condition).join(" -> "));
    const same = `${applied(unique, group, relation, run)} ${outputs.map(() => "_").join(" ")} H`;
    this.add(run, [relation.name, ...args, ...outputs].join(" "), [...trace.lines, `exact ${last}.`], []);
    this.add(
      `${run}_returns`,
      returns.statement,
      [
        ...intros([...relation.parameters, ...args.map(() => "_"), ...rewrites]),
        `do ${outputs.length} eexists. exact ${run}.`,
      ],
      [run],
    );
    this.add(
      `${run}_outputs`,
      quantified("forall", variables, `${headOf(relation)} -> ${conjunction(implications)}`),
      [...intros([...variables, "H"]), `repeat apply conj; intros ${rewrites.join(" ")}; now apply (${same}).`],
      [run, unique],
    );
    const theorem = `${run}_outputs`;
    const whole = (evidence: string): string => [theorem, ...variables.map(() => "_"), evidence].join(" ");
    return [
      ...returns.known(`${run}_returns`),
      ...conclusions.map((conclusion, output): Known => {
        const apply = (evidence: string): string => projection(whole(evidence), output, outputs.length);
        return { kind: "output", relation, theorem, given, output, conclusion, apply };
      }),
    ];
  }

  /** Two runs of one call take the same rule, since any two rules differ in a test. */
  private determinism(group: RelationGroup): string {
    const { relations } = this;
    const name = `${present(group.members[0]).name}_deterministic`;
    if (this.deterministic.has(group)) return name;
    if (group.members.some(({ rules }) => rules.length > MAX_RULES)) throw new TooComplex();
    const callees = group.members.flatMap(({ body }) => callsOf(body).map(({ callee }) => relations.groupOf(callee)));
    const uses = callees.filter((other) => other !== group).map((other) => this.determinism(other));
    const others = (names: readonly string[]): string[] => names.map((_, index) => `O${index + 1}`);
    const { statement, tactic } = induction(group, ({ name, parameters, outputs }) => {
      const equations = others(outputs).map((other, index) => `${other} = ${present(outputs[index])}`);
      const premise = [name, ...parameters, ...others(outputs)].join(" ");
      return quantified("forall", others(outputs), `${premise} -> ${conjunction(equations)}`);
    });
    const cases = group.members.flatMap((member) =>
      member.rules.flatMap((rule) => {
        let count = 0;
        const names = introduce(member, rule, relations, () => `H${++count}`);
        const patterns = member.rules.map((other) => {
          const variables = variablesOfRule(member, other).map((_, index) => `V${index + 1}`);
          return [...variables, ...member.parameters.map(() => "_"), ...other.steps.map((_, at) => `G${at + 1}`)].join(
            " ",
          );
        });
        const comparisons = member.rules.flatMap((other) => block(this.compare(group, rule, other, names.steps)));
        const opening = `intros ${others(member.outputs).join(" ")} G. destruct G as [${patterns.join(" | ")}].`;
        return block([...names.tactics, opening, ...comparisons]);
      }),
    );
    this.deterministic.add(group);
    this.add(name, statement, [tactic, ...cases], uses);
    return name;
  }

  private compare(
    group: RelationGroup,
    { steps }: Relation["rules"][number],
    other: Relation["rules"][number],
    names: readonly string[],
  ): string[] {
    const lines: string[] = [];
    for (const [index, step] of steps.entries()) {
      const [first, second] = [present(names[index]), `G${index + 1}`];
      if (step.kind === "assume") {
        const twin = other.steps[index];
        if (twin?.kind === "assume" && twin.test.relation === step.test.relation) continue;
        return [...lines, `exfalso. linear ${first} ${second}.`];
      }
      const { callee, binds } = step.call;
      const home = this.relations.groupOf(callee);
      const unique =
        home === group ? `I${first}` : applied(this.determinism(home), home, this.relations.of(callee), first);
      const pattern = binds.length === 1 ? "->" : `(${binds.map(() => "->").join(" & ")})`;
      lines.push(`pose proof (${unique} ${binds.map(() => "_").join(" ")} ${second}) as ${pattern}.`);
    }
    return [...lines, "repeat split."];
  }

  private add(name: string, statement: string, proof: readonly string[], uses: readonly string[]): void {
    this.theorems.push({ name, keyword: "Lemma", remark: null, statement, proof, uses: new Set(uses) });
  }
}

interface Returned {
  readonly name: string;
  readonly outputs: readonly bigint[];
}

/** Runs calls, and writes a line for each distinct one. */
class Trace {
  readonly lines: string[] = [];
  /** Null while the call is running. */
  private readonly calls = new Map<string, Returned | null>();

  constructor(private readonly relations: Relations) {}

  run(relation: Relation, args: readonly bigint[]): Returned {
    const call = [relation.name, ...args].join(" ");
    const known = this.calls.get(call);
    if (known === null || (known === undefined && this.calls.size >= MAX_CALLS)) throw new TooComplex();
    if (known !== undefined) return known;
    this.calls.set(call, null);
    const values = new Map(relation.parameters.map((name, index) => [name, present(args[index])]));
    const valueOf = (term: Formula): bigint => evaluate(term, values, MAX_BITS).numerator;
    const premises = args.map(() => "computed");
    let rule = 0;
    let body: Body = relation.body;
    while (body.kind !== "return") {
      if (body.kind === "branch") {
        const passes = holds(body.test, values, MAX_BITS);
        if (!passes) rule += pathsOf(body.yes).length;
        premises.push("computed");
        body = passes ? body.yes : body.no;
        continue;
      }
      const { name, outputs } = this.run(this.relations.of(body.call.callee), body.call.args.map(valueOf));
      body.call.binds.forEach((bound, index) => values.set(bound, present(outputs[index])));
      premises.push(name);
      body = body.next;
    }
    const returned = { name: `R${this.lines.length + 1}`, outputs: body.values.map(valueOf) };
    const proof = [present(relation.rules[rule]).name, ...values.values(), ...premises].join(" ");
    this.lines.push(`assert (${returned.name} : ${[call, ...returned.outputs].join(" ")}) by exact (${proof}).`);
    this.calls.set(call, returned);
    return returned;
  }
}

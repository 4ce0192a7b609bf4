/** A proof object as a Maude module over the kernel. */
import { InternalError, present } from "../base/errors.js";
import { LAW_NAMES, type LawName, lawOf } from "../logic/laws.js";
import { Polynomial } from "../logic/polynomial.js";
import { groupsOf } from "../relations/groups.js";
import { type Body, type Recurrence, recurrenceNamed } from "../relations/system.js";
import { type Fact, statementOf } from "./claims.js";
import type { Deduction } from "./deduction.js";
import { printIndexProof } from "./index/print.js";
import { type Layout, layOut } from "./layout.js";
import { conditionOf, termOf } from "./normal.js";
import { type ArguedLemma, type ProofObject, type Refutation, withEvaluations } from "./object.js";
import { statedBody } from "./sites.js";
import {
  conditions,
  list,
  plain,
  printCondition,
  printTerm,
  quoted,
  type Spelling,
  terms,
  variables,
  withOutputs,
} from "./syntax.js";

export const PROOF_MODULE = "PROOF";

export interface PrintedProof {
  /** After it, `red check .` gives the verdict; or `checkAgainst` the reading of the index module, if it is about that. */
  readonly module: string;
  /** In the kernel's order, by which it names one that it rejects. */
  readonly lemmas: readonly ArguedLemma[];
  /** The premises of each step that is taken on Z3's word. */
  readonly assumed: readonly (readonly Deduction[])[];
}

const LAWS_MODULE = "KERNEL-LAWS";

/** With `imported` it needs `printLaws` before it, and states no law. Maude reads the few that are `used` sooner. */
export function printProof(proof: ProofObject, laws: "used" | "imported" = "used"): PrintedProof {
  return new ProofPrinter(proof).print(laws === "imported");
}

/** The kernel's axioms. The module is the same for every proof. */
export function printLaws(): string {
  return [
    "--- The kernel's axioms, which are the same in every proof file.",
    `fmod ${LAWS_MODULE} is`,
    "  including KERNEL-STATEMENT .",
    ...LAW_NAMES.map(printLaw),
    "endfm\n",
  ].join("\n");
}

function printBody(body: Body, indent: string): string {
  const inner = (rest: Body): string => `\n${indent}  ${printBody(rest, `${indent}  `)}`;
  const next = (rest: Body): string => `\n${indent}${printBody(rest, indent)}`;
  switch (body.kind) {
    case "return":
      return `return(${terms(body.values)})`;
    case "branch":
      return `branch(${printCondition(body.test)},${inner(body.yes)},${inner(body.no)})`;
    case "choice":
      return body.options.map(inner).reduceRight((rest, option) => `choice(${option},${rest})`);
    case "fresh":
      return `fresh(${variables(body.names)}, ${conditions(body.constraints)},${next(body.next)})`;
    case "call":
      return `call(${quoted(body.call.callee)}, ${terms(body.call.args)}, ${variables(body.call.binds)},${next(body.next)})`;
  }
}

function printLaw(name: LawName): string {
  const { parameters, premises, conclusion } = lawOf(name);
  const spell: Spelling = (variable) => `int(${quoted(variable)})`;
  return `  eq law("${name}") = forall(${variables(parameters, spell)},\n    ${conditions(premises, spell)}, ${printCondition(conclusion, spell)}) .`;
}

class ProofPrinter {
  /** The number of the latest fact that says this. */
  private readonly numbers = new Map<string, number>();
  private readonly claims = new Map<Fact, string>();
  private readonly laws = new Set<LawName>();
  private readonly assumed: (readonly Deduction[])[] = [];
  private count = 0;
  /** The numbers of the facts of the lemma at hand, which may differ in their rankings alone. */
  private own = new Map<Fact, number>();

  /** Some variables of a guide stand for the values of indices. */
  private readonly spell: Spelling = (name) => {
    const index = this.proof.index?.values.get(name);
    return index === undefined ? plain(name) : `valueOf(${index.text})`;
  };

  constructor(private readonly proof: ProofObject) {}

  print(importsLaws: boolean): PrintedProof {
    const { system, theorem, index } = this.proof;
    const lemmas = withEvaluations(this.proof.lemmas);
    const recurrences = groupsOf(system).flatMap(({ members }) => members);
    const proofs = lemmas.map(
      (lemma, index) => `${lemma.id ? `  --- ${lemma.id}\n` : ""}  eq lemma(${index + 1}) = ${this.lemma(lemma)} .`,
    );
    const tie = index && printIndexProof(index, system, this.spell, (proof, indent) => this.whole(proof, indent));
    const numbered = (name: string, all: readonly unknown[]): string[] =>
      all.map((_, index) => `${name}(${index + 1})`);
    const module = [
      `fmod ${PROOF_MODULE} is`,
      `  including ${tie ? "INDEX-KERNEL" : "KERNEL"} .`,
      ...(importsLaws ? [`  protecting ${LAWS_MODULE} .`] : []),
      "  op definition : Nat ~> Entry .",
      "  op lemma : Nat ~> Lemma .",
      "  op theorem : ~> Claims .",
      tie ? "  op checkAgainst : Reading ~> Outcome ." : "  op check : ~> Outcome .",
      "",
      ...recurrences.map((recurrence, index) => `  eq definition(${index + 1}) = ${this.relation(recurrence)} .`),
      "",
      `  eq theorem = ${list(
        theorem.map((fact) => this.claim(fact)),
        "nothing",
        " ;\n    ",
      )} .`,
      "",
      ...(importsLaws ? [] : [...LAW_NAMES.filter((name) => this.laws.has(name)).map(printLaw), ""]),
      ...proofs,
      "",
      ...(tie?.statements ?? []),
      `  eq ${tie ? `checkAgainst(Read:[Reading]) = judgeIndex(${tie.arguments},\n    ` : "check = judge("}${numbered("definition", recurrences).join(" & ")},`,
      `    ${list(numbered("lemma", lemmas), "noLemmas")}, theorem) .`,
      "endfm\n",
    ].join("\n");
    return { module, lemmas, assumed: this.assumed };
  }

  private relation(recurrence: Recurrence): string {
    const { name, parameters, outputs } = recurrence;
    const results = variables(outputs.map((output) => `@${output}`));
    return `relation(${quoted(name)}, ${variables(parameters)}, ${results},\n    ${printBody(statedBody(recurrence), "    ")})`;
  }

  private claim(fact: Fact): string {
    let text = this.claims.get(fact);
    if (text === undefined) {
      const recurrence = recurrenceNamed(this.proof.system, fact.recurrence);
      const { given, conclusion } = statementOf(fact, recurrence);
      const spell = withOutputs(recurrence);
      const subject = `${quoted(fact.recurrence)}, ${conditions(given, spell)}`;
      text = conclusion === null ? `terminates(${subject})` : `holds(${subject}, ${printCondition(conclusion, spell)})`;
      this.claims.set(fact, text);
    }
    return text;
  }

  private lemma({ facts, argument }: ArguedLemma): string {
    const first = this.count + 1;
    this.count += facts.length;
    this.own = new Map(facts.map((fact, index) => [fact, first + index]));
    const learn = (): void => facts.forEach((fact, index) => this.numbers.set(this.claim(fact), first + index));
    if (argument.kind === "evaluation") {
      learn();
      const runs = argument.runs.map(
        ({ recurrence, args }) =>
          `run(${quoted(recurrence)}, ${list(
            args.map((value) => `# ${value}`),
            "nil",
          )})`,
      );
      return `evaluation(${first},\n    ${list(runs.slice(0, -1), "noRuns", " ;\n    ")},\n    ${present(runs.at(-1))})`;
    }
    if (argument.kind === "induction") learn();
    const parts = argument.parts.map(({ ranking, refutations }, index) => {
      const cases = refutations.map((refutation) => this.whole(refutation, "      "));
      const head = `part(${first + index}, ${this.claim(present(facts[index]))}, ${terms(ranking)}`;
      return `\n    ${head},\n      ${list(cases, "noRefutations", " ;\n      ")})`;
    });
    learn();
    return `${argument.kind}(${parts.join(" ;")})`;
  }

  private numberOf(fact: Fact): number {
    return present(this.numbers.get(this.claim(fact)), "a fact that a proof uses");
  }

  private whole(refutation: Refutation, indent: string): string {
    return this.refutation(layOut(refutation), new Map(), indent);
  }

  private refutation({ steps, end }: Layout, lines: Map<Deduction, number>, indent: string): string {
    const cite = (step: Deduction): string => (lines.has(step) ? `at(${lines.get(step)})` : this.deduction(step, cite));
    const numbered = steps
      .filter(({ rule }) => rule.kind !== "premise" && rule.kind !== "natural")
      .map((step) => {
        const { rule, premises } = step;
        const line = lines.size + 1;
        const text =
          rule.kind === "name"
            ? `name(${line}, ${plain(rule.atom.key)}, ${premises.map(cite).join()})`
            : `${line} ::= ${this.deduction(step, cite)}`;
        lines.set(step, line);
        return text;
      });
    const inner = numbered.length === 0 ? indent : `${indent}  `;
    const last = this.ending(end, lines, cite, inner);
    return numbered.length === 0 ? last : `have(\n${inner}${numbered.join(` ;\n${inner}`)},\n${inner}${last})`;
  }

  private ending(
    end: Layout["end"],
    lines: Map<Deduction, number>,
    cite: (step: Deduction) => string,
    indent: string,
  ): string {
    if (end.kind === "split") {
      const line = lines.size + 1;
      const sides = end.sides.map(
        ({ supposed, layout }) =>
          `\n${indent} ${this.refutation(layout, new Map(lines).set(supposed, line), `${indent} `)}`,
      );
      return `split(${line}, ${printCondition(conditionOf(present(end.sides[0]).supposed), this.spell)},${sides.join()})`;
    }
    const premises = list(end.premises.map(cite), "noDeductions");
    if (end.kind === "assumed") this.assumed.push(end.premises);
    if (end.kind === "ends") return `ends(${this.numberOf(end.fact)}, ${premises})`;
    return end.kind === "falls"
      ? `falls(${this.own.get(end.fact)}, ${end.place}, ${premises})`
      : `${end.kind}(${premises})`;
  }

  private deduction(step: Deduction, cite: (step: Deduction) => string): string {
    const { rule } = step;
    const premises = step.premises.map(cite);
    const polynomial = (value: Polynomial): string => printTerm(termOf(value), this.spell);
    switch (rule.kind) {
      case "premise":
        return `premise(${rule.position})`;
      case "natural":
        return `natural(${polynomial(step.polynomial)})`;
      case "use":
        return `use(${this.numberOf(rule.fact)}, ${rule.position}, ${list(premises, "noDeductions")})`;
      case "law":
        this.laws.add(rule.name);
        return `instance("${rule.name}", ${terms(rule.args.map(termOf), this.spell)}, ${list(premises, "noDeductions")})`;
      case "multiple":
        return `multiple(${polynomial(rule.factor)}, ${premises.join()})`;
      case "divide":
        return `divide(${rule.divisor}, ${premises.join()})`;
      case "rewrite":
        return `rewrite(${premises.join(`, ${polynomial(Polynomial.atom(rule.atom))}, `)})`;
      case "sum":
      case "product":
      case "pinch":
      case "strict":
        return `${rule.kind}(${premises.join(", ")})`;
      case "name":
      case "supposed":
        throw new InternalError(`a proof cites a ${rule.kind} fact out of its scope`);
    }
  }
}

/** A proof object as a Maude module over the kernel. */
import { InternalError, present } from "../base/errors.js";
import { bareName, type Condition, sortOf } from "../logic/formula.js";
import { LAW_NAMES, type LawName, lawOf } from "../logic/laws.js";
import { Polynomial } from "../logic/polynomial.js";
import type { Term } from "../logic/terms.js";
import { groupsOf } from "../relations/groups.js";
import { type Body, outputVariable, type Recurrence, recurrenceNamed } from "../relations/system.js";
import { type Fact, statementOf } from "./claims.js";
import type { Deduction } from "./deduction.js";
import { type Layout, layOut } from "./layout.js";
import { conditionOf, termOf } from "./normal.js";
import { type ArguedLemma, type ProofObject, withEvaluations } from "./object.js";
import { statedBody } from "./sites.js";

export const PROOF_MODULE = "PROOF";

export interface PrintedProof {
  /** After it, `red check .` gives the verdict. */
  readonly module: string;
  /** In the kernel's order, by which it names one that it rejects. */
  readonly lemmas: readonly ArguedLemma[];
  /** The premises of each step that is taken on Z3's word. */
  readonly assumed: readonly (readonly Deduction[])[];
}

export function printProof(proof: ProofObject): PrintedProof {
  return new ProofPrinter(proof).print();
}

/** A string literal that no text can leave. Different texts stay different. */
export function quoted(text: string): string {
  return `"${text.replace(/[^ !#-[\]-z|~]/gu, (character) => `{${present(character.codePointAt(0)).toString(16)}}`)}"`;
}

const RELATIONS = { "=": "is", "<>": "isnt", "<": "<", "<=": "<=" };
const [SUM, PRODUCT, ATOM] = [0, 1, 2];

type Spelling = (variable: string) => string;

const plain: Spelling = (name) => `${sortOf(name).toLowerCase()}(${quoted(bareName(name))})`;

export function printTerm(term: Term, spell = plain, least = SUM): string {
  if (term.kind === "number") return `# ${term.value.numerator}`;
  if (term.kind === "variable") return spell(term.name);
  const { operator, args } = term;
  if (operator !== "+" && operator !== "-" && operator !== "*")
    return `${operator === "^" ? "pow" : operator}[${args.map((part) => printTerm(part, spell)).join(" ; ")}]`;
  const own = operator === "*" ? PRODUCT : SUM;
  const text = `${printTerm(present(args[0]), spell, own)} ${operator} ${printTerm(present(args[1]), spell, own === SUM ? PRODUCT : ATOM)}`;
  return own < least ? `(${text})` : text;
}

function printCondition({ left, relation, right }: Condition, spell = plain): string {
  return `${printTerm(left, spell)} ${RELATIONS[relation]} ${printTerm(right, spell)}`;
}

function list(items: readonly string[], empty: string, separator = " ; "): string {
  return items.length === 0 ? empty : items.join(separator);
}

const variables = (names: readonly string[], spell = plain): string => list(names.map(spell), "nil");
const terms = (all: readonly Term[]): string =>
  list(
    all.map((term) => printTerm(term)),
    "nil",
  );
const conditions = (all: readonly Condition[], spell = plain): string =>
  list(
    all.map((test) => printCondition(test, spell)),
    "always",
  );
const polynomial = (value: Polynomial): string => printTerm(termOf(value));

/** In claims an output goes by its own name, marked so that no parameter has it. */
function withOutputs(recurrence: Recurrence): Spelling {
  const names = new Map(recurrence.outputs.map((name, output) => [outputVariable(recurrence, output), `@${name}`]));
  return (name) => plain(names.get(name) ?? name);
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

  constructor(private readonly proof: ProofObject) {}

  print(): PrintedProof {
    const { system, theorem } = this.proof;
    const lemmas = withEvaluations(this.proof.lemmas);
    const recurrences = groupsOf(system).flatMap(({ members }) => members);
    const proofs = lemmas.map(
      (lemma, index) => `${lemma.id ? `  --- ${lemma.id}\n` : ""}  eq lemma(${index + 1}) = ${this.lemma(lemma)} .`,
    );
    const numbered = (name: string, all: readonly unknown[]): string[] =>
      all.map((_, index) => `${name}(${index + 1})`);
    const module = [
      `fmod ${PROOF_MODULE} is`,
      "  including KERNEL .",
      "  op definition : Nat ~> Entry .",
      "  op lemma : Nat ~> Lemma .",
      "  op theorem : ~> Claims .",
      "  op check : ~> Outcome .",
      "",
      ...recurrences.map((recurrence, index) => `  eq definition(${index + 1}) = ${this.relation(recurrence)} .`),
      "",
      `  eq theorem = ${list(
        theorem.map((fact) => this.claim(fact)),
        "nothing",
        " ;\n    ",
      )} .`,
      "",
      ...LAW_NAMES.filter((name) => this.laws.has(name)).map(printLaw),
      "",
      ...proofs,
      "",
      `  eq check = judge(${numbered("definition", recurrences).join(" & ")},`,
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
      const cases = refutations.map((refutation) => this.refutation(layOut(refutation), new Map(), "      "));
      const head = `part(${first + index}, ${this.claim(present(facts[index]))}, ${terms(ranking)}`;
      return `\n    ${head},\n      ${list(cases, "noRefutations", " ;\n      ")})`;
    });
    learn();
    return `${argument.kind}(${parts.join(" ;")})`;
  }

  private numberOf(fact: Fact): number {
    return present(this.numbers.get(this.claim(fact)), "a fact that a proof uses");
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
      return `split(${line}, ${printCondition(conditionOf(present(end.sides[0]).supposed))},${sides.join()})`;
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
    switch (rule.kind) {
      case "premise":
        return `premise(${rule.position})`;
      case "natural":
        return `natural(${polynomial(step.polynomial)})`;
      case "use":
        return `use(${this.numberOf(rule.fact)}, ${rule.position}, ${list(premises, "noDeductions")})`;
      case "law":
        this.laws.add(rule.name);
        return `instance("${rule.name}", ${terms(rule.args.map(termOf))}, ${list(premises, "noDeductions")})`;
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

/** From what the search found to what the kernel accepted. Every answer about the entry leaves the prover through here. */
import { present } from "../../base/errors.js";
import { OutOfTime, type Tools } from "../../base/tools.js";
import type { Inference } from "../../dlpcf/inference/derivation.js";
import type { Condition, Formula } from "../../logic/formula.js";
import { printCondition, printFormula } from "../../logic/print.js";
import type { Claim, Fact, OutputClaim } from "../../proof/claims.js";
import { checkProof } from "../../proof/kernel.js";
import { COST, RESULT } from "../../relations/system.js";
import { Arithmetic } from "../arithmetic/arithmetic.js";
import type { Proof } from "../findings.js";
import { indexProofOf } from "../index/contracts.js";
import type { Knowledge } from "../knowledge.js";
import { Checker } from "./check.js";

export type Unchecked = Omit<Proof, "checked">;

/** What the answers are about. */
export interface Subject {
  readonly knowledge: Knowledge;
  /** What is assumed of the inputs. */
  readonly given: readonly Condition[];
  /** The formula of which `bound` is the verdict. */
  readonly bound: Formula | null;
  /** The paper's index program, of which the theorem is to be proved if that can be done. */
  readonly inference?: Inference | undefined;
}

/** The milliseconds that the search leaves to the kernel, out of those that remain. */
export function kernelShare(remaining: number): number {
  return Math.min(remaining / 5, 2000);
}

/** Keeps the answers that the kernel's theorem states. Without an answer from the kernel, only refutations remain. */
export async function certify(found: Unchecked, subject: Subject, tools: Tools): Promise<Proof> {
  const { knowledge, given, bound, inference } = subject;
  const theorem = new Theorem(knowledge, tools);
  const { termination, domain = null } = found;
  const terminates = termination.status === "proved" && (await theorem.states(given, ENDS));
  const answers = await theorem.answers(terminates ? given : null, found);
  const isBound =
    found.bound?.status === "proved" && terminates && (await theorem.formula(given, COST, "<=", bound)) !== null;
  const sizes = [];
  for (const size of terminates ? (found.sizes ?? []) : []) if (await theorem.states(given, size)) sizes.push(size);
  const region = domain && [...given, ...domain.when];
  const within =
    domain && region && (await theorem.states(region, ENDS))
      ? { ...domain, ...(await theorem.answers(region, domain)) }
      : null;
  const lemmas = [...knowledge.lemmas];
  const argued = lemmas.map((lemma) => ({
    ...lemma,
    argument: present(lemma.argument, `the argument for ${lemma.id}`),
  }));
  const { system } = knowledge;
  const index = inference && lemmas.length > 0 ? indexProofOf(system, inference, tools.deadline) : undefined;
  const object = { system, lemmas: argued, theorem: theorem.facts, index };
  const checked = lemmas.length === 0 ? null : await checkProof(object, tools.maude, tools.deadline);
  const verdicts = (keeps: boolean): Pick<Proof, "termination" | "bound"> => ({
    termination: termination.status === "proved" && !(keeps && terminates) ? OPEN : termination,
    bound: found.bound?.status === "proved" && !(keeps && isBound) ? OPEN : found.bound,
  });
  if (checked !== null) return { ...found, ...answers, ...verdicts(true), domain: within, sizes, lemmas, checked };
  return {
    ...found,
    ...(await theorem.answers(null, found)),
    ...verdicts(false),
    domain: null,
    sizes: [],
    lemmas: [],
    totalFixes: new Set(),
    hints: found.hints.map((verdict) => (verdict.status === "proved" ? { ...verdict, ...OPEN } : verdict)),
    timedOut: found.timedOut || lemmas.length > 0,
    checked,
  };
}

const OPEN = { status: "open" } as const;
const ENDS: Claim = { kind: "terminates", ranking: [] };

type Answers = Pick<Proof, "result" | "cost">;

/** The facts on the entry that give the answers. */
class Theorem {
  readonly facts: Fact[] = [];

  constructor(
    private readonly knowledge: Knowledge,
    private readonly tools: Tools,
  ) {}

  /** Those of the formulas that can be stated under the conditions; none without conditions. */
  async answers(given: readonly Condition[] | null, { result, cost }: Answers): Promise<Answers> {
    if (given === null) return { result: null, cost: { exact: null, upper: null } };
    const exact = await this.formula(given, COST, "=", cost.exact);
    const upper = exact ?? (await this.formula(given, COST, "<=", cost.upper));
    return { result: await this.formula(given, RESULT, "=", result), cost: { exact, upper } };
  }

  async formula(
    given: readonly Condition[],
    output: number,
    relation: OutputClaim["relation"],
    formula: Formula | null,
  ): Promise<Formula | null> {
    return formula !== null && (await this.states(given, { kind: "output", output, relation, formula }))
      ? formula
      : null;
  }

  /** Adds the fact that makes the claim under some of the conditions. If no lemma has it, it tries to prove one. */
  async states(given: readonly Condition[], claim: Claim): Promise<boolean> {
    const { knowledge } = this;
    const recurrence = knowledge.system.entry.name;
    const allowed = new Set(given.map(printCondition));
    const known = knowledge
      .about(recurrence)
      .find(
        ({ fact }) =>
          textOf(fact.claim) === textOf(claim) && fact.given.every((test) => allowed.has(printCondition(test))),
      );
    const fact = known?.fact ?? { recurrence, given, claim };
    try {
      if (known === undefined && (await new Checker(knowledge, new Arithmetic(this.tools)).check([fact])) !== null)
        return false;
    } catch (error) {
      if (error instanceof OutOfTime) return false;
      throw error;
    }
    if (!this.facts.includes(fact)) this.facts.push(fact);
    return true;
  }
}

function textOf(claim: Claim): string {
  return claim.kind === "output" ? `${claim.output} ${claim.relation} ${printFormula(claim.formula)}` : claim.kind;
}

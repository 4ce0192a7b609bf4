import { present } from "../base/errors.js";
import { reachable } from "../base/graph.js";
import { Random } from "../base/random.js";
import { evaluate, holds } from "../logic/evaluate.js";
import { type Condition, type Formula, variablesOf } from "../logic/formula.js";
import { type Call, callsOf, type Recurrence, recurrenceNamed, type RecurrenceSystem } from "../relations/system.js";
import { Interpreter, type Shortcut } from "../relations/interpret.js";
import type { Fact } from "../proof/claims.js";
import type { Lemma } from "./findings.js";
import { EVALUATION } from "./limits.js";

/** A fact with the id of the lemma that proved it, or null while it is an induction hypothesis. */
export interface Known {
  readonly fact: Fact;
  readonly lemma: string | null;
}

/** What has been proved of a system so far. Only the checker adds to it. */
export class Knowledge {
  readonly lemmas: Lemma[] = [];
  private readonly facts = new Map<string, Known[]>();
  private readonly evaluated = new Map<string, readonly bigint[] | null>();

  /** Answers a call from proved closed forms, when it is proved to return. */
  readonly shortcut: Shortcut = (name, args) => {
    const known = this.about(name);
    if (known.length === 0) return null;
    const { parameters, outputs } = this.recurrence(name);
    const point = new Map(parameters.map((parameter, index) => [parameter, present(args[index])]));
    // A condition may name an output, which is not known yet.
    const isMet = (test: Condition): boolean =>
      [...variablesOf(test.left, test.right)].every((used) => point.has(used)) && holds(test, point);
    const claims = known.flatMap(({ fact }) => (fact.given.every(isMet) ? [fact.claim] : []));
    if (!claims.some(({ kind }) => kind === "terminates")) return null;
    const forms = outputs.map((_, output) => exactIn(claims, output));
    if (!forms.every((form) => form !== null)) return null;
    return forms.map((form) => evaluate(form, point, EVALUATION.bits).numerator);
  };

  /** Evaluates calls, through the closed forms where there are some. */
  readonly interpreter: Interpreter;

  constructor(readonly system: RecurrenceSystem) {
    this.interpreter = new Interpreter(system, this.shortcut);
  }

  /** A runner that settles each choice at random. Its runs are for guessing only. */
  sampler(shortcut = this.shortcut, random = new Random()): Interpreter {
    return new Interpreter(this.system, shortcut, undefined, (count) => random.below(count));
  }

  recurrence(name: string): Recurrence {
    return recurrenceNamed(this.system, name);
  }

  add(proved: Omit<Lemma, "id">): Lemma {
    const lemma = { id: `L${this.lemmas.length + 1}`, ...proved };
    this.lemmas.push(lemma);
    for (const fact of lemma.facts) {
      this.facts.set(fact.recurrence, [...this.about(fact.recurrence), { fact, lemma: lemma.id }]);
    }
    return lemma;
  }

  about(recurrence: string): readonly Known[] {
    return this.facts.get(recurrence) ?? [];
  }

  /** The value of an output at all arguments where the recurrence returns. It need not return anywhere. */
  exact(recurrence: string, output: number): Formula | null {
    return exactIn(this.unconditional(recurrence), output);
  }

  /** Whether it is proved to return on all arguments. */
  terminates(recurrence: string): boolean {
    return this.unconditional(recurrence).some(({ kind }) => kind === "terminates");
  }

  /** Whether the program diverges if this call does not return: no speculative call under it can be the cause. */
  returnsOrDiverges(first: Pick<Call, "callee" | "speculative">): boolean {
    const callees = ({ callee }: typeof first): Call[] =>
      this.terminates(callee) ? [] : callsOf(this.recurrence(callee).body);
    return [...reachable([first], callees)].every(({ callee, speculative }) => !speculative || this.terminates(callee));
  }

  /** The outputs of one call, or null when it runs long. A failure is remembered too. */
  valuesAt(recurrence: string, args: readonly bigint[]): readonly bigint[] | null {
    const key = `${args.join()} ${recurrence}`;
    if (!this.evaluated.has(key)) this.evaluated.set(key, this.interpreter.call(recurrence, args, EVALUATION.fuel));
    return this.evaluated.get(key) ?? null;
  }

  private unconditional(recurrence: string): Fact["claim"][] {
    return this.about(recurrence).flatMap(({ fact }) => (fact.given.length === 0 ? [fact.claim] : []));
  }
}

function exactIn(claims: readonly Fact["claim"][], output: number): Formula | null {
  for (const claim of claims) {
    if (claim.kind === "output" && claim.output === output && claim.relation === "=") return claim.formula;
  }
  return null;
}

/** The evaluations of a guide as Coq tactics, step for step. */
import { InternalError, present } from "../../../base/errors.js";
import { postOrder } from "../../../base/graph.js";
import { type Condition, condition, negate } from "../../../logic/formula.js";
import { type Term, ZERO } from "../../../logic/terms.js";
import { OPERATIONS, zeroTest } from "../../../proof/index/arithmetic.js";
import type { Evaluation, Shown } from "../../../proof/index/object.js";
import { type Compound, type Index, operandsOf } from "../../../proof/index/term.js";
import { constraintOf } from "../../../proof/normal.js";
import type { Refutation } from "../../../proof/object.js";
import type { TermPrinter } from "../term-printer.js";
import { applyTo } from "../text.js";
import type { IndexPrinter } from "./index-program.js";
import { casesOn, entailment, scriptOf } from "./script.js";
import { block } from "./syntax.js";

/** What one case of a contract's proof has shown so far. The assumption at position `n` is the hypothesis `Pn`. */
export class Values {
  readonly lines: string[] = [];

  constructor(
    private readonly indices: IndexPrinter,
    private readonly print: TermPrinter,
    private readonly assumptions: Condition[] = [],
    /** By their statements. */
    private readonly hypotheses = new Map<string, string>(),
    private count = 0,
  ) {}

  /** For one side of a split, with no lines yet. */
  fork(): Values {
    return new Values(this.indices, this.print, [...this.assumptions], new Map(this.hypotheses), this.count);
  }

  statement(index: Index, value: Term): string {
    return `${this.indices.index(index)} ${this.print.argument(value)}`;
  }

  /** The name to give the hypothesis that the index has the value. */
  grant(index: Index, value: Term): string {
    return this.name(this.statement(index, value));
  }

  /** The name to give the hypothesis for the next assumption. */
  assume(test: Condition): string {
    return `P${this.assumptions.push(test) - 1}`;
  }

  /** Shows a condition by refuting its denial, under the name of the next assumption or under a new one. */
  deduce(test: Condition, refutation: Refutation, isKept = false): string {
    const { print, assumptions } = this;
    const denial = `P${assumptions.length}`;
    const premises = [...assumptions, negate(test)];
    const script = scriptOf(refutation, {
      print,
      premise: (position) => present(premises[position]),
      use: () => {
        throw new InternalError("a contract used a lemma");
      },
    });
    const name = isKept ? this.assume(test) : this.name(print.condition(test));
    this.lines.push(
      `assert (${name} : ${print.condition(test)}).`,
      ...block([`${casesOn(print, test, negate(test), denial)} exact ${denial}.`, ...script]),
    );
    return name;
  }

  /** A term that proves, by linear reasoning, what follows from the value being the claimed one. */
  equality({ evaluation: { value }, refutation }: Shown, claimed: Term): string {
    if (refutation === null || this.print.term(value) === this.print.term(claimed)) return "ltac:(linear)";
    const test = condition(value, "=", claimed);
    const name = constraintOf(test).polynomial.isZero
      ? this.once(this.print.condition(test), () => entailment(this.print, [], test))
      : this.deduce(test, refutation);
    return `ltac:(linear ${name})`;
  }

  /** The same where the goal spells out each `ifz` that the evaluation has settled. */
  amount(shown: Shown, claimed: Term): string {
    const rewrites = postOrder([shown.evaluation], ({ parts }) => parts).flatMap(({ parts, side }) =>
      side === undefined ? [] : [`rewrite (If_${side} ${this.settle(present(parts[0]).value, side === "zero")})`],
    );
    const proof = this.equality(shown, claimed);
    return rewrites.length === 0 ? proof : `ltac:(repeat first [${rewrites.join(" | ")}]; exact ${proof})`;
  }

  /** A term that proves that the index has the value `wanted`, which is `claimed` up to linear reasoning. */
  show(shown: Shown, claimed = shown.evaluation.value, wanted = claimed): string {
    const { index, value } = shown.evaluation;
    const [found, sought] = [value, wanted].map(this.print.term);
    const proof = this.assert(shown.evaluation);
    if (found === sought) return proof;
    const same = [this.indices.index(index), present(found), present(sought), proof, this.equality(shown, claimed)];
    return `(${applyTo("Same", ...same)})`;
  }

  private name(statement: string): string {
    this.hypotheses.set(statement, `V${++this.count}`);
    return `V${this.count}`;
  }

  private once(statement: string, tactic: () => string): string {
    const known = this.hypotheses.get(statement);
    if (known !== undefined) return known;
    const proof = tactic();
    const name = this.name(statement);
    this.lines.push(`assert (${name} : ${statement}) by (${proof}).`);
    return name;
  }

  private assert(evaluation: Evaluation): string {
    return this.once(this.statement(evaluation.index, evaluation.value), () => this.step(evaluation));
  }

  /** The value of a symbol gets a line of its own, since it is often needed again. */
  private tactic(evaluation: Evaluation): string {
    const { index, parts } = evaluation;
    if (index.kind === "literal") return "reflexivity";
    return index.kind === "symbol" || parts.length === 0 ? `exact ${this.assert(evaluation)}` : this.step(evaluation);
  }

  private step({ index, parts, side }: Evaluation): string {
    if (index.kind === "literal") return "reflexivity";
    if (!("args" in index) || parts.length === 0) throw new InternalError(`nothing gives ${index.text}`);
    const tactics = parts.map((part) => this.tactic(part));
    const by = (lemma: string, ...all: readonly string[]): string => `eapply ${lemma}; [${all.join(" | ")}]`;
    if (index.kind === "fixed" && OPERATIONS.has(index.name))
      return tactics.reduce((left, right) => by("Op_is", left, right, "reflexivity"));
    if (index.kind === "symbol" || index.name !== "ifz") return [...this.rule(index), ...tactics].join("; ");
    if (side === undefined) return by("Ifz_both", ...tactics, "reflexivity");
    return by(`Ifz_${side}`, ...tactics, `exact ${this.settle(present(parts[0]).value, side === "zero")}`);
  }

  /** The tactic for one step of `IndexModule.step`. A member of a family is the symbol itself, and needs none. */
  private rule(index: Compound): string[] {
    const { indices } = this;
    const [first] = index.args;
    const head = index.kind === "symbol" ? index : index.name === "member" ? first : undefined;
    if (head?.kind === "symbol" && !indices.isSymbol(head.name)) return [`unfold ${indices.nameOf(head)} at 1`];
    if (head?.kind === "symbol") return head === index ? [`eapply (${indices.ruleFor(index)})`] : [];
    if (head?.kind === "fixed") return [`eapply At_${head.name}`];
    if (index.name !== "sum") return [`eapply ${index.name === "count" ? "Count_sum" : "Known_is"}`];
    if (first?.kind === "symbol") return [`eapply (Sum_unfold (${indices.ruleFor(first)}))`];
    return operandsOf(first, "member").length > 0 || first?.kind !== "fixed" ? [] : [`eapply Sum_${first.name}`];
  }

  /** The hypothesis that a test is 0, or that it is not. */
  private settle(test: Term, isZero: boolean): string {
    const { print } = this;
    const plain = isZero ? zeroTest(test) : negate(zeroTest(test));
    const goal = print.condition(condition(test, isZero ? "=" : "<>", ZERO));
    const stated = this.assumptions.map(print.condition).indexOf(goal);
    if (stated >= 0) return `P${stated}`;
    return this.once(goal, () => {
      const meanings: string[] = [];
      for (let rest = test; rest.kind === "apply" && ["ifz", "monus"].includes(rest.operator);) {
        meanings.push(print.call(`Test_${rest.operator}`, rest.args));
        if (rest.operator === "monus") break;
        rest = present(rest.args[0]);
      }
      const names = meanings.map((_, position) => `M${position}`);
      return [
        `assert (R : ${print.condition(plain)}) by (${entailment(print, this.assumptions, plain)})`,
        ...meanings.map((meaning, position) => `pose proof (${meaning}) as ${names[position]}`),
        ["linear R", ...names].join(" "),
      ].join("; ");
    });
  }
}

/** A refutation of the proof object as Coq tactics, step for step. Nothing here searches. */
import { InternalError, present } from "../../../base/errors.js";
import { apply, type Condition, condition, substituteCondition } from "../../../logic/formula.js";
import { lawOf } from "../../../logic/laws.js";
import { Polynomial } from "../../../logic/polynomial.js";
import type { Term } from "../../../logic/terms.js";
import type { Fact } from "../../../proof/claims.js";
import type { Deduction } from "../../../proof/deduction.js";
import { type Layout, layOut } from "../../../proof/layout.js";
import { applied, conditionOf, polynomialOf, termOf } from "../../../proof/normal.js";
import type { Refutation } from "../../../proof/object.js";
import type { TermPrinter } from "../term-printer.js";
import { block } from "./syntax.js";

/** Something proved earlier: what it needs, and its proof term once those have names. */
export interface Application {
  readonly conditions: readonly Condition[];
  term(premises: readonly string[]): string;
}

/** What the tactics of one case may mention. The premise at position `n` is the hypothesis `Pn`. */
export interface Case {
  readonly print: TermPrinter;
  premise(position: number): Condition;
  use(fact: Fact, position: number): Application & { readonly conclusion: Condition };
  /** Proves the goal of a case about a call. */
  end?(refutation: Extract<Refutation, { kind: "ends" | "falls" }>): Application;
}

/** Thrown for a step that only Z3 vouches for. */
class Assumed extends Error {}

/** The tactics, unless they hold such a step. */
export function unlessAssumed(prove: () => string[]): string[] | "assumed" {
  try {
    return prove();
  } catch (error) {
    if (error instanceof Assumed) return "assumed";
    throw error;
  }
}

/** Tactics that close the goal. */
export function scriptOf(refutation: Refutation, setting: Case): string[] {
  return new Script(setting).refute(layOut(refutation));
}

/** A tactic for a goal that follows linearly from these hypotheses, once all are in the kernel's normal form. */
export function entailment(print: TermPrinter, hypotheses: readonly Condition[], goal: Condition): string {
  const copies = hypotheses.flatMap((test, position) => [
    `pose proof P${position} as R${position}`,
    ...normalising(print, test, ` in R${position}`),
  ]);
  const names = hypotheses.map((_, position) => `R${position}`);
  return [...copies, ...normalising(print, goal, ""), ["linear", ...names].join(" ")].join("; ");
}

export function casesOn(print: TermPrinter, yes: Condition, no: Condition, name: string): string {
  return `cases (${print.condition(yes)}) (${print.condition(no)}) ${name}.`;
}

/** `lia` finds these again from what they combine, so they get no line. */
function isLinear({ rule, polynomial }: Deduction): boolean {
  return (
    rule.kind === "sum" ||
    (rule.kind === "multiple" && rule.factor.value !== null) ||
    (rule.kind === "natural" && polynomial.value !== null)
  );
}

class Script {
  private readonly names = new Map<Deduction, string>();
  private readonly print: TermPrinter;
  private count = 0;

  constructor(private readonly setting: Case) {
    this.print = setting.print;
  }

  refute({ steps, end }: Layout): string[] {
    const lines = steps.filter((step) => !isLinear(step)).map((step) => this.line(step));
    switch (end.kind) {
      case "assumed":
        throw new Assumed();
      case "absurd":
        return [...lines, `exfalso. ${this.linear(...end.premises)}.`];
      case "ends":
      case "falls":
        return [...lines, `${this.apply(present(this.setting.end)(end), end.premises, (term) => `exact (${term})`)}.`];
      case "split": {
        const name = `F${++this.count}`;
        const [yes, no] = end.sides.map(({ supposed }) => conditionOf(supposed));
        const sides = end.sides.flatMap(
          ({ supposed, layout }) => (this.names.set(supposed, name), block(this.refute(layout))),
        );
        return [...lines, casesOn(this.print, present(yes), present(no), name), ...sides];
      }
    }
  }

  private line(step: Deduction): string {
    const { print } = this;
    const { rule, premises } = step;
    const name = `F${++this.count}`;
    const statement = print.condition(conditionOf(step));
    const variable = rule.kind === "name" ? print.term(termOf(Polynomial.atom(rule.atom))) : null;
    const text =
      variable === null
        ? `assert (${name} : ${statement}) by ${this.tactic(step)}.`
        : `assert (exists ${variable}, 0 <= ${variable} /\\ ${statement}) as (${variable} & ? & ${name})` +
          ` by (exists ${print.argument(termOf(present(premises[0]).polynomial))}; ${this.linear(...premises)}).`;
    this.names.set(step, name);
    return text;
  }

  private tactic(step: Deduction): string {
    const { print, setting } = this;
    const { rule, premises } = step;
    const [first = step, second = step] = premises;
    const have = (test: Condition, tactic: string, replacing: readonly string[] = []): string =>
      `(${[`assert (R : ${print.condition(test)}) by ${tactic}`, ...replacing, "linear R"].join("; ")})`;
    const from = (application: Application, conclusion: Condition): string =>
      `(${[this.apply(application, premises, (term) => `pose proof (${term}) as R`), ...normalising(print, conclusion, " in R"), "linear R"].join("; ")})`;
    switch (rule.kind) {
      case "natural":
        return "natural";
      case "pinch":
      case "strict":
        return this.linear(...premises);
      case "divide":
        return have(conditionOf(first), this.linear(first));
      case "premise":
        return from({ conditions: [], term: () => `P${rule.position}` }, setting.premise(rule.position));
      case "use": {
        const use = setting.use(rule.fact, rule.position);
        return from(use, use.conclusion);
      }
      case "law": {
        const law = lawOf(rule.name);
        const args = rule.args.map(termOf);
        const here = (test: Condition): Condition =>
          substituteCondition(test, new Map(law.parameters.map((name, at) => [name, present(args[at])])));
        return from(
          { conditions: law.premises.map(here), term: (names) => [print.call(rule.name, args), ...names].join(" ") },
          here(law.conclusion),
        );
      }
      case "product": {
        const product = apply("*", termOf(first.polynomial), termOf(second.polynomial));
        return have(
          condition(termOf(Polynomial.ZERO), "<=", product),
          `(apply Z.mul_nonneg_nonneg; [${this.linear(first)} | ${this.linear(second)}])`,
        );
      }
      case "multiple": {
        const { left, right } = conditionOf(first);
        const times = (side: Term): Term => apply("*", termOf(rule.factor), side);
        return have(condition(times(left), "=", times(right)), `(apply f_equal; ${this.linear(first)})`);
      }
      case "rewrite": {
        const atom = Polynomial.atom(rule.atom);
        const [old, value] = [termOf(atom), termOf(second.polynomial.plus(atom))];
        const replacing = `replace ${print.argument(old)} with ${print.argument(value)} in R by ${this.linear(second)}`;
        const before = conditionOf(first);
        return have(before, this.linear(first), [
          replacing,
          ...normalising(print, replaced(print, before, old, value), " in R"),
        ]);
      }
      case "sum":
      case "name":
      case "supposed":
        throw new InternalError(`a ${rule.kind} step has no tactic`);
    }
  }

  /** Shows each condition from its premise, and then goes on with the proof term. */
  private apply(application: Application, premises: readonly Deduction[], then: (term: string) => string): string {
    const { print } = this;
    const shown = application.conditions.map((test, index) => {
      const tactics = [...normalising(print, test, ""), this.linear(present(premises[index]))];
      return `assert (C${index} : ${print.condition(test)}) by (${tactics.join("; ")})`;
    });
    return [...shown, then(application.term(shown.map((_, index) => `C${index}`)))].join("; ");
  }

  private linear(...steps: readonly Deduction[]): string {
    const leaves = new Set(steps);
    for (const step of leaves) if (isLinear(step)) step.premises.forEach((premise) => leaves.add(premise));
    const names = [...leaves]
      .filter((step) => !isLinear(step))
      .map((step) => present(this.names.get(step), "the name of a step"));
    return ["linear", ...names].join(" ");
  }
}

/** `lia` opens no function. These tactics give each application the arguments that it has in the kernel's normal form. */
function normalising(print: TermPrinter, start: Condition, place: string): string[] {
  const tactics: string[] = [];
  for (let test = start; ;) {
    const change = innermostChange(print, apply("-", test.left, test.right));
    if (change === null) return tactics;
    const [old, value, tactic] = change;
    tactics.push(`replace ${print.argument(old)} with ${print.argument(value)}${place} by ${tactic}`);
    test = replaced(print, test, old, value);
  }
}

function innermostChange(print: TermPrinter, term: Term): readonly [old: Term, value: Term, tactic: string] | null {
  if (term.kind !== "apply") return null;
  const { operator, args } = term;
  for (const argument of args) {
    const change = innermostChange(print, argument);
    if (change !== null) return change;
  }
  if (operator === "+" || operator === "-" || operator === "*") return null;
  const forms = args.map((argument) => polynomialOf(argument));
  const tidy = apply(operator, ...forms.map(termOf));
  if (print.term(tidy) !== print.term(term))
    return [term, tidy, `(apply f_equal${args.length === 1 ? "" : args.length}; ring)`];
  const value = termOf(applied(operator, forms));
  if (print.term(value) === print.term(term)) return null;
  if (forms.every((form) => form.value !== null)) return [term, value, "reflexivity"];
  const exponent = print.argument(present(args[1]));
  return [term, value, `(unfold pow; change (Z.max 0 ${exponent}) with ${exponent}; ring)`];
}

function replaced(print: TermPrinter, { left, relation, right }: Condition, old: Term, value: Term): Condition {
  const text = print.term(old);
  const visit = (term: Term): Term => {
    if (
      term.kind === old.kind &&
      (term.kind !== "apply" || (old.kind === "apply" && term.operator === old.operator)) &&
      print.term(term) === text
    )
      return value;
    return term.kind === "apply" ? apply(term.operator, ...term.args.map(visit)) : term;
  };
  return condition(visit(left), relation, visit(right));
}

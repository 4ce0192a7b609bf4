/** Derivations as Coq tactics. */
import { TooComplex } from "../../../logic/polynomial.js";
import { present } from "../../../base/errors.js";
import { type Condition, negate } from "../../../logic/formula.js";
import { ancestry, type Derivation, type Hypothesis, type Refutation, usedBy } from "../replay/derivation.js";
import { TermPrinter } from "../terms.js";
import { indent } from "../text.js";

export const print = new TermPrinter(":=");

/** `lia` is quick on this many hypotheses. */
const MAX_PREMISES = 250;

const BY_CONTRADICTION = { "=": "apply Z.eq_dne; ", "<=": "apply Z.nlt_ge; ", "<": "apply Z.nle_gt; ", "<>": "" };

/** The names that hypotheses have at one place of a proof. */
type Scope = Map<Hypothesis, string>;

/** Writes the parts of one proof, and notes the theorems that they mention. */
export class Script {
  readonly theorems = new Set<string>();
  private readonly statements = new WeakMap<Scope, Map<string, string>>();
  private count = 0;

  /** For a goal whose context holds none of the names so far. */
  restart(): void {
    this.count = 0;
  }

  fresh(stem = "H"): string {
    return `${stem}${++this.count}`;
  }

  /** Tactics that close the goal. */
  prove(derivation: Derivation): string[] {
    const scope: Scope = new Map();
    if (derivation.kind === "direct") {
      const { goal } = derivation;
      return [...this.establish(goal.premises, scope), `${this.tactic(goal, scope)}.`];
    }
    const { negation, refutation } = derivation;
    // `lia` negates the goal itself, so the negation needs a name only where something is derived from it.
    if (![...usedBy(refutation)].some(({ premises }) => premises.includes(negation))) {
      return this.refute(refutation, scope, negation);
    }
    const name = this.fresh("F");
    const opening = `${BY_CONTRADICTION[negate(negation.condition).relation]}intro ${name}.`;
    return [opening, ...this.refute(refutation, scope.set(negation, name), null)];
  }

  /** Tactics that put the condition in the context. */
  assert(condition: Condition, derivation: Derivation): { name: string; lines: string[] } {
    if (derivation.kind === "direct" && derivation.goal.reason.kind === "given") {
      return { name: derivation.goal.reason.name, lines: [] };
    }
    const name = this.fresh();
    const claim = `assert (${name} : ${print.condition(condition)})`;
    const proof = this.prove(derivation);
    return { name, lines: proof.length === 1 ? [`${claim} by ${proof.join("")}`] : [`${claim}.`, ...block(proof)] };
  }

  private refute(refutation: Refutation, scope: Scope, goal: Hypothesis | null): string[] {
    if (refutation.kind === "linear") {
      const premises = refutation.premises.filter((premise) => premise !== goal);
      return [...this.establish(premises, scope), `${this.linear(premises, scope)}.`];
    }
    const [first, second] = refutation.cases.map((each) => usedBy(each.refutation));
    const common = [...present(first)].filter((hypothesis) => hypothesis !== goal && present(second).has(hypothesis));
    const before = this.establish(common, scope);
    const name = this.fresh("F");
    return [
      ...before,
      casesOn(present(refutation.cases[0]).supposed.condition, name),
      ...refutation.cases.flatMap((each) =>
        block(this.refute(each.refutation, new Map(scope).set(each.supposed, name), goal)),
      ),
    ];
  }

  private establish(hypotheses: readonly Hypothesis[], scope: Scope): string[] {
    const lines: string[] = [];
    for (const hypothesis of ancestry(hypotheses, new Set())) {
      if (scope.has(hypothesis)) continue;
      if (hypothesis.reason.kind === "given") {
        scope.set(hypothesis, hypothesis.reason.name);
        continue;
      }
      const statement = print.condition(hypothesis.condition);
      const twin = this.stated(scope).get(statement);
      const name = twin ?? this.fresh("F");
      if (twin === undefined) lines.push(`assert (${name} : ${statement}) by ${this.tactic(hypothesis, scope)}.`);
      scope.set(hypothesis, name);
      this.stated(scope).set(statement, name);
    }
    return lines;
  }

  /** The names in a scope by their statements, so that nothing is derived twice. */
  private stated(scope: Scope): Map<string, string> {
    let stated = this.statements.get(scope);
    if (stated === undefined) {
      stated = new Map([...scope].map(([{ condition }, name]) => [print.condition(condition), name]));
      this.statements.set(scope, stated);
    }
    return stated;
  }

  private tactic({ reason, premises }: Hypothesis, scope: Scope): string {
    const exact = (head: string): string => `exact ${wrap([head, ...namesOf(premises, scope)].join(" "))}`;
    switch (reason.kind) {
      case "given":
        return `exact ${reason.name}`;
      case "supposed":
        return "assumption";
      case "instance":
        if (reason.theorem !== null) this.theorems.add(reason.theorem);
        return exact(reason.proof);
      case "linear":
        return this.linear(premises, scope);
      case "natural":
        return "natural";
      case "multiple":
        return exact(`f_equal (Z.mul ${print.argument(reason.factor)})`);
      case "rule":
        return `(apply (${print.call(reason.name, reason.args)}); ${this.linear(premises, scope)})`;
      case "congruence":
        return exact(`f_equal${premises.length === 1 ? "" : premises.length} ${reason.head}`);
    }
  }

  private linear(premises: readonly Hypothesis[], scope: Scope): string {
    if (premises.length > MAX_PREMISES) throw new TooComplex();
    return ["linear", ...new Set(namesOf(premises, scope))].join(" ");
  }
}

function namesOf(hypotheses: readonly Hypothesis[], scope: Scope): string[] {
  return hypotheses.map((hypothesis) => present(scope.get(hypothesis), "the name of a hypothesis"));
}

export function casesOn(test: Condition, name: string): string {
  return `cases (${print.condition(test)}) (${print.condition(negate(test))}) ${name}.`;
}

export function intros(names: readonly string[]): string[] {
  return names.length === 0 ? [] : [`intros ${names.join(" ")}.`];
}

/** The proof of one subgoal. */
export function block(lines: readonly string[]): string[] {
  const inner = indent(lines);
  return inner.map(
    (line, index) => (index === 0 ? `{${line.slice(1)}` : line) + (index === inner.length - 1 ? " }" : ""),
  );
}

function wrap(text: string): string {
  return text.includes(" ") ? `(${text})` : text;
}

/** One of the parts of a conjunction that leans to the right. */
export function projection(proof: string, index: number, parts: number): string {
  let rest = proof;
  for (let skipped = 0; skipped < index; skipped++) rest = `proj2 ${wrap(rest)}`;
  return index === parts - 1 ? rest : `proj1 ${wrap(rest)}`;
}

export function quantified(quantifier: "forall" | "exists", variables: readonly string[], body: string): string {
  return variables.length === 0 ? body : `${quantifier} ${variables.join(" ")}, ${body}`;
}

export function conjunction(parts: readonly string[]): string {
  if (parts.length === 0) return "True";
  return parts.map((part) => (parts.length > 1 && /->|forall|exists/.test(part) ? `(${part})` : part)).join(" /\\ ");
}

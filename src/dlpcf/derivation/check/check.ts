/** Replays a derivation at given inputs. Nothing here comes from GEN: only the values of symbols are taken on trust. */
import { present } from "../../../base/errors.js";
import { costModel } from "../../../core/cost.js";
import type { Span } from "../../../base/span.js";
import { subterms, type Term } from "../../../core/term.js";
import type { Value } from "../../../core/value.js";
import type { Judgement } from "../../inference/derivation.js";
import { callOf, type IndexSymbol, type RuleName } from "../../inference/index-term.js";
import type { Numbers, Semantics } from "../semantics.js";
import type { Derived } from "../subject.js";
import { NoValue } from "../symbols.js";
import { shown } from "../wording.js";
import { BY_NAME } from "./by-name.js";
import { BY_VALUE } from "./by-value.js";
import { checkIfz, checkNumeral, checkOperator, checkUnary, type Rules } from "./common.js";
import { checkLiteral, checkMatch, checkOperation } from "./data.js";
import { EquationChecker } from "./equations.js";
import { type Conclusion, type GroundJudgement, Instance, type Replay } from "./instance.js";
import { Broken, requireContext, requireEqual, requireEquivalent, sameValue, shaped } from "./types.js";

export interface Passed {
  readonly kind: "passed";
  /** How often each judgement was checked. One whose constraints no numbers satisfy is absent. */
  readonly instances: ReadonlyMap<Judgement, number>;
  /** The points at which a symbol was compared with its equations. */
  readonly equations: number;
  /** Those of the lowered program. */
  readonly result: Value;
  readonly weight: bigint;
}

export interface Failed {
  readonly kind: "failed";
  readonly culprit:
    | { readonly kind: "judgement"; readonly judgement: Judgement }
    | { readonly kind: "equation"; readonly symbol: IndexSymbol }
    | { readonly kind: "entry" };
  readonly span: Span;
  readonly numbers: Numbers;
  readonly reason: string;
}

const RULE_OF: Partial<Record<Term["kind"], RuleName>> = {
  variable: "Ax",
  numeral: "Num",
  succ: "Succ",
  pred: "Pred",
  tick: "Tick",
  binary: "Op",
  lambda: "Abs",
  application: "App",
  ifz: "If",
  fix: "Fix",
  define: "Def",
  literal: "Lit",
  primitive: "Prim",
  construct: "Con",
  match: "Match",
};

class Failure extends Error {
  constructor(readonly failed: Failed) {
    super(failed.reason);
  }
}

/** The entry must be first-order, and `semantics` at the same inputs. Throws `OutOfBudget` and `OutOfTime`. */
export function checkDerivation(subject: Derived, inputs: readonly Value[], semantics: Semantics): Passed | Failed {
  try {
    const checker = new Checker(subject, semantics);
    const answers = checker.checkEntry(inputs);
    return { kind: "passed", instances: checker.instances, equations: checkEquations(subject, semantics), ...answers };
  } catch (error) {
    if (error instanceof Failure) return error.failed;
    throw error;
  }
}

/** Gives a place to an error that has none yet. */
function located(error: unknown, culprit: Failed["culprit"], span: Span, numbers: Numbers): unknown {
  if (!(error instanceof Broken || error instanceof NoValue)) return error;
  return new Failure({ kind: "failed", culprit, span, numbers, reason: error.message });
}

class Checker implements Replay {
  readonly instances = new Map<Judgement, number>();
  readonly binders: Replay["binders"] = new Map();
  readonly costs: Replay["costs"];
  readonly lookUp: bigint;
  private readonly rules: Rules;

  constructor(
    private readonly subject: Derived,
    readonly semantics: Semantics,
  ) {
    const { strategy, usesData } = subject.inference.program;
    this.costs = usesData ? subject.inference.lowered.costs : costModel(strategy, subject.metric);
    this.lookUp = subject.metric === "ticks" ? 0n : 1n;
    this.rules = strategy === "cbv" ? BY_VALUE : BY_NAME;
  }

  /** The paper's section 5: the closed term is applied once to the inputs, which gives `result` and `weight`. */
  checkEntry(inputs: readonly Value[]): { result: Value; weight: bigint } {
    const { inference } = this.subject;
    const { root } = inference.derivation();
    try {
      if (root.term !== inference.lowered.program.term || root.scope !== null || root.context.size > 0)
        throw new Broken("the derivation does not end in the closed program");
      let { type, weight } = new Instance(this, root, null, null).check();
      for (const input of inputs) {
        const fed = this.rules.feed(type, input, this.lookUp);
        type = fed.rest;
        weight += fed.weight + BigInt(this.costs.input);
      }
      const result = shaped("base", type, "the entry's result").value;
      const claimed = this.semantics.datum(callOf(present(inference.program.result)));
      if (!sameValue(claimed, result))
        throw new Broken(`result is ${shown(claimed)}, where the rule needs ${shown(result)}`);
      requireEqual("weight", this.semantics.of(callOf(inference.program.weight)), weight);
      return { result, weight };
    } catch (error) {
      throw located(error, { kind: "entry" }, inference.program.weight.origin.span, null);
    }
  }

  check(instance: Instance): GroundJudgement {
    const { judgement, numbers } = instance;
    const { term } = judgement;
    try {
      const seen = this.instances.get(judgement) ?? 0;
      if (seen === 0) requireForm(judgement);
      this.instances.set(judgement, seen + 1);
      const needed = this.conclude(instance, term);
      const found = {
        context: new Map([...judgement.context].map(([variable, type]) => [variable, instance.type(type)])),
        weight: instance.index(judgement.weight),
        type: instance.type(judgement.type),
      };
      requireEquivalent("the type", found.type, needed.type);
      requireContext(found.context, needed.context);
      requireEqual("the weight", found.weight, needed.weight + (needed.charge ?? BigInt(this.costs.evaluate(term))));
      return found;
    } catch (error) {
      throw located(error, { kind: "judgement", judgement }, term.span, numbers);
    }
  }

  private conclude(instance: Instance, term: Term): Conclusion {
    switch (term.kind) {
      case "numeral":
        return checkNumeral(instance, term);
      case "succ":
      case "pred":
      case "tick":
        return checkUnary(instance, term);
      case "binary":
        return checkOperator(instance, term);
      case "ifz":
        return checkIfz(instance, term);
      case "variable":
        return this.rules.variable(instance, term);
      case "lambda":
        return this.rules.lambda(instance, term);
      case "application":
        return this.rules.application(instance, term);
      case "fix":
        return this.rules.fix(instance, term);
      case "define":
        return this.rules.define(instance, term);
      case "literal":
        return checkLiteral(instance, term);
      case "primitive":
      case "construct":
        return checkOperation(instance, term);
      case "match":
        return checkMatch(instance, term);
      case "raise":
      case "try":
      case "mutual":
        throw new Broken("the term has no rule");
    }
  }
}

function requireForm({ rule, term, premises }: Judgement): void {
  if (rule !== RULE_OF[term.kind]) throw new Broken(`the term needs the rule (${RULE_OF[term.kind]})`);
  const parts = subterms(term);
  if (parts.length !== premises.length || parts.some((part, position) => premises[position]?.term !== part))
    throw new Broken("the premises are not about the subterms");
}

/** Every symbol has a value throughout its domain, which is what the obligations ask at these inputs. */
function checkEquations({ inference }: Derived, semantics: Semantics): number {
  const checker = new EquationChecker(semantics);
  let checked = 0;
  for (const symbol of [...inference.program.symbols, ...inference.derivation().auxiliary]) {
    try {
      for (const point of semantics.points(symbol.domain)) {
        checker.check(symbol, point);
        checked++;
      }
    } catch (error) {
      throw located(error, { kind: "equation", symbol }, symbol.origin.span, null);
    }
  }
  return checked;
}

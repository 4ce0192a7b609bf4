import { Rational } from "../logic/rational.js";
import { InputError } from "../base/errors.js";
import { type Fix, type Lambda, type Program, type Term, usesData } from "./term.js";

export type Strategy = "cbv" | "cbn";
export type Metric = "weight" | "steps" | "ticks";

/**
 * What each event of a run costs. Every metric, and every line of a profile, is the same sum over a run with other
 * coefficients. The machines count on their own, so that they stay an oracle for these tables.
 */
export interface CostModel {
  readonly strategy: Strategy;
  /** Each evaluation of the term, without its subterms, whether or not it ends in an exception. */
  evaluate(term: Term): number;
  /** Each β-step into the function. */
  call(lambda: Lambda): number;
  /** Each unfolding: by value when the fixpoint is applied, by name when it is evaluated. */
  unfold(fix: Fix): number;
  /** Each application of the entry to one of its inputs, without the β-step. */
  readonly input: number;
}

/** Refuses call by name on data, which has neither a machine nor typing rules. */
export function requireStrategy(program: Program, strategy: Strategy): void {
  if (strategy === "cbv" || !usesData(program)) return;
  const message =
    program.language === "ocaml" ? "OCaml is call by value" : "call by name does not take pairs and lists";
  throw new InputError("unsupported", message, null, "Leave out `--strategy cbn`.");
}

export function costModel(strategy: Strategy, metric: Metric): CostModel {
  const byValue = strategy === "cbv";
  switch (metric) {
    case "weight": {
      const substitution = (): number => (byValue ? 1 : 0);
      const evaluate = (term: Term): number => (!byValue && isLookUp(term) ? 1 : 0);
      return {
        strategy,
        evaluate,
        call: (lambda) => (lambda.weightless ? 0 : substitution()),
        unfold: substitution,
        input: 0,
      };
    }
    case "steps": {
      // By value an application also swaps function and argument, and an unfolding swaps them once more.
      const application = byValue ? 2 : 1;
      const evaluate = (term: Term): number => transitions(term, application);
      return { strategy, evaluate, call: () => 1, unfold: () => application, input: application };
    }
    case "ticks":
      return {
        strategy,
        evaluate: (term) => (term.kind === "tick" ? (term.amount ?? 1) : 0),
        call: () => 0,
        unfold: () => 0,
        input: 0,
      };
  }
}

/** One entry of a cost model as an exact number. Only the amount of a tick can be other than a natural. */
export function exactCost(cost: number): Rational {
  const [mantissa = "", power = "0"] = String(cost).split("e");
  const [whole = "", decimals = ""] = mantissa.split(".");
  const exponent = BigInt(Number(power) - decimals.length);
  const digits = BigInt(whole + decimals);
  return exponent < 0n ? Rational.of(digits, 10n ** -exponent) : Rational.of(digits * 10n ** exponent);
}

/** A sum of costs, which is a decimal, as a number. */
export function nearestNumber({ numerator, denominator }: Rational): number {
  const places = denominator.toString(2).length - 1;
  return Number(`${(numerator * 10n ** BigInt(places)) / denominator}e-${places}`);
}

function isLookUp(term: Term): boolean {
  return term.kind === "variable" && !term.variable.abbreviation;
}

function transitions(term: Term, application: number): number {
  switch (term.kind) {
    case "variable":
      return isLookUp(term) ? 1 : 0;
    case "application":
      return application;
    case "ifz":
    case "succ":
    case "pred":
    case "match":
    case "raise":
    case "try":
      return 2;
    case "primitive":
    case "construct":
      return term.operands.length + 1;
    case "binary":
      return 3;
    case "numeral":
    case "lambda":
    case "fix":
    case "tick":
    case "define":
    case "literal":
    case "mutual":
      return 0;
  }
}

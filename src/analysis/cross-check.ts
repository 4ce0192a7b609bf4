/** A second opinion on the prover, from stages that share nothing with it. A difference is a fault of our own. */
import { InternalError } from "../base/errors.js";
import type { Deadline } from "../base/tools.js";
import type { Value } from "../core/value.js";
import type { Formula } from "../logic/formula.js";
import { printFormula } from "../logic/print.js";
import { Rational } from "../logic/rational.js";
import type { Analysis, Formulas, Point, Sample } from "./analysis.js";
import { LIMITS } from "./limits.js";
import { measure, meets, outcomeOf, valueAt } from "./measure.js";
import type { Question } from "./question.js";
import { showInputs, showOutcome } from "./show.js";
import type { Typing } from "./typing.js";

type Claims = Pick<Analysis, "result" | "resultSizes" | "cost" | "domain" | "termination" | "verdict">;

/** Holds each formula against the runs, all of which are at assumed inputs. */
export function crossCheck(question: Question, claims: Claims, runs: readonly Sample[]): void {
  const { program, bound } = question;
  const { termination, verdict, domain } = claims;
  const place = (inputs: readonly Value[]): string => `(${showInputs(program, inputs).join(", ")})`;
  if (termination.status === "refuted" && measure(question, termination.witness, LIMITS.briefRun) !== null)
    throw new InternalError(`the machine stops at ${place(termination.witness)}, where it should diverge`);
  for (const { inputs, result, cost } of runs) {
    const check = (what: string, formula: Formula | null, truth: Rational, allowed: readonly number[]): void => {
      const claimed = formula && valueAt(formula, question, inputs);
      if (formula === null || claimed === null || allowed.includes(claimed.compare(truth))) return;
      throw new InternalError(
        `the ${what} ${printFormula(formula)} is ${claimed} at ${place(inputs)}, where the program gives ${truth}`,
      );
    };
    const checkAll = (formulas: Formulas): void => {
      if (typeof result === "bigint") check("result", formulas.result, Rational.of(result), [0]);
      check("cost", formulas.cost.exact, cost, [0]);
      check("upper bound", formulas.cost.upper, cost, [0, 1]);
    };
    checkAll(claims);
    for (const { name, relation, formula, of } of claims.resultSizes)
      if (result !== null) check(name, formula, Rational.of(of(result)), relation === "=" ? [0] : [0, 1]);
    if (domain !== null && meets(domain.when, question, inputs)) checkAll(domain);
    if (bound?.isClass === false && verdict?.status === "proved") check("bound", bound.formula, cost, [0, 1]);
  }
}

/** Has Maude reduce the index program where that is quick, and says where it did. It must agree with each run. */
export async function reduceAt(
  { program }: Question,
  { index }: Typing,
  runs: readonly (Sample | Point)[],
  deadline: Deadline,
): Promise<Set<Sample["inputs"]>> {
  const reducible = runs.filter(
    (run): run is Sample => !("obstacle" in run && run.obstacle) && index().isWorthReducing(run.inputs),
  );
  if (reducible.length === 0) return new Set();
  const reductions = await index().runsAt(
    reducible.map(({ inputs }) => inputs),
    deadline,
  );
  const agreed = new Set<Sample["inputs"]>();
  for (const [position, run] of reducible.entries()) {
    const reduced = reductions[position];
    if (!reduced) continue;
    const [ours, theirs] = [run, outcomeOf(reduced.ending, reduced.cost)].map(
      (end) => `${showOutcome(program, end)} at the cost ${end.cost}`,
    );
    const place = showInputs(program, run.inputs).join(", ");
    if (ours !== theirs)
      throw new InternalError(`at (${place}) the program gives ${ours}, and its index program ${theirs}`);
    agreed.add(run.inputs);
  }
  return agreed;
}

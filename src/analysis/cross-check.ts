/** A second opinion on the prover, from stages that share nothing with it. A difference is a fault of our own. */
import { InternalError } from "../base/errors.js";
import type { Deadline } from "../base/tools.js";
import type { Formula } from "../logic/formula.js";
import { printFormula } from "../logic/print.js";
import { Rational } from "../logic/rational.js";
import type { IndexSession, Values } from "../dlpcf/maude/session.js";
import type { Proof } from "../search/findings.js";
import { BRIEF_RUN, exceeds, measure, pointsFrom, SHORT_RUN, valueAt } from "./measure.js";
import type { Question } from "./question.js";

const SAMPLES = [[0], [1, 2], [3, 1, 2]];

/** Compares each formula with Maude's reduction of the index program, or where that is long with the machine. */
export async function crossCheck(
  question: Question,
  proof: Proof,
  index: IndexSession,
  deadline: Deadline,
): Promise<void> {
  if (proof.termination.status === "refuted" && measure(question, proof.termination.witness, BRIEF_RUN) !== null) {
    throw new InternalError(`the machine stops at (${proof.termination.witness.join(", ")}), where it should diverge`);
  }
  if (proof.result === null && proof.cost.upper === null && proof.bound?.status !== "proved") return;
  const points = pointsFrom(question.program, SAMPLES);
  const reducible = points.filter((point) => index.isWorthReducing(point));
  const reduced = await index.valuesAt(reducible, deadline);
  for (const point of points) {
    const values = reduced[reducible.indexOf(point)] ?? measure(question, point, BRIEF_RUN);
    if (values !== null) compare(question, proof, point, values);
  }
}

function compare({ program, bound }: Question, proof: Proof, point: readonly bigint[], { result, cost }: Values): void {
  const check = (what: string, formula: Formula | null, truth: bigint, allows: (order: number) => boolean): void => {
    const claimed = formula === null ? null : valueAt(formula, program, point);
    if (formula === null || claimed === null || allows(claimed.compare(Rational.of(truth)))) return;
    throw new InternalError(
      `the ${what} ${printFormula(formula)} is ${claimed} at (${point.join(", ")}), where the program gives ${truth}`,
    );
  };
  check("result", proof.result, result, (order) => order === 0);
  check("cost", proof.cost.exact, cost, (order) => order === 0);
  check("upper bound", proof.cost.upper, cost, (order) => order >= 0);
  if (bound !== null && proof.bound?.status === "proved") check("bound", bound.formula, cost, (order) => order >= 0);
}

/** Runs the machine on the counterexample to a bound. False when there is none, or the run is too long to make. */
export function replay(question: Question, { bound: verdict }: Proof): boolean {
  const { program, bound } = question;
  if (bound === null || verdict?.status !== "refuted" || verdict.cost === null || verdict.cost > SHORT_RUN)
    return false;
  const { witness } = verdict;
  const values = measure(question, witness, 8 * SHORT_RUN);
  if (values === null) return false;
  if (values.cost === verdict.cost && exceeds(values.cost, bound.formula, program, witness)) return true;
  throw new InternalError(
    `the counterexample (${witness.join(", ")}) costs ${values.cost} on the machine, and not ${verdict.cost}`,
  );
}

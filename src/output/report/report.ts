/** Turns an analysis into plain data. */
import { type Analysis, statusOf } from "../../analysis/analysis.js";
import { valueAt } from "../../analysis/measure.js";
import { OBSTACLES } from "../../analysis/points.js";
import { inputNames } from "../../analysis/values.js";
import { booleanNames } from "../../core/term.js";
import type { Formula } from "../../logic/formula.js";
import { printCondition, printFormula } from "../../logic/print.js";
import type { HintVerdict } from "../../search/findings.js";
import { explanationOf } from "./explanation.js";
import { type Invocation, suggestionsFor } from "./next.js";
import { quantityOf } from "./profile.js";
import { openRecursions } from "./recursions.js";
import type { BoundReport, HintReport, Report, TerminationReport } from "./schema.js";

export function reportOf(analysis: Analysis, invocation: Invocation, explain = false): Report {
  const { program, strategy, metric, proof } = analysis;
  const inputs = inputNames(program);
  const recursions = openRecursions(analysis);
  return {
    schemaVersion: 1,
    file: invocation.file,
    entry: program.entry,
    strategy,
    metric,
    inputs,
    booleans: booleanNames(program),
    higherOrder: program.inputs === null,
    status: statusOf(analysis),
    type: analysis.type,
    result: { exact: written(proof.result) },
    cost: quantityOf(proof.cost, inputs),
    termination: terminationOf(analysis),
    bound: boundOf(analysis),
    obligations: analysis.obligations.map(({ obligation: { id, span }, statement, status, by, reason }) => {
      return { id, statement, status, by, reason, line: span.start.line, column: span.start.column };
    }),
    points: analysis.points.map(({ inputs, result, cost, by, obstacle }) => {
      const reason = obstacle && OBSTACLES[obstacle.kind];
      return { inputs: inputs.map(String), result: digits(result), cost: digits(cost), by, reason };
    }),
    recursions,
    hints: proof.hints.map(hintOf),
    timedOut: proof.timedOut,
    next: suggestionsFor(analysis, invocation, recursions),
    ...(explain && { explanation: explanationOf(analysis) }),
  };
}

function written(formula: Formula | null): string | null {
  return formula && printFormula(formula);
}

function digits(value: bigint | null): string | null {
  return value?.toString() ?? null;
}

function terminationOf({ proof: { termination } }: Analysis): TerminationReport {
  if (termination.status !== "refuted") return { status: termination.status, witness: null, reason: null };
  return { status: "refuted", witness: termination.witness.map(String), reason: termination.reason };
}

function boundOf({ program, bound, proof: { bound: verdict }, replayed }: Analysis): BoundReport | null {
  if (bound === null || verdict === null) return null;
  const plain = { claim: bound.text, status: verdict.status, witness: null, cost: null, allowed: null, replayed };
  if (verdict.status !== "refuted") return plain;
  const allowed = valueAt(bound.formula, program, verdict.witness)?.toString() ?? null;
  return { ...plain, witness: verdict.witness.map(String), cost: digits(verdict.cost), allowed };
}

export function hintOf({ hint: { text, span }, status, fixed, waitsFor, failure }: HintVerdict): HintReport {
  return {
    text,
    line: span?.start.line ?? null,
    column: span?.start.column ?? null,
    status,
    fixed: [...new Set(fixed.map(printCondition))],
    waitsFor: waitsFor ?? null,
    failure: failure && {
      recurrence: failure.recurrence,
      branch: failure.branch.map(printCondition),
      goal: printCondition(failure.goal),
      values: failure.values && Object.fromEntries([...failure.values].map(([name, value]) => [name, `${value}`])),
    },
  };
}

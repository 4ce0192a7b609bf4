/** Turns an analysis into plain data. */
import { type Analysis, type Formulas, statusOf } from "../../analysis/analysis.js";
import { meets, valueAt } from "../../analysis/measure.js";
import { languageOf, measureOf, type ProgramOptions } from "../../analysis/options.js";
import { OBSTACLES } from "../../analysis/points.js";
import { inputNames, isBySize } from "../../analysis/question.js";
import { showException, showInputs, showNumber, showResult } from "../../analysis/show.js";
import { InputError, type InternalError } from "../../base/errors.js";
import { booleanNames } from "../../core/term.js";
import { holdsFunction } from "../../core/type.js";
import type { Value } from "../../core/value.js";
import type { SourceDefinition } from "../../frontend/source.js";
import { bareName, type Condition, type Formula, variablesOf } from "../../logic/formula.js";
import { printCondition, printFormula } from "../../logic/print.js";
import type { HintVerdict } from "../../search/findings.js";
import { explanationOf } from "./explanation.js";
import { type Invocation, suggestionsFor } from "./next.js";
import { NO_QUANTITY, quantityOf } from "./profile.js";
import { openRecursions } from "./recursions.js";
import type { BoundReport, HintReport, ParametricReport, PointReport, Report, TerminationReport } from "./schema.js";

export function reportOf(analysis: Analysis, invocation: Invocation, explain = false): Report {
  const { program, strategy, metric, proof, checked, domain, worst, resultSizes } = analysis;
  const higherOrder = program.inputs === null;
  const recursions = openRecursions(analysis);
  const formulasOf = (
    { result, cost }: Formulas,
    when: readonly Condition[] = [],
  ): Pick<Report, "result" | "cost"> => ({
    result: { exact: result && printFormula(result) },
    cost: quantityOf(cost, analysis, when),
  });
  const { result, cost } = higherOrder ? { result: { exact: null }, cost: NO_QUANTITY } : formulasOf(analysis);
  return {
    schemaVersion: 1,
    file: invocation.file,
    language: program.language,
    entry: program.entry,
    strategy,
    metric,
    inputs: inputNames(program),
    parameters: program.parameters.map(({ name }) => name),
    booleans: booleanNames(program),
    higherOrder,
    status: statusOf(analysis),
    type: analysis.type,
    sourceType: analysis.sourceType,
    assume: analysis.assumed,
    result: {
      ...result,
      ...(resultSizes.length > 0 && {
        sizes: resultSizes.map(
          ({ name, relation, formula }) => `${bareName(name)} ${relation} ${printFormula(formula)}`,
        ),
      }),
    },
    cost,
    sizes: sizesUsed(analysis),
    domain: domain && {
      when: [...new Set([...analysis.assumptions, ...domain.when].map(printCondition))].join(" and "),
      ...formulasOf(domain, domain.when),
    },
    parametric: parametricOf(analysis),
    worst: worst && {
      size: worst.size,
      inputs: showInputs(program, worst.inputs),
      cost: showNumber(worst.cost),
      upper: upperAt(analysis, worst.inputs),
    },
    proof: checked && { about: checked.about, assumed: checked.assumed },
    termination: terminationOf(analysis),
    bound: boundOf(analysis),
    obligations: analysis.obligations.map(({ obligation: { id, span }, statement, status, by, reason }) => {
      return { id, statement, status, by, reason, line: span.start.line, column: span.start.column };
    }),
    points: analysis.points.map((point) => pointOf(analysis, point)),
    recursions,
    hints: proof.hints.map(hintOf),
    timedOut: analysis.timedOut,
    next: suggestionsFor(analysis, invocation, recursions),
    ...(explain && { explanation: explanationOf(analysis) }),
  };
}

/** The report on a function that was not analysed. */
export function skipReportOf(
  { name, nameSpan }: SourceDefinition,
  error: InputError | InternalError,
  options: ProgramOptions,
): Report {
  const isOurs = !(error instanceof InputError);
  const { line, column } = ((isOurs ? null : error.span) ?? nameSpan).start;
  const cause = isOurs ? `internal error: ${error.message}` : error.message;
  return {
    schemaVersion: 1,
    file: options.file ?? "-",
    language: languageOf(options),
    entry: name,
    skipped: { kind: isOurs ? "internal" : error.kind, cause, line, column },
    ...measureOf(options),
    ...{
      inputs: [],
      parameters: [],
      booleans: [],
      higherOrder: false,
      status: "open",
      type: "",
      sourceType: "",
      assume: [],
    },
    ...{ result: { exact: null }, cost: NO_QUANTITY, sizes: {}, domain: null, parametric: null, worst: null },
    ...{ proof: null, termination: { status: "open", witness: null, reason: null }, bound: null },
    ...{ obligations: [], points: [], recursions: [], hints: [], timedOut: false, next: [] },
  };
}

function sizesUsed(analysis: Analysis): Report["sizes"] {
  const { result, cost, domain, bound, assumptions, resultSizes, sizes } = analysis;
  if (!isBySize(analysis)) return {};
  const conditions = [...assumptions, ...(domain?.when ?? [])];
  const formulas = [
    result,
    cost.upper,
    domain?.result,
    domain?.cost.upper,
    bound?.formula,
    ...resultSizes.map(({ formula }) => formula),
  ];
  const used = variablesOf(
    ...formulas.filter((formula): formula is Formula => Boolean(formula)),
    ...conditions.flatMap(({ left, right }) => [left, right]),
  );
  return Object.fromEntries(sizes.flatMap(({ name, meaning }) => (used.has(name) ? [[bareName(name), meaning]] : [])));
}

function parametricOf(analysis: Analysis): ParametricReport | null {
  const { program, sizes, cost } = analysis;
  if (program.inputs !== null || cost.upper === null) return null;
  // A limit that the relations read may be what ends a loop, even where the cost does not show it.
  const used = new Set([...variablesOf(cost.upper), ...(analysis.system?.entry.parameters ?? [])]);
  const assumes = program.parameters.flatMap(({ name, type }, position) => {
    if (!holdsFunction(type)) return [];
    const own = sizes.filter((size) => size.input === position && size.of === null && used.has(size.name));
    return [
      `every call of ${type.kind === "arrow" ? name : `a function in ${name}`} terminates`,
      ...own.map((size) => `${bareName(size.name)} is ${size.meaning}`),
    ];
  });
  return { assumes, cost: quantityOf(cost, analysis) };
}

function upperAt(analysis: Analysis, inputs: readonly Value[]): string | null {
  const { upper } = analysis.cost;
  const value = upper && meets(analysis.assumptions, analysis, inputs) ? valueAt(upper, analysis, inputs) : null;
  return value && showNumber(value);
}

function pointOf(analysis: Analysis, point: Analysis["points"][number]): PointReport {
  const { program, hasData } = analysis;
  const { inputs, result, exception, cost, by, obstacle, reduced } = point;
  return {
    inputs: showInputs(program, inputs),
    result: result === null ? null : showResult(program, result),
    ...(exception !== null && { exception: showException(exception) }),
    cost: cost && showNumber(cost),
    upper: upperAt(analysis, inputs),
    by,
    ...(hasData && { reduced }),
    reason: obstacle && OBSTACLES[obstacle.kind],
  };
}

function terminationOf({ program, termination }: Analysis): TerminationReport {
  if (termination.status !== "refuted") return { status: termination.status, witness: null, reason: null };
  return { status: "refuted", witness: showInputs(program, termination.witness), reason: termination.reason };
}

function boundOf(analysis: Analysis): BoundReport | null {
  const { program, bound, verdict } = analysis;
  if (bound === null || verdict === null) return null;
  const plain = {
    claim: bound.text,
    status: verdict.status,
    witness: null,
    cost: null,
    allowed: null,
    replayed: false,
  };
  if (verdict.status !== "refuted") return plain;
  if (verdict.witness === null) return { ...plain, reason: verdict.reason };
  const { witness, cost, replayed } = verdict;
  const allowed = bound.isClass ? null : (valueAt(bound.formula, analysis, witness)?.toString() ?? null);
  return { ...plain, witness: showInputs(program, witness), cost: cost && showNumber(cost), allowed, replayed };
}

export function hintOf({ hint: { text, span }, status, fixed, waitsFor, reason, failure }: HintVerdict): HintReport {
  return {
    text,
    line: span?.start.line ?? null,
    column: span?.start.column ?? null,
    status,
    fixed: [...new Set(fixed.map(printCondition))],
    waitsFor: waitsFor ?? null,
    ...(reason !== undefined && { reason }),
    failure: failure && {
      recurrence: failure.recurrence,
      branch: failure.branch.map(printCondition),
      goal: printCondition(failure.goal),
      values:
        failure.values && Object.fromEntries([...failure.values].map(([name, value]) => [bareName(name), `${value}`])),
    },
  };
}

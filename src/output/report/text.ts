/** A report as text. It leads with what the user came for: type, result, cost and verdict. */
import type { Status } from "../../analysis/analysis.js";
import { showExcerpt } from "./excerpt.js";
import { profileLines } from "./profile.js";
import type { BoundReport, Explanation, HintReport, PointReport, RecursionReport, Report } from "./schema.js";
import { counted, harmless, indent, type Style, table } from "./style.js";

export const STRATEGY = { cbv: "by value", cbn: "by name" } as const;
const UNKNOWN = "no formula found";
/** A list of more ids is cut short. */
const MOST_IDS = 8;

/** `rows` are further reports on the same file, shown as a table. */
export function renderReport(report: Report, style: Style, rows = report.functions ?? []): string {
  const heading = style.bold(harmless(`${report.file}: ${callOf(report)}`));
  return paragraphs([
    [`${heading}  ${style.dim(`(${report.metric} ${STRATEGY[report.strategy]})`)}`],
    indent(summary(report, style)),
    ...report.hints.map((hint) => showHint(hint, style)),
    ...report.recursions.map((recursion) => showRecursion(recursion, style)),
    section("Profile", report.profile === undefined ? [] : profileLines(report, report.profile, style), style),
    section("Next", suggestions(report, style), style),
    section("Functions", [...functionRows(rows, style), ...leftOut(report)], style),
    ...(report.explanation === undefined ? [] : explain(report, report.explanation, style)),
  ]);
}

function paragraphs(blocks: readonly (readonly string[])[]): string {
  return blocks
    .filter((lines) => lines.length > 0)
    .map((lines) => `${lines.join("\n")}\n`)
    .join("\n");
}

function section(title: string, lines: readonly string[], style: Style): string[] {
  return lines.length === 0 ? [] : [style.bold(title), ...indent(lines)];
}

export function callOf({ entry, inputs }: Report): string {
  return [entry, ...inputs].join(" ");
}

function summary(report: Report, style: Style): string[] {
  const { type, result, cost, bound, points } = report;
  const rows = [["type", type]];
  if (report.booleans.length > 0) rows.push(["where", booleanWords(report)]);
  if (!report.higherOrder) {
    const growth = cost.class === null || report.inputs.length === 0 ? "" : `   ${style.dim(cost.class)}`;
    rows.push(["result", result.exact ?? missing(report)], ["cost", style.bold(costOf(report)) + growth]);
  }
  if (bound !== null) rows.push(["bound", boundLine(report, bound, style)]);
  rows.push(["verdict", `${marked(report.status, style)}: ${verdictWords(report)}`]);
  if (report.higherOrder) rows.push(["numbers", higherOrderAdvice(report)]);
  if (report.timedOut) rows.push(["time", "the time limit cut some work short; what stands here is proved"]);
  rows.push(...points.map((point) => ["at", pointLine(report, point)]));
  return table(rows, (cell, _row, column) => (column === 0 ? style.dim(cell) : cell));
}

export function booleanWords({ booleans }: Report): string {
  return `${booleans.join(", ")} ${booleans.length === 1 ? "is a Bool" : "are Bools"}: 0 for false, 1 for true`;
}

export function missing({ termination }: Report): string {
  return termination.status === "refuted" ? "no formula, since it can diverge" : UNKNOWN;
}

function costOf(report: Report): string {
  const { exact, upper } = report.cost;
  return exact ?? (upper === null ? missing(report) : `at most ${upper}`);
}

export function higherOrderAdvice({ entry }: Report): string {
  return `${entry} takes a function, on which its cost depends: define a function over Nat that applies it to one, and name that with --entry`;
}

function marked(status: Status, style: Style): string {
  return style[status](status);
}

export function verdictWords(report: Report): string {
  const { termination, obligations, bound } = report;
  const total = counted(obligations.length, "obligation");
  const unproved = obligations.filter(({ status }) => status !== "proved").length;
  if (termination.status === "refuted") return `it diverges${at(report, termination.witness ?? [])}`;
  const terminates = `it terminates${report.inputs.length > 0 ? " on all inputs" : ""}`;
  const state =
    unproved > 0 || termination.status === "open"
      ? `termination is not proved (${unproved} of ${total} open)`
      : `${report.higherOrder ? "the type holds" : terminates} (${total} closed)`;
  if (bound === null) return state;
  const claim = { proved: "the bound holds", refuted: "the bound fails", open: "the bound is not decided" };
  return `${claim[bound.status]}; ${state}`;
}

function valuation({ inputs }: Report, values: readonly string[]): string {
  return values.map((value, position) => `${inputs[position]} = ${value}`).join(", ");
}

function at(report: Report, values: readonly string[]): string {
  return values.length === 0 ? "" : ` at ${valuation(report, values)}`;
}

function boundLine(report: Report, bound: BoundReport, style: Style): string {
  const claim = `cost <= ${harmless(bound.claim)} is ${marked(bound.status, style)}`;
  if (bound.witness === null) return claim;
  const truth = bound.cost === null ? "it diverges" : `the cost is ${bound.cost}`;
  const allowed = bound.allowed === null ? "" : ` and the bound is ${bound.allowed}`;
  return `${claim}${at(report, bound.witness)}: ${truth}${allowed}${bound.replayed ? " (replayed on the machine)" : ""}`;
}

export function pointLine(report: Report, { inputs, result, cost, reason }: PointReport): string {
  const numbers = `result ${result ?? "unknown"}, cost ${cost ?? "unknown"}${reason === null ? "" : ` (${reason})`}`;
  return `${valuation(report, inputs) || "no inputs"}: ${result === null && cost === null ? reason : numbers}`;
}

export function showHint({ text, line, status, fixed, waitsFor, failure }: HintReport, style: Style): string[] {
  const word = {
    proved: `${style.proved("is proved")}${fixed.length === 0 ? "" : ` for the calls made here (${fixed.join(", ")})`}`,
    failed: style.refuted("fails"),
    open: style.open("is open"),
    unused: "is not used: the entry reaches no recursion of that name",
  };
  const title = `${style.bold("Hint")} \`${harmless(text)}\`${line === null ? "" : ` (line ${line})`} ${word[status]}`;
  if (waitsFor !== null) return [`${title}: it calls ${waitsFor}, which is not proved to terminate`];
  if (failure === null) return [status === "open" ? `${title}: it is neither proved nor seen to fail` : title];
  const values = Object.entries(failure.values ?? {}).map(([name, value]) => `${name} = ${value}`);
  const rows = [
    ["branch", `${failure.branch.join(" and ") || "the only one"}, in ${failure.recurrence}`],
    ["needs", failure.goal],
    ...(values.length === 0 ? [] : [["fails at", values.join(", ")]]),
  ];
  return [title, ...indent(table(rows))];
}

export function stateOf({ status, missing }: RecursionReport): string {
  const lack = { termination: "is not proved to terminate", bound: "has no cost bound", exact: "has no exact cost" };
  return status === "refuted" ? "diverges" : lack[missing];
}

function showRecursion(recursion: RecursionReport, style: Style): string[] {
  const { name, line, status, obligations } = recursion;
  const state = style[status](stateOf(recursion));
  const ids = [...obligations.slice(0, MOST_IDS), ...(obligations.length > MOST_IDS ? ["…"] : [])].join(", ");
  const rows = [["why", recursion.reason], ...(ids === "" ? [] : [["obligations", ids]])];
  return [
    `${style.bold(name)} (line ${line}) ${state}`,
    ...indent(showExcerpt(line, recursion.excerpt, style, null)),
    ...(recursion.recurrence.length === 0 ? [] : ["", ...indent(recursion.recurrence, 4), ""]),
    ...indent(table(rows, (cell, _row, column) => (column === 0 ? style.dim(cell) : cell))),
  ];
}

function suggestions({ next }: Report, style: Style): string[] {
  return next.flatMap(({ command, purpose }) => [style.dim(`# ${purpose}`), style.command(harmless(command))]);
}

function functionRows(reports: readonly Report[], style: Style): string[] {
  if (reports.length === 0) return [];
  const cells = (report: Report): string[] => {
    const { result, cost, termination } = report;
    const diverges = termination.status === "refuted" ? `diverges${at(report, termination.witness ?? [])}` : null;
    const spent = cost.upper === null ? "?" : costOf(report);
    return [callOf(report), result.exact ?? "?", spent, cost.class ?? "?", diverges ?? report.status];
  };
  return table([["function", "result", "cost", "class", "verdict"], ...reports.map(cells)], (cell, row, column) => {
    const report = reports[row - 1];
    if (report === undefined) return style.dim(cell);
    return column === 4 ? style[report.status](cell) : cell;
  });
}

function leftOut({ functionsLeftOut: count = 0 }: Report): string[] {
  return count === 0 ? [] : [`and ${count} more, which --all shows`];
}

function explain({ obligations }: Report, { recurrences, lemmas }: Explanation, style: Style): string[][] {
  const origin = { guess: "", hint: ", from a hint", bound: ", from the bound" };
  const lemmaLines = lemmas.flatMap(({ id, facts, source, method, uses, cases }) => [
    ...facts.map((fact, position) => `${position === 0 ? style.bold(id) : " ".repeat(id.length)}  ${fact}`),
    style.dim(`    ${method}${uses.length === 0 ? "" : `, using ${uses.join(", ")}`}${origin[source]}`),
    ...cases.map(
      ({ assumptions, goal, by }) =>
        `    ${[assumptions.join(", "), "⊢", goal].join(" ").trim()}  ${style.dim(`[${by}]`)}`,
    ),
  ]);
  const obligationLines = obligations.flatMap(({ id, statement, status, reason, line, column }) => [
    `${style.bold(id)}  ${statement}  ${style.dim(`(${line}:${column})`)}`,
    `    ${marked(status, style)}: ${reason}`,
  ]);
  return [
    section("Recurrences", recurrences.flat(), style),
    section("Lemmas", lemmaLines, style),
    section("Obligations", obligationLines, style),
  ];
}

/** The table of a file's functions. */
import type { QuantityReport, Report } from "./schema.js";
import { cut, harmless, type Style, table } from "./style.js";
import { at, callOf, costWords } from "./words.js";

/** In characters. */
const LONGEST_NOTE = 160;

/** The cost that a row shows: the function's own, or that in terms of its functions, or that on its domain. */
export function shownCost({ cost, parametric, domain }: Report): QuantityReport {
  return parametric?.cost ?? domain?.cost ?? cost;
}

/** What qualifies the cost of a row, or why there is none. Null for a plain bound. */
export function remarkOn(report: Report): string | null {
  const { skipped, termination, domain, bound, recursions, timedOut } = report;
  if (skipped !== undefined) return `skipped: ${skipped.cause} (line ${skipped.line})`;
  const remarks = [
    domain && `when ${domain.when}`,
    termination.status === "refuted" && `diverges${at(report, termination.witness ?? [])}`,
    bound && termination.status !== "refuted" && `the bound ${bound.claim} is ${bound.status}`,
  ].filter(Boolean);
  if (remarks.length > 0 || shownCost(report).upper !== null) return remarks.join("; ") || null;
  const state = termination.status === "proved" ? "terminates, but no bound was found" : "termination is not proved";
  return `${state}${timedOut ? " in the time given" : recursions[0] ? `: ${recursions[0].reason}` : ""}`;
}

export function functionRows(reports: readonly Report[], style: Style): string[] {
  if (reports.length === 0) return [];
  return reports.some(({ language }) => language === "ocaml") ? byOrder(reports, style) : withResults(reports, style);
}

/** The last column holds the bound, or why there is none. */
function byOrder(reports: readonly Report[], style: Style): string[] {
  const rows = reports.map((report) => {
    const [cost, remark] = [shownCost(report), remarkOn(report)];
    const words = [costWords(cost), remark && style[report.status](harmless(cut(remark, LONGEST_NOTE)))];
    return [`${report.line ?? ""}`, harmless(report.entry), cost.order ?? "-", words.filter(Boolean).join(", ")];
  });
  const paint = (cell: string, row: number, column: number): string =>
    row === 0 || column === 0 ? style.dim(cell) : column === 2 ? style.bold(cell) : cell;
  return table([["line", "function", "order", "cost"], ...rows], paint);
}

function withResults(reports: readonly Report[], style: Style): string[] {
  const cells = (report: Report): string[] => {
    const { result, domain, termination, skipped, status } = report;
    const cost = shownCost(report);
    const verdict = skipped || domain || termination.status === "refuted" ? remarkOn(report) : null;
    const formulas = [(domain?.result ?? result).exact, costWords(cost), cost.class, cost.order];
    return [callOf(report), ...formulas.map((formula) => formula ?? "?"), harmless(verdict ?? status)];
  };
  const head = ["function", "result", "cost", "class", "order", "verdict"];
  return table([head, ...reports.map(cells)], (cell, row, column) => {
    const report = reports[row - 1];
    if (report === undefined) return style.dim(cell);
    return column === head.length - 1 ? style[report.status](cell) : cell;
  });
}

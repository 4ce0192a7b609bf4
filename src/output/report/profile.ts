/** The profile as plain data, and as the source with the formulas beside it. */
import type { Analysis, Quantity, Status } from "../../analysis/analysis.js";
import { constantSizes, type Question, sizeNames } from "../../analysis/question.js";
import { showNumber } from "../../analysis/show.js";
import type { Condition } from "../../logic/formula.js";
import { growthClass, growthOrder } from "../../logic/growth.js";
import { printFormula } from "../../logic/print.js";
import type { Profile } from "../../analysis/profile/profile.js";
import type { ProfileReport, QuantityReport, Report, ShareReport } from "./schema.js";
import { cut, harmless, type Style, table } from "./style.js";

export const OUTSIDE = "(outside any function)";
/** In characters. */
const [WIDEST_SOURCE, WIDEST_TABLE, WIDEST_INPUT] = [110, 118, 200];
/** Of one function. */
const MOST_LINES = 30;

export const NO_QUANTITY: QuantityReport = { exact: null, upper: null, class: null, order: null };

export function quantityOf(
  { exact, upper }: Quantity,
  question: Question,
  domain: readonly Condition[] = [],
): QuantityReport {
  const where = [...question.assumptions, ...domain];
  return {
    exact: exact && printFormula(exact),
    upper: upper && printFormula(upper),
    class: upper && growthClass(upper, sizeNames(question), where),
    order: upper && growthOrder(upper, constantSizes(question), where),
  };
}

export function profileReportOf(analysis: Analysis, { rows, timedOut }: Profile): ProfileReport {
  const shares = rows.map(({ owner, calls, cost, dominant, checked, points }) => ({
    name: owner?.name ?? null,
    line: owner?.span.start.line ?? null,
    column: owner?.span.start.column ?? null,
    endLine: owner?.span.end.line ?? null,
    calls: calls && quantityOf(calls, analysis),
    cost: quantityOf(cost, analysis),
    dominant,
    checked,
    points: points.map((point) => ({
      calls: point.calls && showNumber(point.calls),
      cost: point.cost && showNumber(point.cost),
    })),
  }));
  return { shares, timedOut, source: analysis.source };
}

export function profileLines(report: Report, profile: ProfileReport, style: Style): string[] {
  if (report.higherOrder) return [`none: how often each part runs depends on the function that ${report.entry} takes`];
  const numbers = report.points.length === 0 ? [] : ["", ...numberLines(report, profile, style)];
  return [
    ...listing(report, profile, style),
    ...numbers,
    ...[...notes(report, profile), ...uncheckedWords(profile.shares)].map(style.dim),
  ];
}

function shown(quantity: QuantityReport | null): string {
  if (quantity === null) return "";
  return quantity.exact ?? (quantity.upper === null ? "?" : `<= ${quantity.upper}`);
}

/** A line of the listing, with the shares that begin on it. */
interface Line {
  readonly text: string;
  readonly shares: readonly ShareReport[];
}

/** The formulas stand beside the source, or under it where the lines would be too long. */
function listing(report: Report, profile: ProfileReport, style: Style): string[] {
  const { lines, gutter } = sourceLines(profile);
  const lead = profile.shares.every(({ cost }) => cost.upper !== null) ? "◀ dominates" : "◀ dearest under --at";
  const mark = ({ dominant }: ShareReport): string => (dominant ? lead : "");
  const outside = profile.shares.filter(({ name }) => name === null);
  const rows = [
    ["", "function", "calls", report.metric],
    ...lines.flatMap(({ text, shares }) => {
      const cells = shares.map((share) => [share.name ?? "", shown(share.calls), shown(share.cost), mark(share)]);
      return cells.length === 0 ? [[text]] : cells.map((row, position) => [position === 0 ? text : gutter, ...row]);
    }),
    ...outside.map((share) => [OUTSIDE, "", "", shown(share.cost), mark(share)]),
    ["total", "", "", shown(report.cost)],
  ];
  if (table(rows).every((line) => line.length <= WIDEST_TABLE)) {
    const paint = (cell: string, row: number, column: number): string =>
      row === 0 ? style.dim(cell) : column > 0 && rows[row]?.[4] ? style.bold(cell) : cell;
    return table(rows, paint);
  }
  const spent = (share: ShareReport): string =>
    shown(share.cost) + (share.dominant ? `  ${style.bold(mark(share))}` : "");
  const under = (share: ShareReport): string[] => {
    const cells = [
      [`↳ ${share.name}`, "calls", shown(share.calls)],
      ["", report.metric, spent(share)],
    ];
    return table(cells, (cell, _row, column) => (column === 1 ? style.dim(cell) : cell)).map(
      (row) => `${gutter}   ${row}`,
    );
  };
  return [
    ...lines.flatMap(({ text, shares }) => [text, ...shares.flatMap(under)]),
    ...table([...outside.map((share) => [OUTSIDE, spent(share)]), ["total", shown(report.cost)]]),
  ];
}

function sourceLines({ shares, source }: ProfileReport): { lines: Line[]; gutter: string } {
  const texts = source.split("\n");
  const numbers = linesToShow(shares);
  const margin = (label: string): string => `${label.padStart(`${numbers.at(-1) ?? 0}`.length)} |`;
  const startingAt = new Map<number | null, ShareReport[]>();
  for (const share of shares) startingAt.set(share.line, [...(startingAt.get(share.line) ?? []), share]);
  const lines = numbers.flatMap((number, position) => {
    const skipped = texts.slice(numbers[position - 1] ?? number, number - 1).some((text) => text.trim() !== "");
    const text = `${margin(`${number}`)} ${cut(harmless(texts[number - 1] ?? "").trimEnd(), WIDEST_SOURCE)}`;
    return [...(skipped ? [{ text: margin("…"), shares: [] }] : []), { text, shares: startingAt.get(number) ?? [] }];
  });
  return { lines, gutter: margin("") };
}

/** The lines of the functions, in order. */
function linesToShow(shares: readonly ShareReport[]): number[] {
  const lines = shares.flatMap(({ line, endLine }) => {
    if (line === null || endLine === null) return [];
    return Array.from({ length: Math.min(endLine - line + 1, MOST_LINES) }, (_, after) => line + after);
  });
  return [...new Set(lines)].sort((left, right) => left - right);
}

function numberLines({ inputs, metric, points }: Report, { shares }: ProfileReport, style: Style): string[] {
  return points.flatMap((point, position) => {
    const at = point.inputs.map((value, input) => `${inputs[input]} = ${cut(value, WIDEST_INPUT)}`).join(", ");
    const rows = shares.map(({ name, points: { [position]: numbers } }) => {
      const cost = numbers?.cost ?? null;
      return [name ?? OUTSIDE, name === null ? "" : (numbers?.calls ?? "?"), cost ?? "?", percent(cost, point.cost)];
    });
    const all = [[`at ${at || "no inputs"}`, "calls", metric], ...rows, ["total", "", point.cost ?? "?"]];
    return [...(position === 0 ? [] : [""]), ...table(all, (cell, row) => (row === 0 ? style.dim(cell) : cell))];
  });
}

function percent(part: string | null, whole: string | null): string {
  if (part === null || whole === null || whole === "0") return "";
  const isWhole = /^\d+$/.test(part + whole);
  const share = isWhole
    ? (BigInt(part) * 200n + BigInt(whole)) / (2n * BigInt(whole))
    : Math.round((100 * +part) / +whole);
  return `${share}%`.padStart(4);
}

export function whyUnknown(termination: Status, timedOut: boolean): string {
  const reasons = {
    proved: "none was found",
    open: "termination is not proved",
    refuted: "the program can diverge",
  };
  return timedOut ? "the time limit was reached" : reasons[termination];
}

export function uncheckedWords(shares: readonly Pick<ShareReport, "name" | "checked">[]): string[] {
  const names = cut(
    shares.flatMap(({ name, checked }) => (checked ? [] : [name ?? OUTSIDE])).join(", "),
    WIDEST_SOURCE,
  );
  return names === "" ? [] : [`from a run or from the total, and not checked by the kernel: ${harmless(names)}`];
}

function notes({ termination, points, inputs }: Report, { shares, timedOut }: ProfileReport): string[] {
  if (shares.every(({ calls, cost }) => cost.upper !== null && calls?.upper !== null)) return [];
  const reason = whyUnknown(termination.status, timedOut);
  return [
    `?: no formula, since ${reason}${points.length === 0 && inputs.length > 0 ? "; --at gives the numbers at one input" : ""}`,
  ];
}

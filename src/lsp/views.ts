/** What the editor shows of one version of a document. */
import {
  type CodeLens,
  type Diagnostic,
  DiagnosticSeverity,
  type Hover,
  type InlayHint,
  MarkupKind,
  type Position,
  type Range,
} from "vscode-languageserver/node";
import { claimLine } from "../output/report/claim.js";
import { remarkOn, shownCost } from "../output/report/functions.js";
import type { Report } from "../output/report/schema.js";
import { cut, harmless, styleOf } from "../output/report/style.js";
import { renderReport } from "../output/report/text.js";
import type { Answer, Outline, Problem, Task } from "./messages.js";
import { contains } from "./ranges.js";

export interface View extends Outline {
  readonly answers: ReadonlyMap<string, Answer>;
  /** The tasks that will get more time. What they have proved is shown, but not what they have left open. */
  readonly unfinished: ReadonlySet<string>;
}

const PLAIN = styleOf(false);
/** In characters. The hover has the rest. */
const LONGEST_LABEL = 60;
const SEVERITY: Readonly<Record<Problem["kind"], DiagnosticSeverity>> = {
  mistake: DiagnosticSeverity.Error,
  fault: DiagnosticSeverity.Warning,
  gap: DiagnosticSeverity.Information,
};

export function codeLenses(view: View): CodeLens[] {
  return labels(view).map(({ range, label }) => ({ range, command: { title: label, command: "" } }));
}

export function inlayHints(view: View, visible: Range): InlayHint[] {
  const hints = labels(view).map(({ range, label }) => ({ position: range.end, label, paddingLeft: true }));
  return hints.filter(({ position }) => contains(visible, position));
}

function labels({ tasks, answers, unfinished }: View): { range: Range; label: string }[] {
  return tasks.flatMap(({ key, range, isClaim }) => {
    const answer = answers.get(key);
    if (isClaim || answer === undefined || !("report" in answer)) return [];
    if (unfinished.has(key) && shownCost(answer.report).order === null) return [];
    return [{ range, label: cut(harmless(labelOf(answer.report)), LONGEST_LABEL) }];
  });
}

/** An order never stands without the condition that it depends on. */
function labelOf(report: Report): string {
  const { domain, parametric, termination, higherOrder } = report;
  const { order } = shownCost(report);
  if (order !== null && domain !== null) return `${order} when ${domain.when}`;
  if (order !== null) return parametric === null ? order : `${order} if its functions are O(1)`;
  if (termination.status === "refuted") return "can diverge";
  if (higherOrder) return "cost depends on its functions";
  return termination.status === "proved" ? "terminates, cost unknown" : "cost unknown";
}

export function taskAt({ tasks }: View, position: Position): Task | undefined {
  return tasks.find(({ range }) => contains(range, position));
}

export function hover(view: View, position: Position, kind: MarkupKind): Hover | null {
  const task = taskAt(view, position);
  const answer = task && view.answers.get(task.key);
  if (task === undefined || answer === undefined || !("report" in answer)) return null;
  // An answer outlives edits elsewhere, so the parts that name a line or a file are left out.
  const report = renderReport({ ...answer.report, hints: [], recursions: [], next: [] }, PLAIN);
  const text = report.slice(`${harmless(answer.report.file)}: `.length).trimEnd();
  return { range: task.range, contents: { kind, value: kind === MarkupKind.Markdown ? fenced(text) : text } };
}

/** Inside a fence that is longer than any run of backquotes in it, a text is not read as Markdown. */
function fenced(text: string): string {
  const fence = "`".repeat(Math.max(2, ...(text.match(/`+/g) ?? []).map(({ length }) => length)) + 1);
  return `${fence}text\n${text}\n${fence}`;
}

export function diagnostics({ tasks, problems, answers, unfinished }: View): Diagnostic[] {
  const found = problems.map(({ range, message, kind }) => ({ range, message, severity: SEVERITY[kind] }));
  const faults = new Set<string>();
  for (const { key, range, isClaim } of tasks) {
    const answer = answers.get(key);
    if (answer === undefined) continue;
    if (unfinished.has(key) && "report" in answer && answer.report.status === "open") continue;
    if ("report" in answer) {
      const { status, termination } = answer.report;
      if (isClaim && status !== "proved") {
        const severity = status === "refuted" ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning;
        found.push({ range, message: claimLine(answer.report, PLAIN), severity });
      } else if (termination.status === "refuted") {
        const message = `${answer.report.entry} ${remarkOn({ ...answer.report, domain: null })}`;
        found.push({ range, message, severity: DiagnosticSeverity.Warning });
      }
    } else if (!faults.has(answer.problem.message)) {
      const { message, kind } = answer.problem;
      // A Maude that is missing is said once, and not at every function.
      if (kind === "fault") faults.add(message);
      found.push({ range, message, severity: SEVERITY[kind] });
    }
  }
  return found.map((one) => ({ ...one, message: harmless(one.message, "lines"), source: "pcf-maude" }));
}

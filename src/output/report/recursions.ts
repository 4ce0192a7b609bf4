/** Groups what is open by the recursion that causes it. */
import type { Analysis } from "../../analysis/analysis.js";
import type { Span } from "../../base/span.js";
import { bareName } from "../../logic/formula.js";
import type { Gap } from "../../search/findings.js";
import { printRecurrence } from "../../relations/print.js";
import { excerptOf } from "./excerpt.js";
import type { RecursionReport } from "./schema.js";

interface Cause extends Pick<RecursionReport, "name" | "status" | "missing" | "reason" | "recurrence" | "parameters"> {
  readonly span: Span;
  readonly fixes: readonly number[];
}

const WEAKEST_FIRST: readonly Gap["missing"][] = ["termination", "bound", "exact"];

export function openRecursions(analysis: Analysis): RecursionReport[] {
  const unproved = analysis.obligations.filter(({ status }) => status !== "proved");
  const causes = causesOf(analysis);
  // An obligation that waits for the caller of an open recursion is open because of that recursion too.
  const causeOf = (waitingOn: readonly { id: number }[]): Cause | undefined =>
    waitingOn
      .map(({ id }) => causes.find(({ fixes, missing }) => missing === "termination" && fixes.includes(id)))
      .find(Boolean) ?? causes[0];
  const owners = unproved.map(({ waitingOn }) => causeOf(waitingOn));
  return causes.map((cause) => {
    const { span, fixes, ...shown } = cause;
    const obligations = unproved
      .filter((_, position) => owners[position] === cause)
      .map(({ obligation }) => obligation.id);
    return {
      ...shown,
      line: span.start.line,
      column: span.start.column,
      excerpt: excerptOf(analysis.source, span),
      obligations,
    };
  });
}

function causesOf(analysis: Analysis): Cause[] {
  const { system, termination } = analysis;
  if (termination.status !== "refuted" || typeof termination.within === "string")
    return system === null ? causesInTypes(analysis) : causesInRecurrences(analysis);
  const {
    within: { name, span },
    reason,
  } = termination;
  return [{ name, span, fixes: [], status: "refuted", missing: "termination", reason, recurrence: [], parameters: [] }];
}

/** One cause for each recurrence, with the weakest thing that is not proved of it. A divergence hides the others. */
function causesInRecurrences({ system, proof: { gaps }, termination, verdict, cost, evaluated }: Analysis): Cause[] {
  if (system === null || evaluated) return [];
  const causeFrom = ({ recurrence: name, missing, reason }: Gap, status: Cause["status"]): Cause => {
    const recurrence = system.recurrences.get(name) ?? system.entry;
    const { name: shown, span, fixes } = recurrence.origin;
    const lines = printRecurrence(recurrence, system).split("\n");
    return {
      name: shown,
      span,
      fixes,
      status,
      missing,
      reason,
      recurrence: lines,
      parameters: recurrence.parameters.map(bareName),
    };
  };
  if (termination.status === "refuted") {
    const { within, reason } = termination;
    return typeof within !== "string"
      ? []
      : [causeFrom({ recurrence: within, reason, missing: "termination" }, "refuted")];
  }
  // An upper bound is an answer. That it is not exact matters only while the user's own bound is undecided.
  const matters = ({ missing }: Gap): boolean =>
    missing === "termination"
      ? termination.status === "open"
      : missing === "bound"
        ? cost.upper === null
        : verdict?.status === "open";
  const weakest = new Map<string, Gap>();
  for (const missing of WEAKEST_FIRST) {
    for (const gap of gaps)
      if (gap.missing === missing && matters(gap) && !weakest.has(gap.recurrence)) weakest.set(gap.recurrence, gap);
  }
  return [...weakest.values()].map((gap) => causeFrom(gap, "open"));
}

/** Without recurrences, the causes are the recursions that obligations wait for. */
function causesInTypes({ program, obligations, stuck, hasData, termination }: Analysis): Cause[] {
  if (stuck === null || (hasData && termination.status !== "open")) return [];
  const where = stuck.span ? ` (line ${stuck.span.start.line})` : "";
  const reason = `no recurrence was found: ${stuck.reason}${where}`;
  const lacking = { status: "open", missing: "termination", reason, recurrence: [], parameters: [] } as const;
  if (hasData) return [{ name: program.entry, span: stuck.span ?? program.term.span, fixes: [], ...lacking }];
  const waiting = obligations.flatMap(({ status, waitingOn }) => (status === "proved" ? [] : waitingOn));
  const bySource = new Map<number, Cause>();
  for (const { id, name, span } of new Set(waiting)) {
    const fixes = [...(bySource.get(span.start.offset)?.fixes ?? []), id];
    bySource.set(span.start.offset, { name, span, fixes, ...lacking });
  }
  return [...bySource].sort(([left], [right]) => left - right).map(([, cause]) => cause);
}

import { present } from "../../base/errors.js";
import { remarkOn, shownCost } from "./functions.js";
import type { Report } from "./schema.js";
import { harmless, type Style } from "./style.js";
import { boundLine } from "./text.js";
import { costWords } from "./words.js";

/** What became of a `@bound`, on one line: with a counterexample, or else with what is known if it is not proved. */
export function claimLine(report: Report, style: Style): string {
  const bound = present(report.bound);
  const condition = report.assume.length > 0 ? ` when ${harmless(report.assume.join(" and "))}` : "";
  const line = `${harmless(report.entry)}${condition}: ${boundLine(report, bound, style)}`;
  if (report.status === "proved" || bound.witness !== null) return line;
  const cost = costWords(shownCost(report));
  const known = [cost && `the cost is ${cost}`, remarkOn({ ...report, bound: null })].filter(Boolean).join(", ");
  // A bound counts for nothing while the function may not terminate.
  return `${line}${bound.status === "proved" ? `, but the function is ${report.status}` : ""} (${harmless(known)})`;
}

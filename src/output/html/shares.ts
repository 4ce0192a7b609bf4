/** The profile as a table, with each share of one run as a bar. */
import type { ProfileRow } from "../../analysis/profile/profile.js";
import { OUTSIDE, uncheckedWords, whyUnknown } from "../report/profile.js";
import type { PageContent } from "./content.js";
import { type Content, markup } from "./markup.js";
import { atValues, note, omitted, table } from "./parts.js";
import { Typesetter } from "./typeset.js";

const MOST_ROWS = 16;
const BUDGET = 15_000;

export function shares({ analysis, profile, sample }: PageContent): Content {
  if (sample === null) return null;
  const { program, metric, termination } = analysis;
  const typesetter = new Typesetter(BUDGET);
  const costOf = ({ owner }: ProfileRow): number => sample.tallies.get(owner)?.cost ?? 0;
  const total = profile.rows.reduce((sum, row) => sum + costOf(row), 0);
  const dearest = profile.rows.toSorted((a, b) => Number(b.dominant) - Number(a.dominant) || costOf(b) - costOf(a));
  const shown = dearest.slice(0, MOST_ROWS).filter((row) => row.owner !== null || costOf(row) > 0);
  const measured = (cell: Content): Content[] => (sample.finished ? [cell] : []);
  const rows = shown.map((row) => {
    const { owner, calls, cost, dominant } = row;
    const name = owner === null ? markup`<span class="aside">${OUTSIDE}</span>` : markup`<code>${owner.name}</code>`;
    const bar = markup`<span class="bar"><span style="width: ${((100 * costOf(row)) / (total || 1)).toFixed(1)}%"></span></span>`;
    return [
      [name, dominant && markup` <span class="dominant">dominates</span>`],
      calls && (typesetter.quantity(calls) ?? "?"),
      typesetter.quantity(cost) ?? "?",
      ...measured([bar, costOf(row)]),
    ];
  });
  const head = ["function", "calls", metric, ...measured(atValues(program, sample.inputs) || "share")];
  const whole = [
    "total",
    null,
    typesetter.quantity(analysis.cost) ?? "?",
    ...measured([markup`<span class="bar empty"></span>`, total]),
  ];
  const isComplete = profile.rows.every(({ calls, cost }) => cost.upper !== null && calls?.upper !== null);
  const body = [
    table("The profile", head, [...rows, whole]),
    !isComplete &&
      note(`A question mark stands for no formula, since ${whyUnknown(termination.status, profile.timedOut)}.`),
    uncheckedWords(profile.rows.map(({ owner, checked }) => ({ name: owner?.name ?? null, checked }))).map((words) =>
      note(`Some formulas come ${words}.`),
    ),
    omitted(profile.rows.length - MOST_ROWS, "analyze --profile"),
  ];
  return markup`<div id="profile" class="card">${body}</div>`;
}

/** The head of the page: verdict, type and cost, then whatever else the text report says first. */
import type { Analysis } from "../../analysis/analysis.js";
import { dominantTerms } from "../../logic/growth.js";
import { parseFormula } from "../../logic/parse.js";
import { printEntryType } from "../../dlpcf/inference/print.js";
import type { RecursionReport, Report } from "../report/schema.js";
import { cut, styleOf } from "../report/style.js";
import {
  booleanWords,
  higherOrderAdvice,
  missing,
  pointLine,
  showHint,
  stateOf,
  verdictWords,
} from "../report/text.js";
import { type Content, type Markup, markup } from "./markup.js";
import { atInputs, badge, note, scrolling, type Section, table } from "./parts.js";
import { KATEX, texOf } from "./tex.js";
import { digits, Typesetter } from "./typeset.js";

const BUDGET = 20_000;
const MOST_RECURSIONS = 8;

export function summary(analysis: Analysis, report: Report): Markup {
  const { proof, inference } = analysis;
  const typesetter = new Typesetter(BUDGET);
  const type = typesetter.math(printEntryType(inference, proof.result && texOf(proof.result), KATEX), report.type);
  const row = (name: string, content: Content): Markup =>
    markup`<div class="${name}"><dt>${name}</dt><dd>${content}</dd></div>`;
  const lines = (texts: readonly string[]): Content => texts.map((text) => markup`<div>${cut(text, 400)}</div>`);
  const hints = report.hints.flatMap((hint) => showHint(hint, styleOf(false)));
  return markup`<section class="summary ${report.status}" aria-label="Summary">
    <p class="verdict">${badge(report.status)} <span>${cut(verdictWords(report), 400)}</span></p>
    <dl>
      ${row("type", type)}
      ${report.booleans.length > 0 && row("where", booleanWords(report))}
      ${row("cost", report.higherOrder ? note(higherOrderAdvice(report)) : cost(analysis, report, typesetter))}
      ${report.bound !== null && row("bound", bound(analysis, report, typesetter))}
      ${report.points.length > 0 && row("at", lines(report.points.map((point) => pointLine(report, point))))}
      ${hints.length > 0 && row("hints", lines(hints))}
      ${report.timedOut && row("time", "The time limit cut some work short; what stands here is proved.")}
    </dl>
  </section>`;
}

function cost({ proof }: Analysis, report: Report, typesetter: Typesetter): Content {
  const { exact, upper } = proof.cost;
  if (upper === null) return note(missing(report));
  const growth = typesetter.math(`O(${texOf(dominantTerms(upper, report.inputs))})`, report.cost.class ?? "");
  const kind = exact === null ? "an upper bound" : "exact";
  return markup`<span class="headline">${typesetter.quantity(proof.cost)}</span>
    <span class="aside">${kind}${report.inputs.length > 0 && [", in ", growth]}</span>`;
}

function bound({ bound: claim }: Analysis, { bound: verdict, inputs }: Report, typesetter: Typesetter): Content {
  if (claim === null || verdict === null) return null;
  const stated = typesetter.math(`\\text{cost} \\le ${texOf(claim.formula)}`, `cost ≤ ${claim.text}`);
  const truth = verdict.cost === null ? "it diverges" : `the cost is ${digits(verdict.cost)}`;
  const allowed = verdict.allowed !== null && ` and the bound is ${digits(verdict.allowed)}`;
  const witness =
    verdict.witness && markup`<span class="aside">${atInputs(inputs, verdict.witness)} ${truth}${allowed}</span>`;
  return markup`${stated} ${badge(verdict.status)} ${witness}`;
}

/** The recursions of which something is not known, and the commands that take them further. */
export function unsettled({ recursions, next }: Report): Section | null {
  if (recursions.length === 0) return null;
  const commands = next.map(
    ({ command, purpose }) => markup`<li><code>${cut(command, 600)}</code> <span class="aside">${purpose}</span></li>`,
  );
  const title = recursions.some(({ status }) => status === "refuted") ? "Why it diverges" : "What is open";
  const body = markup`${recursions.slice(0, MOST_RECURSIONS).map(recursion)}<ul class="commands">${commands}</ul>`;
  return { id: "unsettled", title, body };
}

function recursion(report: RecursionReport): Markup {
  const { name, line, reason, recurrence } = report;
  const equations =
    recurrence.length > 0 &&
    scrolling(`The recurrence of ${name}`, markup`<pre>${cut(recurrence.join("\n"), 6000)}</pre>`);
  return markup`<div class="card"><p><strong><code>${name}</code> (line ${line}) ${stateOf(report)}</strong>: ${reason}.</p>${equations}</div>`;
}

/** For a file that ends in a call on constants, the formulas of its functions are what its author came for. */
export function functions(reports: readonly Report[]): Section | null {
  if (reports.length === 0) return null;
  const typesetter = new Typesetter(BUDGET);
  const rows = reports.map(({ entry, inputs, result, cost: { exact, upper }, status }) => {
    const formula = (text: string | null): Content =>
      text === null ? "?" : typesetter.formula(parseFormula(text, inputs));
    const spent = [exact === null && upper !== null && "at most ", formula(upper)];
    return [markup`<code>${[entry, ...inputs].join(" ")}</code>`, formula(result.exact), spent, badge(status)];
  });
  return {
    id: "functions",
    title: "Functions",
    body: table("Functions", ["function", "result", "cost", "verdict"], rows),
  };
}

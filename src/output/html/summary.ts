/** The head of the page: verdict, type and cost, then whatever else the text report says first. */
import type { Analysis, Quantity } from "../../analysis/analysis.js";
import { sizeNames } from "../../analysis/question.js";
import { dominantTerms } from "../../logic/growth.js";
import { parseFormula } from "../../logic/parse.js";
import { printEntryType } from "../../dlpcf/inference/print.js";
import { remarkOn, shownCost } from "../report/functions.js";
import type { QuantityReport, RecursionReport, Report } from "../report/schema.js";
import { cut, styleOf } from "../report/style.js";
import {
  booleanWords,
  higherOrderAdvice,
  missing,
  pointLine,
  proofWords,
  showHint,
  sizeWords,
  stateOf,
  verdictWords,
  worstLine,
} from "../report/text.js";
import { callOf } from "../report/words.js";
import { type Content, type Markup, markup } from "./markup.js";
import { atInputs, badge, note, scrolling, type Section, table } from "./parts.js";
import { KATEX, texOf } from "./tex.js";
import { digits, Typesetter } from "./typeset.js";

const BUDGET = 20_000;
const MOST_RECURSIONS = 8;

export function summary(analysis: Analysis, report: Report): Markup {
  const { result, domain, hasData } = analysis;
  const typesetter = new Typesetter(BUDGET);
  const type = hasData
    ? markup`<code>${cut(report.type, 400)}</code>`
    : typesetter.math(printEntryType(analysis.inference, result && texOf(result), KATEX), report.type);
  const row = (name: string, content: Content): Markup =>
    markup`<div class="${name}"><dt>${name}</dt><dd>${content}</dd></div>`;
  const lines = (name: string, texts: readonly string[]): Content =>
    texts.length > 0 &&
    row(
      name,
      texts.map((text) => markup`<div>${cut(text, 400)}</div>`),
    );
  const spent = report.parametric?.cost ?? report.cost;
  const lack = note(report.higherOrder ? higherOrderAdvice(report) : missing(report));
  return markup`<section class="summary ${report.status}" aria-label="Summary">
    <p class="verdict">${badge(report.status)} <span>${cut(verdictWords(report), 400)}</span></p>
    <dl>
      ${row("type", type)}
      ${lines("assuming", report.assume)}
      ${row("cost", cost(analysis, analysis.cost, spent, typesetter) ?? lack)}
      ${lines("result", report.result.sizes ?? [])}
      ${domain && report.domain && row("domain", [markup`<div>It terminates when ${report.domain.when}.</div>`, cost(analysis, domain.cost, report.domain.cost, typesetter)])}
      ${lines("where", [...(report.booleans.length > 0 ? [booleanWords(report)] : []), ...sizeWords(report)])}
      ${lines("worst", report.worst === null ? [] : [worstLine(report, report.worst)])}
      ${report.bound !== null && row("bound", bound(analysis, report, typesetter))}
      ${lines(
        "at",
        report.points.map((point) => pointLine(report, point)),
      )}
      ${lines(
        "hints",
        report.hints.flatMap((hint) => showHint(hint, styleOf(false))),
      )}
      ${lines("proof", proofWords(report))}
      ${report.timedOut && row("time", "The time limit cut some work short; what stands here is proved.")}
    </dl>
  </section>`;
}

function cost(analysis: Analysis, quantity: Quantity, written: QuantityReport, typesetter: Typesetter): Markup | null {
  const { exact, upper } = quantity;
  if (upper === null) return null;
  const where = [...analysis.assumptions, ...(analysis.domain?.when ?? [])];
  const growth = typesetter.math(`O(${texOf(dominantTerms(upper, sizeNames(analysis), where))})`, written.class ?? "");
  const order = written.order !== written.class && markup`, which is <code>${written.order}</code>`;
  return markup`<span class="headline">${typesetter.quantity(quantity)}</span>
    <span class="aside">${exact === null ? "an upper bound" : "exact"}${analysis.program.parameters.length > 0 && [", in ", growth, order]}</span>`;
}

function bound({ bound: claim }: Analysis, { bound: verdict, inputs }: Report, typesetter: Typesetter): Content {
  if (claim === null || verdict === null) return null;
  const stated = claim.isClass
    ? markup`cost in <code>${cut(claim.text, 400)}</code>`
    : typesetter.math(`\\text{cost} \\le ${texOf(claim.formula)}`, `cost ≤ ${claim.text}`);
  const truth = verdict.cost === null ? "it diverges" : `the cost is ${digits(verdict.cost)}`;
  const allowed = verdict.allowed === null ? "" : ` and the bound is ${digits(verdict.allowed)}`;
  const why = verdict.witness === null ? verdict.reason : `${atInputs(inputs, verdict.witness)} ${truth}${allowed}`;
  return markup`${stated} ${badge(verdict.status)} ${why !== undefined && markup`<span class="aside">${why}</span>`}`;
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
  const rows = reports.map((report) => {
    const { result, status, sizes, inputs } = report;
    const { exact, upper, order } = shownCost(report);
    const formula = (text: string | null): Content =>
      text === null ? "?" : typesetter.formula(parseFormula(text, [...inputs, ...Object.keys(sizes)]));
    const spent = [exact === null && upper !== null && "at most ", formula(upper)];
    const remark = remarkOn(report);
    const verdict = [badge(status), remark !== null && markup` <span class="aside">${cut(remark, 200)}</span>`];
    return [markup`<code>${callOf(report)}</code>`, formula(result.exact), spent, order ?? "?", verdict];
  });
  const body = table("Functions", ["function", "result", "cost", "order", "verdict"], rows);
  return { id: "functions", title: "Functions", body };
}

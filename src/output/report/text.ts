/** A report as text. It leads with what the user came for: type, result, cost and verdict. */
import { present } from "../../base/errors.js";
import type { Status } from "../../analysis/analysis.js";
import { showExcerpt } from "./excerpt.js";
import { functionRows, remarkOn } from "./functions.js";
import { profileLines } from "./profile.js";
import type {
  BoundReport,
  Explanation,
  HintReport,
  PointReport,
  QuantityReport,
  RecursionReport,
  Report,
} from "./schema.js";
import { counted, harmless, indent, type Style, table } from "./style.js";
import { at, callOf, costWords, hasData, isClass, shortened, valuation } from "./words.js";

export const STRATEGY = { cbv: "by value", cbn: "by name" } as const;
const UNKNOWN = "no formula found";
/** A list of more ids is cut short. */
const MOST_IDS = 8;
const TRUST = "see docs/trust.md";

/** `rows` are further reports on the same file, shown as a table. */
export function renderReport(report: Report, style: Style, rows = report.functions ?? []): string {
  const heading = style.bold(harmless(`${report.file}: ${callOf(report)}`));
  if (report.skipped !== undefined) return `${heading}  ${harmless(remarkOn(report) ?? "")}\n`;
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

/** The table of a file's functions, without a report on an entry. */
export function renderTable(file: string, rows: readonly Report[], style: Style): string {
  const [first] = rows;
  const measure = first && `  ${style.dim(`(${first.metric} ${STRATEGY[first.strategy]})`)}`;
  const lines = first === undefined ? ["it defines no function"] : functionRows(rows, style);
  const more = "`--entry NAME` gives one function's report, with the meaning of its measures.";
  return paragraphs([[style.bold(harmless(file)) + (measure ?? "")], indent(lines), first ? [style.dim(more)] : []]);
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

function summary(report: Report, style: Style): string[] {
  const { type, result, cost, bound, points, parametric, domain, worst } = report;
  const spent = (quantity: QuantityReport): string =>
    style.bold(costWords(quantity) ?? missing(report)) + `   ${style.dim(growthWords(report, quantity))}`.trimEnd();
  const rows = [["type", harmless(type)]];
  const add = (name: string, lines: readonly string[]): void =>
    lines.forEach((line, position) => rows.push([position === 0 ? name : "", line]));
  if (report.booleans.length > 0) add("where", [booleanWords(report)]);
  add("assuming", report.assume.length > 0 ? [harmless(report.assume.join(" and "))] : []);
  if (!report.higherOrder) {
    // Of data there is no formula to look for.
    add("result", hasData(report) && result.exact === null ? (result.sizes ?? []) : [result.exact ?? missing(report)]);
    add("cost", [spent(cost)]);
  } else if (parametric !== null) add("cost", [spent(parametric.cost)]);
  if (domain !== null) {
    const formulas = [
      domain.result.exact && `result ${domain.result.exact}`,
      domain.cost.upper && `cost ${spent(domain.cost)}`,
    ];
    add("domain", [`it terminates when ${domain.when}`, ...formulas.filter((line) => line !== null)]);
  }
  add("where", sizeWords(report));
  if (worst !== null) add("worst", [worstLine(report, worst)]);
  if (bound !== null) add("bound", [boundLine(report, bound, style)]);
  add("verdict", [`${marked(report.status, style)}: ${verdictWords(report)}`]);
  add("proof", proofWords(report));
  if (report.higherOrder && parametric === null) add("numbers", [higherOrderAdvice(report)]);
  if (report.timedOut) add("time", ["the time limit cut some work short; what stands here is proved"]);
  rows.push(...points.map((point) => ["at", pointLine(report, point)]));
  return table(rows, (cell, _row, column) => (column === 0 ? style.dim(cell) : cell));
}

/** The class where its variables are the inputs, and the order unless it reads the same. */
export function growthWords({ parameters: inputs, sizes }: Report, quantity: QuantityReport): string {
  if (quantity.order === null || inputs.length === 0) return "";
  const isMeasured = Object.keys(sizes).length > 0;
  const isSame = inputs.length === 1 && quantity.class?.replaceAll(inputs[0] ?? "", "n") === quantity.order;
  if (isMeasured || quantity.class === quantity.order) return quantity.order;
  return isSame ? `${quantity.class}` : `${quantity.class}, which is ${quantity.order}`;
}

/** An input that stands for itself needs no words. */
export function sizeWords({ sizes, parameters }: Report): string[] {
  const measures = Object.entries(sizes).filter(
    ([name, meaning]) => !parameters.includes(name) || !meaning.endsWith(` ${name}`),
  );
  return measures.map(([name, meaning]) => harmless(`${name} is ${meaning}`));
}

export function worstLine(report: Report, { size, inputs, cost, upper }: NonNullable<Report["worst"]>): string {
  return `of those tried at size ${size}, ${valuation(report, inputs)} costs ${cost}${upper === null ? "" : `, and the bound is ${upper}`}`;
}

/** What checked the claims. Nothing where there is none. */
export function proofWords(report: Report): string[] {
  const { proof, termination, domain, inputs, higherOrder } = report;
  if (termination.status !== "proved" && domain === null) return [];
  if (proof === null) {
    const grounds =
      inputs.length === 0 && !higherOrder ? "the program's only run" : "its obligations, which need no lemma";
    return [`not checked by the kernel: it rests on ${grounds}`];
  }
  const relations = hasData(report) || higherOrder ? "the relations over sizes" : "the recurrences";
  const claims = domain === null ? "termination and the formulas" : "the domain and its formulas";
  const checked = `the kernel in Maude checked ${claims} against ${proof.about === "index" ? "the index program" : relations}`;
  const assumed = proof.assumed.length === 0 ? "" : `, with ${counted(proof.assumed.length, "step")} on Z3's word`;
  return [`${checked}${assumed} (${TRUST})`];
}

export function booleanWords({ booleans }: Report): string {
  return `${booleans.join(", ")} ${booleans.length === 1 ? "is a Bool" : "are Bools"}: 0 for false, 1 for true`;
}

export function missing({ termination, domain }: Report): string {
  if (termination.status === "open" && domain !== null) return "no formula found for all inputs";
  return termination.status === "refuted" ? "no formula, since it can diverge" : UNKNOWN;
}

export function higherOrderAdvice({ entry }: Report): string {
  return `${entry} takes a function, on which its cost depends: define a function that applies it to one, and name that with --entry`;
}

function marked(status: Status, style: Style): string {
  return style[status](status);
}

export function verdictWords(report: Report): string {
  const { termination, obligations, bound, assume, parametric } = report;
  const total = counted(obligations.length, "obligation");
  const unproved = obligations.filter(({ status }) => status !== "proved").length;
  if (termination.status === "refuted") return `it diverges${at(report, termination.witness ?? [])}`;
  const inputs = assume.length > 0 ? ` on all inputs with ${harmless(assume.join(" and "))}` : " on all inputs";
  const limited = parametric?.assumes.some((text) => text.includes(".result")) ? ", with results within limits" : "";
  const terminates = !report.higherOrder
    ? `it terminates${report.inputs.length > 0 ? inputs : ""}`
    : parametric === null
      ? "the type holds"
      : `it terminates${inputs}, if the functions given to it do${limited}`;
  const isOpen = unproved > 0 || termination.status === "open";
  const tally = obligations.length === 0 ? "" : isOpen ? ` (${unproved} of ${total} open)` : ` (${total} closed)`;
  const state = (isOpen ? "termination is not proved" : terminates) + tally;
  if (bound === null) return state;
  const claim = { proved: "the bound holds", refuted: "the bound fails", open: "the bound is not decided" };
  return `${claim[bound.status]}; ${state}`;
}

export function boundLine(report: Report, bound: BoundReport, style: Style): string {
  const claim = `cost ${isClass(bound) ? "in" : "<="} ${harmless(bound.claim)} is ${marked(bound.status, style)}`;
  if (bound.witness === null) return bound.reason === undefined ? claim : `${claim}: ${bound.reason}`;
  const truth = bound.cost === null ? "it diverges" : `the cost is ${bound.cost}`;
  const allowed = bound.allowed === null ? "" : ` and the bound is ${bound.allowed}`;
  return `${claim}${at(report, bound.witness)}: ${truth}${allowed}${bound.replayed ? " (replayed on the machine)" : ""}`;
}

export function pointLine(report: Report, point: PointReport): string {
  const { inputs, result, exception, cost, upper, reason, reduced } = point;
  const ending =
    exception === undefined ? `result ${shortened(result ?? "unknown")}` : `exception ${shortened(exception)}`;
  const allowed = upper === null || report.cost.exact !== null ? "" : `, bound ${upper}`;
  const remark = reason ?? (reduced ? "the index program gives the same in Maude" : null);
  const numbers = `${ending}, cost ${cost ?? "unknown"}${allowed}${remark === null ? "" : ` (${remark})`}`;
  return `${valuation(report, inputs) || "no inputs"}: ${result === null && cost === null ? reason : numbers}`;
}

export function showHint({ text, line, status, fixed, waitsFor, reason, failure }: HintReport, style: Style): string[] {
  const word = {
    proved: `${style.proved("is proved")}${fixed.length === 0 ? "" : ` for the calls made here (${fixed.join(", ")})`}`,
    failed: style.refuted("fails"),
    open: style.open("is open"),
    unused: "is not used: the entry reaches no function of that name",
  };
  const title = `${style.bold("Hint")} \`${harmless(text)}\`${line === null ? "" : ` (line ${line})`} ${word[status]}`;
  if (reason !== undefined) return [`${title}: ${harmless(reason)}`];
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
  const rows = [["why", harmless(recursion.reason)], ...(ids === "" ? [] : [["obligations", ids]])];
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

function leftOut({ functionsLeftOut: count = 0 }: Report): string[] {
  return count === 0 ? [] : [`and ${count} more, which --all shows`];
}

function explain({ obligations }: Report, explanation: Explanation, style: Style): string[][] {
  const { recurrences, lemmas } = explanation;
  const origin = { guess: "", hint: ", from a hint", bound: ", from the bound" };
  const lemmaLines = lemmas.flatMap(({ id, facts, onIndex, source, method, uses, cases }) => [
    ...facts.map((fact, position) => `${position === 0 ? style.bold(id) : " ".repeat(id.length)}  ${fact}`),
    ...onIndex.map((fact) => `${" ".repeat(id.length)}  ${style.dim("that is,")} ${fact}`),
    style.dim(`    ${method}${uses.length === 0 ? "" : `, using ${uses.join(", ")}`}${origin[source]}`),
    ...cases.map(
      ({ assumptions, goal, by }) =>
        `    ${[assumptions.join(", "), "⊢", goal].join(" ").trim()}  ${style.dim(`[${by}]`)}`,
    ),
  ]);
  const said = new Map<string, string>();
  const obligationLines = obligations.flatMap(({ id, statement, status, reason, line, column }, position) => {
    const { rule, source, remaining } = present(explanation.obligations[position]);
    const first = said.get(remaining.join());
    if (first === undefined) said.set(remaining.join(), id);
    const left =
      first === undefined
        ? [
            "    it holds if these calls form no endless chain:",
            ...indent(
              remaining.map((one) => harmless(one)),
              6,
            ),
          ]
        : [`    the same is left to show as for ${first}`];
    return [
      `${style.bold(id)}  ${statement}`,
      style.dim(`    from (${rule}) at ${line}:${column}: ${harmless(source)}`),
      `    ${marked(status, style)}: ${reason}`,
      ...(remaining.length === 0 ? [] : left),
    ];
  });
  return [
    section("Recurrences", recurrences.flat(), style),
    section("Lemmas", lemmaLines, style),
    section("Obligations", obligationLines, style),
  ];
}

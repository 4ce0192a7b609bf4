/** The obligations, the equations and the derivation. The script copies from these lists to describe a subterm. */
import type { Analysis, DecidedObligation } from "../../analysis/analysis.js";
import { MAX_TERM_LENGTH, type Step, stepsOf } from "../../dlpcf/derivation/steps.js";
import type { Judgement, LinearType } from "../../dlpcf/inference/derivation.js";
import { callOf, type IndexSymbol, type IndexTerm } from "../../dlpcf/inference/index-term.js";
import type { Notation } from "../../dlpcf/inference/notation.js";
import { printEquation, printIndex, printObligation, printScope, printType } from "../../dlpcf/inference/print.js";
import { visitCalls } from "../../dlpcf/inference/traverse.js";
import { openingOf } from "../report/excerpt.js";
import { statementsOnIndex } from "../report/explanation.js";
import { counted } from "../report/style.js";
import { printTerm } from "../../core/print.js";
import { type Content, joined, type Markup, markup } from "./markup.js";
import { badge, note, omitted, type Section } from "./parts.js";
import { Typesetter } from "./typeset.js";

const MOST_STEPS = 2500;
const MOST_SYMBOLS = 1500;
const MOST_OBLIGATIONS = 500;
/** For one subterm, and for one context. */
const MOST_LINKS = 12;
/** Lemmas that are spelt out under one obligation. */
const MOST_CITED = 4;
/** Deeper premises stand beside their conclusion and not within it. */
const MOST_NESTING = 24;
/** Proved obligations are folded when there are more than this. */
const MOST_UNFOLDED = 12;
const BUDGETS = { obligations: 15_000, equations: 25_000, derivation: 40_000 };
const LEMMAS = markup`<code>pcf-maude analyze --explain</code> prints the lemmas that they cite.`;
const WORST_FIRST = ["refuted", "open", "proved"];

export class Theory {
  /** The first steps of the derivation: those that the page holds. */
  readonly steps: readonly Step[];
  private readonly size: number;
  private readonly symbols: readonly IndexSymbol[];
  private readonly decided: readonly DecidedObligation[];
  private readonly madeBy = new Map<number, IndexSymbol[]>();

  constructor(private readonly analysis: Analysis) {
    const { inference, obligations } = analysis;
    const { root, auxiliary } = inference.derivation();
    const steps = stepsOf(root);
    this.steps = steps.slice(0, MOST_STEPS);
    this.size = steps.length;
    this.symbols = [...inference.program.symbols, ...auxiliary];
    this.decided = obligations.toSorted((a, b) => WORST_FIRST.indexOf(a.status) - WORST_FIRST.indexOf(b.status));
    for (const symbol of this.symbols) {
      const made = this.madeBy.get(symbol.origin.term) ?? [];
      this.madeBy.set(symbol.origin.term, made);
      made.push(symbol);
    }
  }

  obligations(): Section {
    const typesetter = new Typesetter(BUDGETS.obligations);
    const onIndex = statementsOnIndex(this.analysis);
    const grounds = ({ lemmas, remaining }: DecidedObligation): Content => {
      const left = remaining();
      const stated = lemmas
        .slice(0, MOST_CITED)
        .flatMap((id) => (onIndex.get(id) ?? []).map((fact) => `${id}: ${fact}`));
      const lines = left.length === 0 ? stated : ["It holds if these calls form no endless chain:", ...left];
      return lines.map((line) => markup`<div class="aside"><code>${line}</code></div>`);
    };
    const item = (decided: DecidedObligation): Markup => {
      const { obligation, status, reason } = decided;
      return markup`<li id="obligation-${obligation.id}">
        <div class="statement">${typesetter.printed((notation) => printObligation(obligation, notation))}</div>
        <div class="aside">${badge(status)} ${obligation.id}, line ${obligation.span.start.line}: ${reason}</div>
        <div class="aside">From the rule (${obligation.rule}) at <code>${openingOf(this.analysis.source, obligation.span)}</code></div>
        ${grounds(decided)}
      </li>`;
    };
    const shown = this.decided.slice(0, MOST_OBLIGATIONS);
    const list = (items: readonly DecidedObligation[]): Content =>
      items.length > 0 && markup`<ul class="facts">${items.map(item)}</ul>`;
    const unproved = list(shown.filter(({ status }) => status !== "proved"));
    const proved = shown.filter(({ status }) => status === "proved");
    const body = [
      note(
        "Each says that an index is defined. Together they hold exactly when the program terminates, by the paper's theorem. ",
        LEMMAS,
      ),
      unproved,
      proved.length > MOST_UNFOLDED
        ? markup`<details><summary>${proved.length} proved</summary>${list(proved)}</details>`
        : list(proved),
      omitted(this.decided.length - shown.length, "analyze --explain"),
    ];
    return { id: "obligations", title: "Obligations", body: shown.length === 0 ? note("There are none.") : body };
  }

  derivation(): Section {
    const body = markup`<details id="equations"><summary>The equations: ${counted(this.symbols.length, "symbol")}</summary>
        ${this.equations()}${omitted(this.symbols.length - MOST_SYMBOLS, "derive")}
      </details>
      <details id="judgements"><summary>The derivation: ${counted(this.size, "judgement")}</summary>
        ${note("Each conclusion stands above its premises, with the number that ", markup`<code>pcf-maude derive</code>`, " gives it.")}
        ${this.judgements()}${omitted(this.size - MOST_STEPS, "derive")}
      </details>`;
    return { id: "derivation", title: "Derivation", body };
  }

  private equations(): Markup {
    const typesetter = new Typesetter(BUDGETS.equations);
    const items = this.symbols.slice(0, MOST_SYMBOLS).map((symbol) => {
      const { name, equations, meaning, origin } = symbol;
      const printers = equations.map((equation) => (notation: Notation) => printEquation(symbol, equation, notation));
      if (equations.length === 0) printers.push((notation) => printIndex(callOf(symbol), notation));
      return markup`<li id="symbol-${name}">
        ${printers.map((print) => markup`<div class="statement">${typesetter.printed(print)}</div>`)}
        <div class="aside">${meaning}, line ${origin.span.start.line}${equations.length === 0 && "; the caller specifies it"}</div>
      </li>`;
    });
    return markup`<ul class="facts">${items}</ul>`;
  }

  /** The rest of a program follows each definition, so that a long file does not drift to the right. */
  private judgements(): Markup {
    const typesetter = new Typesetter(BUDGETS.derivation);
    const tree = (number: number, parent: number | null, nesting: number): Content => {
      const step = this.steps[number - 1];
      if (step === undefined) return null;
      const { premises, judgement } = step;
      const own = this.judgement(step, parent, typesetter);
      const nested = nesting >= MOST_NESTING ? 0 : judgement.rule === "Def" ? 1 : premises.length;
      const inner = premises.slice(0, nested).map((premise) => tree(premise, number, nesting + 1));
      const later = premises.slice(nested).map((premise) => tree(premise, number, nesting));
      const first =
        nested === 0
          ? markup`<div class="leaf">${own}</div>`
          : markup`<details open><summary>${own}</summary>${inner}</details>`;
      return markup`${first}${later}`;
    };
    return markup`<div class="tree">${tree(1, null, 0)}</div>`;
  }

  private judgement({ number, judgement }: Step, parent: number | null, typesetter: Typesetter): Markup {
    const { rule, term, scope, context, type, weight } = judgement;
    const entries = [...context]
      .slice(0, MOST_LINKS)
      .map(
        ([{ name }, declared]) =>
          markup`<code>${name}</code> : ${typesetter.printed((notation) => printType(declared, notation))}`,
      );
    const symbols = this.symbolsOf(judgement);
    const obligations = this.decided
      .slice(0, MOST_OBLIGATIONS)
      .filter(
        ({ obligation: { symbol, span } }) =>
          symbols.includes(symbol) ||
          (term.span.start.offset <= span.start.offset && span.end.offset <= term.span.end.offset),
      );
    const part = (name: string, content: Content): Markup => markup`<span data-part="${name}">${content}</span>`;
    const assumed = [
      ...(scope === null
        ? []
        : [
            part(
              "scope",
              typesetter.printed((notation) => printScope(scope, notation)),
            ),
          ]),
      ...(context.size === 0 ? [] : [part("context", [joined(entries, ", "), context.size > MOST_LINKS && ", …"])]),
    ];
    return markup`<span class="judgement" id="step-${number}" data-parent="${parent}"
        data-from="${term.span.start.offset}" data-to="${term.span.end.offset}" data-line="${term.span.start.line}"
        data-symbols="${symbols.map(({ name }) => name).join(" ")}" data-count="${obligations.length}"
        data-obligations="${obligations
          .slice(0, MOST_LINKS)
          .map(({ obligation }) => obligation.id)
          .join(" ")}">
      <span class="rule">${number} ${part("rule", rule)}</span>
      ${assumed.length > 0 && markup`<span class="assumed">${joined(assumed, "; ")}</span>`}
      <span class="concluded">${typesetter.math("\\vdash", "⊢")}<sub>${part(
        "weight",
        typesetter.printed((notation) => printIndex(weight, notation)),
      )}</sub>
      ${part("term", markup`<code>${printTerm(term, { maxLength: MAX_TERM_LENGTH })}</code>`)} :
      ${part(
        "type",
        typesetter.printed((notation) => printType(type, notation)),
      )}</span>
    </span>`;
  }

  /** Those that its type and weight mention, and those that its rule made. */
  private symbolsOf({ term, type, weight }: Judgement): IndexSymbol[] {
    const symbols = new Set<IndexSymbol>();
    for (const index of [...indicesIn(type), weight]) visitCalls(index, ({ symbol }) => symbols.add(symbol));
    return [...new Set([...symbols, ...(this.madeBy.get(term.id) ?? [])])].slice(0, MOST_LINKS);
  }
}

function indicesIn(type: LinearType): IndexTerm[] {
  if ("index" in type) return [type.index];
  return type.kind === "arrow"
    ? [...indicesIn(type.from), ...indicesIn(type.to)]
    : [type.potential, ...indicesIn(type.body)];
}

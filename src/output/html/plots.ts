/** The proved cost against measured runs, by value beside by name. */
import type { Analysis } from "../../analysis/analysis.js";
import { STRATEGY } from "../report/text.js";
import { plotBySize } from "./by-size.js";
import { chart } from "./chart.js";
import type { PageContent } from "./content.js";
import { type Content, type Markup, markup } from "./markup.js";
import { atValues, note, type Section } from "./parts.js";
import { refutationOf, type Series, seriesOf, type View, viewsOf } from "./series.js";
import { Typesetter } from "./typeset.js";

const BUDGET = 10_000;
const MACHINE = { cbv: "CEK machine", cbn: "Krivine machine" } as const;

export function plots({ analysis, other }: PageContent): Section | null {
  if (analysis.program.inputs === null) return null;
  const typesetter = new Typesetter(BUDGET);
  if (analysis.hasData) {
    const plot = plotBySize(analysis);
    return (
      plot && {
        id: "plots",
        title: "Proved and measured",
        body: markup`<div class="pair">${panel(analysis, plot, typesetter)}</div>`,
      }
    );
  }
  const along = (one: Analysis, view: View | null): Markup =>
    panel(one, view && { view, series: seriesOf(one, view) }, typesetter);
  const pair = (view: View | null): Markup => {
    const own = along(analysis, view);
    const strategy = STRATEGY[analysis.strategy === "cbv" ? "cbn" : "cbv"];
    const second =
      typeof other === "string"
        ? markup`<figure class="card"><figcaption><h3>${strategy}</h3></figcaption>${note(other)}</figure>`
        : along(other, view);
    return markup`<div class="pair">${analysis.strategy === "cbv" ? [own, second] : [second, own]}</div>`;
  };
  const views = viewsOf(analysis);
  if (views.length === 0) return { id: "plots", title: "By value and by name", body: pair(null) };
  const choices = views.map(
    ({ title }, position) =>
      markup`<label><input type="radio" name="view" value="${position}" autocomplete="off" ${position === 0 && "checked"}> ${title}</label>`,
  );
  const body = markup`${views.length > 1 && markup`<fieldset class="views"><legend>Along</legend>${choices}</fieldset>`}
    ${views.map((view, position) => markup`<div class="view" data-view="${position}" ${position > 0 && "hidden"}>${pair(view)}</div>`)}`;
  return { id: "plots", title: "Proved and measured", body };
}

/** A program without inputs has no view, and its panel is a number. */
function panel(analysis: Analysis, plot: ReturnType<typeof plotBySize>, typesetter: Typesetter): Markup {
  const { strategy, metric, cost } = analysis;
  const heading = markup`<figcaption><h3>${STRATEGY[strategy]}</h3> ${typesetter.quantity(cost) ?? lack(analysis)}</figcaption>`;
  if (plot === null) return markup`<figure class="card">${heading}</figure>`;
  const { view, series } = plot;
  const label = `The ${metric} ${STRATEGY[strategy]} against ${view.axis}, with ${series.runs.length} measured runs`;
  return markup`<figure class="card">${heading}${chart(series, view, metric, label)}${legend(analysis, series)}</figure>`;
}

function lack({ termination, timedOut, program }: Analysis): Markup {
  const words =
    termination.status === "refuted"
      ? `diverges${atValues(program, termination.witness)}`
      : `no formula found${timedOut ? " in the time given" : ""}`;
  return markup`<span class="aside">${words}</span>`;
}

function legend(analysis: Analysis, series: Series): Markup {
  const { cost, strategy, program, hasData } = analysis;
  const key = (kind: string, words: string): Content => markup`<li><span class="key ${kind}"></span>${words}</li>`;
  const refutation = refutationOf(analysis);
  const witness = atValues(program, refutation?.witness ?? []);
  return markup`<ul class="legend">
    ${series.proved.length > 0 && key("proved", cost.exact === null ? "proved upper bound" : "proved cost")}
    ${series.runs.length > 0 && key("run", `${hasData ? "the dearest runs found on" : "runs of"} the ${MACHINE[strategy]}`)}
    ${series.stopped.length > 0 && key("stopped", "run stopped before its end")}
    ${series.claimed.length > 0 && key("claimed", "your bound")}
    ${series.counterexample !== null && key("counterexample", `${refutation?.cost === null ? "diverges" : "counterexample"}${witness}`)}
  </ul>`;
}

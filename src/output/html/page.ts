/** The report as one page that needs no network: its styles, fonts, pictures and script are all within it. */
import type { Report } from "../report/schema.js";
import { STRATEGY } from "../report/text.js";
import { callOf } from "../report/words.js";
import type { PageContent } from "./content.js";
import { type MathAssets, mathStyles } from "./fonts.js";
import { forests } from "./forest.js";
import { Markup, markup } from "./markup.js";
import { plots } from "./plots.js";
import { annotatedSource } from "./source.js";
import { functions, summary, unsettled } from "./summary.js";
import { Theory } from "./theory.js";

export interface Assets {
  /** The style sheets and the script in `assets/`. */
  readonly styles: string;
  readonly script: string;
  readonly math: MathAssets;
}

const POLICY =
  "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; font-src data:; img-src data:";

/** `rows` are further reports on the same file. */
export function renderPage(content: PageContent, report: Report, rows: readonly Report[], assets: Assets): string {
  const theory = content.analysis.typed ? new Theory(content.analysis) : null;
  const sections = [
    unsettled(report),
    functions(rows),
    annotatedSource(content, theory?.steps ?? []),
    plots(content),
    forests(content),
    theory?.obligations() ?? null,
    theory?.derivation() ?? null,
  ].filter((section) => section !== null);
  const file = report.file === "-" ? "standard input" : report.file;
  const body = markup`<header>
      <div><h1><code>${callOf(report)}</code></h1>
      <p class="aside">${file} · ${report.metric} ${STRATEGY[report.strategy]}</p></div>
      <button id="theme" type="button" hidden></button>
    </header>
    <main>
      ${summary(content.analysis, report)}
      <nav aria-label="Sections">${sections.map(({ id, title }) => markup`<a href="#${id}">${title}</a>`)}</nav>
      ${sections.map(({ id, title, body }) => markup`<section id="${id}"><h2>${title}</h2>${body}</section>`)}
    </main>
    <footer class="aside">Written by pcf-maude, after Dal Lago and Petit, <cite>The Geometry of Types</cite> (POPL 2013).</footer>`;
  return markup`<!doctype html>
    <html lang="en">
    <head>
    <meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${POLICY}">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>${report.entry}: ${report.status} · ${file}</title>
    <link rel="icon" href="data:,">
    <style>${new Markup(mathStyles(assets.math, body))}</style>
    <style>${new Markup(assets.styles)}</style>
    </head>
    <body>${body}<script type="module">${new Markup(assets.script)}</script></body>
    </html>
  `.text;
}

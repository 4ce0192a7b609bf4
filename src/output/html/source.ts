/** The source, shaded by cost and cut into pieces that each belong to one subterm. */
import type { Step } from "../../dlpcf/derivation/steps.js";
import type { ProfileRow } from "../../analysis/profile/profile.js";
import { counted } from "../report/style.js";
import type { PageContent } from "./content.js";
import { KINDS, kindsOf } from "./highlight.js";
import { type Content, type Markup, markup } from "./markup.js";
import { atValues, note, type Section } from "./parts.js";
import { SHADES, type Shading, shadingOf } from "./shading.js";
import { shares } from "./shares.js";
import { Typesetter } from "./typeset.js";

const MOST_CHARACTERS = 200_000;
const BUDGET = 10_000;

export function annotatedSource(content: PageContent, steps: readonly Step[]): Section {
  const shading = shadingOf(content);
  const facts = steps.map((step) => factsOf(step, content, shading));
  const body = markup`<div class="workbench">
    <div>
      <div id="code" class="card" tabindex="0" role="group" aria-label="The source" aria-describedby="keys">${lines(content, steps, shading)}</div>
      ${scale(content)}
    </div>
    <aside id="inspector" class="card" aria-label="The chosen subterm" data-facts="${JSON.stringify(facts)}">
      <div class="moves" hidden>
        <button type="button" data-move="ArrowLeft">← Previous</button>
        <button type="button" data-move="ArrowUp">↑ Enclosing</button>
        <button type="button" data-move="ArrowRight">Next →</button>
      </div>
      <div id="chosen" aria-live="polite"></div>
      <p id="keys" class="note">Choose a subterm to see its type, equations and obligations: click it, or go to the
        source with <kbd>Tab</kbd> and use the arrow keys.</p>
    </aside>
    ${shares(content)}
  </div>`;
  return { id: "source", title: content.sample === null ? "Source" : "Where the cost is", body };
}

function factsOf({ judgement }: Step, { analysis }: PageContent, { activity }: Shading): string {
  const known = activity.get(judgement.term);
  if (known === undefined) return "";
  const spent =
    known.within === 0
      ? ""
      : `, and its text bears ${known.within / Number(analysis.inference.lowered.scale)} of the ${analysis.metric}`;
  return `it is evaluated ${counted(known.runs, "time")}${spent}`;
}

function scale({ analysis: { program, metric }, sample }: PageContent): Content {
  if (sample === null) return null;
  const swatches = Array.from({ length: SHADES }, (_, shade) => markup`<span class="swatch shade${shade + 1}"></span>`);
  const at = atValues(program, sample.inputs);
  const meaning = `A stronger colour marks what runs more often, in a function with more of the ${metric}${sample.finished ? "" : " as the run begins"}${at}.`;
  return markup`<p id="scale" class="note" data-at="${at.trim()}">${swatches} ${meaning}</p>`;
}

function lines({ analysis, profile }: PageContent, steps: readonly Step[], shading: Shading): Content {
  const source = analysis.source.slice(0, MOST_CHARACTERS).trimEnd();
  const [owners, kinds] = [innermostSteps(source.length, steps), kindsOf(analysis.source, analysis.program.language)];
  const shades = shadesBySpan(steps, shading);
  const typesetter = new Typesetter(BUDGET);
  const starting = new Map<number | undefined, ProfileRow[]>();
  for (const row of profile.rows)
    starting.set(row.owner?.span.start.line, [...(starting.get(row.owner?.span.start.line) ?? []), row]);

  const piece = (from: number, to: number): Content => {
    const [text, kind, step] = [source.slice(from, to), KINDS[kinds[from] ?? 0], owners[from] ?? 0];
    if (step === 0 || kind === "comment") return kind ? markup`<span class="${kind}">${text}</span>` : text;
    return markup`<span class="${kind} shade${shades[step - 1]}" data-step="${step}" data-at="${from}">${text}</span>`;
  };
  let offset = 0;
  const rows = source.split("\n").map((line, position) => {
    const [start, end] = [offset + line.length - line.trimStart().length, offset + line.length];
    const pieces: Content[] = [source.slice(offset, start)];
    for (let from = start, to = start + 1; to <= end; to++) {
      if (to < end && owners[to] === owners[from] && kinds[to] === kinds[from]) continue;
      pieces.push(piece(from, to));
      from = to;
    }
    offset = end + 1;
    const captions = (starting.get(position + 1) ?? []).map((row) => caption(row, analysis.metric, typesetter));
    return markup`${captions}<div class="line" data-number="${position + 1}"><code>${pieces}</code></div>`;
  });
  return [rows, analysis.source.length > MOST_CHARACTERS && note("The rest of the file is left out.")];
}

/** Above a function, what the profile proves of it. */
function caption({ owner, calls, cost, dominant }: ProfileRow, metric: string, typesetter: Typesetter): Markup | null {
  const [count, share] = [calls && typesetter.quantity(calls), typesetter.quantity(cost)];
  if (count === null && share === null) return null;
  return markup`<div class="caption"><code>${owner?.name}</code>
    ${count && markup`<span>calls ${count}</span>`} ${share && markup`<span>${metric} ${share}</span>`}
    ${dominant && markup`<span class="dominant">dominates</span>`}</div>`;
}

/** For each character, the number of the smallest subterm around it, or 0. Of equal ones the outermost counts. */
function innermostSteps(length: number, steps: readonly Step[]): Int32Array {
  const size = ({ judgement: { term } }: Step): number => term.span.end.offset - term.span.start.offset;
  const owners = new Int32Array(length);
  // A definition has the span of its value, and the type of the rest of the program.
  const written = steps.filter(({ judgement }) => judgement.rule !== "Def");
  for (const { number, judgement } of written.toSorted((a, b) => size(b) - size(a) || b.number - a.number)) {
    owners.fill(number, judgement.term.span.start.offset, judgement.term.span.end.offset);
  }
  return owners;
}

/** A polymorphic function has a subterm for each instance, and its text takes the strongest of their shades. */
function shadesBySpan(steps: readonly Step[], { shadeOf }: Shading): number[] {
  const keyOf = ({ judgement: { term } }: Step): string => `${term.span.start.offset} ${term.span.end.offset}`;
  const shades = new Map<string, number>();
  for (const step of steps) {
    const shade = step.judgement.rule === "Def" ? 0 : shadeOf(step.judgement.term);
    shades.set(keyOf(step), Math.max(shades.get(keyOf(step)) ?? 0, shade));
  }
  return steps.map((step) => shades.get(keyOf(step)) ?? 0);
}

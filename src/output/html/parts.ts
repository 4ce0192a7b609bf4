/** Small pieces that several sections share. */
import type { Status } from "../../analysis/analysis.js";
import { inputNames } from "../../analysis/question.js";
import { showInputs } from "../../analysis/show.js";
import type { Program } from "../../core/term.js";
import type { Value } from "../../core/value.js";
import { type Content, type Markup, markup } from "./markup.js";
import { digits } from "./typeset.js";

export interface Section {
  readonly id: string;
  readonly title: string;
  readonly body: Content;
}

const SIGNS = { proved: "✓", refuted: "✕", open: "?" } as const;

export function badge(status: Status): Markup {
  return markup`<span class="badge ${status}"><span aria-hidden="true">${SIGNS[status]}</span> ${status}</span>`;
}

/** ` at x = 3, y = 2`, or nothing without inputs. */
export function atInputs(names: readonly string[], values: readonly string[]): string {
  const parts = values.map((value, position) => `${names[position]}\u00a0=\u00a0${digits(value)}`);
  return parts.length === 0 ? "" : ` at ${parts.join(", ")}`;
}

export function atValues(program: Program, values: readonly Value[]): string {
  return atInputs(inputNames(program), showInputs(program, values));
}

export function note(...content: readonly Content[]): Markup {
  return markup`<p class="note">${content}</p>`;
}

/** Says that a list was cut short, and which command prints the rest. */
export function omitted(count: number, command: string): Content {
  return (
    count > 0 && note(`${count} more are left out here; `, markup`<code>pcf-maude ${command}</code> prints them all.`)
  );
}

/** A keyboard must be able to reach what scrolls. */
export function scrolling(label: string, content: Content): Markup {
  return markup`<div class="scroll" tabindex="0" role="group" aria-label="${label}">${content}</div>`;
}

export function table(label: string, head: readonly Content[], rows: readonly (readonly Content[])[]): Markup {
  const body = rows.map(
    ([first, ...others]) =>
      markup`<tr><th scope="row">${first}</th>${others.map((cell) => markup`<td>${cell}</td>`)}</tr>`,
  );
  const heads = head.map((cell) => markup`<th scope="col">${cell}</th>`);
  return scrolling(label, markup`<table><thead><tr>${heads}</tr></thead><tbody>${body}</tbody></table>`);
}

/** Mathematics, typeset by KaTeX while the page is built. */
import katex from "katex";
import type { Formula } from "../../logic/formula.js";
import { printFormula } from "../../logic/print.js";
import { type Notation, TEXT } from "../../dlpcf/inference/notation.js";
import type { Quantity } from "../../analysis/analysis.js";
import { cut } from "../report/style.js";
import { Markup, markup } from "./markup.js";
import { KATEX, texOf } from "./tex.js";

/** In characters. A longer formula is shown as text, and a longer text is cut. */
const LONGEST_TEX = 2500;
const LONGEST_TEXT = 4000;
/** A numeral cannot be broken across lines once it is typeset. */
const LONG_NUMERAL = /\d{60}/;

/** Each character of TeX becomes dozens in the page, so past its budget a typesetter gives plain text. */
export class Typesetter {
  constructor(private budget: number) {}

  math(tex: string, plain: string): Markup {
    if (tex.length > Math.min(this.budget, LONGEST_TEX) || LONG_NUMERAL.test(tex)) {
      return markup`<span class="plain">${cut(plain, LONGEST_TEXT)}</span>`;
    }
    this.budget -= tex.length;
    // KaTeX sets the dot of a monus as high as over a capital, unless the sign has no height.
    return new Markup(katex.renderToString(tex.replaceAll("\\dot{-}", "\\dot{\\smash{-}}"), { strict: false }));
  }

  /** What a printer of indices, types or equations writes. */
  printed(print: (notation: Notation) => string): Markup {
    return this.math(this.budget > 0 ? print(KATEX) : " ", print(TEXT));
  }

  formula(formula: Formula): Markup {
    return this.math(texOf(formula), printFormula(formula));
  }

  /** Null where no formula is proved. */
  quantity({ exact, upper }: Quantity): Markup | null {
    if (exact !== null) return this.formula(exact);
    return upper && this.math(`\\le ${texOf(upper)}`, `≤ ${printFormula(upper)}`);
  }
}

/** A long number keeps its ends and says its length. */
export function digits(value: bigint | string): string {
  const text = `${value}`;
  if (!/^\d+$/.test(text)) return cut(text, 120);
  return text.length <= 40 ? text : `${text.slice(0, 8)}…${text.slice(-8)} (${text.length} digits)`;
}

/** KaTeX's style sheet with its fonts put in place, and with the notices that their licences ask for. */
import type { Markup } from "./markup.js";

export interface MathAssets {
  readonly styles: string;
  readonly licence: string;
  /** A file that the style sheet names, in base 64. */
  font(path: string): string;
}

/** The faces that our TeX can reach, each with the class that calls for it. */
const FACES: Readonly<Record<string, string>> = {
  "Main-Regular": "katex",
  "Main-Italic": "mathit|textit",
  "Math-Italic": "mathnormal",
  "SansSerif-Regular": "mathsf",
  "AMS-Regular": "amsrm",
  "Size1-Regular": "size1|small-op",
  "Size2-Regular": "size2|large-op",
  "Size3-Regular": "size3",
  "Size4-Regular": "size4",
};

const FONT_NOTICE = `The KaTeX fonts: Copyright (c) 2009-2010 Design Science, Inc., and (c) 2014-2018 Khan Academy.
They are embedded unchanged, under the SIL Open Font License, Version 1.1.`;

export function mathStyles({ styles, licence, font }: MathAssets, body: Markup): string {
  const embedded = styles.replace(/@font-face\{[^}]*\}/g, (rule) => {
    const [, path, face = ""] = /url\((fonts\/KaTeX_([\w-]+)\.woff2)\)/.exec(rule) ?? [];
    const classes = FACES[face];
    if (path === undefined || classes === undefined || !new RegExp(`[" -](${classes})[" ]`).test(body.text)) return "";
    return rule.replace(/src:[^;}]*/, `src:url(data:font/woff2;base64,${font(path)}) format("woff2")`);
  });
  return `/* KaTeX\n\n${licence}\n${FONT_NOTICE} */\n${embedded}`;
}

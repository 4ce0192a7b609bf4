/** The paper's notation as TeX mathematics that can be broken across lines. KaTeX reads it too. */
import type { Notation, Sign } from "../../inference/notation.js";
import { asciiOf, GREEK } from "./escape.js";

const SIGNS: Partial<Record<Sign, string>> = {
  "−": "-",
  "-": String.raw`\mathbin{\dot{-}}`,
  "*": String.raw`\cdot`,
  "/": String.raw`\mathbin{/}`,
  "%": String.raw`\bmod`,
  "<>": String.raw`\neq`,
  "<=": String.raw`\leq`,
  ">=": String.raw`\geq`,
};

/** TeX never breaks a script, so limits with more characters than this are set on the line. */
const MAX_SCRIPT = 36;
const MAX_WORD = 24;
const BREAK = String.raw`\allowbreak `;
export const COMMA = `,${BREAK}`;

export const LATEX: Notation = {
  name,
  operator: (operator) => SIGNS[operator] ?? operator,
  apply: (head, args) => `${head}(${args.join(COMMA)})`,
  group: (text) => `(${text})`,
  ifz: (...parts) => String.raw`\mathsf{ifz}(${parts.join(COMMA)})`,
  sum: (variable, bound, body) =>
    fitsScript(bound)
      ? String.raw`\sum_{${variable} < ${bound}} ${BREAK}${body}`
      : String.raw`\sum[${variable} < ${bound}]\,${BREAK}${body}`,
  forest: (variable, start, trees, body) =>
    fitsScript(start + trees)
      ? String.raw`\mathop{\triangle}\nolimits_{${variable}}^{${start},\,${trees}} ${BREAK}${body}`
      : String.raw`\mathop{\triangle}\nolimits_{${variable}}[${start}${COMMA}${trees}]\,${BREAK}${body}`,
  base: (type, index) => `${name(type, "symbol")}[${index}]`,
  arrow: (from, to) => String.raw`${from} \multimap ${to}`,
  // The braces keep a line from ending in `[a <`.
  modal: (variable, potential, body) => String.raw`[{${variable} < {}}${potential}] \cdot ${body}`,
  where: (equation, conditions) => String.raw`${equation} \quad${BREAK}\textrm{where}\; ${conditions}`,
  defined: (scope, index) => String.raw`${scope} \models ${index}{\downarrow}`,
};

function fitsScript(tex: string): boolean {
  return tex.replace(/\\[A-Za-z]+|[{}\s^_]/g, "").length <= MAX_SCRIPT;
}

function name(text: string, role: "symbol" | "input" | "variable"): string {
  const [, letter, digits, primes] = /^([A-Za-z])(\d{0,4})('{0,4})$/.exec(text) ?? [];
  if (role !== "symbol" && letter !== undefined) return `${letter}${digits ? `_{${digits}}` : ""}${primes}`;
  const font = role === "symbol" ? "mathsf" : "mathit";
  const pieces = [...text].map(mathCharacter);
  const words: string[] = [];
  for (let at = 0; at < pieces.length; at += MAX_WORD)
    words.push(`\\${font}{${pieces.slice(at, at + MAX_WORD).join("")}}`);
  return words.join(BREAK);
}

function mathCharacter(character: string): string {
  if (/[A-Za-z\d]/.test(character)) return character;
  if (/[-+*/.,:;()<>=!?"]/.test(character)) return `{${character}}`;
  if (character === " ") return "~";
  if (character === "_") return String.raw`\_`;
  if (/['′’]/.test(character)) return "{}'";
  const greek = GREEK.get(character);
  return greek === undefined ? String.raw`\textit{${asciiOf(character)}}` : `{${greek}}`;
}

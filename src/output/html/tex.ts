/** Formulas as a mathematician writes them: `3xy + ⌊n/2⌋`, not `3*x*y + div(n, 2)`. */
import { present } from "../../base/errors.js";
import { LATEX } from "../../dlpcf/derivation/latex/notation.js";
import { bareName, type Formula, type Operator } from "../../logic/formula.js";
import type { Notation } from "../../dlpcf/inference/notation.js";

/** Cyrillic, Japanese, Chinese and Korean letters, which plain LaTeX lacks and KaTeX leaves to the browser. */
const OTHER_SCRIPTS = /([\u0400-\u04ff\u3040-\u30ff\u4e00-\u9faf\uac00-\ud7af]+)/;

/** The paper's notation, with the user's names as they are written. */
export const KATEX: Notation = {
  ...LATEX,
  name: (text, role) =>
    text
      .split(OTHER_SCRIPTS)
      .map((part, position) => (position % 2 === 1 ? `\\mathit{\\text{${part}}}` : part && LATEX.name(part, role)))
      .join(""),
};

/** How tightly a text holds together. `APPLIED` is an atom that cannot take an exponent without brackets. */
const [SUM, PRODUCT, APPLIED, ATOM] = [0, 1, 2, 3];

/** The opening minus sign is kept apart, so that a sum can turn `a + -b` into `a - b`. */
interface Written {
  readonly level: number;
  readonly minus?: boolean;
  readonly rest: string;
}

export function texOf(formula: Formula): string {
  return text(write(formula));
}

function write(formula: Formula): Written {
  if (formula.kind === "variable") return { level: ATOM, rest: sizeName(bareName(formula.name)) };
  if (formula.kind === "apply") return application(formula.operator, formula.args);
  const { numerator, denominator, isInteger } = formula.value.abs();
  const minus = formula.value.sign < 0;
  const rest = isInteger ? `${numerator}` : `\\tfrac{${numerator}}{${denominator}}`;
  return { level: minus ? PRODUCT : isInteger ? ATOM : APPLIED, minus, rest };
}

/** An input, or a measure of one such as `len(p.xs)`. */
function sizeName(name: string): string {
  const word = (part: string, isApplied: string | undefined): string =>
    isApplied ? `\\operatorname{${part}}(` : KATEX.name(part, "input");
  return name.replace(/([^\s(),.]+)(\()?/g, (_, part: string, open?: string) => word(part, open));
}

function application(operator: Operator, operands: readonly Formula[]): Written {
  const args = operands.map(write);
  const left = present(args[0]);
  const right = args[1] ?? left;
  const floor = (inner: string): Written => ({ level: ATOM, rest: fenced("\\lfloor ", inner, "\\rfloor ") });
  const fraction = (above: string): string => `\\frac{${above}}{${text(right)}}`;
  switch (operator) {
    case "+":
    case "-": {
      const operand = operator === "-" ? atLeast(PRODUCT, right) : right;
      const sign = (operand.minus === true) === (operator === "-") ? "+" : "-";
      return { ...left, level: SUM, rest: `${left.rest} ${sign} ${operand.rest}` };
    }
    case "*":
      return product(atLeast(PRODUCT, left), right.minus ? bracketed(right) : atLeast(PRODUCT, right));
    case "/":
      if (left.minus && left.level > SUM) return { level: PRODUCT, minus: true, rest: fraction(left.rest) };
      return { level: APPLIED, rest: fraction(text(left)) };
    case "^":
      return { level: APPLIED, rest: `{${atLeast(ATOM, left).rest}}^{${text(right)}}` };
    case "monus":
      return bracketed({ level: SUM, rest: `${text(left)} ${LATEX.operator("-")} ${text(atLeast(PRODUCT, right))}` });
    case "mod":
      return bracketed({ level: SUM, rest: `${atLeast(APPLIED, left).rest} \\bmod ${atLeast(APPLIED, right).rest}` });
    case "div":
      return floor(fraction(text(left)));
    case "log2":
      return floor(`\\log_2 ${atLeast(APPLIED, left).rest}`);
    case "log":
      return floor(`\\log_{${text(left)}} ${atLeast(APPLIED, right).rest}`);
    case "isqrt":
      return floor(`\\sqrt{${text(left)}}`);
    case "fact":
      return { level: APPLIED, rest: `${atLeast(ATOM, left).rest}!` };
    case "ifz": {
      const cases = `${text(right)} & \\text{if } ${text(left)} = 0 \\\\ ${text(present(args[2]))} & \\text{otherwise}`;
      return { level: ATOM, rest: `\\left\\{\\begin{array}{ll}${cases}\\end{array}\\right\\}` };
    }
    case "fib":
    case "min":
    case "max":
    case "gcd":
      return { level: APPLIED, rest: `\\operatorname{${operator}}${fenced("(", args.map(text).join(", "), ")")}` };
  }
}

/** Factors stand side by side, unless that would run numerals, equal letters or words together. */
function product(left: Written, right: Written): Written {
  if (left.minus && left.rest === "1") return { level: PRODUCT, minus: true, rest: right.rest };
  const opening = right.rest.replace(/^\{+/, "");
  const isWord =
    /^\\(mathit|operatorname\{(?!fib|min|max|gcd))/.test(opening) && /[a-zA-Z]/.test(left.rest.replace(/\\tfrac/g, ""));
  const isRepeated = /^[a-zA-Z]/.test(opening) && opening[0] === left.rest.at(-1);
  const needsDot = /^(\d|\\t?frac)/.test(opening) || /\\mathit\{[^{}]*\}$/.test(left.rest) || isWord || isRepeated;
  return { ...left, level: PRODUCT, rest: `${left.rest}${needsDot ? " \\cdot " : " "}${right.rest}` };
}

function atLeast(level: number, written: Written): Written {
  return written.level >= level ? written : bracketed(written);
}

function bracketed(written: Written): Written {
  return { level: ATOM, rest: fenced("(", text(written), ")") };
}

/** Fences that grow cannot be broken across lines, so only tall contents get them. */
function fenced(open: string, inner: string, close: string): string {
  return /\\frac|\\begin/.test(inner) ? `\\left${open}${inner}\\right${close}` : open + inner + close;
}

function text({ minus, rest }: Written): string {
  return minus ? `-${rest}` : rest;
}

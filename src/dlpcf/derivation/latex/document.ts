/** The derivation as a document for pdflatex. Every formula is a paragraph, so that TeX can break it. */
import { printEntryType } from "../../inference/print.js";
import { type Entry, type Line, outlineOf, type Typography } from "../outline.js";
import { type Derived, placeOf } from "../subject.js";
import { AUXILIARY, introductionOf, obligationsNote, titleOf, UNSPECIFIED } from "../wording.js";
import { escapeText } from "./escape.js";
import { COMMA, LATEX } from "./notation.js";

export interface Origin {
  readonly file: string;
  readonly source: string;
}

const PREAMBLE = String.raw`% Written by pcf-maude. Compile it with pdflatex.
\documentclass[10pt,a4paper]{article}
\usepackage[margin=2cm]{geometry}
\usepackage{amsmath,amssymb}
\raggedright
\raggedbottom
% Formulas break at arrows and operators rather than between arguments.
\renewcommand{\allowbreak}{\penalty800 }
\newcommand{\ascii}[1]{{\ttfamily\symbol{#1}}}
% A paragraph that begins #1 from the margin, with the label #2 in the margin and its later lines indented.
\newcommand{\row}[3]{\par{\leftskip=\dimexpr 3em+#1\relax\hangindent=2em\noindent\llap{#2\hspace{\dimexpr 1em+#1\relax}}#3\par}}
\newcommand{\sourceline}[2]{\row{0em}{\footnotesize #1}{\small\ttfamily\strut #2}}
% Depth, number, rule, place and premises.
\newcommand{\step}[4]{\medskip\row{#1em}{\bfseries #2}{(\textit{#3})\enspace\small #4}\nopagebreak}
\newcommand{\judgement}[2]{\row{\dimexpr #1em+1em\relax}{}{$#2$}}
\newcommand{\abbreviation}[2]{\row{\dimexpr #1em+2em\relax}{}{\small $#2$}}
\newcommand{\legend}[2]{\smallskip\row{-3em}{}{$#1$:\enspace\small #2}\nopagebreak}
\newcommand{\clause}[1]{\row{-1em}{}{$#1$}}
\newcommand{\obligation}[3]{\row{0em}{#1}{$#2$\quad\small #3}}`;

const KEY = String.raw`A judgement reads $\Phi; \Gamma \vdash_K t : \sigma$, with constraints $\Phi$, context $\Gamma$ and
weight $K$. Each stands before its premises. Long parts get a name where they first occur, and constraints $a < 1$ on
which nothing depends are left out. Limits too long for a script are in square brackets.`;

const FORESTS = String.raw`The calls of a recursion are numbered in pre-order. If call $c$ makes $I(c)$ calls,
$\mathop{\triangle}\nolimits_c^{s,\,n} I(c)$ counts those in the $n$ trees from $s$ on, so child $b$ of call $a$ has the
number $a + 1 + \mathop{\triangle}\nolimits_c^{a+1,\,b} I(c)$.`;

const LETTERS = { Φ: "\\Phi", Γ: "\\Gamma", σ: "\\sigma", K: "K" } as const;
const MAX_INDENT = 10;
/** TeX holds a whole paragraph, and a whole line of its input, in memory. */
const SOURCE_PIECE = /[^]{1,2000}/gu;
const INPUT_LINE = 1000;

const TYPOGRAPHY: Typography = {
  ...LATEX,
  abbreviation: (letter, number) => `${LETTERS[letter]}_{${number}}`,
  // Words in boxes of their own leave TeX free to break between them.
  code: (text) =>
    escapeText(text, "code")
      .split(/(?<=\\ )|\\allowbreak\{\}/)
      .map((word) => String.raw`\texttt{${word}}`)
      .join(String.raw`\penalty900 `),
  list: (items) => items.join(`${COMMA}\\,`),
};

export function emitLatex(subject: Derived, { file, source }: Origin): string {
  const { lines, symbols, auxiliary, obligations } = outlineOf(subject, TYPOGRAPHY);
  const type = printEntryType(subject.inference, null, LATEX);
  const document = [
    PREAMBLE,
    String.raw`\begin{document}`,
    String.raw`{\Large\bfseries ${prose(titleOf(subject))}\par}\medskip`,
    String.raw`\row{-3em}{}{$${math(`${TYPOGRAPHY.code(subject.program.entry)} : ${type}`)}$}\medskip`,
    prose(introductionOf(subject)),
    String.raw`The type system is that of Dal Lago and Petit, \emph{The Geometry of Types} (POPL 2013).`,
    String.raw`\section*{Program}`,
    ...(file === "-" ? [] : [String.raw`\texttt{${escapeText(file, "code")}}\par\smallskip`]),
    ...source.trimEnd().split("\n").flatMap(sourceLines),
    String.raw`\section*{Judgements}`,
    KEY,
    ...(subject.inference.forests.length === 0 ? [] : [FORESTS]),
    String.raw`\par`,
    ...lines.flatMap(judgementLines),
    String.raw`\section*{Equations}`,
    ...symbols.flatMap(entryLines),
    ...(auxiliary.length === 0 ? [] : [String.raw`\section*{Auxiliary equations}`, `${prose(AUXILIARY)}\\par`]),
    ...auxiliary.flatMap(entryLines),
    String.raw`\section*{Obligations}`,
    String.raw`${prose(obligationsNote(subject))}\par\smallskip`,
    ...obligations.map(
      ({ id, statement, note }) => String.raw`\obligation{${id}}{${math(statement)}}{${note && prose(`(${note})`)}}`,
    ),
    String.raw`\end{document}`,
  ];
  return `${document.map(shortLines).join("\n")}\n`;
}

function prose(text: string): string {
  return escapeText(text, "prose");
}

/** Lets a long numeral break. Every other run of digits is short. */
function math(tex: string): string {
  return tex.replace(/\d{30}(?=\d)/g, String.raw`$&\allowbreak `);
}

/** Ends a long line of the file after a command that ignores what space follows. */
function shortLines(tex: string): string {
  let last = 0;
  return tex.replace(/\\allowbreak(?: |\{\})/g, (command, at: number) => {
    if (at - last < INPUT_LINE) return command;
    last = at;
    return `${command.trimEnd()}%\n`;
  });
}

function sourceLines(line: string, position: number): string[] {
  return (line.match(SOURCE_PIECE) ?? [""]).map(
    (piece, part) => String.raw`\sourceline{${part === 0 ? position + 1 : ""}}{${escapeText(piece, "code")}}`,
  );
}

function judgementLines({ step, indent, scope, context, weight, term, type, abbreviations }: Line): string[] {
  const depth = Math.min(indent, MAX_INDENT);
  const { rule, term: subject } = step.judgement;
  const from = step.premises.length === 0 ? "" : `, from ${step.premises.join(", ")}`;
  const assumptions = scope === "" ? context : String.raw`${scope};\allowbreak\; ${context}`;
  return [
    String.raw`\step{${depth}}{${step.number}}{${rule}}{at ${placeOf(subject.span)}${from}}`,
    String.raw`\judgement{${depth}}{${math(String.raw`${assumptions} \vdash_{${weight}} ${term} : ${type}`)}}`,
    ...abbreviations.map((text) => String.raw`\abbreviation{${depth}}{${math(text)}}`),
  ];
}

function entryLines({ head, meaning, origin, equations }: Entry): string[] {
  const clauses = equations.length === 0 ? [String.raw`\textrm{${UNSPECIFIED}}`] : equations;
  return [
    String.raw`\legend{${math(head)}}{${prose(`${meaning} (${origin})`)}}`,
    ...clauses.map((equation) => String.raw`\clause{${math(equation)}}`),
  ];
}

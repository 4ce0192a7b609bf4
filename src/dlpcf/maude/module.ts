/** Maude modules as data, and their text. */
import { InternalError } from "../../base/errors.js";

export type MaudeTerm =
  | { readonly kind: "variable"; readonly name: string; readonly sort: string }
  /** A constant, a numeral or a prefix operator at its arguments. */
  | { readonly kind: "prefix"; readonly name: string; readonly args: readonly MaudeTerm[] }
  | { readonly kind: "infix"; readonly name: "+" | "-" | "*" | " "; readonly args: readonly MaudeTerm[] }
  /** `family[copy]` */
  | { readonly kind: "member"; readonly args: readonly [MaudeTerm, MaudeTerm] };

export type Statement =
  | { readonly kind: "sort"; readonly name: string }
  | {
      readonly kind: "operator";
      readonly name: string;
      readonly domain: readonly string[];
      readonly range: string;
      readonly partial?: boolean;
      readonly attribute?: "memo" | "ctor" | "strat (1 0)" | null;
    }
  | {
      readonly kind: "equation";
      readonly label?: string;
      readonly left: MaudeTerm;
      readonly right: MaudeTerm;
      readonly otherwise?: true;
    };

/** Operators beside their equations. */
export interface Section {
  /** One line. It may hold the user's names. */
  readonly comment: string;
  readonly statements: readonly Statement[];
}

export interface MaudeModule {
  readonly name: string;
  readonly comment: readonly string[];
  readonly imports: readonly string[];
  readonly sections: readonly Section[];
}

const WIDTH = 118;
const LEVELS = { " ": 0, "+": 1, "-": 1, "*": 2 };

export function prefix(name: string, ...args: readonly MaudeTerm[]): MaudeTerm {
  return { kind: "prefix", name, args };
}

export function equation(left: MaudeTerm, right: MaudeTerm, label?: string): Statement {
  return { kind: "equation", left, right, label };
}

export function printTerm(term: MaudeTerm): string {
  switch (term.kind) {
    case "variable":
      return term.name;
    case "prefix":
      return term.args.length === 0 ? term.name : `${term.name}(${term.args.map(printTerm).join(", ")})`;
    case "member":
      return `${printTerm(term.args[0])}[${printTerm(term.args[1])}]`;
    case "infix": {
      const operands = term.args.map((operand) => {
        const isChain = operand.kind === "infix" && operand.name === term.name && term.name !== "-";
        const isLoose = operand.kind === "infix" && LEVELS[operand.name] <= LEVELS[term.name] && !isChain;
        return isLoose ? `(${printTerm(operand)})` : printTerm(operand);
      });
      return operands.join(term.name === " " ? " " : ` ${term.name} `);
    }
  }
}

/** Declares the variables that the equations use. An equation with a variable that it does not bind is refused. */
export function printModule({ name, comment, imports, sections }: MaudeModule): string {
  const sorts = new Map<string, Set<string>>();
  for (const statement of sections.flatMap((section) => section.statements)) {
    if (statement.kind !== "equation") continue;
    const bound = variablesOf(statement.left);
    const free = [...variablesOf(statement.right).keys()].find((variable) => !bound.has(variable));
    if (free !== undefined) throw new InternalError(`${free} is not bound in ${printTerm(statement.left)}`);
    for (const [variable, sort] of bound) sorts.set(sort, (sorts.get(sort) ?? new Set<string>()).add(variable));
  }
  const declarations = [...sorts].map(
    ([sort, names]) => `${names.size > 1 ? "vars" : "var"} ${[...names].join(" ")} : ${sort} .`,
  );
  const paragraphs = [
    imports.map((module) => `including ${module} .`),
    declarations,
    ...sections.map((section) => [printComment(section.comment), ...section.statements.map(printStatement)]),
  ];
  const body = paragraphs
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.map((line) => `  ${line}\n`).join(""));
  return `${comment.map(printComment).join("\n")}\nfmod ${name} is\n${body.join("\n")}endfm\n`;
}

/** A comment must end with its line, and one that opens with a bracket would run on to the matching one. */
export function printComment(text: string): string {
  return `--- ${text.replace(/[\p{C}\p{Zl}\p{Zp}]/gu, " ").replace(/^[\s(]+/, "")}`.trimEnd();
}

function printStatement(statement: Statement): string {
  if (statement.kind === "sort") return `sort ${statement.name} .`;
  if (statement.kind === "operator") {
    const { name, domain, range, partial, attribute } = statement;
    return [
      "op",
      name,
      ":",
      ...domain,
      partial ? "~>" : "->",
      range,
      ...(attribute ? [`[${attribute}]`] : []),
      ".",
    ].join(" ");
  }
  const left = `eq ${statement.label === undefined ? "" : `[${statement.label}] : `}${printTerm(statement.left)}`;
  const right = `= ${printTerm(statement.right)}${statement.otherwise ? " [owise]" : ""} .`;
  return left + (left.length + right.length < WIDTH ? " " : "\n    ") + right;
}

function variablesOf(term: MaudeTerm, sorts = new Map<string, string>()): Map<string, string> {
  if (term.kind === "variable") return sorts.set(term.name, term.sort);
  for (const argument of term.args) variablesOf(argument, sorts);
  return sorts;
}

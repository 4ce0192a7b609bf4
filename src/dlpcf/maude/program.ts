/** The equational program and its side conditions as Maude modules. */
import { postOrder } from "../../base/graph.js";
import { present } from "../../base/errors.js";
import type { Span } from "../../base/span.js";
import { count } from "../inference/algebra.js";
import type { Inference, IndexProgram, Obligation } from "../inference/derivation.js";
import { callOf, constraintsOf, type IndexSymbol, type IndexTerm, type PathVariable } from "../inference/index-term.js";
import { printObligation } from "../inference/print.js";
import { isSymbol, needsOf, type Vertex } from "../inference/reach.js";
import { isCallOf } from "../inference/simplify/unfold.js";
import { partsOfTerm, subjectOf, visitCalls } from "../inference/traverse.js";
import { dataModule } from "./data-module.js";
import { equation, type MaudeModule, type MaudeTerm, prefix, type Section, type Statement } from "./module.js";
import type { Vocabulary } from "./vocabulary.js";

const STRATEGIES = { cbv: "by value", cbn: "by name" };

/** The files of maude/ that the index program needs, and its own modules. */
export function programModules(program: IndexProgram, words: Vocabulary): { files: string[]; modules: MaudeModule[] } {
  const module = programModule(program, words);
  if (!program.usesData) return { files: ["index"], modules: [module] };
  return { files: ["index", "data"], modules: [dataModule(program.entry, words), module] };
}

function programModule(program: IndexProgram, words: Vocabulary): MaudeModule {
  const families = new Set<IndexSymbol>();
  const mentions = new Map<IndexSymbol, number>();
  for (const { body } of program.symbols.flatMap((symbol) => symbol.equations)) {
    visitCalls(body, ({ symbol }, isFamily) => {
      if (isFamily) families.add(symbol);
      else mentions.set(symbol, (mentions.get(symbol) ?? 0) + 1);
    });
  }

  // The obligations fold over the domains.
  for (const vertex of postOrder<Vertex>(program.symbols, needsOf)) {
    if (!isSymbol(vertex)) visitCalls(subjectOf(vertex), ({ symbol }, isFamily) => isFamily && families.add(symbol));
  }

  const section = (symbol: IndexSymbol): Section => {
    const { name, parameters, equations } = symbol;
    const range = words.data.sort(symbol.sort);
    const attribute = isWorthRemembering(symbol, mentions.get(symbol) ?? 0) ? "memo" : null;
    const statements: Statement[] = [
      { kind: "operator", name, domain: words.domain(parameters.length), range, partial: true, attribute },
      ...equations.map(({ patterns, body }) => equation(words.at(name, patterns), words.index(body))),
    ];
    if (families.has(symbol)) {
      statements.push(
        ...family(words, name, parameters, range === "Nat" ? "Numbers" : "Potentials", words.at(name, parameters)),
      );
    }
    const remark = equations.length === 0 ? ", which is left unspecified" : "";
    return { comment: `${symbol.meaning}${remark} (${placeOf(symbol.origin.span)})`, statements };
  };

  const inputs =
    program.inputs.length === 0 ? [] : [`Every symbol first takes the inputs: ${program.inputs.join(", ")}.`];
  return {
    name: words.module,
    comment: [`The index program of ${program.entry}, ${STRATEGIES[program.strategy]}.`, ...inputs],
    imports: [program.usesData ? `${words.module}-DATA` : "PCF-INDEX"],
    sections: program.symbols.map(section),
  };
}

/**
 * Without tables some linear programs take exponential time. But a list is dear to store, since its paths are long, so
 * only those that the whole program shares get one. And a table turns a tail call into a stack frame, so a symbol that
 * mostly hands a number on gets none, unless another of its equations is costly to repeat.
 */
function isWorthRemembering(symbol: IndexSymbol, mentions: number): boolean {
  const bodies = symbol.equations.map(({ body }) => body);
  if (symbol.sort === "copies") return bodies.length > 0 && symbol.parameters.length === 0 && mentions > 1;
  const computing = bodies.filter((body) => partsOfTerm(body).length > 0);
  if (mentions === 0 || computing.length === 0) return false;
  return !bodies.some((body) => isCallOf(symbol, body)) || computing.some((body) => isCostly(symbol, body));
}

/** Whether the body folds, branches into several calls, or computes on the symbol's own value. */
function isCostly(symbol: IndexSymbol, body: IndexTerm): boolean {
  let calls = 0;
  visitCalls(body, (call, isFamily) => (calls += isFamily || call.symbol === symbol ? 2 : 1));
  return calls > 1;
}

/** Declares `name` without the last of the parameters, as the family whose member there is `body`. */
function family(
  words: Vocabulary,
  name: string,
  parameters: readonly PathVariable[],
  range: string,
  body: MaudeTerm,
): Statement[] {
  const fixed = parameters.slice(0, -1);
  return [
    { kind: "operator", name, domain: words.domain(fixed.length), range, attribute: "ctor" },
    equation({ kind: "member", args: [words.at(name, fixed), words.path(present(parameters.at(-1)))] }, body),
  ];
}

export function obligationsModule(
  inference: Inference,
  words: Vocabulary,
  obligations = inference.obligations,
): MaudeModule {
  return {
    name: `${words.module}-OBLIGATIONS`,
    comment: [
      `The side conditions of ${inference.program.entry}. Each says that a symbol is defined throughout its domain, which`,
      "it is exactly when its sum over that domain is. All reduce to true at the inputs where the program terminates.",
    ],
    imports: [words.module],
    sections: obligations.map((obligation) => obligationSection(obligation, inference.program, words)),
  };
}

function obligationSection(obligation: Obligation, { usesData }: IndexProgram, words: Vocabulary): Section {
  const { id, symbol, span } = obligation;
  const zero = prefix("0");
  const families: Statement[] = [];
  let total = words.index(symbol.sort === "copies" ? count(callOf(symbol)) : callOf(symbol));
  if (usesData && symbol.sort !== "copies") total = prefix("known", total);
  let parameters = symbol.parameters;
  for (const constraint of constraintsOf(symbol.domain).reverse()) {
    if (constraint.kind === "copy") {
      families.unshift(...family(words, `${id}-at`, parameters, "Numbers", total));
      parameters = parameters.slice(0, -1);
      total = prefix("sum", words.index(constraint.range), words.at(`${id}-at`, parameters));
    } else {
      total = prefix(
        "ifz",
        words.index(constraint.test),
        ...(constraint.kind === "zero" ? [total, zero] : [zero, total]),
      );
    }
  }
  return {
    comment: `${id} (${placeOf(span)}): ${printObligation(obligation)}`,
    statements: [
      { kind: "operator", name: id, domain: words.domain(0), range: "Bool", partial: true },
      equation(words.at(id), prefix("defined", total)),
      ...families,
    ],
  };
}

/** Gives each input a constant, `x1` for the first, at which `split` reduces the indices that need no recursion. */
export function symbolicModule({ entry, inputs }: IndexProgram, words: Vocabulary): MaudeModule {
  return {
    name: `${words.module}-SYMBOLIC`,
    comment: [`The index program of ${entry} at unknown inputs.`],
    imports: [`${words.module}-OBLIGATIONS`, "PCF-SYMBOLIC"],
    sections: inputs.map((input, position) => ({
      comment: `any value of ${input}`,
      statements: [
        { kind: "operator", name: unknown(position), domain: [], range: present(words.inputs[position]).sort },
      ],
    })),
  };
}

export function unknown(position: number): string {
  return `x${position + 1}`;
}

export function placeOf({ start }: Span): string {
  return `line ${start.line}, column ${start.column}`;
}

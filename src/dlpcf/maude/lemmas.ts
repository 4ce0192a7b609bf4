/** What the prover established, as Maude modules. */
import { present } from "../../base/errors.js";
import { bareName, type Formula, type Operator, variablesOf } from "../../logic/formula.js";
import { printFormula } from "../../logic/print.js";
import type { IndexProgram, Inference, Obligation } from "../inference/derivation.js";
import type { Recursion } from "../inference/index-term.js";
import { equation, type MaudeModule, type MaudeTerm, prefix, type Section, type Statement } from "./module.js";
import { obligationsModule, placeOf, programModules, symbolicModule } from "./program.js";
import type { Vocabulary } from "./vocabulary.js";

/** Every claim holds for all inputs. Formulas are over the inputs' names in the source. */
export interface Established {
  readonly terminates: boolean;
  /** The `fix` terms, by id, that terminate on all arguments. */
  readonly totalFixes: ReadonlySet<number>;
  readonly result: Formula | null;
  readonly cost: Formula | null;
  readonly upper: Formula | null;
  readonly equations?: readonly ProvedEquation[];
}

/** A lemma that gives a symbol a closed form, at every node that a run reaches. Every run must end. */
export interface ProvedEquation {
  readonly id: string;
  readonly symbol: string;
  readonly left: MaudeTerm;
  readonly formula: Formula;
  /** What the variables of the formula stand for. */
  readonly terms: ReadonlyMap<string, MaudeTerm>;
}

/** The lists of all obligations together would be quadratic in a chain of recursions. */
const MAX_LISTED = 24;

const TRUE = prefix("true");

/** What an obligation rests on: a term that reduces to its verdict, and the recursions that are not known to be total. */
export interface Grounds {
  readonly term: MaudeTerm;
  readonly unsettled: readonly Recursion[];
}

/** The facts on the termination of one program. */
export class Termination {
  private readonly names: ReadonlyMap<Recursion, string>;
  private readonly known = new Map<readonly Recursion[], Grounds>();

  constructor(
    private readonly inference: Inference,
    private readonly words: Vocabulary,
    private readonly facts: Established,
  ) {
    this.names = new Map(inference.forests.map(({ recursion, nodes }) => [recursion, `fix-${nodes.name}`]));
  }

  /** Obligations that rest on the same recursions get the same object. */
  groundsOf({ recursions }: Obligation): Grounds {
    let grounds = this.known.get(recursions);
    if (grounds === undefined) {
      const unsettled = recursions.filter((recursion) => !this.isTotal(recursion));
      // Those that are not total come first, so a list that is cut short has the same verdict.
      const listed = [...new Set([...unsettled.slice(0, MAX_LISTED), ...recursions.slice(0, MAX_LISTED)])];
      const args = listed.slice(0, MAX_LISTED).map((each) => prefix(present(this.names.get(each))));
      const term = args.length === 0 ? prefix("no-recursion") : prefix("given", { kind: "infix", name: " ", args });
      this.known.set(recursions, (grounds = { term, unsettled }));
    }
    return grounds;
  }

  /** The facts as equations. For each of `obligations`, `verdict(n)` reduces to what closes the n-th. */
  module(obligations: readonly Obligation[]): MaudeModule {
    const { entry, result } = this.inference.program;
    const sections = [...this.names].map(([recursion, name]): Section => {
      const isTotal = this.isTotal(recursion);
      return {
        comment: `the recursion of ${recursion.name} (${placeOf(recursion.span)}) is ${isTotal ? "" : "not known to be "}total`,
        statements: [
          { kind: "operator", name, domain: [], range: "Recursion", attribute: "ctor" },
          ...(isTotal ? [equation(prefix("total", prefix(name)), TRUE, `${name}-total`)] : []),
        ],
      };
    });
    if (result !== null && this.facts.terminates) {
      const statements = [equation(prefix("terminates"), TRUE, "termination")];
      sections.push({ comment: `the entry ${entry} terminates on all inputs`, statements });
    }
    if (obligations.length > 0) {
      const statements = obligations.map((each, position) =>
        equation(prefix("verdict", prefix(`${position + 1}`)), this.groundsOf(each).term, each.id),
      );
      sections.push({ comment: "what each obligation rests on", statements });
    }
    return {
      name: `${this.words.module}-VERDICTS`,
      comment: [
        `What the prover has shown of the termination of ${entry}, and the obligations that follow from it.`,
        "These lemmas are stated here as equations. Nothing in this file checks them.",
      ],
      imports: ["PCF-VERDICT"],
      sections,
    };
  }

  /** What a function from outside does is unknown, so nothing is total for a higher-order entry. */
  private isTotal({ id }: Recursion): boolean {
    return this.inference.program.result !== null && this.facts.totalFixes.has(id);
  }
}

export interface ClosedForm {
  readonly name: string;
  readonly meaning: string;
  readonly formula: Formula;
}

/** Those over numbers alone: the module has no measures of data. */
export function closedForms({ inputs, inputTypes }: IndexProgram, { result, cost, upper }: Established): ClosedForm[] {
  const numbers = inputs.filter((_, position) => /^(nat|int)$/.test(present(inputTypes[position]).kind));
  const isStated = (formula: Formula): boolean =>
    [...variablesOf(formula)].every((name) => numbers.includes(bareName(name)));
  return [
    { name: "proved-result", meaning: "the proved closed form of the result", formula: result },
    { name: "proved-weight", meaning: "the proved closed form of the weight", formula: cost },
    { name: "proved-bound", meaning: "the proved upper bound on the weight", formula: cost === null ? upper : null },
  ].flatMap(({ formula, ...rest }) => (formula === null || !isStated(formula) ? [] : [{ ...rest, formula }]));
}

/** Everything about one program. Closed forms get names of their own, so `result` still runs the index program. */
export function lemmasModule({ program }: Inference, words: Vocabulary, facts: Established): MaudeModule {
  const section = ({ name, meaning, formula }: ClosedForm): Section => {
    const statements: Statement[] = [
      { kind: "operator", name, domain: words.domain(0), range: "Rat" },
      equation(
        words.at(name),
        formulaTerm(formula, (input) => words.input(bareName(input))),
        name,
      ),
    ];
    return { comment: `${meaning}: ${printFormula(formula)}`, statements };
  };
  return {
    name: `${words.module}-LEMMAS`,
    comment: [`The index program of ${program.entry}, with what the prover has shown of it. Nothing here checks that.`],
    imports: [`${words.module}-SYMBOLIC`, `${words.module}-VERDICTS`, "PCF-FORMULA"],
    sections: closedForms(program, facts).map(section),
  };
}

/** The program and its obligations once more, with the lemmas in place of the equations that they solve. */
export function provedModule(inference: Inference, words: Vocabulary, lemmas: readonly ProvedEquation[]): MaudeModule {
  const { program } = inference;
  const solved = (statement: Statement): Statement => {
    if (statement.kind !== "equation" || statement.left.kind !== "prefix") return statement;
    const { name } = statement.left;
    const lemma = lemmas.find(({ symbol }) => symbol === name);
    if (lemma === undefined) return statement;
    return equation(
      lemma.left,
      formulaTerm(lemma.formula, (one) => present(lemma.terms.get(one))),
      lemma.id,
    );
  };
  const modules = [...programModules(program, words).modules, obligationsModule(inference, words)];
  const sections = modules.flatMap((module) => module.sections);
  const node = { kind: "operator", name: ANY_NODE, domain: [], range: "Path" } as const;
  return {
    name: `${words.module}-PROVED`,
    comment: [
      `The index program of ${program.entry}, with the proved lemmas as its equations. Nothing here checks them.`,
    ],
    imports: ["PCF-INDEX", "PCF-FORMULA"],
    sections: [
      ...sections.map((section) => ({ ...section, statements: section.statements.map(solved) })),
      ...symbolicModule(program, words).sections,
      { comment: "any node", statements: [node] },
    ],
  };
}

/** No symbol has a hyphen in its name. */
export const ANY_NODE = "a-node";

/** Where formula.maude has another name, the formula's own is taken by the prelude or by index.maude. */
const RENAMED: Partial<Record<Operator, string>> = {
  "/": "over",
  "^": "power",
  monus: "excess",
  ifz: "when",
  div: "quotient",
  mod: "remainder",
  gcd: "common",
  log: "logarithm",
};

export function formulaTerm(formula: Formula, variable: (name: string) => MaudeTerm): MaudeTerm {
  if (formula.kind === "number") return prefix(formula.value.toString());
  if (formula.kind === "variable") return variable(formula.name);
  const { operator } = formula;
  const args = formula.args.map((argument) => formulaTerm(argument, variable));
  if (operator === "+" || operator === "-" || operator === "*") return { kind: "infix", name: operator, args };
  return prefix(RENAMED[operator] ?? operator, ...args);
}

/** Final names for symbols and for the variables of their equations. */
import { present } from "../../base/errors.js";
import type { Alphabet } from "./gen/place.js";
import type { Equation, IndexSymbol, Path } from "./index-term.js";
import { substitution, variablesIn } from "./traverse.js";

/** A name has a capital after its first word, as no keyword of Maude, Why3 or Coq does, and just this one built-in. */
const BUILT_IN = ["modExp"];
const MAX_WORD_LENGTH = 24;

/** Turns the words that GEN gave a symbol into a name that no other has. */
export class Names {
  private readonly named: Set<IndexSymbol>;
  private readonly taken: Set<string>;
  private readonly lastNumber = new Map<string, number>();

  /** The `fixed` symbols keep the names that they have. */
  constructor(
    private readonly alphabet: Alphabet,
    inputs: readonly string[],
    fixed: readonly IndexSymbol[],
  ) {
    this.named = new Set(fixed);
    this.taken = new Set([...BUILT_IN, ...inputs]);
  }

  has(symbol: IndexSymbol): boolean {
    return this.named.has(symbol);
  }

  /** Symbols of the same words are numbered in source order. */
  give(symbols: readonly IndexSymbol[]): void {
    const unnamed = symbols.filter((symbol) => !this.named.has(symbol));
    for (const symbol of unnamed.sort((a, b) => a.origin.span.start.offset - b.origin.span.start.offset)) {
      this.named.add(symbol);
      symbol.name = this.unique(camelCase(symbol.name.split(" ")));
      symbol.equations = symbol.equations.map((equation) => this.renameVariables(symbol, equation));
    }
  }

  private unique(stem: string): string {
    let number = this.lastNumber.get(stem) ?? 0;
    let name: string;
    do name = ++number === 1 ? stem : `${stem}${/\d$/.test(stem) ? "n" : ""}${number}`;
    while (this.taken.has(name));
    this.lastNumber.set(stem, number);
    this.taken.add(name);
    return name;
  }

  /** The first variable of each pattern is the symbol's parameter there, and the others take unused letters. */
  private renameVariables({ parameters }: IndexSymbol, { patterns, body }: Equation): Equation {
    const used = new Set(parameters.map(({ name }) => name));
    const renamed = new Map<Path, Path>();
    let letter = 0;
    patterns.forEach((pattern, position) => {
      variablesIn([pattern]).forEach((variable, occurrence) => {
        if (occurrence === 0) return void renamed.set(variable, present(parameters[position]));
        while (used.has(this.alphabet.at(letter))) letter++;
        renamed.set(variable, { kind: "variable", name: this.alphabet.at(letter++) });
      });
    });
    const rename = substitution((variable) => present(renamed.get(variable), `the binder of ${variable.name}`));
    return { patterns: patterns.map(rename.path), body: rename.term(body) };
  }
}

function camelCase([first = "", ...rest]: readonly string[]): string {
  const head = asciiWord(first, "fn");
  const tail = (rest.length > 0 ? rest : ["Value"]).map((word) => asciiWord(word, "var"));
  return (
    head.charAt(0).toLowerCase() +
    head.slice(1) +
    tail.map((word) => word.charAt(0).toUpperCase() + word.slice(1)).join("")
  );
}

/** ASCII letters and digits, starting with a letter: `my_fun'` is `myFunPrime`, and `carré` is `carre`. */
export function asciiWord(name: string, fallback: string): string {
  const word = name
    .normalize("NFKD")
    .replaceAll("'", "Prime")
    .replace(/(?<=[A-Za-z\d])_+([a-z])/g, (_, letter: string) => letter.toUpperCase())
    .replace(/[^A-Za-z\d]/g, "")
    .slice(0, MAX_WORD_LENGTH);
  return /^[A-Za-z]/.test(word) ? word : fallback + word;
}

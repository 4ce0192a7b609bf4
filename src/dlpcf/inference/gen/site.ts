import type { Strategy } from "../../../core/cost.js";
import { InputError, InternalError } from "../../../base/errors.js";
import type { SimpleType, Term } from "../../../core/term.js";
import type { LinearType } from "../derivation.js";
import type { IndexSymbol, IndexTerm, Origin, Path, Recursion, RuleName, Sort } from "../index-term.js";
import { callOf, sortOf, sortOfType } from "../index-term.js";
import type { Place } from "./place.js";

/** The paper's primitive type: each index is a symbol at its own parameters. */
export type Primitive = LinearType<IndexSymbol>;
export type Modal = Extract<Primitive, { kind: "modal" }>;

/** What a symbol or a type stands for. `words` are the user's names as they are, and become a name in `names.ts`. */
export interface Label {
  readonly words: readonly string[];
  readonly meaning: string;
}

/** Symbols and their arguments, counted together. Only types or nesting far beyond what people write reach it. */
const MAX_SIGNATURE_SIZE = 12_000_000;
const SYMBOL_SIZE = 16;
const POLL_EVERY = 1 << 12;

/** The supply of fresh symbols. */
export class Signature {
  readonly symbols: IndexSymbol[] = [];
  private size = 0;

  constructor(
    readonly strategy: Strategy,
    readonly entry: string,
    private readonly poll: () => void,
  ) {}

  add(symbol: IndexSymbol): IndexSymbol {
    this.size += SYMBOL_SIZE + symbol.parameters.length;
    if (this.size > MAX_SIGNATURE_SIZE) {
      const advice = "name inner functions and arguments by top-level definitions";
      throw new InputError("limit", "the program's linear types are too large to infer", symbol.origin.span, advice);
    }
    if (this.symbols.push(symbol) % POLL_EVERY === 0) this.poll();
    return symbol;
  }
}

/** One instance of a rule. The symbols that it makes remember it. */
export class Site {
  readonly origin: Origin;
  /** The name of the function that holds the term. */
  readonly owner: string;

  constructor(
    private readonly signature: Signature,
    rule: RuleName,
    term: Term,
  ) {
    this.origin = { rule, term: term.id, span: term.span, owner: term.owner };
    this.owner = term.owner?.name ?? signature.entry;
  }

  /** Labels a part of the owner: `label("Cost", "the cost of a call")` in `add` leads to the name `addCost`. */
  label(word: string, meaning: string): Label {
    return { words: [this.owner, word], meaning: `${meaning} in ${this.owner}` };
  }

  /** An unspecified symbol. Until `names.ts` has run, its name is its label's words. */
  symbol(place: Place, sort: Sort, { words, meaning }: Label, recursion: Recursion | null = null): IndexSymbol {
    const { parameters, scope: domain } = place;
    const name = words.join(" ");
    return this.signature.add({
      name,
      meaning,
      sort,
      origin: this.origin,
      recursion,
      parameters,
      domain,
      equations: [],
    });
  }

  /** A fresh symbol with the one equation `symbol(φ) = body`. */
  defined(place: Place, label: Label, body: IndexTerm): IndexSymbol {
    return specify(this.symbol(place, sortOf(body), label), body);
  }

  /** The paper's annotation of a PCF type by fresh symbols. */
  annotate(place: Place, type: SimpleType, label: Label): Primitive {
    if (type.kind !== "arrow") return { kind: "base", index: this.symbol(place, sortOfType(type), label) };
    return this.signature.strategy === "cbv" ? this.duplicable(place, type, label) : this.arrow(place, type, label);
  }

  /** `[a<I]·A`: the type of a function by value, and of every variable by name. */
  duplicable(place: Place, type: SimpleType, label: Label): Modal {
    const potential = this.symbol(place, "copies", usesOf(label));
    const { variable, inside } = place.under(callOf(potential));
    const body = type.kind !== "arrow" ? this.annotate(inside, type, label) : this.arrow(inside, type, label);
    return { kind: "modal", variable, potential, body };
  }

  private arrow(place: Place, type: Extract<SimpleType, { kind: "arrow" }>, label: Label): Primitive {
    const argument = partOf(label, "Arg", "the argument");
    const byValue = this.signature.strategy === "cbv";
    const from = byValue ? this.annotate(place, type.from, argument) : this.duplicable(place, type.from, argument);
    return { kind: "arrow", from, to: this.annotate(place, type.to, partOf(label, "Result", "the result")) };
  }
}

export function usesOf(label: Label): Label {
  return partOf(label, "Uses", "the uses");
}

/** Labels stop growing at some depth, where a number tells symbols apart better than more words. */
function partOf({ words, meaning }: Label, word: string, part: string): Label {
  if (words.length > 4) return { words, meaning: meaning.replace(/^(a part of )?/, "a part of ") };
  return {
    words: words.at(-1) === "Result" && word === "Result" ? words : [...words, word],
    meaning: `${part} of ${meaning}`,
  };
}

/** Adds the equation `symbol(patterns) = body`. */
export function specify(
  symbol: IndexSymbol,
  body: IndexTerm,
  patterns: readonly Path[] = symbol.parameters,
): IndexSymbol {
  symbol.equations = [...symbol.equations, { patterns, body }];
  return symbol;
}

/** Narrows a type whose shape the simple types guarantee. */
export function shaped<Kind extends Primitive["kind"]>(
  kind: Kind,
  type: Primitive,
): Extract<Primitive, { kind: Kind }> {
  if (type.kind !== kind) throw new InternalError(`a linear type is ${type.kind} where it should be ${kind}`);
  return type as Extract<Primitive, { kind: Kind }>;
}

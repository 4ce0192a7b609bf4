/** Rewrites what GEN drafted into the symbols that survived simplification. */
import { postOrder } from "../../base/graph.js";
import { type Derivation, type Judgement, type LinearType, mapType } from "./derivation.js";
import type { Draft } from "./gen/rules.js";
import type { Primitive } from "./gen/site.js";
import { callOf, type IndexSymbol, type IndexTerm } from "./index-term.js";
import type { Names } from "./names.js";
import { isSymbol, mentionedBy, mentionsOf, type Vertex } from "./reach.js";
import { Inliner } from "./simplify/inline.js";
import { simplifySymbols } from "./simplify/simplify.js";
import { mapConstraint, scopeMapping } from "./traverse.js";

/** How the terms of drafts read once the arguments that range over one copy are gone. */
export type Translation = (term: IndexTerm) => IndexTerm;

/** Aliases on a cycle need a second round. */
const ROUNDS = 2;

/** Reads types and judgements back. A symbol that has a name is finished; the others are inlined while they are small. */
export class Reader {
  /** Every symbol that what was read mentions, and what those mention. */
  readonly mentioned: IndexSymbol[] = [];
  private readonly inliner: Inliner;
  private readonly seen = new Set<Vertex>();
  private readonly types = new Map<Primitive, LinearType>();
  private indices: IndexTerm[] = [];
  private readonly scope = scopeMapping((constraint) =>
    mapConstraint(constraint, (term) => this.index(this.translate(term))),
  );

  constructor(
    private readonly translate: Translation,
    private readonly names: Names,
  ) {
    this.inliner = new Inliner({
      isPinned: (symbol) => symbol.recursion !== null,
      isUsedOnce: (symbol) => !names.has(symbol),
    });
  }

  /** Simplifies the symbols, and all that they mention, unless they are finished. */
  prepare(symbols: readonly IndexSymbol[]): void {
    const unfinished = (vertex: Vertex): boolean => !isSymbol(vertex) || !this.names.has(vertex);
    for (let round = 0; round < ROUNDS; round++) {
      const order = postOrder<Vertex>(symbols.filter(unfinished), (vertex) => mentionsOf(vertex).filter(unfinished));
      simplifySymbols(order.filter(isSymbol), this.inliner);
    }
  }

  type(primitive: Primitive): LinearType {
    let type = this.types.get(primitive);
    if (type === undefined)
      this.types.set(primitive, (type = mapType(primitive, (symbol) => this.index(callOf(symbol)))));
    return type;
  }

  judgement({ rule, term, scope, context, type, weight, premises, bound }: Draft): Judgement {
    return {
      rule,
      term,
      scope: this.scope(scope),
      context: new Map([...context].map(([variable, entry]) => [variable, this.type(entry)])),
      type: this.type(type),
      weight: this.index(this.translate(weight)),
      premises: premises.map((premise) => this.judgement(premise)),
      bound: bound && this.type(bound),
    };
  }

  /** Names the symbols, and those that the terms read so far mention. */
  finish(symbols: readonly IndexSymbol[] = []): void {
    const found = postOrder<Vertex>([...symbols, ...mentionedBy(this.indices)], mentionsOf, this.seen).filter(isSymbol);
    this.indices = [];
    this.names.give(found);
    for (const symbol of found) this.mentioned.push(symbol);
  }

  private index(term: IndexTerm): IndexTerm {
    const simpler = this.inliner.term(term);
    this.indices.push(simpler);
    return simpler;
  }
}

export function readDerivation(
  reader: Reader,
  root: Draft,
  all: readonly IndexSymbol[],
  program: readonly IndexSymbol[],
): Derivation {
  reader.prepare(all);
  const judgement = reader.judgement(root);
  reader.finish();
  const inProgram = new Set(program);
  return { root: judgement, auxiliary: reader.mentioned.filter((symbol) => !inProgram.has(symbol)) };
}

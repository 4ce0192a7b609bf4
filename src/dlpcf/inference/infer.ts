import { postOrder } from "../../base/graph.js";
import { checkDeadline, type Deadline } from "../../base/tools.js";
import { type CostModel, requireStrategy } from "../../core/cost.js";
import { type Program, usesData } from "../../core/term.js";
import type { BaseType } from "../../core/type.js";
import { lower } from "../lowering/lower.js";
import { type Derivation, type Inference, mapType } from "./derivation.js";
import { generate } from "./gen/entry.js";
import { Alphabet } from "./gen/place.js";
import type { IndexSymbol } from "./index-term.js";
import { readDerivation, Reader } from "./judgements.js";
import { Names } from "./names.js";
import { obligationsOf } from "./obligations.js";
import { isSymbol, needsOf, type Vertex } from "./reach.js";
import { simplifyProgram } from "./simplify/simplify.js";
import { dropSingletons } from "./simplify/singletons.js";

/**
 * Infers the program's precise linear dependent type, with its equational program and its side conditions. Throws
 * `OutOfTime` at the deadline.
 */
export function infer(source: Program, costs: CostModel, deadline?: Deadline): Inference {
  requireStrategy(source, costs.strategy);
  const poll = (): void => deadline && checkDeadline(deadline);
  const lowered = lower(source, costs);
  const inputs = (source.inputs ?? []).map(({ name }) => name);
  const inputTypes = (source.inputs ?? []).map(({ type }) => type as BaseType);
  const alphabet = new Alphabet(inputs);
  const {
    root,
    symbols: all,
    forests,
    results,
    result,
    weight,
    weightCountsUnfoldings,
  } = generate(lowered, alphabet, poll);

  const inType: IndexSymbol[] = [];
  mapType(root.type, (symbol) => inType.push(symbol));
  const answers = result === null ? [weight] : [result, weight];
  // Every forest is kept, since a recursion can diverge without touching the result or costing a tick.
  const roots = [...forests.map(({ nodes }) => nodes), ...(result === null ? inType : []), ...answers];
  const translate = dropSingletons(all);
  // Lemmas speak of the result of a node, so it keeps a symbol where a node has only one.
  const kept = [...results].flatMap(([nodes, own]) => (own.parameters.length > nodes.parameters.length + 1 ? [] : own));
  simplifyProgram(roots, kept, poll);
  const symbols = postOrder<Vertex>(roots, needsOf).filter(isSymbol);

  const names = new Names(alphabet, inputs, answers);
  names.give(symbols);
  const reader = new Reader(translate, names);
  reader.prepare(inType);
  const type = reader.type(root.type);
  reader.finish(symbols);

  let derivation: Derivation | undefined;
  return {
    lowered,
    program: {
      entry: source.entry,
      strategy: costs.strategy,
      inputs,
      inputTypes,
      usesData: usesData(source),
      symbols,
      result,
      weight,
      weightCountsUnfoldings,
    },
    type,
    obligations: obligationsOf(symbols, forests),
    forests,
    derivation: () => (derivation ??= readDerivation(reader, root, all, symbols)),
  };
}

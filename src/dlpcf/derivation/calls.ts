/** The forests of recursive calls at given inputs, with what the types say of each call. */
import { present } from "../../base/errors.js";
import type { Value } from "../../core/value.js";
import type { Judgement, LinearType } from "../inference/derivation.js";
import type { Recursion } from "../inference/index-term.js";
import { NumberedForest } from "./forest.js";
import { assign, entriesOf, type Numbers, Semantics } from "./semantics.js";
import { stepsOf } from "./steps.js";
import type { Derived } from "./subject.js";
import { printCall } from "./symbols.js";
import { shown } from "./wording.js";

export interface CallNode {
  /** Its number in the paper: its position in pre-order. */
  readonly number: number;
  readonly parent: number | null;
  readonly depth: number;
  /** Whether it is the last child of its parent, or the last tree. */
  readonly isLast: boolean;
  readonly children: number;
  /** As `add 2 3`. A function is `‹fn›`, and an argument that is never evaluated `_`. */
  readonly call: string;
  /** Null when the call gives a function that is not applied exactly once. */
  readonly result: string | null;
  /** The potential of that function, and 1 for a number. */
  readonly uses: bigint;
  /** The weight of the fixpoint's body at this node. */
  readonly weight: bigint;
}

export interface CallForest {
  readonly recursion: Recursion;
  /** The symbol that counts the nodes, at its arguments: `addNodes`, or `addNodes(2)` inside another binder. */
  readonly symbol: string;
  readonly size: number;
  readonly trees: number;
  /** The first ones, in pre-order. */
  readonly nodes: readonly CallNode[];
  /** How many forests this `fix` has, one for each copy of it. Empty ones do not count. */
  readonly outOf: number;
}

export interface Limits {
  /** For each `fix` term. */
  readonly forests: number;
  /** For each forest. */
  readonly nodes: number;
}

const LIMITS: Limits = { forests: 3, nodes: 24 };

/** In source order, without the empty forests. Throws `OutOfBudget` where the run is too long or does not end. */
export function callForestsAt(
  { inference }: Derived,
  at: readonly Value[],
  limits = LIMITS,
  semantics = new Semantics(inference.program, at),
): CallForest[] {
  const judgements = new Map(
    stepsOf(inference.derivation().root).map(({ judgement }) => [judgement.term.id, judgement]),
  );
  return inference.forests.flatMap(({ recursion, nodes: symbol }) => {
    const fix = present(judgements.get(recursion.id));
    const copies = [...semantics.points(fix.scope)]
      .map((numbers) => ({
        numbers,
        trees: fix.type.kind === "modal" ? semantics.of(fix.type.potential, numbers) : 1n,
      }))
      .filter(({ trees }) => trees > 0n);
    return copies.slice(0, limits.forests).map(({ numbers, trees }) => {
      const values = new Map(entriesOf(numbers).map(({ name, value }) => [name, value]));
      const args = symbol.parameters.map(({ name }) => present(values.get(name)));
      const grown = grow(semantics, fix, recursion.name, numbers, trees, limits.nodes);
      return { recursion, symbol: printCall(symbol, args), trees: Number(trees), outOf: copies.length, ...grown };
    });
  });
}

function grow(
  semantics: Semantics,
  { premises, bound }: Judgement,
  name: string,
  numbers: Numbers,
  trees: bigint,
  limit: number,
): Pick<CallForest, "size" | "nodes"> {
  const body = present(premises[0]);
  const constraint = body.scope?.constraint;
  const variable = present(constraint?.kind === "copy" ? constraint.variable : null, "the variable of a forest");
  const calls = present(bound?.kind === "modal" ? bound.potential : null, "the potential of a fixpoint");
  const childrenOf = (node: bigint): bigint => semantics.of(calls, assign(numbers, variable.name, node));
  const forest = new NumberedForest(childrenOf);
  const size = Number(forest.cardinality(0n, trees));
  const nodes: CallNode[] = [];
  for (let node = 0n; node < Math.min(size, limit); node++) {
    const { parent, position } = forest.linkOf(node);
    const here = assign(numbers, variable.name, node);
    nodes.push({
      number: Number(node),
      parent: parent === null ? null : Number(parent),
      depth: parent === null ? 0 : present(nodes[Number(parent)]).depth + 1,
      isLast: position + 1n === (parent === null ? trees : childrenOf(parent)),
      children: Number(childrenOf(node)),
      ...describe(semantics, body.type, here, name),
      weight: semantics.of(body.weight, here),
    });
  }
  return { size, nodes };
}

/** Follows a curried type for as long as each function in it is applied once. */
function describe(
  semantics: Semantics,
  type: LinearType,
  numbers: Numbers,
  call: string,
): Pick<CallNode, "call" | "result" | "uses"> {
  switch (type.kind) {
    case "base":
      return { call, result: shown(semantics.datum(type.index, numbers)), uses: 1n };
    case "arrow":
      return describe(semantics, type.to, numbers, `${call} ${argumentOf(semantics, type.from, numbers)}`);
    case "modal": {
      const uses = semantics.of(type.potential, numbers);
      if (uses !== 1n) return { call, result: null, uses };
      return describe(semantics, type.body, assign(numbers, type.variable.name, 0n), call);
    }
  }
}

/** By name, all the copies of a number have one value. */
function argumentOf(semantics: Semantics, type: LinearType, numbers: Numbers): string {
  if (type.kind === "base") {
    const text = shown(semantics.datum(type.index, numbers));
    return /^-|^\w+ /.test(text) ? `(${text})` : text;
  }
  if (type.kind === "arrow" || type.body.kind !== "base") return "‹fn›";
  if (semantics.of(type.potential, numbers) === 0n) return "_";
  return argumentOf(semantics, type.body, assign(numbers, type.variable.name, 0n));
}

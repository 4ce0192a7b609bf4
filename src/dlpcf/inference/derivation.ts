import type { Strategy } from "../../core/cost.js";
import type { Span } from "../../base/span.js";
import type { Term, Variable } from "../../core/term.js";
import type { BaseType } from "../../core/type.js";
import type { Lowered } from "../lowering/lower.js";
import type { IndexSymbol, IndexTerm, PathVariable, Recursion, RuleName, Scope } from "./index-term.js";

/**
 * The types of both systems. By value a function is a `modal` around an `arrow`: `[a<I]·(σ ⊸ τ)`. By name the `modal`
 * stands left of each arrow, `[a<I]·σ ⊸ τ`, and around each entry of a context. A `base` type, such as
 * `Nat[I]` or `int list[I]`, has the sort of its index.
 */
export type LinearType<Index = IndexTerm> =
  | { readonly kind: "base"; readonly index: Index }
  | { readonly kind: "arrow"; readonly from: LinearType<Index>; readonly to: LinearType<Index> }
  | {
      readonly kind: "modal";
      readonly variable: PathVariable;
      readonly potential: Index;
      readonly body: LinearType<Index>;
    };

/** `φ; Φ; Γ ⊢_K t : τ`, with the derivation above it. */
export interface Judgement {
  readonly rule: RuleName;
  readonly term: Term;
  readonly scope: Scope;
  /** The free variables of the term, and no others. */
  readonly context: ReadonlyMap<Variable, LinearType>;
  readonly type: LinearType;
  readonly weight: IndexTerm;
  /** One for each of `subterms(term)`, in that order. */
  readonly premises: readonly Judgement[];
  /**
   * What a rule binds: the parameter of `Abs`, the function of `Fix`, the name of `Def`, the predecessor of `If`.
   * It is the type in the premise's context, or one of potential 0 (WEAK) when the variable is not used.
   */
  readonly bound: LinearType | null;
}

/** A side condition `φ; Φ ⊨ I↓`: the symbol is defined, at its parameters, throughout its domain. */
export interface Obligation {
  /** `o1`, `o2`, … */
  readonly id: string;
  /** `finite` when the symbol is the forest of the recursion `symbol.recursion`. */
  readonly kind: "defined" | "finite";
  readonly symbol: IndexSymbol;
  readonly rule: RuleName;
  readonly span: Span;
  /** The recursions that the symbol and its domain depend on: its own first, if it has one, then in source order. */
  readonly recursions: readonly Recursion[];
}

/** The paper's equational program. */
export interface IndexProgram {
  readonly entry: string;
  readonly strategy: Strategy;
  /** The source's names, as they are. Every symbol takes these first. */
  readonly inputs: readonly string[];
  readonly inputTypes: readonly BaseType[];
  /** Whether the source is more than PCF over naturals. */
  readonly usesData: boolean;
  /** Closed under calls in equations and in domains. Callees come first, as far as cycles allow. */
  readonly symbols: readonly IndexSymbol[];
  /** The symbol `result`; null for a higher-order entry. */
  readonly result: IndexSymbol | null;
  /** The symbol `weight`: the cost, under the cost model and times `Lowered.scale`, of the entry applied to its inputs. */
  readonly weight: IndexSymbol;
  /** Whether every unfolding has a cost, so that `weight` is defined only where the program terminates. */
  readonly weightCountsUnfoldings: boolean;
}

/** A `fix` term with the symbols of its forest. */
export interface Forest {
  readonly recursion: Recursion;
  /** Its one equation is `forest(uses from outside, calls)`. */
  readonly nodes: IndexSymbol;
}

export interface Derivation {
  /** The judgement of the lowered term, in the symbols of the program and the auxiliary ones. */
  readonly root: Judgement;
  /** The symbols that only judgements, or the numbers of paths, mention. */
  readonly auxiliary: readonly IndexSymbol[];
}

export interface Inference {
  /** What was typed. */
  readonly lowered: Lowered;
  readonly program: IndexProgram;
  readonly type: LinearType;
  readonly obligations: readonly Obligation[];
  /** In source order. */
  readonly forests: readonly Forest[];
  /** Rewrites the derivation into the symbols that survived simplification, on the first call. */
  derivation(): Derivation;
}

/** Applies `change` to each index of a type. */
export function mapType<From, To>(type: LinearType<From>, change: (index: From) => To): LinearType<To> {
  switch (type.kind) {
    case "base":
      return { kind: "base", index: change(type.index) };
    case "arrow":
      return { kind: "arrow", from: mapType(type.from, change), to: mapType(type.to, change) };
    case "modal":
      return { ...type, potential: change(type.potential), body: mapType(type.body, change) };
  }
}

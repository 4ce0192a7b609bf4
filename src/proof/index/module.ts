/** The equations of a generated module, as the kernel reads and applies them. Where this differs, it refuses a proof. */
import { present } from "../../base/errors.js";
import type { Inference } from "../../dlpcf/inference/derivation.js";
import { indexModules } from "../../dlpcf/maude/emit.js";
import type { MaudeModule, MaudeTerm } from "../../dlpcf/maude/module.js";
import { any, fixed, type Index, input, literal, matches, operandsOf, replace, symbol } from "./term.js";

export interface Rewrite {
  readonly left: Index;
  readonly right: Index;
}

/** Each has an obligation, which the kernel follows through every recursion above it. */
const MAX_SYMBOLS = 150;

const ONE = fixed("one");
const UNIT = fixed("unit");

const sum = (potential: Index, summand: Index): Index => fixed("sum", potential, summand);
const under = (tag: Index, summand: Index): Index => fixed("under", tag, summand);
export const member = (family: Index, path: Index): Index => fixed("member", family, path);

/** The index program of a program over naturals, with its obligations. */
export class IndexModule {
  private static readonly known = new WeakMap<Inference, IndexModule | null>();

  /** Null for a program with data, an entry that takes a function, or a module too large to check. */
  static of(inference: Inference): IndexModule | null {
    const { program } = inference;
    if (!this.known.has(inference)) {
      const isReadable = !program.usesData && program.result !== null && program.symbols.length <= MAX_SYMBOLS;
      this.known.set(inference, isReadable ? new IndexModule(inference) : null);
    }
    return this.known.get(inference) ?? null;
  }

  /** The program's module and that of its obligations. */
  readonly modules: readonly MaudeModule[];
  private readonly rewrites = new Map<string, Rewrite[]>();
  private readonly steps = new Map<string, Index | null>();

  constructor(readonly inference: Inference) {
    this.modules = indexModules(inference).modules;
    const statements = this.modules.flatMap(({ sections }) => sections.flatMap((section) => section.statements));
    const own = new Set(statements.flatMap((statement) => (statement.kind === "operator" ? [statement.name] : [])));
    const count = inference.program.inputs.length;
    for (const statement of statements) {
      if (statement.kind !== "equation") continue;
      const { left, right } = statement;
      const defined = left.kind === "member" ? left.args[0] : left;
      if (defined.kind !== "prefix") continue;
      const inputs = defined.args.slice(0, count).map((one) => (one.kind === "variable" ? one.name : ""));
      const rewrite = { left: read(left, inputs, own), right: read(right, inputs, own) };
      this.rewrites.set(defined.name, [...this.equationsOf(defined.name), rewrite]);
    }
  }

  get name(): string {
    return present(this.modules[0]).name;
  }

  /** Those of a symbol, and those of the members of the family that has its name. */
  equationsOf(name: string): readonly Rewrite[] {
    return this.rewrites.get(name) ?? [];
  }

  /** The module `INDEX-STEP`: an index that the term equals wherever that one is defined, or null if none applies. */
  step(term: Index): Index | null {
    let next = this.steps.get(term.text);
    if (next === undefined) this.steps.set(term.text, (next = this.rewritten(term)));
    return next;
  }

  private rewritten(term: Index): Index | null {
    if (term.kind === "symbol") return this.unfold(term.name, term);
    if (term.kind !== "fixed") return null;
    const [first = term, second = term] = term.args;
    if (term.name === "count") return sum(first, UNIT);
    if (term.name === "sum") return this.takenApart(first, second);
    if (term.name !== "member") return null;
    return first.kind === "symbol" ? this.unfold(first.name, term) : applied(first, second);
  }

  private unfold(name: string, term: Index): Index | null {
    for (const { left, right } of this.equationsOf(name)) {
      const images = new Map<string, Index>();
      if (matches([left], [term], images)) return replace(right, images);
    }
    return null;
  }

  private takenApart(potential: Index, summand: Index): Index | null {
    if (potential.kind !== "fixed" || potential.name === "member") {
      const unfolded = this.step(potential);
      return unfolded && sum(unfolded, summand);
    }
    const [first = potential, second = potential, third = potential] = potential.args;
    switch (potential.name) {
      case "none":
        return literal(0n);
      case "single":
        return member(summand, ONE);
      case "ifz":
        return fixed("ifz", first, sum(second, summand), sum(third, summand));
      case "union":
        return fixed("_+_", sum(first, under(fixed("left"), summand)), sum(second, under(fixed("right"), summand)));
      case "dig":
        return sum(first, fixed("within", second, summand));
      case "forest":
        return sum(first, under(fixed("root"), fixed("tree", second, summand)));
      default:
        return null;
    }
  }
}

/** A summand at one path. */
function applied(summand: Index, path: Index): Index | null {
  if (summand.kind !== "fixed") return null;
  const [first = summand, inner = summand] = summand.args;
  switch (summand.name) {
    case "unit":
      return literal(1n);
    case "under":
      return member(inner, fixed("through", first, path));
    case "within":
      return sum(member(first, path), under(fixed("in", path), inner));
    case "tree":
      return fixed("_+_", member(inner, path), sum(member(first, path), under(fixed("call", path), summand)));
    default:
      return null;
  }
}

/** The sum of a summand over a node and all below it. */
export interface Tree {
  /** The name of the family of calls. */
  readonly family: string;
  /** Those of the family, and then the node. */
  readonly paths: readonly Index[];
  readonly summand: Index;
}

export function treeOf(term: Index): Tree | null {
  const [tree, node] = operandsOf(term, "member");
  const [family, summand] = operandsOf(tree, "tree");
  if (node === undefined || summand === undefined || family?.kind !== "symbol") return null;
  return { family: family.name, paths: [...family.args, node], summand };
}

export function treeTerm({ family, paths, summand }: Tree): Index {
  return member(fixed("tree", symbol(family, paths.slice(0, -1)), summand), present(paths.at(-1)));
}

function read(term: MaudeTerm, inputs: readonly string[], own: ReadonlySet<string>): Index {
  if (term.kind === "variable") return term.sort === "Path" ? any(term.name) : input(inputs.indexOf(term.name));
  const all = (args: readonly MaudeTerm[]): Index[] => args.map((argument) => read(argument, inputs, own));
  if (term.kind === "member") return fixed("member", ...all(term.args));
  if (term.kind === "infix") return fixed(`_${term.name}_`, ...all(term.args));
  if (own.has(term.name)) return symbol(term.name, all(term.args.slice(inputs.length)));
  return /^\d+$/.test(term.name) ? literal(BigInt(term.name)) : fixed(term.name, ...all(term.args));
}

/** Which recursion a symbol or a family of the index program belongs to. */
import { present } from "../../base/errors.js";
import { constraintsOf, type IndexSymbol, type IndexTerm } from "../../dlpcf/inference/index-term.js";
import { partsOfTerm } from "../../dlpcf/inference/traverse.js";
import type { IndexModule, Rewrite } from "../../proof/index/module.js";
import { any, argumentsOf, type Compound, type Index, pathVariables, symbol } from "../../proof/index/term.js";

export class Forests {
  /** The `fix` of each family of calls. */
  private readonly families = new Map<string, number>();
  private readonly symbols: ReadonlyMap<string, IndexSymbol>;
  /** The potentials over which the arguments of each symbol range. */
  private readonly ranges = new Map<string, readonly IndexTerm[]>();
  private readonly locals = new Map<string, boolean>();

  constructor(private readonly module: IndexModule) {
    const { program, forests } = module.inference;
    this.symbols = new Map(program.symbols.map((one) => [one.name, one]));
    for (const { name, domain } of program.symbols)
      this.ranges.set(
        name,
        constraintsOf(domain).flatMap((one) => (one.kind === "copy" ? one.range : [])),
      );
    for (const { recursion, nodes } of forests)
      for (const name of nodes.equations.flatMap(({ body }) => familiesIn(body))) this.families.set(name, recursion.id);
  }

  fixOfFamily(name: string): number | undefined {
    return this.families.get(name);
  }

  /** The recursion over whose nodes the symbol's last argument ranges. */
  fixOfSymbol(name: string): number | undefined {
    return recursionOf(this.ranges.get(name)?.at(-1));
  }

  /** The symbol at variables. */
  generic(name: string): Compound {
    const { parameters } = present(this.symbols.get(name), `the symbol ${name}`);
    const variables = parameters.map((parameter) => any(parameter.name.toUpperCase()));
    return symbol(name, variables);
  }

  /** The symbols that tell what a node of the recursion is given: their equations look at how the node was reached. */
  inputsOf(fix: number): string[] {
    return [...this.symbols.values()]
      .filter(({ name, sort }) => sort === "number" && this.fixOfSymbol(name) === fix && !this.unfolds(name))
      .map(({ name }) => name);
  }

  /** The inputs that depend on the outer paths alone, although they take a node. */
  constantsOf(fix: number): string[] {
    const ignoresNode = ({ left, right }: Rewrite): boolean => {
      const node = argumentsOf(left).at(-1);
      return node?.kind === "any" && pathVariables(right).every(({ text }) => text !== node.text);
    };
    return this.inputsOf(fix).filter((name) => this.module.equationsOf(name).every(ignoresNode));
  }

  /** The potentials of the functions that the recursion hands on: each has the copies that the calls of a node use. */
  functionsOf(fix: number): string[] {
    return [...this.symbols.keys()].filter((name) => this.fixOfSymbol(name) === fix && this.isHandedOn(name));
  }

  isHandedOn(name: string): boolean {
    const mentions = (term: Index): boolean =>
      term.kind === "symbol" ? term.name === name : argumentsOf(term).some(mentions);
    const isPotential = this.symbols.get(name)?.sort === "copies" && this.fixOfSymbol(name) !== undefined;
    const body = isPotential ? this.module.step(this.generic(name)) : null;
    return body !== null && mentions(body);
  }

  /** The numbers at each copy of a function. Its result comes from the node's parent, and its argument from the node. */
  copiesOf(potential: string): { name: string; isResult: boolean }[] {
    const fix = this.fixOfSymbol(potential);
    const isAbout = (name: string): boolean => {
      const [copies, nodes] = (this.ranges.get(name) ?? []).toReversed();
      if (copies === undefined || recursionOf(nodes) !== fix || this.unfolds(name)) return false;
      return this.functionsOf(present(fix)).length === 1 || calleesIn(copies).includes(potential);
    };
    return [...this.symbols.values()]
      .filter(({ name, sort }) => sort === "number" && isAbout(name))
      .map(({ name, equations }) => ({
        name,
        isResult: equations.some(({ patterns }) => patterns.at(-2)?.kind !== "variable"),
      }));
  }

  /** Whether the symbol has one equation for all nodes, and that looks at the nodes of calls. */
  isOutput(name: string): boolean {
    return this.symbols.has(name) && this.unfolds(name) && !this.isLocal(name);
  }

  private unfolds(name: string): boolean {
    return this.module.step(this.generic(name)) !== null;
  }

  private isLocal(name: string): boolean {
    let known = this.locals.get(name);
    if (known === undefined) {
      this.locals.set(name, false);
      const stays = (term: Index): boolean =>
        term.kind === "symbol"
          ? term.args.every(({ kind }) => kind === "any") && this.isLocal(term.name)
          : argumentsOf(term).every(stays);
      const body = this.module.step(this.generic(name));
      this.locals.set(name, (known = body === null || stays(body)));
    }
    return known;
  }
}

function recursionOf(range: IndexTerm | undefined): number | undefined {
  return range?.kind === "symbol" ? range.symbol.recursion?.id : undefined;
}

function calleesIn(term: IndexTerm): string[] {
  return term.kind === "symbol" ? [term.symbol.name] : partsOfTerm(term).flatMap(calleesIn);
}

function familiesIn(term: IndexTerm): string[] {
  return term.kind === "forest" ? [term.each.symbol.name] : partsOfTerm(term).flatMap(familiesIn);
}

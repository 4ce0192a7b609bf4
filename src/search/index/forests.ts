/** Which recursion a symbol or a family of the index program belongs to. */
import { present } from "../../base/errors.js";
import { constraintsOf, type IndexSymbol, type IndexTerm } from "../../dlpcf/inference/index-term.js";
import { partsOfTerm } from "../../dlpcf/inference/traverse.js";
import type { IndexModule } from "../../proof/index/module.js";
import { any, argumentsOf, type Compound, type Index, symbol } from "../../proof/index/term.js";

export class Forests {
  /** The `fix` of each family of calls. */
  private readonly families = new Map<string, number>();
  private readonly symbols: ReadonlyMap<string, IndexSymbol>;
  private readonly locals = new Map<string, boolean>();

  constructor(private readonly module: IndexModule) {
    const { program, forests } = module.inference;
    this.symbols = new Map(program.symbols.map((one) => [one.name, one]));
    for (const { recursion, nodes } of forests)
      for (const name of nodes.equations.flatMap(({ body }) => familiesIn(body))) this.families.set(name, recursion.id);
  }

  fixOfFamily(name: string): number | undefined {
    return this.families.get(name);
  }

  /** The recursion over whose nodes the symbol's last argument ranges. */
  fixOfSymbol(name: string): number | undefined {
    const domain = constraintsOf(this.symbols.get(name)?.domain ?? null);
    const range = domain.findLast((constraint) => constraint.kind === "copy")?.range;
    return range?.kind === "symbol" ? range.symbol.recursion?.id : undefined;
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

function familiesIn(term: IndexTerm): string[] {
  return term.kind === "forest" ? [term.each.symbol.name] : partsOfTerm(term).flatMap(familiesIn);
}

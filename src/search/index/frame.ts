/**
 * What a contract says of the functions that a recursion hands on as parameters. A node numbers their copies in its own
 * way, and a variable for a wrapping turns such a copy into the one that the root of the tree has for it. Aliases then
 * say that the argument and the result of the function are the same under both names.
 */
import { present } from "../../base/errors.js";
import { HOLE } from "../../proof/index/aliases.js";
import type { IndexModule, Rewrite } from "../../proof/index/module.js";
import {
  any,
  argumentsOf,
  fixed,
  type Index,
  matches,
  operandsOf,
  pairing,
  pathVariables,
  printIndices,
  replace,
  SELF,
  symbol,
} from "../../proof/index/term.js";
import type { Forests } from "./forests.js";
import { Refusal } from "./refusal.js";

const MARK = fixed("unit");

export class Frame {
  /** Those of the path of the root, and then the wrappings. */
  readonly variables: readonly Index[];
  /** For the potential of each function. */
  readonly wrappings: ReadonlyMap<string, Index>;
  readonly aliases: readonly Rewrite[];
  private readonly root: readonly Index[];
  private readonly outer: readonly Index[];

  /** `node` holds the variables for the paths of a node, and `first` the paths of the first one. */
  constructor(
    private readonly module: IndexModule,
    forests: Forests,
    fix: number,
    private readonly node: readonly Index[],
    first: readonly Index[],
  ) {
    const potentials = forests.functionsOf(fix);
    this.wrappings = new Map(potentials.map((name) => [name, any(`under ${name}`)]));
    const free =
      potentials.length === 0 ? [] : [...new Map(first.flatMap(pathVariables).map((one) => [one.text, one])).values()];
    this.outer = free.map((_, position) => any(`root ${position + 1}`));
    this.root = first.map((path) => replace(path, pairing(free, this.outer)));
    this.variables = [...this.outer, ...this.wrappings.values()];
    this.aliases = [
      ...[...this.wrappings].flatMap(([potential, wrapping]) =>
        forests.copiesOf(potential).map(({ name, isResult }) => {
          const here = symbol(name, [...node, HOLE]);
          const atRoot = symbol(name, [...this.root, fixed("through", wrapping, HOLE)]);
          return isResult ? { left: here, right: atRoot } : { left: atRoot, right: here };
        }),
      ),
      ...forests.constantsOf(fix).map((name) => ({
        left: symbol(name, [...node.slice(0, -1), HOLE]),
        right: symbol(name, node),
      })),
    ];
  }

  /** The values of the variables for a node: a root, or a child of the node that the contract is about. */
  at(paths: readonly Index[]): Index[] {
    if (this.wrappings.size === 0) return [];
    const images = new Map<string, Index>();
    if (matches(this.root, paths, images)) return this.variables.map(({ text }) => images.get(text) ?? SELF);
    return [
      ...this.outer,
      ...[...this.wrappings].map(([name, wrapping]) => this.wrappingOf(symbol(name, paths), wrapping)),
    ];
  }

  /** A summand with the frame's variables for their values, or null if it has others. */
  generalised(summand: Index, values: readonly Index[]): Index | null {
    const general = this.withVariables(summand, values);
    return pathVariables(general).every(({ text }) => this.outer.some((one) => one.text === text)) ? general : null;
  }

  withVariables(term: Index, values: readonly Index[]): Index {
    const named = this.outer.flatMap((variable, at) =>
      values[at]?.kind === "any" ? [[values[at].text, variable] as const] : [],
    );
    return replace(term, new Map(named));
  }

  /** The tags under which the node's potential has that of its child, and then the node's own wrapping. */
  private wrappingOf(ofChild: Index & { name: string }, wrapping: Index): Index {
    const find = (term: Index | null): Index[] => {
      const [potential, summand] = operandsOf(term ?? undefined, "sum");
      if (potential?.text === ofChild.text) return [present(summand)];
      if (potential?.kind === "symbol" && printIndices(potential.args) !== printIndices(this.node)) return [];
      if (potential !== undefined) return find(this.module.step(present(term)));
      return term?.kind === "fixed" && term.name !== "member" ? argumentsOf(term).flatMap(find) : [];
    };
    const composed = (summand: Index | undefined): Index => {
      if (summand?.text === MARK.text) return wrapping;
      const [tag, inner] = operandsOf(summand, "under");
      if (tag === undefined) throw new Refusal(`the function of ${ofChild.name} is not handed on as it is`);
      return fixed("then", tag, composed(inner));
    };
    return composed(find(fixed("sum", symbol(ofChild.name, this.node), MARK))[0]);
  }
}

/** The summand without the tags of the wrapping, if it begins with them. */
export function unwrapped(summand: Index, wrapping: Index): Index | null {
  if (wrapping.text === SELF.text) return summand;
  const [first = wrapping, rest = SELF] = operandsOf(wrapping, "then");
  const [tag, inner] = operandsOf(summand, "under");
  return tag?.text === first.text && inner !== undefined ? unwrapped(inner, rest) : null;
}

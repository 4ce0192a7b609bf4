/** The index program as a module of inductive relations, each between the paths of a symbol and its value. */
import { present } from "../../../base/errors.js";
import { components } from "../../../base/graph.js";
import type { IndexSymbol } from "../../../dlpcf/inference/index-term.js";
import { calleesOf } from "../../../dlpcf/inference/traverse.js";
import type { IndexModule, Rewrite } from "../../../proof/index/module.js";
import { argumentsOf, type Compound, type Index, matches, pathVariables } from "../../../proof/index/term.js";
import { applyTo, capitalised, comment, indent, placeIn, ruleName } from "../text.js";
import { quantified } from "./syntax.js";

const MODULE = "Index";

const OPERATORS = new Map([
  ["_+_", "Z.add"],
  ["_*_", "Z.mul"],
  ["monus", "monus"],
  ["div", "div"],
  ["mod", "modulo"],
  ...["less", "atmost", "equal", "unequal"].map((name) => [name, capitalised(name)] as const),
]);
const RENAMED = new Map([
  ["none", "Empty"],
  ["defined", "Known"],
]);

/** Prints indices at some inputs. A variable for a path keeps its name in Maude, after `At`. */
export class IndexPrinter {
  private readonly symbols: ReadonlySet<string>;

  constructor(
    readonly module: IndexModule,
    readonly inputs: readonly string[] = module.inference.program.inputs.map((_, position) => `X${position + 1}`),
    private readonly qualifier = `${MODULE}.`,
  ) {
    this.symbols = new Set(module.inference.program.symbols.map(({ name }) => name));
  }

  readonly index = (term: Index): string => {
    switch (term.kind) {
      case "any":
        return `At${term.name}`;
      case "literal":
        return `Val ${term.value}`;
      case "input":
        return `Val ${this.inputs[term.position]}`;
      case "symbol":
        return applyTo(this.nameOf(term), ...this.inputs, ...term.args.map(this.index));
      case "fixed": {
        const parts = term.args.map(this.index);
        const operator = OPERATORS.get(term.name);
        if (operator !== undefined) return parts.reduce((left, right) => applyTo("Op", operator, left, right));
        if (term.name === "member") return applyTo(present(parts[0]), ...parts.slice(1));
        return applyTo(RENAMED.get(term.name) ?? capitalised(term.name), ...parts);
      }
    }
  };

  /** What is no symbol of the program is a sum that an obligation is made of, such as `o3` or `o3-at`. */
  isSymbol(name: string): boolean {
    return this.symbols.has(name);
  }

  /** The sums of one obligation share a name, and differ in their number of paths. */
  nameOf({ name, args }: Compound): string {
    return this.qualifier + (this.isSymbol(name) ? name : `Sum_${name.replace("-at", `_${args.length + 1}`)}`);
  }

  /** The rule by which a symbol unfolds, at its arguments. */
  ruleFor(call: Compound): string {
    const images = new Map<string, Index>();
    const equations = this.equationsOf(call.name);
    const position = equations.findIndex(({ left }) => matches([left], [call], images));
    const paths = pathVariables(present(equations[position]).left).map(({ text }) => present(images.get(text)));
    return applyTo(this.qualifier + ruleName(call.name, position), ...this.inputs, ...paths.map(this.index));
  }

  equationsOf(name: string): Rewrite[] {
    return this.module.equationsOf(name).filter(({ left }) => left.kind === "symbol");
  }
}

export function printIndexProgram(module: IndexModule, file: string): string {
  const { program, obligations } = module.inference;
  const print = new IndexPrinter(module, undefined, "");
  const inputs = print.inputs.length === 0 ? "" : ` (${print.inputs.join(" ")} : Z)`;
  const relation = ({ name, meaning, origin, parameters, sort }: IndexSymbol, position: number): string[] => {
    const type = [...parameters.map(() => "Path"), sort === "copies" ? "Potential" : "Number"].join(" -> ");
    const rules = print.equationsOf(name).map(({ left, right }, at) => {
      const rule = `${print.index(right)} V -> ${print.index(left)} V`;
      return `| ${ruleName(name, at)} : ${quantified("forall", [...pathVariables(left).map(print.index), "V"], rule)}`;
    });
    return [
      comment(`${meaning}, at ${placeIn(file, origin.span)}`),
      `${position === 0 ? "Inductive" : "with"} ${name}${inputs} : ${type} :=`,
      ...rules,
    ];
  };
  const sums = obligations.flatMap(({ id }) =>
    [...module.equationsOf(`${id}-at`).toSorted((a, b) => arityOf(b) - arityOf(a)), ...module.equationsOf(id)].map(
      ({ left, right }) => {
        const [head = left] = left.kind === "symbol" ? [] : argumentsOf(left);
        const paths = pathVariables(left).map((path) => ` (${print.index(path)} : Path)`);
        return `Definition ${print.nameOf(present(head.kind === "symbol" ? head : null))}${inputs}${paths.join("")} := ${print.index(right)}.`;
      },
    ),
  );
  return [
    `Module ${MODULE}.`,
    ...indent([
      "Local Unset Elimination Schemes.",
      ...components(program.symbols, calleesOf).map(({ members }) => `${members.flatMap(relation).join("\n")}.`),
      comment("Each obligation as a sum over its domain, as Maude has it."),
      ...sums,
    ]),
    `End ${MODULE}.`,
  ].join("\n");
}

function arityOf({ left }: Rewrite): number {
  return pathVariables(left).length;
}

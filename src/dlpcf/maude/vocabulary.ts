import { present } from "../../base/errors.js";
import type { BinaryOperator } from "../../core/term.js";
import type { IndexProgram } from "../inference/derivation.js";
import type { Family, IndexTerm, Path } from "../inference/index-term.js";
import { asciiWord } from "../inference/names.js";
import { headOf, partsOfPath, partsOfTerm, variablesIn } from "../inference/traverse.js";
import { DataVocabulary } from "./data.js";
import { type MaudeTerm, prefix } from "./module.js";

/** How one index program is spelt in Maude: with paths for copies, and the inputs as every symbol's first arguments. */
export class Vocabulary {
  /** The name of the program's module, such as `ADD-CBV`. The others add a word to it. */
  readonly module: string;
  readonly data: DataVocabulary;
  readonly inputs: readonly (MaudeTerm & { kind: "variable" })[];
  private readonly byName: ReadonlyMap<string, MaudeTerm & { kind: "variable" }>;

  constructor(program: IndexProgram) {
    this.module = `${asciiWord(program.entry, "main")}-${program.strategy}`.toUpperCase();
    this.data = new DataVocabulary(program);
    const patterns = program.symbols.flatMap(({ parameters, equations }) => [
      ...parameters,
      ...equations.flatMap((each) => each.patterns),
    ]);
    const taken = new Set(variablesIn(patterns).map(({ name }) => this.variableName(name)));
    this.byName = new Map(
      program.inputs.map((input, position) => {
        let name = asciiWord(input, "n").toUpperCase();
        while (taken.has(name) || this.data.operators.has(name)) name += "'";
        taken.add(name);
        return [input, { kind: "variable", name, sort: this.data.sort(present(program.inputTypes[position])) }];
      }),
    );
    this.inputs = [...this.byName.values()];
  }

  input(name: string): MaudeTerm {
    return present(this.byName.get(name), `the input ${name}`);
  }

  /** The sorts of the arguments of an operator that takes the inputs and some paths. */
  domain(paths: number): string[] {
    return [...this.inputs.map(({ sort }) => sort), ...Array<string>(paths).fill("Path")];
  }

  at(name: string, paths: readonly Path[] = []): MaudeTerm {
    return prefix(name, ...this.inputs, ...paths.map((path) => this.path(path)));
  }

  /** A family has its symbol's name, and one argument fewer. */
  call({ symbol, args }: Family): MaudeTerm {
    return this.at(symbol.name, args);
  }

  path(path: Path): MaudeTerm {
    if (path.kind === "variable") return { kind: "variable", name: this.variableName(path.name), sort: "Path" };
    return prefix(path.kind, ...partsOfPath(path).map((part) => this.path(part)));
  }

  index(term: IndexTerm): MaudeTerm {
    switch (term.kind) {
      case "numeral":
        return prefix(`${term.value}`);
      case "input":
        return this.input(term.name);
      case "symbol":
        return this.call(term);
      case "operation":
        return operation(term.operator, this.index(term.left), this.index(term.right));
      case "data":
        return this.data.apply(
          term.operator,
          term.args.map((argument) => this.index(argument)),
        );
      default: {
        // The other forms have their names in index.maude.
        const family = headOf(term);
        return prefix(
          term.kind,
          ...partsOfTerm(term).map((part) => this.index(part)),
          ...(family ? [this.call(family)] : []),
        );
      }
    }
  }

  /** A variable gives way to a constructor of the same name. */
  private variableName(index: string): string {
    const name = index.toUpperCase();
    return this.data.operators.has(name) ? `${name}'` : name;
  }
}

const NAMES = { "-": "monus", "/": "div", "%": "mod", "=": "equal", "<>": "unequal", "<": "less", "<=": "atmost" };

function operation(operator: BinaryOperator, left: MaudeTerm, right: MaudeTerm): MaudeTerm {
  if (operator === "+" || operator === "*") return { kind: "infix", name: operator, args: [left, right] };
  if (operator === ">" || operator === ">=") return operation(operator === ">" ? "<" : "<=", right, left);
  return prefix(NAMES[operator], left, right);
}

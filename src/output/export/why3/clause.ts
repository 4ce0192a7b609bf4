/** Index terms as Why3 terms. What may be undefined becomes a variable, and a premise that says it has that value. */
import { InternalError, present } from "../../../base/errors.js";
import type { BinaryOperator } from "../../../core/term.js";
import {
  type Family,
  type IndexSymbol,
  type IndexTerm,
  type Path,
  type Sort,
  sortOf,
} from "../../../dlpcf/inference/index-term.js";
import { partsOfPath } from "../../../dlpcf/inference/traverse.js";
import type { Identifiers } from "../text.js";
import { ofType } from "./library.js";

export type Fold = Extract<IndexTerm, { each: Family }>["kind"];

/** An index program over data has no export. */
export function typeOf(sort: Sort): "int" | "copies" {
  if (sort !== "number" && sort !== "copies") throw new InternalError("an index program over data was exported");
  return sort === "number" ? "int" : sort;
}

/** How one index program is spelt. */
export interface Spelling {
  readonly identifiers: Identifiers;
  /** From the source's names. */
  readonly inputs: ReadonlyMap<string, string>;
  isTotal(symbol: IndexSymbol): boolean;
  /** The symbol that folds a family over a list of copies. */
  foldOf(kind: Fold, symbol: IndexSymbol): { readonly name: string; readonly total: boolean };
}

const CONSTRUCTORS = { one: "One", left: "Left", right: "Right", in: "In", root: "Root", call: "Call" };
const FUNCTIONS: Partial<Record<BinaryOperator, string>> = { "-": "monus", "/": "div", "%": "modulo" };

/** In parentheses, unless it is a word or is in them already. */
function enclosed(text: string): string {
  let depth = 0;
  for (const character of text) {
    if (character === " " && depth === 0) return `(${text})`;
    depth += character === "(" ? 1 : character === ")" ? -1 : 0;
  }
  return text;
}

export function applyTo(head: string, ...args: readonly string[]): string {
  return [head, ...args.map(enclosed)].join(" ");
}

/** One rule or goal in the making. */
export class Clause {
  premises: string[] = [];
  private readonly scope: Identifiers;
  private readonly copies = new Map<string, string>();
  private readonly values: Record<"int" | "copies", string[]> = { int: [], copies: [] };

  constructor(private readonly spelling: Spelling) {
    this.scope = spelling.identifiers.local();
  }

  /** All the variables so far, the inputs first. */
  get binders(): string[] {
    return [
      ...ofType("int", [...this.spelling.inputs.values(), ...this.values.int]),
      ...ofType("path", [...this.copies.values()]),
      ...ofType("copies", this.values.copies),
    ];
  }

  variable(sort: Sort, wish = sort === "number" ? "v" : "l"): string {
    const name = this.scope.fresh(wish);
    this.values[typeOf(sort)].push(name);
    return name;
  }

  path(path: Path): string {
    if (path.kind !== "variable")
      return applyTo(CONSTRUCTORS[path.kind], ...partsOfPath(path).map((part) => this.path(part)));
    if (!this.copies.has(path.name)) this.copies.set(path.name, this.scope.fresh(path.name));
    return present(this.copies.get(path.name));
  }

  /** A symbol at the inputs and some paths. */
  at(name: string, paths: readonly Path[], ...rest: readonly string[]): string {
    return applyTo(name, ...this.spelling.inputs.values(), ...paths.map((path) => this.path(path)), ...rest);
  }

  term(term: IndexTerm): string {
    const { spelling } = this;
    switch (term.kind) {
      case "data":
        throw new InternalError("an index term over data was exported");
      case "numeral":
        return `${term.value}`;
      case "input":
        return present(spelling.inputs.get(term.name), `the input ${term.name}`);
      case "symbol":
        return this.valueOf(this.at(term.symbol.name, term.args), spelling.isTotal(term.symbol), sortOf(term));
      case "ifz":
        return this.choice(term);
      case "operation":
        return operation(term.operator, this.term(term.left), this.term(term.right));
      case "count":
        return sortOf(term.of) === "number" ? this.term(term.of) : applyTo("count", this.term(term.of));
      case "none":
        return "Nil";
      case "single":
        return "Cons One Nil";
      case "union":
        return applyTo("union", this.term(term.left), this.term(term.right));
      case "sum":
      case "dig":
      case "forest": {
        const { name, total } = spelling.foldOf(term.kind, term.each.symbol);
        const over = this.term(term.over);
        const start = term.kind === "forest" ? applyTo("roots", over) : over;
        return this.valueOf(this.at(name, term.each.args, start), total, sortOf(term));
      }
    }
  }

  valueOf(call: string, total: boolean, sort: Sort): string {
    if (total) return call;
    const value = this.variable(sort);
    this.premises.push(applyTo(call, value));
    return value;
  }

  /** Only the branch that is taken needs to be defined. */
  private choice({ test, zero, nonzero }: Extract<IndexTerm, { kind: "ifz" }>): string {
    const tested = this.term(test);
    const outer = this.premises;
    const [yes, no] = [zero, nonzero].map((branch, index) => {
      this.premises = [];
      const value = this.term(branch);
      if (this.premises.length > 0)
        outer.push(`(${tested} ${index === 0 ? "=" : "<>"} 0 -> ${this.premises.join(" /\\ ")})`);
      return value;
    });
    this.premises = outer;
    return `(if ${tested} = 0 then ${present(yes)} else ${present(no)})`;
  }
}

function operation(operator: BinaryOperator, left: string, right: string): string {
  const name = FUNCTIONS[operator];
  if (name !== undefined) return applyTo(name, left, right);
  if (operator === "+") return `${left} + ${right}`;
  if (operator === "*") return `${enclosed(left)} * ${enclosed(right)}`;
  return `(if ${left} ${operator} ${right} then 1 else 0)`;
}

import { present } from "../../base/errors.js";
import type { Condition, Operator } from "../../logic/formula.js";
import { isHuge, sharedParts, type Term } from "../../logic/terms.js";

/** The functions that both libraries define, by the operator that each stands for. */
function functionOf(operator: Operator): string {
  return operator === "^" ? "pow" : operator === "mod" ? "modulo" : operator;
}

const [SUM, PRODUCT, APPLICATION, ARGUMENT] = [0, 1, 2, 3];

/** Prints a term so that its tree can be read back. Only `let` differs between the two languages. */
export class TermPrinter {
  constructor(
    private readonly becomes: ":=" | "=",
    private readonly spell: (variable: string) => string = (name) => name,
  ) {}

  spelling(spell: (variable: string) => string): TermPrinter {
    return new TermPrinter(this.becomes, spell);
  }

  readonly term = (term: Term): string => this.print(term, SUM);

  readonly argument = (term: Term): string => this.print(term, ARGUMENT);

  readonly condition = ({ left, relation, right }: Condition): string =>
    `${this.term(left)} ${relation} ${this.term(right)}`;

  call(head: string, args: readonly Term[]): string {
    return [head, ...args.map(this.argument)].join(" ");
  }

  private print(root: Term, level: number): string {
    const shared = isHuge(root) ? sharedParts([root]) : new Set<Term>();
    const names = new Map<Term, string>();
    const visit = (term: Term, least: number): string => {
      if (term.kind === "variable") return this.spell(term.name);
      if (term.kind === "number") return term.value.sign < 0 ? `(${term.value.numerator})` : `${term.value.numerator}`;
      const name = names.get(term);
      if (name !== undefined) return name;
      const { operator, args } = term;
      const own = operator === "+" || operator === "-" ? SUM : operator === "*" ? PRODUCT : APPLICATION;
      const text =
        own === APPLICATION
          ? [functionOf(operator), ...args.map((part) => visit(part, ARGUMENT))].join(" ").replace(/^log 2 1 /, "log2 ")
          : `${visit(present(args[0]), own)} ${operator} ${visit(present(args[1]), own + 1)}`;
      return own < least ? `(${text})` : text;
    };
    if (shared.size === 0) return visit(root, level);
    const bindings = [...shared].map((part, index) => {
      const binding = `let _t${index} ${this.becomes} ${visit(part, SUM)} in `;
      names.set(part, `_t${index}`);
      return binding;
    });
    return `(${bindings.join("")}${visit(root, SUM)})`;
  }
}
